"""`tradeoff` against brute force, its time and its memory: `python -m benchmarks.tradeoff`."""

import time
import tracemalloc
from functools import cache
from itertools import combinations, product

import numpy as np
from scipy.special import entr

import mec_widget as mec

from .report import machine, table

WEIGHTS = (0, 0.25, 0.5, 1, 2, 4, 8, 16, 100)
TABLES = 20


def random_tables(shape, count):
    tables = np.random.default_rng(shape).dirichlet(np.ones(shape[0] * shape[1]), count)
    return tables.reshape(count, *shape)


def every_vertex(joint):
    """H(Z) and H(Y|Z) at every vertex of the set of noises, by trying each basis."""
    inputs, outputs = joint.shape
    x = joint.sum(axis=1) / joint.sum()
    cells = np.array(list(product(range(outputs), repeat=inputs)))
    h = np.array([entr(np.bincount(cell, x)).sum() for cell in cells]) / np.log(2)
    pairs = [(i, y) for i in range(inputs) for y in range(outputs) if y > 0 or i == 0]
    equations = np.array([cells[:, i] == y for i, y in pairs], float)
    totals = np.array([joint[i, y] / joint[i].sum() for i, y in pairs])
    bases, inverses = regular_bases(tuple(map(tuple, equations.T)))
    masses = totals @ inverses
    feasible = masses.min(axis=1) > -1e-12
    masses, bases = np.maximum(masses[feasible], 0), bases[feasible]
    return np.column_stack((entr(masses).sum(axis=1) / np.log(2), (masses * h[bases]).sum(axis=1)))


@cache
def regular_bases(columns):
    """The sets of columns that are a basis, and their inverses. Tables of one shape share them."""
    columns = np.array(columns)
    bases = np.array(list(combinations(range(len(columns)), columns.shape[1])), np.int8)
    blocks = np.array_split(bases, 50)
    bases = np.concatenate([b[np.abs(np.linalg.det(columns[b])) > 0.5] for b in blocks])
    return bases, np.linalg.inv(columns[bases])


def excesses(joint):
    """For each weight w, how far the best H(Z) + w H(Y|Z) found is above the least."""
    found = mec.tradeoff(joint).representations
    points = np.array([(mec.entropy(each.noise), each.conditional_entropy) for each in found])
    mixes = np.array([np.ones(len(WEIGHTS)), WEIGHTS])
    return (points @ mixes).min(axis=0) - (every_vertex(joint) @ mixes).min(axis=0)


def quality():
    for shape in ((2, 4), (3, 3)):
        above = np.array([excesses(joint) for joint in random_tables(shape, TABLES)])
        yield "{}×{}".format(*shape), *(f"{max(x, 0):.4f}" for x in above.mean(axis=0))


def speed():
    for shape in (
        (3, 3),
        (5, 5),
        (6, 6),
        (3, 58),
        (11, 3),
        (10, 10),
        (20, 20),
        (60, 60),
        (2, 1000),
    ):
        times, widths = [], []
        for joint in random_tables(shape, 10 if shape == (5, 5) else 1):
            start = time.process_time()
            least = mec.tradeoff(joint).least_conditional
            times.append(time.process_time() - start)
            widths.append(least.upper - least.lower)
        yield "{}×{}".format(*shape), f"{max(times):.2f}", f"{max(widths):.3f}"


def peak_megabytes(function, joint):
    """The most that Python and numpy hold at once, while the result is computed and displayed."""
    tracemalloc.start()
    repr(function(joint))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def memory():
    [joint] = random_tables((300, 300), 1)
    mec.tradeoff(joint)  # so that loading numba is not counted
    plain, ours = (peak_megabytes(f, joint) for f in (mec.functional_representation, mec.tradeoff))
    yield "300×300", f"{plain:.0f} MB", f"{ours:.0f} MB", f"{ours / plain:.1f}"


if __name__ == "__main__":
    title = f"Bits above the least H(Z) + w H(Y|Z), mean of {TABLES} random tables"
    table(title, ["Table", *(f"w = {w}" for w in WEIGHTS)], quality())
    header = ["Table", "Seconds of CPU (5×5: the worst of 10)", "Width of `least_conditional`"]
    table(f"Time ({machine()})", header, speed())
    table("Peak memory", ["Table", "`functional_representation`", "`tradeoff`", "Ratio"], memory())
