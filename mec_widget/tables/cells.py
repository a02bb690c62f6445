"""What the text of each cell is: a number, a word, or a sign that there is no number."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..numerals import readings, undecorated
from .words import names_missing

Flags = np.typing.NDArray[np.bool_]

NEAR = 0.02  # how far shares may be from their whole: three thirds typed as 0.33 are near enough

_DASH = re.compile(r"[-\u2010-\u2015−·]{1,3}")
_PLAIN = re.compile(r"(?=.{1,40}$)\d+(\.\d+)?(e-\d\d?)?", re.ASCII)
_LONG = 50_000  # rows, from which a column is parsed at once and not cell by cell
_NOT_PLAIN = re.compile(r"[^-0-9.e\n]|\.000$", re.MULTILINE)
_THOUSANDS = re.compile(r"[1-9]\d{0,2}\.\d{3}")
_MAY_BE_NO_WORD = re.compile(r"(?i:n[./]?a|n ?=|null|none|inf)")
_UNKNOWN = re.compile(r"(?i:n[./]a\.?|na|-?inf)|[?:*….]+|#[A-Z/0]+[!?]?|=.+")
BOUND = re.compile(r"[<>≤≥~≈]=? ?[\d.,]+ ?%?")


class Kind(IntEnum):
    EMPTY = 0
    DASH = 1
    MISSING = 2  # as programs print it: NaN, NA, null
    UNKNOWN = 3  # a value that is not given: n/a, <0.1%, #DIV/0!
    WORD = 4
    NUMBER = 5
    PERCENT = 6
    FRACTION = 7


class Verbatim(str):
    """Text whose spaces are meant, as they are in quotation marks."""

    __slots__ = ()


class Stored(Verbatim):
    """The text of a number that was stored as one, so that its point is a decimal point."""

    __slots__ = ()


def is_near(sums: Any, whole: float = 1) -> Any:
    """Whether a sum of shares is near its whole, or which of several are."""
    return abs(sums / whole - 1) <= NEAR


def likely_whole(total: float) -> int:
    """The likely whole of a sum: 1 for probabilities, and 100 for percentages without a sign."""
    return 1 if total < 10 else 100


def trimmed(text: str) -> str:
    """The text without the outer spaces, visible or not, left by copying and joining files."""
    return text if isinstance(text, Verbatim) else text.strip().strip("\ufeff\u200b").strip()


@dataclass(frozen=True)
class Cells:
    """The kind of each cell, its value under each decimal mark (or NaN), and its rounding."""

    kinds: np.typing.NDArray[Any]
    point: Floats
    comma: Floats
    rounding: Floats

    def __getitem__(self, rows: Any) -> "Cells":
        return Cells(self.kinds[rows], self.point[rows], self.comma[rows], self.rounding[rows])


def parse(texts: Sequence[str]) -> Cells:
    found: Any = np.fromiter(map(_parse, texts), np.dtype((np.float64, 4)), len(texts))
    return Cells(found[:, 0].astype(np.int8), found[:, 1], found[:, 2], found[:, 3])


def parse_plain(texts: Sequence[str]) -> Cells | None:
    """Parse a long column at once if it is all unrounded numbers, as programs write them."""
    if len(texts) < _LONG or _NOT_PLAIN.search("\n".join(texts)):
        return None
    try:
        values = np.fromiter(map(float, texts), np.float64, len(texts))
    except ValueError:
        return None
    whole = values == np.rint(values)
    if np.all(whole | (values >= 1)) and not whole.all():  # nothing rules out 1.234 as thousands
        return None
    kinds = np.full(len(texts), Kind.NUMBER, np.int8)
    return Cells(kinds, values, np.where(whole, values, np.nan), np.zeros(len(texts)))


def kind_of(text: str) -> Kind:
    return Kind(int(_parse(text)[0]))


def value_of(text: str) -> float:
    """The smaller reading of a number, for judging a table before its decimal mark is known."""
    return float(np.fmin(*_parse(text)[1:3]))


_NO_NUMBER = {kind: (float(kind), math.nan, math.nan, 0.0) for kind in Kind}
_NUMBER, _WORD = float(Kind.NUMBER), _NO_NUMBER[Kind.WORD]
_KINDS = {"percent": Kind.PERCENT, "fraction": Kind.FRACTION}


def _parse(text: str) -> tuple[float, float, float, float]:
    # The first three cases only save time, on the cells of which there can be millions.
    if text.isdecimal() and len(text) < 300:  # more digits would overflow
        return _NUMBER, (value := float(text)), value, 0.0
    if text[:1].isalpha() and not _MAY_BE_NO_WORD.match(text):
        return _WORD
    if (plain := _PLAIN.fullmatch(text)) and not plain[2] and not _THOUSANDS.fullmatch(text):
        return _NUMBER, float(text), math.nan, 5 * 0.1 ** len(plain[1])
    found = readings(text) or readings(undecorated(text))
    if not found:
        return _NO_NUMBER[_without_number(text)]
    if isinstance(text, Stored):
        found = dict.fromkeys(".,", found["."])
    point, comma = (found[mark].value if mark in found else math.nan for mark in ".,")
    kind = _KINDS.get(next(iter(found.values())).kind, Kind.NUMBER)
    return kind, point, comma, max(number.rounding for number in found.values())


def _without_number(text: str) -> Kind:
    if not text:
        return Kind.EMPTY
    bare = undecorated(text) or text
    if _DASH.fullmatch(bare):
        return Kind.DASH
    if names_missing(text):
        return Kind.MISSING
    return Kind.UNKNOWN if _UNKNOWN.fullmatch(bare) or BOUND.fullmatch(bare) else Kind.WORD
