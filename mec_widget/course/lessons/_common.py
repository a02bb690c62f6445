"""What several lessons share."""

from typing import Any

from ...solvers.couple import couple

WEATHER = {"sun": 5, "cloud": 3, "rain": 2}

ROUNDING = 1e-9
"""Entropies or masses closer than this are taken to be equal."""


def optimum(p: Any, q: Any) -> float:
    return couple(p, q, method="exact").entropy()
