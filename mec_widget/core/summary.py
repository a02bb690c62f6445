"""What a `Coupling` shows of itself."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Self

from .arrays import Floats, Ints, largest_positions
from .bounds import Certificate
from .entropy import entropy_name, renyi
from .sheet import MOST_LINES, Sheet, mass_text, matrix_sheet

if TYPE_CHECKING:
    from .coupling import Coupling

LARGE = 5_000
"""Cells, or outcomes, beyond which a coupling comes with its `Summary` ready."""

_MOST_MARGINALS = 8


@dataclass(frozen=True)
class Summary:
    """A coupling's Rényi entropy, the bounds around it, and the positions of its largest cells."""

    value: float
    lower: float
    ceiling: float
    optimal: bool
    largest: Ints

    @classmethod
    def of(cls, coupling: "Coupling") -> Self:
        bounds, largest = coupling.bounds(), largest_positions(coupling.masses, MOST_LINES)
        return cls(bounds.value, bounds.lower, bounds.ceiling, bounds.optimal, largest)

    @classmethod
    def by_meet(cls, masses: Floats, marginals: Sequence[Floats], alpha: float) -> Self:
        """With the paper's lower bound alone, which is much cheaper than the major profile."""
        certificate, value = Certificate(marginals), renyi(masses, alpha)
        meet = min(renyi(certificate.meet, alpha), value)
        largest = largest_positions(masses, MOST_LINES)
        return cls(value, meet, meet + certificate.depth, False, largest)


def coupling_sheet(coupling: "Coupling") -> Sheet:
    """A small coupling of two marginals as a matrix; any other as a list of its largest cells."""
    summary = coupling._summary or Summary.of(coupling)
    marginals, cells = coupling.marginals, len(coupling.masses)
    shape = "×".join(f"{n:,}" for n in coupling.shape)
    subject = shape if len(marginals) <= _MOST_MARGINALS else f"{len(marginals):,} marginals"
    title = f"Coupling of {subject} by {coupling.method}, {cells:,} cell{'s' * (cells > 1)}"
    gap = f"at most {summary.value - summary.lower:.4f} above the best possible"
    notes = [
        f"{entropy_name(coupling.alpha, 'renyi')}: {summary.value:.4f} bits, "
        f"{'proven optimal' if summary.optimal else gap}.",
        f"Lower bound {summary.lower:.4f}; the paper's ceiling {summary.ceiling:.4f}.",
    ]
    if coupling._summary:
        notes.append("This lower bound is the meet's; bounds() computes a tighter one.")
    if len(marginals) == 2 and max(coupling.shape) <= MOST_LINES:
        p, q = marginals
        corner = f"{p.name} \\ {q.name}"
        return matrix_sheet(title, corner, (p.labels, q.labels), coupling.to_dense(), notes)

    shown, masses = marginals[:_MOST_MARGINALS], coupling.masses[summary.largest]
    rows = [[*(str(marginal.name) for marginal in shown), "probability"]]
    for cell, mass in zip(coupling.indices[summary.largest].tolist(), masses, strict=True):
        rows.append([*(m.label(i) for m, i in zip(shown, cell, strict=False)), mass_text(mass)])
    if len(shown) < len(marginals):
        notes.insert(0, f"The first {len(shown)} marginals are shown.")
    if len(masses) < cells:
        notes.insert(0, f"The {len(masses)} largest cells are shown.")
    return Sheet(title, rows, notes, stubs=len(shown), shades=masses[:, None] / masses[0])
