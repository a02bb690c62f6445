"""The least entropy against the distance that the marginals may move."""

from dataclasses import replace

import numpy as np

from ..applications.nearby import Nearby, nearby_of
from ..core.entropy import entropy_name, renyi
from ..core.majorization import meet_of
from ..display.sheet import rounded_down, rounded_up
from ..errors import InputTypeError
from .figure import (
    GREEN,
    GREY,
    INK,
    TIP,
    AnyChart,
    Figure,
    Picture,
    Source,
    line_styles,
    value_axis,
)
from .lazy import alt

_STEPS = 10
_SERIES = {
    "upper": ("best coupling found", INK, [1, 0]),
    "lower": ("lower bound", GREY, [2, 2]),
}


def nearby_chart(result: Nearby) -> AnyChart:
    """The band that holds the least entropy, as the allowed distance grows to `result.within`.

    It calls `nearby` at ten smaller distances. Each point shows the best coupling found at that
    distance or a smaller one, so the line never rises, and may end below `result`'s own entropy.
    """
    if not isinstance(result, Nearby):
        raise InputTypeError(
            f"This chart takes the result of nearby(), not {type(result).__name__}."
        )
    alpha = result.coupling.alpha
    distances = np.unique(np.linspace(0, result.within, _STEPS + 1)).tolist()
    found = [nearby_of(result.marginals, within, alpha).least_entropy for within in distances[:-1]]
    found.append(result.least_entropy)
    if result.within > 0:
        # At distance 0 a tighter bound is known. Drawn, it would seem to hold just above 0 too.
        meet = meet_of([marginal.probabilities for marginal in result.marginals])
        found[0] = replace(found[0], lower=min(renyi(meet, alpha), found[0].lower))
    # What is allowed at one distance is allowed at every larger one.
    uppers = np.minimum.accumulate([each.upper for each in found]).tolist()
    stops = [
        {
            "within": within,
            "lower": each.lower,
            "upper": upper,
            "tip": f"within {within:.3g}\nleast entropy "
            f"{rounded_down(each.lower, 3)} to {rounded_up(upper, 3)} bits",
        }
        for within, each, upper in zip(distances, found, uppers, strict=True)
    ]
    lines = [
        {"within": stop["within"], "series": name, "value": stop[key]}
        for stop in stops
        for key, (name, *_) in _SERIES.items()
    ]
    signals = {"quantity": f"{entropy_name(alpha, 'renyi')}, bits"}
    return Figure(NEARBY, {"stops": stops, "lines": lines}, signals).chart()


def _draw(source: Source) -> AnyChart:
    axis = alt.Axis(title="distance that each marginal may move", tickCount=5)
    x = alt.X("within:Q", scale=alt.Scale(nice=False), axis=axis)
    y = alt.Y("upper:Q", scale=alt.Scale(zero=False), axis=value_axis(source.title("quantity")))
    names, colours, dashes = map(list, zip(*_SERIES.values(), strict=True))
    return alt.layer(
        source.chart("stops")
        .mark_area(color=GREEN, opacity=0.12, aria=False)
        .encode(x=x, y=y, y2="lower:Q"),
        source.chart("lines")
        .mark_line(strokeWidth=2, aria=False)
        .encode(x=x, y="value:Q", **line_styles(source, names, colours, dashes)),
        source.chart("stops").mark_circle(color=INK, size=40, opacity=1).encode(x=x, y=y, **TIP),
    )


NEARBY = Picture("nearby", _draw, margin=72)
