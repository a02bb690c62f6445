"""Cumulative curves: one distribution majorizes another when its curve is nowhere below."""

import math
from itertools import permutations
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, descending, running_sum
from ..core.bounds import BoundingDistributions
from ..core.coupling import Coupling, bounding_distributions
from ..core.majorization import join_of, majorizes
from ..core.marginal import Marginal
from ..errors import InputError
from .figure import (
    ACCENTS,
    GREY,
    INK,
    RED,
    TIP,
    AnyChart,
    Entry,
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

_MOST_POINTS = 48  # on a curve
# The numbers of the series. The marginals come first, one for each accent.
_JOIN, _MEET, _COUPLING, _HALVED = range(len(ACCENTS), len(ACCENTS) + 4)
_COLOURS = [*ACCENTS, GREY, INK, RED, GREY]
_DASHES = [*[[1, 0]] * len(ACCENTS), [1, 3], [6, 4], [1, 0], [8, 3, 2, 3]]


class _Curve(NamedTuple):
    series: int
    name: str
    term: str  # in the glossary
    masses: Floats
    stretch: int = 1  # halving stretches a curve sideways, so it needs no array of its own


def majorization_chart(coupling: Coupling) -> AnyChart:
    """The cumulative curves of the marginals, their meet and join, half(meet) and the coupling."""
    figure = majorization_figure(check_few(coupling), bounding_distributions(coupling))
    return captioned(figure.chart(), who_majorizes(coupling.marginals))


def check_few(coupling: Coupling) -> Coupling:
    """Refuse a coupling with more marginals than there are colours."""
    if len(check_coupling(coupling).marginals) > len(ACCENTS):
        raise InputError(
            f"This picture shows up to {len(ACCENTS)} marginals, not {len(coupling.marginals)}."
        )
    return coupling


def who_majorizes(marginals: tuple[Marginal, ...]) -> str:
    k = len(marginals)
    above = {(i, j) for i, j in permutations(range(k), 2) if majorizes(marginals[i], marginals[j])}
    if len(above) == k * (k - 1):
        return "The marginals have the same masses, so they majorize each other and equal the meet."
    for j, lowest in enumerate(marginals):
        if all((i, j) in above for i in range(k) if i != j):
            others = f"{marginals[1 - j].name}" if k == 2 else "Every other marginal"
            return f"{others} majorizes {lowest.name}, so the meet is {lowest.name} itself."
    if k == 2:
        first, second = (marginal.name for marginal in marginals)
        return f"Neither {first} nor {second} majorizes the other: their curves cross."
    return "No marginal is majorized by all the others, so the meet differs from each of them."


def majorization_figure(coupling: Coupling, bounding: BoundingDistributions) -> Figure:
    marginals, depth = [each.probabilities for each in coupling.marginals], bounding.depth
    halved = "half(meet)" if depth == 1 else f"half{'⁰¹²³'[depth]}(meet)"
    pieces = 2**depth  # into which repeated halving cuts each mass of the meet
    curves = [
        _Curve(axis, str(marginal.name), "marginal", marginal.probabilities)
        for axis, marginal in enumerate(coupling.marginals)
    ]
    curves += [
        _Curve(_JOIN, "join", "join", join_of(marginals)),
        _Curve(_MEET, "meet", "meet", bounding.meet),
        _Curve(_COUPLING, "this coupling", "this coupling", coupling.masses),
        _Curve(_HALVED, halved, "half(meet)", bounding.meet, stretch=pieces),
    ]
    # Twice the longest marginal, rounded up so that the halved curve has a point at the end.
    end = math.ceil(2 * max(map(len, marginals)) / pieces) * pieces
    names = [""] * len(_COLOURS)
    points: Rows = []
    for curve in curves:
        names[curve.series] = curve.name
        points += _points(curve, end)
    signals = {"names": names, "shown": [curve.series for curve in curves], "end": end}
    key = [Entry(c.name, _COLOURS[c.series], _DASHES[c.series], c.term) for c in curves]
    return Figure(MAJORIZATION, {"points": points}, signals, key=key)


def _points(curve: _Curve, end: int) -> Rows:
    """The total of the largest masses, against their number from 0 to `end`."""
    sums = np.concatenate(([0], running_sum(descending(curve.masses))))
    last = min(len(sums) - 1, end // curve.stretch)
    counts = np.arange(last + 1)
    if last > _MOST_POINTS:  # closer together at the start, where curves bend most
        counts = np.unique(np.rint(last * np.linspace(0, 1, _MOST_POINTS) ** 2).astype(int))
    pairs = list(zip((counts * curve.stretch).tolist(), sums[counts].tolist(), strict=True))
    if pairs[-1][0] < end:
        pairs.append((end, 1.0))
    return [
        {
            "series": curve.series,
            "count": count,
            "total": total,
            "tip": f"{curve.name}\nthe {count:,} largest total {total:.3f}",
        }
        for count, total in pairs
    ]


def _draw(source: Source) -> AnyChart:
    styles = line_styles(
        source,
        list(range(len(_COLOURS))),
        _COLOURS,
        _DASHES,
        values=source.ref("shown"),
        labelExpr=f"{source.expr('names')}[datum.value]",
    )
    width = alt.ExprRef(f"datum.series < {len(ACCENTS)} ? 3.5 : 1.75")
    return alt.layer(
        source.chart("points").mark_line(strokeWidth=width, aria=False).encode(**styles),
        source.chart("points").mark_circle(opacity=0, size=160).encode(**TIP),
    ).encode(
        x=alt.X(
            "count:Q",
            scale=alt.Scale(domain=[0, source.ref("end")], nice=False),
            axis=alt.Axis(
                title="number of largest masses", tickMinStep=1, tickCount=8, format="~s"
            ),
        ),
        y=alt.Y("total:Q", scale=alt.Scale(domain=[0, 1]), axis=value_axis("their total")),
    )


MAJORIZATION = Picture("majorization", _draw, margin=64)
