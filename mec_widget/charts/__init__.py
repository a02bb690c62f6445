"""Altair specifications, one file for each picture."""
