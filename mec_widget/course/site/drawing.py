"""Runs inside the kernel that builds a page. It draws widgets and charts as the site shows them."""

import copy
import hashlib
from contextlib import suppress
from typing import Any

import ipywidgets

from ...charts.conversion import convert
from ...charts.figure import for_a_phone
from ...charts.lazy import alt
from ...proofs import certify
from ...widget.state import CONTROLS
from ...widget.widget import MECWidget, page_fragment
from ..authoring.probe import send, shell
from ..exercises.run import exercise_of, is_widget
from ..notebook.current import current_run
from ..notebook.prices import PriceBoard
from .rules import number_rules, puzzle

_PROOF_SECONDS = 3


def start(is_live: bool) -> None:
    """From now on, showing a widget or a chart sends a `Piece`."""
    formatter = shell().display_formatter.ipython_display_formatter
    formatter.for_type(ipywidgets.Widget, lambda widget: _send_widget(widget, is_live))
    formatter.for_type(alt.TopLevelMixin, lambda chart: send(kind="chart", content=drawn(chart)))


def run_for_a_phone(source: str) -> None:
    """Run a cell again, with narrow charts."""
    with for_a_phone():
        shell().run_cell(source)


def exercise(name: str, answer: str) -> None:
    """What the form of an exercise depends on. `answer` is the expression that `check` gets."""
    found, is_a_board = current_run().find(name), False
    with suppress(Exception):  # the blanks may be used as if they were filled
        is_a_board = is_widget(shell().ev(answer))
    rules = number_rules(found) if answer.isidentifier() else None
    send(is_a_board=is_a_board, reads=found.reads, rules=rules)


def _send_widget(widget: Any, is_live: bool) -> None:
    if isinstance(widget, ipywidgets.Box):
        for child in widget.children:
            _send_widget(child, is_live)
    elif isinstance(widget, PriceBoard):
        send(kind="prices", content=widget.for_a_page())
    elif not isinstance(widget, MECWidget):
        send(kind="unknown", content=type(widget).__name__)
    else:
        name, marginals = exercise_of(widget), widget.coupling.marginals
        table = puzzle(current_run().find(name), *marginals) if name and not is_live else None
        variables = (value for key, value in shell().user_ns.items() if not key.startswith("_"))
        send(
            kind="widget",
            content="" if table else _fragment(widget, is_live),
            is_wide=bool(widget.view),
            exercise=name,
            puzzle=table,
            is_made_in_the_page=bool(name or widget.methods) or id(widget) in map(id, variables),
        )


def _fragment(widget: MECWidget, is_live: bool) -> str:
    widget, proof = copy.copy(widget), None  # a board's copy asks for no work on it
    if "prove" in widget.controls and widget.controls != CONTROLS:
        # The author chose this button. Nobody can press it on a page, so that is done beforehand.
        proof = certify(*widget.coupling.marginals, alpha=widget.alpha, time_limit=_PROOF_SECONDS)
    needless = ["prove"] if proof else []
    if not is_live:
        needless += ["history", "prove"]
    if set(needless) & set(widget.controls):
        widget.controls = [each for each in widget.controls if each not in needless]
    return page_fragment(widget, proof, "lesson" if is_live else None)


def drawn(chart: Any) -> str:
    """The chart as SVG. Those that are side by side are drawn apart, for a phone to stack."""
    parts = [chart]
    if isinstance(chart, alt.HConcatChart) and chart.title is alt.Undefined:
        parts = chart.hconcat
    return "".join(_with_own_ids(convert(part.to_dict(), "svg").decode()) for part in parts)


def _with_own_ids(svg: str) -> str:
    """The SVG with unique ids. Vega reuses ids, and a reference to a hidden one draws nothing."""
    prefix = hashlib.sha256(svg.encode()).hexdigest()[:8]
    return svg.replace(' id="', f' id="{prefix}-').replace("url(#", f"url(#{prefix}-")
