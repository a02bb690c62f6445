"""The entropy of the table shown, and what is proven about it, in words."""

import math

from ..core.bounds import same_masses
from ..core.coupling import agreement_of
from ..core.entropy import entropy_name, order_text, unit
from ..core.matching import matched_by_position
from ..display.sheet import rounded_down, rounded_up
from ..solvers import maximal
from ..teaching.glossary import TERMS
from .board import Board
from .snapshot import Snapshot

BY_POSITION = "Outcomes are matched by position."

_SHOWS_AS_ZERO = 0.0005  # with three decimals


def headline(snapshot: Snapshot, board: Board) -> dict[str, str]:
    state = snapshot.state
    lead = "Joint entropy"
    if len(state.marginals) > 2:
        alone = " of {} and {} alone".format(*(marginal.name for marginal in state.shown))
        lead += alone if board.run else f" of all {len(state.marginals)} marginals"
    if state.alpha != 1:
        lead += f" at order {order_text(state.alpha)}"
    help_text = f"{entropy_name(state.alpha, state.family)}. {TERMS['joint entropy']}"
    if lead != "Joint entropy":
        lead += ":"
    words = {"lead": lead, "help": help_text}
    if board.by_hand and not board.by_hand.coupling:
        # Rounded down, but not for a rounding error: a table that is not full never says 100%.
        percent = min(99, math.floor(100 * board.masses.sum() + 1e-9))
        share = f"{percent}% of the probability"
        return {**words, "lead": "You have placed", "value": share, "verdict": ""}
    value = f"{snapshot.entropy(board.masses):.3f} {unit(state.alpha, state.family)}"
    if board.run and state.step < state.last_step:
        return {**words, "value": value, "verdict": "so far: the steps are not finished"}
    judged = state.has_mark("optimum") and covers_all(snapshot, board)
    return {**words, "value": value, "verdict": _verdict(snapshot, board) if judged else ""}


def progress(snapshot: Snapshot, proving: bool) -> str:
    """What Prove has found, if it has run."""
    state, comparison = snapshot.state, snapshot.comparison
    lead = "Proving… " if proving else ""
    if "certify" not in comparison.solved:
        return lead
    if optimum := comparison.optimum():
        found = f"{snapshot.entropy(optimum.masses):.4f}"
    else:
        lower = comparison.bounds(state.method, state.family).lower
        found = f"between {rounded_down(lower)} and {rounded_up(snapshot.least())}"
    return f"{lead}The optimum is {found} {unit(state.alpha, state.family)}."


def agreement(snapshot: Snapshot, board: Board) -> str:
    """A note on how often the variables agree and why no more, if the maximal coupling is shown."""
    state = snapshot.state
    if not state.is_maximal or board.joint is None:
        return ""
    distance = maximal.total_variation(state.marginals)
    if len(state.marginals) > 2:
        opening = f"The total variation of the {len(state.marginals)} marginals is {distance:.3f}."
    else:
        opening = f"The total variation distance is {distance:.3f}."
    agree = f"The variables agree with probability {agreement_of(snapshot.coupling):.3f}"
    said = f"{opening} {agree}{'' if state.mix else ', the most possible'}."
    return f"{said} {BY_POSITION}" if matched_by_position(state.marginals) else said


def covers_all(snapshot: Snapshot, board: Board) -> bool:
    """Whether the table is about every marginal, so that their bounds apply to it."""
    return not board.run or len(snapshot.state.marginals) == 2


def _verdict(snapshot: Snapshot, board: Board) -> str:
    state, comparison = snapshot.state, snapshot.comparison
    value = snapshot.entropy(board.masses)
    if optimum := comparison.optimum():
        gap = value - snapshot.entropy(optimum.masses)
        if same_masses(board.masses, optimum.masses):
            return "proven optimal"
        if gap < 1e-12:
            return "level with the optimum"
        if gap < _SHOWS_AS_ZERO:
            return "less than 0.001 above the optimum"
        return f"{gap:.3f} above the optimum"
    gap = value - comparison.bounds(state.method, state.family).lower
    # A gap that is nothing is no proof by itself: see `BoundingDistributions.bounds`.
    if gap < 1e-9 and comparison.bounding.bounds(board.masses, state.alpha, "renyi", False).optimal:
        return "proven optimal"
    if gap < _SHOWS_AS_ZERO:
        return "less than 0.001 above the best possible"
    return f"at most {rounded_up(gap, 3)} above the best possible"
