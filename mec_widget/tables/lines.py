"""One typed line for each marginal, such as `X: 0.5 0.3 0.2`."""

import re

from .cells import Cell
from .values import Series

# After a digit the colon needs a space, or a table of times (10:30,5,6) would pass for lines.
_LINE = re.compile(
    r"(?P<name>[^:=\t]*?(?:[^:=\t\d]|\d(?=[:=]\s)))(?::|(?<= )=)\s*\[?(?P<values>[-+.,]?\d.*)"
)


def typed_lines(text: str) -> list[Series] | None:
    """The marginals, or None if the text is not of this form."""
    series = []
    for number, line in enumerate(text.split("\n"), 1):
        if not line.strip():
            continue
        if not (match := _LINE.fullmatch(line.strip())):
            return None
        cells = [Cell(entry) for entry in _entries(match["values"].rstrip("] \t"))]
        positions = range(1, len(cells) + 1)
        series.append(Series(match["name"].strip(), cells, f"Line {number}, entry {{}}", positions))
    return series or None


def _entries(values: str) -> list[str]:
    joined = re.sub(r" (?=[%/])|(?<=/) ", "", values)
    entries = [each for each in re.split(r",?[\s;]+|,$", joined) if each]
    # A comma with no space after it is a decimal comma, unless nothing else separates entries.
    return entries[0].split(",") if len(entries) == 1 else entries
