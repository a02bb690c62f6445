"""Seeded marginals of four kinds."""

import numpy as np


def _zipf(rng, n):
    return rng.permutation(np.arange(1.0, n + 1) ** -rng.uniform(0.8, 1.4))


KINDS = {
    "flat Dirichlet": lambda rng, n: rng.dirichlet(np.ones(n)),
    "Zipf": _zipf,
    "near-uniform": lambda rng, n: rng.uniform(0.9, 1.1, n),
    "tied": lambda rng, n: 1.0 + rng.multinomial(7 * n, np.full(n, 1 / n)),
}


def marginals(kind, sizes, count):
    rng = np.random.default_rng(sizes[0])
    drawn = [[KINDS[kind](rng, n) for n in sizes] for _ in range(count)]
    return [tuple(each / each.sum() for each in case) for case in drawn]


def pairs(kind, n, count):
    return marginals(kind, (n, n), count)
