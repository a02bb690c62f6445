"""Tells the rows of totals, bases and means from the outcomes.

A row is left out only if both its label and its numbers suggest it. Being a sum is not enough: so
is the last of the counts 1, 1, 2. With only one of the two signs it stays, as a suspect.
"""

from collections.abc import Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ...applications.lookalikes import is_sum
from ...core.arrays import Floats
from .. import words
from ..cells import NEAR, Flags, Kind, is_near
from .values import Values

_MOST_TRIED = 1000  # a total is large, so only the labels of the largest rows are looked at
_SUM, _BASE = "is the sum of the others", "looks like a base or a mean"


class Verdict(Enum):
    CERTAIN = auto()  # it is left out
    LIKELY = auto()  # it is left out, with a warning, unless the caller has said what to drop
    SUSPECT = auto()  # it stays, with a warning


class Finding(NamedTuple):
    """A verdict on some rows. `reason` continues a sentence about the first of them."""

    verdict: Verdict
    reason: str
    rows: list[int]


def judge_rows(values: Values, labels: Sequence[str] | None, guess: bool) -> list[Finding]:
    """Find the rows that may be totals, bases or means.

    If `guess` is false, the caller has said what to drop, so "All" is not a certain total.
    """
    texts = labels or ()
    named = _named_totals(values, texts)
    kept = np.ones(len(values.numbers), bool)
    found: dict[tuple[Verdict, str], list[int]] = {}
    bases = _named_bases(texts, named)
    if not bases or not _others_are_shares(values, bases, named):
        counts = _counts_among_shares(values) if texts else []
        bases = [i for i in counts if words.names_statistic(texts[i])]
    if bases:
        kept[bases] = False
        found[Verdict.LIKELY, _BASE] = sorted(bases)
    tried = named
    if len(kept) == 2:  # "All" or "World" beside one other answer may equal it by chance
        tried = [i for i in named if words.names_total(texts[i]) and texts[i].lower() != "all"]
    for row, (parts, is_whole_table) in sorted(_sums(values, tried, kept).items()):
        kept[row] = False
        label, exact = texts[row], _is_exact_sum(values, row, parts)
        # A lone total of only some rows may be a chance. "All" may be an answer in a survey.
        is_expected = is_whole_table or len(named) > 1
        is_plain = words.is_plain_total(label) and (guess or label.lower() != "all")
        verdict = Verdict.CERTAIN if exact and is_plain and is_expected else Verdict.LIKELY
        reason = _SUM if is_whole_table else "is the sum of the rows next to it"
        if not exact:
            reason = "looks like a total, although it is not exactly the sum"
        found.setdefault((verdict, reason), []).append(row)
    if kept.all() and _ends_in_unnamed_total(values, texts[-1] if texts else None):
        kept[-1] = False
        found[Verdict.LIKELY, _SUM] = [len(kept) - 1]
    findings = [Finding(verdict, reason, rows) for (verdict, reason), rows in found.items()]
    return findings + _suspects(values, texts, named, kept)


def _named_totals(values: Values, labels: Sequence[str]) -> list[int]:
    if not labels:
        return []
    large = np.sort(np.argsort(-values.numbers.sum(axis=1))[:_MOST_TRIED]).tolist()
    return [i for i in large if words.names_total(labels[i]) or words.names_whole(labels[i])]


def _named_bases(labels: Sequence[str], totals: list[int]) -> list[int]:
    """The rows at either end that are named like a base or a mean."""
    found = []
    for rows in (range(len(labels) - 1, -1, -1), range(len(labels))):
        for row in rows:
            if row in totals:
                continue
            if not words.names_statistic(labels[row]) or row in found:
                break
            found.append(row)
    return found


def _others_are_shares(values: Values, bases: list[int], totals: list[int]) -> bool:
    """Whether the other rows sum to 1 or 100% without the bases, or only they have % signs."""
    others = np.ones(len(values.numbers), bool)
    others[bases + totals] = False
    if others.sum() < 2:
        return False
    rest, own = values[others], values[bases]
    in_percent = (rest.kinds == Kind.PERCENT).any(axis=0) & (own.kinds == Kind.NUMBER).any(axis=0)
    sums, extra = rest.numbers.sum(axis=0), own.numbers.sum(axis=0)
    whole = np.where(sums < 10, 1, 100)
    error_without, error_with = abs(sums - whole), abs(sums + extra - whole)
    makes_whole = error_without <= np.minimum(NEAR * whole, error_with / 2)
    # Small counts can sum to 100 by chance, beside an outcome that is called Average.
    counts = rest.whole.all(axis=0) & own.whole.all(axis=0) & ((whole == 1) | (extra <= 100))
    are_shares = (makes_whole & ~counts) | (in_percent & (extra > 1))
    return bool(extra.any() and are_shares[extra > 0].all())


