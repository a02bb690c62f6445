"""The aggregation inequality of Section II: H(Z) ≥ H(f(Z)) + D(f(Z) ‖ Z)."""

from collections.abc import Callable, Hashable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core.arrays import descending
from ..core.entropy import renyi
from ..core.foreign import library_of, plain
from ..core.labels import distinct, label_codes
from ..core.marginal import Marginal, MarginalLike, given_labels
from ..core.matching import warn_of_default_index
from ..display.sheet import Displayed, Sheet
from ..errors import InputError
from .information import zero_if_tiny

Grouping = Iterable[Hashable] | Mapping[Hashable, Hashable] | Callable[[Any], Hashable]


@dataclass(frozen=True, repr=False)
class AggregationBound(Displayed):
    """The terms of H(Z) ≥ H(f(Z)) + D(f(Z) ‖ Z), in bits.

    Attributes:
        entropy: H(Z).
        aggregated_entropy: H(f(Z)), which is the classical lower bound on H(Z).
        divergence: The relative entropy between the two distributions, both sorted descending.
        aggregated: The distribution of f(Z).
    """

    entropy: float
    aggregated_entropy: float
    divergence: float
    aggregated: Marginal

    @property
    def bound(self) -> float:
        """The right-hand side."""
        return min(self.aggregated_entropy + self.divergence, self.entropy)

    def _sheet(self) -> Sheet:
        terms = {
            "H(Z)": self.entropy,
            "≥ H(f(Z)) + D(f(Z) ‖ Z)": self.bound,
            "≥ H(f(Z))": self.aggregated_entropy,
        }
        rows = [["", "bits"], *([name, f"{value:.4f}"] for name, value in terms.items())]
        return Sheet("Merging outcomes loses entropy", rows)


def aggregation_bound(p: MarginalLike, f: Grouping) -> AggregationBound:
    """How much entropy Z ~ p must lose when f merges its outcomes.

    `f` gives each outcome's group: as a list in the outcomes' order, as a mapping or pandas Series
    by label, or as a function of p's keys ("1", "2", ... if it has none).

    >>> result = aggregation_bound([0.25, 0.25, 0.25, 0.25], ["low", "low", "high", "high"])
    >>> result.entropy, result.aggregated_entropy, result.divergence
    (2.0, 1.0, 1.0)
    """
    source = Marginal(p)
    groups, codes = distinct(_groups(source, _keys(p, source), f))
    aggregated = Marginal(np.bincount(codes, source.probabilities), groups, normalize=True)
    coarse = descending(aggregated.probabilities)
    fine = descending(source.probabilities)
    divergence = float(coarse @ (np.log2(coarse) - np.log2(fine[: len(coarse)])))
    return AggregationBound(renyi(fine), renyi(coarse), zero_if_tiny(divergence), aggregated)


def _keys(p: MarginalLike, source: Marginal) -> Iterable[object]:
    """The outcomes as the caller named them, which need not be text."""
    own = None if isinstance(p, Marginal) else given_labels(source)
    return source.labels if own is None else own


def _groups(source: Marginal, keys: Iterable[object], f: Any) -> list[Hashable]:
    if isinstance(f, Mapping) or library_of(f, "Series") == "pandas":
        labels, groups = list(f.keys()), [group for _, group in f.items()]
        warn_of_default_index([source], labels)
        codes, of_labels = (each.tolist() for each in label_codes(source.outcomes, labels))
        by_code = dict(zip(of_labels, groups, strict=True))
        if absent := [i for i, code in enumerate(codes) if code not in by_code]:
            raise InputError(f"f gives no group for outcome {source.label(absent[0])!r}.")
        return [by_code[code] for code in codes]
    groups = list(map(f, keys) if callable(f) else plain(f, "f"))
    if len(groups) != len(source):
        raise InputError(
            f"f has {len(groups)} groups for {len(source)} outcomes. Give one for each."
        )
    return groups
