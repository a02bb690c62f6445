"""A table that is being filled in by hand."""

from collections.abc import Iterable

import numpy as np

from ..core.marginal import MarginalLike
from ..display.sheet import mass_text
from ..solvers.couple import exactly_two
from ..teaching.by_hand import Table, build, check_moves
from .figure import ACCENTS, INK, TIP, AnyChart, Figure, Picture, Source
from .grid import annotated_signals, grid_size, numbers, place
from .lazy import alt
from .projection import MOST_SHOWN, Side
from .wording import cell_text, shared_digits


def building_chart(
    p: MarginalLike, q: MarginalLike, moves: Iterable[tuple[int, int]] = ()
) -> AnyChart:
    """The table after each cell in `moves`, a pair of indices, has taken all that it can."""
    marginals = exactly_two(p, q)
    if max(map(len, marginals)) > MOST_SHOWN:
        raise ValueError(f"This picture shows up to {MOST_SHOWN} outcomes a side.")
    rows, columns = (Side.of(axis, marginal, None) for axis, marginal in enumerate(marginals))
    return building_figure(build(marginals, check_moves(moves), 1.0), rows, columns).chart()


def building_figure(table: Table, rows: Side, columns: Side) -> Figure:
    row_labels, column_labels = rows.labels, columns.labels
    names = rows.marginal.name, columns.marginal.name
    lacking = [table.lacking[side.axis][side.indices] for side in (rows, columns)]
    digits = shared_digits(table.masses, rows.masses, columns.masses)

    def cell(row: int, column: int, verb: str, mass: float) -> dict[str, object]:
        tip = f"{names[0]}: {row_labels[row]}\n{names[1]}: {column_labels[column]}\n"
        return {"row": row, "column": column, "tip": f"{tip}{verb} {mass_text(mass, 4)}"}

    placed = zip(
        *(side.lines()[table.indices[:, side.axis]].tolist() for side in (rows, columns)),
        table.masses.tolist(),
        strict=True,
    )
    cells = [
        {**cell(row, column, "probability", mass), "value": mass, "text": cell_text(mass, digits)}
        for row, column, mass in placed
    ]
    allowed = np.minimum.outer(*lacking)
    flip = 1 if rows.axis == 0 else -1  # a move lists the first marginal's outcome first
    row_indices, column_indices = rows.indices.tolist(), columns.indices.tolist()
    still_open = [
        {
            **cell(row, column, "would get", allowed[row, column]),
            "pick": [row_indices[row], column_indices[column]][::flip],
        }
        for row, column in np.argwhere(allowed).tolist()
    ]
    left = [[cell_text(mass, digits) if mass else "✓" for mass in side] for side in lacking]
    signals = annotated_signals(
        (f"{names[0]}: still to place", f"{names[1]}: still to place"),
        (row_labels, column_labels),
        (left[0], left[1]),
        digits,
    )
    size = grid_size(len(row_labels), len(column_labels))
    return Figure(BUILDING, {"cells": cells, "open": still_open}, signals, pick="place", **size)


def _draw(source: Source) -> AnyChart:
    return alt.layer(
        source.chart("open")
        .mark_rect(color=INK, fillOpacity=0.08, stroke=INK, strokeOpacity=0.2, cursor="pointer")
        .encode(**TIP),
        source.chart("cells")
        .mark_rect(color=ACCENTS[0], opacity=0.45, cornerRadius=2)
        .encode(**TIP),
        numbers(source, f"'{INK}'"),
    ).encode(**place(source))


BUILDING = Picture("building", _draw)
