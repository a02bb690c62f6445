"""H(Y|Z) against H(Z) for functional representations, with the floor under each."""

from typing import Any

from ..applications.tradeoff.front import Tradeoff
from ..core.bounds import Interval
from ..display.sheet import rounded_down
from ..errors import InputTypeError
from .figure import (
    ACCENTS,
    GREEN,
    GREY,
    INK,
    PURPLE,
    TIP,
    AnyChart,
    Figure,
    Picture,
    Source,
    value_axis,
)
from .lazy import alt

_MARGIN = 0.12  # beside the marks, as a share of their range: room for the floors' labels
_LEAST_RANGE = 0.5  # bits, so that a single point does not get an axis of no length
_HEIGHT = 300


def tradeoff_chart(result: Tradeoff) -> AnyChart:
    """A dot for each representation. No representation lies in the shaded area."""
    if not isinstance(result, Tradeoff):
        raise InputTypeError(
            f"This chart takes the result of tradeoff(), not {type(result).__name__}."
        )
    x, y = result.representations[0].joint.marginals
    conditional = f"H({y.name} | Z)"
    points: list[dict[str, Any]] = []
    for index, each in enumerate(result.representations):
        noise, left = each.least_entropy.upper, each.conditional_entropy
        tip = f"representation {index}\nH(Z) = {noise:.3f} bits\n{conditional} = {left:.3f} bits"
        points.append({"x": noise, "y": left, "tip": f"{tip}\n{len(each.noise):,} values of Z"})

    information = result.representations[0].mutual_information
    noise_floor, floor = result.least_noise.lower, result.least_conditional.lower
    left, right = _with_margins(noise_floor, points[-1]["x"])
    bottom, top = _with_margins(information, points[0]["y"])
    data = {
        "points": points,
        "impossible": [
            {"x": left, "x2": noise_floor, "y": floor, "y2": top},
            {"x": left, "x2": right, "y": bottom, "y2": floor},
        ],
        "noise": [{"x": noise_floor, "text": _floor_text("H(Z)", result.least_noise)}],
        "conditional": [{"y": floor, "text": _floor_text(conditional, result.least_conditional)}],
        "information": [{"y": information, "text": f"I({x.name}; {y.name}) = {information:.3f}"}],
    }
    signals = {
        "across": [left, right],
        "up": [bottom, top],
        "quantity": f"{conditional}: bits to communicate",
    }
    return Figure(TRADEOFF, data, signals, _HEIGHT).chart()


def _with_margins(low: float, high: float) -> tuple[float, float]:
    high = max(high, low + _LEAST_RANGE)
    return low - _MARGIN * (high - low), high + _MARGIN * (high - low)


def _floor_text(quantity: str, least: Interval) -> str:
    if least.lower == least.upper:
        return f"least {quantity} = {least.lower:.3f}"
    return f"lower bound on {quantity}: {rounded_down(least.lower, 3)}"


def _draw(source: Source) -> AnyChart:
    across, up = (alt.Scale(domain=source.ref(name), nice=False) for name in ("across", "up"))
    # The margin can reach below 0, which is no entropy.
    numbers: dict[str, Any] = {"labelExpr": "datum.value < 0 ? '' : datum.label", "grid": False}
    axis = alt.Axis(title="H(Z): bits of shared randomness", tickCount=6, **numbers)
    x = alt.X("x:Q", scale=across, axis=axis)
    y = alt.Y("y:Q", scale=up, axis=value_axis(source.title("quantity"), **numbers))

    def floor(name: str, colour: str, dash: list[int], place: Any, **label: Any) -> list[Any]:
        marks = source.chart(name).encode(place)
        return [
            marks.mark_rule(color=colour, strokeDash=dash, strokeWidth=1.5, aria=False),
            marks.mark_text(color=INK, fontSize=12, **label).encode(text="text:N"),
        ]

    beside = alt.ExprRef(f"{_MARGIN / (1 + 2 * _MARGIN)} * {source.width} + 14")
    return alt.layer(
        source.chart("impossible")
        .mark_rect(color=GREY, opacity=0.14, aria=False)
        .encode(x=x, y=y, x2="x2:Q", y2="y2:Q"),
        *floor("noise", ACCENTS[1], [6, 3], x, angle=270, align="right", y=6, dy=-12),
        *floor("conditional", GREEN, [6, 3], y, align="left", x=beside, dy=-9),
        *floor("information", PURPLE, [2, 2], y, align="left", x=beside, dy=11),
        # Steps, because the points on a straight line between two dots may not be reachable.
        source.chart("points")
        .mark_line(color=ACCENTS[0], opacity=0.5, interpolate="step-after", aria=False)
        .encode(x=x, y=y),
        source.chart("points")
        .mark_circle(color=ACCENTS[0], size=70, opacity=1)
        .encode(x=x, y=y, **TIP),
    )


TRADEOFF = Picture("tradeoff", _draw, margin=72)
