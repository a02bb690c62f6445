"""How often `certify` proves an optimum in 60 s: `python -m benchmarks.optima`."""

import statistics

from .inputs import pairs
from .proofs import certified, warm_up
from .report import table


def proven():
    for n, count in ((13, 2), (16, 10)):
        runs = [certified(case, 60) for case in pairs("flat Dirichlet", n, count)]
        bounds = [coupling.bounds() for _, coupling in runs]
        median = statistics.median(seconds for seconds, _ in runs)
        optimal, widest = sum(b.optimal for b in bounds), max(b.gap for b in bounds)
        yield f"{n}×{n}", f"{optimal} of {count}", f"{median:.1f} s", f"{widest:.4f}"


if __name__ == "__main__":
    warm_up()
    header = ["Flat Dirichlet", "Proven optimal", "Median time", "Widest gap left, bits"]
    table("`certify`, given 60 s", header, proven())
