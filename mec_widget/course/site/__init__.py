"""The course as a site: its templates, its pages, and the worker that runs a lesson there."""
