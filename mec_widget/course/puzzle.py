"""A table to fill by hand on the site, where the widget's Build view cannot run.

A click gives a cell all that its row and column have left, so there are few ways to finish, and
the cells used determine the table. Python judges each of them beforehand.
"""

import math
from collections.abc import Iterator
from html import escape

import numpy as np

from ..core.arrays import Floats
from ..core.marginal import Marginal
from ..widget.widget import MECWidget
from .exercise import Exercise
from .judging import judge

_MOST_CELLS = 20  # a 4×5 table can be finished in a few thousand ways
_NOTHING = 1e-9  # as in site.js


def can_replace(shown: object) -> bool:
    return isinstance(shown, MECWidget) and math.prod(shown.coupling.shape) <= _MOST_CELLS


def finished_tables(p: Floats, q: Floats) -> Iterator[Floats]:
    """Every table that clicks can lead to, once each."""
    seen = set()
    waiting = [np.zeros((len(p), len(q)))]
    while waiting:
        table = waiting.pop()
        offers = np.minimum.outer(p - table.sum(axis=1), q - table.sum(axis=0))
        open_cells = np.argwhere(offers > _NOTHING).tolist()
        if not open_cells:
            yield table
        for row, column in open_cells:
            after = table.copy()
            after[row, column] = offers[row, column]
            if (key := after.round(9).tobytes()) not in seen:
                seen.add(key)
                waiting.append(after)


def rules(exercise: Exercise, rows: Marginal, columns: Marginal) -> dict[str, object]:
    """The rules for site.js. `verdicts` maps each set of cells to a position in `words`."""
    words: dict[str, int] = {}
    verdicts = {
        " ".join(map(str, np.flatnonzero(table))): words.setdefault(
            str(judge(exercise, table)), len(words)
        )
        for table in finished_tables(rows.probabilities, columns.probabilities)
    }
    totals = [rows.probabilities.tolist(), columns.probabilities.tolist()]
    return {"totals": totals, "verdicts": verdicts, "words": [*words]}


def grid(rows: Marginal, columns: Marginal) -> str:
    """A button for each cell. site.js writes the numbers and sets the bars."""

    def heading(label: str, scope: str) -> str:
        bar = '<span class="bar"></span>'
        return f'<th scope="{scope}"><span>{escape(label)}</span>{bar}<small></small></th>'

    def cell(row: str, column: str) -> str:
        name = escape(f"{row}, {column}")
        return f'<td><button type="button" title="{name}"></button></td>'

    top = "".join(heading(label, "col") for label in columns.labels)
    body = "".join(
        f"<tr>{heading(row, 'row')}{''.join(cell(row, each) for each in columns.labels)}</tr>"
        for row in rows.labels
    )
    caption = escape(f"Rows: {rows.name}. Columns: {columns.name}. A bar shows what is left.")
    return f"<table><caption>{caption}</caption><tr><td></td>{top}</tr>{body}</table>"
