"""One step of hiding a message, as a table with the sender's row and the chosen column marked."""

from collections.abc import Sequence
from html import escape

from ...core.checks import check_choice
from ...core.coupling import Coupling
from .pictures import Picture

_ROW_COLOUR, _COLUMN_COLOUR = "#d9730d", "#1a9e77"
_CELL_STYLE = "padding:0.3em 0.7em;text-align:center;border:0"


def step_picture(coupling: Coupling, row: str, columns: Sequence[str]) -> Picture:
    """The coupling of a secret (rows) with a token (columns). Both are given by their labels.

    `columns` has the column that was drawn, or several if they were merged.

    >>> from mec_widget import couple
    >>> c = couple({"stay": 1, "go": 1}, {"boats": 2, "sea": 1, "hills": 1})
    >>> step_picture(c, "go", ["sea"])
    Ada's row is go. She draws sea, which leaves Ben with go.
    """
    secret, token = coupling.marginals
    table = coupling.to_dense()
    marked_row = secret.labels.index(check_choice("row", row, secret.labels))
    marked = {token.labels.index(check_choice("column", each, token.labels)) for each in columns}
    if not marked or any(table[marked_row, j] == 0 for j in marked):
        raise ValueError(f"Give one or more columns that have a cell in the row {row!r}.")

    def cell(tag: str, html: str, i: int, j: int, shade: float = 0.0) -> str:
        """The HTML of one cell. Row −1 and column −1 are the headings."""
        borders = []
        if i == marked_row:
            left, right = j == -1, j == len(token) - 1
            borders += _borders(_ROW_COLOUR, top=True, bottom=True, left=left, right=right)
        if j in marked:
            left, right = j - 1 not in marked, j + 1 not in marked
            last_row = i == len(table) - 1
            borders += _borders(
                _COLUMN_COLOUR, top=i == -1, bottom=last_row, left=left, right=right
            )
        # Translucent, so that the page's text can be read on it in a light and a dark theme.
        style = ";".join([_CELL_STYLE, f"background:rgba(42,139,195,{shade:.2f})", *borders])
        return f"<{tag} style='{style}'>{html}</{tag}>"

    headings = [cell("th", escape(str(secret.name)), -1, -1)]
    for j, label in enumerate(token.labels):
        headings.append(cell("th", _heading(label, token.probabilities[j], "<br>"), -1, j))
    lines = [headings]
    for i, label in enumerate(secret.labels):
        line = [cell("th", _heading(label, secret.probabilities[i], "&ensp;"), i, -1)]
        for j, mass in enumerate(table[i]):
            text = f"{mass:.3f}" if mass > 0 else "·"
            line.append(cell("td", text, i, j, shade=0.55 * mass / table.max()))
        lines.append(line)

    possible = [label for i, label in enumerate(secret.labels) if table[i, list(marked)].any()]
    drawn, rows_left = ", ".join(columns), " or ".join(possible)
    chosen = "The chosen column" if len(marked) == 1 else "The chosen columns, merged"
    body = "".join(f"<tr style='background:none'>{''.join(line)}</tr>" for line in lines)
    return Picture(
        "<div class='tex2jax_ignore mathjax_ignore' style='overflow-x:auto' tabindex='0'>"
        "<table style='margin:0.4em 2px;border-collapse:collapse;table-layout:auto;font-size:14px'>"
        f"{body}</table>"
        f"<div>{_swatch(_ROW_COLOUR)} Ada's row: <b>{escape(row)}</b>. Only she knows it.</div>"
        f"<div>{_swatch(_COLUMN_COLOUR)} {chosen}: <b>{escape(drawn)}</b>. "
        f"Ben learns that the row is <b>{escape(rows_left)}</b>.</div></div>",
        f"Ada's row is {row}. She draws {drawn}, which leaves Ben with {rows_left}.",
    )


def _borders(colour: str, **sides: bool) -> list[str]:
    return [f"border-{side}:3px solid {colour}" for side, is_drawn in sides.items() if is_drawn]


def _heading(label: str, probability: float, separator: str) -> str:
    return f"{escape(label)}{separator}<span style='font-weight:normal'>{probability:.3f}</span>"


def _swatch(colour: str) -> str:
    size = "display:inline-block;width:0.6em;height:0.6em;margin-right:0.3em"
    return f"<span style='{size};border:3px solid {colour}'></span>"
