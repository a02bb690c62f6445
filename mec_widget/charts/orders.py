"""Entropy against its order: one coupling inside the band that the paper proves."""

import math
from collections.abc import Sequence
from itertools import pairwise
from typing import Any

from ..core.arrays import Floats
from ..core.bounds import BoundingDistributions
from ..core.checks import Family, check_family
from ..core.coupling import Coupling, bounding_distributions
from ..core.entropy import order_text
from .figure import (
    GREEN,
    GREY,
    INK,
    RED,
    TIP,
    AnyChart,
    Entry,
    Figure,
    Picture,
    Source,
    line_styles,
    value_axis,
)
from .heatmap import check_coupling
from .lazy import alt

STOPS = (
    *(0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9),
    *(1, 1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 20, math.inf),
)
"""The orders that are plotted, and that a click or the order's slider can choose."""

USUAL_TICKS = (0, 0.25, 0.5, 1, 2, 4, math.inf)

# By the field of `Bounds` that each line shows.
_SERIES = {
    "value": Entry("this coupling", RED, [1, 0]),
    "profile": Entry("major profile", GREY, [2, 2]),
    "meet": Entry("meet", INK, [6, 4]),
    "ceiling": Entry("ceiling", GREY, [8, 3, 2, 3]),
}
_KEY = list(_SERIES.values())


def orders_chart(coupling: Coupling, family: Family = "renyi") -> AnyChart:
    """A coupling's entropy at every order, with both lower bounds and the paper's ceiling."""
    bounding, masses = bounding_distributions(check_coupling(coupling)), coupling.masses
    return orders_figure(bounding, masses, coupling.alpha, check_family(family)).chart()


def position(alpha: float) -> float:
    """Orders from 0 to infinity on a line from 0 to 1, with Shannon in the middle."""
    return 1 - 1 / (1 + alpha)


def order_axis(
    orders: Sequence[float] = USUAL_TICKS, digits: str = ".2~f", **options: Any
) -> "alt.Axis":
    """An axis of `position`, whose ticks are at these orders and are written as orders."""
    label = f"datum.value == 1 ? '∞' : format(datum.value / (1 - datum.value), '{digits}')"
    options = {"title": "order α", **options}
    return alt.Axis(values=list(map(position, orders)), labelExpr=label, **options)


def orders_figure(
    bounding: BoundingDistributions, masses: Floats, alpha: float, family: Family
) -> Figure:
    places = [position(order) for order in STOPS]
    # A click chooses the nearest stop, so each has the strip up to halfway to its neighbours.
    edges = [0, *((left + right) / 2 for left, right in pairwise(places)), 1]
    lines, stops = [], []
    for stop, order in enumerate(STOPS):
        bounds = bounding.bounds(masses, order, family, proven=False)
        values = {entry.label: getattr(bounds, field) for field, entry in _SERIES.items()}
        lines += [{"at": places[stop], "series": name, "value": x} for name, x in values.items()]
        figures = (f"{name} {value:.3f}" for name, value in values.items())
        stops.append(
            {
                "at": places[stop],
                "from": edges[stop],
                "to": edges[stop + 1],
                "meet": bounds.meet,
                "ceiling": bounds.ceiling,
                "pick": order_text(order),
                "tip": "\n".join([f"order {order_text(order)}, in {bounds.unit}", *figures]),
            }
        )
    title = "Rényi entropy, bits" if family == "renyi" else "Tsallis entropy (nats at order 1)"
    data = {"lines": lines, "stops": stops, "chosen": [{"at": position(alpha)}]}
    return Figure(ORDERS, data, {"quantity": title}, pick="alpha", key=_KEY)


def _draw(source: Source) -> AnyChart:
    x = alt.X("at:Q", scale=alt.Scale(domain=[0, 1]), axis=order_axis())
    y = alt.Y("meet:Q", scale=alt.Scale(zero=False), axis=value_axis(source.title("quantity")))
    names = [entry.label for entry in _KEY]
    colours = [entry.colour for entry in _KEY]
    dashes = [entry.dash for entry in _KEY]
    return alt.layer(
        source.chart("stops")
        .mark_area(color=GREEN, opacity=0.14, aria=False)
        .encode(x=x, y=y, y2="ceiling:Q"),
        source.chart("chosen").mark_rule(color=INK, opacity=0.6, aria=False).encode(x=x),
        source.chart("lines")
        .mark_line(strokeWidth=2, aria=False)
        .encode(x=x, y="value:Q", **line_styles(source, names, colours, dashes)),
        source.chart("stops")
        .mark_rect(opacity=0, cursor="pointer" if source.live else "default")
        .encode(x="from:Q", x2="to:Q", **TIP),
    )


ORDERS = Picture("orders", _draw, margin=64)
