"""Python source that rebuilds a state exactly."""

import math
from dataclasses import fields

import numpy as np

from ..core.marginal import Marginal, given_labels
from .state import State


def to_code(state: State) -> str:
    """Every value is written with `repr`, so floats survive and text stays text."""
    if observed := state.observed:
        call, arguments = "mec.MECWidget.from_joint", [repr(np.asarray(observed).tolist())]
        arguments.append(f"labels={[list(marginal.labels) for marginal in state.marginals]!r}")
        arguments.append(f"names={list(state.names)!r}")
    else:
        call, arguments = "mec.MECWidget", list(map(_marginal, state.marginals))
    plain = State()
    for field in fields(State):
        value = getattr(state, field.name)
        if field.name not in ("marginals", "table") and value != getattr(plain, field.name):
            source = 'float("inf")' if value == math.inf else repr(value)
            arguments.append(f"{field.name}={source}")
    lines = "".join(f"    {argument},\n" for argument in arguments)
    return f"import mec_widget as mec\n\nw = {call}(\n{lines})\nw\n"


def _marginal(marginal: Marginal) -> str:
    labels = given_labels(marginal)
    labelled = "" if labels is None else f", labels={list(labels)!r}"
    return f"mec.Marginal({marginal.probabilities.tolist()!r}{labelled}, name={marginal.name!r})"
