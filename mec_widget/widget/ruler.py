"""The entropy of the table shown, in its place among the bounds and the other couplings."""

from typing import Any, NamedTuple

from ..charts.wording import cut
from ..core.entropy import in_family, renyi
from ..teaching.glossary import OWN_METHOD, TERMS
from .board import Board
from .headline import covers_all
from .snapshot import Snapshot


class Score(NamedTuple):
    """A mark's name and value. The value is None until its method has run."""

    label: str
    value: float | None


_LIMITS = ("meet", "lower", "prices", "ceiling", "independent")
_NAMES = {"lower": "major profile", "prices": "price bound", "best": "optimum"}  # in `marks`
_LONGEST_NAME = 14  # characters of the name of a user's method


def scores(snapshot: Snapshot, board: Board) -> dict[str, Score]:
    state, comparison = snapshot.state, snapshot.comparison
    own = comparison.bounds(state.method, state.family)

    def by(method: str) -> float | None:
        solved = method in comparison.solved
        return comparison.bounds(method, state.family).value if solved else None

    marks = {
        "meet": Score("meet", own.meet),
        "lower": Score("major profile", own.profile),
        "best": _best(snapshot),
        "greedy": Score("greedy", by("greedy")),
        "paper": Score("paper", by("cgv")),
        "ceiling": Score("ceiling", own.ceiling),
    }
    if comparison.certified:
        priced = in_family(comparison.priced, state.alpha, state.family)
        marks["prices"] = Score("price bound", priced)
    for number, method in enumerate(state.methods):
        if state.has_mark(method) and (
            method in comparison.solved or comparison.runs_unasked(method)
        ):
            marks[f"own {number}"] = Score(cut(method, _LONGEST_NAME), by(method))
    unfinished = board.by_hand and not board.by_hand.coupling
    if covers_all(snapshot, board) and not unfinished:
        name = "so far" if board.run and state.step < state.last_step else "this"
        marks["this"] = Score(name, snapshot.entropy(board.masses))
    is_the_methods = board.masses is comparison.solved[state.method].masses
    if is_the_methods and state.has_mark("this"):  # the same coupling: one mark
        marks.pop({"cgv": "paper", "greedy": "greedy"}.get(state.method, ""), None)
    if observed := snapshot.observed:
        marks["observed"] = Score("observed", snapshot.entropy(observed.masses))
    is_asked_for = "independent" in (state.marks or ())
    if is_asked_for or observed or ((state.mix or state.joint) and board.joint is not None):
        # Rényi entropy adds over independent variables.
        product = sum(renyi(marginal.probabilities, state.alpha) for marginal in state.marginals)
        marks["independent"] = Score("independent", in_family(product, state.alpha, state.family))
    return {
        key: score
        for key, score in marks.items()
        if key.startswith("own") or state.has_mark(_NAMES.get(key, key))
    }


def _best(snapshot: Snapshot) -> Score:
    best = snapshot.comparison.best(snapshot.state.family)
    if best and best.optimal:
        return Score("optimum", best.value)
    return Score("best found", snapshot.least() if best else None)


def ruler(snapshot: Snapshot, board: Board) -> dict[str, Any]:
    """The marks, each with its place from 0 to 1, and the band in which the optimum lies."""
    state, comparison = snapshot.state, snapshot.comparison
    marks = scores(snapshot, board)
    known = [value for _, value in marks.values() if value is not None]
    if state.marks is not None:  # or one mark, or two, would never seem to move
        bounds = comparison.bounds(state.method, state.family)
        known += [bounds.meet, bounds.ceiling]
    low, span = min(known), max(known) - min(known)

    def place(value: float) -> float:
        return min(1, max(0, round((value - low) / span, 4))) if span else 0

    least = snapshot.least()
    floor = least if comparison.optimum() else comparison.bounds(state.method, state.family).lower
    return {
        "band": [place(floor), place(least)] if "best" in marks else [0, 0],
        "marks": [
            {
                "key": key,
                "label": label,
                "help": OWN_METHOD if key.startswith("own") else TERMS[label],
                "limit": key in _LIMITS,
                "text": _text(x),
                "at": None if x is None else place(x),
            }
            for key, (label, x) in marks.items()
        ],
    }


def _text(value: float | None) -> str:
    if value is None:
        return "…"
    return f"{value:.3f}" if value < 1000 else f"{value:.4g}"