def _counts_among_shares(values: Values) -> list[int]:
    """The rows of large counts, if all else is shares. With several answers those sum to over 1."""
    numbers = values.numbers
    counts, shares = (numbers >= 10) & values.whole, (numbers > 0) & (numbers < 1)
    if not np.all(counts | (numbers <= 1)) or is_near(numbers.sum(axis=0), 100).all():
        return []
    are_few = np.all(shares.sum(axis=0) >= np.maximum(2, counts.sum(axis=0)))
    return np.flatnonzero(counts.any(axis=1)).tolist() if are_few else []


def _sums(values: Values, named: list[int], kept: Flags) -> dict[int, tuple[Flags | slice, bool]]:
    """The named rows that are sums: of which rows, and whether those are the whole table."""
    found: dict[int, tuple[Flags | slice, bool]] = {}
    others, unnamed = kept.copy(), kept.copy()
    unnamed[named] = False
    for row in sorted(named, key=lambda row: -values.numbers[row].sum())[:3]:
        others[row] = False
        if _is_rough_sum(values, row, others):
            return {**found, row: (others, True)}
        if _is_rough_sum(values, row, unnamed):  # a grand total among subtotals
            found[row] = (unnamed, True)
        else:
            others[row] = True
    fewest = 1 if len(named) > 2 else 2  # among many subtotals, one may sum a single row
    edges = [-1, *named, len(kept)]
    for before, row, after in zip(edges, named, edges[2:], strict=False):
        for block in (slice(before + 1, row), slice(row + 1, after)):
            if block.stop - block.start >= fewest and _is_rough_sum(values, row, block):
                found.setdefault(row, (block, False))
    return found


def _is_rough_sum(values: Values, row: int, parts: Flags | slice) -> bool:
    """Whether it is nearly the sum in most columns. The others may hold rates, which do not add."""
    total, added = values.numbers[row], values[parts]
    count = len(added.numbers)
    if not count:
        return False
    if_rounded = np.minimum(count / 2, NEAR * total)  # whole numbers may be rounded thousands
    slack = np.maximum(added.rounding.sum(axis=0) + values.rounding[row], if_rounded)
    agrees = is_sum(total, added.numbers.sum(axis=0), slack)[total > 0]
    # Half of the columns are enough if so many rows are added that it is hardly a chance.
    return bool(agrees.any() and (agrees.mean() > 0.5 or (agrees.mean() == 0.5 and count > 2)))


def _is_exact_sum(values: Values, row: int, parts: Flags | slice) -> bool:
    """Whether each number in the row is the sum, within the rounding that is printed."""
    total, added = values.numbers[row], values[parts]
    slack = added.rounding.sum(axis=0) + values.rounding[row]
    slack[(total == 100) & added.whole.all(axis=0)] = len(added.numbers) / 2  # whole percentages
    agrees = is_sum(total, added.numbers.sum(axis=0), slack)
    return bool(agrees[values.kinds[row] >= Kind.NUMBER].all())


def _ends_in_unnamed_total(values: Values, label: str | None) -> bool:
    """Whether the last row is a sum, and is 1 or 100% under shares or has an empty label."""
    stated = values[:, values.numbers[-1] > 0]
    numbers, total = stated.numbers, stated.numbers[-1]
    if not numbers.size or len(numbers) < 2:
        return False
    if not is_sum(total, numbers[:-1].sum(axis=0), stated.rounding.sum(axis=0)).all():
        return False
    counts = stated.whole.all(axis=0)
    if np.all(np.isin(total, (1, 100)) & ~counts):
        return True
    return bool(counts.all()) and label in ("", repr(" ")) and len(numbers) > 2


