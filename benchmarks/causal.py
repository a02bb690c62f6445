"""How often `causal_direction` is right on synthetic models: `python -m benchmarks.causal`.

A tie counts as half right, so 50% is chance. There are two families of models:

- Random functions. X is from a flat Dirichlet distribution, Z has a set entropy, and
  Y = f(X, Z) for a table f drawn uniformly.
- Random channels. Each Y | X = x is from a Dirichlet distribution, which gets flatter. At the end
  the whole table is flat Dirichlet, and so looks the same from either side.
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


def random_function(rng, noise):
    outputs = rng.integers(STATES, size=(STATES, NOISE_STATES))
    conditionals = [np.bincount(row, noise, STATES) for row in outputs]
    return rng.dirichlet(np.ones(STATES))[:, None] * conditionals


def random_channel(rng, concentration):
    conditionals = rng.dirichlet(np.full(STATES, concentration), STATES)
    return rng.dirichlet(np.full(STATES, STATES))[:, None] * conditionals


def accuracy(tables, criterion):
    credit = {"forward": 1, None: 0.5, "backward": 0}
    found = (mec.causal_direction(each, "greedy", criterion).direction for each in tables)
    return f"{np.mean([credit[direction] for direction in found]):.0%}"


def accuracies(rng, joints):
    counts = [rng.multinomial(OBSERVATIONS, each.ravel()).reshape(each.shape) for each in joints]
    return [accuracy(tables, name) for tables in (joints, counts) for name in ("total", "noise")]


def random_functions():
    for bits in (0.25, 0.5, 1, 2, 3, 4, 8):
        rng, noise = np.random.default_rng(0), geometric_noise(bits)
        yield bits, *accuracies(rng, [random_function(rng, noise) for _ in range(MODELS)])


def random_channels():
    for concentration in (0.03, 0.1, 0.2, 0.4, 0.7, 1):
        rng = np.random.default_rng(0)
        joints = [random_channel(rng, concentration) for _ in range(MODELS)]
        noises = (mec.functional_representation(each, "greedy").noise for each in joints)
        yield f"{np.mean(list(map(mec.entropy, noises))):.1f}", *accuracies(rng, joints)


if __name__ == "__main__":
    header = ["H(Z), bits", "`total`, true table", "`noise`, true table"]
    header += [f"`{name}`, {OBSERVATIONS:,} observations" for name in ("total", "noise")]
    table("Random functions", header, random_functions())
    table("Random channels", ["Mean " + header[0], *header[1:]], random_channels())
    large = np.random.default_rng(0).integers(1, 1000, (100, 100))
    first = seconds(lambda: mec.causal_direction(large))
    print(f"\nBoth directions of a 100×100 table, default method: {first:.2f} s ({machine()})")
