"""What a board is in a notebook and on a page alike: a widget that judges the state it shows."""

from collections.abc import Sequence
from typing import Any

from ..core.marginal import MarginalLike, as_marginals
from ..errors import InputError
from ..teaching.comparison import same_numbers
from ..widget.model import Model
from ..widget.snapshot import Snapshot
from .exercise import defined, find
from .judging import judge_work
from .time_limit import with_time_limit


class Judged(Model):
    """A widget that judges its state for the named `exercise`. Without one there is no verdict."""

    exercise = ""
    _reset_text = "Start the exercise again"
    _how_to_save = ""

    def _verdict(self, snapshot: Snapshot) -> dict[str, str] | None:
        exercise = find(self.exercise) if self.exercise else None
        if exercise is None or not self.has_trait(exercise.reads):
            return None
        work = getattr(type(self), exercise.reads).read(snapshot)
        return judge_work(exercise, work, snapshot.state.marginals).on_a_board(self._how_to_save)


def board_traits(
    name: str, marginals: Sequence[MarginalLike], traits: dict[str, Any]
) -> dict[str, Any]:
    """A board's traits, with the full-screen button and a time limit on each function added.

    A lecturer's table exercise starts as an empty table. Our own lessons ask for that themselves,
    and get no defaults, because a kept file is found by the arguments of its call.
    """
    exercise, traits = find(name), dict(traits)
    if name in defined and exercise.reads == "moves":
        if exercise.marginals and not same_numbers(exercise.marginals, as_marginals(marginals)):
            raise InputError(
                f"The board for {name!r} needs the marginals that the exercise was defined with, "
                "in the same order. If it has them, run all the cells again."
            )
        view = {} if {"view", "views"} & set(traits) else {"view": "build", "views": ["build"]}
        traits = {**view, "controls": [], "frozen": [0, 1], **traits}
    if "controls" in traits:
        traits["controls"] = [*traits["controls"], "fullscreen"]
    if methods := traits.get("methods"):
        traits["methods"] = {title: with_time_limit(each) for title, each in methods.items()}
    return traits
