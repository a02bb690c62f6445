"""How results show themselves: a small table as plain HTML or as text, with no script."""

import math
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np
from numpy.typing import NDArray

MOST_LINES = 12
"""Rows, or columns, of a table on display."""

_ROUNDING = 1e-12  # an error of arithmetic, which must not move a bound by a whole digit


def mass_text(mass: float, digits: int = 3) -> str:
    """A probability to a few significant digits, which never rounds a positive one to 0."""
    return f"{mass:.{digits}g}"


def rounded_down(bound: float, decimals: int = 4) -> str:
    """A lower bound, which still holds as it is written.

    >>> rounded_down(0.4429, 3), rounded_down(0.3 - 0.1, 3)
    ('0.442', '0.200')
    """
    return _rounded(math.floor, bound + _ROUNDING, decimals)


def rounded_up(bound: float, decimals: int = 4) -> str:
    """An upper bound, which still holds as it is written."""
    return _rounded(math.ceil, bound - _ROUNDING, decimals)


def _rounded(to_whole: Callable[[float], int], value: float, decimals: int) -> str:
    if math.isfinite(scaled := value * 10**decimals):
        value = to_whole(scaled) / 10**decimals
    return f"{value:.{decimals}f}"


def at_most(gap: float) -> str:
    """An upper limit on a gap in bits. "At most 0.0000" would claim that there is none."""
    return "less than 0.0001" if gap < 0.0001 else f"at most {rounded_up(gap)}"


@dataclass(frozen=True)
class Sheet:
    """A title, a table and closing notes. Every string is text, never markup.

    The first row and the first `stubs` columns are headings ("stub" is the printer's word for
    a column of row labels). `shades` tints the other cells, each from 0 to 1.
    """

    title: str
    rows: Sequence[Sequence[str]]
    notes: Sequence[str] = ()
    stubs: int = 1
    shades: NDArray[np.float64] | None = None

    def text(self) -> str:
        rows = [[_printable(cell) for cell in row] for row in self.rows]
        widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
        lines = [
            "  ".join(
                _aligned(cell, width, left=position < self.stubs)
                for position, (cell, width) in enumerate(zip(row, widths, strict=True))
            ).rstrip()
            for row in rows
        ]
        return "\n".join([_printable(self.title), *lines, *map(_printable, self.notes)])

    def html(self) -> str:
        head, *body = (
            f"<tr style='background:none'>{''.join(self._cell(i, j) for j in range(len(row)))}</tr>"
            for i, row in enumerate(self.rows)
        )
        notes = "".join(f"<div>{escape(note)}</div>" for note in self.notes)
        # The classes keep MathJax from reading a label such as "$5 to $10" as a formula.
        return (
            "<div class='tex2jax_ignore mathjax_ignore' style='font-variant-numeric:tabular-nums'>"
            f"<strong>{escape(self.title)}</strong>"
            "<table style='margin:0.4em 0;border-collapse:collapse;table-layout:auto'>"
            f"<thead>{head}</thead><tbody>{''.join(body)}</tbody></table>{notes}</div>"
        )

    def _cell(self, i: int, j: int) -> str:
        tag = "th" if i == 0 or j < self.stubs else "td"
        align = "left" if j < self.stubs else "right"
        style = f"padding:0.25em 0.6em;white-space:pre-wrap;text-align:{align}"
        if (
            tag == "td"
            and self.shades is not None
            and (shade := self.shades[i - 1, j - self.stubs])
        ):
            # Translucent, so that the host's text stays legible in a light and a dark theme.
            style += f";background:rgba(42,139,195,{0.08 + 0.5 * shade:.2f})"
        return f"<{tag} style='{style}'>{escape(self.rows[i][j])}</{tag}>"


class Displayed:
    """A result that shows its `_sheet` in notebooks and terminals."""

    def _sheet(self) -> Sheet:
        raise NotImplementedError

    def __repr__(self) -> str:
        return self._sheet().text()

    def _repr_html_(self) -> str:
        return self._sheet().html()


def matrix_sheet(
    title: str,
    corner: str,
    labels: tuple[Sequence[str], Sequence[str]],
    values: NDArray[np.float64],
    notes: Sequence[str] = (),
    zero: str = "·",
) -> Sheet:
    """The top left of a labelled matrix, shaded by value."""
    shown = values[:MOST_LINES, :MOST_LINES]
    rows = [[corner, *labels[1][:MOST_LINES]]]
    for label, row in zip(labels[0], shown.tolist(), strict=False):
        rows.append([label, *(_entry_text(x) if x else zero for x in row)])
    if shown.shape != values.shape:
        sizes = ("×".join(map(str, each.shape)) for each in (shown, values))
        notes = ["The first {} of {} entries.".format(*sizes), *notes]
    return Sheet(title, rows, notes, shades=np.divide(shown, shown.max() or 1))


def _entry_text(value: float) -> str:
    """Counts of 100 and more are written in full."""
    return f"{value:.0f}" if value >= 100 else mass_text(value)


def _printable(text: str) -> str:
    """Spell out line breaks and escape codes, which would break a table in a terminal."""
    return "".join(repr(c)[1:-1] if unicodedata.category(c) in ("Cc", "Cs") else c for c in text)


def _width(text: str) -> int:
    """The columns that text takes in a terminal."""
    wide = sum(unicodedata.east_asian_width(c) in "WF" for c in text)
    return len(text) + wide - sum(bool(unicodedata.combining(c)) for c in text)


def _aligned(text: str, width: int, left: bool) -> str:
    gap = " " * (width - _width(text))
    return text + gap if left else gap + text
