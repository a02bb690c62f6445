"""All that the browser shows, as one message. `js/scene.ts` declares the same shape."""

import json
from typing import Any

from ..charts.figure import ACCENTS
from ..charts.heatmap import RAMP, heatmap_figure
from ..charts.orders import STOPS, position
from ..charts.projection import MOST_SHOWN, Side
from ..core.entropy import order_text
from ..display.sheet import mass_text
from ..solvers.registry import METHODS
from .editor import Editor
from .edits import locks_of
from .examples import EXAMPLES
from .panels import PANELS, offered, open_panel
from .ruler import readout, ruler
from .sliders import room
from .snapshot import Snapshot
from .state import MAX_MARGINALS, State

Message = dict[str, Any]

_ORDER_NAMES = {0: "Hartley", 1: "Shannon", 2: "collision", float("inf"): "min-entropy"}
_ROOMY = 12  # outcomes; beyond this the bars are magnified and move in finer steps


def as_json(message: object) -> str:
    return json.dumps(message, allow_nan=False, separators=(",", ":"))


def scene(editor: Editor) -> Message:
    snapshot, state = editor.snapshot, editor.state
    # Order and scale follow the values at the start of a drag, so that nothing shifts during it.
    steady = editor.gesture.start.marginals if editor.gesture else state.marginals
    rows, columns = (
        Side.of(axis, state.marginals[axis], steady[axis] if state.sort else None)
        for axis in state.pair
    )
    notices = [side.notice() for side in (rows, columns) if side.hidden]
    notices += ["The figures are those of the full coupling."] * bool(notices)
    figure = heatmap_figure(snapshot.coupling, rows, columns, state.log_scale)
    nearest = min(STOPS, key=lambda stop: abs(position(stop) - position(state.alpha)))
    named = state.family == "renyi" or state.alpha == 1
    return {
        "controls": state.controls,
        "method": state.method,
        "methods": [
            {"name": name, "title": method.title, "refusal": snapshot.comparison.refusal(name)}
            for name, method in METHODS.items()
        ],
        "family": state.family,
        "order": {
            "text": order_text(state.alpha),
            "name": _ORDER_NAMES.get(state.alpha, "") if named else "",
            "stop": STOPS.index(nearest),
            "stops": len(STOPS),
        },
        "examples": [[name, example.title] for name, example in EXAMPLES.items()],
        "canUndo": bool(editor.history.past),
        "canRedo": bool(editor.history.future),
        "canReplace": not state.frozen,
        "canAddMarginal": len(state.marginals) < MAX_MARGINALS,
        "sort": state.sort,
        "logScale": state.log_scale,
        "names": state.names,
        "sides": [
            _side(state, side, float(steady[side.axis].probabilities.max()))
            for side in (rows, columns)
        ],
        "heatmap": figure.message(),
        "legend": {"colours": RAMP, "ends": [mass_text(end, 2) for end in figure.signals["range"]]},
        "readout": readout(snapshot.comparison.bounds(state.method, state.family)),
        "ruler": ruler(snapshot),
        "note": " ".join([editor.note, *notices]).strip(),
        "views": [[view, PANELS[view][0]] for view in offered(snapshot)],
        "panel": panel(snapshot),
        "awaitsRest": bool(snapshot.awaited()),
    }


def panel(snapshot: Snapshot) -> Message | None:
    if (opened := open_panel(snapshot)) is None:
        return None
    figure, caption, controls = opened
    drawn = figure.message() if figure else None
    return {"view": snapshot.state.view, "figure": drawn, "caption": caption, **controls}


def _side(state: State, side: Side, largest: float) -> Message:
    marginal, locks = side.marginal, locks_of(state, side.axis)
    roomy = len(marginal) <= _ROOMY
    scales = (1,) if roomy or side.hidden else (0.05, 0.1, 0.2, 0.5, 1)
    indices = [*side.indices.tolist(), -1]  # the last is that of "other", if it is shown
    return {
        "axis": side.axis,
        "name": marginal.name,
        "accent": ACCENTS[side.axis],
        "frozen": side.axis in state.frozen,
        "editable": side.axis not in state.frozen and not side.hidden,
        "canAdd": len(marginal) < MOST_SHOWN,
        "scale": next((scale for scale in scales if scale >= 1.25 * largest), 1),
        "step": 0.01 if roomy else 0.001,
        "most": room(marginal, locks),
        "outcomes": [
            {"index": i, "label": label, "value": mass, "text": _field(mass), "locked": i in locks}
            for i, label, mass in zip(indices, side.labels, side.masses, strict=False)
        ],
    }


def _field(mass: float) -> str:
    """At most six characters, and never 0 for a positive mass."""
    if 0 < mass < 0.001:
        return f"{mass:.0e}".replace("e-0", "e-")
    text = f"{mass:.{3 if mass >= 0.01 else 4}f}"
    return text[:4] + text[4:].rstrip("0")
