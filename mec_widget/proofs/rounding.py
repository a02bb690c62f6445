"""Rounds the programme's solution to a coupling, by a beam search that follows its prices.

A coupling costs the price bound plus the *regret* of its cuts and cells: the room by which each
passes its condition. The programme's own fractional coupling has no regret, so a beam that keeps
the partial couplings of least regret stays as close to it as whole outcomes allow.
"""

import itertools
from collections.abc import Callable, Iterator

import numpy as np

from ..core.arrays import Floats, Ints
from ..solvers.beam import NO_MOVES, Moves, follow, widest
from ..solvers.cost import cell_costs, largest_cell
from ..solvers.deadline import Deadline
from ..solvers.outlook import Outlook
from ..solvers.problem import Problem, Solution
from .tariff import Tariff

_REGRETS = 2_000_000  # weighed in one level: about a tenth of a second
_LONGEST = 1_000_000_000  # and in the narrowest beam, beyond which none is tried
_MOVES = 6  # from each state
_FREE = 1e-4  # a regret, as a share of the largest outcome, below which larger cells go first
_STYLES = ((1.0, 1.0, 8), (0.97, 2.0, 1), (1.0, 2.0, 8), (0.7, 1.0, 1))  # trust, haste, width


def roundings(
    problem: Problem, latest: Callable[[], Tariff], deadline: Deadline
) -> Iterator[Solution | None]:
    """Follow ever wider beams of several styles, each under the latest prices."""
    others = (len(problem.sizes) - 1) * max(problem.sizes)
    regrets = others if len(problem.sizes) == 2 else others**2  # to weigh, for one state
    if regrets * sum(problem.sizes) > _LONGEST:
        return
    limit = max(1, min(widest(problem), _REGRETS // regrets))
    for scale in (2**n for n in itertools.count()):
        widths = [min(scale * width, limit) for _, _, width in _STYLES]
        for (trust, haste, _), width in zip(_STYLES, widths, strict=True):
            yield from _rounded(problem, latest(), width, trust, haste, deadline)
        if min(widths) == limit:
            return


def _rounded(
    problem: Problem, tariff: Tariff, width: int, trust: float, haste: float, deadline: Deadline
) -> Iterator[Solution | None]:
    """One beam. It always cuts the largest outcome that remains.

    Args:
        trust: The weight of the prices in judging a move; the rest goes to its greedy completion.
            Prices alone are quick, but can put off a debt until it is dear.
        haste: How strongly moves that place more mass are preferred.
    """
    outlook = Outlook(problem, deadline)
    unit = largest_cell(problem) / tariff.top

    def guide(states: Floats, expected: Floats) -> Moves:
        if deadline.passed():
            return NO_MOVES
        shares = states / tariff.top
        parents, positions, priced = _least_regret(shares, tariff, haste)
        priced = _in_units_of(unit, priced, shares[:, 0].sum(axis=1)[parents], problem.alpha)
        if trust == 1:
            return Moves(parents, positions, priced)
        greedy = outlook(states, parents, positions)
        judged = slice(len(greedy))
        blend = trust * priced[judged] + (1 - trust) * greedy
        return Moves(parents[judged], positions[judged], blend)

    return follow(problem, guide, width)


def _in_units_of(unit: float, costs: Floats, masses: Floats, alpha: float) -> Floats:
    """What cells of these total costs and masses cost when `unit`, not 1, is the largest mass."""
    return (costs - masses / unit * cell_costs(np.array(unit), alpha)) / max(unit**alpha, 1e-300)


def _least_regret(states: Floats, tariff: Tariff, haste: float) -> tuple[Ints, Ints, Floats]:
    """The best moves of each state, and the cost of each plus the price of all it leaves."""
    k, n = states.shape[1:]
    prices = np.stack([tariff.at(axis, states[:, axis]) for axis in range(k)], axis=1)
    leaders = states[:, :, 0].argmax(axis=1)
    found = []
    for leader in np.unique(leaders).tolist():
        group = np.flatnonzero(leaders == leader)
        own, worth, others = states[group], prices[group], np.delete(np.arange(k), leader)
        # The cell uses up an outcome of some other marginal, so those are its possible masses.
        masses = own[:, others].reshape(len(group), -1)
        largest = own[:, leader, :1]
        regrets = cell_costs(masses, tariff.alpha) - worth[:, leader, :1]
        regrets += tariff.at(leader, largest - masses)
        positions = np.zeros((k, *masses.shape), np.intp)
        for axis in others.tolist():
            if k == 2:
                positions[axis], change = np.arange(n), -worth[:, axis]
            else:
                positions[axis], change = _best_source(own[:, axis], masses, tariff, axis)
            regrets += change
        regrets[masses == 0] = np.inf
        keys = (regrets + _FREE * largest) / np.maximum(masses, 1e-100) ** haste
        # The largest possible cell is always tried.
        keys[np.arange(len(group)), np.where(keys < np.inf, masses, 0).argmax(axis=1)] = -np.inf
        chosen = np.argpartition(keys, min(_MOVES, keys.shape[1]) - 1, axis=1)[:, :_MOVES]
        rows, nth = np.nonzero(np.take_along_axis(keys, chosen, axis=1) < np.inf)
        columns = chosen[rows, nth]
        outlooks = regrets[rows, columns] + worth.sum(axis=(1, 2))[rows]
        found.append((group[rows], positions[:, rows, columns].T, outlooks))
    parents, moves, outlooks = map(np.concatenate, zip(*found, strict=True))
    return parents, moves, outlooks


def _best_source(rows: Floats, masses: Floats, tariff: Tariff, axis: int) -> tuple[Ints, Floats]:
    """For each mass, the outcome whose price falls most when it is cut out, and the change."""
    rests = rows[:, None, :] - masses[:, :, None]
    changes = np.where(rests >= 0, tariff.at(axis, rests) - tariff.at(axis, rows)[:, None], np.inf)
    return changes.argmin(axis=2), changes.min(axis=2)
