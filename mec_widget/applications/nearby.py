"""`nearby`: the least entropy when each marginal may move a little, which the paper leaves open.

This is local search from several starts. Each start moves the marginals in a simple way and
couples them; `transfers.py` then uses the distance that is left. The lower bound is the meet of
the steepest neighbours, as docs/mathematics.md explains.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..core.arrays import Floats, Ints, running_sum
from ..core.bounds import Interval, same_masses
from ..core.checks import check_order, check_real, refuse_keywords
from ..core.coupling import Coupling
from ..core.entropy import entropy_name, renyi
from ..core.majorization import meet_of
from ..core.marginal import Marginal, MarginalLike, labels_to_copy
from ..core.scale import TOLERANCE
from ..display.sheet import MOST_LINES, Displayed, Sheet
from ..errors import InputError
from ..solvers import auto, greedy
from ..solvers.couple import arguments, solve, two_or_more
from .transfers import after_transfers

_SMALL = 24  # outcomes in all, up to which every start can afford the method `auto`
_LARGE = 20_000  # beyond this a single transfer gains next to nothing
_STEEPNESS = (0.25, 0.5, 0.75)  # shares of the distance that a start spends on steepening
_DISTANCE_POWERS = (1.0, 0.5)  # 1 prefers cheap transfers, and 0.5 larger ones; each wins at times


@dataclass(frozen=True, repr=False)
class Nearby(Displayed):
    """The best coupling found for marginals near the given ones, as returned by `nearby`.

    Attributes:
        coupling: Its `marginals` are the moved ones, with the same names and labels. Its
            `bounds()` are for those alone.
        least_entropy: Holds the least Rényi entropy, in bits, of any coupling of any marginals
            that are near enough. The upper end is that of `coupling`.
        marginals: The marginals as they were given.
        within: How far each was allowed to move, in total variation.
    """

    coupling: Coupling
    least_entropy: Interval
    marginals: tuple[Marginal, ...]
    within: float

    @property
    def distances(self) -> tuple[float, ...]:
        """How far each marginal has moved, in total variation."""
        pairs = zip(self.marginals, self.coupling.marginals, strict=True)
        return tuple(_distance(a.probabilities, b.probabilities) for a, b in pairs)

    def _sheet(self) -> Sheet:
        rows = [["marginal", "moved by", "outcomes before", "after"]]
        moves = zip(self.marginals, self.coupling.marginals, self.distances, strict=True)
        for given, moved, distance in list(moves)[:MOST_LINES]:
            sizes = (f"{np.count_nonzero(each.probabilities):,}" for each in (given, moved))
            rows.append([str(given.name), f"{distance:.4f}", *sizes])
        name = entropy_name(self.coupling.alpha, "renyi")
        notes = [f"Least {name}: {self.least_entropy} bits. The upper end is that of .coupling."]
        if len(self.marginals) > MOST_LINES:
            notes.append(f"The first {MOST_LINES} marginals are shown.")
        return Sheet(f"Marginals that may each move by {self.within:g}", rows, notes)


def nearby(
    p: MarginalLike,
    q: "MarginalLike | None" = None,
    *more: MarginalLike,
    within: float = 0.05,
    alpha: float = 1.0,
    normalize: bool = False,
    **unknown: object,
) -> Nearby:
    """Find a coupling of low entropy whose marginals are close to the given ones.

    It is never worse than `couple` on the marginals as they are, nor on their steepest
    neighbours, and so is within ⌈log₂ k⌉ bits of the least entropy. It is a search, so a larger
    `within` can give a slightly worse coupling. It needs no HiGHS, and gives the same answer on
    every run.

    It couples the marginals as they are, their steepest neighbours, some in between, and marginals
    moved towards each other. Then it spends the distance that is left on moving mass from small
    cells to larger ones. Beyond 20,000 outcomes in all it leaves out that last step.

    Args:
        p, q, more: Two or more marginals, as for `couple`.
        within: How far each may move in total variation (half the sum of its changes), 0 to 1.
        alpha: The order of the entropy to minimise.
        normalize: Scale each marginal to sum to 1, whatever its sum.

    >>> r = nearby([0.55, 0.45], [0.45, 0.3, 0.25], within=0.25)
    >>> r.coupling.masses, str(r.least_entropy)
    (array([0.7, 0.3]), '0.8813')
    """
    refuse_keywords("nearby", unknown, ("within", "alpha", "normalize"))
    within, alpha = _check_within(within), check_order(alpha)
    marginals = two_or_more(arguments(p, q, more), normalize)
    return nearby_of(marginals, within, alpha)


def _check_within(within: object) -> float:
    distance = check_real("within", within)
    if not 0 <= distance <= 1:
        raise InputError(f"within is a distance in total variation, from 0 to 1; not {within}.")
    return distance


def nearby_of(marginals: tuple[Marginal, ...], within: float, alpha: float) -> Nearby:
    """`nearby` for arguments that are already checked."""
    found = solve(marginals, auto.METHOD, alpha)
    if within == 0:
        lower = found.bounds().lower
    else:
        steep = [steepest(marginal.probabilities, within) for marginal in marginals]
        meet = meet_of(steep)
        found = min(_candidates(found, steep, meet, within), key=Coupling.entropy)
        lower = min(renyi(meet, alpha), found.entropy())
        if same_masses(found.masses, meet[meet > 0]):
            lower = found.entropy()
    interval = Interval(lower, found.entropy())
    return Nearby(replace(found, method="nearby"), interval, marginals, within)


def steepest(p: Floats, within: float) -> Floats:
    """The neighbour that majorizes all others: the largest outcome takes from the smallest."""
    order = np.argsort(p, kind="stable")
    tails = running_sum(p[order[:-1]]) if len(p) > 1 else np.empty(0)
    # A rounding error that is left would count as an outcome at order 0 and make the bound false.
    left = np.where(tails - within > TOLERANCE * tails, tails - within, 0.0)
    steep = p.copy()
    steep[order[:-1]] = np.minimum(p[order[:-1]], left)
    steep[order[-1]] = min(p[order[-1]] + within, 1.0) if left.any() else 1.0
    return steep


def _candidates(
    unmoved: Coupling, steep: Sequence[Floats], meet: Floats, within: float
) -> Iterator[Coupling]:
    """Couplings from several starts, each with the rest of its distance spent on transfers."""
    marginals, alpha = unmoved.marginals, unmoved.alpha
    originals = [marginal.probabilities for marginal in marginals]
    outcomes = sum(map(len, originals))
    starts = [unmoved, solve(_moved(marginals, steep), auto.METHOD, alpha)]
    yield from starts
    if alpha == math.inf:  # the steepest neighbours have the largest cell that there can be
        return
    method = auto.METHOD if outcomes <= _SMALL else greedy.METHOD
    others = [[_towards(p, meet, within) for p in originals]]
    if outcomes <= _LARGE:
        others += [[steepest(p, share * within) for p in originals] for share in _STEEPNESS]
    starts += [solve(_moved(marginals, each), method, alpha) for each in others]
    yield from starts[2:]
    if outcomes > _LARGE:
        return

    def improved(start: Coupling, power: float) -> Coupling:
        masses = after_transfers(start.masses, start.indices, originals, within, alpha, power)
        return _of_cells(marginals, masses[masses > 0], start.indices[masses > 0], alpha)

    results = [improved(start, power) for start in starts for power in _DISTANCE_POWERS]
    yield from results
    # Moved marginals may have a better coupling than the one that moved them.
    results.sort(key=Coupling.entropy)
    for result in results if outcomes <= _SMALL else results[:1]:
        again = solve(result.marginals, auto.METHOD, alpha)
        yield again
        yield improved(again, 1.0)


def _towards(p: Floats, target: Floats, within: float) -> Floats:
    """`p` moved rank by rank towards a descending target, as far as it may."""
    goal = np.zeros(len(p))
    goal[np.argsort(-p, kind="stable")] = target[: len(p)] / target[: len(p)].sum()
    distance = _distance(p, goal)
    if distance <= within + TOLERANCE:
        return goal
    return p + (goal - p) * (within / distance)


def _distance(p: Floats, q: Floats) -> float:
    """Total variation."""
    return float(np.abs(p - q).sum() / 2)


def _moved(marginals: Sequence[Marginal], to: Sequence[Floats]) -> tuple[Marginal, ...]:
    """Other probabilities, under the same names and labels."""
    pairs = zip(marginals, to, strict=True)
    return tuple(Marginal(p, labels_to_copy(old), old.name, normalize=True) for old, p in pairs)


def _of_cells(
    marginals: Sequence[Marginal], masses: Floats, indices: Ints, alpha: float
) -> Coupling:
    axes = zip(indices.T, marginals, strict=True)
    sums = [np.bincount(outcomes, masses, len(old)).astype(float) for outcomes, old in axes]
    return Coupling(masses, indices, _moved(marginals, sums), "nearby", alpha)
