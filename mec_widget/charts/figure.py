"""One specification for both uses of a picture: live in the widget, and as an ordinary chart.

A picture is drawn from a `Source`. The live source gives named data sets and signals, which the
browser patches. The still source writes the values in, so that the chart stands alone and can be
concatenated with others of its kind.
"""

from __future__ import annotations

import json
import re
import textwrap
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from .lazy import alt
from .offline import offline
from .style import Style

Rows = list[dict[str, Any]]
AnyChart: TypeAlias = "alt.LayerChart | alt.FacetChart"

INK = "currentColor"
"""The host's text colour, so that one specification serves light and dark themes."""

# Every colour has a contrast of 3:1 or more against white and near black.
ACCENTS = ("#2a82c9", "#d9730d", "#99901a", "#a5714f", "#7079e0", "#5f8a9b", "#689a2c", "#bd7f7c")
"""A colour for each marginal. Methods have other colours: see `symbols.py`."""

GREY, GREEN, PURPLE, PINK, CYAN = "#8a8f98", "#1a9e77", "#a263d9", "#d957a5", "#12a3b8"

RED = "#e5484d"
"""The table shown: its ring on the ruler and on the hill, and its curve. See also base.css."""

DASHES = ([1, 0], [6, 3], [2, 2], [8, 3, 2, 3], [12, 3], [4, 6], [1, 4], [9, 2, 2, 2, 2, 2])
"""For lines that must be told apart without colour."""

TIP: dict[str, Any] = {"tooltip": "tip:N", "description": "tip:N"}
"""Encodes a row's `tip` for both the pointer and the screen reader."""

CHARACTER = 7  # pixels that are allowed for one, in a font of up to 13

_CAPTION: dict[str, Any] = {
    "fontWeight": "normal",
    "anchor": "start",
    "orient": "bottom",
    "offset": 12,
}
_AROUND = {"top": 8, "right": 14, "bottom": 40}  # pixels beside a live plot that has axes
_STILL_WIDTH = 520  # pixels of a still plot, if its figure allows; two fit side by side on a laptop
_CAPTION_WIDTH = 72  # characters
_PHONE_WIDTH, _PHONE_CAPTION_WIDTH = 240, 44  # with its axes, the chart takes about 320 pixels
_TEXT = {"labelColor": INK, "titleColor": INK, "labelFontSize": 12, "titleFontSize": 12}
_LIVE_CONFIG = {
    "background": "transparent",
    "view": {"stroke": None},
    "axis": {
        **_TEXT,
        "domainColor": INK,
        "domainOpacity": 0.4,
        "tickColor": INK,
        "tickOpacity": 0.4,
        "gridColor": INK,
        "gridOpacity": 0.12,
        "titleFontWeight": "normal",
    },
}


_for_a_phone = ContextVar("for_a_phone", default=False)


@contextmanager
def for_a_phone() -> Iterator[None]:
    """Still charts made in this block are narrow, so that a phone need not shrink their text."""
    token = _for_a_phone.set(True)
    try:
        yield
    finally:
        _for_a_phone.reset(token)


def accent(axis: int) -> str:
    """The colour of the marginal at this position."""
    return ACCENTS[axis % len(ACCENTS)]


class Source:
    """Where a picture's values come from: a figure, or the browser if there is none."""

    def __init__(self, figure: Figure | None = None) -> None:
        self._figure = figure
        self.live = figure is None
        self.narrow = _for_a_phone.get()
        self.width = "width" if figure is None else str(figure.still_width)
        self.height = "height" if figure is None else str(figure.height)
        self.dark = "dark" if figure is None else "false"
        self.signals = {"dark"}
        self.gradients: dict[str, Any] = {}
        self.style = Style() if figure is None else figure.style
        self.axis_offsets = (0, 0) if figure is None else figure.axis_offsets

    def chart(self, name: str) -> alt.Chart:
        """A layer on one of the figure's data sets."""
        if self._figure is None:
            return alt.Chart(alt.NamedData(name))
        return alt.Chart(alt.InlineData(self._figure.data[name]))

    def expr(self, name: str) -> str:
        """A Vega expression for one of the figure's signals. Users' text enters as a literal."""
        self.signals.add(name)
        return name if self._figure is None else _literal(self._figure.signals[name])

    def ref(self, name: str) -> Any:
        """One of the figure's signals, as the value of a property."""
        self.signals.add(name)
        return alt.ExprRef(name) if self._figure is None else self._figure.signals[name]

    def gradient(self, name: str, value: dict[str, Any]) -> Any:
        """A gradient. Live it is one signal, or Vega would add an element per mark and redraw."""
        self.gradients[name] = value
        return alt.ExprRef(name) if self._figure is None else value

    def title(self, name: str) -> str:
        """A signal as a title. Vega-Lite takes one there, but Altair does not: see `live_spec`."""
        self.signals.add(name)
        return f"<signal {name}>" if self._figure is None else str(self._figure.signals[name])


def _literal(value: object) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_literal, value))}]"
    # Vega's parser reads the strings "if", "constructor" and the like as names, even quoted.
    # So such a string is written with a space before it, which the expression then cuts off.
    if isinstance(value, str) and value.isidentifier():
        return f"slice({json.dumps(' ' + value)}, 1)"
    return json.dumps(value)