def _suspects(
    values: Values, labels: Sequence[str], named: list[int], kept: Flags
) -> list[Finding]:
    rows = np.flatnonzero(kept)
    rest = values if kept.all() else values[kept]
    largest = int(rest.numbers.sum(axis=1).argmax())
    by_name = [i for i in named if kept[i] and words.names_total(labels[i])]
    if len(rows) > 2 and rows[largest] in named:  # "World" suggests a total only in the largest row
        by_name = sorted({*by_name, int(rows[largest])})
    if by_name:
        reason = "is not the sum of the others" if len(rows) > 2 else "is named like a total"
        return [Finding(Verdict.SUSPECT, reason, by_name)]
    if len(rows) < 3:
        return []
    if named and not kept[last := named[-1]] and rows[0] < last < rows[-1]:
        above = kept & (np.arange(len(kept)) < last)
        if _is_rough_sum(values, last, above):
            below = rows[rows > last].tolist()
            return [Finding(Verdict.SUSPECT, f"stands below {labels[last]!r}", below)]
    for order in (slice(None), slice(None, None, -1)):  # subtotals above their rows, then below
        if starts := _block_sums(rest.numbers[order]):
            subtotals = rows[order][starts].tolist()
            return [Finding(Verdict.SUSPECT, "is the sum of the rows next to it", subtotals)]
    if _is_unlikely_by_chance(rest, largest):
        return [Finding(Verdict.SUSPECT, _SUM, [int(rows[largest])])]
    if counts := _counts_among_shares(rest):
        return [Finding(Verdict.SUSPECT, _BASE, rows[counts].tolist())]
    ends = (labels[rows[0]], labels[rows[-1]]) if labels else ("", "")
    return [Finding(Verdict.SUSPECT, _BASE, rows[_ends_like_bases(rest, *ends)].tolist())]


def _ends_like_bases(values: Values, first_label: str, last_label: str) -> list[int]:
    """The last row (-1) or the first (0), if it may give the size or the mean of the others."""
    sums, last = values.numbers[:-1].sum(axis=0), values.numbers[-1]
    sum_to_one = np.isclose(sums, 1, atol=0.005) & ~values.whole.all(axis=0)
    are_shares = sum_to_one | np.isclose(sums, 100, atol=0.5)
    is_named = words.names_statistic(last_label) and len(last_label) > 1  # "n" may be a letter
    if is_named or np.all(are_shares & (last > sums)):
        return [-1]
    if words.names_statistic(first_label) and np.isclose(values.numbers[1:].sum(axis=0), 100).any():
        return [0]
    return []


def _block_sums(numbers: Floats) -> list[int]:
    """The first rows of blocks, if all rows form two or more blocks that start with their sum."""
    running, starts = np.cumsum(numbers.sum(axis=1)), [0]
    while (start := starts[-1]) < len(numbers) and len(starts) < _MOST_TRIED:
        reach = running[start] + numbers[start].sum() * (1 + 1e-9)  # with room for rounding
        end = int(np.searchsorted(running, reach, "right"))
        added = numbers[start + 1 : end]
        if len(added) < 2 or not is_sum(numbers[start], added.sum(axis=0)).all():
            return []
        starts.append(end)
    return starts[:-1] if len(starts) > 2 else []


def _is_unlikely_by_chance(values: Values, row: int) -> bool:
    """Whether a row is the sum of the others, in numbers too many or too large for a chance.

    The thresholds spare the small tables that people make up, such as 5, 3, 2 and 8, 4, 2, 2.
    """
    stated = values[:, values.numbers[row] > 0]
    total, others = stated.numbers[row], len(stated.numbers) - 1
    if not len(total):
        return False
    parts = stated.numbers.sum(axis=0) - total
    if np.all((total == 100) & (abs(parts - 100) <= others / 2)):
        return True
    if not is_sum(total, parts, stated.rounding.sum(axis=0)).all():
        return False
    size = others + len(total)  # rows that are added, plus columns that agree
    if row == others and stated.whole.all():  # the last row is the usual place of a total
        return size >= 4 or bool(total.min() > 100)
    is_half_of_round = (np.log10(2 * total) % 1 == 0) | (abs(total - 0.5) < 0.03)
    is_power_of_two = np.log2(total) % 1 == 0
    is_large = size >= 5 or np.prod(total) > (20 if others > 2 else 100)
    return bool(is_large and not np.all(is_half_of_round | is_power_of_two))
