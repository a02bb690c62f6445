"""Everything that a widget is, as one immutable value. `changes.py` makes and checks it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from ..applications.joint import JointTable
from ..charts.projection import MOST_SHOWN
from ..core.checks import Family
from ..core.marginal import LETTERS, Limit, Marginal
from ..solvers.own import TableFunction
from ..teaching.comparison import same_numbers
from .joint import Joint

MAX_MARGINALS = len(LETTERS)
LIMIT = Limit(MAX_MARGINALS, "The widget shows up to {most} marginals, not {count}. Use couple.")
MAX_OUTCOMES = 1_000_000

CONTROLS = (
    *("method", "family", "order", "examples", "history", "code"),
    *("display", "outcomes", "marginals", "paste", "ruler"),
    *("mix", "fullscreen", "prove"),
)
MARKS = (
    *("meet", "major profile", "price bound", "optimum", "greedy", "paper"),
    *("this", "ceiling", "independent", "observed"),
)


@dataclass(frozen=True)
class State:
    """The fields mean what the traits of the same names do. `marginals` also holds the text."""

    marginals: tuple[Marginal, ...] = ()
    method: str = "cgv"
    alpha: float = 1.0
    family: Family = "renyi"
    mix: float = 0.0
    view: str | None = None
    views: tuple[str, ...] = ()
    controls: tuple[str, ...] = CONTROLS
    frozen: tuple[int, ...] = ()
    locked: tuple[tuple[int, int], ...] = ()
    pair: tuple[int, int] = (0, 1)
    sort: bool = False
    log_scale: bool = False
    step: int = 0
    choices: Mapping[int, tuple[int, ...]] = field(default_factory=dict)
    moves: tuple[tuple[int, int], ...] = ()
    table: JointTable | None = None  # the one that `from_joint` was given
    joint: Joint | None = None
    methods: Mapping[str, TableFunction] = field(default_factory=dict)
    corners: tuple[str, str] | None = None
    menu: tuple[str, ...] | None = None
    marks: tuple[str, ...] | None = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(str(marginal.name) for marginal in self.marginals)

    @property
    def shown(self) -> tuple[Marginal, Marginal]:
        return self.marginals[self.pair[0]], self.marginals[self.pair[1]]

    @property
    def last_step(self) -> int:
        """How many steps Algorithm 1 takes on the pair shown; 0 if they are too many to draw."""
        steps = max(int(np.count_nonzero(marginal.probabilities)) for marginal in self.shown)
        return steps if steps <= MOST_SHOWN else 0

    @property
    def is_maximal(self) -> bool:
        """Whether the table shown comes from the method "maximal"."""
        return self.method == "maximal" and self.joint is None

    @property
    def observed(self) -> JointTable | None:
        """The observed table, for as long as the marginals are still its own."""
        if self.table and same_numbers(self.table.marginals, self.marginals):
            return self.table
        return None

    def offers(self, method: str) -> bool:
        """Whether the menu has this method. It always has the one that is chosen."""
        return self.menu is None or method in (*self.menu, self.method)

    def has_mark(self, name: str) -> bool:
        return "ruler" in self.controls and (self.marks is None or name in self.marks)

    def without(self, functions: Collection[str]) -> "State":
        """The state without these functions of the user's, or any choice that names one."""
        return replace(
            self,
            methods={name: each for name, each in self.methods.items() if name not in functions},
            method=State.method if self.method in functions else self.method,
            corners=None if set(self.corners or ()) & set(functions) else self.corners,
            menu=self.menu and tuple(name for name in self.menu if name not in functions),
            marks=self.marks and tuple(name for name in self.marks if name not in functions),
        )
