"""How good and how fast `search`, `exact` and `auto` are: `python -m benchmarks.solvers`."""

import resource
import statistics
import time
import warnings

import numpy as np

import mec_widget as mec
from mec_widget import loops
from mec_widget.display import progress as progress_bar
from tests.support import REFERENCE, P, Q

from .inputs import KINDS, marginals, pairs
from .report import machine, table


def timed(case, method, **options):
    start = time.perf_counter()
    coupling = mec.couple(*case, method=method, **options)
    return time.perf_counter() - start, coupling.bounds()


def eight_by_eight():
    for kind in KINDS:
        cases = pairs(kind, 8, 40)
        optima = np.array([mec.couple(*case, method="exact").entropy() for case in cases])
        runs = {m: [timed(case, m) for case in cases] for m in ("search", "greedy", "cgv")}
        gaps = [np.mean([bounds.value for _, bounds in run] - optima) for run in runs.values()]
        gaps.append(np.mean([bounds.profile for _, bounds in runs["cgv"]] - optima))
        slowest = max(seconds for seconds, _ in runs["search"])
        yield kind, *(f"{gap:+.5f}" for gap in gaps), f"{1000 * slowest:.0f} ms"


def hundred_by_hundred():
    for kind in KINDS:
        cases = pairs(kind, 100, 8)
        search, greedy = ([timed(case, m) for case in cases] for m in ("search", "greedy"))
        left, greedys = (np.mean([bounds.gap for _, bounds in run]) for run in (search, greedy))
        slowest = max(seconds for seconds, _ in search)
        yield kind, f"{greedys:.4f}", f"{left / greedys:.2f}", f"{slowest:.2f} s"


def given_time():
    cases = {
        "100×100 flat Dirichlet": ("flat Dirichlet", (100, 100)),
        "30,000×30,000 Zipf": ("Zipf", (30_000, 30_000)),
        "60 flat Dirichlet marginals of 100": ("flat Dirichlet", (100,) * 60),
    }
    for name, (kind, sizes) in cases.items():
        [case] = marginals(kind, sizes, 1)
        runs = timed(case, "greedy"), timed(case, "search"), timed(case, "search", time_limit=5)
        yield name, *(f"{bounds.gap:.4f}" for _, bounds in runs), f"{runs[1][0]:.1f} s"


def exact_row(name, cases, limit=60):
    runs = [timed(case, "exact", time_limit=limit) for case in cases]
    times, proven = [seconds for seconds, _ in runs], sum(bounds.optimal for _, bounds in runs)
    return (
        name,
        f"{proven} of {len(runs)}",
        f"{statistics.median(times):.2f} s",
        f"{max(times):.2f} s",
    )


def exact():
    mec.couple(*REFERENCE["10x10"][0]["counts"], method="exact")  # compiles, or loads the cache
    for kind in KINDS:  # at this size nothing is compiled, with or without numba
        yield exact_row(f"7×7, {kind}, not compiled", pairs(kind, 7, 20))
    for kind in KINDS:
        yield exact_row(f"10×10, {kind}", pairs(kind, 10, 10))
    for kind in KINDS:
        yield exact_row(f"12×12, {kind}", pairs(kind, 12, 5 if kind == "flat Dirichlet" else 2))
    [case] = REFERENCE["12x12"]
    seconds, bounds = timed(case["counts"], "exact")
    assert abs(bounds.lower - case["optimum"]) < 1e-10
    yield "12×12, the reference pair", "reproduced", f"{seconds:.2f} s", ""
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1000
    yield "Peak memory of the process so far", f"{peak:.0f} MB", "", ""
    yield exact_row("13×13, flat Dirichlet", pairs("flat Dirichlet", 13, 2))


def exact_for_many():
    """Random marginals are the usual case, and near-uniform ones the hardest."""
    small = [(3, 3, 3), (2, 3, 4), (2,) * 5]
    for sizes in [*small, (3, 3, 4), (2, 2, 10), (3, 4, 4), (2,) * 6]:
        times, gains = [], []
        for kind, count in (("flat Dirichlet", 20 if sizes in small else 3), ("near-uniform", 1)):
            times.append([])
            for case in marginals(kind, sizes, count):
                start = time.process_time()
                bounds = mec.couple(*case, method="exact").bounds()
                times[-1].append(time.process_time() - start)
                assert bounds.optimal
                gains.append(mec.couple(*case, method="search").entropy() - bounds.value)
        missed = f"{sum(gain > 1e-9 for gain in gains)} of {len(gains)}"
        medians = (f"{statistics.median(each):.2f} s" for each in times)
        yield "×".join(map(str, sizes)), *medians, missed, f"{max(gains):.3f}"


def beside_dit():
    import dit
    from dit.divergences.coupling_metrics import max_total_correlation_coupling

    cases = {f"{n}×{n}": pairs("flat Dirichlet", n, 2) for n in range(4, 9)}
    for name, group in {**cases, "the paper's example": [(P, Q)]}.items():
        ratios, leads = [], []
        for case in group:
            seconds, bounds = min((timed(case, "auto") for _ in range(3)), key=lambda run: run[0])
            given = [dit.Distribution([(i,) for i in range(len(p))], p) for p in case]
            start = time.perf_counter()
            with warnings.catch_warnings(action="ignore"):
                theirs = dit.shannon.entropy(max_total_correlation_coupling(given))
            ratios.append((time.perf_counter() - start) / seconds)
            leads.append(theirs - bounds.value)
        yield name, f"{min(leads):+.4f} to {max(leads):+.4f}", f"{min(ratios):.0f}"


if __name__ == "__main__":
    progress_bar.QUIET_SECONDS = float("inf")
    print(f"{machine()}, {'with' if loops.can_compile() else 'without'} numba")
    header = ["Marginals", "`search`", "`greedy`", "`cgv`", "Major profile", "Slowest `search`"]
    table("Mean bits from the optimum, 40 pairs of 8×8", header, eight_by_eight())
    header = ["Marginals", "Greedy's gap, bits", "Share that `search` leaves", "Slowest `search`"]
    table("Gap to the lower bound, 8 pairs of 100×100", header, hundred_by_hundred())
    header = ["Marginals", "`greedy`", "`search`", "`search`, given 5 s", "Time without a limit"]
    table("Gap to the lower bound on large input, bits", header, given_time())
    table("`exact`, given 60 s", ["Marginals", "Proven", "Median", "Slowest"], exact())
    header = ["Table", "Flat Dirichlet", "Near-uniform", "`search` misses", "By at most, bits"]
    table("`exact` for three or more marginals", header, exact_for_many())
    header = ["Marginals", "dit's entropy less `auto`'s, bits", "`auto` is faster by at least"]
    table("Beside dit's `max_total_correlation_coupling`", header, beside_dit())
