"""Turns a grid into a table of weights: works out what each column and row is for."""
