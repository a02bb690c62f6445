"""What a viewer without widgets shows: the table, its headline, and how to get the widget.

Every display of a widget makes one, and starting Vega in the kernel takes seconds. So this small
picture is written as SVG, from the same figure that the browser draws.
"""

import base64
import io
import re
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass
from html import escape
from typing import Any, Self

import numpy as np

from ..charts.heatmap import RAMP, RAMP_STOPS, WHITE_FROM
from ..charts.wording import cell_text, cut, fitted
from .board import Board
from .snapshot import Snapshot
from .views import board_of

IN_A_NOTEBOOK = "This is a still picture. To use the widget, run the notebook up to this cell."
IN_A_PAGE = "This is a still picture. To use the widget, open this page with JavaScript on."
_IN_TEXT = "This text stands for a widget. To use it, run the notebook up to this cell."

# In pixels.
_CHARACTER = 7.5  # the width of one, in the 13-pixel font
_LINE = 16
_MARGIN = 8
_TABLE = 720, 420  # the most that the cells take, unless each would be under _LEAST_CELL
_LEAST_CELL = 7
_NUMBER = 46, 14  # the space that a number needs

_LONGEST_LABEL = 16  # characters
_LEAST_CAPTION = 56  # characters in a line
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_RAMP_CHANNELS = np.array([list(bytes.fromhex(colour[1:])) for colour in RAMP]).T


def stills(snapshot: Snapshot, advice: str = IN_A_NOTEBOOK) -> dict[str, str]:
    """The picture by MIME type. A table of Steps or Build is shown as far as it has come.

    Each form has the headline once, and `advice` on how to get the working widget.
    """
    board = board_of(snapshot)
    words = board.headline
    title = f"{words.lead} {words.value}"
    if words.verdict:
        title += f", {words.verdict}"
    summary = (
        title if board.joint is None or snapshot.state.hides_optimum else repr(snapshot.coupling)
    )
    lecture, slide = snapshot.state.lecture, ""
    if lecture:
        slide = f"Slide {lecture.position + 1} of {len(lecture.slides)}. {lecture.slide.caption}"
    forms = {"text/plain": f"{slide}\n{summary}\n{_IN_TEXT}".lstrip()}

    grid = _Grid.of(board)
    table = "".join((*_labels(board, grid), *_cells(board, grid)))
    captioned = _svg(table, grid, slide, f"{title}.", advice)
    try:
        from PIL import Image
        from vl_convert import svg_to_png
    except ImportError:
        forms["image/svg+xml"] = captioned
    else:
        png = io.BytesIO()  # saved again, since vl-convert's file is three times the size
        Image.open(io.BytesIO(svg_to_png(captioned))).convert("RGB").save(png, "png")
        forms["image/png"] = base64.b64encode(png.getvalue()).decode()

    # Here the caption is real text, which wraps on a phone and can be read aloud.
    image = base64.b64encode(_svg(table, grid).encode()).decode()
    description = f"A table of {board.rows.marginal.name} and {board.columns.marginal.name}"
    above = f"<div>{escape(slide)}</div>" if slide else ""
    forms["text/html"] = (
        f"<div class='tex2jax_ignore mathjax_ignore'>{above}"
        f"<img alt='{escape(description)}' style='max-width:100%' "
        f"src='data:image/svg+xml;base64,{image}'>"
        f"<div>{escape(title)}.<br/><em>{escape(advice)}</em></div></div>"
    )
    return forms


