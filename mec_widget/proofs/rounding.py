"""Builds a coupling by a beam search, guided by the prices: dual values of a linear programme.

Each marginal has a price for every mass, and the total price of the outcomes is a lower bound on
the cost of a coupling. Placing a cell pays its cost, and lowers the total price of what remains by
at most as much. The difference is the cell's *reduced cost*. A whole coupling costs the lower bound
plus the reduced costs of its cells. The programme's own solution has reduced cost 0, so couplings
with small reduced costs are close to it.

    for ever wider beams (`solvers/beam.py`), with each of a few settings:
        from each partial coupling, consider cells that take mass from its largest outcome
        propose the few with the least reduced cost for their mass
        judge each by its cost plus the price of all that remains

Prices alone can choose cheap cells now that force costly ones later. So some settings also judge a
cell by its greedy completion, which is slower.

A *state* is what remains of each marginal: shape (k, n), each row descending and padded with
zeros. A *move* is one position in each row, and places the largest cell that those outcomes allow.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from ..core.arrays import Floats, Ints
from ..solvers.beam import NO_MOVES, Moves, beam_search, widest
from ..solvers.completion import GreedyCompletion
from ..solvers.cost import cell_costs, largest_cell
from ..solvers.deadline import Deadline
from ..solvers.problem import Problem, Solution
from .price_grid import PriceGrid

# Work is counted in prices that are looked up.
_MOST_WORK_PER_LEVEL = 2_000_000  # about a tenth of a second
_MOST_WORK_PER_BEAM = 1_000_000_000  # if even a beam of width 1 needs more, none is run

_MOVES_PER_STATE = 6

# Many cells have reduced cost 0. Adding this share of the largest outcome to every reduced cost,
# before dividing by the cell's mass, puts the larger of those cells first.
_TIE_BREAKER = 1e-4


class _Setting(NamedTuple):
    """How one beam chooses its moves.

    Attributes:
        price_weight: The weight of the prices in judging a move. Greedy completion has the rest.
        mass_exponent: Cells are ranked by their reduced cost divided by their mass to this power.
            A higher power prefers larger cells.
        first_width: The width of its first beam.
    """

    price_weight: float
    mass_exponent: float
    first_width: int


# These values are empirical, and no one setting is best on all input, so they take turns. Beams
# that use prices alone are several times faster, and so start wider.
_SETTINGS = (
    _Setting(price_weight=1.0, mass_exponent=1.0, first_width=8),
    _Setting(price_weight=0.97, mass_exponent=2.0, first_width=1),
    _Setting(price_weight=1.0, mass_exponent=2.0, first_width=8),
    _Setting(price_weight=0.7, mass_exponent=1.0, first_width=1),
)


def can_round(problem: Problem) -> bool:
    """Whether the problem is small enough. A beam has up to one level for each outcome."""
    return _work_per_state(problem) * sum(problem.sizes) <= _MOST_WORK_PER_BEAM


def roundings(
    problem: Problem, latest_prices: Callable[[], PriceGrid], deadline: Deadline
) -> Iterator[Solution | None]:
    """Run a beam with each setting, then double their widths, and so on up to the widest.

    It yields None after each level of a beam, and the beam's coupling at its end.
    """
    if not can_round(problem):
        return
    most = max(1, min(widest(problem), _MOST_WORK_PER_LEVEL // _work_per_state(problem)))
    widths = [min(setting.first_width, most) for setting in _SETTINGS]
    while True:
        for setting, width in zip(_SETTINGS, widths, strict=True):
            if deadline.passed():
                return
            yield from _run_beam(problem, latest_prices(), setting, width, deadline)
        if min(widths) == most:
            return
        widths = [min(2 * width, most) for width in widths]


def _work_per_state(problem: Problem) -> int:
    """The work for one state. Past two marginals, each candidate is also tried in each outcome."""
    candidates = (len(problem.sizes) - 1) * max(problem.sizes)
    return candidates if len(problem.sizes) == 2 else candidates**2


def _run_beam(
    problem: Problem, grid: PriceGrid, setting: _Setting, width: int, deadline: Deadline
) -> Iterator[Solution | None]:
    completion = GreedyCompletion(problem, deadline)
    # Prices measure mass in shares of the largest outcome, and the beam of the largest cell.
    beam_unit = largest_cell(problem) / grid.largest_outcome

    def propose(states: Floats, estimates: Floats) -> Moves:
        if deadline.passed():
            return NO_MOVES
        shares = states / grid.largest_outcome
        parents, positions, by_prices = _best_moves(shares, grid, setting.mass_exponent)
        remaining_mass = shares[:, 0].sum(axis=1)[parents]
        by_prices = _in_units_of(beam_unit, by_prices, remaining_mass, problem.alpha)
        if setting.price_weight == 1:
            return Moves(parents, positions, by_prices)
        by_greedy = completion.costs(states, parents, positions)
        judged = slice(len(by_greedy))  # all the moves, unless the time ran out
        mixed = setting.price_weight * by_prices[judged] + (1 - setting.price_weight) * by_greedy
        return Moves(parents[judged], positions[judged], mixed)

    return beam_search(problem, propose, width)


def _in_units_of(unit: float, costs: Floats, masses: Floats, alpha: float) -> Floats:
    """What cells with these total costs and masses cost if mass is measured in shares of `unit`.

    For the cost c of `solvers/cost.py`, c(x / u) = (c(x) − c(u) x / u) / u^α.
    """
    scale = max(unit**alpha, 1e-300)  # at high orders the power can underflow to 0
    return (costs - masses / unit * cell_costs(np.array(unit), alpha)) / scale


def _best_moves(states: Floats, grid: PriceGrid, mass_exponent: float) -> Moves:
    """The best moves of each state. An estimate is the cell's cost plus the price of the rest."""
    prices = np.stack([grid.at(axis, states[:, axis]) for axis in range(states.shape[1])], axis=1)
    # States that have their largest outcome in the same marginal are handled together.
    largest_axes = states[:, :, 0].argmax(axis=1)
    found = []
    for axis in np.unique(largest_axes).tolist():
        group = np.flatnonzero(largest_axes == axis)
        group_states, group_prices = states[group], prices[group]
        masses, positions, reduced_costs = _candidates(group_states, group_prices, axis, grid)
        rows, columns = _choose(masses, reduced_costs, group_states[:, axis, :1], mass_exponent)
        estimates = reduced_costs[rows, columns] + group_prices.sum(axis=(1, 2))[rows]
        found.append(Moves(group[rows], positions[:, rows, columns].T, estimates))
    return Moves(*map(np.concatenate, zip(*found, strict=True)))


