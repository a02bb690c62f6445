"""A coupling as ribbons from one marginal's outcomes to the other's."""

from typing import Any

import numpy as np

from ..core.arrays import Floats, largest_positions
from ..core.coupling import Coupling
from ..display.sheet import mass_text
from .figure import ACCENTS, INK, TIP, AnyChart, Figure, Picture, Rows, Source, captioned
from .heatmap import check_coupling
from .lazy import alt
from .projection import Side, project, sides_of
from .wording import cell_text, fitted, shared_digits

MOST_RIBBONS = 150
_GAPS = 0.16  # of the height, between the outcomes of one side
_NODE, _NUMBER, _CHARACTER, _LONGEST = 8, 40, 7.5, 10  # pixels, but for the last: characters


def flow_chart(coupling: Coupling, pair: tuple[int, int] = (0, 1), sort: bool = False) -> AnyChart:
    """A ribbon for each cell, as wide as its probability. The arguments are `heatmap`'s."""
    rows, columns = sides_of(check_coupling(coupling), pair, sort)
    joint = project(coupling, rows, columns)
    chart = flow_figure(joint, rows, columns).chart()
    return captioned(chart, rows.notice(), columns.notice(), ribbon_notice(joint))


def ribbon_notice(joint: Floats) -> str:
    cells = np.count_nonzero(joint)
    return f"The {MOST_RIBBONS} widest of {cells:,} ribbons are drawn." * bool(cells > MOST_RIBBONS)


def flow_figure(joint: Floats, rows: Side, columns: Side) -> Figure:
    """`dots` and `tallies` start empty: the browser fills them as it draws samples."""
    masses = joint.sum(axis=1), joint.sum(axis=0)
    scale, digits = 1 - _GAPS, min(3, shared_digits(joint, *masses))
    tops = [scale * (np.cumsum(each) - each) + np.linspace(0, _GAPS, len(each)) for each in masses]
    names = [[f"{s.marginal.name}: {label}" for label in s.labels] for s in (rows, columns)]
    nodes: Rows = [
        {
            "side": side,
            "line": line,
            "top": top,
            "bottom": top + scale * mass,
            "room": scale * mass + _GAPS / max(1, len(tops[side]) - 1),
            "label": label,
            "text": cell_text(mass, digits),
            "colour": ACCENTS[each.axis % len(ACCENTS)],
            "tip": f"{names[side][line]}\nprobability {mass_text(mass, 4)}",
        }
        for side, each in enumerate((rows, columns))
        for line, (top, mass, label) in enumerate(
            zip(tops[side].tolist(), masses[side].tolist(), fitted(each.labels, 8), strict=True)
        )
    ]

    at = np.unravel_index(np.sort(largest_positions(joint.ravel(), MOST_RIBBONS)), joint.shape)
    starts = tops[0][:, None] + scale * (np.cumsum(joint, axis=1) - joint)
    ends = tops[1] + scale * (np.cumsum(joint, axis=0) - joint)
    ribbons: Rows = []
    each_ribbon = zip(*(a.tolist() for a in (*at, joint[at], starts[at], ends[at])), strict=True)
    for ribbon, (row, column, mass, start, end) in enumerate(each_ribbon):
        tip = f"{names[0][row]}\n{names[1][column]}\nprobability {mass_text(mass, 4)}"
        cell = {"ribbon": ribbon, "row": row, "column": column}
        # The four control points of a spline that leaves and arrives level. Vega takes the
        # first for the whole.
        for x, top in ((0, start), (0.3, start), (0.7, end), (1, end)):
            edges = {"top": round(top, 5), "bottom": round(top + scale * mass, 5)}
            ribbons.append({**cell, "x": x, **edges, "tip": "" if x else tip})

    longest = [min(_LONGEST, max(map(len, side.labels))) for side in (rows, columns)]
    signals = {
        "rooms": [_NODE + _NUMBER + 10 + _CHARACTER * length for length in longest],
        "scale": scale,
        "colour": ACCENTS[rows.axis % len(ACCENTS)],
    }
    titles = [{"side": i, "text": side.marginal.name} for i, side in enumerate((rows, columns))]
    data = {"names": titles, "nodes": nodes, "ribbons": ribbons, "dots": [], "tallies": []}
    return Figure(FLOW, data, signals, height=300)


def _draw(source: Source) -> AnyChart:
    rooms, width, height = source.expr("rooms"), source.width, source.height
    left, right = (f"min({rooms}[{side}], 0.36 * {width})" for side in (0, 1))
    across = alt.Scale(domain=[0, 1], range=[alt.ExprRef(left), alt.ExprRef(f"{width} - {right}")])
    down = alt.Scale(domain=[0, 1], range=[26, alt.ExprRef(f"{height} - 6")])
    x, y = alt.X("x:Q", scale=across, axis=None), alt.Y("top:Q", scale=down, axis=None)

    def outside(pixels: int) -> Any:
        return alt.ExprRef(f"datum.side ? {pixels} : {-pixels}")

    def beside(data: str, way: int = 1, **text: Any) -> "alt.Chart":
        """Text at the outcomes that are tall enough for a line of it, `way` 1 outwards."""
        align = alt.ExprRef(f"(datum.side - 0.5) * {way} > 0 ? 'left' : 'right'")
        layer: alt.Chart = (
            source.chart(data)
            .transform_filter(f"datum.room * ({height} - 32) >= 11")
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
            interpolate="basis", fill=colour, fillOpacity=0.3, stroke=colour, strokeWidth=0.5
        )
        .encode(x=x, y=y, y2="bottom:Q", detail="ribbon:O", **TIP),
        bars("nodes", _NODE // 2, strokeWidth=_NODE).encode(
            x=x, y=y, y2="bottom:Q", color=alt.Color("colour:N", scale=None), **TIP
        ),
        bars("tallies", -3, strokeWidth=4, color=INK).encode(x=x, y=y, y2="reach:Q", **TIP),
        beside("nodes", dx=outside(_NODE + _NUMBER + 4), limit=limit).encode(x, y, text="label:N"),
        beside("nodes", dx=outside(_NODE + 4)).encode(x, y, text="text:N"),
        beside("tallies", -1, dx=outside(-8), fontWeight="bold").encode(x, y, text="text:N"),
        source.chart("dots").mark_circle(size=30, color=INK, opacity=0.9, aria=False).encode(x, y),
        names.encode(text="text:N"),
    )


FLOW = Picture("flow", _draw)
