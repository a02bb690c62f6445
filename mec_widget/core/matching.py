"""Which outcomes of different marginals are the same outcome."""

import contextlib
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .arrays import Ints
from .marginal import Marginal, given_labels

_NUMBER = re.compile(r"-?\d+(\.\d+)?")


class Codes:
    """Gives each outcome a number, its code. Outcomes that match have the same code.

    They match if their values are equal, as 1 and 1.0 are. They also match if their texts are,
    because a label that was read from a file or typed on the widget is always text.
    """

    def __init__(self) -> None:
        self._code_of: dict[object, int] = {}

    def __len__(self) -> int:
        """A number that is above every code."""
        return len(self._code_of)

    def add(self, marginal: Marginal) -> Ints:
        """The code of each of its outcomes."""
        code_of, outcomes = self._code_of, marginal.outcomes
        if set(map(type, outcomes)) <= {str, int}:  # the usual case, in which the text is enough
            codes = [code_of.setdefault(label, len(code_of)) for label in marginal.labels]
        else:
            codes = list(map(self._add_one, outcomes))
        return np.array(codes, np.intp)

    def find(self, outcome: object) -> int | None:
        """The code of the outcomes that match this one, if any was added."""
        return self._first_code(_keys(outcome))

    def _add_one(self, outcome: object) -> int:
        keys = _keys(outcome)
        if (code := self._first_code(keys)) is None:
            code = len(self)
        for key in keys:
            self._code_of.setdefault(key, code)
        return code

    def _first_code(self, keys: list[object]) -> int | None:
        for key in keys:
            if key in self._code_of:
                return self._code_of[key]
        return None


def _keys(outcome: Any) -> list[object]:
    """Its value, its text, and the text of the whole number that it equals."""
    if type(outcome) in (str, int):
        return [str(outcome)]
    try:
        hash(outcome)
    except TypeError:  # a list, for example
        return [str(outcome)]
    keys = [outcome, str(outcome)]
    # Each of these errors means that it is no finite number.
    with contextlib.suppress(AttributeError, TypeError, ValueError, ArithmeticError):
        if outcome == (whole := int(outcome.real)):
            keys.append(str(whole))
    return keys


def outcome_codes(marginals: Sequence[Marginal]) -> list[Ints]:
    """A number for each outcome of each marginal. Outcomes match where their numbers are equal.

    A marginal without labels is counted from 0 or from 1, if the others' labels are. Otherwise it
    takes the labels of the first labelled marginal, by position.
    """
    known = Codes()
    codes = {axis: known.add(each) for axis, each in enumerate(marginals) if given_labels(each)}
    longest = _longest_without_labels(marginals)
    unlabelled = len(known) + np.arange(longest)  # so far, they match only each other
    if codes and longest:
        if (start := _first_number(marginals, known)) is None:
            first = codes[min(codes)][:longest]
            unlabelled[: len(first)] = first
        else:
            for position in range(longest):
                if (code := known.find(start + position)) is not None:
                    unlabelled[position] = code
    return [codes.get(axis, unlabelled[: len(m)]) for axis, m in enumerate(marginals)]


def matched_by_position(marginals: Sequence[Marginal]) -> bool:
    """Whether position decides which outcomes match, and not the labels that are shown.

    That is so if a marginal has no labels, unless its "1", "2", ... match the others' labels.
    """
    if not _longest_without_labels(marginals):
        return False
    known = Codes()
    for marginal in filter(given_labels, marginals):
        known.add(marginal)
    return _first_number(marginals, known) != 1


def _longest_without_labels(marginals: Sequence[Marginal]) -> int:
    return max((len(each) for each in marginals if not given_labels(each)), default=0)


def _first_number(marginals: Sequence[Marginal], known: Codes) -> int | None:
    """Whether the labels count from 0 or from 1, or None if they do neither."""
    labels = (label for each in filter(given_labels, marginals) for label in each.labels)
    numbers = [float(label) for label in labels if _NUMBER.fullmatch(label)]
    if not numbers or not all(number.is_integer() for number in numbers):
        return None
    least = int(min(numbers))
    if least < 0 or known.find(least) is None:  # text such as "01" is not the number 1
        return None
    if least <= 1:
        return least
    # Some throws of a die may lack the 1, beside a list of six probabilities.
    return 1 if max(numbers) <= _longest_without_labels(marginals) else None


def agreeing(codes: Sequence[Ints], indices: Ints) -> np.typing.NDArray[np.bool_]:
    """For each cell, whether all of its outcomes match."""
    first = codes[0][indices[:, 0]]
    same = np.ones(len(indices), bool)
    for axis in range(1, len(codes)):
        same &= codes[axis][indices[:, axis]] == first
    return same
