"""What the pictures of a matrix share: positions, axes and the numbers in the cells."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from .figure import CHARACTER, Figure, Source, name_axis, positions
from .lazy import alt
from .style import Style
from .wording import cut, fitted

FEW, SOME = 8, 25  # outcomes a side, up to which cells are large, and of medium size
NO_OUTCOME = "(none)"  # the label of a line with which Steps pads a marginal
_MOST_LEVEL = 80  # characters that the columns' labels may take side by side
_LEAST_FONT = 9.5  # pixels; a cell with no room for a number of this size shows none


def grid_size(rows: int, columns: int) -> dict[str, Any]:
    """A `Figure`'s height and widths for a matrix, in pixels."""
    most = max(rows, columns)
    if most <= FEW:
        height, narrowest, widest = 40, 40, 56
    elif most <= SOME:
        height, narrowest, widest = 24, 38, 44
    else:
        height, narrowest, widest = 14, 14, 20
    return {"height": rows * height, "widths": (columns * narrowest, columns * widest)}


def number_width(digits: int) -> float:
    """A number's width in font sizes: about 0.64 for a decimal, and 1.3 for "0." and a gap."""
    return 0.64 * digits + 1.3


def styled(figure: Figure, style: Style) -> Figure:
    """A table in this style. Its cells grow until they hold numbers of the size asked for."""
    size, signals = style.number_size or 0, figure.signals
    width = size * number_width(signals["digits"])
    height = max(figure.height, round(len(signals["rows"]) * size / 0.7))
    return replace(_widened(figure, width), style=style, height=height)


def _widened(figure: Figure, cell: float) -> Figure:
    """The figure, widened so that its cells are at least `cell` pixels wide."""
    least = max(figure.widths[0], round(cell * len(figure.signals["columns"])))
    return replace(figure, widths=(least, max(least, figure.widths[1])))


def with_labels(
    figure: Figure,
    names: Sequence[str],
    labels: Sequence[list[str]],
    figures: Sequence[list[str]] = (),
) -> Figure:
    """A table with these axes. Each argument has an entry for the rows, and one for the columns.

    The `figures` stand under their labels, or if there is no room, after them.
    """
    # The columns' labels stay upright if they are few and short, and the cells widen for them.
    count, longest = len(labels[1]), max(map(len, labels[1]))
    upright = (count <= SOME and longest <= 5) or (count * longest <= _MOST_LEVEL and longest <= 16)
    if figures and max(map(len, labels)) > FEW:  # no row is high enough for two lines
        upright = False
    if upright and longest > 5:
        figure = _widened(figure, CHARACTER * longest + 6)
    shown: list[list[Any]] = [fitted(side, 24) for side in labels]
    for side, texts in enumerate(figures):
        pairs = zip(shown[side], texts, strict=True)
        if upright:
            shown[side] = [[label, text] for label, text in pairs]
        else:
            shown[side] = [f"{cut(label, 18)}: {text}" for label, text in pairs]
    axes = {"rows": shown[0], "columns": shown[1], "rowName": names[0], "columnName": names[1]}
    return replace(figure, signals={**figure.signals, **axes, "upright": upright})


def cell_height(source: Source) -> str:
    return f"({source.height} / length({source.expr('rows')}))"


def cell_width(source: Source) -> str:
    return f"({source.width} / length({source.expr('columns')}))"


def place(source: Source) -> dict[str, Any]:
    """The encodings of a row's `row` and `column`, under the signals `rows` and `columns`.

    The widget has no axes, as its sliders are there.
    """
    rows, columns = source.expr("rows"), source.expr("columns")
    x_axis = y_axis = None
    if not source.live:
        shared = {"grid": True, "tickBand": "extent", "titleLimit": 240}
        upright = source.expr("upright")
        two_lines = f"isArray({columns}[0])"  # the second grows downwards, so make room for it
        y_axis = name_axis(
            source,
            rows,
            84,
            title=source.title("rowName"),
            offset=source.axis_offsets[0],
            labelOffset=alt.ExprRef(f"{two_lines} ? -7 : 0"),
            **shared,
        )
        x_axis = name_axis(
            source,
            columns,
            alt.ExprRef(f"{upright} ? 34 : 84"),
            orient="top",
            offset=source.axis_offsets[1],
            title=source.title("columnName"),
            labelAngle=alt.ExprRef(f"{upright} ? 0 : -90"),
            labelAlign=alt.ExprRef(f"{upright} ? 'center' : 'left'"),
            labelBaseline=alt.ExprRef(f"{upright} ? 'bottom' : 'middle'"),
            labelLimit=alt.ExprRef(f"{upright} ? {cell_width(source)} - 2 : 180"),
            labelPadding=alt.ExprRef(f"{two_lines} ? 20 : 6"),
            **shared,
        )
    return {
        "x": alt.X("column:O", scale=positions(columns), axis=x_axis),
        "y": alt.Y("row:O", scale=positions(rows), axis=y_axis),
    }


def numbers(source: Source, colour: str) -> alt.Chart:
    """A layer that writes each cell's `text` where it fits. `colour` is an expression."""
    # The largest font that fits, as in `number_width`. From 15 to 24 pixels it grows more slowly
    # than the cell.
    across = f"{cell_width(source)} / (0.64 * {source.expr('digits')} + 1.3)"
    down = f"0.7 * {source.height} / length({source.expr('rows')})"
    size = f"min({across}, {down}, clamp(0.3 * {down}, 15, 24))"
    is_shown = f"{size} >= {_LEAST_FONT}"
    if source.style.number_size is not None:
        size = str(source.style.number_size)
        is_shown = f"{size} > 0"
    layer: alt.Chart = (
        source.chart("cells")
        .transform_filter(is_shown)
        .mark_text(fontSize=alt.ExprRef(size), color=alt.ExprRef(colour), aria=False)
        .encode(text="text:N")
    )
    return layer
