"""The one table on screen: the coupling, or what Steps or Build has made of it so far."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from ..charts.figure import Figure
from ..charts.heatmap import heatmap_figure
from ..charts.projection import Side, project
from ..core.arrays import Floats
from ..core.marginal import Marginal
from ..solvers.maximal import matching_cells
from .headline import Headline, headline_of
from .snapshot import Snapshot
from .state import State

Completeness = Literal["whole", "unfinished", "partial"]


@dataclass(frozen=True)
class Board:
    """
    Attributes:
        masses: The cells, whether or not they are all there yet.
        completeness: "whole" for a coupling of all the marginals, "unfinished" for masses that are
            still being moved into one, and "partial" if some mass or some marginal is missing.
        joint: The coupling summed onto the rows and columns, when it is the table shown.
        lacking: By marginal, what each outcome still lacks, while cells are being placed.
        rough: Whether a bar is being dragged, so that a costly picture may have less detail.
    """

    rows: Side
    columns: Side
    figure: Figure
    masses: Floats
    headline: Headline
    completeness: Completeness = "whole"
    joint: Floats | None = None
    lacking: Sequence[Floats] | None = None
    rough: bool = False

    @staticmethod
    def of(snapshot: Snapshot, steady: Sequence[Marginal]) -> "Board":
        """The board for the table shown. `steady` is as in `sides_of`."""
        state, masses = snapshot.state, snapshot.coupling.masses
        rows, columns = sides_of(state, steady, state.sort)
        joint = project(snapshot.coupling, rows, columns)
        outlined = matching_cells(state.marginals) if state.is_maximal else None
        figure = heatmap_figure(joint, rows, columns, state.log_scale, outlined)
        return Board(rows, columns, figure, masses, headline_of(snapshot, masses), joint=joint)

    @property
    def digits(self) -> int:
        return int(self.figure.signals["digits"])


def sides_of(state: State, steady: Sequence[Marginal], sort: bool) -> tuple[Side, Side]:
    """The rows and columns. Sorting uses `steady`, the marginals before a drag, so none shifts."""
    rows, columns = (
        Side.of(axis, state.marginals[axis], steady[axis] if sort else None) for axis in state.pair
    )
    return rows, columns
