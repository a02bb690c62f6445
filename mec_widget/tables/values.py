"""Reads the numbers in a table's cells, under one decimal mark."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from ..core.marginal import Marginal
from .cells import Cell
from .numbers import Number, shortened
from .options import AmbiguousTableError

_ZERO = Number(0.0, "whole")
_PADDED = re.compile(r"[1-9]\d{0,2}([.,])\d\d0")
_NEAR_WHOLE = 0.02  # three thirds typed as 0.33 deserve no warning


@dataclass(frozen=True)
class Series:
    """The cells of one marginal. `place` is a template that says where cell {} stands."""

    name: str
    cells: list[Cell]
    place: str
    positions: Sequence[int]

    def where(self, i: int) -> str:
        return f"{self.place.format(self.positions[i])}: {shortened(self.cells[i].text)!r}"


def read_numbers(
    series: list[Series], decimal: str | None, usual: str | None
) -> list[list[Number]]:
    """`decimal` is the caller's word. `usual` is the format's, for when no cell settles it."""
    readings = [[cell.readings for cell in each.cells] for each in series]
    marks = [_marks_used(each.cells, usual) for each in series]
    anywhere = set().union(*marks)
    numbers = []
    for each, column, own in zip(series, readings, marks, strict=True):
        evidence = own or anywhere
        mark = decimal or (usual if not evidence else min(evidence) if len(evidence) == 1 else None)
        numbers.append([_read(each, i, found, mark, decimal) for i, found in enumerate(column)])
    return numbers


def _marks_used(cells: list[Cell], usual: str | None) -> set[str]:
    """The decimal marks that a marginal's own cells give away."""
    marks = {mark for cell in cells if len(cell.readings) == 1 for mark in cell.readings}
    if marks or usual or not any(cell.text.isdecimal() and len(cell.text) > 1 for cell in cells):
        return marks
    # Whatever pads 1.2 to 1.200 would not write a bare 800, so beside one it means 1200.
    padded = (_PADDED.fullmatch(cell.text) for cell in cells)
    return {"," if match[1] == "." else "." for match in padded if match}


def _read(
    series: Series, i: int, found: dict[str, Number], mark: str | None, decimal: str | None
) -> Number:
    cell = series.cells[i]
    if not cell:
        return _ZERO
    if not found:
        mend = "Open and save the workbook, so that it is calculated" if cell.text[0] == "=" else ""
        raise ValueError(f"{series.where(i)} is not a number. {mend or 'Leave it empty for 0'}.")
    if decimal and decimal not in found and not cell.mark:
        raise ValueError(f"{series.where(i)} is not a number with the decimal mark {decimal!r}.")
    if mark not in found and len({number.value for number in found.values()}) > 1:
        raise AmbiguousTableError(
            f"{series.where(i)} could have a thousands separator or a decimal mark.",
            "decimal",
            {each: f"it is {number.value:.15g}" for each, number in found.items()},
        )
    number = found[mark] if mark in found and mark else next(iter(found.values()))
    if not 0 <= number.value < math.inf:
        raise ValueError(f"{series.where(i)} is {'negative' if number.value < 0 else 'too large'}.")
    return number


def as_marginal(
    series: Series, numbers: list[Number], labels: list[str] | None, warnings: list[str]
) -> Marginal:
    """Scale to 1, with a warning if shares are far from making a whole."""
    kinds = {number.kind for number in numbers}
    if "percent" in kinds:
        for i, number in enumerate(numbers):
            if number.kind != "percent" and number.value > 1:
                raise ValueError(f"{series.where(i)} has no % sign, unlike others beside it.")
    values = [number.value for number in numbers]
    marginal = Marginal(values, labels, series.name, normalize=True)
    total = sum(values)
    if kinds != {"whole"} or re.search(r"%|\bpercent", series.name, re.IGNORECASE):
        wholes = (1,) if kinds & {"percent", "fraction"} else (1, 100)
        if all(abs(total / whole - 1) > _NEAR_WHOLE for whole in wholes):
            shown = f"{100 * total:.6g}%, not 100%" if "percent" in kinds else f"{total:.6g}, not 1"
            warnings.append(f"{series.name!r} sums to {shown}. It was scaled to sum to 1.")
    return marginal
