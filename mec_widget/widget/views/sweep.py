"""Sweep: entropy against the value of one bar. `curves.py` computes what it draws."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from ...charts.bar_sweep import BAR_SWEEP, Curve, bar_sweep_figure
from ...charts.figure import Figure
from ...charts.wording import cut
from ...core.checks import check_real
from ...core.entropy import entropy_name, in_family, renyi, unit
from ...errors import InputError
from ...teaching.sources import sources_with
from ..board import Board
from ..job import LONGEST_STEP, Job
from ..snapshot import Snapshot
from ..state import State
from .curves import MOST_SEARCHED, Curves, Segment
from .view import Edit, Panel, Values, View

MOST_OUTCOMES = 512
"""In all the marginals. With more, even the quick curves would hold up an edit."""

_MARKED_METHODS = {"paper": "cgv", "greedy": "greedy", "independent": "independent"}
_TERMS = {"this": "method shown", **{kind: kind for kind in _MARKED_METHODS}}
_LONGEST_NAME, _LONGEST_LABEL = 14, 30  # characters

_PLAIN = "The other bars keep their proportions, as they do in a drag."
_DIPS = "The optimum dips where {}, which saves a cell. Finding such sums makes the problem hard."


class _Drawn(Curves):
    """The curves with their picture, which is made again only when they have grown."""

    def __init__(self, state: State, too_slow: set[str], earlier: Curves | None) -> None:
        super().__init__(state, list(_methods(state).values()), too_slow, earlier)
        self.setting = _setting(state, too_slow)

    def work(self, seconds: float | None = None) -> None:
        for cached in ("picture", "targets"):
            vars(self).pop(cached, None)
        super().work(seconds)

    @cached_property
    def targets(self) -> list[float]:
        """The values that attract the pointer. Each step of a drag on the curves asks for them."""
        return self.lowest_points()

    @cached_property
    def picture(self) -> tuple[Figure, str]:
        """The figure and its caption."""
        state, points = self.state, dict(sorted(self.points.items()))
        bounds = {at: point.bounding for at, point in points.items()}
        meet = {at: renyi(each.meet, state.alpha) for at, each in bounds.items()}
        in_bits = {
            "meet": meet,
            "major profile": {at: renyi(each.profile, state.alpha) for at, each in bounds.items()},
            "ceiling": {at: meet[at] + each.depth for at, each in bounds.items()},
        }
        curves = [*self._of_methods(), *self._optimum()]
        curves += [
            Curve(name, name, name, each)
            for name, each in in_bits.items()
            if state.allows_mark(name)
        ]
        curves = [
            replace(each, entropies={at: self._shown(x) for at, x in each.entropies.items()})
            for each in curves
        ]
        quantity = f"{entropy_name(state.alpha, state.family)}, {unit(state.alpha, state.family)}"
        floor = [in_family(x, state.alpha, state.family) for x in in_bits["major profile"].values()]
        titles = _name(state), quantity
        sums = "some rows add up to some columns" if len(state.marginals) == 2 else "sums match"
        has_dips = not state.hides_optimum and state.alpha < math.inf
        caption = " ".join([_DIPS.format(sums) if has_dips else _PLAIN, *self._notes()])
        return bar_sweep_figure(curves, floor, titles, self.segment.end), caption

    def _shown(self, bits: float | None) -> float | None:
        return bits and round(in_family(bits, self.state.alpha, self.state.family), 9)

    def _of_methods(self) -> Iterator[Curve]:
        for kind, method in _methods(self.state).items():
            entropies = {
                at: point.solved[method].entropy() if method in point.solved else None
                for at, point in sorted(self.points.items())
                if method in point.solved or method in point.failures
            }
            is_the_optimum = (method,) == self.searches == ("exact",)  # one curve is enough
            if method not in self.too_slow and not is_the_optimum:
                yield Curve(kind, self._title(method), _TERMS.get(kind, "own method"), entropies)

    def _optimum(self) -> Iterator[Curve]:
        found = {at: best for at in sorted(self.points) if (best := self.best(at))}
        is_proven = all(self.points[at].optimum() for at in found)
        label = "optimum" if is_proven and (found or self.searches == ("exact",)) else "best found"
        if self.searches:
            yield Curve("optimum", label, label, {at: each.entropy() for at, each in found.items()})

    def _notes(self) -> Iterator[str]:
        """Why it has less than it might."""
        if self.searches == ("search",):
            yield "At this size the optimum is searched for, and not proven."
        elif len(self.searches) > 1:
            yield f"Above {MOST_SEARCHED} outcomes in all, only Paper and Greedy look for it."
        for method in self.methods:
            points, title = self.points.values(), self._title(method)
            if method in self.too_slow:
                yield f"{title} has no curve, as it takes over {LONGEST_STEP} s for each value."
            elif failed := sum(method in point.failures for point in points):
                yield f"{title} gives no table at {failed} of {len(points)} values."
            elif not all(point.runs_unasked(method) for point in points):
                yield f"{title} is too slow for a curve at this size."

    def _title(self, method: str) -> str:
        return sources_with(self.state.methods)[method].title


def _methods(state: State) -> dict[str, str]:
    """The methods that have a curve, by the kind of curve. Ours need to be named in `marks`."""
    methods = {"this": state.method} if state.allows_mark("this") else {}
    others = {kind: name for kind, name in _MARKED_METHODS.items() if kind in (state.marks or ())}
    others |= {f"own {n}": name for n, name in enumerate(state.methods) if state.allows_mark(name)}
    shown = set(methods.values())
    return methods | {kind: x for kind, x in others.items() if state.offers(x) and x not in shown}


def _name(state: State) -> str:
    axis, index = state.swept
    label = state.marginals[axis].label(index)
    return f"{cut(state.names[axis], _LONGEST_NAME)}: {cut(label, _LONGEST_LABEL)}"


def _obstacle(state: State) -> str | None:
    segment = Segment.of(state)
    if (outcomes := sum(map(len, state.marginals))) > MOST_OUTCOMES:
        return (
            f"Sweep takes up to {MOST_OUTCOMES} outcomes in all, not {outcomes:,}. Call mec.sweep."
        )
    if segment.index in segment.locked:
        return f"{_name(state)} is locked. Unlock it, or choose another bar."
    if len(state.marginals[segment.axis]) - len(segment.locked) < 2 or segment.end == 0:
        return f"{_name(state)} cannot move, as no other unlocked bar can make up the difference."
    return None


def _job(snapshot: Snapshot) -> Job | None:
    state, earlier, comparison = snapshot.state, snapshot.job, snapshot.comparison
    if _obstacle(state):
        return None
    in_one_step = (x for x in _methods(state).values() if not comparison.methods[x].in_steps)
    slow = {name for name in in_one_step if comparison.seconds.get(name, 0) > LONGEST_STEP}
    if not (isinstance(earlier, _Drawn) and earlier.is_on(state)):
        return _Drawn(state, slow, None)
    return earlier if earlier.setting == _setting(state, slow) else _Drawn(state, slow, earlier)


def _setting(state: State, too_slow: set[str]) -> tuple[object, ...]:
    """What the picture depends on, beside the points."""
    return state.family, state.marks, _methods(state), too_slow


def _moved(snapshot: Snapshot, edit: Edit) -> Values:
    """The bar at a dip that is within `reach` of the value, or else at the nearest hundredth."""
    state, curves = snapshot.state, snapshot.job
    if not isinstance(curves, _Drawn):
        raise InputError(_obstacle(state) or "Sweep is not open.")
    state.check_not_frozen(curves.segment.axis)
    wanted, reach = (check_real(name, edit[name]) for name in ("value", "reach"))
    dips = [at for at in curves.targets if abs(at - wanted) <= reach]
    value = min(dips, key=lambda dip: abs(dip - wanted), default=round(wanted, 2))
    return {"marginals": curves.segment.at(min(max(0.0, value), curves.segment.end))}


def _panel(snapshot: Snapshot, board: Board) -> Panel:
    state, curves = snapshot.state, snapshot.job
    axis, index = state.swept
    can_move = isinstance(curves, _Drawn) and axis not in state.frozen
    controls = {"bar": [axis, index], "name": _name(state), "canMove": can_move}
    controls["margins"] = [BAR_SWEEP.padding["left"], BAR_SWEEP.padding["top"]]
    if not isinstance(curves, _Drawn):
        return Panel(_obstacle(state) or "", controls={"sweep": controls})
    figure, caption = curves.picture
    entropy = snapshot.entropy(board.masses) if state.allows_mark("this") else -1  # no ring
    cursor = {"value": float(state.marginals[axis].probabilities[index]), "entropy": entropy}
    return Panel(
        caption,
        replace(figure, data={}, signals=figure.signals | cursor),
        {"sweep": controls},
        "Click to move the bar." if can_move else "",
        lambda: figure.data,
    )


VIEW = View(
    "Sweep",
    "The entropy at every value of one bar.",
    _panel,
    edits={"sweep": _moved},
    job=_job,
    works_saved=lambda now: now.state.view == "sweep",  # its curves take seconds for each method
)
