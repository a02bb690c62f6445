"""A chart of how many bits of a hidden message the receiver still lacks after each token.

A dashed line shows the same for the independent coupling, under which tokens tell nothing.
"""

from collections.abc import Sequence

import numpy as np

from ..charts.figure import (
    ACCENTS,
    GREY,
    TIP,
    AnyChart,
    Figure,
    Picture,
    Source,
    line_styles,
    value_axis,
)
from ..charts.lazy import alt
from ..core.arrays import Floats

_MOST_POINTS = 500  # about one for each pixel of the chart's width
_COVER, _INDEPENDENT = "this cover", "independent"
_SOLID, _DASHED = [1, 0], [6, 3]


def uncertainty_chart(uncertainty: Floats, pieces: Sequence[str]) -> AnyChart:
    """A chart of `uncertainty[n]`, the bits unknown after n tokens. `pieces` has their texts."""
    count = len(pieces)
    evenly_spaced = np.linspace(0, count, min(count, _MOST_POINTS) + 1)
    points = []
    for tokens_read in evenly_spaced.round().astype(int).tolist():
        bits = float(uncertainty[tokens_read])
        if tokens_read == 0:
            when = "at the start"
        else:
            step = tokens_read - 1  # steps count from 0, as in `Cover.coupling`
            when = f"after step {step}, {pieces[step].strip(' ')!r}"
        tip = f"{bits:,.2f} bits unknown {when}"
        points.append({"read": tokens_read, "bits": bits, "series": _COVER, "tip": tip})
    at_start = float(uncertainty[0])
    flat_line = [{"read": end, "bits": at_start, "series": _INDEPENDENT} for end in (0, count)]
    data = {"lines": points + flat_line, "points": points}
    return Figure(_UNCERTAINTY, data, height=170).chart()


def _draw(source: Source) -> AnyChart:
    x = alt.X(
        "read:Q", scale=alt.Scale(nice=False), axis=alt.Axis(title="tokens read", tickMinStep=1)
    )
    y = alt.Y("bits:Q", axis=value_axis("uncertainty, bits"))
    styles = line_styles(source, [_COVER, _INDEPENDENT], [ACCENTS[0], GREY], [_SOLID, _DASHED])
    lines = source.chart("lines").mark_line().encode(x=x, y=y, **styles)
    # Invisible circles, which show a tooltip under the pointer.
    targets = source.chart("points").mark_circle(size=120, opacity=0).encode(x=x, y=y, **TIP)
    return alt.LayerChart(layer=[lines, targets])


_UNCERTAINTY = Picture("uncertainty", _draw)
