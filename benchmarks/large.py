"""`cgv` and `greedy` on a million outcomes: `python -m benchmarks.large`.

Each row is measured in a new process, so that its peak memory is its own. Linux only.
"""

import ctypes
import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from pathlib import Path

import numpy as np

import mec_widget as mec
from mec_widget.core.arrays import ranked

from .inputs import KINDS, pairs
from .report import machine, seconds, table


def megabytes(field):
    lines = Path("/proc/self/status").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(field)) / 1000


def measure(kind, method, fast, n):
    """The time of `couple` and of two argsorts, the process's peak, the call's share of that, and
    the time that it spends outside putting the marginals in order.
    """
    if not fast:
        sys.modules["numba"] = None
    mec.couple(np.ones(200_000 if fast else 1), [1], method=method)  # loads what is compiled
    [(p, q)] = pairs(kind, n, 1)
    ctypes.CDLL("libc.so.6").malloc_trim(0)  # or the call would reuse freed memory unseen
    Path("/proc/self/clear_refs").write_text("5")  # resets the peak
    before = megabytes("VmRSS")
    ours = seconds(lambda: mec.couple(p, q, method=method), 3 if fast or n < 10**6 else 1)
    peak = megabytes("VmHWM")
    sorts = seconds(lambda: (np.argsort(p), np.argsort(q)), 3)
    return ours, sorts, peak, peak - before, ours - seconds(lambda: (ranked(p), ranked(q)), 3)


def many(method, fast):
    if not fast:
        sys.modules["numba"] = None
    marginals = np.random.default_rng(0).dirichlet(np.ones(100), 100)
    return seconds(lambda: mec.couple(*marginals, method=method), 3)


def apart(function, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(function, *arguments).result()


CASES = list(product(("cgv", "greedy"), (True, False)))


def million(measured):
    for kind, (method, fast) in product(KINDS, CASES):
        ours, sorts, peak, _, rest = measured[kind, method, fast] = apart(
            measure, kind, method, fast, 10**6
        )
        figures = (
            f"{ours:.2f} s",
            f"{rest:.2f} s",
            f"{sorts:.2f} s",
            f"{ours / sorts:.1f}",
            f"{peak:.0f} MB",
        )
        yield kind, f"`{method}`", "yes" if fast else "no", *figures


def growth(measured):
    for method, fast in CASES:
        small = apart(measure, "flat Dirichlet", method, fast, 10**5)
        large = measured["flat Dirichlet", method, fast]
        ratios = f"{large[0] / small[0]:.1f}", f"{large[3] / small[3]:.1f}"
        yield f"`{method}`", "yes" if fast else "no", *ratios, f"{apart(many, method, fast):.2f} s"


if __name__ == "__main__":
    print(machine())
    measured = {}
    header = ["Marginals", "Method", "numba", "Time", "Outside sorting", "Two argsorts"]
    header += ["Time over two argsorts", "Peak of the process"]
    table("Two marginals of 1,000,000 outcomes", header, million(measured))
    header = ["Method", "numba", "Time grows by", "Memory grows by", "100 marginals of 100"]
    table("From 100,000 to 1,000,000 outcomes", header, growth(measured))
