"""Tells a last row of totals from an outcome."""

import math
import re

from .numbers import Number

_WORDS = re.compile(
    r"\W*((grand|sub|column) ?)?(totals?|totale|totaal|totalt|totaux|sum|summe|summa|suma|soma"
    r"|somme|overall|gesamt(summe|ergebnis)?|insgesamt|razem|итого|всего|合計|合计|总计)\b.*"
    r"|all|Σ|∑",
    re.IGNORECASE,
)


def names_total(label: str) -> bool:
    return bool(_WORDS.fullmatch(label))


def ends_in_totals(columns: list[list[Number]], label: str | None, warnings: list[str]) -> bool:
    """Whether the last row is the sum of the others, and meant as such.

    Being the sum is not enough: so is the last of the counts 1, 1, 2.
    """
    stated = [column for column in columns if column[-1].value]
    above = len(columns[0]) - 1
    if not stated or not above:
        return False
    named = label is not None and names_total(label)
    if not all(map(_ends_in_sum, stated)):
        if named and label and label.lower() != "all":
            warnings.append(
                f"The last row, {label!r}, is not the sum, so it was kept as an outcome."
            )
        return False
    if named or all(map(_ends_in_whole, stated)):
        return True
    counts = all(number.kind == "whole" for column in stated for number in column)
    if counts and label == "" and above >= 2:
        return True
    if counts and above >= 3:
        warnings.append(
            "The last row is the sum of the others, but was kept as an outcome. "
            "Label it Total to drop it."
        )
    return False


def _ends_in_sum(column: list[Number]) -> bool:
    *parts, total = column
    rounding = min(sum(number.rounding for number in column), 0.05 * total.value)
    return math.isclose(
        sum(number.value for number in parts), total.value, rel_tol=1e-12, abs_tol=rounding
    )


def _ends_in_whole(column: list[Number]) -> bool:
    return column[-1].value in (1, 100) and any(number.kind != "whole" for number in column)
