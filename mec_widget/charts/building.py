"""A table that is being filled in by hand."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.marginal import MarginalLike
from ..display.sheet import mass_text
from ..errors import InputError
from ..solvers.couple import exactly_two
from ..teaching.by_hand import Table, build, check_moves
from .figure import ACCENTS, INK, TIP, AnyChart, Figure, Picture, Rows, Source
from .grid import grid_size, numbers, place, with_labels
from .lazy import alt
from .projection import MOST_SHOWN, Side
from .style import colour_at, ink_on
from .wording import cell_text, shared_digits

_MOST_OPEN_CELLS = 256  # in the widget; redrawing more of them, one by one, slows a drag


def building_chart(
    p: MarginalLike, q: MarginalLike, moves: Iterable[tuple[int, int]] = ()
) -> AnyChart:
    """The table after each cell in `moves`, a pair of indices, has taken all that it can."""
    marginals = exactly_two(p, q)
    if max(map(len, marginals)) > MOST_SHOWN:
        raise InputError(f"This picture shows up to {MOST_SHOWN} outcomes a side.")
    rows, columns = (Side.of(axis, marginal, None) for axis, marginal in enumerate(marginals))
    table = build(marginals, check_moves(moves), 1.0)
    return building_figure(table, rows, columns, live=False).chart()


def building_figure(table: Table, rows: Side, columns: Side, live: bool = True) -> Figure:
    """The cells placed so far, and the open ones: those whose row and column both lack mass.

    A `live` figure with many open cells draws them as a few blocks, and `js/controls/open.ts`
    finds the cell under the pointer.
    """
    rows_lack = table.lacking[rows.axis][rows.indices]
    columns_lack = table.lacking[columns.axis][columns.indices]
    digits = shared_digits(table.masses, rows.masses, columns.masses)
    data: dict[str, Rows] = {
        "cells": _placed_cells(table, rows, columns, digits),
        "open": [],
        "blocks": [],
    }
    allowed = np.minimum.outer(rows_lack, columns_lack)
    if live and np.count_nonzero(allowed) > _MOST_OPEN_CELLS:
        data["blocks"] = [
            {"block": [left, top, right, bottom]}
            for top, bottom in _positive_runs(rows_lack)
            for left, right in _positive_runs(columns_lack)
        ]
    else:
        data["open"] = _open_cells(allowed, rows, columns)

    def written(lack: Floats) -> list[str]:
        return [cell_text(mass, digits) if mass else "✓" for mass in lack.tolist()]

    size = grid_size(len(rows.labels), len(columns.labels))
    return with_labels(
        Figure(BUILDING, data, {"columns": columns.labels, "digits": digits}, pick="place", **size),
        (f"{rows.marginal.name}: still to place", f"{columns.marginal.name}: still to place"),
        (rows.labels, columns.labels),
        (written(rows_lack), written(columns_lack)),
    )


def _cell(rows: Side, columns: Side, row: int, column: int, remark: str) -> dict[str, object]:
    tip = f"{rows.full_names[row]}\n{columns.full_names[column]}\n{remark}"
    return {"row": row, "column": column, "tip": tip}


def _placed_cells(table: Table, rows: Side, columns: Side, digits: int) -> Rows:
    at_rows = rows.lines()[table.indices[:, rows.axis]].tolist()
    at_columns = columns.lines()[table.indices[:, columns.axis]].tolist()
    cells = []
    for row, column, mass in zip(at_rows, at_columns, table.masses.tolist(), strict=True):
        cell = _cell(rows, columns, row, column, f"probability {mass_text(mass, 4)}")
        cells.append({**cell, "value": mass, "text": cell_text(mass, digits)})
    return cells


def _open_cells(allowed: Floats, rows: Side, columns: Side) -> Rows:
    cells = []
    for row, column in np.argwhere(allowed).tolist():
        move = [int(rows.indices[row]), int(columns.indices[column])]
        if rows.axis > columns.axis:
            move.reverse()  # a move lists the first marginal's outcome first
        cell = _cell(rows, columns, row, column, f"would get {mass_text(allowed[row, column], 4)}")
        cells.append({**cell, "pick": move})
    return cells


def _positive_runs(masses: Floats) -> list[list[float]]:
    """Where each run of positive masses starts and stops, as shares of the whole length.

    >>> _positive_runs(np.array([0.2, 0.3, 0, 0.5]))
    [[0.0, 0.5], [0.75, 1.0]]
    """
    changes = np.flatnonzero(np.diff(masses > 0, prepend=False, append=False))
    runs: list[list[float]] = (changes / len(masses)).reshape(-1, 2).tolist()
    return runs


def _draw(source: Source) -> AnyChart:
    shaded: dict[str, Any] = {"color": INK, "fillOpacity": 0.08, "cursor": "pointer"}
    placed: dict[str, Any] = {"color": ACCENTS[0], "opacity": 0.45}
    ink = f"'{INK}'"
    if source.style.colors:
        colour = colour_at(source.style.colors, 0.3)
        placed, ink = {"color": alt.ExprRef(colour)}, ink_on(colour)
    cells = alt.layer(
        source.chart("open").mark_rect(stroke=INK, strokeOpacity=0.2, **shaded).encode(**TIP),
        source.chart("cells").mark_rect(cornerRadius=2, **placed).encode(**TIP),
        numbers(source, ink),
    ).encode(**place(source))
    blocks = source.chart("blocks").mark_rect(
        x=alt.ExprRef(f"datum.block[0] * {source.width}"),
        y=alt.ExprRef(f"datum.block[1] * {source.height}"),
        x2=alt.ExprRef(f"datum.block[2] * {source.width}"),
        y2=alt.ExprRef(f"datum.block[3] * {source.height}"),
        aria=False,
        **shaded,
    )
    return alt.layer(blocks, cells)


BUILDING = Picture("building", _draw)
