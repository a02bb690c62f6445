"""The views that are one picture, and have no edits of their own."""

from dataclasses import replace

from ...charts.figure import ACCENTS, GREY, INK, Entry
from ...charts.flow import flow_figure, ribbon_notice
from ...charts.information import Overlap, information_figure
from ...charts.majorization import majorization_figure, who_majorizes
from ...charts.orders import orders_figure
from ...charts.prices import prices_figure
from ...charts.strips import strips_figure
from ...charts.tree import tree_figure
from ..board import Board
from ..snapshot import Snapshot
from .view import Panel, View


def _information(snapshot: Snapshot, board: Board) -> Panel:
    state = snapshot.state
    overlap = Overlap.of(snapshot.coupling, state.pair)
    # Mix needs a scale that stays still. Before Mix is moved, the ruler is one, if it is there.
    is_for_mix = state.mix > 0 or ("mix" in state.controls and "ruler" not in state.controls)
    return Panel(overlap.sentence(), information_figure(overlap, is_for_mix))


def _flow(snapshot: Snapshot, board: Board) -> Panel:
    assert board.joint is not None
    text = "Each ribbon is a cell. Samples add up, in the thin bars, to the marginal on each side."
    figure = flow_figure(board.joint, board.rows, board.columns)
    return Panel(f"{text} {ribbon_notice(board.joint)}".strip(), figure)


def _orders(snapshot: Snapshot, board: Board) -> Panel:
    state, bounding = snapshot.state, snapshot.comparison.bounding
    figure = orders_figure(bounding, board.masses, state.alpha, state.family)
    inside = "the paper's method" if state.hides_optimum else "the optimum"
    text = f"At every order {inside} lies in the green band."
    return Panel(text, figure, instruction="Click to choose an order.")


def _majorization(snapshot: Snapshot, board: Board) -> Panel:
    figure = majorization_figure(snapshot.coupling, snapshot.comparison.bounding)
    return Panel(who_majorizes(snapshot.state.marginals), figure)


def _strips(snapshot: Snapshot, board: Board) -> Panel:
    text = "Each vertical slice is one cell. Read down it for that cell's outcome in each marginal."
    return Panel(text, strips_figure(snapshot.coupling))


def _tree(snapshot: Snapshot, board: Board) -> Panel:
    state = snapshot.state
    text = "The paper's Algorithm 3 couples two distributions at each node, from left to right."
    return Panel(text, tree_figure(state.marginals, state.alpha, state.family))


def _has_prices(snapshot: Snapshot) -> bool:
    return snapshot.comparison.certified is not None


def _prices(snapshot: Snapshot, board: Board) -> Panel:
    comparison = snapshot.comparison
    if comparison.certified is None:
        tried = "certify" in comparison.solved
        nothing = "So far no prices prove more than the major profile does."
        return Panel(nothing if tried else "There are no prices yet. Prove looks for them.")
    key = [Entry("cost of a cell", INK, [1, 0]), Entry("sum of prices", GREY, [4, 2])]
    for name, colour in zip(snapshot.state.names, ACCENTS, strict=False):
        key.append(Entry(f"{name}'s price", colour, [1, 0], "price"))
    text = "Each dot prices an outcome, and no coupling costs less than their sum. Rings are cells."
    return Panel(text, replace(prices_figure(comparison.certified), key=key))


INFORMATION = View("Information", "What one variable tells you of the other.", _information)
FLOW = View("Flow", "The table as ribbons, with samples drawn along them.", _flow)
MAJORIZATION = View("Majorization", "Which distribution is more concentrated.", _majorization)
ORDERS = View("Orders", "The entropy and its bounds at every order.", _orders)
STRIPS = View("Strips", "Each cell as a slice through all the marginals.", _strips)
TREE = View(
    "Merge tree",
    "How the paper's method merges many marginals.",
    _tree,
    has_content=lambda now: len(now.state.marginals) > 2,
)
PRICES = View(
    "Prices",
    "The proof behind the price bound.",
    _prices,
    has_content=_has_prices,
    works_saved=_has_prices,
)
