"""How often `causal_direction` is right on synthetic models: `python -m benchmarks.causal`.

A model has X from a flat Dirichlet distribution, a noise Z of a set entropy, and Y = f(X, Z) for
a table f drawn uniformly. A tie counts as half right, so 50% is chance.
"""

import numpy as np
import scipy.optimize

import mec_widget as mec

from .report import machine, seconds, table

STATES, NOISE_STATES, MODELS, OBSERVATIONS = 5, 1024, 200, 1000


def geometric_noise(bits):
    def law(ratio):
        weights = ratio ** np.arange(NOISE_STATES)
        return weights / weights.sum()

    return law(scipy.optimize.brentq(lambda ratio: mec.entropy(law(ratio)) - bits, 1e-9, 1))


def model(rng, noise):
    outputs = rng.integers(STATES, size=(STATES, NOISE_STATES))
    conditionals = [np.bincount(row, noise, STATES) for row in outputs]
    return rng.dirichlet(np.ones(STATES))[:, None] * conditionals


def accuracy(tables, criterion):
    credit = {"forward": 1, None: 0.5, "backward": 0}
    found = (mec.causal_direction(each, "greedy", criterion).direction for each in tables)
    return f"{np.mean([credit[direction] for direction in found]):.0%}"


def rows():
    for bits in (0.25, 0.5, 1, 1.5, 2, 3, 4, 6, 8):
        rng, noise = np.random.default_rng(0), geometric_noise(bits)
        joints = [model(rng, noise) for _ in range(MODELS)]
        counts = [
            rng.multinomial(OBSERVATIONS, each.ravel()).reshape(each.shape) for each in joints
        ]
        yield bits, *(accuracy(t, c) for t in (joints, counts) for c in ("total", "noise"))


if __name__ == "__main__":
    header = ["H(Z), bits", "`total`, true table", "`noise`, true table"]
    header += [f"`{name}`, {OBSERVATIONS:,} observations" for name in ("total", "noise")]
    table(f"{MODELS} models of {STATES}×{STATES} in each row, method `greedy`", header, rows())
    large = np.random.default_rng(0).integers(1, 1000, (100, 100))
    first = seconds(lambda: mec.causal_direction(large))
    print(f"\nBoth directions of a 100×100 table, default method: {first:.2f} s ({machine()})")