def _candidates(
    states: Floats, prices: Floats, largest_axis: int, grid: PriceGrid
) -> tuple[Floats, Ints, Floats]:
    """The cells that could take mass from the largest outcome, which is in `largest_axis`.

    A cell uses up an outcome of some other marginal, so each such outcome gives one candidate.
    Returns their masses (states, candidates), positions (k, states, candidates) and reduced costs.
    """
    count, k, n = states.shape
    other_axes = np.delete(np.arange(k), largest_axis)
    masses = states[:, other_axes].reshape(count, -1)
    largest = states[:, largest_axis, :1]

    # The cell's cost, plus the change in the price of each outcome that it takes mass from.
    reduced_costs = cell_costs(masses, grid.alpha) - prices[:, largest_axis, :1]
    reduced_costs += grid.at(largest_axis, largest - masses)
    positions = np.zeros((k, *masses.shape), np.intp)
    for axis in other_axes.tolist():
        if k == 2:  # the cell takes the whole outcome, and so its whole price
            positions[axis], price_change = np.arange(n), -prices[:, axis]
        else:
            positions[axis], price_change = _best_source(states[:, axis], masses, grid, axis)
        reduced_costs += price_change
    reduced_costs[masses == 0] = np.inf  # padding
    return masses, positions, reduced_costs


def _best_source(rows: Floats, masses: Floats, grid: PriceGrid, axis: int) -> tuple[Ints, Floats]:
    """For each mass, the outcome whose price falls most if it loses that mass, and the change."""
    rests = rows[:, None, :] - masses[:, :, None]
    changes = np.where(rests >= 0, grid.at(axis, rests) - grid.at(axis, rows)[:, None], np.inf)
    return changes.argmin(axis=2), changes.min(axis=2)


def _choose(
    masses: Floats, reduced_costs: Floats, largest: Floats, mass_exponent: float
) -> tuple[Ints, Ints]:
    """The best few candidates of each state, as rows and columns of `masses`."""
    divisors = np.maximum(masses, 1e-100) ** mass_exponent  # never 0, even when squared
    scores = (reduced_costs + _TIE_BREAKER * largest) / divisors
    # The largest possible cell is always among them.
    largest_possible = np.where(scores < np.inf, masses, 0).argmax(axis=1)
    scores[np.arange(len(scores)), largest_possible] = -np.inf

    how_many = min(_MOVES_PER_STATE, scores.shape[1])
    best = np.argpartition(scores, how_many - 1, axis=1)[:, :how_many]
    is_possible = np.take_along_axis(scores, best, axis=1) < np.inf
    rows, nth = np.nonzero(is_possible)
    return rows, best[rows, nth]
