"""Finds a marginal or an outcome that the caller gave by index or by name."""

import warnings
from collections.abc import Iterable, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from ..errors import InputError
from .arrays import Ints
from .checks import check_count
from .labels import label_codes
from .marginal import Marginal, given_labels
from .matching import warn_of_default_index

UNKNOWN, REPEATED = -1, -2
"""Markers in place of an index: no outcome has this label, or several have."""

_MOST_SEARCHED = 1000  # labels, only for a warning, so that a loop over the indices stays quick


def position_of(what: str, key: object, names: Sequence[str | None] | Marginal) -> int:
    """Resolve an index, or a name that occurs once, to an index."""
    if isinstance(key, str) and not isinstance(names, Marginal):
        if key not in names:
            known = ", ".join(map(repr, names[:5])) + ", ..." * (len(names) > 5)
            raise InputError(f"No {what} is called {key!r}. There are {known}.")
        if names.count(key) > 1:
            raise InputError(f"More than one {what} is called {key!r}. Give its index instead.")
        return names.index(key)
    index = check_count(f"The index of the {what}", key, least=-len(names))
    if index >= len(names):
        raise InputError(
            f"There is no {what} {index}: the indices run from 0 to {len(names) - 1}. "
            f"For a label or a name, give text, as in '{index}'."
        )
    return index % len(names)


def position_of_outcome(marginal: Marginal, key: object) -> int:
    """A whole number is an index. Anything else is a label, or the text of one."""
    if _is_whole_number(key):
        return position_of("outcome", key, marginal)
    warn_of_default_index([marginal], [key])
    if isinstance(key, str) and key in marginal.labels:
        return position_of("outcome", key, marginal.labels)
    [index] = positions_by_label(marginal, [key]).tolist()
    return int(index) if index >= 0 else position_of("outcome", str(key), marginal.labels)


def warn_if_also_a_label(marginal: Marginal, key: object, index: int) -> None:
    """A whole number was read as this index. It may be the label of another outcome."""
    if _is_whole_number(key) and given_labels(marginal) and len(marginal) <= _MOST_SEARCHED:
        [by_label] = positions_by_label(marginal, [key])
        if by_label not in (UNKNOWN, index):
            warnings.warn(
                f"{key} was read as an index, so it is the outcome {marginal.label(index)!r} of "
                f"{marginal.name!r}. Give a label as text, as in '{key}'.",
                stacklevel=3,
            )


def positions_by_label(marginal: Marginal, labels: Iterable[object]) -> Ints:
    """The index of the outcome that matches each label, or else `UNKNOWN` or `REPEATED`."""
    own, wanted = label_codes(marginal.outcomes, list(labels))
    index_of = np.full(len(own) + len(wanted), UNKNOWN, np.intp)
    index_of[own] = np.where(np.bincount(own)[own] > 1, REPEATED, np.arange(len(own)))
    return index_of[wanted]


class KeyColumn:
    """Outcomes of one marginal, from the keys of a mapping. A whole number has two readings."""

    def __init__(self, marginal: Marginal, keys: list[Any]) -> None:
        self._marginal, self._keys = marginal, keys
        self._by_label = positions_by_label(marginal, keys)
        self._is_number = np.array(list(map(_is_whole_number, keys)), bool)
        known = self._by_label[self._is_number] != UNKNOWN
        # A marginal without labels has 1, 2, ..., which most of its indices are too.
        self.may_be_labels = bool(known.any() and (given_labels(marginal) or known.all()))
        labels = (key for key in keys if self.may_be_labels or not _is_whole_number(key))
        warn_of_default_index([marginal], labels)

    def indices(self, as_labels: bool) -> Ints:
        """The keys' indices. `as_labels` reads whole numbers as labels, if they may be."""
        indices, marginal = self._by_label.copy(), self._marginal
        if not (as_labels and self.may_be_labels):
            for i in np.flatnonzero(self._is_number).tolist():
                indices[i] = position_of("outcome", self._keys[i], marginal)
        if np.any(indices < 0):
            first = int(np.argmax(indices < 0))
            found = "No" if indices[first] == UNKNOWN else "More than one"
            raise InputError(
                f"{found} outcome is called {self._keys[first]!r} in {marginal.name!r}. "
                "Give its index instead."
            )
        return indices


def _is_whole_number(key: object) -> bool:
    return isinstance(key, Integral) and not isinstance(key, bool)
