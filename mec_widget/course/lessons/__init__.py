"""The exercises, in a module named after each lesson: `tour` for notebooks/1-tour.ipynb."""
