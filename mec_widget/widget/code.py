"""Python source that rebuilds a state exactly."""

import math
import sys
from typing import Any

import numpy as np

from ..core.marginal import Marginal
from ..solvers.own import TableFunction
from .snapshot import Snapshot
from .stored import how_to_restore, plain_labels, values_of

_MOST_DENSE_CELLS = 400  # a larger `joint` is written as its positive cells alone


def to_code(snapshot: Snapshot) -> str:
    """Every value is written with `repr`, so floats survive and text stays text.

    A function of the user's is written by its name. One without a name, such as a lambda, is left
    out, and its table is written instead. A comment says what the code then needs.
    """
    functions = snapshot.state.methods
    nameless = [name for name, function in functions.items() if not _has_name(function)]
    state = snapshot.state_without(nameless)
    if observed := state.observed:
        call, arguments = "mec.MECWidget.from_joint", [repr(np.asarray(observed).tolist())]
        labels = [plain_labels(each) or list(each.labels) for each in state.marginals]
        arguments.append(f"labels={labels!r}")
        arguments.append(f"names={list(state.names)!r}")
    else:
        call, arguments = "mec.MECWidget", list(map(_marginal, state.marginals))
    for name, value in values_of(state, _MOST_DENSE_CELLS).items():
        if name not in ("marginals", "table"):
            arguments.append(f"{name}={_source(name, value)}")
    opening = ["import mec_widget as mec", *dict.fromkeys(map(_need, state.methods.values()))]
    if nameless:
        opening.append(f"# {how_to_restore(nameless)}")
    lines = "".join(f"    {argument},\n" for argument in arguments)
    return "\n".join(opening) + f"\n\nw = {call}(\n{lines})\nw\n"


def _source(name: str, value: Any) -> str:
    if name == "methods":
        entries = (f"{key!r}: {_reference(function)}" for key, function in value.items())
        return f"{{{', '.join(entries)}}}"
    return 'float("inf")' if value == math.inf else repr(value)


def _marginal(marginal: Marginal) -> str:
    labels = plain_labels(marginal)
    labelled = "" if labels is None else f", labels={labels!r}"
    return f"mec.Marginal({marginal.probabilities.tolist()!r}{labelled}, name={marginal.name!r})"


def _has_name(function: TableFunction) -> bool:
    """Whether its name, in its module or in the notebook, still leads to this very function."""
    module, name = (str(getattr(function, each, "")) for each in ("__module__", "__name__"))
    if not all(part.isidentifier() for part in (*module.split("."), name)):
        return False
    return getattr(sys.modules.get(module), name, None) is function


def _reference(function: TableFunction) -> str:
    if function.__module__ == "__main__":
        return function.__name__
    return f"{function.__module__}.{function.__name__}"


def _need(function: TableFunction) -> str:
    if function.__module__ == "__main__":
        return f"# First run the cell that defines your function {function.__name__}."
    return f"import {function.__module__}"
