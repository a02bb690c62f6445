"""What a view is. Each owns its picture, its edits, the methods it needs and its saved states."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ...charts.figure import Figure, Rows
from ...core.coupling import Coupling
from ...core.marginal import Marginal
from ..board import Board
from ..job import Job
from ..snapshot import Snapshot
from ..state import State

Edit = Mapping[str, Any]
"""What the user did in the browser: its `type`, and the details."""

Values = dict[str, Any]
"""Traits to assign. There may also be a `note` to show, and a `job` to start or None to end it."""


@dataclass(frozen=True)
class Panel:
    """
    Attributes:
        figure: None for a view that draws in the board.
        controls: What its controls in js/views/ are given.
        instruction: What to do with it. It is left out where nothing would answer.
        backdrop: Gives the figure's rows, if they stay the same during a drag of its own
            control, and during any drag that leaves the view its job.
    """

    caption: str
    figure: Figure | None = None
    controls: dict[str, Any] = field(default_factory=dict)
    instruction: str = ""
    backdrop: Callable[[], dict[str, Rows]] | None = None


@dataclass(frozen=True)
class View:
    """
    Attributes:
        board: What it draws in place of the table shown, given the marginals as a drag began.
        edits: By type, the traits that each of its edits assigns.
        needs: The methods without which it cannot be drawn.
        job: Its long work. The snapshot still has the earlier job, which is kept if it fits.
        compares: Whether it has a place for every method.
        has_content: Whether it gets a tab, unless the author chose the tabs.
        work: The trait that holds a table which the user makes in it.
        result: That table, once it is finished. It becomes the table shown when the view closes.
        saved: The edits that a page without Python can answer, and a key that is equal wherever
            they give the same scenes.
        works_saved: Whether it has anything to show in such a page. If not, it has no tab there.
    """

    title: str
    help: str
    panel: Callable[[Snapshot, Board], Panel]
    board: Callable[[Snapshot, Sequence[Marginal]], Board] = Board.of
    edits: Mapping[str, Callable[[Snapshot, Edit], Values]] = field(default_factory=dict)
    needs: Callable[[Snapshot], Sequence[str]] = lambda snapshot: ()
    job: Callable[[Snapshot], Job | None] = lambda snapshot: None
    compares: Callable[[Snapshot], bool] = lambda snapshot: False
    has_content: Callable[[Snapshot], bool] = lambda snapshot: True
    work: str | None = None
    result: Callable[[State], Coupling | None] = lambda state: None
    saved: Callable[[Snapshot], tuple[Hashable, list[Edit]]] = lambda snapshot: (None, [])
    works_saved: Callable[[Snapshot], bool] = lambda snapshot: True
