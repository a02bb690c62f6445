"""The gaps that `worst_case` finds, and how soon: `python -m benchmarks.worst`."""

import time

import mec_widget as mec
from mec_widget import loops
from mec_widget.display import progress

from .report import machine, table

SIZES = (3, 4, 5, 6, 8, 10, 12)
SEEDS = range(3)
LONG_SECONDS, LONG_FROM = 60, 8


def row(method, n):
    gaps, times = [], []
    for seed in SEEDS:
        start = time.perf_counter()
        gaps.append(mec.worst_case(method, (n, n), rng=seed).gap)
        times.append(time.perf_counter() - start)
    long = mec.worst_case(method, (n, n), time_limit=LONG_SECONDS) if n >= LONG_FROM else None
    found = f"{gaps[0]:.4f}", f"{min(gaps):.4f} to {max(gaps):.4f}", f"{max(times):.1f} s"
    return f"`{method}`", f"{n}×{n}", *found, f"{long.gap:.4f}" if long else ""


if __name__ == "__main__":
    progress.QUIET_SECONDS = float("inf")
    loops.can_compile = lambda: False
    header = ["Method", "Shape", "By default", "Three seeds", "Slowest", f"In {LONG_SECONDS} s"]
    rows = (row(method, n) for method in ("greedy", "cgv") for n in SIZES)
    table(f"Shannon bits above the optimum, without numba ({machine()})", header, rows)
