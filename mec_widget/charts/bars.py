"""The marginals' bars beside a still picture of a table, where the widget has its sliders.

They are marks outside the plot, between it and the labels. So the result is one layered chart,
which can be resized and joined to others like the table alone.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from ..core.arrays import Floats
from ..display.sheet import mass_text
from .figure import INK, TIP, AnyChart, Figure, Picture, Rows, Source, accent
from .grid import NO_OUTCOME, cell_height, cell_width, number_width, place, with_labels
from .lazy import alt
from .projection import Side
from .wording import cell_text

ROOMY = 12  # outcomes; beyond this the bars are magnified, and move in finer steps

# In pixels.
_LENGTH = 64
_THICKEST = 22
_GAP = 5
_FONT = 10


def bar_scale(side: Side, largest: float) -> float:
    """The probability that fills a bar."""
    scales = (1,) if len(side.marginal) <= ROOMY or side.hidden else (0.05, 0.1, 0.2, 0.5, 1)
    return next((scale for scale in scales if scale >= 1.25 * largest), 1)


def bar_notice(side: Side) -> str:
    """A sentence on the bars' scale, if they are magnified."""
    scale = bar_scale(side, max(side.masses))
    return f"{side.marginal.name}: a full bar is {scale}." if scale < 1 else ""


def with_bars(
    figure: Figure, rows: Side, columns: Side, lacking: Sequence[Floats] | None = None
) -> Figure:
    """A table of these rows and columns, with a label, a bar and a number for each.

    `lacking` is what each marginal's outcomes still lack, in a table that is being filled in.
    That part of each bar is then darker, and the number is that of the dark part.
    """
    digits = figure.signals["digits"]
    data, names, labels = dict(figure.data), [], []
    for line, side in (("row", rows), ("column", columns)):
        count = len(figure.signals[f"{line}s"])  # Steps pads the shorter marginal
        left = side.masses if lacking is None else lacking[side.axis][side.indices].tolist()
        data[f"{line} bars"] = _bars(side, line, left, digits)
        names.append(str(side.marginal.name) + ("" if lacking is None else ": still to place"))
        labels.append(side.labels + [NO_OUTCOME] * (count - len(side.labels)))
    figure = with_labels(figure, names, labels)

    size = _FONT if figure.style.number_size is None else figure.style.number_size
    longest = max(len(bar["text"]) for bar in (*data["row bars"], *data["column bars"]))
    width = size * number_width(longest - 2)
    upright = width <= figure.still_width / len(labels[1])
    starts = [_GAP + width, 2 * _GAP + (size if upright else width)]
    signals = {**figure.signals, "barFont": size, "barStarts": starts, "barUpright": upright}
    picture = Picture(figure.picture.name, partial(_draw, figure.picture))
    offsets = starts[0] + _LENGTH, starts[1] + _LENGTH
    return replace(figure, picture=picture, data=data, signals=signals, axis_offsets=offsets)


def _bars(side: Side, line: str, left: list[float], digits: int) -> Rows:
    """The data for the bars of each "row" or "column". `whole` and `left` are shares of a bar."""
    scale = bar_scale(side, max(side.masses))
    return [
        {
            line: i,
            "whole": mass / scale,
            "left": left[i] / scale,
            "colour": accent(side.axis),
            "text": cell_text(left[i], digits),
            "tip": f"{side.full_names[i]}\nprobability {mass_text(mass, 4)}",
        }
        for i, mass in enumerate(side.masses)
    ]


def _draw(table: Picture, source: Source) -> AnyChart:
    places, (left, top) = place(source), source.ref("barStarts")
    rows = source.chart("row bars").encode(y=places["y"])
    columns = source.chart("column bars").encode(x=places["x"])
    colour = INK if source.style.colors else alt.ExprRef("datum.colour")  # it suits any colours
    layers = [table.draw(source)]
    parts = [("1", INK, 0.07), ("datum.whole", colour, 0.3), ("datum.left", colour, 0.6)]
    for share, paint, opacity in parts:  # as in the widget, they grow to the right and upwards
        look: dict[str, Any] = {"color": paint, "opacity": opacity, "aria": share == "1"}
        start = -left - _LENGTH
        across = rows.mark_rule(
            x=start,
            x2=alt.ExprRef(f"{start} + {_LENGTH} * {share}"),
            strokeWidth=alt.ExprRef(f"min({_THICKEST}, 0.7 * {cell_height(source)})"),
            **look,
        )
        up = columns.mark_rule(
            y=-top,
            y2=alt.ExprRef(f"{-top} - {_LENGTH} * {share}"),
            strokeWidth=alt.ExprRef(f"min({_THICKEST}, 0.7 * {cell_width(source)})"),
            **look,
        )
        layers += [across.encode(**TIP), up.encode(**TIP)]
    if source.ref("barFont"):
        text: dict[str, Any] = {"fontSize": source.ref("barFont"), "color": INK, "aria": False}
        turn: dict[str, Any] = {"angle": 270, "align": "left"}
        if source.ref("barUpright"):
            turn = {"baseline": "bottom"}
        layers.append(rows.mark_text(x=-_GAP, align="right", **text).encode(text="text:N"))
        layers.append(columns.mark_text(y=-_GAP, **turn, **text).encode(text="text:N"))
    return alt.layer(*layers)
