"""What a viewer without widgets shows: the table under its headline.

Every display of a widget makes one, and starting Vega in the kernel takes seconds. So this small
picture is written as SVG, from the same figure that the browser draws.
"""

import base64
import re
from html import escape

import numpy as np

from ..charts.heatmap import RAMP, WHITE_FROM
from ..charts.wording import cell_text, cut, fitted
from .board import Board
from .headline import headline
from .snapshot import Snapshot

_CHARACTER, _LINE, _TOP, _LONGEST = 7.5, 16, 66, 16  # pixels, but for the last: characters
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_STOPS = np.array([list(bytes.fromhex(colour[1:])) for colour in RAMP])


def stills(snapshot: Snapshot) -> dict[str, str]:
    """By MIME type. A table that Steps or Build has taken over is shown as far as it has come."""
    board = Board.of(snapshot)
    words = headline(snapshot, board)
    title = f"{words['lead']} {words['value']}{', ' * bool(words['verdict'])}{words['verdict']}"
    svg = _picture(board, title)
    forms = {"text/plain": repr(snapshot.coupling) if board.joint is not None else title}
    try:
        from vl_convert import svg_to_png
    except ImportError:
        forms["image/svg+xml"] = svg
    else:
        forms["image/png"] = base64.b64encode(svg_to_png(svg)).decode()
    names = " and ".join(str(side.marginal.name) for side in (board.rows, board.columns))
    forms["text/html"] = (
        "<div class='tex2jax_ignore mathjax_ignore'>"
        f"<img alt='{escape(f'A table of {names}. {title}')}' style='max-width:100%' "
        f"src='data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}'>"
        f"<div>{escape(title)}.</div></div>"
    )
    return forms


def _picture(board: Board, title: str) -> str:
    rows, columns, signals = board.rows, board.columns, board.figure.signals
    down, across = len(signals["rows"]), len(signals["columns"])
    widest = max(64, int(_CHARACTER * (1 + min(_LONGEST, max(map(len, columns.labels))))))
    width, height = min(widest, max(7, 720 // across)), min(32, max(7, 420 // down))
    left = 64 + _CHARACTER * min(_LONGEST, max(map(len, rows.labels)))
    size = max(left + across * width + 8, 7.4 * len(title) + 16), _TOP + _LINE + down * height + 8
    parts = [
        _text(8, 18, title, "start"),
        _text(8, _TOP + 6, cut(str(rows.marginal.name), left / _CHARACTER - 2), "start"),
        _text(left + across * width / 2, 40, cut(str(columns.marginal.name), 40)),
    ]
    top, roomy = _TOP + _LINE, width >= 40 and height >= 14
    if height >= 14:
        for line, label in enumerate(fitted(rows.labels, _LONGEST)):
            y = top + (line + 0.5) * height
            parts.append(_text(left - 50, y, cut(label, _LONGEST), "end"))
            parts.append(_text(left - 6, y, cell_text(rows.masses[line], board.digits), "end"))
    for line, label in enumerate(fitted(columns.labels, int(width / _CHARACTER)) * (width >= 20)):
        x = left + (line + 0.5) * width
        parts.append(_text(x, _TOP - 8, cut(label, max(2, width / _CHARACTER - 1))))
        parts += [_text(x, _TOP + 8, cell_text(columns.masses[line], board.digits))] * roomy
    frame = f'x="{left}" y="{top}" width="{across * width}" height="{down * height}"'
    parts.append(f'<rect {frame} fill="#f4f5f6"/>')
    for cell in board.figure.data["cells"]:
        x, y, shade = (
            left + cell["column"] * width,
            top + cell["row"] * height,
            cell.get("shade", 0),
        )
        fill = bytes(int(np.interp(shade, (0, 0.5, 1), channel)) for channel in _STOPS.T).hex()
        parts.append(f'<rect x="{x}" y="{y}" width="{width}" height="{height}" fill="#{fill}"/>')
        ink = "black" if shade < WHITE_FROM else "white"
        parts += [_text(x + width / 2, y + height / 2, cell["text"], fill=ink)] * roomy
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{size[0]:.0f}" height="{size[1]}" '
        'font-family="sans-serif" font-size="13"><rect width="100%" height="100%" fill="white"/>'
        f"{''.join(parts)}</svg>"
    )


def _text(x: float, y: float, text: str, anchor: str = "middle", fill: str = "black") -> str:
    text = escape(_NOT_XML.sub(" ", text))
    return f'<text x="{x}" y="{y + 4.5}" text-anchor="{anchor}" fill="{fill}">{text}</text>'
