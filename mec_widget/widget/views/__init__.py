"""The views beside the board. One with controls of its own is listed in js/views/index.ts too."""

from collections.abc import Sequence
from dataclasses import replace

from ...core.marginal import Marginal
from ..board import Board
from ..snapshot import Snapshot
from . import build, compare, landscape, pictures, steps, sweep
from .view import Panel, View

VIEWS: dict[str, View] = {
    "information": pictures.INFORMATION,
    "landscape": landscape.VIEW,
    "flow": pictures.FLOW,
    "build": build.VIEW,
    "compare": compare.VIEW,
    "sweep": sweep.VIEW,
    "steps": steps.VIEW,
    "majorization": pictures.MAJORIZATION,
    "orders": pictures.ORDERS,
    "strips": pictures.STRIPS,
    "tree": pictures.TREE,
    "prices": pictures.PRICES,
}
VIEW_EDITS = {kind: edit for view in VIEWS.values() for kind, edit in view.edits.items()}

# Version 0.1.0 stored these as its default, so a list that has them all is not the author's choice.
_FIRST_VIEWS = {"information", "flow", "build", "compare", "steps"}
_FIRST_VIEWS |= {"majorization", "orders", "strips", "tree", "prices"}


def offered(snapshot: Snapshot) -> list[str]:
    """The views that have a tab. Unless the author chose them, those with something to say."""
    state = snapshot.state
    if not _FIRST_VIEWS.issubset(state.views):
        return list(state.views)
    return [name for name in state.views if VIEWS[name].has_content(snapshot) or name == state.view]


def board_of(snapshot: Snapshot, steady: Sequence[Marginal] = ()) -> Board:
    """The board to show. `steady` is the marginals as they were when a drag began, if any."""
    view = snapshot.state.view
    return (VIEWS[view].board if view else Board.of)(snapshot, steady or snapshot.state.marginals)


def open_panel(snapshot: Snapshot, board: Board, moving: bool = False) -> Panel | None:
    """The open view's panel. While it is only `moving`, the browser keeps its `backdrop`."""
    if snapshot.state.view is None:
        return None
    panel = VIEWS[snapshot.state.view].panel(snapshot, board)
    if panel.figure and panel.backdrop and not moving:
        return replace(panel, figure=replace(panel.figure, data=panel.backdrop()))
    return panel
