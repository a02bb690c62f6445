"""The course in a running notebook: what its cells call, saving work, and opening a lesson."""
