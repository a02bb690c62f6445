"""The couplings of one set of marginals by several methods, each solved at most once."""

import math
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np

from ..core.bounds import BoundingDistributions, Bounds, same_masses
from ..core.checks import Family
from ..core.coupling import Coupling, is_proven
from ..core.marginal import Marginal, same_marginals
from ..core.prices import verified_bound
from ..errors import InputError
from ..solvers import exact, maximal
from ..solvers.couple import coupling_of, problem_for, refusal_of, solve, support_sizes
from ..solvers.own import MethodError, TableFunction
from ..solvers.problem import Method
from ..solvers.registry import METHODS
from .sources import Source, sources_with

MAX_INDICES = 20_000_000
"""Marginals times cells. Lower than the library's limit, because a person is waiting."""

EXACT_SECONDS = 3.0
"""The time after which `exact` returns the best that it has found."""

_UNASKED_SIZE = 20_000  # outcomes for a costly method, or cells for one that makes very many
SLOW_SECONDS = 0.05  # with more, a drag would show fewer than 20 pictures a second


def same_numbers(first: Sequence[Marginal], second: Sequence[Marginal]) -> bool:
    return len(first) == len(second) and all(
        a is b or np.array_equal(a.probabilities, b.probabilities)
        for a, b in zip(first, second, strict=True)
    )


