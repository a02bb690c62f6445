"""The time of one small call, beside a plain numpy loop: `python -m benchmarks.small`."""

import math

import numpy as np

import mec_widget as mec

from .inputs import pairs
from .report import machine, seconds, table

PAIRS, ROUNDS = 200, 15


def plain_loop(p, q):
    """Greedy's entropy, with no check of the input and no care for rounding."""
    p, q, entropy = p.copy(), q.copy(), 0.0
    while (mass := min(p[i := p.argmax()], q[j := q.argmax()])) > 1e-12:
        p[i] -= mass
        q[j] -= mass
        entropy -= mass * math.log2(mass)
    return entropy


def ours(method):
    return lambda p, q: mec.couple(p, q, method=method).entropy()


def row(name, cases):
    """The contenders take turns, so that all of them meet the same conditions."""
    contenders = plain_loop, ours("greedy"), ours("cgv")
    assert all(abs(plain_loop(*case) - ours("greedy")(*case)) < 1e-9 for case in cases)
    rounds = [
        [seconds(lambda each=each: [each(*case) for case in cases]) for each in contenders]
        for _ in range(ROUNDS)
    ]
    plain, *others = np.median(rounds, axis=0) / len(cases) * 1e6
    return name, f"{plain:.0f} µs", *(f"{each:.0f} µs, {each / plain:.1f}×" for each in others)


def rows():
    for n in (3, 6, 12):
        yield row(f"{n}×{n}, flat Dirichlet", pairs("flat Dirichlet", n, PAIRS))
    yield row("6×6, fractions with ties", pairs("tied", 6, PAIRS))


if __name__ == "__main__":
    header = ["Marginals", "A plain loop", "`greedy`", "`cgv`"]
    table(f"`couple(p, q, method=...).entropy()` ({machine()})", header, rows())
