"""What the lessons import. `python -m mec_widget.course` writes the lessons themselves."""

import importlib
from typing import TYPE_CHECKING, Any

from .data import penguins

# This puts the function `exercise` in the place of the module of that name. It must not be left
# until first use, since importing the module for the first time would put the module back.
from .exercise import define, exercise, number, require
from .hiding_picture import step_picture
from .pictures import entropy_picture
from .ready_made import (
    any_coupling,
    best_coupling,
    entropy_of,
    greedy_coupling,
    maximal_coupling,
    meet_of,
)
from .seeds import random_marginals

if TYPE_CHECKING:
    from .boards import exercise_board
    from .checking import assert_right, check
    from .prices import price_board

__all__ = [
    "any_coupling",
    "assert_right",
    "best_coupling",
    "check",
    "define",
    "entropy_of",
    "entropy_picture",
    "exercise",
    "exercise_board",
    "greedy_coupling",
    "maximal_coupling",
    "meet_of",
    "number",
    "penguins",
    "price_board",
    "random_marginals",
    "require",
    "step_picture",
]


def __getattr__(name: str) -> Any:
    """What needs IPython and ipywidgets loads on first use, so that judging works without them."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = {"exercise_board": ".boards", "price_board": ".prices"}.get(name, ".checking")
    return getattr(importlib.import_module(module, __name__), name)