@dataclass(frozen=True, eq=False)
class Comparison:
    """What is known about one set of marginals at one order.

    It is immutable: running a method gives a new comparison. So a change that is refused leaves
    no trace in the old one.

    Attributes:
        functions: The user's own methods.
        sources: Every source, those functions among them.
        solved: The couplings so far, by source. That of a proof is under "certify".
        failures: What went wrong, for each function that gave no coupling.
        seconds: How long each method took when it last ran, perhaps on other marginals.
        certified: The coupling with the best prices so far.
    """

    marginals: tuple[Marginal, ...]
    alpha: float
    functions: Mapping[str, TableFunction]
    sources: Mapping[str, Source]
    sizes: Sequence[int]
    bounding: BoundingDistributions
    solved: Mapping[str, Coupling] = field(default_factory=dict)
    failures: Mapping[str, str] = field(default_factory=dict)
    seconds: Mapping[str, float] = field(default_factory=dict)
    certified: Coupling | None = None
    # Two caches of values that follow from the fields above. The first is for any `solved`.
    _refusals: dict[str, str | None] = field(default_factory=dict)
    _bounds: dict[tuple[str, Family], Bounds] = field(default_factory=dict, init=False)

    @classmethod
    def of(
        cls,
        marginals: tuple[Marginal, ...],
        alpha: float,
        functions: Mapping[str, TableFunction] | None = None,
    ) -> Self:
        """A comparison in which nothing is solved yet."""
        functions = functions or {}
        bounding = BoundingDistributions([marginal.probabilities for marginal in marginals])
        sources = sources_with(functions)
        return cls(marginals, alpha, functions, sources, support_sizes(marginals), bounding)

    def changed_to(
        self, marginals: tuple[Marginal, ...], alpha: float, functions: Mapping[str, TableFunction]
    ) -> "Comparison":
        """The comparison for other arguments, with the results that still hold.

        A new mapping of the same functions runs them again, since they may read other variables.
        """
        same_functions = functions is self.functions or not (functions or self.functions)
        if same_functions and alpha == self.alpha and same_marginals(marginals, self.marginals):
            return self
        other = Comparison.of(marginals, alpha, functions)
        if same_functions:
            other = replace(other, seconds=self.seconds)
        if not same_numbers(marginals, self.marginals):
            return other
        solved = {}
        for name, coupling in self.solved.items():
            if name in self.functions:  # a function is given neither the order nor the labels
                if same_functions:
                    solved[name] = replace(other._relabelled(coupling), alpha=alpha)
            elif alpha == self.alpha and name != maximal.METHOD.name:  # that one reads the labels
                solved[name] = other._relabelled(coupling)
        certified = self.certified if alpha == self.alpha else None
        return replace(other, solved=solved, certified=certified and other._relabelled(certified))

    def including(self, name: str, coupling: Coupling) -> "Comparison":
        """A copy with one more coupling, which was found elsewhere."""
        return replace(self, solved={**self.solved, name: coupling})

    def solving(self, method: str) -> "Comparison":
        """A copy with the method's coupling. Raises if there is none. A failure is tried again."""
        if method in self.solved:
            return self
        if reason := self._refusal_beforehand(method):
            raise InputError(reason)
        time_limit = EXACT_SECONDS if method == "exact" else None
        start = time.perf_counter()
        coupling = solve(self.marginals, self.methods[method], self.alpha, time_limit)
        return replace(
            self,
            solved={**self.solved, method: coupling},
            failures={name: text for name, text in self.failures.items() if name != method},
            seconds={**self.seconds, method: time.perf_counter() - start},
        )

    def trying(self, methods: Iterable[str]) -> "Comparison":
        """Solve for the sake of comparing. A function that fails is only noted in `failures`."""
        known = self
        for method in methods:
            start = time.perf_counter()
            try:
                known = known.solving(method)
            except MethodError as error:
                seconds = {**known.seconds, method: time.perf_counter() - start}
                failures = {**known.failures, method: str(error)}
                known = replace(known, failures=failures, seconds=seconds)
        return known

    def in_steps(self, method: str) -> Iterator["Comparison"]:
        """`trying` for one method, in short steps if it has them. The result comes last."""
        chosen = self.methods[method]
        if chosen.in_steps is None:
            yield self.trying([method])
            return
        problem = problem_for(self.marginals, chosen, self.alpha)
        for so_far in chosen.in_steps(problem):
            solution = so_far
            yield self
        yield self.including(method, coupling_of(self.marginals, problem, solution, method))

    def with_proof(self, found: Coupling) -> "Comparison":
        """A copy with a result of `certify`, wherever that is better than an earlier one."""
        found, known = self._relabelled(found), self.solved.get(found.method)
        better = self
        if known is None or (not is_proven(known) and found.entropy() <= known.entropy()):
            better = better.including(found.method, found)
        if found.certificate and verified_bound(found.certificate) >= self.priced:
            better = replace(better, certified=found)
        return better

    @cached_property
    def methods(self) -> dict[str, Method]:
        """The package's methods, and then the user's."""
        return {name: each.method for name, each in self.sources.items() if each.method}

    def refusal(self, method: str) -> str | None:
        """Why a method has no coupling of these marginals, if that is known."""
        return self.failures.get(method) or self._refusal_beforehand(method)

    def _refusal_beforehand(self, method: str) -> str | None:
        """Why a method refuses these marginals, if that is known without running it."""
        if method not in self._refusals:
            self._refusals[method] = refusal_of(self.methods[method], self.marginals, MAX_INDICES)
        return self._refusals[method]

    def is_slow(self, method: str) -> bool:
        """Whether a method is too slow for each step of a drag. An untimed function is."""
        if method in METHODS:
            return METHODS[method].costly
        return self.seconds.get(method, math.inf) > SLOW_SECONDS

    def runs_unasked(self, method: str) -> bool:
        """Whether a method is quick enough here to run only for the sake of comparing."""
        outcomes = sum(self.sizes)
        if self.refusal(method) or (method == "exact" and not exact.is_quick(self.sizes)):
            return False
        if method not in METHODS:  # most functions fill a dense table
            return math.prod(map(len, self.marginals)) <= _UNASKED_SIZE
        if METHODS[method].costly:
            return outcomes <= _UNASKED_SIZE
        return METHODS[method].most_cells(self.sizes) <= max(outcomes, _UNASKED_SIZE)

    def unasked(self) -> list[str]:
        """All the methods for which `runs_unasked` holds."""
        return [method for method in self.methods if self.runs_unasked(method)]

    def _relabelled(self, coupling: Coupling) -> Coupling:
        """A coupling of the same probabilities, with the names and labels of these marginals."""
        if same_marginals(coupling.marginals, self.marginals):
            return coupling
        prices = coupling.certificate and replace(coupling.certificate, marginals=self.marginals)
        return replace(coupling, marginals=self.marginals, certificate=prices)

    @property
    def priced(self) -> float:
        """The price bound in Rényi bits, or 0."""
        prices = self.certified and self.certified.certificate
        return verified_bound(prices) if prices else 0.0

    def bounds(self, name: str, family: Family) -> Bounds:
        """The bounds around a coupling that is in `solved`."""
        if (name, family) not in self._bounds:
            coupling = self.solved[name]
            self._bounds[name, family] = self.bounding.bounds(
                coupling.masses, self.alpha, family, is_proven(coupling), self.priced
            )
        return self._bounds[name, family]

    def is_optimal(self, method: str) -> bool:
        """Whether a method's coupling is proven optimal, or has the masses of one that is."""
        masses = self.solved[method].masses
        return any(
            self.bounds(name, "renyi").optimal and same_masses(masses, other.masses)
            for name, other in self.solved.items()
        )

    def contenders(self) -> list[str]:
        """The methods that must have run before `best` means the best that is quickly found."""
        return [method for method in ("cgv", "greedy", "auto") if self.runs_unasked(method)]

    def optimum(self) -> Coupling | None:
        """A coupling that is proven optimal, if any so far is."""
        proven = (name for name in self.solved if self.bounds(name, "renyi").optimal)
        return next(map(self.solved.get, proven), None)

    def best(self, family: Family) -> Bounds | None:
        if not set(self.contenders()) <= set(self.solved) and not self.optimum():
            return None
        found = (self.bounds(method, family) for method in self.solved)
        return min(found, key=lambda bounds: (not bounds.optimal, bounds.value))
