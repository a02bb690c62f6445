"""Altair, imported on first use.

It takes seconds to load, and the widget needs only a picture's values: the specifications are
made when the package is built.
"""

import importlib
from typing import TYPE_CHECKING

__all__ = ["alt"]

if TYPE_CHECKING:
    import altair as alt
else:

    class _Altair:
        def __getattr__(self, name):
            return getattr(importlib.import_module("altair"), name)

    alt = _Altair()
