"""Lists the vertices of the set of couplings, by the reverse search of Avis and Fukuda.

The terms are those of the simplex method. A *basis* is a largest set of cells that are independent
in the marginals' equations. It is *feasible* if these give none of its cells a negative mass, and
it is then a vertex. A *pivot* exchanges one of its cells for another.

Take one vertex as the root, and let the simplex method minimise the mass outside the root's cells.
From any feasible basis it pivots towards the root, so its paths form a tree. Follow them backwards:

    put the root on a stack
    until the stack is empty:
        take a basis from the stack, and report its vertex
        for each pivot that leads to another feasible basis:
            if the simplex method would pivot straight back, put that basis on the stack

Each basis is reached once, so none has to be remembered. The tuning adds three things:

- Hundreds of bases are handled at once, as one array.
- Nothing is lost to rounding, even beside an outcome of 1e-300. Tableaux hold whole numbers
  (integer pivoting), and each mass is kept in *parts* that are short enough to stay exact.
- Ties would give one vertex very many bases. So each cell of the root gets a different, very small
  extra mass, after which no cell of a basis has mass 0 (the lexicographic rule).
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate, pairwise, product
from typing import Any, NamedTuple

import numpy as np

from ..core.arrays import Floats, Ints

_BATCH = 256  # bases; more would not fit in the processor's cache

# Every float is a whole number of units of 2**-1074. Masses are scaled up here, so that the extra
# masses can be far below one unit.
_SCALE = 2.0**400
_UNIT = _SCALE * 2.0**-1074

# Both numbers rely on a tableau's determinants being below 2**11. For the sizes that `exact` takes,
# Hadamard's inequality shows that they are.
_PART_BITS = 24  # so that a pivot's products stay below 2**53
_EXTRA_RATIO = 2.0**-12  # of each extra mass to the one before, so that no sum of them is 0

_TIE = 1e-12  # ratios that differ by less than this share may be in the wrong order by rounding


class _Bases(NamedTuple):
    """Some bases. The first axis of each array has an entry for each of them.

    Attributes:
        cells: The numbers of a basis's cells.
        tableaux: Its simplex tableau, times its determinant. There is a row for each of its cells,
            and a last row of reduced costs. There is a column for each cell of the table, and then
            one for each part of the masses, from the largest part.
        determinants: Positive whole numbers.
    """

    cells: Ints
    tableaux: Floats
    determinants: Floats

    def take(self, which: Any) -> "_Bases":
        return _Bases(self.cells[which], self.tableaux[which], self.determinants[which])


def most_bases(sizes: Sequence[int]) -> float:
    """About how many bases the hardest marginals have, which are the uniform ones.

    Of all the sets of m cells, about one in 2**(m - 2) is then a feasible basis. That is measured,
    and not proven. Random marginals have about a tenth as many.
    """
    m = sum(sizes) - len(sizes) + 1
    return math.comb(math.prod(sizes), m) / 2.0 ** (m - 2)


def vertices(weights: Sequence[Floats]) -> Iterator[tuple[Floats, Ints]]:
    """Batches of vertices: masses of shape (vertices, m), and ranks of shape (vertices, m, k).

    Each marginal's weights are positive and descending. With ties, some of a vertex's m masses are
    0, and it may come more than once.
    """
    ranks = np.array(list(product(*(range(len(each)) for each in weights))), np.intp)
    root = _root(weights, ranks)
    extra = np.zeros(len(ranks))
    extra[root.cells[0]] = _UNIT * _EXTRA_RATIO ** np.arange(1, root.cells.size + 1)
    stack = [root]
    while stack:
        bases = _pop_batch(stack)
        columns, parts = np.split(bases.tableaux[:, :-1], [len(ranks)], axis=2)
        masses = parts.cumsum(axis=2)[:, :, -1]  # in this order, large parts cancel exactly
        with_extra = masses + columns @ extra
        feasible = (with_extra > 0).all(axis=1)  # false only after a near tie in `_children`
        if not feasible.all():
            bases, masses, with_extra = bases.take(feasible), masses[feasible], with_extra[feasible]
        yield masses / (_SCALE * bases.determinants[:, None]), ranks[bases.cells]
        children = _children(bases, with_extra, len(ranks))
        for start in range(0, len(children.cells), _BATCH):
            stack.append(children.take(slice(start, start + _BATCH)))


def _root(weights: Sequence[Floats], ranks: Ints) -> _Bases:
    """The basis of the north-west corner rule, from the smallest outcomes to the largest.

    If the marginals' totals differ by rounding, their largest outcomes take the difference.
    """
    units = [[int(Fraction(x) * 2**1074) for x in each[::-1]] for each in weights]
    ends = sorted((end, axis) for axis, each in enumerate(units) for end in accumulate(each[:-1]))
    masses = [b - a for a, b in pairwise([0, *(end for end, _ in ends), sum(units[0])])]
    sizes = [len(each) for each in weights]
    cells = [len(ranks) - 1]
    for _, axis in ends:  # an outcome is used up, so go to the next larger one of its marginal
        cells.append(cells[-1] - math.prod(sizes[axis + 1 :]))

    # Only the first marginal needs an equation for its largest outcome, which fixes the total.
    outcomes = [(axis, rank) for axis, n in enumerate(sizes) for rank in range(min(axis, 1), n)]
    equations = np.array([ranks[:, axis] == rank for axis, rank in outcomes], float)
    columns = np.rint(np.linalg.solve(equations[:, cells], equations))  # the determinant is 1
    parts = _in_parts(masses)
    costs = np.ones(len(ranks))
    costs[cells] = 0
    tableau = np.block([[columns, parts], [costs, np.zeros(parts.shape[1])]])
    return _Bases(np.array([cells], np.intp), tableau[None], np.ones(1))


def _in_parts(masses: Sequence[int]) -> Floats:
    """A row for each mass, whose sum is that many units. Each column has the same bits of each."""
    shifts = range(0, max(masses).bit_length(), _PART_BITS)[::-1]
    digits = np.array([[(mass >> s) % 2**_PART_BITS for s in shifts] for mass in masses], float)
    parts: Floats = digits * [math.ldexp(_UNIT, shift) for shift in shifts]
    return parts[:, parts.any(axis=0)]


def _pop_batch(stack: list[_Bases]) -> _Bases:
    taken = [stack.pop()]
    while stack and sum(len(each.cells) for each in taken) < _BATCH:
        taken.append(stack.pop())
    return _Bases(*map(np.concatenate, zip(*taken, strict=True)))


def _children(bases: _Bases, masses: Floats, cell_count: int) -> _Bases:
    """The bases from which one step of the simplex method leads to one of these."""
    tableaux, costs = bases.tableaux, bases.tableaux[:, -1, :cell_count]
    # Going backwards, a cell that enters must raise the cost.
    parent, column = np.nonzero(costs > 0)

    # The ratio test: the cell that runs out first leaves. In a near tie, each is tried.
    rates = np.ascontiguousarray((tableaux[parent, :-1, column] / masses[parent]).T)
    row, pivot = np.nonzero(rates >= rates.max(axis=0) * (1 - _TIE))
    parent, column = parent[pivot], column[pivot]

    # The simplex method takes the first cell of negative reduced cost (Bland's rule). In a child,
    # that must be the cell that has just left.
    new_costs = costs[parent] * tableaux[parent, row, column, None]
    new_costs -= tableaux[parent, row, :cell_count] * costs[parent, column, None]
    leads_back = np.argmax(new_costs < 0, axis=1) == bases.cells[parent, row]
    return _pivot(bases.take(parent[leads_back]), row[leads_back], column[leads_back])


def _pivot(bases: _Bases, row: Ints, column: Ints) -> _Bases:
    """Pivot each basis, changing its arrays: the cell of `column` replaces that of `row`."""
    cells, tableaux, determinants = bases
    each = np.arange(len(cells))
    pivot_rows, pivot_columns = tableaux[each, row], tableaux[each, :, column]
    pivots = pivot_rows[each, column]
    tableaux *= pivots[:, None, None]
    tableaux -= pivot_columns[:, :, None] * pivot_rows[:, None, :]
    tableaux /= determinants[:, None, None]  # this leaves no remainder
    tableaux[each, row], cells[each, row] = pivot_rows, column
    return _Bases(cells, tableaux, pivots)
