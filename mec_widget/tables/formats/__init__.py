"""Turns bytes, text or a data frame into a grid of cells."""
