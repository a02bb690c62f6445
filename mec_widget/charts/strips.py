"""A joint distribution of any number of marginals as aligned strips, one slice for each cell."""

from collections.abc import Callable

import numpy as np

from ..core.arrays import Floats, largest_positions
from ..core.coupling import Coupling
from ..display.sheet import mass_text
from ..errors import InputError
from .figure import INK, TIP, AnyChart, Figure, Picture, Rows, Source, accent, name_axis, positions
from .heatmap import check_coupling
from .lazy import alt
from .wording import cell_text, fitted, shared_digits

_MOST_SLICES = 60
_MOST_STRIPS = 64
_STRIP_HEIGHT = 44

Look = tuple[str, str, float]
"""A slice's label, colour and opacity."""


def strips_chart(coupling: Coupling) -> AnyChart:
    """A whole coupling: each vertical slice is a cell, and each strip its outcome in a marginal."""
    return strips_figure(check_coupling(coupling)).chart()


def strips_figure(coupling: Coupling) -> Figure:
    def look(axis: int, cell: int) -> Look:
        outcome = int(coupling.indices[cell, axis])
        # From 0.12 to 0.54. Steps of the golden ratio give neighbouring outcomes clearly different
        # opacities, however many there are. With 1.001, and not 1, the first is the darkest.
        opacity = 0.12 + 0.42 * ((1 - 0.618 * outcome) % 1.001)
        return coupling.marginals[axis].label(outcome), accent(axis), opacity

    names = [str(marginal.name) for marginal in coupling.marginals]
    return slices_figure("cell", names, coupling.masses, look)


def slices_figure(
    slice_name: str, names: list[str], masses: Floats, look: Callable[[int, int], Look]
) -> Figure:
    """A strip of the largest masses, and under it one for each name, as `look(strip, slice)`."""
    if len(names) > _MOST_STRIPS:
        raise InputError(f"This picture shows up to {_MOST_STRIPS} strips, not {len(names)}.")
    shown = largest_positions(masses, _MOST_SLICES)
    edges = [0.0, *np.cumsum(masses[shown]).tolist(), 1.0]
    slices: Rows = []
    digits = shared_digits(masses[shown])
    for place, cell in enumerate(shown.tolist()):
        span = {"from": edges[place], "to": edges[place + 1]}
        size = f"probability {mass_text(masses[cell], 4)}"
        looks = [
            (cell_text(masses[cell], digits), INK, 0.1),
            *(look(i, cell) for i in range(len(names))),
        ]
        for row, (text, colour, opacity) in enumerate(looks):
            tip = f"{names[row - 1]}: {text}\n{size}" if row else size
            slices.append(
                {**span, "row": row, "text": text, "colour": colour, "opacity": opacity, "tip": tip}
            )
    for row in range(1, len(names) + 1):  # abridge the labels in each strip that start alike
        strip = slices[row :: len(names) + 1]
        for each, text in zip(strip, fitted([str(each["text"]) for each in strip], 0), strict=True):
            each["text"] = text
    if hidden := len(masses) - len(shown):
        rest = {"from": edges[-2], "to": 1, "text": "other", "colour": INK, "opacity": 0.04}
        tip = f"{hidden:,} smaller ones\nprobability {mass_text(max(0, 1 - edges[-2]))} in all"
        slices += [{**rest, "row": row, "tip": tip} for row in range(len(names) + 1)]
    strips = fitted([slice_name, *names], 8)
    return Figure(STRIPS, {"slices": slices}, {"strips": strips}, len(strips) * _STRIP_HEIGHT)


def _draw(source: Source) -> AnyChart:
    strips, room = source.expr("strips"), f"(datum.to - datum.from) * {source.width}"
    scale, axis = alt.Scale(domain=[0, 1]), alt.Axis(title="probability", tickCount=5, grid=False)
    edge = alt.ExprRef(f"{source.dark} ? '#111' : 'white'")
    return alt.layer(
        source.chart("slices")
        .mark_rect(
            stroke=edge,
            strokeWidth=alt.ExprRef(f"min(1, {room} / 4)"),
            fillOpacity=alt.ExprRef("datum.opacity"),
        )
        .encode(
            x=alt.X("from:Q", scale=scale, axis=axis),
            x2="to:Q",
            color=alt.Color("colour:N", scale=None),
            **TIP,
        ),
        source.chart("slices")
        # A label shows if it fits at 7 pixels a character, or if about 8 characters of it do.
        .transform_filter(f"{room} >= min(62, 3 + 7 * length(datum.text))")
        .transform_calculate(middle="(datum.from + datum.to) / 2")
        .mark_text(color=INK, fontSize=12, limit=alt.ExprRef(f"{room} - 2"), aria=False)
        .encode(x="middle:Q", text="text:N"),
    ).encode(y=alt.Y("row:O", scale=positions(strips), axis=name_axis(source, strips, 64)))


STRIPS = Picture("strips", _draw, margin=66)
