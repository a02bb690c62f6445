"""Numbers as people write them: 0.25, 0,25, 1/4, 25%, 1,234.5, 1 234,5 and 12,345[3]."""

import functools
import math
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

from .errors import InputError

Kind = Literal["whole", "decimal", "percent", "fraction"]

YEAR = re.compile(r"(19|20)\d\d(/\d+)?(\[\w+\]|\*)?")  # 2019, 2019/20, 2019[a]

_LONGEST = 400  # characters; a float has no use for more, and patterns stay quick
_FRACTION = re.compile(r"([+-]?\d+) ?[/\u2044] ?(\d+)")
_CURRENCY = re.compile(r"^([$€£¥₹]|[nN] ?=) ?|\s?[$€£¥₹]$")
# Superscript digits are not among these: 10² may be a hundred.
_FOOTNOTE = re.compile(r"\s?(\[[^][]{1,20}\]|[*†‡§]|\(([a-z]|(n ?= ?)?[\d.,]+ ?%?)\)|[ᵃᵇᶜᵈᵉ])+$")


@dataclass(frozen=True)
class Number:
    """A value, how it was written, and how far rounding may have moved it."""

    value: float
    kind: Kind
    rounding: float = 0.0


def _pattern(mark: str, separator: str) -> re.Pattern[str]:
    # Groups of three, or the Indian 12,34,567.
    grouped = rf"[1-9]\d{{0,2}}(?P<gap>[{separator} '’])(?:\d{{2,3}}(?P=gap))*\d{{3}}"
    return re.compile(
        rf"(?P<sign>[+-]?)(?=[{mark}]?\d)(?P<whole>{grouped}|\d*)(?:[{mark}](?P<part>\d*))?"
        r"(?P<power>[eE][+-]?\d{1,4})? ?(?P<percent>%?)"
    )


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}


@functools.lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, Number]:
    """What the text means under each decimal mark with which it is a number at all.

    >>> {mark: number.value for mark, number in readings("1,234").items()}
    {'.': 1234.0, ',': 1.234}
    """
    if len(text) > _LONGEST:
        return {}
    if not text.isascii():
        if any(unicodedata.category(c) == "No" for c in text) and len(text) > 1:
            return {}  # 1½ and 10² would be flattened to 11/2 and 102
        text = unicodedata.normalize("NFKC", text).replace("−", "-")
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction[2]):
        value = float(Decimal(fraction[1]) / Decimal(fraction[2]))
        return dict.fromkeys(_PATTERNS, Number(value, "fraction"))
    matches = {mark: m for mark, pattern in _PATTERNS.items() if (m := pattern.fullmatch(text))}
    if len(matches) == 2:  # no percentage runs into thousands
        matches = {mark: m for mark, m in matches.items() if not (m["percent"] and m["gap"])}
    return {mark: _number(match) for mark, match in matches.items()}


def _number(match: re.Match[str]) -> Number:
    whole, part = re.sub(r"\D", "", match["whole"]), match["part"] or ""
    power = int(match["power"][1:]) if match["power"] else 0
    if match["percent"]:
        power -= 2
    value = float(f"{match['sign']}{whole or 0}.{part}e{power}")
    if not match["percent"] and value % 1 == 0:
        return Number(value, "whole")
    rounding = float(f"0.5e{power - len(part)}")
    return Number(value, "percent" if match["percent"] else "decimal", rounding)


def undecorated(text: str) -> str:
    """The text without a currency sign, footnote marks, or a second figure in brackets.

    >>> undecorated("$12,345[3]"), undecorated("45 (60%)")
    ('12,345', '45')
    """
    return text if len(text) > _LONGEST else _CURRENCY.sub("", _FOOTNOTE.sub("", text)).strip()


def is_number(text: str) -> bool:
    """Whether it is a number under either decimal mark, perhaps with a sign or a footnote."""
    return text.isdecimal() or bool(readings(text) or readings(undecorated(text)))


def shortened(text: str) -> str:
    return text if len(text) <= 40 else f"{text[:39]}…"


def parse_number(text: str) -> float:
    """One number on its own, where a lone comma or point is the decimal mark."""
    found = readings(text.strip())
    value = min((number.value for number in found.values()), key=abs, default=math.inf)
    if math.isinf(value):
        raise InputError(f"{shortened(text)!r} is not a number. Try 0.25, 0,25, 1/4 or 25%.")
    return value


def parse_order(text: str) -> float:
    """`parse_number`, or a word for infinity."""
    if text.strip().lower() in ("∞", "inf", "infinity"):
        return math.inf
    if not readings(text.strip()):
        raise InputError(f"{shortened(text)!r} is not an order. Try 0.5, 2 or inf.")
    return parse_number(text)
