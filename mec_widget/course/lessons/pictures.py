"""Entropy drawn as area: each outcome is as wide as its probability and as tall as its surprise."""

import math
from base64 import b64encode
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from html import escape

import numpy as np

from ...charts.wording import cell_text, shared_digits

# In pixels. A panel fits a phone, and has margins for its axis, its title and its labels.
_WIDTH, _PLOT_HEIGHT = 290, 150
_LEFT, _TOP, _BOTTOM = 34, 44, 38
_CHARACTER_WIDTH = 0.54  # of the font size, on average; a label wider than its box is left out
_MOST_GRID_LINES = 8
_WHOLE, _ADDED = "#2a82c9", "#d9730d"  # blue for an outcome, orange for what cutting it adds

Outcomes = Mapping[str, float | Sequence[float]]


@dataclass(frozen=True, repr=False)
class Picture:
    """A picture as HTML, and what it says as text."""

    html: str
    text: str

    def _repr_html_(self) -> str:
        return self.html

    def __repr__(self) -> str:
        return self.text


def entropy_picture(panels: Mapping[str, Outcomes]) -> Picture:
    """One panel for each title, on one scale. Each maps its outcomes to their weights.

    An outcome given as a list is cut into those pieces, and the area that this adds is orange.

    >>> entropy_picture({"Whole": {"a": 2, "b": 2}, "Cut": {"a": 2, "b": [1, 1]}})
    Whole: area 1.00 bits
    Cut: area 1.00 + 0.50 = 1.50 bits
    """
    cut = {title: _pieces(outcomes) for title, outcomes in panels.items()}
    least = min(piece for each in cut.values() for pieces in each.values() for piece in pieces)
    most_bits = max(1, math.ceil(-math.log2(least)))
    drawings = "".join(_panel(title, each, most_bits) for title, each in cut.items())
    return Picture(
        f"<div style='display:flex;flex-wrap:wrap;gap:8px'>{drawings}</div>",
        "\n".join(f"{title}: {_area(each)}" for title, each in cut.items()),
    )


def _pieces(outcomes: Outcomes) -> dict[str, list[float]]:
    weights = {
        key: [*each] if isinstance(each, Sequence) else [each] for key, each in outcomes.items()
    }
    if not weights or not all(each and min(each) > 0 for each in weights.values()):
        raise ValueError("Every outcome in the picture needs a weight above 0.")
    total = sum(map(sum, weights.values()))
    return {key: [weight / total for weight in each] for key, each in weights.items()}


def _area(outcomes: dict[str, list[float]]) -> str:
    whole = sum(sum(pieces) * math.log2(1 / sum(pieces)) for pieces in outcomes.values())
    total = sum(piece * math.log2(1 / piece) for pieces in outcomes.values() for piece in pieces)
    if all(len(pieces) == 1 for pieces in outcomes.values()):
        return f"area {whole:.2f} bits"
    return f"area {whole:.2f} + {total - whole:.2f} = {total:.2f} bits"


def _panel(title: str, outcomes: dict[str, list[float]], most_bits: int) -> str:
    """One panel, as an image, since Jupyter strips inline SVG tags in an untrusted notebook."""
    height = _TOP + _PLOT_HEIGHT + _BOTTOM
    svg = (
        f"<svg xmlns='http://www.w3.org/2000/svg' width='{_WIDTH}' height='{height}' "
        "style='background:white;font:12px system-ui,sans-serif'>"
        f"<text x='{_LEFT}' y='14' font-weight='600' font-size='13'>{escape(title)}</text>"
        f"<text x='{_LEFT}' y='31'>{_area(outcomes)}</text>"
        f"{''.join(_marks(outcomes, most_bits))}</svg>"
    )
    return (
        f"<img alt='{escape(f'{title}: {_area(outcomes)}')}' style='max-width:100%' "
        f"src='data:image/svg+xml;base64,{b64encode(svg.encode()).decode()}'/>"
    )


def _marks(outcomes: dict[str, list[float]], most_bits: int) -> Iterator[str]:
    baseline = _TOP + _PLOT_HEIGHT
    plot_width = _WIDTH - _LEFT - 2
    bit_height = _PLOT_HEIGHT / most_bits

    def box(start: float, mass: float, low: float, high: float, colour: str) -> str:
        return (
            f"<rect x='{_LEFT + start * plot_width:.1f}' y='{baseline - high * bit_height:.1f}' "
            f"width='{mass * plot_width:.1f}' height='{(high - low) * bit_height:.1f}' "
            f"fill='{colour}' fill-opacity='0.55' stroke='{colour}'/>"
        )

    middle = baseline - _PLOT_HEIGHT / 2
    yield f"<text transform='translate(11 {middle}) rotate(-90)' text-anchor='middle'>"
    yield "surprise, bits</text>"
    for bits in range(0, most_bits + 1, math.ceil(most_bits / _MOST_GRID_LINES)):
        y = baseline - bits * bit_height
        yield f"<path d='M{_LEFT} {y:.1f}h{plot_width}' stroke='black' opacity='0.15'/>"
        yield f"<text x='{_LEFT - 6}' y='{y + 4:.1f}' text-anchor='end'>{bits}</text>"
    start = 0.0
    for label, pieces in outcomes.items():
        mass = sum(pieces)
        yield box(start, mass, 0, -math.log2(mass), _WHOLE)
        x, y = _LEFT + (start + mass / 2) * plot_width, baseline + 16
        number = cell_text(mass, shared_digits(np.array([mass])))
        for words, size in ((label, 12), (number, 10)):
            if len(words) * size * _CHARACTER_WIDTH <= mass * plot_width:
                yield f"<text x='{x:.1f}' y='{y}' font-size='{size}' text-anchor='middle'>"
                yield f"{escape(words)}</text>"
            y += 15
        for piece in pieces:
            if len(pieces) > 1:
                yield box(start, piece, -math.log2(mass), -math.log2(piece), _ADDED)
            start += piece
