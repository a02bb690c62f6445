"""A state together with everything that is solved from it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..charts.projection import MOST_SHOWN
from ..core.arrays import Floats
from ..core.coupling import Coupling
from ..core.entropy import in_family, renyi
from ..errors import InputError
from ..teaching.blend import blend, blending_obstacle
from ..teaching.by_hand import Table, build
from ..teaching.comparison import Comparison
from ..teaching.sources import BY_HAND, OBSERVED, OWN, PROVEN, Source
from ..teaching.trace import trace
from .job import Job
from .joint import Joint
from .state import State


@dataclass(frozen=True)
class Snapshot:
    """
    Attributes:
        comparison: What the methods and Prove have found for the state's marginals and order.
        coupling: The table shown: that of `source`, blended by `state.mix`. Only Build and Steps
            draw another, while they are open.
        by_hand: The cells placed in Build, once there is one.
        observed: The observed table, if the state has one.
        job: The open view's long work, if it has any.
    """

    state: State
    comparison: Comparison
    coupling: Coupling
    by_hand: Table | None
    observed: Coupling | None
    job: Job | None = None

    @classmethod
    def of(cls, state: State, before: "Snapshot | None", known: Comparison | None = None) -> Self:
        """Solve a state, or raise. What `before` has, or else `known`, is not solved again."""
        if before is None:
            comparison = known or Comparison.of(state.marginals, state.alpha, state.methods)
        else:
            comparison = before.comparison.changed_to(state.marginals, state.alpha, state.methods)

        def still_has(*fields: str) -> bool:
            if before is None or before.comparison is not comparison:
                return False
            return all(getattr(before.state, name) == getattr(state, name) for name in fields)

        if state.mix and (obstacle := blending_obstacle(state.marginals)):
            raise InputError(obstacle)
        if state.choices:
            trace(*state.shown, state.choices)  # raises if Lemma 3 does not allow them
        by_hand = before.by_hand if before and still_has("moves") else table_by_hand(state)
        observed = before.observed if before and still_has("table") else _observed(state)
        if before and still_has("method", "joint", "mix"):
            return cls(state, comparison, before.coupling, by_hand, observed)
        # The method runs even if its table is not shown, because the bounds are read from it.
        comparison = comparison.solving(state.method)
        coupling = comparison.solved[state.method]
        if state.joint:
            coupling = state.joint.coupling(state.marginals, state.alpha)
        return cls(state, comparison, blend(coupling, state.mix), by_hand, observed)

    def trying(self, methods: Iterable[str]) -> "Snapshot":
        """A copy in which more methods have run, for the sake of comparing."""
        return replace(self, comparison=self.comparison.trying(methods))

    def with_proof(self, found: Coupling) -> "Snapshot":
        return replace(self, comparison=self.comparison.with_proof(found))

    @property
    def built(self) -> Coupling | None:
        """The table built by hand, once it is full."""
        return self.by_hand.coupling if self.by_hand else None

    @cached_property
    def tables(self) -> dict[str, Coupling]:
        """The tables at hand that are no method's, by the names of their sources."""
        state, proven = self.state, self.comparison.solved.get(PROVEN.name)
        found = {OBSERVED.name: self.observed, BY_HAND.name: self.built, PROVEN.name: proven}
        tables = {name: table for name, table in found.items() if table}
        if state.joint and state.joint not in map(Joint.of, tables.values()):
            tables[OWN.name] = state.joint.coupling(state.marginals, state.alpha)
        return tables

    @cached_property
    def source(self) -> Source:
        """Where the table shown comes from."""
        name, joint = self.state.method, self.state.joint
        if joint:
            name = next(each for each, table in self.tables.items() if Joint.of(table) == joint)
        return self.comparison.sources[name]

    def choosing(self, name: str) -> dict[str, Any]:
        """The traits to assign, to show the table of another source."""
        return {"joint": Joint.of(self.tables[name])} if name in self.tables else {"method": name}

    def least(self) -> float:
        """The least entropy that any coupling found so far has, the table shown included."""
        solved, family = self.comparison.solved, self.state.family
        values = [self.comparison.bounds(method, family).value for method in solved]
        if self.state.joint and not self.comparison.optimum():
            values.append(self.entropy(self.state.joint.masses))
        return min(values)

    def entropy(self, masses: Floats) -> float:
        """The entropy of the masses, at the order and in the family that the screen shows."""
        return in_family(renyi(masses, self.state.alpha), self.state.alpha, self.state.family)


def _observed(state: State) -> Coupling | None:
    if state.observed is None:
        return None
    cells = state.observed.probabilities
    filled = cells > 0
    return Coupling(cells[filled], np.argwhere(filled), state.marginals, OBSERVED.name, state.alpha)


def table_by_hand(state: State) -> Table | None:
    if not state.moves:
        return None
    if obstacle := building_obstacle(state):
        raise InputError(obstacle)
    return build(state.marginals, state.moves, state.alpha)


def building_obstacle(state: State) -> str | None:
    if len(state.marginals) != 2:
        return "Building by hand takes two marginals. Remove the others, with the × by their names."
    if max(map(len, state.marginals)) > MOST_SHOWN:
        return f"Building by hand takes up to {MOST_SHOWN} outcomes a side."
    return None
