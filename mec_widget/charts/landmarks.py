"""The landscape's marks, and beside each its entropy, its names and a small table of its cells."""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.entropy import unit
from ..teaching.landscape import Spot
from .figure import Rows
from .hill import Hill
from .placing import Label, is_inside, place
from .projection import Side
from .symbols import CIRCLE, OPTIMUM, Symbol
from .wording import cut

MARGINS = (80, 52)
"""Pixels kept for labels on each side of the hill: across, then up and down."""

CELL = 7
"""The side of a cell in a corner's small table, in pixels, as are the lengths below."""

_CORNER = Symbol(colour="#27306f", shape=CIRCLE)
_LINE, _CHARACTER, _DIGIT, _GAP = 14, 7.8, 8.6, 5
_SMALLEST = np.array([340, 300])  # labels are laid out for this picture, and spread in a larger one
_LONGEST_NAME, _LONGEST_LINE = 15, 11  # characters; a longer name has a line to itself
_MOST_SMALL_CELLS = 4  # a side; a small table with more would be too large for a label


Titles = Mapping[str, tuple[str, Symbol]]
"""By the name of a source, its title and its symbol."""


@dataclass(frozen=True)
class _Note:
    """The mark and the label of one spot. `table` is in the board's order, or None."""

    mark: dict[str, object]
    point: Floats
    value: str
    lines: list[str]
    table: Floats | None
    optimal: bool
    is_corner: bool

    @property
    def heading(self) -> tuple[float, float]:
        """The size of the first line: the small table, then the entropy."""
        width = _DIGIT * len(self.value)
        if self.table is None:
            return width, _LINE if self.value else 0
        rows, columns = self.table.shape
        return CELL * columns + _GAP + width, max(_LINE, CELL * rows) + 2

    @property
    def size(self) -> tuple[float, float]:
        width, height = self.heading
        widest = _CHARACTER * max(map(len, self.lines), default=0)
        return max(width, widest), height + _LINE * len(self.lines)


def landmarks(
    hill: Hill,
    spots: list[Spot],
    named: Titles,
    sides: tuple[Side, Side],
    is_slice: bool,
    names_optimum: bool = True,
) -> dict[str, Rows]:
    """The data sets `spots`, `words` and `cells`. Only the sources in `named` are named.

    A slice can have many corners that are no method's. Those are marked only where there is room.
    If the optimum is not to be named, no corner has its entropy or its cells, as one may be it.
    """
    notes = [_note(hill, spot, named, sides, names_optimum) for spot in spots]
    notes.sort(key=lambda note: (not note.optimal, not note.lines))

    centre, size = hill.box
    zoom = float(np.min((_SMALLEST - 2 * np.array(MARGINS)) / size))
    frame = np.array([_SMALLEST[0], zoom * size[1] + 2 * MARGINS[1]])
    polygon = zoom * (hill.bands[0] - centre)
    labels = []
    for note in notes:
        point = zoom * (note.point - centre)
        optional = is_slice and note.mark["kind"] == "corner"
        # The hill is dark near its corners, so their labels could not be read on it.
        labels.append(Label(point, note.size, _away(point, polygon), optional, note.is_corner))
    marks: Rows = []
    words: Rows = []
    cells: Rows = []
    for note, label, offset in zip(notes, labels, place(labels, polygon, frame), strict=True):
        if offset is None:
            continue
        marks.append(note.mark)
        # On the screen y points down.
        box = {"boxX": offset[0], "boxY": -offset[1], "wide": note.size[0], "tall": note.size[1]}
        shared = {**at(note.point), **{key: round(float(pixels)) for key, pixels in box.items()}}
        on_the_hill = bool(is_inside(label.point + offset, polygon))
        words += [{**shared, **word, "onHill": on_the_hill} for word in _words(note)]
        cells += [{**shared, **cell} for cell in _cells(note)]
    return {"spots": marks, "words": words, "cells": cells}


def at(point: Floats) -> dict[str, float]:
    """A point as the fields of a row, to well within a pixel."""
    return {"x": round(float(point[0]), 5), "y": round(float(point[1]), 5)}


def _mark(hill: Hill, spot: Spot, names: list[str], entropy: float) -> dict[str, object]:
    if "independent" in spot.names:
        kind = "independent"
    elif spot.optimal:
        kind = "optimum"
    else:
        kind = "method" if names else "corner"
    tip = [
        ", ".join(names) or "A corner",
        f"entropy {entropy:.6f} {unit(hill.alpha, hill.family)}",
        f"{np.count_nonzero(spot.table)} of {spot.table.size} cells are filled",
    ]
    if spot.optimal:
        tip.append("No coupling has less entropy.")
    return {"kind": kind, "tip": "\n".join(tip)}


def _note(
    hill: Hill, spot: Spot, named: Titles, sides: tuple[Side, Side], names_optimum: bool
) -> _Note:
    # Sources are in the menu's order, so a table that several give always has the same symbol.
    here = [each for name, each in named.items() if name in spot.names]
    names = [title for title, _ in here]
    symbol = here[0][1] if here else _CORNER
    # A space that cannot break keeps each name on one line.
    unbroken = [cut(name, _LONGEST_NAME).replace(" ", "\N{NO-BREAK SPACE}") for name in names]
    text = ", ".join(unbroken)
    lines = textwrap.wrap(text, _LONGEST_LINE, break_long_words=False, break_on_hyphens=False)
    entropy, point = hill.entropy(spot.table), hill.point_of(spot.table)
    if not names_optimum and "independent" not in spot.names:
        bare = {"kind": "method" if names else "corner", "tip": ", ".join(names) or "A corner"}
        return _Note({**at(point), **bare, **symbol}, point, "", lines, None, False, spot.is_corner)
    if spot.optimal:
        symbol = OPTIMUM
        lines.insert(0, "optimum")
    table = None
    if spot.is_corner and max(spot.table.shape) <= _MOST_SMALL_CELLS:
        rows, columns = sides
        turned = spot.table if rows.axis == 0 else spot.table.T
        table = turned[np.ix_(rows.indices, columns.indices)]
    mark = {**at(point), **_mark(hill, spot, names, entropy), **symbol}
    return _Note(mark, point, f"{entropy:.3f}", lines, table, spot.optimal, spot.is_corner)


def _away(point: Floats, polygon: Floats) -> Floats:
    """The direction from the middle of the polygon to a point; upwards if the two are close."""
    offset = point - polygon.mean(axis=0)
    distance = float(np.linalg.norm(offset))
    return offset / distance if distance > 2 * _LINE else np.array([0.0, 1.0])


def _words(note: _Note) -> Rows:
    """The data for a label's text. `dx` and `dy` are from the label's middle, as in `_cells`."""
    width, height = note.heading
    top = -note.size[1] / 2
    placed = [(note.value, (width - _DIGIT * len(note.value)) / 2, top + height / 2)]
    for number, line in enumerate(note.lines):
        placed.append((line, 0, top + height + _LINE * (number + 0.5)))
    return [
        {
            "dx": round(dx),
            "dy": round(dy),
            "text": text,
            "isValue": number == 0,
            "optimal": note.optimal and number < 2,
        }
        for number, (text, dx, dy) in enumerate(placed)
        if text
    ]


def _cells(note: _Note) -> Rows:
    if note.table is None:
        return []
    width, height = note.heading
    left, top = round(-width / 2), round((height - note.size[1] - CELL * len(note.table)) / 2)
    return [
        {"dx": left + CELL * column, "dy": top + CELL * row, "filled": mass > 0}
        for row, masses in enumerate(note.table.tolist())
        for column, mass in enumerate(masses)
    ]
