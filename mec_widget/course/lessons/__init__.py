"""Each lesson's exercises, in a module named after it: `tour` for notebooks/1-tour.ipynb."""
