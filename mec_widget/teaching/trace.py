"""Algorithm 1 step by step, with the choices that Lemma 3 leaves open handed to the caller."""

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from heapq import heapify, heappush

import numpy as np

from ..core.arrays import Floats, ReadOnlyArrays, padded
from ..core.checks import check_count, refuse_keywords
from ..core.coupling import Coupling
from ..core.majorization import meet_of
from ..core.marginal import Marginal, MarginalLike
from ..display.sheet import Displayed, Sheet, mass_text
from ..errors import InputError, InputTypeError
from ..solvers import cgv
from ..solvers.couple import exactly_two
from ..solvers.problem import Problem
from .steps import Piece, Step

MAX_OUTCOMES = 1_000

Choices = Mapping[int, Iterable[int]]


@dataclass(frozen=True, eq=False, repr=False)
class Trace(Displayed, ReadOnlyArrays):
    """A run of Algorithm 1 on the sorted marginals, as returned by `trace`.

    Attributes:
        p, q: The marginals' positive masses, descending, padded with zeros to one length n.
        z: Their meet.
        steps: The n steps, from i = n down to i = 1.
        coupling: The result, in the caller's order.
    """

    p: Floats
    q: Floats
    z: Floats
    steps: tuple[Step, ...]
    coupling: Coupling

    def matrix(self, step: int) -> Floats:
        """The sorted matrix after this many steps: diag(z) after 0, and the coupling after n."""
        if check_count("step", step) > len(self.steps):
            raise InputError(f"step must be from 0 to {len(self.steps)}, not {step}.")
        matrix = np.diag(self.z)
        for each in self.steps[:step]:
            if each.overflow:
                lines = matrix if each.overflow == "row" else matrix.T
                i = each.i - 1
                lines[i, i], lines[i - 1, i] = each.stays, each.moves
                for piece in each.moved:
                    lines[i, piece.origin - 1], lines[i - 1, piece.origin - 1] = 0, piece.mass
        return matrix

    def _sheet(self) -> Sheet:
        rows = [["i", "what happens"], *([str(step.i), step.caption] for step in self.steps[:20])]
        notes = [f"Joint entropy {self.coupling.entropy():.4f} bits."]
        return Sheet(f"Algorithm 1 in {len(self.steps)} steps", rows, notes, stubs=2)


def trace(
    p: MarginalLike, q: MarginalLike, choices: Choices | None = None, **unknown: object
) -> Trace:
    """Run the paper's Algorithm 1 on two marginals and record every step.

    Args:
        p, q: Marginals of up to 1,000 outcomes.
        choices: Where a line overflows, Lemma 3 may allow several sets of carried pieces to stay.
            This maps a step's i to the origins of the pieces that stay there (see `Step.options`).
            At other steps the smallest stay, as in method "cgv".

    The paper's worked example lets no piece stay at i = 3:

    >>> p, q = [40, 30, 15, 8, 4, 3], [44, 18, 18, 15, 3, 2]
    >>> trace(p, q, choices={3: []}).matrix(4)[1]
    array([0.  , 0.22, 0.03, 0.05, 0.  , 0.  ])
    """
    refuse_keywords("trace", unknown, ("p", "q", "choices"))
    marginals = exactly_two(p, q)
    problem = Problem.of([marginal.probabilities for marginal in marginals])
    n = max(problem.sizes)
    if n > MAX_OUTCOMES:
        raise InputError(f"trace takes up to {MAX_OUTCOMES:,} outcomes, not {n:,}. Use couple.")
    chosen = check_choices({} if choices is None else choices)
    if stray := [i for i in chosen if i > n]:
        raise InputError(f"choices names step i = {stray[0]}, but i runs from 1 to {n}.")
    cells: list[tuple[float, int, int]] = []
    steps = tuple(_walk(problem, chosen, cells))
    first, second = (padded(weights, n) / problem.total for weights in problem.weights)
    return Trace(first, second, meet_of([first, second]), steps, _result(problem, cells, marginals))


