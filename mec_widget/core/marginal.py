"""`Marginal`: a checked distribution. Every input is converted to one."""

import pickle
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Protocol, Self, TypeAlias

import numpy as np

from ..errors import InputError
from .arrays import Floats, frozen
from .checks import refuse_keywords
from .containers import Column, column_of, columns_of, is_label_of_total
from .foreign import is_array_of_numbers, library_of
from .labels import DEFAULT_INDEX, as_outcomes
from .probabilities import as_counts, as_probabilities, as_vector, as_weights

LETTERS = "XYZWVUTS"
_TOTAL_ROUNDING = 1e-3  # how far from one half the share of a rounded total may be
_MOST_NOTES = 100  # columns of a table that may turn out to be no marginals


class _HasArray(Protocol):
    def __array__(self) -> np.typing.NDArray[Any]: ...


MarginalLike: TypeAlias = "Marginal | Iterable[Any] | Mapping[Any, Any] | _HasArray"


class Marginal:
    """A discrete distribution with a label for each outcome. Immutable.

    Args:
        values: A sequence, array, mapping of label to weight, pandas or polars Series, torch or
            jax array, finite scipy distribution, or `Marginal`. Whole numbers are counts and are
            scaled. Other numbers must sum to 1 within the rounding of their type.
        labels: One for each outcome. By default the mapping's keys or the Series' index. They are
            kept as they are in `outcomes`, and as text in `labels`.
        name: What to call the variable. By default the Series' name, if it has one.
        normalize: Scale the values to sum to 1, whatever their sum.

    >>> Marginal({"sun": 3, "rain": 1}, name="Weather")
    Marginal([0.75, 0.25], labels=['sun', 'rain'], name='Weather')
    """

    __slots__ = ("_counts", "_has_default_index", "_labels", "_name", "_outcomes", "_probabilities")
    _probabilities: Floats
    _outcomes: tuple[Any, ...] | None  # None if no labels were given
    _labels: tuple[str, ...] | None  # their text
    _name: str | None
    _counts: np.typing.NDArray[Any] | None  # if it came as counts or fractions
    _has_default_index: bool

    def __init__(
        self,
        values: MarginalLike,
        labels: Iterable[object] | None = None,
        name: object = None,
        normalize: bool = False,
        **unknown: object,
    ) -> None:
        refuse_keywords("Marginal", unknown, ("values", "labels", "name", "normalize"))
        if isinstance(values, Marginal):
            column = Column(values._probabilities, labels_to_copy(values), values._name)
        else:
            column = column_of(values, _subject(name))
        name = column.name if name is None else name
        subject = _subject(name)
        array = as_vector(column.values, subject)
        self._name = None if name is None else str(name)
        labels = column.labels if labels is None else labels
        self._has_default_index = labels is DEFAULT_INDEX
        labels = None if self._has_default_index else labels
        self._outcomes = None if labels is None else as_outcomes(labels, len(array), subject)
        self._labels = None if self._outcomes is None else tuple(map(str, self._outcomes))
        weights = as_weights(array, lambda i: f"{subject}: outcome {self.label(i)!r}")
        self._counts = values._counts if isinstance(values, Marginal) else as_counts(array, weights)
        self._probabilities = frozen(as_probabilities(weights, array.dtype, normalize, subject))

    @property
    def probabilities(self) -> Floats:
        """A read-only float64 array that sums to 1."""
        return self._probabilities

    @property
    def outcomes(self) -> tuple[Any, ...]:
        """The labels as they were given, or 1, 2, ... if none were."""
        return self._outcomes or tuple(range(1, len(self) + 1))

    @property
    def labels(self) -> tuple[str, ...]:
        """The text of each of `outcomes`."""
        return self._labels or tuple(map(str, self.outcomes))

    @property
    def name(self) -> str | None:
        """What the variable is called, or None."""
        return self._name

    def label(self, index: int) -> str:
        """The label of one outcome, without building all of `labels`."""
        return str(index + 1) if self._labels is None else self._labels[index]

    def __len__(self) -> int:
        return len(self._probabilities)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Floats:
        array = np.asarray(self._probabilities, dtype=dtype)
        return array.copy() if copy else array

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Marginal):
            return NotImplemented
        same_text = (self._name, self._labels) == (other._name, other._labels)
        return same_text and np.array_equal(self._probabilities, other._probabilities)

    def __hash__(self) -> int:
        return hash((self._name, self._labels, self._probabilities.tobytes()))

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...], object]:
        labels = self._outcomes if _can_be_pickled(self._outcomes) else self._labels
        # pickle sets these after it calls the class.
        slots = {"_counts": self._counts, "_has_default_index": self._has_default_index}
        return type(self), (self._probabilities, labels, self._name), (None, slots)

    def __repr__(self) -> str:
        parts = [_shortened_list([f"{p:.6g}" for p in self._probabilities[:9]])]
        if self._outcomes is not None:
            parts.append(f"labels={_shortened_list([repr(each) for each in self._outcomes[:9]])}")
        if self._name is not None:
            parts.append(f"name={self._name!r}")
        return f"Marginal({', '.join(parts)})"


