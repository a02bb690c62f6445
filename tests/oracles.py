"""Slow, plain and exact versions of what the package computes. They share no code with it."""

import math
from fractions import Fraction
from functools import cache
from itertools import accumulate, combinations, pairwise, product

import numpy as np


def fractions(counts):
    return [Fraction(int(count), int(sum(counts))) for count in counts]


def renyi(masses, alpha):
    masses = [float(mass) for mass in masses if mass > 0]
    if alpha == 1:
        return -sum(mass * math.log2(mass) for mass in masses)
    if alpha == math.inf:
        return -math.log2(max(masses))
    return math.log2(sum(mass**alpha for mass in masses)) / (1 - alpha)


def sorted_and_padded(*marginals):
    n = max(map(len, marginals))
    return [sorted(each, reverse=True) + [0] * (n - len(each)) for each in marginals]


def meet(*marginals):
    """Fact 1."""
    heads = map(min, zip(*map(accumulate, sorted_and_padded(*marginals)), strict=True))
    return [after - before for before, after in pairwise([0, *heads])]


def algorithm_1(p, q):
    """The paper's dense algorithm, with Lemma 3 taking the smallest pieces first."""
    p, q = sorted_and_padded(p, q)
    z, n = meet(p, q), len(p)
    matrix = np.diag(np.array(z, dtype=object))
    for i in reversed(range(n)):
        for m, target in ((matrix, q[i]), (matrix.T, p[i])):
            if sum(m[:, i]) <= target:
                continue
            kept, moving = 0, sorted((m[k, i], k) for k in range(i + 1, n) if m[k, i])
            while moving and kept + moving[0][0] < target:
                kept += moving.pop(0)[0]
            m[i, i], m[i, i - 1] = target - kept, z[i] - (target - kept)
            for piece, k in moving:
                m[k, i - 1], m[k, i] = piece, 0
    return matrix


def algorithm_3(*marginals):
    """The positive masses at the root of the merge tree."""
    if len(marginals) == 1:
        return [mass for mass in marginals[0] if mass]
    middle = math.ceil(len(marginals) / 2)
    merged = algorithm_1(algorithm_3(*marginals[:middle]), algorithm_3(*marginals[middle:]))
    return [mass for mass in merged.flat if mass]


def greedy(*marginals):
    remaining, cells = [list(each) for each in marginals], []
    while (mass := min(map(max, remaining))) > 0:
        cells.append(mass)
        for each in remaining:
            each[each.index(max(each))] -= mass
    return cells


@cache
def _vertices(p, q):
    if not p:
        return frozenset({()})
    found = set()
    for (i, a), (j, b) in product(enumerate(p), enumerate(q)):
        mass = min(a, b)
        rest_p = tuple(sorted(x for x in (*p[:i], a - mass, *p[i + 1 :]) if x))
        rest_q = tuple(sorted(x for x in (*q[:j], b - mass, *q[j + 1 :]) if x))
        found |= {tuple(sorted((mass, *cells))) for cells in _vertices(rest_p, rest_q)}
    return frozenset(found)


def vertices(p_counts, q_counts):
    """The masses of every vertex of the transportation polytope: each forest has a leaf."""
    p_total, q_total = int(sum(p_counts)), int(sum(q_counts))
    p = tuple(sorted(int(count) * q_total for count in p_counts if count))
    q = tuple(sorted(int(count) * p_total for count in q_counts if count))
    return [[mass / (p_total * q_total) for mass in cells] for cells in _vertices(p, q)]


def optimum(p_counts, q_counts, alpha=1):
    return min(renyi(cells, alpha) for cells in vertices(p_counts, q_counts))


@cache
def _bases(sizes):
    """Every basis, with the inverse of its equations as an adjugate and a determinant."""
    cells = list(product(*map(range, sizes)))
    outcomes = [(axis, i) for axis, n in enumerate(sizes) for i in range(axis > 0, n)]
    equations = np.array([[cell[axis] == i for axis, i in outcomes] for cell in cells], float)
    sets = np.array(list(combinations(range(len(cells)), len(outcomes))))
    determinants = np.abs(np.rint(np.linalg.det(equations[sets])))
    sets, determinants = sets[determinants > 0], determinants[determinants > 0]
    adjugates = np.rint(np.linalg.inv(equations[sets]) * determinants[:, None, None])
    named = [[cells[i] for i in each] for each in sets]
    return named, adjugates.astype(int).astype(object), determinants.astype(int).tolist()


def vertices_of_many(marginals):
    """Every vertex as {cell: mass} in exact fractions, by trying each basis. Tiny input only."""
    exact = [list(map(Fraction, np.asarray(each).tolist())) for each in marginals]
    wanted = [x / sum(each) for axis, each in enumerate(exact) for x in each[axis > 0 :]]
    total = math.lcm(*(x.denominator for x in wanted))
    sets, adjugates, determinants = _bases(tuple(map(len, marginals)))
    solutions = np.array([int(x * total) for x in wanted], object) @ adjugates
    return [
        {cell: Fraction(x, total * determinant) for cell, x in zip(cells, xs, strict=True) if x}
        for cells, xs, determinant in zip(sets, solutions, determinants, strict=True)
        if min(xs) >= 0
    ]


def optimum_of_many(marginals, alpha=1):
    return min(renyi(vertex.values(), alpha) for vertex in vertices_of_many(marginals))
