"""What the toolbar's controls show."""

import math
from typing import Any

from ..charts.orders import STOPS, position
from ..charts.symbols import symbol_of
from ..charts.wording import cut
from ..core.checks import Family
from ..core.entropy import order_text
from ..teaching.blend import blending_obstacle
from .board import Board
from .editor import Editor
from .examples import EXAMPLES
from .snapshot import Snapshot
from .state import MAX_MARGINALS, State

_ORDER_NAMES = {0: "Hartley", 2: "collision", math.inf: "min-entropy"}
_USUAL_ORDERS = (0, 0.5, 1, 2, math.inf)
_LONGEST_TITLE = 20  # characters; the menu is as wide as its longest entry


def toolbar(editor: Editor, board: Board) -> dict[str, Any]:
    state, source = editor.state, editor.snapshot.source
    nearest = min(STOPS, key=lambda stop: abs(position(stop) - position(state.alpha)))
    taken = "This view has its own table. Close it to use Mix." if board.joint is None else None
    return {
        "method": source.name,
        "methodHelp": source.help,
        "symbol": symbol_of(source.name, editor.snapshot.comparison.sources),
        "methods": _sources(editor.snapshot),
        "entropy": _entropy(state.family, state.alpha)["value"],
        "entropies": _entropies(state),
        "order": {
            "text": order_text(state.alpha),
            "name": _ORDER_NAMES.get(state.alpha, "") if state.family == "renyi" else "",
            "stop": STOPS.index(nearest),
            "stops": len(STOPS),
        },
        "mix": {
            "value": state.mix,
            "step": 0.01,
            "refusal": blending_obstacle(state.marginals) or taken,
        },
        "examples": [{"value": name, "text": each.title} for name, each in EXAMPLES.items()],
        "canUndo": bool(editor.history.past),
        "canRedo": bool(editor.history.future),
        "canReplace": not state.frozen,
        "canAddMarginal": len(state.marginals) < MAX_MARGINALS,
        "sort": state.sort,
        "logScale": state.log_scale,
    }


def _sources(snapshot: Snapshot) -> list[dict[str, Any]]:
    """The menu Method: every method, and then the tables that are at hand."""
    comparison = snapshot.comparison
    return [
        {
            "value": name,
            "text": cut(source.title, _LONGEST_TITLE),
            "help": source.help,
            "refusal": comparison.refusal(name) if source.method else None,
        }
        for name, source in comparison.sources.items()
        if (source.method and snapshot.state.offers(name)) or name in snapshot.tables
    ]


def _entropies(state: State) -> list[dict[str, str]]:
    """The entropy menu: both families at this order; the usual Rényi orders if it may change."""
    orders = {state.alpha, *(_USUAL_ORDERS if "order" in state.controls else ())}
    renyi = [_entropy("renyi", alpha) for alpha in sorted(orders, key=lambda x: (x != 1, x))]
    return [*renyi, _entropy("tsallis", state.alpha)]


def _entropy(family: Family, alpha: float) -> dict[str, str]:
    name = "Tsallis" if family == "tsallis" else "Shannon" if alpha == 1 else "Rényi"
    order = "" if alpha == 1 else f" {order_text(alpha)}"
    return {"value": f"{family} {float(alpha)!r}", "text": name + order}
