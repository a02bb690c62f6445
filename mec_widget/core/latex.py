"""A coupling as a LaTeX `tabular` that needs no package."""

import math
import re
from collections.abc import Mapping, Sequence
from fractions import Fraction

from ..display.sheet import mass_text
from ..errors import InputError
from .arrays import Floats, Ints
from .marginal import Marginal
from .rational import Cell, exact_cells, exact_probabilities

MAX_ENTRIES = 100_000

_ESCAPES = {
    **{character: "\\" + character for character in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    # LaTeX's default font has other signs in the places of these.
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "`": r"\textasciigrave{}",
    '"': r"\texttt{\char34}",
    # At the start of a row, these would be read as part of the \\ before them.
    "[": "{[}",
    "*": "{*}",
}
_LIGATURE = re.compile(r"([-',])(?=\1)")  # -- would become a dash, and '' a quotation mark
_SPACE = re.compile(r"[\s\x00-\x1f\x7f-\x9f]")  # control characters too, which TeX refuses
_SKIPPED_SPACE = re.compile(r"^ |(?<= ) ")


def tabular(marginals: Sequence[Marginal], indices: Ints, masses: Floats, fractions: bool) -> str:
    """Two marginals as a matrix, and more as a list of cells. The margins come last."""
    shape = list(map(len, marginals))
    is_matrix = len(shape) == 2
    entries = math.prod(shape) if is_matrix else (len(masses) + sum(shape)) * (len(shape) + 1)
    if entries > MAX_ENTRIES:
        raise InputError(
            f"to_latex writes up to {MAX_ENTRIES:,} entries, not {entries:,}. Merge rare outcomes, "
            "or use to_frame()."
        )
    if fractions:
        exact = exact_cells(marginals, indices, masses)
        cells = {cell: _fraction(mass) for cell, mass in exact.items()}
        margins = [list(map(_fraction, exact_probabilities(each))) for each in marginals]
    else:
        cells = dict(zip(map(tuple, indices.tolist()), map(_decimal, masses), strict=True))
        margins = [list(map(_decimal, each.probabilities)) for each in marginals]
    columns, blocks = (_matrix if is_matrix else _list)(marginals, cells, margins)
    texts = ["".join(" & ".join(row) + " \\\\\n" for row in block) for block in blocks]
    table = f"\\begin{{tabular}}{{{columns}}}\n" + "\\hline\n".join(texts) + "\\end{tabular}"
    # In rows of the usual height, fractions touch each other.
    return "{\\renewcommand{\\arraystretch}{1.4}%\n" + table + "}" if fractions else table


_Layout = tuple[str, list[list[list[str]]]]  # the columns' format, and blocks of rows


def _matrix(
    marginals: Sequence[Marginal], cells: Mapping[Cell, str], margins: list[list[str]]
) -> _Layout:
    p, q = marginals
    header = [_text(f"{p.name} \\ {q.name}"), *map(_text, q.labels), "Total"]
    body = [
        [_text(label), *(cells.get((i, j), "0") for j in range(len(q))), margins[0][i]]
        for i, label in enumerate(p.labels)
    ]
    return f"l|{'c' * len(q)}|c", [[header], body, [["Total", *margins[1], "1"]]]


def _list(
    marginals: Sequence[Marginal], cells: Mapping[Cell, str], margins: list[list[str]]
) -> _Layout:
    header = [*(_text(str(each.name)) for each in marginals), "Probability"]
    labels = [list(map(_text, each.labels)) for each in marginals]
    body = [
        [*(labels[axis][i] for axis, i in enumerate(cell)), cells[cell]] for cell in sorted(cells)
    ]
    blocks = [[header], body]
    for axis, margin in enumerate(margins):
        before, after = ["Total"] * axis, ["Total"] * (len(marginals) - axis - 1)
        pairs = zip(labels[axis], margin, strict=True)
        blocks.append([[*before, label, *after, mass] for label, mass in pairs])
    return f"{'l' * len(marginals)}|c", blocks


def _text(label: str) -> str:
    escaped = "".join(_ESCAPES.get(character, character) for character in _SPACE.sub(" ", label))
    return _SKIPPED_SPACE.sub("~", _LIGATURE.sub(r"\1{}", escaped))


def _decimal(mass: float) -> str:
    digits, _, exponent = mass_text(mass, 4).partition("e")
    return f"${digits} \\times 10^{{{int(exponent)}}}$" if exponent else digits


def _fraction(mass: Fraction) -> str:
    if mass.denominator == 1:
        return str(mass)
    return f"$\\frac{{{mass.numerator}}}{{{mass.denominator}}}$"
