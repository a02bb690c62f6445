"""The proof behind `certify`: each marginal's prices, and their sum under the cost of a cell."""

from typing import Any

import numpy as np

from ..core.arrays import Floats, largest_positions
from ..core.coupling import Coupling
from ..core.entropy import order_text
from ..core.prices import Prices, cost, verified_bound
from ..display.sheet import rounded_down
from ..errors import InputError
from .figure import (
    ACCENTS,
    GREY,
    INK,
    TIP,
    AnyChart,
    Figure,
    Picture,
    Rows,
    Source,
    captioned,
    line_styles,
    value_axis,
)
from .heatmap import check_coupling
from .lazy import alt

_MOST_DOTS = 40  # for the cells, and for each marginal's outcomes
_COST, _SUM, _FIRST_MARGINAL = 0, 1, 2  # the numbers of the series


def prices_chart(coupling: Coupling) -> AnyChart:
    """The prices of a coupling from `certify`, under the cost of a cell.

    Their sum never rises above the cost, so no coupling costs less than the dots on the
    marginals' lines add up to. This one costs the sum of the rings, one for each cell. It
    draws up to eight marginals, and up to the 40 largest outcomes and cells.
    """
    figure = prices_figure(check_coupling(coupling))
    assert coupling.certificate is not None
    notice = ""
    if len(coupling.masses) > _MOST_DOTS:
        notice = f"Only the {_MOST_DOTS} largest of each kind are drawn."
    return captioned(
        figure.chart(),
        f"The dots, one for each outcome, prove that no coupling is below "
        f"{rounded_down(verified_bound(coupling.certificate))} bits. The rings, one for each cell, "
        f"make this one {coupling.entropy():.4f}.",
        notice,
    )


def prices_figure(coupling: Coupling) -> Figure:
    prices = coupling.certificate
    if prices is None:
        raise InputError(
            "This coupling has no prices. They come from certify(), and only where they prove "
            "more than the major profile does."
        )
    if len(prices.marginals) > len(ACCENTS):
        raise InputError(
            f"Prices are drawn for up to {len(ACCENTS)} marginals, not {len(prices.marginals)}. "
            "Read them with certificate.price(axis, masses)."
        )
    # A price matters only up to its marginal's largest outcome, and no cell exceeds any of those.
    tops = [float(marginal.probabilities.max()) for marginal in prices.marginals]
    cells = _up_to(prices, min(tops))
    # The cost bends most near 0, so its points are closest together there.
    curve = np.union1d(cells, np.linspace(0, 1, 60) ** 2 * max(tops))
    total = sum(prices.price(axis, cells) for axis in range(len(tops)))
    lines = _points(_COST, curve, cost(curve, prices.alpha)) + _points(_SUM, cells, np.array(total))
    outcomes = []
    for axis, marginal in enumerate(prices.marginals):
        knots = _up_to(prices, tops[axis])
        lines += _points(_FIRST_MARGINAL + axis, knots, prices.price(axis, knots))
        shown = largest_positions(marginal.probabilities, _MOST_DOTS)
        masses = marginal.probabilities[shown]
        dots = _points(_FIRST_MARGINAL + axis, masses, prices.price(axis, masses))
        for index, dot in zip(shown.tolist(), dots, strict=True):
            name = f"{marginal.name}: {marginal.label(index)}"
            outcomes.append(dot | {"tip": f"{name}\nmass {dot['mass']:.4g}, price {dot['y']:.4g}"})
    masses = coupling.masses[largest_positions(coupling.masses, _MOST_DOTS)]
    rings = [
        ring | {"tip": f"a cell\nmass {ring['mass']:.4g}, cost {ring['y']:.4g}"}
        for ring in _points(_COST, masses, cost(masses, prices.alpha))
    ]
    names = ["cost of a cell", "sum of prices", *(f"{m.name}'s price" for m in prices.marginals)]
    sign = "−" if prices.alpha > 1 else ""
    power = f"{sign}mass^{order_text(prices.alpha)}"
    signals = {
        "series": names,
        "quantity": "cost and price, bits" if prices.alpha == 1 else f"cost ({power}) and price",
    }
    return Figure(PRICES, {"lines": lines, "outcomes": outcomes, "cells": rings}, signals, 190)


def _up_to(prices: Prices, top: float) -> Floats:
    """The knots below `top`, and `top` itself."""
    return np.append(prices.knots[prices.knots < top], top)


def _points(series: int, masses: Floats, values: Floats) -> Rows:
    pairs = zip(masses.tolist(), values.tolist(), strict=True)
    return [{"series": series, "mass": mass, "y": y} for mass, y in pairs]


def _draw(source: Source) -> AnyChart:
    names = source.expr("series")
    x = alt.X("mass:Q", scale=alt.Scale(nice=False), axis=alt.Axis(title="mass", tickCount=5))
    y = alt.Y("y:Q", axis=value_axis(source.title("quantity")))
    series: Any = alt.ExprRef(f"sequence(length({names}))")
    dashes = [[1, 0], [4, 2], *([1, 0] for _ in ACCENTS)]
    styles = line_styles(
        source, series, [INK, GREY, *ACCENTS], dashes, labelExpr=f"{names}[datum.value]"
    )
    return alt.layer(
        source.chart("lines").mark_line(strokeWidth=1.5, aria=False).encode(x=x, y=y, **styles),
        source.chart("cells")
        .mark_point(size=36, stroke=INK, strokeWidth=1.2, opacity=1)
        .encode(x=x, y=y, **TIP),
        source.chart("outcomes")
        .mark_circle(size=36, opacity=1)
        .encode(x=x, y=y, color=styles["color"], **TIP),
    )


PRICES = Picture("prices", _draw, margin=72)
