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


def pairs(kind, n, count):
    rng = np.random.default_rng(n)
    drawn = [KINDS[kind](rng, n) for _ in range(2 * count)]
    marginals = [each / each.sum() for each in drawn]
    return list(zip(marginals[::2], marginals[1::2], strict=True))
