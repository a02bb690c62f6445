"""Build it yourself: the user fills in the board one cell at a time."""

import math
from collections.abc import Sequence
from typing import Any

from ...charts.building import building_figure
from ...charts.projection import Side
from ...charts.wording import cell_text, fitted
from ...core.coupling import Coupling
from ...core.entropy import unit
from ...core.marginal import Marginal
from ...teaching.by_hand import build
from ..board import Board, sides_of
from ..headline import Headline, headline_of
from ..ruler import scores
from ..snapshot import Snapshot, building_obstacle, table_by_hand
from ..state import State
from .view import Panel, View

_RIVALS = {"paper": "the paper's method", "greedy": "greedy", "best": "the {}"}


def _board(snapshot: Snapshot, steady: Sequence[Marginal]) -> Board:
    state = snapshot.state
    if building_obstacle(state):
        return Board.of(snapshot, steady)
    rows, columns = sides_of(state, steady, state.sort)
    table = snapshot.by_hand or build(state.marginals, (), state.alpha)
    masses, figure = table.masses, building_figure(table, rows, columns)
    if table.coupling:
        return Board(rows, columns, figure, masses, headline_of(snapshot, masses))
    # Rounded down, but not for a rounding error: a table that is not full never says 100%.
    percent = min(99, math.floor(100 * masses.sum() + 1e-9))
    headline = Headline("You have placed", "You have placed", f"{percent}% of the probability")
    return Board(rows, columns, figure, masses, headline, "partial", lacking=table.lacking)


def _panel(snapshot: Snapshot, board: Board) -> Panel:
    state = snapshot.state
    if obstacle := building_obstacle(state):
        return Panel(obstacle)
    sides = sorted((board.rows, board.columns), key=lambda side: side.axis)
    builder = {
        "placed": len(state.moves),
        "sides": [_still_open(side, board) for side in sides],
    }
    if board.completeness == "whole":
        return Panel(_score(snapshot, board), None, {"builder": builder})
    instruction = "Click a shaded cell to give it all that its row and column still allow."
    return Panel("", None, {"builder": builder}, instruction)


def _still_open(side: Side, board: Board) -> dict[str, Any]:
    lacking = board.lacking[side.axis] if board.lacking else [0.0] * len(side.marginal)
    return {
        "name": side.marginal.name,
        "open": [
            {"index": index, "label": label, "left": cell_text(lacking[index], board.digits)}
            for index, label in zip(side.indices.tolist(), fitted(side.labels, 12), strict=True)
            if lacking[index]
        ],
    }


def _score(snapshot: Snapshot, board: Board) -> str:
    marks, state = scores(snapshot, board), snapshot.state
    yours = snapshot.entropy(board.masses)
    said = f"Yours has {yours:.3f} {unit(state.alpha, state.family)}"
    rivals = {
        _RIVALS[key].format(marks[key].label): marks[key].value for key in _RIVALS if key in marks
    }
    verdicts = [
        f"level with {name}"
        if abs(yours - value) < 1e-9
        else f"{abs(yours - value):.3f} {'above' if yours > value else 'below'} {name}"
        for name, value in rivals.items()
        if value is not None
    ]
    # There are none if the author has left out what the others reach.
    return f"{said}: {', '.join(verdicts)}." if verdicts else f"The table is full. {said}."


def _result(state: State) -> Coupling | None:
    table = table_by_hand(state)
    return table.coupling if table else None


VIEW = View(
    "Build",
    "Build it yourself: fill in the table one cell at a time.",
    _panel,
    _board,
    edits={
        "place": lambda now, edit: {"moves": (*now.state.moves, edit["value"])},
        "take back": lambda now, edit: {"moves": now.state.moves[:-1]},
        "start again": lambda now, edit: {"moves": ()},
    },
    work="moves",
    result=_result,
    works_saved=lambda now: bool(now.state.moves),
)
