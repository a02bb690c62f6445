"""What a label is, and the one rule for when two labels are the same.

Two labels are the same if their values are equal, as 1, 1.0 and True are. All missing values
(None, NaN, NA and NaT) count as equal. Two labels are also the same if their texts are, because a
label that was read from a file or typed on the widget is always text.
"""

import datetime
import itertools
import math
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError
from .arrays import Ints
from .foreign import is_missing

_NUMPY_SCALARS = (np.integer, np.float64, np.bool_, np.str_)  # Python has the same values
_MISSING = object()  # the value of every missing label


class Ordered(tuple[Any, ...]):
    """Labels from an ordered categorical. Pickles name this class, so it stays in this module.

    Attributes:
        categories: From the least to the greatest. Some may be no label.
        library: "pandas" or "polars".
    """

    categories: tuple[Any, ...]
    library: str


class _DefaultIndex(tuple[Any, ...]):
    """A class of its own, because Python has only one empty tuple."""


DEFAULT_INDEX = _DefaultIndex()
"""A marker that there are no labels, but that pandas shows these outcomes as 0, 1, 2, ..."""


def ordered(labels: Iterable[Any], categories: Iterable[Any], library: str) -> Ordered:
    """The labels in the categories' order. A label that is no category becomes the greatest."""
    result = Ordered(labels)
    present = (label for label in result if not is_missing(label))
    result.categories, result.library = tuple(dict.fromkeys([*categories, *present])), library
    return result


def with_order_of(source: Any, labels: Iterable[Any]) -> tuple[Any, ...]:
    """The labels, with the order of the column or the labels that they came from, if it has one."""
    if isinstance(source, Ordered):
        return ordered(labels, source.categories, source.library)
    dtype: Any = getattr(source, "dtype", None)
    library = type(dtype).__module__.partition(".")[0]
    if getattr(dtype, "ordered", False) or (library, type(dtype).__name__) == ("polars", "Enum"):
        return ordered(labels, dtype.categories.to_list(), library)
    return tuple(labels)


def as_outcomes(labels: Iterable[object], count: int, subject: str) -> tuple[Any, ...]:
    """The labels that a caller gave, with Python's numbers and text in place of numpy's."""
    if isinstance(labels, str | bytes) or not isinstance(labels, Iterable):
        raise InputTypeError(
            f"{subject} needs a list of labels, one for each outcome, not {labels!r}."
        )
    if isinstance(labels, np.ndarray) and labels.ndim == 1 and labels.dtype.kind in "iuU":
        labels = labels.tolist()  # much quicker than one at a time, below
    given: tuple[Any, ...] = tuple(labels)
    if len(given) != count:
        raise InputError(
            f"{subject} has {count} outcomes but {len(given)} labels. Give one for each outcome."
        )
    kinds = {kind for kind in set(map(type, given)) if issubclass(kind, _NUMPY_SCALARS)}
    kinds.discard(np.timedelta64)  # numpy counts it as an integer
    if kinds:
        given = tuple(each.item() if type(each) in kinds else each for each in given)
    return with_order_of(labels, given)


def label_codes(*lists: Sequence[Any]) -> list[Ints]:
    """A number for each label in each list. Labels are the same where their numbers are equal.

    The numbers count from 0, in order of first appearance.
    """
    labels = list(itertools.chain(*lists))
    if (kinds := set(map(type, labels))) <= {str, int}:  # the usual case: the text is enough
        groups: Iterable[Hashable] = labels if len(kinds) == 1 else map(str, labels)
    else:
        # A marginal may have the category "None" beside None. Then that text is no missing value.
        has_both = any(map(_has_missing_beside_its_text, lists))
        groups = _joined([_keys(label, missing_has_text=not has_both) for label in labels])
    code_of: dict[Hashable, int] = {}
    codes = np.array([code_of.setdefault(group, len(code_of)) for group in groups], np.intp)
    return np.split(codes, np.cumsum([len(each) for each in lists[:-1]], dtype=int))


def distinct(labels: Sequence[Any]) -> tuple[list[Any], Ints]:
    """The first label of each outcome among these, and for each label its outcome's position."""
    [codes] = label_codes(labels)
    return [labels[i] for i in np.unique(codes, return_index=True)[1].tolist()], codes


def whole_number(label: Any) -> int | None:
    """The whole number that a label equals, if it equals one."""
    if type(label) is int:
        return label
    try:
        # Without the first check, a Decimal such as 1e999999999 would take hours.
        return whole if math.isfinite(label.real) and label == (whole := int(label.real)) else None
    except (AttributeError, TypeError, ValueError, ArithmeticError):  # it is no number
        return None


def _has_missing_beside_its_text(labels: Sequence[Any]) -> bool:
    texts = {label for label in labels if isinstance(label, str)}
    return not texts.isdisjoint(("None", "nan", "<NA>", "NaT")) and any(map(is_missing, labels))


def _keys(label: Any, missing_has_text: bool) -> tuple[Hashable, ...]:
    """The keys of a label. Two labels are the same if they share a key."""
    if type(label) in (str, int):
        return (str(label),)
    if is_missing(label):
        return (_MISSING, str(label)) if missing_has_text else (_MISSING,)
    if (whole := whole_number(label)) is not None:
        return str(whole), str(label)
    try:
        hash(label)
    except TypeError:  # a list, for example
        return (str(label),)
    return _value(label), str(label)


def _value(label: Any) -> Hashable:
    if isinstance(label, tuple):
        return tuple(map(_value, label))
    if type(label) is datetime.datetime and label.fold and label.tzinfo:
        # When clocks go back, an hour comes twice, and Python takes the two for equal.
        return label.astimezone(datetime.UTC)
    return _MISSING if is_missing(label) else label


def _joined(keys: list[tuple[Hashable, ...]]) -> list[Hashable]:
    """For each label, one key that stands for all the keys that are linked to its own.

    This is union-find, so the result does not depend on the order of the labels.
    """
    parent: dict[Hashable, Hashable] = {}

    def root(key: Hashable) -> Hashable:
        while key in parent:
            key = parent[key]
        return key

    for own in keys:
        first, last = root(own[0]), root(own[-1])
        if len({first, last}) == 2:  # unlike !=, this compares no numpy value with a tuple
            parent[first] = last  # to the text, so that many values of one text make no long chain
    return [root(own[0]) for own in keys]
