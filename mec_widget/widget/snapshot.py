"""A state together with everything that is solved from it."""

from dataclasses import dataclass, replace
from typing import Self

from ..charts.projection import MOST_SHOWN
from ..core.coupling import Coupling
from ..solvers.registry import METHODS
from ..teaching.by_hand import Table, build
from ..teaching.comparison import Comparison
from ..teaching.trace import trace
from .state import State

_LIVE_OUTCOMES = 64  # in all; up to here the cheap methods are compared during a drag


@dataclass(frozen=True)
class Snapshot:
    state: State
    comparison: Comparison
    coupling: Coupling
    by_hand: Table | None  # once a cell has been placed

    @classmethod
    def of(cls, state: State, before: "Snapshot | None") -> Self:
        """Solve a state, or raise. What is unchanged from `before` is not solved again."""
        if before and (before.state.marginals, before.state.alpha) == (
            state.marginals,
            state.alpha,
        ):
            comparison = before.comparison
            by_hand = before.by_hand if before.state.moves == state.moves else None
        else:
            comparison, by_hand = Comparison(state.marginals, state.alpha), None
        if state.moves and by_hand is None:
            if obstacle := building_obstacle(state):
                raise ValueError(obstacle)
            by_hand = build(state.marginals, state.moves, state.alpha)
        if state.choices:
            trace(*state.shown, state.choices)  # raises if Lemma 3 does not allow them
        snapshot = cls(state, comparison, comparison.coupling(state.method), by_hand)
        if sum(comparison.sizes) <= _LIVE_OUTCOMES:
            for method in snapshot.awaited():
                if not METHODS[method].costly:
                    comparison.coupling(method)
        return snapshot

    def awaited(self) -> list[str]:
        """The methods that the screen has a place for, but that have not run yet."""
        state, comparison = self.state, self.comparison
        wanted = (
            comparison.contenders() if "ruler" in state.controls or state.view == "build" else []
        )
        if state.view == "compare":
            wanted += filter(comparison.runs_unasked, METHODS)
        return [method for method in dict.fromkeys(wanted) if method not in comparison.solved]

    def settle(self) -> None:
        """Run the costly methods: for when the hand rests."""
        for method in self.awaited():
            self.comparison.coupling(method)

    def looking_at(self, view: str | None, step: int | None = None) -> Self:
        step = self.state.step if step is None else step
        return replace(self, state=replace(self.state, view=view, step=step))


def building_obstacle(state: State) -> str | None:
    if len(state.marginals) != 2:
        return "Building by hand takes two marginals. Remove the others to try it."
    if max(map(len, state.marginals)) > MOST_SHOWN:
        return f"Building by hand takes up to {MOST_SHOWN} outcomes a side."
    return None
