"""Compare: every method side by side, and the search for marginals that are hard for one."""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from ...applications.annealing import Annealing
from ...charts.compare import compare_figure
from ...core.entropy import unit
from ...core.matching import matched_by_position
from ...display.sheet import rounded_down
from ...errors import InputError
from ...solvers import exact
from ...solvers.deadline import now
from ...solvers.own import MethodError
from ...teaching.sources import MIX, SEARCHES
from ..board import Board
from ..headline import BY_POSITION
from ..job import LONGEST_STEP, Job
from ..note import Note
from ..snapshot import Snapshot
from ..state import State
from .view import Edit, Panel, Values, View

_MOST_OUTCOMES = 128  # in all the marginals
_MOST_CELLS = 20_000  # of the method's coupling
_STEPS_PER_CELL = 1_550  # five runs of the annealing
_MOST_SECONDS = 6.0  # of work on those steps
_ROUNDING_SECONDS = 0.3


class HardCase(Job):
    """`worst_case` for a state's method and shape. Its result is taken by an edit of its own."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.state = state = snapshot.state
        method, rng = snapshot.comparison.methods[state.method], np.random.default_rng(0)
        self.search = Annealing(method, state.marginals, state.alpha, state.family, rng)
        self._seconds = 0.0

    def remaining(self) -> Iterator[None]:
        start = now()
        try:
            for _ in islice(self.search.annealing(), _STEPS_PER_CELL * self.search.size):
                self._seconds += now() - start
                if self._seconds > _MOST_SECONDS:
                    return
                yield
                start = now()
        except MethodError:  # the function failed every time, and `search.failure` says how
            return


def _subject(state: State) -> tuple[object, ...]:
    """What a search is for, and what allows it."""
    return state.marginals, state.method, state.methods, state.alpha, state.family, state.locked


def _job(snapshot: Snapshot) -> Job | None:
    state, earlier = snapshot.state, snapshot.job
    fits = isinstance(earlier, HardCase) and _subject(earlier.state) == _subject(state)
    return earlier if fits and _is_offered(state) else None


def _is_offered(state: State) -> bool:
    """It replaces the marginals, as an example does, and it tells how far the optimum is."""
    return "examples" in state.controls and not state.frozen and not state.hides_optimum


def _find(snapshot: Snapshot, edit: Edit) -> Values:
    state, comparison = snapshot.state, snapshot.comparison
    sizes, method = list(map(len, state.marginals)), comparison.methods[state.method]
    if not _is_offered(state):
        raise InputError("The author of this notebook has switched that off.")
    if method is exact.METHOD:
        raise InputError("Exact is optimal whenever it finishes. Choose another method first.")
    if state.locked:
        raise InputError("A hard case changes every bar. Unlock them first.")
    if sum(sizes) > _MOST_OUTCOMES:
        raise InputError(f"Here that takes {_MOST_OUTCOMES} outcomes in all. Call mec.worst_case.")
    is_slow = comparison.seconds.get(state.method, 0) > LONGEST_STEP
    is_large = (method.costly and not exact.is_quick(sizes)) or method.most_cells(
        sizes
    ) > _MOST_CELLS
    if is_slow or is_large:
        raise InputError(f"{method.title} is too slow for that here. Call mec.worst_case.")
    return {"job": HardCase(snapshot), "note": Note()}


def _take(snapshot: Snapshot, edit: Edit) -> Values:
    """End the search, and show the hardest case so far."""
    if not isinstance(job := snapshot.job, HardCase):
        return {}
    state, search = snapshot.state, job.search
    title = snapshot.comparison.sources[state.method].title
    about = ("marginals", "method", "alpha", "family", "marks")
    if not (search.best and search.gap):
        text = f"No case was found in which {title} is above the optimum. There may still be one."
        return {"job": None, "note": Note(str(search.failure or text), about)}
    search.round(_ROUNDING_SECONDS)
    gap = f"{rounded_down(search.gap, 3)} {unit(state.alpha, state.family)}"
    text = f"Here {title} is at least {gap} above the optimum. A harder case may exist."
    if search.failure:
        text += f"\n{search.failures:,} inputs were skipped. {search.failure}"
    values = {"marginals": search.best.coupling.marginals, "method": state.method, "mix": 0}
    return {**values, "job": None, "note": Note(text, about)}


def _panel(snapshot: Snapshot, board: Board) -> Panel:
    state, comparison, shown = snapshot.state, snapshot.comparison, snapshot.source.name
    if state.joint:
        comparison = comparison.including(shown, snapshot.tables[shown])
    if state.mix:
        shown = MIX.name
        comparison = comparison.including(shown, snapshot.coupling)
    information = "mutual information" if len(state.marginals) == 2 else "total correlation"
    text = f"Bars start at the major profile, and I is the {information}."
    if matched_by_position(state.marginals):
        text += f" {BY_POSITION}"
    menu = list(filter(state.offers, comparison.methods))
    if state.hides_optimum and state.menu is None:  # their bars would show where it is
        menu = [name for name in menu if name not in SEARCHES or name == state.method]
    figure = compare_figure(comparison, shown, state.family, menu, not state.hides_optimum)
    controls = {"hardCase": _button(snapshot)} if _is_offered(state) else {}
    return Panel(text, figure, controls, "Click to adopt a method.")


def _button(snapshot: Snapshot) -> dict[str, str]:
    state, job = snapshot.state, snapshot.job
    title = snapshot.comparison.sources[state.method].title
    if not isinstance(job, HardCase):
        return {"stage": "ready", "text": f"for {title}"}
    gap = f"{rounded_down(job.search.gap, 3)} {unit(state.alpha, state.family)}"
    return {"stage": "done" if job.is_done else "searching", "text": f"Searching… {gap} so far"}


VIEW = View(
    "Compare",
    "Every method on these marginals.",
    _panel,
    edits={"find hard case": _find, "take hard case": _take},
    job=_job,
    compares=lambda now: True,
)
