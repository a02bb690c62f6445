"""Everything that a widget is, as one immutable value. `changes.py` makes and checks it."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ..applications.joint import JointTable
from ..charts.projection import MOST_SHOWN
from ..core.checks import Family
from ..core.marginal import LETTERS, Limit, Marginal, given_labels
from ..errors import InputError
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
    """Most fields mean what the traits of the same names do. `marginals` also holds the text.

    Attributes:
        has_work: Whether the user has worked in the open view, and has chosen no table since.
        lecture: The slides, if there are any. The other fields are then the slide shown.
    """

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
    swept: tuple[int, int] = (0, 0)
    has_work: bool = field(default=False, compare=False)
    lecture: "Lecture | None" = None

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(str(marginal.name) for marginal in self.marginals)

    @property
    def probabilities(self) -> tuple[tuple[float, ...], ...]:
        return tuple(tuple(each.probabilities.tolist()) for each in self.marginals)

    @property
    def typed_labels(self) -> tuple[tuple[Any, ...], ...]:
        """Each marginal's labels as they were given, or else the numbers that are shown for it."""
        return tuple(given_labels(each) or each.labels for each in self.marginals)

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

    @property
    def position(self) -> int:
        return self.lecture.position if self.lecture else 0

    @property
    def functions(self) -> dict[str, TableFunction]:
        """The user's functions, on the screen and on every slide."""
        states = [*(self.lecture.states if self.lecture else ()), self]
        return {name: each for state in states for name, each in state.methods.items()}

    @property
    def hides_optimum(self) -> bool:
        """Whether nothing may name the optimum. A ruler that is only absent hides nothing."""
        return not self.allows_mark("optimum")

    def offers(self, method: str) -> bool:
        """Whether the menu has this method. It always has the one that is chosen."""
        return self.menu is None or method in (*self.menu, self.method)

    def allows_mark(self, name: str) -> bool:
        """Whether `marks` lets this be shown, on the ruler or in a view."""
        return self.marks is None or name in self.marks

    def has_mark(self, name: str) -> bool:
        return "ruler" in self.controls and self.allows_mark(name)

    def check_not_frozen(self, axis: int) -> None:
        if axis in self.frozen:
            raise InputError(f"{self.names[axis]} is frozen by the author of this notebook.")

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


@dataclass(frozen=True)
class Slide:
    """
    Attributes:
        written: The state that it shows if nobody has edited anything before it.
        traits: The names of the traits that it sets. Their values are those in `written`.
        keeps_labels: Whether its marginals are bare numbers, which leave labels and names alone.
    """

    caption: str
    written: State
    traits: tuple[str, ...] = ()
    keeps_labels: bool = False

    def value(self, trait: str) -> Any:
        if trait == "labels":
            return self.written.typed_labels
        if trait == "marginals" and self.keeps_labels:
            return self.written.probabilities
        return getattr(self.written, trait)

    def values(self) -> dict[str, Any]:
        return {trait: self.value(trait) for trait in self.traits}


@dataclass(frozen=True)
class Lecture:
    """A widget's slides. No state in it has a lecture of its own.

    Attributes:
        start: The state to which the first slide applies.
        position: Which slide is shown, counted from 0.
        seen: By position, the slides that have been seen, each as it was left.
    """

    start: State
    slides: tuple[Slide, ...]
    position: int = 0
    seen: Mapping[int, State] = field(default_factory=dict)

    @property
    def slide(self) -> Slide:
        return self.slides[self.position]

    @property
    def states(self) -> list[State]:
        return [self.start, *(slide.written for slide in self.slides), *self.seen.values()]
