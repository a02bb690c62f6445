"""The joint distribution as a heatmap."""

from functools import partial
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.coupling import Coupling
from ..display.sheet import mass_text
from .figure import TIP, AnyChart, Figure, Picture, Source, captioned
from .grid import cell_text, grid_size, numbers, place
from .lazy import alt
from .projection import Side, check_pair, project

# Lightness falls in equal steps (88, 55, 21 in CIELAB), so the scale is perceptually uniform and
# reads the same under every kind of colour blindness, and in grey.
RAMP = ["#bfe3dd", "#398db1", "#232a6b"]


def heatmap(
    coupling: Coupling, pair: tuple[int, int] = (0, 1), sort: bool = False, log_scale: bool = False
) -> AnyChart:
    """A coupling as an Altair heatmap.

    Args:
        coupling: What to draw.
        pair: The marginals for the rows and the columns; any others are summed out.
        sort: Put the largest outcomes first.
        log_scale: Colour by the logarithm of the mass, to bring out small cells.

    Of a marginal with more than 64 outcomes, the 20 largest and one "other" are shown.
    """
    marginals = check_coupling(coupling).marginals
    rows, columns = (
        Side.of(axis, marginals[axis], marginals[axis] if sort else None)
        for axis in check_pair(pair, len(marginals))
    )
    chart = heatmap_figure(coupling, rows, columns, log_scale).chart()
    return captioned(chart, rows.notice(), columns.notice())


def check_coupling(coupling: object) -> Coupling:
    if not isinstance(coupling, Coupling):
        raise TypeError(f"Give a Coupling, as returned by couple, not {type(coupling).__name__}.")
    return coupling


def heatmap_figure(coupling: Coupling, rows: Side, columns: Side, log_scale: bool) -> Figure:
    joint = project(coupling, rows, columns)
    # "Other" can hold nearly everything, and would wash out the cells that are shown by name.
    named = joint[: len(rows.indices), : len(columns.indices)]
    names = str(rows.marginal.name), str(columns.marginal.name)
    return matrix_figure(
        joint, names, (rows.labels, columns.labels), "probability", log_scale, named
    )


def matrix_figure(
    matrix: Floats,
    names: tuple[str, str],
    labels: tuple[list[str], list[str]],
    quantity: str,
    log_scale: bool = False,
    coloured: Floats | None = None,
) -> Figure:
    """The positive entries of any matrix. The colour scale spans `coloured`, if that has any."""
    coloured = coloured if coloured is not None and coloured.any() else matrix
    high = float(coloured.max()) or 1.0
    low = (
        min(float(coloured.min(where=coloured > 0, initial=high)), high / 10) if log_scale else 0.0
    )
    at_rows, at_columns = np.nonzero(matrix)
    values = matrix[at_rows, at_columns]
    middle = np.sqrt(low) * np.sqrt(high) if log_scale else high / 2
    row_tips, column_tips = (
        [f"{name}: {label}" if name else label for label in side]
        for name, side in zip(names, labels, strict=True)
    )
    cells = [
        {
            "row": row,
            "column": column,
            "value": value,
            "high": bool(value > middle),
            "text": cell_text(value),
            "tip": f"{row_tips[row]}\n{column_tips[column]}\n{quantity} {mass_text(value, 4)}",
        }
        for row, column, value in zip(
            at_rows.tolist(), at_columns.tolist(), values.tolist(), strict=True
        )
    ]
    signals = {
        "rows": labels[0],
        "columns": labels[1],
        "rowName": names[0],
        "columnName": names[1],
        "upright": len(labels[1]) <= 25 and max(map(len, labels[1])) <= 5,
        "range": [low, high],
        "quantity": quantity,
    }
    picture = LOG_HEATMAP if log_scale else HEATMAP
    return Figure(picture, {"cells": cells}, signals, **grid_size(*matrix.shape))


def _draw(scale: Any, source: Source) -> AnyChart:
    # Larger masses stand out more from the page: darker on a light one and lighter on a dark one.
    colours = alt.Scale(
        type=scale,
        range=RAMP,
        interpolate="lab",
        reverse=alt.ExprRef(source.dark),
        domain=source.ref("range"),
        clamp=True,
        nice=False,
    )
    # The widget has its sliders for axes, and draws the legend itself.
    legend = alt.Legend(title=source.title("quantity"), tickCount=3, format="~g")
    cells = source.chart("cells").mark_rect(cornerRadius=2)
    return alt.layer(
        cells.encode(
            color=alt.Color("value:Q", scale=colours, legend=None if source.live else legend), **TIP
        ),
        numbers(source, f"datum.high == {source.dark} ? 'black' : 'white'"),
    ).encode(**place(source, axes=not source.live))


HEATMAP = Picture("heatmap", partial(_draw, "linear"))
LOG_HEATMAP = Picture("log heatmap", partial(_draw, "log"))
