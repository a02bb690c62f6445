"""What a `Coupling` shows of itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from .sheet import MOST_LINES, Sheet, at_most, mass_text, matrix_sheet, rounded_down, rounded_up

LARGE = 5_000
"""Cells, or outcomes, beyond which a coupling comes with its `Summary` ready."""

_MOST_MARGINALS = 8  # columns that fit across a notebook
_ROUNDING = 1e-12  # between equal entropies that were summed in different orders


@dataclass(frozen=True)
class Summary:
    """A coupling's Rényi entropy, the bounds around it, and the positions of its largest cells."""

    value: float
    lower: float
    ceiling: float
    optimal: bool
    largest: NDArray[np.intp]


class _Labelled(Protocol):
    """What is shown of a `Marginal`. This folder cannot import `core/`, which imports it."""

    @property
    def name(self) -> str | None: ...
    def label(self, index: int) -> str: ...


class _Cells(Protocol):
    """What is shown of a `Coupling`."""

    @property
    def masses(self) -> NDArray[np.float64]: ...
    @property
    def indices(self) -> NDArray[np.integer]: ...
    @property
    def marginals(self) -> Sequence[_Labelled]: ...
    @property
    def method(self) -> str: ...
    @property
    def shape(self) -> tuple[int, ...]: ...
    def to_dense(self) -> NDArray[np.float64]: ...


def _bounds_note(summary: Summary) -> str:
    lower, ceiling = rounded_down(summary.lower), rounded_up(summary.ceiling)
    if summary.value <= summary.ceiling + _ROUNDING:
        return f"Lower bound {lower}; the paper's ceiling {ceiling}."
    return f"Lower bound {lower}. The best possible is at most {ceiling}; this table is above that."


def coupling_sheet(coupling: _Cells, summary: Summary, entropy_name: str, by_meet: bool) -> Sheet:
    """A small coupling of two marginals as a matrix; any other as a list of its largest cells."""
    marginals, cells = coupling.marginals, len(coupling.masses)
    shape = "×".join(f"{n:,}" for n in coupling.shape)
    subject = shape if len(marginals) <= _MOST_MARGINALS else f"{len(marginals):,} marginals"
    source = "from a table" if coupling.method == "table" else f"by {coupling.method}"
    title = f"Coupling of {subject} {source}, {cells:,} {'cell' if cells == 1 else 'cells'}"
    if summary.optimal:
        verdict = "proven optimal"
    else:
        verdict = f"{at_most(summary.value - summary.lower)} above the best possible"
    notes = [f"{entropy_name}: {summary.value:.4f} bits, {verdict}.", _bounds_note(summary)]
    if by_meet:
        notes.append("This lower bound is the meet's; bounds() computes a tighter one.")
    if len(marginals) == 2 and max(coupling.shape) <= MOST_LINES:
        p, q = marginals
        rows, columns = coupling.shape
        labels = ([p.label(i) for i in range(rows)], [q.label(j) for j in range(columns)])
        return matrix_sheet(title, f"{p.name} \\ {q.name}", labels, coupling.to_dense(), notes)
    return _list_sheet(coupling, summary.largest, title, notes)


def _list_sheet(coupling: _Cells, largest: NDArray[np.intp], title: str, notes: list[str]) -> Sheet:
    shown, masses = coupling.marginals[:_MOST_MARGINALS], coupling.masses[largest]
    rows = [[*(str(marginal.name) for marginal in shown), "probability"]]
    for cell, mass in zip(coupling.indices[largest].tolist(), masses, strict=True):
        labels = [marginal.label(i) for marginal, i in zip(shown, cell, strict=False)]
        rows.append([*labels, mass_text(mass)])
    if len(shown) < len(coupling.marginals):
        notes = [f"The first {len(shown)} marginals are shown.", *notes]
    if len(masses) < len(coupling.masses):
        notes = [f"The {len(masses)} largest cells are shown.", *notes]
    return Sheet(title, rows, notes, stubs=len(shown), shades=masses[:, None] / masses[0])
