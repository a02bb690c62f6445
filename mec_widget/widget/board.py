"""The one table on screen: the coupling, or what Steps or Build has made of it so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ..charts.figure import Figure
from ..charts.heatmap import heatmap_figure
from ..charts.projection import Side, project
from ..core.arrays import Floats
from ..core.marginal import Marginal
from ..solvers.maximal import matching_cells
from ..teaching.by_hand import Table
from ..teaching.trace import Trace
from .snapshot import Snapshot
from .state import State


@dataclass(frozen=True)
class Board:
    """
    Attributes:
        masses: The cells whose entropy is the headline. In Build they may not sum to 1 yet.
        joint: The coupling summed onto the rows and columns, when it is the table shown.
        run: The algorithm's run, while Steps is open.
        by_hand: The cells placed, while Build is open.
        rough: Whether a bar is being dragged, so that a costly picture may have less detail.
    """

    rows: Side
    columns: Side
    figure: Figure
    masses: Floats
    joint: Floats | None = None
    run: Trace | None = None
    by_hand: Table | None = None
    rough: bool = False

    @classmethod
    def of(cls, snapshot: Snapshot, steady: Sequence[Marginal]) -> Self:
        """The board for the table shown. `steady` is as in `sides_of`."""
        state = snapshot.state
        rows, columns = sides_of(state, steady, state.sort)
        joint = project(snapshot.coupling, rows, columns)
        outlined = matching_cells(state.marginals) if state.is_maximal else None
        figure = heatmap_figure(joint, rows, columns, state.log_scale, outlined)
        return cls(rows, columns, figure, snapshot.coupling.masses, joint)

    @property
    def digits(self) -> int:
        return int(self.figure.signals["digits"])


def sides_of(state: State, steady: Sequence[Marginal], sort: bool) -> tuple[Side, Side]:
    """The rows and columns. Sorting uses `steady`, the marginals before a drag, so none shifts."""
    rows, columns = (
        Side.of(axis, state.marginals[axis], steady[axis] if sort else None) for axis in state.pair
    )
    return rows, columns
