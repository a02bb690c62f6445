"""A state as the values of its traits, and back. What is read passes the checks of any trait.

Copies, pickles, copied code and kept files all begin with `values_of`. Those that can hold no
function name the ones that they lack, and `restored` leaves these out.
"""

import hashlib
import json
import math
from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..applications.joint import labelled
from ..charts.projection import MOST_SHOWN
from ..core.marginal import Marginal, given_labels
from .changes import DEFAULT, changed, is_numbered
from .joint import check_joint
from .state import State


def values_of(state: State, most_dense_cells: int = 0) -> dict[str, Any]:
    """Defaults are left out, so that a later release can add views, controls and traits."""
    values = {each.name: getattr(state, each.name) for each in fields(State)}
    values["table"] = state.observed
    values["joint"] = state.joint and state.joint.plain(most_dense_cells)
    return {name: value for name, value in values.items() if value != getattr(DEFAULT, name)}


def restored(values: Mapping[str, Any], missing: Sequence[str] = ()) -> State:
    """The state with these values, without the functions that are `missing`."""
    stand_ins = dict.fromkeys(missing, np.outer)  # never run: they let the names pass the checks
    functions = {**values.get("methods", {}), **stand_ins}
    # A stored table has indices. Without labels they cannot be taken for anything else.
    bare = tuple(Marginal(each.probabilities) for each in values["marginals"])
    joint = check_joint(values.get("joint"), bare)
    return changed(DEFAULT, {**values, "methods": functions, "joint": joint}).without(missing)


def how_to_restore(names: Sequence[str]) -> str:
    entries = ", ".join(f"{name!r}: your_function" for name in names)
    return f"Functions are not stored. To get yours back, give the widget methods={{{entries}}}."


def to_plain(state: State, original: State) -> dict[str, Any]:
    """As JSON's values. `original` is the state that the code asks for.

    A long marginal that is still the code's own is written as None, so that a drag of another
    marginal does not write a million numbers again and again.
    """
    marginals = [
        None if len(each) > MOST_SHOWN and _is_at(original, axis, each) else _plain_marginal(each)
        for axis, each in enumerate(state.marginals)
    ]
    plain = {"marginals": marginals, **_settings(state)}
    if state.joint:
        plain["joint"] = {
            "indices": state.joint.indices.tolist(),
            "masses": state.joint.masses.tolist(),
        }
    if observed := state.observed:
        is_the_codes = observed is original.table
        plain["table"] = "as in the code" if is_the_codes else np.asarray(observed).tolist()
    return plain


def from_plain(plain: Mapping[str, Any], original: State) -> State:
    """The state that `to_plain` was given. Raises if `plain` describes none."""
    values = dict(plain)
    values["marginals"] = [
        original.marginals[axis]
        if each is None
        else Marginal(each["probabilities"], each["labels"], each["name"])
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
    names, functions = plain.get("methods", ()), original.methods
    values["methods"] = {name: functions[name] for name in names if name in functions}
    return restored(values, missing_methods(plain, original))


def missing_methods(plain: Mapping[str, Any], original: State) -> list[str]:
    """The user's methods that were assigned after the call, and so cannot be restored."""
    return [name for name in plain.get("methods", ()) if name not in original.methods]


def plain_labels(marginal: Marginal) -> list[Any] | None:
    """As they were given, or else as text, which matches them too: JSON and code hold no dates."""
    if (labels := given_labels(marginal)) is None:
        return None
    return [each if _is_plain(each) else str(each) for each in labels]


def _is_plain(label: Any) -> bool:
    return type(label) in (str, int, bool) or (type(label) is float and math.isfinite(label))


def fingerprints(state: State) -> list[str]:
    """The present one, and any that an earlier release gave for the same call."""
    found = [fingerprint(state)]
    if state.table and not given_labels(columns := state.marginals[1]):
        # Version 0.3 took the numbers that pandas makes up for a frame's columns as labels.
        marginals = state.marginals[0], Marginal(columns, range(len(columns)))
        found.append(fingerprint(replace(state, marginals=marginals)))
    return found


def fingerprint(state: State) -> str:
    """Equal for equal states, in any process. It tells whether a call's arguments have changed."""
    texts = [
        (
            each.name,
            each.labels if given_labels(each) and not is_numbered(each.labels) else None,
            len(each),
        )
        for each in state.marginals
    ]
    digest = hashlib.sha256(json.dumps([texts, _settings(state)], sort_keys=True).encode())
    arrays = [each.probabilities for each in state.marginals]
    if state.table:
        arrays.append(state.table.probabilities)
    if state.joint:
        arrays += [state.joint.masses, state.joint.indices.astype(float)]
    for array in arrays:
        # In single precision, as another machine may compute a last digit differently.
        digest.update(array.astype("<f4").tobytes())
    return digest.hexdigest()


def _settings(state: State) -> dict[str, Any]:
    """The small values."""
    settings = values_of(replace(state, marginals=(), table=None, joint=None))
    if state.alpha == math.inf:  # JSON has no such number
        settings["alpha"] = "infinity"
    if state.methods:
        settings["methods"] = list(state.methods)
    return settings


def _is_at(state: State, axis: int, marginal: Marginal) -> bool:
    return axis < len(state.marginals) and state.marginals[axis] == marginal


def _plain_marginal(marginal: Marginal) -> dict[str, Any]:
    return {
        "name": marginal.name,
        "labels": plain_labels(marginal),
        "probabilities": marginal.probabilities.tolist(),
    }
