"""Steps: the paper's Algorithm 1, drawn in the board one row or column at a time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...charts.projection import MOST_SHOWN, Side
from ...charts.steps import caption, steps_figure
from ...core.arrays import descending_order
from ...core.marginal import Marginal
from ...teaching.steps import listed
from ...teaching.trace import Trace, trace
from ..board import Board, Completeness, sides_of
from ..headline import headline_of
from ..snapshot import Snapshot
from .view import Edit, Panel, Values, View


@dataclass(frozen=True, kw_only=True)
class _BoardOfSteps(Board):
    run: Trace


def _board(snapshot: Snapshot, steady: Sequence[Marginal]) -> Board:
    state = snapshot.state
    if not state.last_step:
        return Board.of(snapshot, steady)
    run = trace(*state.shown, state.choices)
    rows, columns = map(_with_every_rank, sides_of(state, steady, sort=True))
    lines = [_lines_by_rank(side, len(run.steps)) for side in (rows, columns)]
    matrix = run.matrix(state.step)
    masses, figure = matrix[matrix > 0], steps_figure(run, state.step, lines)
    completeness: Completeness = "whole"
    scope, verdict = "", None
    if state.step < state.last_step:
        completeness, verdict = "unfinished", "so far: the steps are not finished"
    if len(state.marginals) > 2:  # the bounds are about all of them, so they do not apply
        scope = " of {} and {} alone".format(*(marginal.name for marginal in state.shown))
        completeness, verdict = "partial", verdict or ""
    headline = headline_of(snapshot, masses, scope, verdict)
    return _BoardOfSteps(rows, columns, figure, masses, headline, completeness, run=run)


def _with_every_rank(side: Side) -> Side:
    """The side with all its positive outcomes, for a long marginal that is mostly zeros."""
    if len(side.marginal) <= MOST_SHOWN:
        return side
    return Side(side.axis, side.marginal, descending_order(side.marginal.probabilities))


def _lines_by_rank(side: Side, ranks: int) -> list[int]:
    """The line of each rank. The zeros that pad the shorter marginal get the last lines."""
    by_size = np.argsort(-side.marginal.probabilities[side.indices], kind="stable")
    if not side.hidden:  # ties go to the first outcome, wherever a drag has left it
        by_size = side.lines()[np.argsort(-side.marginal.probabilities, kind="stable")]
    return [*by_size.tolist(), *range(len(by_size), max(ranks, len(side.labels)))]


def _panel(snapshot: Snapshot, board: Board) -> Panel:
    if not isinstance(board, _BoardOfSteps):
        return Panel(f"The steps are drawn for up to {MOST_SHOWN} outcomes a side.")
    run, taken = board.run, snapshot.state.step
    stepper: dict[str, Any] = {"step": taken, "last": len(run.steps), "i": 0, "options": []}
    if taken:
        step = run.steps[taken - 1]
        stepper["i"] = step.i
        if len(options := step.options) > 1:
            stepper["options"] = [
                {
                    "text": listed(pieces) or "none",
                    "value": [piece.origin for piece in pieces],
                    "chosen": pieces == step.kept,
                }
                for pieces in options
            ]
    return Panel(caption(run, taken), controls={"stepper": stepper})


def _step(snapshot: Snapshot, edit: Edit) -> Values:
    return {"step": min(edit["value"], snapshot.state.last_step)}


def _choose(snapshot: Snapshot, edit: Edit) -> Values:
    # Later steps carry different pieces now, so the choices made for them are dropped.
    earlier = {i: origins for i, origins in snapshot.state.choices.items() if i > edit["i"]}
    return {"choices": {**earlier, edit["i"]: edit["value"]}}


def _saved(snapshot: Snapshot) -> tuple[None, list[Edit]]:
    return None, [{"type": "step", "value": step} for step in range(snapshot.state.last_step + 1)]


VIEW = View(
    "Steps",
    "The paper's Algorithm 1, one row or column at a time.",
    _panel,
    _board,
    edits={"step": _step, "choose": _choose},
    saved=_saved,
    works_saved=lambda now: now.state.last_step > 0,
)
