"""One step of Algorithm 1, on the sorted matrix."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.arrays import Floats, descending_order
from ..core.marginal import Marginal
from ..display.sheet import mass_text
from ..errors import InputError, InputTypeError
from ..teaching.trace import Trace
from .figure import (
    ACCENTS,
    GREEN,
    GREY,
    INK,
    TIP,
    AnyChart,
    Entry,
    Figure,
    Picture,
    Rows,
    Source,
    bottom_legend,
    captioned_frame,
)
from .grid import NO_OUTCOME, cell_height, cell_width, grid_size, numbers, place, with_labels
from .lazy import alt
from .projection import MOST_SHOWN
from .style import colour_at, ink_on
from .wording import cell_text, shared_digits

_ROLES = {"waits": GREY, "stays": GREEN, "moves": ACCENTS[1], "done": ACCENTS[0]}
_SHADES = {"waits": 0, "stays": 0.65, "moves": 1, "done": 0.3}  # of colours that the user chose
# Few fonts have subscripts, and a line that has one would be set in another font.
_NO_SUBSCRIPTS = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")


def steps_chart(trace: Trace, step: int) -> AnyChart:
    """The sorted matrix after this many steps of a `trace`, with what the last of them moved.

    All the steps of one trace have the same size and axes, so that they can be overlaid on a slide.
    """
    if not isinstance(trace, Trace):
        raise InputTypeError(f"Give a Trace, as returned by trace, not {type(trace).__name__}.")
    if len(trace.steps) > MOST_SHOWN:
        raise InputError(f"This picture shows up to {MOST_SHOWN} outcomes, not {len(trace.steps)}.")
    figure = steps_figure(trace, step)
    (p, q), n, digits = trace.coupling.marginals, len(trace.steps), figure.signals["digits"]
    figure = with_labels(
        figure,
        (f"p: {p.name}, sorted", f"q: {q.name}, sorted"),
        (_sorted_labels(p, n), _sorted_labels(q, n)),
        (_totals("p", trace.p, digits), _totals("q", trace.q, digits)),
    )
    captions = ["p and q are sorted, and their meet z is put on the diagonal."]
    captions += [caption(trace, i + 1).translate(_NO_SUBSCRIPTS) for i in range(n)]
    return captioned_frame(figure.chart(), captions, step)


def _sorted_labels(marginal: Marginal, count: int) -> list[str]:
    labels = [marginal.label(i) for i in descending_order(marginal.probabilities).tolist()]
    return labels + [NO_OUTCOME] * (count - len(labels))


def _totals(letter: str, masses: Floats, digits: int) -> list[str]:
    """The text of each total, named as in the captions, such as "p3 = 0.15"."""
    return [f"{letter}{i} = {cell_text(mass, digits)}" for i, mass in enumerate(masses, 1)]


def caption(trace: Trace, step: int) -> str:
    if step == 0:
        p, q = (marginal.name for marginal in trace.coupling.marginals)
        return f"{p} and {q} are sorted, as p and q, and their meet z is put on the diagonal."
    text = trace.steps[step - 1].caption
    if step < len(trace.steps):
        return text
    entropy = trace.coupling.entropy()
    return f"{text} The coupling is complete: its Shannon entropy is {entropy:.3f} bits."


def steps_figure(trace: Trace, step: int, lines: Sequence[Sequence[int]] | None = None) -> Figure:
    """The figure of the sorted matrix after this many steps.

    `lines` gives the row, and the column, at which each rank is drawn, if not in order.
    To be drawn still, the figure needs `with_labels`.
    """
    matrix, n = trace.matrix(step), len(trace.steps)
    down, across = lines or (range(n), range(n))
    i = n - step  # the line that was just dealt with, counted from 0
    overflow = trace.steps[step - 1].overflow if step else None
    digits = shared_digits(matrix, trace.p, trace.q)

    def at(row: int, column: int) -> dict[str, int]:
        return {"row": down[row], "column": across[column]}

    cells: Rows = []
    arrows: Rows = []
    for row, column in np.argwhere(matrix).tolist():
        if min(row, column) > i:
            role = "done"
        elif min(row, column) == i:
            role = "stays"
        elif row == column:
            role = "waits"
        else:
            role = "moves"
        mass = float(matrix[row, column])
        tip = f"row {row + 1}, column {column + 1}\n{mass_text(mass, 4)}, {role}"
        words = {"role": role, "text": cell_text(mass, digits), "tip": tip}
        cells.append({**at(row, column), "value": mass, **words})
        if role == "moves":  # the arrow stands in the cell that the piece has left
            if overflow == "row":
                arrows.append({**at(i, column), "angle": 0})
            else:
                arrows.append({**at(row, i), "angle": -90})
    line: Rows = []  # the row or the column that held too much, which is shaded
    if overflow == "row":
        line = [at(i, j) for j in range(n)]
    elif overflow:
        line = [at(j, i) for j in range(n)]

    signals = {"rows": [""] * len(down), "columns": [""] * len(across), "digits": digits}
    data = {"cells": cells, "line": line, "arrows": arrows}
    key = [Entry(role, colour) for role, colour in _ROLES.items()]
    return Figure(STEPS, data, signals, key=key, **grid_size(len(down), len(across)))


def _draw(source: Source) -> AnyChart:
    fills: list[Any] = list(_ROLES.values())
    opacity, ink, edge = 0.45, f"'{INK}'", None
    if colours := source.style.colors:
        fills = [alt.ExprRef(colour_at(colours, _SHADES[role])) for role in _ROLES]
        opacity, edge = 1, "white"  # an arrow may stand on a dark cell
        ink = ink_on(colour_at(colours, f"{json.dumps(_SHADES)}[datum.role]"))
    roles = alt.Scale(domain=list(_ROLES), range=fills)
    legend = bottom_legend(source, 80, symbolType="square", symbolOpacity=opacity)
    width, height = cell_width(source), cell_height(source)
    return alt.layer(
        source.chart("line").mark_rect(color=INK, opacity=0.1, aria=False),
        source.chart("cells")
        .mark_rect(cornerRadius=2, opacity=opacity)
        .encode(color=alt.Color("role:N", scale=roles, legend=legend), **TIP),
        source.chart("arrows").mark_point(
            shape="triangle-up",
            filled=True,
            color=INK,
            stroke=edge or alt.Undefined,
            opacity=0.9,
            size=alt.ExprRef(f"2.5 * min({height}, {width})"),
            angle=alt.ExprRef("datum.angle"),
            xOffset=alt.ExprRef(f"datum.angle ? -{width} / 2 : 0"),
            yOffset=alt.ExprRef(f"datum.angle ? 0 : -{height} / 2"),
            aria=False,
        ),
        numbers(source, ink),
    ).encode(**place(source))


STEPS = Picture("steps", _draw)
