"""A coupling as ribbons from one marginal's outcomes to the other's."""

from typing import Any

import numpy as np

from ..core.arrays import Floats, largest_positions
from ..core.coupling import Coupling
from ..display.sheet import mass_text
from .figure import INK, TIP, AnyChart, Figure, Picture, Rows, Source, accent, captioned
from .heatmap import check_coupling
from .lazy import alt
from .projection import Side, project, sides_of
from .wording import cell_text, fitted, shared_digits

MOST_RIBBONS = 150

# As shares of the plot's height.
_GAPS = 0.16  # between the outcomes of one side, all together
_SCALE = 1 - _GAPS  # a probability of 1
_DECIMALS = 5  # of a position; the browser then skips the marks that differ by rounding alone

# In pixels.
_NODE = 8  # the width of an outcome's bar
_NUMBER = 44  # the width of its probability
_CHARACTER = 7.5  # the width of a character of its label
_ABOVE, _BELOW = 26, 6  # the plot's margins; the marginals' names are above

_LONGEST_LABEL = 10  # characters


def flow_chart(coupling: Coupling, pair: tuple[int, int] = (0, 1), sort: bool = False) -> AnyChart:
    """A ribbon for each cell, as wide as its probability. The arguments are `heatmap`'s."""
    rows, columns = sides_of(check_coupling(coupling), pair, sort)
    joint = project(coupling, rows, columns)
    chart = flow_figure(joint, rows, columns).chart()
    return captioned(chart, rows.notice(), columns.notice(), ribbon_notice(joint))


def ribbon_notice(joint: Floats) -> str:
    cells = np.count_nonzero(joint)
    if cells <= MOST_RIBBONS:
        return ""
    return f"The {MOST_RIBBONS} widest of {cells:,} ribbons are drawn."


def flow_figure(joint: Floats, rows: Side, columns: Side) -> Figure:
    """The figure of ribbons. `dots` and `tallies` are empty until the browser draws samples."""
    row_masses, column_masses = joint.sum(axis=1), joint.sum(axis=0)
    digits = min(3, shared_digits(joint, row_masses, column_masses))
    data: dict[str, Rows] = {
        "names": [
            {"side": 0, "text": rows.marginal.name},
            {"side": 1, "text": columns.marginal.name},
        ],
        "nodes": _nodes(0, rows, row_masses, digits) + _nodes(1, columns, column_masses, digits),
        "ribbons": _ribbons(joint, rows, columns),
        "dots": [],
        "tallies": [],
    }
    signals = {
        "margins": [_margin(rows), _margin(columns)],
        "scale": _SCALE,
        "colour": accent(rows.axis),
    }
    return Figure(FLOW, data, signals, height=300)


def _margin(side: Side) -> float:
    """The pixels that one side's bars, numbers and labels take."""
    characters = min(_LONGEST_LABEL, max(map(len, side.labels)))
    return _NODE + _NUMBER + 10 + _CHARACTER * characters


def _tops(masses: Floats) -> Floats:
    """Where each outcome's bar starts."""
    tops: Floats = _SCALE * (np.cumsum(masses) - masses) + np.linspace(0, _GAPS, len(masses))
    return tops


def _nodes(position: int, side: Side, masses: Floats, digits: int) -> Rows:
    """A bar for each outcome, on the left (`position` 0) or on the right (1)."""
    heights, tops = _SCALE * masses, _tops(masses)
    gap = _GAPS / max(1, len(masses) - 1)
    places = np.column_stack((tops, tops + heights, heights + gap)).round(_DECIMALS).tolist()
    labels = fitted(side.labels, 8)
    nodes = []
    for line, mass in enumerate(masses.tolist()):
        top, bottom, room = places[line]
        nodes.append(
            {
                "side": position,
                "line": line,
                "top": top,
                "bottom": bottom,
                "room": room,
                "label": labels[line],
                "text": cell_text(mass, digits),
                "colour": accent(side.axis),
                "tip": f"{side.full_names[line]}\nprobability {mass_text(mass, 4)}",
            }
        )
    return nodes


