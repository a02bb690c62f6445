"""What a board is in a notebook and on a page alike: a widget that judges the state it shows."""

from collections.abc import Sequence
from typing import Any

from ...core.marginal import MarginalLike, as_marginals
from ...teaching.comparison import same_numbers
from ...widget.model import Model
from ...widget.snapshot import Snapshot
from .exercise import Exercise
from .judging import judge_work
from .run import FOR_ANOTHER_ID, Run
from .time_limit import with_time_limit


class BoardModel(Model):
    """A widget that judges its state for the named `exercise`. A copy names none."""

    exercise = ""
    student: str | None = None  # the exercise's ID, when this board was made
    _reset_text = "Start the exercise again"
    _how_to_save = ""

    def __init__(self, run: Run, name: str, *marginals: MarginalLike, **traits: Any) -> None:
        exercise = run.find(name)
        self._run, self.exercise, self.student = run, name, exercise.student
        # Our own lessons get no defaults, because a kept file is found by the call's arguments.
        if name in run.defined and exercise.reads == "moves":
            marginals = _own_marginals(exercise, marginals)
            if not {"view", "views"} & set(traits):
                traits |= {"view": "build", "views": ["build"]}
            traits = {"controls": [], "frozen": [0, 1], **traits}
        if "controls" in traits:
            traits["controls"] = [*traits["controls"], "fullscreen"]
        if methods := traits.get("methods"):
            traits["methods"] = {title: with_time_limit(each) for title, each in methods.items()}
        super().__init__(*marginals, **traits)

    def _verdict(self, snapshot: Snapshot) -> dict[str, str] | None:
        exercise = self._run.find(self.exercise) if self.exercise else None
        if exercise is None or not self.has_trait(exercise.reads):
            return None
        if self.student != exercise.student:
            return FOR_ANOTHER_ID.on_a_board()
        work = getattr(type(self), exercise.reads).read(snapshot)
        return judge_work(exercise, work, snapshot.state.marginals).on_a_board(self._how_to_save)


def _own_marginals(exercise: Exercise, given: Sequence[MarginalLike]) -> tuple[MarginalLike, ...]:
    """The exercise's marginals. Those given are kept if they are the same, for their labels."""
    try:
        checked = as_marginals(given)
    except (TypeError, ValueError):
        return exercise.marginals or exercise.drawn or tuple(given)
    is_usable = not exercise.marginals or same_numbers(exercise.marginals, checked)
    return tuple(given) if is_usable else exercise.marginals
