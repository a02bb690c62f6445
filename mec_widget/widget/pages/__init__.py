"""Widgets on a web page: with scenes computed beforehand, or live, with Python in the page."""
