"""Entropy against the value of one bar, with a cursor at the value that it has."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from .figure import (
    CYAN,
    DASHES,
    GREEN,
    GREY,
    INK,
    PINK,
    PURPLE,
    RED,
    TIP,
    AnyChart,
    Entry,
    Figure,
    Picture,
    Rows,
    Source,
    line_styles,
    value_axis,
)
from .lazy import alt

# The colour and the dash of each kind of curve.
_STYLES: dict[str, tuple[str, list[int]]] = {
    "optimum": (GREEN, [1, 0]),
    "meet": (INK, [6, 4]),
    "major profile": (GREY, [2, 2]),
    "ceiling": (GREY, [8, 3, 2, 3]),
    "independent": (GREY, [1, 0]),
    "paper": (PURPLE, [1, 0]),
    "greedy": (PINK, [1, 0]),
    **{f"own {number}": (CYAN, dash) for number, dash in enumerate(DASHES)},
    "this": (RED, [1, 0]),
}
_KINDS = list(_STYLES)
_MARGIN = 0.04  # above and below the curves, as a share of their range


@dataclass(frozen=True)
class Curve:
    """
    Attributes:
        kind: One of `_STYLES`.
        term: Its name in the glossary.
        entropies: By the value of the bar. None is a gap in the line.
    """

    kind: str
    label: str
    term: str
    entropies: Mapping[float, float | None]


def bar_sweep_figure(
    curves: Sequence[Curve], floor: Sequence[float], titles: tuple[str, str], end: float
) -> Figure:
    """The curves, without a cursor. The axis spans `floor` too, so that it stays as they fill in.

    The bar cannot go beyond `end`, because the rest is locked.
    """
    points: Rows = [
        {"series": _KINDS.index(curve.kind), "at": at, "entropy": entropy}
        for curve in curves
        for at, entropy in curve.entropies.items()
    ]
    known = [*floor, *(row["entropy"] for row in points if row["entropy"] is not None)]
    margin = _MARGIN * (max(known) - min(known)) or 0.5
    labels = {curve.kind: curve.label for curve in curves}
    signals = {
        "names": [labels.get(kind, "") for kind in _KINDS],
        "shown": [_KINDS.index(kind) for kind in labels],
        "range": [max(0, min(known) - margin), max(known) + margin],
        "bar": titles[0],
        "quantity": titles[1],
    }
    locked = [{"from": end, "to": 1, "tip": "The locked bars hold the rest."}]
    data: dict[str, Rows] = {
        "points": points,
        "cursor": [{}],
        "tips": _tips(curves, titles[0], end),
        "locked": locked if end < 1 else [],
    }
    key = [Entry(curve.label, *_STYLES[curve.kind], curve.term) for curve in curves]
    return Figure(BAR_SWEEP, data, signals, height=280, key=key)


def _tips(curves: Sequence[Curve], bar: str, end: float) -> Rows:
    """A strip for each value, up to halfway to its neighbours."""
    places = sorted({at for curve in curves for at in curve.entropies})
    edges = [0, *((left + right) / 2 for left, right in pairwise(places)), end]
    rows = []
    for at, (left, right) in zip(places, pairwise(edges), strict=False):
        figures = ((curve.label, curve.entropies.get(at)) for curve in curves)
        lines = (f"{label} {entropy:.3f}" for label, entropy in figures if entropy is not None)
        rows.append({"from": left, "to": right, "tip": "\n".join([f"{bar} at {at:.4g}", *lines])})
    return rows


def _draw(source: Source) -> AnyChart:
    colours, dashes = (list(each) for each in zip(*_STYLES.values(), strict=True))
    label = f"{source.expr('names')}[datum.value]"
    series = list(range(len(_KINDS)))
    styles = line_styles(
        source, series, colours, dashes, values=source.ref("shown"), labelExpr=label
    )
    axis = alt.Axis(title=source.title("bar"), tickCount=5, grid=False)
    x = alt.X("at:Q", scale=alt.Scale(domain=[0, 1]), axis=axis)
    scale = alt.Scale(domain=source.ref("range"), zero=False, nice=False)
    y = alt.Y("entropy:Q", scale=scale, axis=value_axis(source.title("quantity")))
    # The optimum lies over the others, so a method is seen only where it is worse.
    is_optimum = f"datum.series == {_KINDS.index('optimum')}"
    lines = [
        source.chart("points")
        .transform_filter(which)
        .mark_line(strokeWidth=width, strokeJoin="round", aria=False)
        .encode(x=x, y=y, **styles)
        for which, width in ((f"!({is_optimum})", 1.75), (is_optimum, 2.75))
    ]

    # The cursor follows two signals and no data, so that a drag leaves the curves alone.
    low, high = (f"{source.expr('range')}[{side}]" for side in (0, 1))
    entropy = source.expr("entropy")
    left = alt.ExprRef(f"{source.expr('value')} * {source.width}")
    top = alt.ExprRef(f"clamp(({high} - {entropy}) / ({high} - {low}), 0, 1) * {source.height}")
    cursor = source.chart("cursor").encode(x=alt.value(left))
    return alt.layer(
        source.chart("locked")
        .mark_rect(color=GREY, opacity=0.18)
        .encode(x="from:Q", x2="to:Q", **TIP),
        *lines,
        cursor.mark_rule(y=0, y2=alt.ExprRef(source.height), color=INK, opacity=0.5, aria=False),
        cursor.mark_point(
            y=top,
            size=220,
            stroke=RED,
            strokeWidth=3,
            strokeDash=alt.ExprRef(f"{entropy} > {high} ? [3, 3] : [1, 0]"),
            opacity=alt.ExprRef(f"{entropy} < 0 ? 0 : 1"),
            aria=False,
        ),
        cursor.transform_calculate(
            above=f"{entropy} > {high} ? '↑ ' + format({entropy}, '.3f') : ''"
        )
        .mark_text(
            y=0,
            dy=18,
            dx=alt.ExprRef(f"{source.expr('value')} < 0.5 ? 30 : -30"),
            color=INK,
            fontSize=12,
            aria=False,
        )
        .encode(text="above:N"),
        source.chart("tips").mark_rect(opacity=0).encode(x="from:Q", x2="to:Q", **TIP),
    )


BAR_SWEEP = Picture("bar sweep", _draw, margin=64)
