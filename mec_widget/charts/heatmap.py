"""The joint distribution as a heatmap."""

from functools import partial
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.coupling import Coupling
from ..display.sheet import mass_text
from .figure import TIP, AnyChart, Figure, Picture, Source, captioned
from .grid import grid_size, numbers, place
from .lazy import alt
from .projection import Side, project, sides_of
from .wording import cell_text, fitted, shared_digits

# Lightness falls in equal steps (88, 55, 21 in CIELAB), so the scale is perceptually uniform and
# reads the same under every kind of colour blindness, and in grey.
RAMP = ["#bfe3dd", "#398db1", "#232a6b"]
WHITE_FROM = 0.582  # of the way along it, where black and white text both have a contrast of 4.58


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
    rows, columns = sides_of(check_coupling(coupling), pair, sort)
    chart = heatmap_figure(project(coupling, rows, columns), rows, columns, log_scale).chart()
    return captioned(chart, rows.notice(), columns.notice())


def check_coupling(coupling: object) -> Coupling:
    if not isinstance(coupling, Coupling):
        raise TypeError(f"Give a Coupling, as returned by couple, not {type(coupling).__name__}.")
    return coupling


def heatmap_figure(joint: Floats, rows: Side, columns: Side, log_scale: bool) -> Figure:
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
    shades = values / high
    if log_scale:  # as differences, since the ratios can overflow
        shades = (np.log(values) - np.log(low)) / (np.log(high) - np.log(low))
    digits = shared_digits(values, matrix.sum(axis=0), matrix.sum(axis=1))
    row_tips, column_tips = (
        [f"{name}: {label}" if name else label for label in side]
        for name, side in zip(names, labels, strict=True)
    )
    cells = [
        {
            "row": row,
            "column": column,
            "value": value,
            "shade": shade,
            "text": cell_text(value, digits),
            "tip": f"{row_tips[row]}\n{column_tips[column]}\n{quantity} {mass_text(value, 4)}",
        }
        for row, column, value, shade in zip(
            *(each.tolist() for each in (at_rows, at_columns, values, shades.round(4))), strict=True
        )
    ]
    longest = max(map(len, labels[1]))
    signals = {
        "rows": fitted(labels[0], 24),
        "columns": fitted(labels[1], 24),
        "digits": digits,
        "rowName": names[0],
        "columnName": names[1],
        "upright": len(labels[1]) <= 25 and longest <= (9 if len(labels[1]) <= 8 else 5),
        "range": [low, high],
        "quantity": quantity,
    }
    picture = LOG_HEATMAP if log_scale else HEATMAP
    size = grid_size(*matrix.shape)
    if signals["upright"] and longest > 5:
        size["widths"] = (len(labels[1]) * (7 * longest + 6),) * 2
    return Figure(picture, {"cells": cells}, signals, **size)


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
    along = f"({source.dark} ? 1 - datum.shade : datum.shade)"
    return alt.layer(
        cells.encode(
            color=alt.Color("value:Q", scale=colours, legend=None if source.live else legend), **TIP
        ),
        numbers(source, f"{along} < {WHITE_FROM} ? 'black' : 'white'"),
    ).encode(**place(source))


HEATMAP = Picture("heatmap", partial(_draw, "linear"))
LOG_HEATMAP = Picture("log heatmap", partial(_draw, "log"))
