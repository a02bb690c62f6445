"""The examples menu. Each example makes one point."""

from dataclasses import dataclass, field
from typing import Any

from ..core.marginal import as_marginals
from .note import Note
from .state import State

PAPER = ((40, 30, 15, 8, 4, 3), (44, 18, 18, 15, 3, 2))


@dataclass(frozen=True)
class Example:
    title: str
    point: str
    counts: tuple[tuple[int, ...], ...]
    traits: dict[str, Any] = field(default_factory=dict)
    varies: str = ""  # a trait that the point asks the user to change

    def note(self, state: State) -> Note:
        if state.hides_optimum and "optimum" in self.point:
            return Note()
        about = ("marginals", "method", "joint", "mix", "alpha", "family", "choices", "marks")
        return Note(self.point, tuple(name for name in about if name != self.varies))

    def values(self) -> dict[str, Any]:
        plain = {"method": "cgv", "alpha": 1, "family": "renyi", "view": None, "pair": (0, 1)}
        fresh = {"mix": 0, "locked": (), "step": 0, "choices": {}, "moves": (), "swept": (0, 0)}
        return {"marginals": as_marginals(self.counts), **plain, **fresh, **self.traits}


EXAMPLES = {
    "paper": Example(
        "The paper's example",
        "The paper's method lands within one bit of the meet, and so of the optimum.",
        PAPER,
    ),
    "worked": Example(
        "The paper's worked run",
        "These steps give the matrices printed in the paper. At i = 3 they let no piece stay; "
        "the paper's pseudocode, and so the method Paper, keeps one.",
        PAPER,
        {"view": "steps", "choices": {3: []}},
    ),
    "majorizes": Example(
        "One marginal majorizes the other",
        "X's curve is nowhere below Y's, so the meet is Y. That alone does not make X a function "
        "of Y: the optimum is still above the meet.",
        ((60, 25, 15), (35, 30, 20, 15)),
        {"view": "majorization"},
    ),
    "tight": Example(
        "The bound is nearly tight",
        "The paper's method halves nine of the meet's ten entries and ends 0.9 bit above it. "
        "The optimum splits only one.",
        ((3, 2, 2, 2, 2, 2, 2, 2, 2, 1), (2,) * 10),
    ),
    "greedy": Example(
        "Greedy is not optimal",
        "Greedy pairs the two largest outcomes and ends 0.3 bit above the optimum.",
        ((8, 7, 5), (7, 5, 4, 4)),
        {"method": "greedy", "view": "compare"},
    ),
    "order": Example(
        "The order changes the winner",
        "Move the order from 0.5 to 2: low orders want few cells and high orders want large ones.",
        ((9, 6, 5), (11, 7, 2)),
        {"method": "exact", "alpha": 0.5, "view": "orders"},
        varies="alpha",
    ),
    "many": Example(
        "Four marginals",
        "Algorithm 3 couples pairs, then pairs of pairs, and may lose a bit at each level.",
        (*PAPER, (50, 30, 20), (35, 25, 25, 15)),
        {"view": "tree"},
    ),
}
