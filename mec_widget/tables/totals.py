"""Tells a last row of totals from an outcome."""

import math

from ..core.labels import names_total
from .numbers import Number

_KEPT = (
    "The last row is the sum of the others, but was kept as an outcome. Remove it if it is a total."
)


def stray_totals(labels: list[str], names: list[str]) -> list[str]:
    """Warnings for the rows and columns that are called totals but are read as data."""
    rows = [label for label in labels if names_total(label) and label.lower() != "all"]
    return [
        *(
            f"Row {label!r} is not the sum at the end, so it was kept as an outcome."
            for label in rows
        ),
        *(f"Column {name!r} was read as a marginal." for name in names[1:] if names_total(name)),
    ]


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
        if not named and all(map(_ends_in_rounded_hundred, stated)):
            warnings.append(_KEPT)
        return False
    if named or all(map(_ends_in_whole, stated)):
        return True
    counts = all(number.kind == "whole" for column in stated for number in column)
    if counts and label == "" and above >= 2:
        return True
    if counts and above >= 2 and above + len(stated) >= 4:  # unlikely to be chance
        warnings.append(_KEPT)
    return False


def _ends_in_sum(column: list[Number]) -> bool:
    *parts, total = column
    rounding = min(sum(number.rounding for number in column), 0.05 * total.value)
    return math.isclose(
        sum(number.value for number in parts), total.value, rel_tol=1e-12, abs_tol=rounding
    )


def _ends_in_whole(column: list[Number]) -> bool:
    return column[-1].value in (1, 100) and any(number.kind != "whole" for number in column)


def _ends_in_rounded_hundred(column: list[Number]) -> bool:
    *parts, total = column
    return total.value == 100 and abs(sum(number.value for number in parts) - 100) <= len(parts) / 2
