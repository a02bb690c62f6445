"""A million draws at 50,000 outcomes a side: `python -m benchmarks.draws`."""

from collections import Counter
from functools import partial

import numpy as np
import pandas as pd

import mec_widget as mec
from mec_widget.solvers.given import coupling_from_cells

from .report import machine, processor_seconds, table

OUTCOMES, ROWS = 50_000, 1_000_000
LABELS = {
    "whole numbers": np.arange(OUTCOMES),
    "floats": np.arange(OUTCOMES) / 2,
    "text": np.array([f"cluster {i}" for i in range(OUTCOMES)], object),
}


def cpu_seconds(work):
    """The median of three runs."""
    return f"{sorted(processor_seconds(work) for _ in range(3))[1]:.2f}"


def draws():
    for kind, labels in LABELS.items():
        rng = np.random.default_rng(0)
        p, q = rng.dirichlet(np.ones(OUTCOMES), 2)
        coupling = mec.couple(mec.Marginal(p, labels), mec.Marginal(q, labels), method="greedy")
        column = pd.Series(rng.choice(labels, ROWS, p=p), rng.permutation(ROWS))
        free = partial(coupling.draw, ROWS, rng=1)
        given = partial(coupling.draw, given={"X": column}, rng=1)
        yield kind, cpu_seconds(free), cpu_seconds(given)


def mappings():
    for size in (30_000, 300_000):
        x = [f"cluster {i}" for i in range(size)]
        y = np.random.default_rng(0).permutation(size).tolist()
        marginals = mec.Marginal(Counter(x)), mec.Marginal(dict.fromkeys(range(size), 1))
        cells = Counter(zip(x, y, strict=True))
        yield f"{size:,}", cpu_seconds(partial(coupling_from_cells, marginals, cells))


if __name__ == "__main__":
    header = ["Labels", "`draw(size)`", "`draw(given=...)`"]
    table(f"Seconds of CPU for a million rows ({machine()})", header, draws())
    table("A mapping of cells, with labels as keys", ["Cells", "Seconds of CPU"], mappings())
