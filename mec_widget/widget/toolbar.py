"""What the toolbar's controls show."""

import math
from typing import Any

from ..charts.orders import STOPS, position
from ..core.checks import Family
from ..core.entropy import order_text
from ..solvers.registry import METHODS
from ..teaching import glossary
from ..teaching.blend import blending_obstacle
from .board import Board
from .editor import Editor
from .examples import EXAMPLES
from .state import MAX_MARGINALS, State

_ORDER_NAMES = {0: "Hartley", 1: "Shannon", 2: "collision", math.inf: "min-entropy"}
_USUAL_ORDERS = (0, 0.5, 1, 2, math.inf)


def toolbar(editor: Editor, board: Board) -> dict[str, Any]:
    state, comparison = editor.state, editor.snapshot.comparison
    nearest = min(STOPS, key=lambda stop: abs(position(stop) - position(state.alpha)))
    named = state.family == "renyi" or state.alpha == 1
    taken = "Mix acts on the method's table: close this view." if board.joint is None else None
    return {
        "method": state.method,
        "methodHelp": glossary.METHODS[state.method],
        "methods": [
            {"value": name, "text": method.title, "refusal": comparison.refusal(name)}
            | {"help": glossary.METHODS[name]}
            for name, method in METHODS.items()
        ],
        "entropy": _entropy(state.family, state.alpha)["value"],
        "entropies": _entropies(state),
        "order": {
            "text": order_text(state.alpha),
            "name": _ORDER_NAMES.get(state.alpha, "") if named else "",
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


def _entropies(state: State) -> list[dict[str, str]]:
    """Both families at the present order and, if the order may change, the usual Rényi ones."""
    orders = {state.alpha, *(_USUAL_ORDERS if "order" in state.controls else ())}
    renyi = [_entropy("renyi", alpha) for alpha in sorted(orders, key=lambda x: (x != 1, x))]
    return [*renyi, _entropy("tsallis", state.alpha)]


def _entropy(family: Family, alpha: float) -> dict[str, str]:
    name = "Tsallis" if family == "tsallis" else "Shannon" if alpha == 1 else "Rényi"
    order = "" if alpha == 1 else f" {order_text(alpha)}"
    return {"value": f"{family} {float(alpha)!r}", "text": name + order}
