"""What the lessons import. `python -m mec_widget.course` writes the lessons themselves."""

from .exercises.answers import require
from .exercises.exercise import exercise, number
from .exercises.ready_made import (
    any_coupling,
    best_coupling,
    entropy_of,
    greedy_coupling,
    maximal_coupling,
    meet_of,
)
from .lessons.data import penguins
from .lessons.hiding_picture import step_picture
from .lessons.pictures import entropy_picture
from .notebook.checking import assert_right, check
from .notebook.current import current_run, define, exercise_board, price_board, random_marginals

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

current_run()  # a notebook's run begins here, before any cell of the student's