def given_labels(marginal: Marginal) -> tuple[Any, ...] | None:
    """The labels as they were given, which need not be text, or None if none were."""
    return marginal._outcomes


def labels_to_copy(marginal: Marginal) -> tuple[Any, ...] | None:
    """The argument `labels` that gives another marginal the same outcomes."""
    return DEFAULT_INDEX if marginal._has_default_index else marginal._outcomes


def has_default_index(marginal: Marginal) -> bool:
    """Whether it has no labels, but came from pandas, which showed 0, 1, 2, ... beside it."""
    return marginal._has_default_index


def same_marginals(first: tuple[Marginal, ...], second: tuple[Marginal, ...]) -> bool:
    """Whether they are equal, and their labels have the same types. `==` sees only the text."""
    if first != second:
        return False
    pairs = ((a._outcomes, b._outcomes) for a, b in zip(first, second, strict=True))
    return all(a is b or _types(a) == _types(b) for a, b in pairs)


def _types(labels: tuple[Any, ...] | None) -> tuple[object, ...]:
    return getattr(labels, "categories", None), *map(type, labels or ())


def given_counts(marginal: Marginal) -> list[int] | None:
    """Integers in exactly the ratios of its probabilities, if it came as counts or fractions."""
    return None if marginal._counts is None else list(marginal._counts.tolist())


def default_name(position: int, count: int) -> str:
    """X, Y, Z, W, ... for up to eight marginals; X1, X2, ... for more."""
    return LETTERS[position] if count <= len(LETTERS) else f"X{position + 1}"


@dataclass(frozen=True)
class Limit:
    """The most marginals that something takes. `message` may hold {most} and {count}."""

    most: int
    message: str

    def check(self, count: int) -> None:
        if count > self.most:
            raise InputError(self.message.format(most=f"{self.most:,}", count=f"{count:,}"))

    def check_columns(self, count: int, numeric: Iterable[bool]) -> None:
        """Refuse a table that is far too wide, before the role of each column is worked out."""
        if count > self.most + _MOST_NOTES and (found := sum(numeric)) > self.most + _MOST_NOTES:
            self.check(found)


def as_marginals(
    given: Iterable[Any],
    normalize: bool = False,
    names: Sequence[str] = (),
    limit: Limit | None = None,
) -> tuple[Marginal, ...]:
    """Turn a function's arguments into named marginals.

    A frame stands for its columns, and a list of `Marginal` for its items. A marginal that has
    no name takes the one at its position in `names`, or else the default. Too many for `limit`
    are refused before any is converted.
    """
    given = list(given)
    if limit:
        limit.check(len(given))
    sources: list[Marginal | Column] = []
    for each in given:
        if is_array_of_numbers(each):
            sources.append(Column(each))
            continue
        if limit and library_of(each, "DataFrame"):
            limit.check_columns(each.shape[1], map(is_numeric, each.dtypes))
        if (columns := columns_of(each)) is not None:
            sources += columns
        elif isinstance(each, list | tuple) and each and all(isinstance(m, Marginal) for m in each):
            sources += each
        elif isinstance(each, Marginal):
            sources.append(each)
        else:
            sources.append(column_of(each, f"Marginal number {len(sources) + 1}"))
    if limit:
        limit.check(len(sources))

    marginals = []
    for position, source in enumerate(sources):
        name = names[position] if position < len(names) else default_name(position, len(sources))
        if isinstance(source, Column):
            own = name if source.name is None else source.name
            marginals.append(Marginal(source.values, source.labels, own, normalize))
            warn_of_total(marginals[-1])
        else:
            marginals.append(Marginal(source, name=name) if source.name is None else source)
    return tuple(marginals)


def is_numeric(dtype: Any) -> bool:
    return bool(dtype.is_numeric() if hasattr(dtype, "is_numeric") else dtype.kind in "iuf")


def warn_of_total(marginal: Marginal) -> None:
    """A Series or a mapping may come with its total, which would take half of the probability."""
    if marginal._labels is None or len(marginal) < 3:
        return
    largest = int(marginal.probabilities.argmax())
    label = marginal.label(largest)
    if abs(marginal.probabilities[largest] - 0.5) < _TOTAL_ROUNDING and is_label_of_total(label):
        warnings.warn(
            f"Outcome {label!r} of {marginal.name!r} is the sum of the others. If it is a total, "
            "drop it: it is being read as an outcome.",
            stacklevel=2,
        )


def _subject(name: object) -> str:
    return "The marginal" if name is None else f"Marginal {str(name)!r}"


def _can_be_pickled(outcomes: tuple[Any, ...] | None) -> bool:
    """A label can be any object, such as a member of a class that was defined in a function."""
    try:
        pickle.dumps(outcomes)
    except Exception:  # each kind of object fails in its own way
        return False
    return True


def _shortened_list(items: list[str]) -> str:
    return f"[{', '.join(items if len(items) <= 8 else [*items[:8], '...'])}]"
