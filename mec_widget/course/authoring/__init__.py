"""Reads a lecturer's notebooks, runs them to find faults, and makes their editions."""
