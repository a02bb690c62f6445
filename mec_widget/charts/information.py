"""Two entropies as bars whose overlap is the mutual information."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from ..core.coupling import Coupling
from ..core.entropy import renyi
from .figure import (
    GREY,
    INK,
    TIP,
    AnyChart,
    Entry,
    Figure,
    Picture,
    Rows,
    Source,
    accent,
    captioned,
    positions,
)
from .heatmap import check_coupling
from .lazy import alt
from .projection import check_pair
from .wording import cut, fitted

_ROWS = 4
_ROW_HEIGHT = 52  # pixels
_LINES = 42, 82  # characters in a line: in the widget or on a phone, and in a still chart
_ROUNDING = 1e-12  # bits; a smaller entropy is taken as 0


@dataclass(frozen=True)
class Overlap:
    """The Shannon entropies of two of a coupling's marginals, alone and together."""

    pair: tuple[int, int]
    names: tuple[str, str]
    first: float
    second: float
    joint: float

    @classmethod
    def of(cls, coupling: Coupling, pair: tuple[int, int]) -> Self:
        x, y = (coupling.marginals[axis] for axis in pair)
        masses = coupling.masses
        if len(coupling.marginals) > 2:  # add up the cells that differ only in the others
            rows, columns = (coupling.indices[:, axis] for axis in pair)
            cells = np.unique(rows.astype(np.int64) * len(y) + columns, return_inverse=True)[1]
            masses = np.asarray(np.bincount(cells, masses), np.float64)
        entropies = renyi(x.probabilities), renyi(y.probabilities), renyi(masses)
        return cls(pair, (str(x.name), str(y.name)), *entropies)

    @property
    def shared(self) -> float:
        """The mutual information, kept within its limits in spite of rounding."""
        return max(0.0, min(self.first + self.second - self.joint, self.first, self.second))

    def sentence(self) -> str:
        x, y = self.names
        if self.second < _ROUNDING:
            return f"{y} is certain, so {x} has nothing to tell you about it."
        if self.shared < _ROUNDING:
            return f"Knowing {x} tells you nothing about {y}."
        if self.second - self.shared < _ROUNDING:
            return f"Knowing {x} tells you all {self.second:.3f} bits of {y}."
        return f"Knowing {x} tells you {self.shared:.3f} of the {self.second:.3f} bits of {y}."


def information_chart(coupling: Coupling, pair: tuple[int, int] = (0, 1)) -> AnyChart:
    """H(X), H(Y) and H(X,Y) in Shannon bits, as bars whose overlap is I(X;Y).

    `pair` gives the positions of X and Y among the coupling's marginals.
    """
    overlap = Overlap.of(coupling, check_pair(pair, len(check_coupling(coupling).marginals)))
    return captioned(information_figure(overlap).chart(), overlap.sentence())


def information_figure(overlap: Overlap, steady: bool = False) -> Figure:
    """A `steady` axis ends where independent variables would, so every coupling has the same."""
    x, y = overlap.names
    first, joint, shared = overlap.first, overlap.joint, overlap.shared
    spans = [
        ("H({})", [x], 0.0, first, accent(overlap.pair[0])),
        ("H({})", [y], first - shared, joint, accent(overlap.pair[1])),
        ("H({}, {})", [x, y], 0.0, joint, GREY),
        ("I({}; {})", [x, y], first - shared, first, INK),
    ]
    bars: Rows = []
    for row, (symbol, names, start, end, colour) in enumerate(spans):
        form = f"{symbol} = {max(0.0, end - start):.3f} bits"
        narrow, wide = (_written(form, names, overlap, length) for length in _LINES)
        words = {"text": narrow, "wide": wide, "tip": form.format(*names)}
        bars.append({"row": row, "from": start, "to": end, "colour": colour, **words})
    signals = {"end": (first + overlap.second if steady else joint) or 1}
    data: dict[str, Rows] = {"bars": bars, "overlap": [{"from": first - shared, "to": first}]}
    key = [Entry("joint entropy", GREY), Entry("mutual information", INK)]
    return Figure(INFORMATION, data, signals, height=_ROWS * _ROW_HEIGHT, key=key)


def _written(form: str, names: list[str], overlap: Overlap, length: int) -> str:
    """The form with its one or two names, which are cut only to keep it within this length."""
    if len(whole := form.format(*names)) <= length:
        return whole
    room = length - len(form.format("", ""))
    if len(names) == 2:  # a short name leaves more than half to the other
        room = max(room // 2, room - min(map(len, names)))
    short = dict(zip(overlap.names, fitted(overlap.names, room), strict=True))
    return form.format(*(cut(short[name], room) for name in names))


def _draw(source: Source) -> AnyChart:
    scale = alt.Scale(domain=[0, source.ref("end")], nice=False)
    x = alt.X("from:Q", scale=scale).axis(title="Shannon bits", tickCount=6, grid=False)
    y = alt.Y("row:O", scale=positions(f"sequence({_ROWS})"), axis=None)
    band = f"{source.height} / {_ROWS}"  # each has its text above, and its bar below
    return alt.layer(
        source.chart("overlap")
        .mark_rect(color=INK, opacity=0.08, aria=False)
        .encode(x=x, x2="to:Q"),
        source.chart("bars")
        .mark_rule(
            strokeWidth=alt.ExprRef(f"0.42 * {band}"),
            yOffset=alt.ExprRef(f"0.18 * {band}"),
            opacity=0.8,
        )
        .encode(x=x, x2="to:Q", y=y, color=alt.Color("colour:N", scale=None), **TIP),
        source.chart("bars")
        .mark_text(
            align="left", x=2, dy=alt.ExprRef(f"-0.2 * {band}"), fontSize=13, color=INK, aria=False
        )
        .encode(y=y, text="text:N" if source.live or source.narrow else "wide:N"),
    )


INFORMATION = Picture("information", _draw, margin=8)
