"""Defines exercises and judges answers. Nothing here knows a notebook or a page."""
