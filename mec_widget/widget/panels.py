"""The views under the sliders: for each, a figure, a caption and the state of its own controls."""

from collections.abc import Callable
from typing import Any

from ..charts.building import building_figure
from ..charts.compare import compare_figure
from ..charts.figure import Figure
from ..charts.majorization import majorization_figure, who_majorizes
from ..charts.orders import orders_figure
from ..charts.projection import MOST_SHOWN, Side
from ..charts.steps import caption, steps_figure
from ..charts.strips import strips_figure
from ..charts.tree import tree_figure
from ..core.entropy import unit
from ..teaching.by_hand import build
from ..teaching.steps import listed
from ..teaching.trace import trace
from .ruler import scores
from .snapshot import Snapshot, building_obstacle

Panel = tuple[Figure | None, str, dict[str, Any]]


def _orders(snapshot: Snapshot) -> Panel:
    state, certificate = snapshot.state, snapshot.comparison.certificate
    figure = orders_figure(certificate, snapshot.coupling.masses, state.alpha, state.family)
    return figure, "At every order the optimum lies in the band. Click to choose an order.", {}


def _majorization(snapshot: Snapshot) -> Panel:
    figure = majorization_figure(snapshot.coupling, snapshot.comparison.certificate)
    return figure, who_majorizes(snapshot.state.marginals), {}


def _steps(snapshot: Snapshot) -> Panel:
    state = snapshot.state
    if not state.last_step:
        return None, f"The steps are drawn for up to {MOST_SHOWN} outcomes a side.", {}
    run = trace(*state.shown, state.choices)
    stepper: dict[str, Any] = {"step": state.step, "last": len(run.steps), "i": 0, "options": []}
    if state.step and len(options := (step := run.steps[state.step - 1]).options) > 1:
        stepper["i"] = step.i
        stepper["options"] = [
            {
                "text": listed(pieces) or "none",
                "value": [piece.origin for piece in pieces],
                "chosen": pieces == step.kept,
            }
            for pieces in options
        ]
    return steps_figure(run, state.step), caption(run, state.step), {"stepper": stepper}


def _compare(snapshot: Snapshot) -> Panel:
    state = snapshot.state
    information = "mutual information" if len(state.marginals) == 2 else "total correlation"
    text = f"Bars start at the lower bound, and I is the {information}. Click a method to adopt it."
    return compare_figure(snapshot.comparison, state.method, state.family), text, {}


def _build(snapshot: Snapshot) -> Panel:
    state = snapshot.state
    if obstacle := building_obstacle(state):
        return None, obstacle, {}
    table = snapshot.by_hand or build(state.marginals, (), state.alpha)
    rows, columns = (
        Side.of(axis, marginal, marginal if state.sort else None)
        for axis, marginal in zip(state.pair, state.shown, strict=True)
    )
    builder = {
        "placed": len(state.moves),
        "names": state.names,
        "open": [
            [[index, marginal.label(index)] for index in lacking.nonzero()[0].tolist()]
            for marginal, lacking in zip(state.marginals, table.lacking, strict=True)
        ],
    }
    prompt = "Click a shaded cell to give it all that its row and column still allow."
    text = _score(snapshot) if table.coupling else prompt
    return building_figure(table, rows, columns), text, {"builder": builder}


def _score(snapshot: Snapshot) -> str:
    marks, state = scores(snapshot), snapshot.state
    yours = marks["yours"][1] or 0.0
    rivals = {
        "the paper's method": marks.get("paper", marks["this"])[1],
        "greedy": marks["greedy"][1],
        f"the {marks['best'][0]}": marks["best"][1],
    }
    verdicts = [
        f"level with {name}"
        if abs(yours - value) < 1e-9
        else f"{abs(yours - value):.3f} {'above' if yours > value else 'below'} {name}"
        for name, value in rivals.items()
        if value is not None
    ]
    return f"Yours has {yours:.3f} {unit(state.alpha, state.family)}: {', '.join(verdicts)}."


def _strips(snapshot: Snapshot) -> Panel:
    text = "Each vertical slice is one cell. Read down it for that cell's outcome in each marginal."
    return strips_figure(snapshot.coupling), text, {}


def _tree(snapshot: Snapshot) -> Panel:
    state = snapshot.state
    text = "The paper's Algorithm 3 couples two distributions at each node, from left to right."
    return tree_figure(state.marginals, state.alpha, state.family), text, {}


PANELS: dict[str, tuple[str, Callable[[Snapshot], Panel]]] = {
    "orders": ("Orders", _orders),
    "majorization": ("Majorization", _majorization),
    "steps": ("Steps", _steps),
    "compare": ("Compare", _compare),
    "build": ("Build it yourself", _build),
    "strips": ("Strips", _strips),
    "tree": ("Merge tree", _tree),
}


def offered(snapshot: Snapshot) -> list[str]:
    """The views that have a tab. With two marginals the last two would say little."""
    state = snapshot.state
    dull = (
        ("strips", "tree") if len(state.marginals) == 2 and len(state.views) == len(PANELS) else ()
    )
    return [view for view in state.views if view not in dull or view == state.view]


def open_panel(snapshot: Snapshot) -> Panel | None:
    view = snapshot.state.view
    return None if view is None else PANELS[view][1](snapshot)
