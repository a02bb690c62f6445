"""Python source that rebuilds a state exactly."""

import math
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from enum import Enum
from typing import Any

import numpy as np

from ..core.labels import Ordered
from ..core.marginal import Marginal, given_labels
from .changes import as_called, is_numbered
from .joint import Joint
from .slides import completed, with_slides
from .snapshot import Snapshot
from .state import Lecture, Slide, State
from .stored import how_to_restore, values_of, without_functions
from .stored_labels import UnknownTypeError, imported, plain_label, source_of

_MOST_DENSE_CELLS = 400  # a larger `joint` is written as its positive cells alone


def to_code(snapshot: Snapshot) -> str:
    """The source code of a state. Values are written with `repr`, so floats and text survive.

    A function of the user's is written by its name. One without a name, such as a lambda, is left
    out, and its table is written instead. A comment says what the code then needs.
    """
    nameless = [name for name, each in snapshot.state.functions.items() if not _has_name(each)]
    state, labels = without_functions(snapshot, nameless), _Labels()
    lines = _lecture(state, state.lecture, labels) if state.lecture else _call(state, labels)
    needs = [
        *sorted(labels.imports),
        *sorted(labels.comments),
        *map(_need, state.functions.values()),
    ]
    opening = ["import mec_widget as mec", *dict.fromkeys(needs)]
    if nameless:
        opening.append(f"# {how_to_restore(nameless)}")
    return "\n".join([*opening, "", *lines, "w", ""])


def _call(state: State, labels: "_Labels", *more: str) -> list[str]:
    """The lines that make the widget. `more` are further lines among the arguments."""
    if observed := state.observed:
        call, arguments = "mec.MECWidget.from_joint", [repr(np.asarray(observed).tolist())]
        if any(map(_has_numbers_as_text, state.marginals)):
            arguments.append(f"marginals={_source('marginals', state.marginals, labels)}")
        else:
            arguments.append(f"labels={_source('labels', state.typed_labels, labels)}")
            arguments.append(f"names={list(state.names)!r}")
    else:
        call, arguments = "mec.MECWidget", list(map(labels.marginal, state.marginals))
    for name, value in values_of(state, _MOST_DENSE_CELLS).items():
        if name not in ("marginals", "table", "has_work"):
            arguments.append(f"{name}={_source(name, value, labels)}")
    inside = [*(f"{argument}," for argument in arguments), *more]
    return [f"w = {call}(", *(f"    {line}" for line in inside), ")"]


def _lecture(state: State, lecture: Lecture, labels: "_Labels") -> list[str]:
    """The call with its slides, and then what has been edited on the slide shown."""
    lecture = with_slides(replace(lecture, start=as_called(lecture.start)), lecture.slides)
    more = ["slides=["]
    for slide in lecture.slides:
        values = {"caption": slide.caption, **slide.values()}
        entries = (f"{name!r}: {_source(name, value, labels)}" for name, value in values.items())
        more.append(f"    {{{', '.join(entries)}}},")
    more += ["],", f"slide={lecture.position},"] if lecture.position else ["],"]
    lines = _call(lecture.start, labels, *more)
    if edits := completed(Slide("", state), lecture.slide.written).values():
        lines.append("with w.hold_trait_notifications():  # the edits on the slide shown")
        lines += [f"    w.{name} = {_source(name, value, labels)}" for name, value in edits.items()]
    if any(each != lecture.slides[position].written for position, each in lecture.seen.items()):
        lines.append("# The edits on other slides are not in this code. Update slide puts them in.")
    return lines


def _source(name: str, value: Any, labels: "_Labels") -> str:
    if name == "methods":
        entries = (f"{key!r}: {_reference(function)}" for key, function in value.items())
        return f"{{{', '.join(entries)}}}"
    if name == "marginals" and isinstance(value[0], Marginal):
        return f"[{', '.join(map(labels.marginal, value))}]"
    if name == "labels":
        return f"[{', '.join(map(labels.source, value))}]"
    if isinstance(value, Joint):
        value = value.plain(_MOST_DENSE_CELLS)
    return 'float("inf")' if value == math.inf else repr(value)


def _has_numbers_as_text(marginal: Marginal) -> bool:
    """Whether the labels are the texts "1", "2", ..., which the trait `labels` takes for none."""
    return set(map(type, marginal.outcomes)) == {str} and is_numbered(marginal.labels)


class _Labels:
    """Writes labels, and notes what their source needs."""

    def __init__(self) -> None:
        self.imports: set[str] = set()
        self.comments: set[str] = set()

    def marginal(self, marginal: Marginal) -> str:
        labels = given_labels(marginal)
        labelled = "" if labels is None else f", labels={self.source(labels)}"
        return (
            f"mec.Marginal({marginal.probabilities.tolist()!r}{labelled}, name={marginal.name!r})"
        )

    def source(self, labels: Sequence[Any]) -> str:
        if not isinstance(labels, Ordered):
            return self._list(labels)
        if labels.library == "pandas":
            categorical = imported("pandas.Categorical", self.imports)
            categories = self._list(labels.categories)
            return f"{categorical}({self._list(labels)}, {categories}, ordered=True)"
        series, enum = (imported(f"polars.{name}", self.imports) for name in ("Series", "Enum"))
        texts = [None if each is None else str(each) for each in labels]  # it takes only text
        return f"{series}({texts!r}, dtype={enum}({list(map(str, labels.categories))!r}))"

    def _list(self, labels: Sequence[Any]) -> str:
        return f"[{', '.join(map(self._one, labels))}]"

    def _one(self, label: Any) -> str:
        kind = type(label)
        with suppress(UnknownTypeError):
            return source_of(plain_label(label), self.imports)
        if isinstance(label, Enum) and label.name in kind.__members__ and _has_name(kind):
            self.imports.add(_need(kind))
            return f"{_reference(kind)}[{label.name!r}]"
        self.comments.add(f"# Labels of the type {kind.__name__!r} are written as text.")
        return repr(str(label))


def _has_name(function: Callable[..., Any]) -> bool:
    """Whether its name, in its module or in the notebook, still leads to this very function."""
    module, name = (str(getattr(function, each, "")) for each in ("__module__", "__name__"))
    if not all(part.isidentifier() for part in (*module.split("."), name)):
        return False
    return getattr(sys.modules.get(module), name, None) is function


def _reference(function: Callable[..., Any]) -> str:
    if function.__module__ == "__main__":
        return function.__name__
    return f"{function.__module__}.{function.__name__}"


def _need(function: Callable[..., Any]) -> str:
    if function.__module__ == "__main__":
        kind = "class" if isinstance(function, type) else "function"
        return f"# First run the cell that defines your {kind} {function.__name__}."
    return f"import {function.__module__}"
