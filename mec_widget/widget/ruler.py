"""The joint entropy in words, and its place among the bounds."""

from typing import Any

from ..core.arrays import Floats
from ..core.bounds import Bounds
from ..core.entropy import in_family, renyi
from .snapshot import Snapshot


def readout(bounds: Bounds) -> dict[str, str]:
    gap = f"at most {bounds.gap:.3f}" if bounds.gap >= 0.0005 else "less than 0.001"
    return {
        "value": f"{bounds.value:.3f} {bounds.unit}",
        "verdict": "proven optimal" if bounds.optimal else f"{gap} above the best possible",
    }


def scores(snapshot: Snapshot) -> dict[str, tuple[str, float | None]]:
    """Each mark's label and value, in the legend's order. None until its method has run."""
    state, comparison = snapshot.state, snapshot.comparison
    own, best = comparison.bounds(state.method, state.family), comparison.best(state.family)

    def entropy(masses: Floats) -> float:
        return in_family(renyi(masses, state.alpha), state.alpha, state.family)

    def by(method: str) -> float | None:
        return entropy(comparison.solved[method].masses) if method in comparison.solved else None

    marks: dict[str, tuple[str, float | None]] = {
        "meet": ("meet", own.meet),
        "lower": ("lower bound", own.profile),
        "best": (
            "optimum" if best and best.optimal else "best found",
            best.value if best else None,
        ),
        "greedy": ("greedy", by("greedy")),
        "paper": ("paper", by("cgv")),
        "this": ("this", own.value),
        "ceiling": ("ceiling", own.ceiling),
    }
    if state.method == "cgv":
        del marks["paper"]
    if state.view == "build":
        built = snapshot.by_hand.coupling if snapshot.by_hand else None
        marks["yours"] = ("yours", entropy(built.masses) if built else None)
    if observed := state.observed:
        marks["observed"] = ("observed", entropy(observed.probabilities.ravel()))
        # Rényi entropy adds over independent variables, but only Shannon's is greatest there.
        product = sum(renyi(marginal.probabilities, state.alpha) for marginal in state.marginals)
        name = "greatest" if state.alpha == 1 else "independent"
        marks["independent"] = (name, in_family(product, state.alpha, state.family))
    return marks


def ruler(snapshot: Snapshot) -> list[dict[str, Any]]:
    """The marks, each with its place from 0 to 1."""
    marks = scores(snapshot)
    known = [value for _, value in marks.values() if value is not None]
    low, span = min(known), max(known) - min(known)
    return [
        {
            "key": key,
            "label": label,
            "text": "…" if value is None else f"{value:.3f}" if value < 1000 else f"{value:.4g}",
            "at": None if value is None else (value - low) / span if span else 0,
        }
        for key, (label, value) in marks.items()
    ]
