"""One file for each use of a coupling."""
