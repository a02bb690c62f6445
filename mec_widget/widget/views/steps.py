"""Steps: the paper's Algorithm 1, drawn in the board one row or column at a time."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...charts.projection import MOST_SHOWN, Side
from ...charts.steps import caption, steps_figure
from ...core.arrays import descending_order
from ...core.marginal import Marginal
from ...teaching.steps import listed
from ...teaching.trace import trace
from ..board import Board, sides_of
from ..snapshot import Snapshot
from .view import Edit, Panel, Values, View


def _board(snapshot: Snapshot, steady: Sequence[Marginal]) -> Board:
    state = snapshot.state
    if not state.last_step:
        return Board.of(snapshot, steady)
    run = trace(*state.shown, state.choices)
    rows, columns = map(_with_every_rank, sides_of(state, steady, sort=True))
    lines = [_lines_by_rank(side, len(run.steps)) for side in (rows, columns)]
    matrix = run.matrix(state.step)
    return Board(rows, columns, steps_figure(run, state.step, lines), matrix[matrix > 0], run=run)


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
    run, taken = board.run, snapshot.state.step
    if run is None:
        return Panel(f"The steps are drawn for up to {MOST_SHOWN} outcomes a side.")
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
)
