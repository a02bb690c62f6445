"""Numbers and labels, written to fit in a picture."""

import functools
from collections import defaultdict
from collections.abc import Sequence
from os.path import commonprefix

import numpy as np

from ..core.arrays import Floats

_MANY = 12  # outcomes a side, beyond which the masses are small
_SHORT = 8  # characters, which a label is always given room for


def shared_digits(cells: Floats, *totals: Sequence[float] | Floats) -> int:
    """The decimals for every number in one table: two if that is exact, and otherwise more."""
    hundredths = 100 * np.concatenate((cells.ravel(), *totals))
    if np.abs(hundredths - np.rint(hundredths)).max(initial=0) < 1e-7:
        return 2
    return 4 if max(map(len, totals), default=0) > _MANY else 3


def cell_text(mass: float, digits: int) -> str:
    """A probability as every picture prints it. A positive one is never written as 0."""
    return "≈0" if 0 < mass < 0.5 * 10**-digits else f"{mass:.{digits}f}"


@functools.lru_cache(maxsize=64)
def brief(labels: tuple[str, ...]) -> tuple[str, ...]:
    """Labels that start alike with that start abridged, so that they differ where they are cut.

    >>> brief(("Strongly agree", "Strongly disagree", "Neutral"))
    ('Str…agree', 'Str…disagree', 'Neutral')
    """
    abridged = _abridged(set(labels), 3)
    return tuple(label if len(label) <= _SHORT else abridged[label] for label in labels)


def cut(text: str, room: float) -> str:
    """The text cut to at most `room` characters, with an ellipsis last if any were dropped."""
    return text if len(text) <= room else f"{text[: int(room) - 1]}…"


def fitted(labels: Sequence[str], room: int) -> list[str]:
    """Labels for a place that shows about this many characters of each."""
    both = zip(labels, brief(tuple(labels)), strict=True)
    return [label if len(label) <= room else short for label, short in both]


def _abridged(texts: set[str], kept: int) -> dict[str, str]:
    """Group texts by their first character, and cut each group's common start to `kept` of them.

    What follows the common start is abridged in the same way.
    """
    groups = defaultdict(list)
    for text in texts:
        groups[text[:1]].append(text)
    result = {}
    for group in groups.values():
        if len(group) == 1:
            result[group[0]] = group[0]
            continue
        start = commonprefix(group)  # noqa: RUF071 (these are not paths)
        head = start
        if len(start) > kept + 1:
            head = f"{start[:kept].rstrip()}…{_begun_word(start)}"
        rests = _abridged({text[len(start) :] for text in group}, 1)
        result |= {text: head + rests[text[len(start) :]] for text in group}
    return result


def _begun_word(text: str) -> str:
    """The end of a text after its last space or sign, if that is at most 3 characters."""
    for length in range(min(4, len(text))):
        if not text[-1 - length].isalnum():
            return text[len(text) - length :]
    return ""
