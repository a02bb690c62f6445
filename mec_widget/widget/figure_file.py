"""A widget as a figure for a paper or slides."""

from dataclasses import replace
from typing import Any

from ..charts.bars import bar_notice, with_bars
from ..charts.conversion import convert
from ..charts.grid import styled
from ..charts.lazy import alt
from ..charts.style import Style
from ..core.entropy import entropy_name
from .headline import headline
from .snapshot import Snapshot
from .solving import settled
from .views import board_of, open_panel


def image(snapshot: Snapshot, kind: Any, style: Style) -> bytes:
    """The table with its bars, under its headline, and beside it the open view."""
    snapshot = settled(snapshot)
    state, board = snapshot.state, board_of(snapshot)
    words, panel = headline(snapshot, board), open_panel(snapshot, board)
    sides = board.rows, board.columns
    notes = [words["verdict"], *(side.notice() or bar_notice(side) for side in sides)]
    lead, lacking = f"{entropy_name(state.alpha, state.family)}:", None
    if board.by_hand and not board.by_hand.coupling:  # it has no entropy yet
        lead, lacking = words["lead"], board.by_hand.lacking
    elif len(state.marginals) > 2:
        notes.insert(0, words["lead"].rstrip(":"))
    title = alt.Title(f"{lead} {words['value']}", subtitle=[note for note in notes if note])
    figures = [with_bars(styled(board.figure, style), *sides, lacking)]
    if panel and panel.figure:
        figures.append(replace(panel.figure, style=style))
    whole = alt.hconcat(*(figure.chart() for figure in figures), title=title, spacing=40)
    whole = whole.resolve_scale(color="independent", strokeDash="independent")
    return convert(whole.to_dict(), kind, scale=2 if kind == "png" else 1)
