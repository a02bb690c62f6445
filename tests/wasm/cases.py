"""Runs under Pyodide and under this Python alike. It needs only numpy."""

import json

import numpy as np

import mec_widget as mec
from mec_widget.solvers.registry import METHODS


def results(reference):
    found = {"bits of an index": np.dtype(np.intp).itemsize * 8}
    for group in ("small", "ties", "8x8", "10x10", "12x12", "100x100", "many"):
        for number, case in enumerate(reference[group]):
            counts = case["counts"]
            bounds = mec.couple(*counts, method="greedy").bounds()
            solved = {"meet": bounds.meet, "major_profile": bounds.lower, "greedy": bounds.value}
            if group in ("small", "ties", "8x8"):
                solved["optimum"] = mec.couple(*counts, method="exact").entropy()
                solved["renyi_optimum"] = {
                    alpha: mec.couple(*counts, method="exact", alpha=float(alpha)).entropy()
                    for alpha in case.get("renyi_optimum", ())
                }
            found[f"{group} {number}"] = solved
    return found


def entropies():
    """Of every method, and of a table with more cells than an index of 32 bits can count."""
    small, many = ([9, 4, 2, 1], [5, 5, 3, 2, 1]), ([3, 1], [2, 1, 1], [5, 2])
    found = [mec.couple(*each, method=name).entropy() for name in METHODS for each in (small, many)]
    large = np.arange(1, 70_001), np.arange(2, 70_002)
    for method in ("cgv", "greedy", "comonotone", "maximal"):
        found.append(mec.couple(*large, method=method).entropy())
    return found


def report(text):
    print(json.dumps([results(json.loads(text)), entropies()]))