@dataclass(frozen=True)
class _Grid:
    """Where the cells are, in pixels."""

    left: float
    top: int
    cell_width: int
    cell_height: int
    width: int
    height: int

    @classmethod
    def of(cls, board: Board) -> Self:
        def longest(labels: list[str]) -> int:
            return min(_LONGEST_LABEL, max(map(len, labels)))

        down, across = len(board.figure.signals["rows"]), len(board.figure.signals["columns"])
        widest = max(64, int(_CHARACTER * (1 + longest(board.columns.labels))))
        width = min(widest, max(_LEAST_CELL, _TABLE[0] // across))
        height = min(2 * _LINE, max(_LEAST_CELL, _TABLE[1] // down))
        left = 70 + _CHARACTER * longest(board.rows.labels)  # a number, and a label
        top = _MARGIN + 3 * _LINE  # a name, a label and a number
        return cls(left, top, width, height, across * width, down * height)

    @property
    def has_numbers(self) -> bool:
        return self.cell_width >= _NUMBER[0] and self.cell_height >= _NUMBER[1]

    def centre(self, row: int, column: int) -> tuple[float, float]:
        x = self.left + (column + 0.5) * self.cell_width
        return x, self.top + (row + 0.5) * self.cell_height

    def box(self, cell: dict[str, Any], style: str) -> str:
        x = self.left + cell["column"] * self.cell_width
        y = self.top + cell["row"] * self.cell_height
        size = f'width="{self.cell_width}" height="{self.cell_height}"'
        return f'<rect x="{x}" y="{y}" {size} {style}/>'


def _labels(board: Board, grid: _Grid) -> Iterator[str]:
    """The marginals' names, and their labels and probabilities where those fit."""
    rows, columns = board.rows, board.columns
    name_y, label_y, number_y = (grid.top - (lines - 0.5) * _LINE for lines in (3, 2, 1))
    row_name = cut(str(rows.marginal.name), grid.left / _CHARACTER - 2)
    yield _text(_MARGIN, number_y, row_name, "start")
    yield _text(grid.left + grid.width / 2, name_y, cut(str(columns.marginal.name), 40))
    if grid.cell_height >= _NUMBER[1]:
        for row, label in enumerate(fitted(rows.labels, _LONGEST_LABEL)):
            _, y = grid.centre(row, 0)
            yield _text(grid.left - 56, y, cut(label, _LONGEST_LABEL), "end")
            yield _text(grid.left - 6, y, cell_text(rows.masses[row], board.digits), "end")
    characters = grid.cell_width / _CHARACTER
    if grid.cell_width >= _NUMBER[0] / 2:
        for column, label in enumerate(fitted(columns.labels, int(characters))):
            x, _ = grid.centre(0, column)
            yield _text(x, label_y, cut(label, max(2, characters - 1)))
            if grid.has_numbers:
                yield _text(x, number_y, cell_text(columns.masses[column], board.digits))


def _cells(board: Board, grid: _Grid) -> Iterator[str]:
    frame = f'x="{grid.left}" y="{grid.top}" width="{grid.width}" height="{grid.height}"'
    yield f'<rect {frame} fill="#f4f5f6"/>'
    for cell in board.figure.data["cells"]:
        shade = cell.get("shade", 0)
        colour = bytes(int(np.interp(shade, RAMP_STOPS, each)) for each in _RAMP_CHANNELS)
        yield grid.box(cell, f'fill="#{colour.hex()}"')
        if grid.has_numbers:
            ink = "black" if shade < WHITE_FROM else "white"
            yield _text(*grid.centre(cell["row"], cell["column"]), cell["text"], fill=ink)
    for cell in board.figure.data.get("outlines", ()):
        yield grid.box(cell, 'fill="none" stroke="white" stroke-width="4"')
        yield grid.box(cell, 'fill="none" stroke="black" stroke-width="2"')


def _svg(table: str, grid: _Grid, *sentences: str) -> str:
    """The table, with these sentences under it."""
    width, height = grid.left + grid.width + _MARGIN, grid.top + grid.height + _MARGIN
    characters = max(_LEAST_CAPTION, int(width / _CHARACTER) - 2)
    caption = []
    for sentence in sentences:
        for line in textwrap.wrap(sentence, characters):
            caption.append(_text(_MARGIN, height + _LINE / 2, line, "start"))
            width = max(width, _CHARACTER * len(line) + 2 * _MARGIN)
            height += _LINE + 2
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:.0f}" height="{height}" '
        'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>'
        f"{table}{''.join(caption)}</svg>"
    )


def _text(x: float, y: float, text: str, anchor: str = "middle", fill: str = "black") -> str:
    """A text element that is centred vertically on `y`."""
    text = escape(_NOT_XML.sub(" ", text))
    return f'<text x="{x}" y="{y + 4.5}" text-anchor="{anchor}" fill="{fill}">{text}</text>'
