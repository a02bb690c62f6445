"""The entropy of the table shown, in its place among the bounds and the other couplings."""

from typing import Any, NamedTuple

from ..charts.symbols import BEST_FOUND, OPTIMUM, Symbol, symbol_of
from ..charts.wording import cut
from ..core.entropy import in_family, renyi
from ..teaching.glossary import OWN_METHOD, TERMS
from .board import Board
from .snapshot import Snapshot


class Score(NamedTuple):
    """A mark. The value is None until its method has run, and a bound has no symbol."""

    label: str
    value: float | None
    symbol: Symbol | None = None


_FLOORS = ("meet", "lower", "prices")
_LIMITS = (*_FLOORS, "ceiling", "independent")
_THIS = {"whole": "this", "unfinished": "so far"}  # by a board's completeness
_NAMES = {"lower": "major profile", "prices": "price bound", "best": "optimum"}  # in `marks`
_LONGEST_NAME = 14  # characters of the name of a user's method


def scores(snapshot: Snapshot, board: Board) -> dict[str, Score]:
    state, comparison = snapshot.state, snapshot.comparison
    own = comparison.bounds(state.method, state.family)

    def by(method: str, label: str) -> Score:
        solved = method in comparison.solved
        value = comparison.bounds(method, state.family).value if solved else None
        return Score(label, value, symbol_of(method, comparison.sources))

    marks = {
        "meet": Score("meet", own.meet),
        "lower": Score("major profile", own.profile),
        "best": _best(snapshot),
        "greedy": by("greedy", "greedy"),
        "paper": by("cgv", "paper"),
        "ceiling": Score("ceiling", own.ceiling),
    }
    if comparison.certified:
        priced = in_family(comparison.priced, state.alpha, state.family)
        marks["prices"] = Score("price bound", priced)
    for number, method in enumerate(state.methods):
        if state.has_mark(method) and (
            method in comparison.solved or comparison.runs_unasked(method)
        ):
            marks[f"own {number}"] = by(method, cut(method, _LONGEST_NAME))
    is_the_methods = board.masses is comparison.solved[state.method].masses
    if board.completeness in _THIS:
        symbol = symbol_of(state.method, comparison.sources) if is_the_methods else None
        marks["this"] = Score(_THIS[board.completeness], snapshot.entropy(board.masses), symbol)
    if is_the_methods and state.has_mark("this"):  # the same coupling: one mark
        marks.pop({"cgv": "paper", "greedy": "greedy"}.get(state.method, ""), None)
    if observed := snapshot.observed:
        symbol = symbol_of(observed.method, comparison.sources)
        marks["observed"] = Score("observed", snapshot.entropy(observed.masses), symbol)
    is_asked_for = "independent" in (state.marks or ())
    if is_asked_for or observed or ((state.mix or state.joint) and board.joint is not None):
        # Rényi entropy adds over independent variables.
        product = sum(renyi(marginal.probabilities, state.alpha) for marginal in state.marginals)
        value = in_family(product, state.alpha, state.family)
        marks["independent"] = by("independent", "independent")._replace(value=value)
    return {
        key: score
        for key, score in marks.items()
        if key.startswith("own") or state.has_mark(_NAMES.get(key, key))
    }


def _best(snapshot: Snapshot) -> Score:
    best = snapshot.comparison.best(snapshot.state.family)
    if best and best.optimal:
        return Score("optimum", best.value, OPTIMUM)
    return Score("best found", snapshot.least() if best else None, BEST_FOUND)


def ruler(snapshot: Snapshot, board: Board) -> dict[str, Any]:
    """The marks and the two shaded parts, with their places from 0 to 1."""
    state, comparison = snapshot.state, snapshot.comparison
    marks, bounds = scores(snapshot, board), comparison.bounds(state.method, state.family)
    known = [mark.value for mark in marks.values() if mark.value is not None]
    if state.marks is not None:  # or one mark, or two, would never seem to move
        known += [bounds.meet, bounds.ceiling]
    low, span = min(known), max(known) - min(known)

    def place(value: float) -> float:
        return min(1, max(0, round((value - low) / span, 4))) if span else 0

    # The shading ends at a mark, so it gives away nothing that `marks` leaves out.
    floors = [marks[key].value or 0 for key in _FLOORS if key in marks]
    band = None
    if "best" in marks and comparison.optimum():
        floors.append(snapshot.least())
    elif "best" in marks:
        band = [place(max(floors, default=bounds.lower)), place(snapshot.least())]
    return {
        "floor": place(max(floors)) if floors else None,
        "band": band,
        "marks": [
            {
                "key": key,
                "label": label,
                "help": OWN_METHOD if key.startswith("own") else TERMS[label],
                "limit": key in _LIMITS,
                "symbol": symbol,
                "text": _text(x),
                "at": None if x is None else place(x),
            }
            for key, (label, x, symbol) in marks.items()
        ],
    }


def _text(value: float | None) -> str:
    if value is None:
        return "…"
    return f"{value:.3f}" if value < 1000 else f"{value:.4g}"
