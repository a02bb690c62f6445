"""A widget as a figure for a paper or slides."""

from dataclasses import replace
from typing import Any

from ..charts.bars import bar_notice, with_bars
from ..charts.conversion import convert
from ..charts.figure import Figure
from ..charts.grid import styled
from ..charts.lazy import alt
from ..charts.style import Style
from .snapshot import Snapshot
from .solving import finished
from .views import board_of, open_panel

# In pixels.
_LABELS = 36  # over a table's bars: a name and a line of labels
_AXIS, _LEGEND = 34, 40  # under a view's plot
_TALLEST_CELL = 120
_NO_FRAME: Any = {"stroke": None}


def image(snapshot: Snapshot, kind: Any, style: Style) -> bytes:
    """The table with its bars, under its headline, and beside it the open view."""
    # With a job of its own, as the screen may be working on the one that it has.
    snapshot = finished(replace(snapshot, job=None))
    board = board_of(snapshot)
    words, panel, sides = board.headline, open_panel(snapshot, board), (board.rows, board.columns)
    notes = [words.verdict, *(side.notice() or bar_notice(side) for side in sides)]
    title = alt.Title(f"{words.title} {words.value}", subtitle=[note for note in notes if note])
    table = with_bars(styled(board.figure, style), *sides, board.lacking)
    if panel and panel.figure:
        table, view = _equally_tall(table, replace(panel.figure, style=style))
        # Vega aligns the tops of plots, so an empty plot marks the top of the table's bars.
        top = alt.Chart(alt.InlineData([]), width=1, height=1, view=_NO_FRAME).mark_point()
        charts: list[Any] = [alt.vconcat(top, table.chart(), spacing=0), view.chart()]
    else:
        charts = [table.chart()]
    whole = alt.hconcat(*charts, title=title, spacing=40)
    whole = whole.resolve_scale(color="independent", strokeDash="independent")
    return convert(whole.to_dict(), kind, scale=2 if kind == "png" else 1)


def _equally_tall(table: Figure, view: Figure) -> tuple[Figure, Figure]:
    """The table and the view, with the shorter one stretched."""
    rows, columns = len(table.signals["rows"]), len(table.signals["columns"])
    above = round(table.axis_offsets[1]) + _LABELS
    has_legend = view.style.legend and any(entry.dash for entry in view.key)
    below = (_AXIS if view.picture.margin else 0) + (_LEGEND if has_legend else 0)
    height = max(table.height + above, view.height + below)
    cells = max(table.height, min(height - above, _TALLEST_CELL * rows))
    square = min(cells // rows * columns, view.still_width)  # taller cells are also wider
    width = max(table.still_width, square)
    return replace(table, height=cells, widths=(width, width)), replace(view, height=height - below)
