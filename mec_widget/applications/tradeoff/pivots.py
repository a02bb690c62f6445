"""Local search among the vertices of the set of noises, by the pivots of the simplex method.

H(Z) + w H(Y|Z) is concave, so some vertex is best. With three or more inputs, greedy cannot reach
every vertex. So this is best-first search: for each weight w, take the best vertex that has not
been visited, list its neighbours, and keep the best of those for each weight.
"""

import numpy as np

from ...core.arrays import Floats, Ints
from ...core.prices import cost
from ..functional import output_entropies
from .channel import Channel, Noise
from .search import WEIGHTS

_WORK = 150_000_000  # updates of a tableau's entries in all: about a third of a second
_MOST_VISITS = 120  # ten for each weight; small tables have then reached their best vertices
_PIVOT = 1e-9  # entries of a tableau are ratios of small whole numbers, so less is rounding of 0
_EMPTY = 1e-14  # likewise for a mass


def by_pivots(channel: Channel, starts: list[Noise]) -> list[Noise]:
    """Further noises near the best of `starts`. A table with too many possible cells gets none."""
    visits = min(_MOST_VISITS, _WORK // (channel.rows.size**2 * channel.cell_count))
    if visits < len(WEIGHTS):
        return []
    all_cells = channel.cells(np.arange(channel.cell_count))
    waiting: list[Noise] = []
    points: list[tuple[float, float]] = []
    seen: set[frozenset[bytes]] = set()

    def offer(noise: Noise) -> None:
        if (key := frozenset(cell.tobytes() for cell in noise.cells)) not in seen:
            seen.add(key)
            waiting.append(noise)
            points.append(channel.entropies(noise))

    for start in starts:
        offer(start)
    visited: list[Noise] = []
    while waiting and len(visited) < visits:
        weight = WEIGHTS[len(visited) % len(WEIGHTS)]
        best = int(np.argmin(np.array(points) @ [1, weight]))
        points.pop(best)
        visited.append(waiting.pop(best))
        for neighbour in _best_neighbours(channel, visited[-1], all_cells):
            offer(neighbour)
    return visited + waiting


def _best_neighbours(channel: Channel, noise: Noise, all_cells: Ints) -> list[Noise]:
    """For each weight, the best vertex that one pivot leads to."""
    cells = np.concatenate((noise.cells, all_cells))
    entropies = np.append(output_entropies(channel.inputs, noise.cells), channel.all_entropies)
    tableau, basis = _tableau(channel, cells)
    current = np.zeros(len(cells))
    current[: len(noise.masses)] = noise.masses
    masses = current[basis, None]
    if np.count_nonzero(masses) < len(noise.masses):  # its cells are dependent: it is no vertex
        return []

    # The ratio test: each cell enters with the largest mass that leaves no other one negative.
    limits = np.divide(masses, tableau, out=np.full(tableau.shape, np.inf), where=tableau > _PIVOT)
    entering = limits.min(axis=0)
    staying = masses - entering * tableau
    scores = cost(staying, 1).sum(axis=0) + cost(entering, 1)
    scores = scores + WEIGHTS[:, None] * (entropies[basis] @ staying + entropies * entering)
    is_move = (entering > _EMPTY) & (np.count_nonzero(np.abs(tableau) > _PIVOT, axis=0) > 1)
    if not is_move.any():
        return []
    neighbours = []
    for column in np.unique(np.where(is_move, scores, np.inf).argmin(axis=1)):
        new_masses = np.append(staying[:, column], entering[column])
        kept = new_masses > _EMPTY
        neighbours.append(Noise(new_masses[kept], cells[np.append(basis, column)[kept]]))
    return neighbours


def _tableau(channel: Channel, cells: Ints) -> tuple[Floats, Ints]:
    """The simplex tableau of the cells, and its basis, by Gauss-Jordan elimination.

    The tableau writes each cell as a combination of the basis: the earliest independent cells.
    """
    pairs = [(x, y) for x, support in enumerate(channel.supports) for y in support]
    tableau = np.array([cells[:, x] == y for x, y in pairs], float)
    basis = np.empty(channel.most_cells, np.intp)
    for row in range(len(basis)):
        basis[row] = column = np.argmax(np.abs(tableau[row:]).max(axis=0) > _PIVOT)
        largest = row + int(np.argmax(np.abs(tableau[row:, column])))
        tableau[[row, largest]] = tableau[[largest, row]]
        pivot_row = tableau[row] / tableau[row, column]
        others = np.flatnonzero(tableau[:, column])
        tableau[others] -= tableau[others, column, None] * pivot_row
        tableau[row] = pivot_row
    return tableau[: len(basis)], basis