def _ribbons(joint: Floats, rows: Side, columns: Side) -> Rows:
    """For each of the largest cells, the four points of an open cardinal spline.

    Such a spline is drawn only between its inner points, at x = 0 and 1. Its slope at each of
    them is that of the line through the two points beside it, which are level here. This makes
    each edge one cubic curve, which a browser redraws much faster than a spline of several.
    """
    largest = np.sort(largest_positions(joint.ravel(), MOST_RIBBONS))
    at = np.unravel_index(largest, joint.shape)
    # Within an outcome's bar, a ribbon lies below those of the cells before it.
    starts = _tops(joint.sum(axis=1))[:, None] + _SCALE * (np.cumsum(joint, axis=1) - joint)
    ends = _tops(joint.sum(axis=0)) + _SCALE * (np.cumsum(joint, axis=0) - joint)
    heights = _SCALE * joint[at]
    edges = np.column_stack((starts[at], starts[at] + heights, ends[at], ends[at] + heights))
    cells = zip(at[0].tolist(), at[1].tolist(), edges.round(_DECIMALS).tolist(), strict=True)
    points: Rows = []
    for ribbon, (row, column, (left_top, left_bottom, right_top, right_bottom)) in enumerate(cells):
        left = {"ribbon": ribbon, "top": left_top, "bottom": left_bottom}
        right = {"ribbon": ribbon, "top": right_top, "bottom": right_bottom}
        cell = {"row": row, "column": column}
        names = f"{rows.full_names[row]}\n{columns.full_names[column]}"
        tip = f"{names}\nprobability {mass_text(joint[row, column], 4)}"
        points += [
            {**right, "x": -1, "tip": tip},  # Vega shows the first point's tip for them all
            {**left, **cell, "x": 0},
            {**right, **cell, "x": 1},
            {**left, "x": 2},
        ]
    return points


def _draw(source: Source) -> AnyChart:
    margins, width, height = source.expr("margins"), source.width, source.height
    # In a narrow plot, labels are cut so that the ribbons keep over a quarter of the width.
    left, right = (f"min({margins}[{side}], 0.36 * {width})" for side in (0, 1))
    across = alt.Scale(domain=[0, 1], range=[alt.ExprRef(left), alt.ExprRef(f"{width} - {right}")])
    down = alt.Scale(domain=[0, 1], range=[_ABOVE, alt.ExprRef(f"{height} - {_BELOW}")])
    x, y = alt.X("x:Q", scale=across, axis=None), alt.Y("top:Q", scale=down, axis=None)

    def outside(pixels: int) -> Any:
        """An offset away from the ribbons, on either side."""
        return alt.ExprRef(f"datum.side ? {pixels} : {-pixels}")

    def beside(data: str, inside: bool = False, **text: Any) -> "alt.Chart":
        """Text at the outcomes that are tall enough for a line of it."""
        is_left_of_bar = "datum.side == 1" if inside else "datum.side == 0"
        align = alt.ExprRef(f"{is_left_of_bar} ? 'right' : 'left'")
        layer: alt.Chart = (
            source.chart(data)
            .transform_filter(f"datum.room * ({height} - {_ABOVE + _BELOW}) >= 11")
            .transform_calculate(x="datum.side", top="(datum.top + datum.bottom) / 2")
            .mark_text(align=align, fontSize=12, color=INK, aria=False, **text)
        )
        return layer

    def bars(data: str, offset: int, **style: Any) -> "alt.Chart":
        layer: alt.Chart = (
            source.chart(data)
            .transform_calculate(x="datum.side")
            .mark_rule(xOffset=outside(offset), **style)
        )
        return layer

    colour = source.ref("colour")
    limit = alt.ExprRef(f"(datum.side ? {right} : {left}) - {_NODE + _NUMBER + 6}")
    names = source.chart("names").mark_text(
        x=alt.ExprRef(f"{width} * datum.side"),
        y=10,
        align=alt.ExprRef("datum.side ? 'right' : 'left'"),
        limit=alt.ExprRef(f"{width} / 2 - 8"),
        fontSize=13,
        fontWeight="bold",
        color=INK,
        aria=False,
    )
    return alt.layer(
        source.chart("ribbons")
        .mark_area(
            interpolate="cardinal-open",
            fill=colour,
            fillOpacity=0.3,
            stroke=colour,
            strokeWidth=0.5,
        )
        .encode(x=x, y=y, y2="bottom:Q", detail="ribbon:O", **TIP),
        bars("nodes", _NODE // 2, strokeWidth=_NODE).encode(
            x=x, y=y, y2="bottom:Q", color=alt.Color("colour:N", scale=None), **TIP
        ),
        bars("tallies", -3, strokeWidth=4, color=INK).encode(x=x, y=y, y2="reach:Q", **TIP),
        beside("nodes", dx=outside(_NODE + _NUMBER + 4), limit=limit).encode(x, y, text="label:N"),
        beside("nodes", dx=outside(_NODE + 4)).encode(x, y, text="text:N"),
        beside("tallies", inside=True, dx=outside(-8), fontWeight="bold").encode(
            x, y, text="text:N"
        ),
        source.chart("dots").mark_circle(size=30, color=INK, opacity=0.9, aria=False).encode(x, y),
        names.encode(text="text:N"),
    )


FLOW = Picture("flow", _draw)