@dataclass(frozen=True)
class Picture:
    """A kind of picture. `margin` is the pixels that its axes need on the left, or 0 for none."""

    name: str
    draw: Callable[[Source], AnyChart]
    margin: int = 0

    @property
    def padding(self) -> dict[str, int]:
        """A fixed padding, so that a live plot does not move and Vega never has to measure it."""
        if not self.margin:
            return dict.fromkeys(("left", *_AROUND), 0)
        return {"left": self.margin, **_AROUND}

    def live_spec(self) -> dict[str, Any]:
        source = Source()
        # Altair applies the user's global theme only to a chart that it treats as the top level.
        spec = self.draw(source).to_dict(validate=False, context={"top_level": False})
        spec = json.loads(re.sub(r'"<signal (\w+)>"', r'{"signal": "\1"}', json.dumps(spec)))
        params = [{"name": name, "value": None} for name in sorted(source.signals)]
        params += [{"name": name, "expr": json.dumps(x)} for name, x in source.gradients.items()]
        frame = {"width": 100, "height": 100, "params": params, "config": _LIVE_CONFIG}
        return {**spec, **frame, "autosize": "none", "padding": self.padding}


@dataclass(frozen=True)
class Entry:
    """One line of a live picture's key. With no `dash` it stands for an area, and not a line.

    `term` is its name in the glossary, if that is not its label.
    """

    label: str
    colour: str
    dash: Sequence[int] | None = None
    term: str | None = None


@dataclass(frozen=True)
class Figure:
    """A picture with its values.

    Attributes:
        height: Of the plot, in pixels.
        widths: The least and the greatest width at which it reads well.
        pick: The edit that a click sends, with the clicked row's `pick` as its value.
        key: What a still chart has a legend for. The widget lists these itself, to explain them.
        axis_offsets: The pixels between a still table and the labels of its rows, and columns.
    """

    picture: Picture
    data: dict[str, Rows]
    signals: dict[str, Any] = field(default_factory=dict)
    height: int = 240
    widths: tuple[int, int] = (240, 760)
    pick: str | None = None
    key: Sequence[Entry] = ()
    style: Style = field(default_factory=Style)
    axis_offsets: tuple[float, float] = (0, 0)

    @property
    def still_width(self) -> int:
        wanted = _PHONE_WIDTH if _for_a_phone.get() else _STILL_WIDTH
        return max(self.widths[0], min(self.widths[1], wanted))

    def chart(self) -> AnyChart:
        drawn = self.picture.draw(Source(self))
        return offline(drawn.properties(width=self.still_width, height=self.height))

    def message(self) -> dict[str, Any]:
        """What the browser needs in order to patch the live view."""
        return {
            "picture": self.picture.name,
            "data": self.data,
            "signals": self.signals,
            "height": self.height,
            "pick": self.pick,
        }


def value_axis(title: Any, **options: Any) -> alt.Axis:
    """A vertical axis of fixed width, so that the plot does not move while its numbers change."""
    return alt.Axis(title=title, minExtent=44, maxExtent=44, tickCount=5, **options)


def name_axis(source: Source, labels: str, extent: Any, **options: Any) -> alt.Axis:
    """An axis of positions, each shown as its entry in the expression `labels`.

    Labels are never data values: they may repeat, look like numbers or hold any character. Live,
    the axis is `extent` pixels wide whatever they are, so that the plot does not move.
    """
    plain: dict[str, Any] = {"title": None, "ticks": False, "domain": False, "labelPadding": 6}
    if source.live:
        limit = extent - 8 if isinstance(extent, int) else None
        plain |= {"minExtent": extent, "maxExtent": extent, "labelLimit": limit}
    return alt.Axis(labelExpr=f"{labels}[datum.value]", **(plain | options))


def captioned(chart: AnyChart, *sentences: str) -> AnyChart:
    """The chart with these sentences under it. Empty ones are left out."""
    lines = [line for sentence in sentences for line in _wrapped(sentence)]
    return chart.properties(title=alt.Title(lines, **_CAPTION)) if lines else chart


def captioned_frame(chart: AnyChart, captions: Sequence[str], frame: int) -> AnyChart:
    """The chart with one of the captions, in a space that holds any. So all frames are one size."""
    wrapped = [_wrapped(caption) for caption in captions]
    lines = wrapped[frame] + [""] * (max(map(len, wrapped)) - len(wrapped[frame]))
    width = CHARACTER * max(len(line) for each in wrapped for line in each)
    # A title has no least width, so a line that cannot be seen takes up the space.
    space = alt.Chart(alt.InlineData([{}])).mark_rule(x=0, x2=width, y=0, opacity=0, aria=False)
    title = alt.Title(lines, frame="group", **_CAPTION)
    framed: AnyChart = (chart + offline(space)).properties(title=title)
    return framed


def _wrapped(sentence: str) -> list[str]:
    return textwrap.wrap(sentence, _PHONE_CAPTION_WIDTH if _for_a_phone.get() else _CAPTION_WIDTH)


def positions(labels: str) -> alt.Scale:
    """A band for each entry in the expression `labels`."""
    return alt.Scale(domain=alt.ExprRef(f"sequence(length({labels}))"), padding=0)


def bottom_legend(source: Source, entry_width: int, **options: Any) -> alt.Legend | None:
    """A still chart's legend, which wraps to the width of the plot."""
    if source.live or not source.style.legend:
        return None
    columns: Any = alt.ExprRef(f"max(1, floor({source.width} / {entry_width}))")
    return alt.Legend(
        title=None,
        orient="bottom",
        columns=columns,
        offset=12,
        labelLimit=entry_width - 30,
        **options,
    )


def line_styles(
    source: Source, domain: list[Any], colours: list[Any], dashes: list[Any], **legend: Any
) -> dict[str, Any]:
    """Tells the rows' `series` apart by both colour and dash, under one legend."""
    shared = bottom_legend(source, 130, symbolType="stroke", symbolSize=400, **legend)
    return {
        "color": alt.Color("series:N", legend=shared).scale(domain=domain, range=colours),
        "strokeDash": alt.StrokeDash("series:N", legend=shared).scale(domain=domain, range=dashes),
    }