def check_choices(choices: object) -> dict[int, tuple[int, ...]]:
    if not isinstance(choices, Mapping) or not all(
        isinstance(origins, Iterable) for origins in choices.values()
    ):
        raise InputTypeError(
            f"choices must map steps to lists, such as {{3: [4]}}, not {choices!r}."
        )
    return {
        check_count("A step's i", i, 1): tuple(
            sorted({check_count("A piece's origin", origin, 1) for origin in origins})
        )
        for i, origins in choices.items()
    }


def _walk(
    problem: Problem, choices: dict[int, tuple[int, ...]], cells: list[tuple[float, int, int]]
) -> Iterator[Step]:
    """Follow the solver `cgv` up the diagonal, and describe each step. Cells go to `cells`.

    At each i, one marginal (`owners`) has a mass to give and the other (`receivers`) has a line to
    fill. The line keeps some of the `carried` pieces, then as much of the owner's mass as fits,
    and the rest is carried on. When the owner's mass is too small, the two change roles.
    """
    n, total = max(problem.sizes), problem.total
    owners, receivers = (padded(weights, n).tolist() for weights in problem.weights)
    into_columns = True
    carried: list[cgv.Piece] = []

    def pieces(heap: list[cgv.Piece]) -> tuple[Piece, ...]:
        return tuple(Piece(i + 1, mass / total) for mass, i in sorted(heap, key=lambda x: x[1]))

    for i in reversed(range(n)):
        kept: list[cgv.Piece] = []
        slack = problem.tolerance * receivers[i]
        held = owners[i] + math.fsum(mass for mass, _ in carried)
        if choices.get(i + 1) and held <= receivers[i] + slack:
            raise InputError(f"At i = {i + 1} no line with carried pieces overflows: no choice.")
        if i + 1 in choices and held > receivers[i] + slack:
            room = _keep_chosen(carried, kept, choices[i + 1], receivers[i], i + 1)
            if room < -slack or (carried and room > owners[i] + slack):
                staying = mass_text((receivers[i] - room) / total)
                raise InputError(
                    f"At i = {i + 1}, pieces of {staying} in all are too "
                    f"{'much' if room < 0 else 'little'} to stay: the diagonal entry could not "
                    f"make the line up to {mass_text(receivers[i] / total)}."
                )
            room = room if room > slack else 0.0
        else:
            room = cgv.keep_smallest(carried, kept, receivers[i], slack)
        stays, moves = cgv.split(room, owners[i], slack)
        for mass, owner in [*kept, (stays, i)]:
            cells.append((mass, owner, i) if into_columns else (mass, i, owner))
        if moves < 0:
            owners, receivers, into_columns, kept = receivers, owners, not into_columns, []
        overflows = i > 0 and bool(moves or carried)
        yield Step(
            i=i + 1,
            z=(stays + abs(moves)) / total,
            overflow=("column" if into_columns else "row") if overflows else None,
            target=receivers[i] / total,
            stays=stays / total,
            moves=abs(moves) / total if overflows else 0.0,
            kept=pieces(kept) if overflows else (),
            moved=pieces(carried),
        )
        if moves:
            heappush(carried, (abs(moves), i))


def _keep_chosen(
    carried: list[cgv.Piece], kept: list[cgv.Piece], origins: tuple[int, ...], room: float, i: int
) -> float:
    """`cgv.keep_smallest`, with the caller's choice in place of the smallest."""
    at_hand = sorted(origin + 1 for _, origin in carried)
    if not set(origins) <= set(at_hand):
        raise InputError(
            f"At i = {i} the carried pieces have the origins {at_hand}, "
            f"so {list(origins)} cannot stay."
        )
    kept += [piece for piece in carried if piece[1] + 1 in origins]
    carried[:] = [piece for piece in carried if piece[1] + 1 not in origins]
    heapify(carried)
    return room - math.fsum(mass for mass, _ in kept)


def _result(
    problem: Problem, cells: list[tuple[float, int, int]], marginals: tuple[Marginal, ...]
) -> Coupling:
    table = np.array([cell for cell in cells if cell[0] > 0])
    indices = problem.indices(table[:, 1:].astype(np.intp))
    return Coupling(table[:, 0] / problem.total, indices, marginals, "cgv", 1.0)
