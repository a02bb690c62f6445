"""Python for a web page: Pyodide and numpy are fetched once, and packed with this package."""
