"""One file for each method, the registry that lists them, and `couple`."""
