"""Which outcomes of different marginals are the same outcome, also where some have no labels."""

import numbers
import re
import warnings
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

import numpy as np

from .arrays import Ints
from .foreign import is_missing
from .labels import label_codes, whole_number
from .marginal import Marginal, given_labels, has_default_index

_NUMBER = re.compile(r"-?\d+(\.\d+)?")


def outcome_codes(marginals: Sequence[Marginal]) -> list[Ints]:
    """A number for each outcome of each marginal. Outcomes match where their numbers are equal.

    A marginal without labels is counted from 0 or from 1, if the others' labels are. Otherwise it
    takes the labels of the first labelled marginal, by position.
    """
    labelled = [each.outcomes for each in marginals if given_labels(each)]
    longest = _longest_without_labels(marginals)
    if not labelled:
        return [np.arange(len(each)) for each in marginals]
    if (start := _first_number(marginals)) is None:
        codes = label_codes(*labelled)
        unlabelled = sum(map(len, labelled)) + np.arange(longest)  # they match only each other
        unlabelled[: len(codes[0])] = codes[0][:longest]
    else:
        *codes, unlabelled = label_codes(*labelled, range(start, start + longest))
    in_turn = iter(codes)
    return [next(in_turn) if given_labels(m) else unlabelled[: len(m)] for m in marginals]


def matched_by_position(marginals: Sequence[Marginal]) -> bool:
    """Whether position decides which outcomes match, and not the labels that are shown.

    That is so if a marginal has no labels, unless its "1", "2", ... match the others' labels.
    """
    return _longest_without_labels(marginals) > 0 and _first_number(marginals) != 1


def agreeing(codes: Sequence[Ints], indices: Ints) -> np.typing.NDArray[np.bool_]:
    """For each cell, whether all of its outcomes match."""
    first = codes[0][indices[:, 0]]
    same = np.ones(len(indices), bool)
    for axis in range(1, len(codes)):
        same &= codes[axis][indices[:, axis]] == first
    return same


def index_meets_numbers(marginals: Sequence[Marginal], labels: Iterable[object] = ()) -> str:
    """A warning, if one has pandas' default index, and the others' labels or these hold numbers."""
    numbered = next(filter(has_default_index, marginals), None)
    if numbered is None or not any(map(_is_number, chain(labels, _all_labels(marginals)))):
        return ""
    subject = "A marginal" if numbered.name is None else f"Marginal {numbered.name!r}"
    return (
        f"{subject} came with pandas' default index 0, 1, ..., which is not read as labels. Its "
        "outcomes are 1, 2, ... To use the index as labels, give it a name, as in "
        "data.rename_axis('x'). If 1, 2, ... is right, pass data.to_numpy()."
    )


def warn_of_default_index(marginals: Sequence[Marginal], labels: Iterable[object] = ()) -> None:
    if warning := index_meets_numbers(marginals, labels):
        warnings.warn(warning, stacklevel=3)


def _longest_without_labels(marginals: Sequence[Marginal]) -> int:
    return max((len(each) for each in marginals if not given_labels(each)), default=0)


def _all_labels(marginals: Sequence[Marginal]) -> Iterator[Any]:
    return (label for each in marginals for label in given_labels(each) or ())


def _is_number(label: object) -> bool:
    if isinstance(label, str):
        return _NUMBER.fullmatch(label) is not None
    if isinstance(label, int):  # only to save time
        return True
    is_real = isinstance(label, numbers.Real | Decimal) and not isinstance(label, np.timedelta64)
    return is_real and not is_missing(label) and abs(label) != np.inf  # type: ignore[arg-type]


def _first_number(marginals: Sequence[Marginal]) -> int | None:
    """Whether a marginal without labels is counted from 0 or from 1, or None for neither."""
    if not (longest := _longest_without_labels(marginals)):
        return None
    labels = list(filter(_is_number, _all_labels(marginals)))
    found = [whole_number(float(label) if isinstance(label, str) else label) for label in labels]
    values = [value for value in found if value is not None]
    if not values or len(values) < len(found):
        return None
    least = min(values)
    codes, [code_of_least] = label_codes(labels, [least])
    if least < 0 or code_of_least not in codes:  # text such as "01" is not the number 1
        return None
    if least <= 1:
        return least
    # Some throws of a die may lack the 1, beside a list of six probabilities.
    return 1 if max(values) <= longest else None
