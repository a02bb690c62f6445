"""The joint distribution as a heatmap."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from ..core.arrays import Floats, Ints
from ..core.checks import check_flag
from ..core.coupling import Coupling
from ..display.sheet import mass_text
from ..errors import InputTypeError
from ..solvers.maximal import matching_cells
from .bars import bar_notice, with_bars
from .figure import TIP, AnyChart, Figure, Picture, Source, captioned
from .grid import cell_width, grid_size, numbers, place, styled, with_labels
from .lazy import alt
from .projection import Side, project, sides_of
from .style import Style, colour_at, ink_on
from .wording import cell_text, shared_digits

# Lightness falls evenly from 91 to 66 in CIELAB, and then from 48 to 20. So the scale keeps its
# order in grey and under every kind of colour blindness. It skips the lightnesses between, on which
# neither black nor white numbers read well.
RAMP = ["#cbebe4", "#5aabc6", "#2b79a8", "#232a6b"]
WHITE_FROM = 0.4949  # of the way along it; no ratio of round numbers is this
RAMP_STOPS = (0, WHITE_FROM, WHITE_FROM + 1e-9, 1)
OFF_SCALE = "#b8b0a8"  # for a cell of "other" that no colour of the scale stands for
_IS_OFF_SCALE = "datum.shade > 1 || datum.shade < 0"


def heatmap(
    coupling: Coupling,
    pair: tuple[int, int] = (0, 1),
    sort: bool = False,
    log_scale: bool = False,
    *,
    marginals: bool = False,
    colors: str | Sequence[str] | None = None,
    legend: bool = True,
    number_size: float | None = None,
) -> AnyChart:
    """A coupling as an Altair heatmap.

    Args:
        coupling: What to draw.
        pair: The marginals for the rows and the columns; any others are summed out.
        sort: Put the largest outcomes first.
        log_scale: Colour by the logarithm of the mass, to bring out small cells.
        marginals: Draw each marginal's bars and probabilities beside the table, as the widget does.
        colors: "greys", or two or more colours from the least probability to the greatest, such
            as ["mistyrose", "#8b0000"]. Each number is black or white, whichever reads better.
        legend: Show the scale of colours.
        number_size: The numbers' font size in pixels, up to 40, or 0 for no numbers. The cells
            grow to hold them. By default the numbers fit the cells, and a large table has none.

    Of a marginal with more than 64 outcomes, the 20 largest and one "other" are shown. The
    colours span the cells shown by name, and a cell of "other" beyond them is grey. For a coupling
    by the method "maximal", the cells in which the variables agree are outlined.
    """
    rows, columns = sides_of(check_coupling(coupling), pair, sort)
    check_flag("marginals", marginals)
    style = Style.checked(colors, legend, number_size)
    outlined = matching_cells(coupling.marginals) if coupling.method == "maximal" else None
    joint = project(coupling, rows, columns)
    figure = styled(heatmap_figure(joint, rows, columns, log_scale, outlined), style)
    notices = [rows.notice(), columns.notice()]
    if marginals:
        figure = with_bars(figure, rows, columns)
        notices += [bar_notice(rows), bar_notice(columns)]
    return captioned(figure.chart(), *notices)


def check_coupling(coupling: object) -> Coupling:
    if not isinstance(coupling, Coupling):
        raise InputTypeError(
            f"Give a Coupling, as returned by couple, not {type(coupling).__name__}."
        )
    return coupling


def heatmap_figure(
    joint: Floats, rows: Side, columns: Side, log_scale: bool, outlined: Ints | None = None
) -> Figure:
    """The figure. `outlined` has cells of the whole coupling: indices, shape (cells, marginals)."""
    # "Other" can hold nearly everything, and would leave all the cells shown by name pale.
    named = joint[: len(rows.indices), : len(columns.indices)]
    names = str(rows.marginal.name), str(columns.marginal.name)
    labels = rows.labels, columns.labels
    figure = matrix_figure(joint, names, labels, "probability", log_scale, named)
    if outlined is None:
        return figure
    at_rows = rows.lines()[outlined[:, rows.axis]]
    at_columns = columns.lines()[outlined[:, columns.axis]]
    # A cell of "other" mixes many cells, so it is never outlined.
    is_named = (at_rows < len(rows.indices)) & (at_columns < len(columns.indices))
    places = np.column_stack((at_rows, at_columns))[is_named].tolist()
    outlines = [{"row": row, "column": column} for row, column in places]
    return replace(figure, data={**figure.data, "outlines": outlines})


def matrix_figure(
    matrix: Floats,
    names: tuple[str, str],
    labels: tuple[list[str], list[str]],
    quantity: str,
    log_scale: bool = False,
    coloured: Floats | None = None,
) -> Figure:
    """The positive entries of any matrix. The colour scale spans `coloured`, if that has any."""
    if coloured is None or not coloured.any():
        coloured = matrix
    at_rows, at_columns = np.nonzero(matrix)
    values = matrix[at_rows, at_columns]
    high = float(coloured.max()) or 1.0
    if log_scale:
        smallest = float(coloured.min(where=coloured > 0, initial=high))
        low = min(smallest, high / 10)  # the scale spans at least a factor of 10
        # As differences, since the ratios can overflow.
        shades = (np.log(values) - np.log(low)) / (np.log(high) - np.log(low))
    else:
        low = 0.0
        shades = values / high

    digits = shared_digits(values, matrix.sum(axis=0), matrix.sum(axis=1))
    row_tips, column_tips = _tips(names[0], labels[0]), _tips(names[1], labels[1])
    fields = at_rows.tolist(), at_columns.tolist(), values.tolist(), shades.round(4).tolist()
    cells = [
        {
            "row": row,
            "column": column,
            "value": value,
            "shade": shade,
            "text": cell_text(value, digits),
            "tip": f"{row_tips[row]}\n{column_tips[column]}\n{quantity} {mass_text(value, 4)}",
        }
        for row, column, value, shade in zip(*fields, strict=True)
    ]

    stops = [low ** (1 - at) * high**at if log_scale else at * high for at in RAMP_STOPS]
    signals = {"columns": labels[1], "digits": digits, "quantity": quantity}
    signals |= {"range": [low, high], "stops": stops}
    picture = LOG_HEATMAP if log_scale else HEATMAP
    figure = Figure(picture, {"cells": cells, "outlines": []}, signals, **grid_size(*matrix.shape))
    return with_labels(figure, names, labels)


def _tips(name: str, labels: list[str]) -> list[str]:
    return [f"{name}: {label}" for label in labels] if name else labels


def _draw(scale: Any, source: Source) -> AnyChart:
    # Larger masses stand out more from the page: darker on a light one and lighter on a dark one.
    colours = alt.Scale(
        type=scale,
        range=list(source.style.colors or RAMP),
        interpolate="lab",
        reverse=alt.ExprRef(source.dark),
        domain=source.ref("range" if source.style.colors else "stops"),
        clamp=True,
        nice=False,
    )
    # The widget has its sliders for axes, and draws the legend itself.
    legend = alt.Legend(title=source.title("quantity"), tickCount=3, format="~g")
    if source.narrow:
        legend.orient = "bottom"
    has_legend = source.style.legend and not source.live
    on_scale = alt.Color("value:Q", scale=colours, legend=legend if has_legend else None)
    colour = alt.condition(_IS_OFF_SCALE, alt.value(OFF_SCALE), on_scale)
    cells = source.chart("cells").mark_rect(cornerRadius=2).encode(color=colour, **TIP)
    ink = f"{_IS_OFF_SCALE} ? 'black' : ({_ink(source)})"
    chart: AnyChart = alt.layer(cells, *_outlines(source), numbers(source, ink))
    if source.style.colors:  # charts that are joined would share the colours of the first
        chart = chart.resolve_scale(color="independent")
    return chart.encode(**place(source))


def _outlines(source: Source) -> list[Any]:
    # Black with a white edge stands out from any colours, and prints in grey.
    return [
        source.chart("outlines").mark_rect(
            filled=False,
            stroke=stroke,
            strokeWidth=alt.ExprRef(f"clamp({cell_width(source)} / 8, 1, 3){wider}"),
            cornerRadius=2,
            aria=False,
        )
        for stroke, wider in [("white", " + 2"), ("black", "")]
    ]


def _ink(source: Source) -> str:
    """An expression for the colour of a cell's number."""
    by_shade = f"(datum.shade < {WHITE_FROM}) != {source.dark} ? 'black' : 'white'"
    if source.live:
        return by_shade
    if source.style.colors:
        return ink_on(colour_at(source.style.colors, "datum.shade"))
    # Heatmaps that are joined share one scale, named "color", on which a cell has another shade.
    shared = "scale('color', datum.value)"
    return f"{shared} ? ({ink_on(shared)}) : ({by_shade})"


HEATMAP = Picture("heatmap", partial(_draw, "linear"))
LOG_HEATMAP = Picture("log heatmap", partial(_draw, "log"))
