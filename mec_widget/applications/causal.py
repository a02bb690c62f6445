"""Entropic causal inference: prefer the direction that needs the simpler noise."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np

from ..core.bounds import Interval
from ..core.checks import check_choice, check_count, refuse_keywords
from ..core.entropy import renyi
from ..display.sheet import Displayed, Sheet
from ..errors import InputError
from ..solvers import exact
from .functional import couple_conditionals
from .joint import JointTable, as_table, labelled, missing_note
from .parallel import run_all

Criterion = Literal["total", "noise"]
Direction = Literal["forward", "backward"] | None

_CRITERIA: tuple[Criterion, ...] = ("total", "noise")
_TIE = 1e-10  # bits; scores that are equal in theory differ by rounding


@dataclass(frozen=True)
class Bootstrap:
    """The shares of resampled tables that preferred each direction, or neither.

    Attributes:
        forward, backward, tie: The shares for X → Y, for Y → X and for neither.
        resamples: How many tables were drawn.
    """

    forward: float
    backward: float
    tie: float
    resamples: int


@dataclass(frozen=True, eq=False, repr=False)
class CausalDirection(Displayed):
    """The scores of X → Y and Y → X, in bits. The lower score is preferred.

    Attributes:
        forward: Where the score of X → Y lies.
        backward: Where the score of Y → X lies.
        criterion: "total" scores H(cause) + H(noise), and "noise" scores H(noise) alone.
        method: How the conditionals were coupled.
        joint: The table that was scored.
    """

    forward: Interval
    backward: Interval
    criterion: Criterion
    method: str
    joint: JointTable

    @property
    def direction(self) -> Direction:
        """The direction with the lower `upper`, the score of the model found. None on a tie."""
        if abs(self.backward.upper - self.forward.upper) <= _TIE:
            return None
        return "forward" if self.forward.upper < self.backward.upper else "backward"

    @property
    def separated(self) -> bool:
        """Whether the intervals are disjoint, so that solving exactly could not change the answer.

        This is no test of significance: see `bootstrap`.
        """
        ends = (self.forward, self.backward)
        return min(each.upper for each in ends) + _TIE < max(each.lower for each in ends)

    @property
    def missing(self) -> int:
        """How many observations were left out because a value was missing."""
        return self.joint.missing

    def bootstrap(
        self,
        resamples: int = 200,
        seed: int = 0,
        executor: Executor | None = None,
        progress: bool = True,
    ) -> Bootstrap:
        """Resample the observations to see how much the direction depends on chance.

        Each resample is solved. So for a large table, give an `executor` as `pairwise_distances`
        takes it, or start from `method="greedy"`.
        """
        resamples = check_count("resamples", resamples, 1)
        if self.joint.counts is None:
            raise InputError(
                "A bootstrap needs the number of observations. Give counts, not probabilities."
            )
        seeds = np.random.SeedSequence(check_count("seed", seed)).spawn(resamples)
        found = run_all("bootstrap", partial(_resampled, self), seeds, executor, progress)
        shares = (found.count(each) / resamples for each in ("forward", "backward", None))
        forward, backward, tie = shares
        return Bootstrap(forward, backward, tie, resamples)

    @property
    def _arrows(self) -> dict[str, str]:
        x, y = (marginal.name for marginal in self.joint.marginals)
        return {"forward": f"{x} → {y}", "backward": f"{y} → {x}"}

    def _sheet(self) -> Sheet:
        score = "H(cause) + H(noise)" if self.criterion == "total" else "H(noise)"
        rows = [["model", f"{score}, bits"]]
        rows += [[arrow, str(getattr(self, name))] for name, arrow in self._arrows.items()]
        both_exact = all(score.lower == score.upper for score in (self.forward, self.backward))
        could = "could not" if self.separated or both_exact else "could"
        notes = [
            f"Solving exactly {could} change this.",
            "It is no test of significance: see bootstrap().",
            *missing_note(self.missing),
        ]
        title = f"{self._arrows[self.direction]} is simpler" if self.direction else "A tie"
        return Sheet(title, rows, notes)


def causal_direction(
    joint: object,
    method: str = "auto",
    criterion: Criterion = "total",
    *,
    normalize: bool = False,
    **unknown: object,
) -> CausalDirection:
    """Compare Y = f(X, Z) with X = g(Y, Z') by the entropy that each model needs.

    The method is meant for categorical data with little noise. On binned continuous data it does
    no better than chance.

    Args:
        joint: A table with X in the rows, in any form that `functional_representation` takes.
        method: How to couple the conditionals, as in `couple`.
        criterion: "total" scores H(cause) + H(noise), and "noise" scores H(noise) alone.
        normalize: Scale the table to sum to 1, whatever its sum.

    >>> causal_direction([[18, 2, 0], [0, 45, 5], [3, 0, 27]]).direction
    'forward'
    """
    refuse_keywords("causal_direction", unknown, ("joint", "method", "criterion", "normalize"))
    criterion = check_choice("criterion", criterion, _CRITERIA)
    table = as_table(joint, normalize)
    forward, backward = (_score(each, method, criterion) for each in (table, table.transpose()))
    return CausalDirection(forward, backward, criterion, method, table)


def _score(table: JointTable, method: str, criterion: Criterion) -> Interval:
    noise = couple_conditionals(table, method).bounds()
    cause = renyi(table.marginals[0].probabilities) if criterion == "total" else 0.0
    return Interval(cause + noise.lower, cause + noise.value)


def _resampled(result: CausalDirection, seed: np.random.SeedSequence) -> Direction:
    joint = result.joint
    counts = np.random.default_rng(seed).multinomial(np.sum(joint), joint.probabilities.ravel())
    table = labelled(counts.reshape(joint.shape))
    forward, backward = (
        _score(each, _for_resamples(result.method, each), result.criterion)
        for each in (table, table.transpose())
    )
    return CausalDirection(forward, backward, result.criterion, result.method, table).direction


def _for_resamples(method: str, table: JointTable) -> str:
    """The method for a resample. A proof for three or more conditionals takes ten times as long."""
    sizes = [size for size in np.count_nonzero(table.probabilities, axis=1).tolist() if size]
    return "search" if method == "auto" and len(sizes) > 2 and exact.is_quick(sizes) else method
