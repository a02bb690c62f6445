"""Turns what a cell shows into HTML for the site."""

import copy
import hashlib
from collections.abc import Callable
from dataclasses import dataclass
from html import escape
from typing import Any

from ..charts.conversion import convert
from ..charts.figure import for_a_phone
from ..charts.lazy import alt
from ..proofs import certify
from ..sequences import Cover
from ..widget.state import CONTROLS
from ..widget.widget import MECWidget, page_fragment
from .pictures import Picture

_PROOF_SECONDS = 3


@dataclass(frozen=True)
class Output:
    """What a cell shows. If that is a picture, the site folds its code away."""

    html: str
    value: Any
    is_picture: bool = False


def output(printed: str, value: Any, run_again: Callable[[], Any], live: str | None) -> Output:
    """A cell's output. `run_again` recomputes a chart. `live` is the cell's name on a live page."""
    mark = f' data-cell="{live}"' if live else ""
    text, widget, is_picture = _text(printed), "", isinstance(value, Picture)
    if isinstance(value, alt.TopLevelMixin):
        text, is_picture = text + chart_html(value, run_again), True
    elif isinstance(value, MECWidget):
        kind = "widget wide" if value.view else "widget"
        widget = f'<div class="{kind}"{mark}>{_fragment(value, live)}</div>'
    elif hasattr(value, "page_html"):  # another kind of widget, which makes its own HTML for a page
        widget = value.page_html()
    elif hasattr(value, "_repr_html_"):
        html = value._repr_html_()
        chart = chart_html(value.chart(), value.chart) if isinstance(value, Cover) else ""
        text += f'<div class="result" tabindex="0">{html}</div>{chart}'
        is_picture = is_picture or "<svg" in html
    elif value is not None:
        text += _text(repr(value))
    return Output(f'<div class="output"{mark}>{text}</div>{widget}', value, is_picture)


def chart_html(chart: Any, make_again: Callable[[], Any]) -> str:
    """The chart twice, as SVG. The style sheet shows the one that suits the screen's width."""
    with for_a_phone():
        narrow = make_again()
    return (
        f'<div class="chart on-a-laptop">{_drawings(chart)}</div>'
        f'<div class="chart on-a-phone">{_drawings(narrow)}</div>'
    )


def _fragment(widget: MECWidget, live: str | None) -> str:
    widget, proof = copy.copy(widget), None  # a board's copy asks for no work on it
    if "prove" in widget.controls and widget.controls != CONTROLS:
        # The author chose this button. Nobody can press it on a page, so that is done beforehand.
        proof = certify(*widget.coupling.marginals, alpha=widget.alpha, time_limit=_PROOF_SECONDS)
    needless = ["prove"] if proof else []
    if not live:
        needless += ["history", "prove"]
    if set(needless) & set(widget.controls):
        widget.controls = [each for each in widget.controls if each not in needless]
    return page_fragment(widget, proof, live)


def _drawings(chart: Any) -> str:
    """Charts that are merely side by side are drawn apart, so that a phone can stack them."""
    parts = [chart]
    if isinstance(chart, alt.HConcatChart) and chart.title is alt.Undefined:
        parts = chart.hconcat
    drawings = (convert(part.to_dict(), "svg").decode() for part in parts)
    return "".join(map(_with_own_ids, drawings))


def _with_own_ids(svg: str) -> str:
    """The SVG with unique ids. Vega reuses ids, and a reference to a hidden one draws nothing."""
    prefix = hashlib.sha256(svg.encode()).hexdigest()[:8]
    return svg.replace(' id="', f' id="{prefix}-').replace("url(#", f"url(#{prefix}-")


def _text(text: str) -> str:
    return f'<pre class="printed">{escape(text.rstrip())}</pre>' if text else ""
