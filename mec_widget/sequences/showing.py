"""How a cover shows itself: tinted text, a chart and a player. Tokens are text, never markup."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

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

MOST_TINTED = 3_000
"""Tokens of a cover on display."""

_MOST_POINTS = 500
_DARKEST = 8  # bits
_MILLISECONDS_A_TOKEN = 250
_SERIES = ("this cover", "independent")


def _tint(bits: float) -> str:
    """Translucent, so that the host's text stays legible in a light and a dark theme."""
    opacity = 0.7 * min(max(bits, 0), _DARKEST) / _DARKEST
    return f"background:rgba(42,139,195,{opacity:.2f});border-radius:3px"


def tinted(title: str, pieces: Sequence[str], uncertainty: Floats, information: Floats) -> str:
    """The first tokens of a cover, and how much is still unknown after them."""
    spans = []
    for step, piece in enumerate(pieces[:MOST_TINTED]):
        bits = float(uncertainty[step] - uncertainty[step + 1])
        tip = f"Step {step}: probability {2 ** -information[step]:.2g}, carried {bits:.2f} bits"
        word = piece.strip(" ") or piece
        before, _, after = piece.partition(word) if word else ("", "", "")
        spans.append(
            f"{before}<span title='{tip}' style='{_tint(bits)}'>{escape(word)}</span>{after}"
        )
    if len(pieces) > MOST_TINTED:
        spans.append(f" … and {len(pieces) - MOST_TINTED:,} more tokens")
    key = " ".join(
        f"<span style='{_tint(bits)};padding:0 0.5em'>{bits}</span>" for bits in (0, 2, 4, 6, 8)
    )
    left = f"{uncertainty[len(pieces)]:,.1f} of {uncertainty[0]:,.0f}"
    # The classes keep MathJax from reading tokens such as "$" as a formula.
    return (
        "<div class='tex2jax_ignore mathjax_ignore' style='max-width:52em;line-height:1.7'>"
        f"<strong>{escape(title)}</strong>"
        "<div style='white-space:pre-wrap;overflow-wrap:anywhere;margin:0.4em 0;max-height:24em;"
        f"overflow-y:auto'>{''.join(spans)}</div>"
        f"<div>Bits carried: {key} &ensp; Still unknown: {left} bits, framing included.</div></div>"
    )


def uncertainty_chart(uncertainty: Floats, pieces: Sequence[str]) -> AnyChart:
    count, start = len(pieces), float(uncertainty[0])
    shown = np.linspace(0, count, min(count, _MOST_POINTS) + 1).round().astype(int).tolist()
    points = []
    for read in shown:
        bits = float(uncertainty[read])
        when = f"after step {read - 1}, {pieces[read - 1].strip(' ')!r}" if read else "at the start"
        tip = f"{bits:,.2f} bits unknown {when}"
        points.append({"read": read, "bits": bits, "series": _SERIES[0], "tip": tip})
    flat = [{"read": read, "bits": start, "series": _SERIES[1]} for read in (0, count)]
    data = {"lines": points + flat, "points": points}
    return Figure(_UNCERTAINTY, data, height=170).chart()


def _draw(source: Source) -> AnyChart:
    x = alt.X(
        "read:Q", scale=alt.Scale(nice=False), axis=alt.Axis(title="tokens read", tickMinStep=1)
    )
    y = alt.Y("bits:Q", axis=value_axis("uncertainty, bits"))
    styles = line_styles(source, list(_SERIES), [ACCENTS[0], GREY], [[1, 0], [6, 3]])
    return alt.LayerChart(
        layer=[
            source.chart("lines").mark_line().encode(x=x, y=y, **styles),
            source.chart("points").mark_circle(size=120, opacity=0).encode(x=x, y=y, **TIP),
        ]
    )


_UNCERTAINTY = Picture("uncertainty", _draw)


def player(count: int, html: Callable[[int], str]) -> Any:
    """`html(n)` shows the first n of `count` tokens."""
    import ipywidgets

    play = ipywidgets.Play(max=count, interval=_MILLISECONDS_A_TOKEN, show_repeat=False)
    slider = ipywidgets.IntSlider(max=count, description="Tokens")
    text = ipywidgets.HTML(html(0))
    ipywidgets.jslink((play, "value"), (slider, "value"))
    slider.observe(lambda change: setattr(text, "value", html(change["new"])), "value")
    return ipywidgets.VBox([ipywidgets.HBox([play, slider]), text])
