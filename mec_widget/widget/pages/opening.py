"""What Python in a page starts from: a state, and every table that was solved for it.

The tables travel too, so that the page's first live scene is the same as its saved one.
"""

import json
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.coupling import Coupling, is_proven
from ...core.prices import Prices
from ...solvers.own import MethodError
from ...teaching.comparison import Comparison
from ..editor import Editor
from ..note import Note
from ..scene import as_json
from ..snapshot import Snapshot
from ..solving import settled, solved
from ..state import State
from ..stored import from_plain, to_plain


def opening_of(editor: Editor) -> str:
    """The editor's state, note and solved couplings, as JSON."""
    comparison = editor.snapshot.comparison
    return as_json(
        {
            "state": to_plain(editor.state, State()),
            "note": [editor.note.text, editor.note.about],
            "solved": {name: _plain(each) for name, each in comparison.solved.items()},
            "recorded": _recorded(editor.snapshot),
            "certified": comparison.certified and _plain(comparison.certified),
        }
    )


def editor_from(opening: str) -> Editor:
    """The editor that `opening_of` was given, with a `RecordedFunction` for each function."""
    given = json.loads(opening)
    functions = {name: RecordedFunction(name, each) for name, each in given["recorded"].items()}
    state = from_plain(given["state"], State(methods=functions))
    tables = {name: _coupling(each, state) for name, each in given["solved"].items()}
    certified = given["certified"] and _coupling(given["certified"], state)
    comparison = Comparison.of(state.marginals, state.alpha, state.methods)
    comparison = replace(comparison, solved=tables, certified=certified)
    snapshot = solved(state, Snapshot.of(state, None, comparison))
    text, about = given["note"]
    return Editor(snapshot, note=Note(text, tuple(about)))


@dataclass(eq=False)
class RecordedFunction:
    """Stands for a function of the author's. It has the tables for the saved marginals alone."""

    name: str
    tables: list[dict[str, Any]]

    def __call__(self, *marginals: Floats) -> dict[tuple[int, ...], float]:
        probabilities = [each.tolist() for each in marginals]
        for table in self.tables:
            if table["marginals"] == probabilities:
                return dict(zip(map(tuple, table["indices"]), table["masses"], strict=True))
        raise MethodError(
            f"{self.name} is the author's own function, which runs only in a notebook. "
            "This page has its table for the author's marginals alone."
        )


def _recorded(snapshot: Snapshot) -> dict[str, list[dict[str, Any]]]:
    """By function, its tables for the marginals on the screen and for those of each slide."""
    state = snapshot.state
    recorded: dict[str, list[dict[str, Any]]] = {name: [] for name in state.functions}
    for each in [state, *(state.lecture.states[1:] if state.lecture and recorded else ())]:
        snapshot = settled(solved(each, snapshot))
        marginals = [marginal.probabilities.tolist() for marginal in each.marginals]
        for name, coupling in snapshot.comparison.solved.items():
            if name in recorded and all(x["marginals"] != marginals for x in recorded[name]):
                recorded[name].append({"marginals": marginals, **_plain(coupling)})
    return recorded


def _plain(coupling: Coupling) -> dict[str, Any]:
    prices = coupling.certificate
    return {
        "masses": coupling.masses.tolist(),
        "indices": coupling.indices.tolist(),
        "method": coupling.method,
        "proven": is_proven(coupling),
        "prices": prices and [prices.knots.tolist(), prices.values.tolist()],
    }


def _coupling(plain: dict[str, Any], state: State) -> Coupling:
    cells = np.array(plain["masses"]), np.array(plain["indices"], np.intp)
    prices = None
    if plain["prices"]:
        knots, values = plain["prices"]
        prices = Prices(knots, values, state.marginals, state.alpha)
    return Coupling(
        *cells, state.marginals, plain["method"], state.alpha, plain["proven"], None, prices
    )
