"""The entropy of the table shown, in its place among the bounds and the other couplings."""

from typing import Any

from ..core.entropy import in_family, renyi
from ..teaching.glossary import TERMS
from .board import Board
from .headline import covers_all
from .snapshot import Snapshot

Scores = dict[str, tuple[str, float | None]]
"""Each mark's name and value. The value is None until its method has run."""

_LIMITS = ("meet", "lower", "prices", "ceiling", "independent")


def scores(snapshot: Snapshot, board: Board) -> Scores:
    state, comparison = snapshot.state, snapshot.comparison
    own, best = comparison.bounds(state.method, state.family), comparison.best(state.family)

    def by(method: str) -> float | None:
        solved = method in comparison.solved
        return comparison.bounds(method, state.family).value if solved else None

    marks: Scores = {
        "meet": ("meet", own.meet),
        "lower": ("major profile", own.profile),
        "best": (
            "optimum" if best and best.optimal else "best found",
            best.value if best else None,
        ),
        "greedy": ("greedy", by("greedy")),
        "paper": ("paper", by("cgv")),
        "ceiling": ("ceiling", own.ceiling),
    }
    if comparison.certified:
        marks["prices"] = ("price bound", in_family(comparison.priced, state.alpha, state.family))
    unfinished = board.by_hand and not board.by_hand.coupling
    if covers_all(snapshot, board) and not unfinished:
        name = "so far" if board.run and state.step < state.last_step else "this"
        marks["this"] = (name, snapshot.entropy(board.masses))
    if board.masses is comparison.solved[state.method].masses:  # the same coupling: one mark
        marks.pop({"cgv": "paper"}.get(state.method, state.method), None)
    if observed := state.observed:
        marks["observed"] = ("observed", snapshot.entropy(observed.probabilities.ravel()))
    if observed or (state.mix and board.joint is not None):
        # Rényi entropy adds over independent variables.
        product = sum(renyi(marginal.probabilities, state.alpha) for marginal in state.marginals)
        marks["independent"] = ("independent", in_family(product, state.alpha, state.family))
    return marks


def ruler(snapshot: Snapshot, board: Board) -> dict[str, Any]:
    """The marks, each with its place from 0 to 1, and the band in which the optimum lies."""
    state, comparison = snapshot.state, snapshot.comparison
    marks = scores(snapshot, board)
    known = [value for _, value in marks.values() if value is not None]
    low, span = min(known), max(known) - min(known)

    def place(value: float) -> float:
        return min(1, max(0, round((value - low) / span, 4))) if span else 0

    least = snapshot.least()
    floor = least if comparison.optimum() else comparison.bounds(state.method, state.family).lower
    return {
        "band": [place(floor), place(least)],
        "marks": [
            {
                "key": key,
                "label": label,
                "help": TERMS[label],
                "limit": key in _LIMITS,
                "text": "…" if x is None else f"{x:.3f}" if x < 1000 else f"{x:.4g}",
                "at": None if x is None else place(x),
            }
            for key, (label, x) in marks.items()
        ],
    }
