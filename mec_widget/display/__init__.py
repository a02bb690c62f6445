"""How results and progress show themselves. Imports nothing else of the package."""
