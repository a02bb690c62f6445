"""A state as the values of its traits, and back. What is read passes the checks of any trait.

Copies, pickles, copied code and kept files all begin with `values_of`. Those that can hold no
function name the ones that they lack, and `restored` leaves these out.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import fields, replace
from functools import partial
from typing import Any

import numpy as np

from ..applications.joint import labelled
from ..charts.projection import MOST_SHOWN
from ..core.marginal import Marginal, given_labels, same_marginals
from .changes import DEFAULT, changed
from .joint import Joint, check_joint
from .slides import on_every_slide
from .snapshot import Snapshot
from .state import State
from .stored_labels import labels_from, plain_labels
from .stored_slides import restored_lecture, stored_lecture


def values_of(state: State, most_dense_cells: int = 0) -> dict[str, Any]:
    """The traits' values. Defaults are left out, so a release can add views, controls or traits."""
    values = {each.name: getattr(state, each.name) for each in fields(State)}
    del values["lecture"]
    values["table"] = state.observed
    values["joint"] = state.joint and state.joint.plain(most_dense_cells)
    return {name: value for name, value in values.items() if value != getattr(DEFAULT, name)}


def values_with_slides(state: State) -> dict[str, Any]:
    """`values_of`, and the lecture in the same form."""
    if state.lecture is None:
        return values_of(state)
    lecture = stored_lecture(state.lecture, DEFAULT, lambda each, known: values_of(each))
    return {**values_of(state), "lecture": lecture}


def restored(values: Mapping[str, Any], missing: Sequence[str] = ()) -> State:
    """The state with these values, without the functions that are `missing`."""
    stand_ins = dict.fromkeys(missing, np.outer)  # never run: they let the names pass the checks
    functions = {**values.get("methods", {}), **stand_ins}
    # A stored table has indices. Without labels they cannot be taken for anything else.
    bare = tuple(Marginal(each.probabilities) for each in values["marginals"])
    joint = check_joint(values.get("joint"), bare)
    state = changed(DEFAULT, {**values, "methods": functions, "joint": joint}).without(missing)
    if "lecture" not in values:
        return state
    lecture = restored_lecture(values["lecture"], DEFAULT, lambda each, known: restored(each))
    return replace(state, lecture=lecture)


def without_functions(snapshot: Snapshot, functions: Collection[str]) -> State:
    """The state without these functions, on any slide. A table of theirs stays, as `joint`."""

    def without(state: State) -> State:
        if state.method in functions and not state.joint:
            table = Snapshot.of(state, snapshot).comparison.solved[state.method]
            state = replace(state, joint=Joint.of(table))
        return state.without(functions)

    return on_every_slide(snapshot.state, without) if functions else snapshot.state


def how_to_restore(names: Sequence[str]) -> str:
    entries = ", ".join(f"{name!r}: your_function" for name in names)
    return f"Functions are not stored. To get yours back, give the widget methods={{{entries}}}."


def to_plain(state: State, original: State) -> dict[str, Any]:
    """The state as JSON's values. `original` is the code's state."""
    plain = _plain_screen(state, original)
    if state.lecture:
        plain["lecture"] = stored_lecture(state.lecture, original, _plain_screen)
    return plain


def from_plain(plain: Mapping[str, Any], original: State) -> State:
    """The state that `to_plain` was given. Raises if `plain` describes none."""
    read = partial(_screen_from, functions=original.functions)
    if "lecture" not in plain:
        return read(plain, original)
    return replace(
        read(plain, original), lecture=restored_lecture(plain["lecture"], original, read)
    )


def _plain_screen(state: State, original: State) -> dict[str, Any]:
    # A long marginal that is still the code's own is written as None, so that a drag of another
    # marginal does not write a million numbers again and again.
    marginals = [
        None if len(each) > MOST_SHOWN and _is_at(original, axis, each) else _plain_marginal(each)
        for axis, each in enumerate(state.marginals)
    ]
    plain = {"marginals": marginals, **plain_settings(state)}
    if state.has_work:
        plain["has_work"] = True
    if state.joint:
        plain["joint"] = {
            "indices": state.joint.indices.tolist(),
            "masses": state.joint.masses.tolist(),
        }
    if observed := state.observed:
        is_the_codes = observed is original.table
        plain["table"] = "as in the code" if is_the_codes else np.asarray(observed).tolist()
    return plain


def _screen_from(plain: Mapping[str, Any], original: State, functions: Mapping[str, Any]) -> State:
    values = {name: value for name, value in plain.items() if name != "lecture"}
    values["marginals"] = [
        original.marginals[axis] if each is None else _marginal_from(each, original, axis)
        for axis, each in enumerate(plain["marginals"])
    ]
    if plain.get("alpha") == "infinity":
        values["alpha"] = math.inf
    if "choices" in plain:  # JSON's keys are text
        values["choices"] = {int(i): origins for i, origins in plain["choices"].items()}
    if "table" in plain:
        is_the_codes = plain["table"] == "as in the code"
        values["table"] = original.table if is_the_codes else labelled(plain["table"])
    if "joint" in plain:
        cells = map(tuple, plain["joint"]["indices"])
        values["joint"] = dict(zip(cells, plain["joint"]["masses"], strict=True))
    # The file has only the names of the user's methods. The functions come from the code.
    names = plain.get("methods", ())
    values["methods"] = {name: functions[name] for name in names if name in functions}
    return restored(values, [name for name in names if name not in functions])


def missing_methods(plain: Mapping[str, Any], original: State) -> list[str]:
    """The user's methods that were assigned after the call, and so cannot be restored."""
    return [name for name in plain.get("methods", ()) if name not in original.functions]


def with_stand_ins(plain: Mapping[str, Any], original: State) -> State:
    """`from_plain`, but with every choice of a missing method. It cannot be solved."""
    stand_ins = dict.fromkeys(missing_methods(plain, original), np.outer)
    return from_plain(plain, replace(original, methods={**original.methods, **stand_ins}))


def plain_settings(state: State) -> dict[str, Any]:
    """The values that are small: all but the marginals and the tables."""
    settings = values_of(replace(state, marginals=(), table=None, joint=None, has_work=False))
    if state.alpha == math.inf:  # JSON has no such number
        settings["alpha"] = "infinity"
    if state.methods:
        settings["methods"] = list(state.methods)
    return settings


def _is_at(state: State, axis: int, marginal: Marginal) -> bool:
    return same_marginals(state.marginals[axis : axis + 1], (marginal,))


def _plain_marginal(marginal: Marginal) -> dict[str, Any]:
    labels = given_labels(marginal)
    return {
        "name": marginal.name,
        **({"labels": None} if labels is None else plain_labels(labels)),
        "probabilities": marginal.probabilities.tolist(),
    }


def _marginal_from(plain: Mapping[str, Any], original: State, axis: int) -> Marginal:
    labels = None
    if plain["labels"] is not None:
        own_first = original.marginals[axis:] + original.marginals[:axis]
        labels = labels_from(plain, [given_labels(each) or () for each in own_first])
    return Marginal(plain["probabilities"], labels, plain["name"])
