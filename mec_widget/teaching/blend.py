"""The couplings on the line from one coupling to the independent one."""

import functools
import math
from collections.abc import Sequence

import numpy as np

from ..core.checks import check_real
from ..core.coupling import Coupling
from ..core.marginal import Marginal
from ..errors import InputError

MOST_CELLS = 1_000_000
"""A blend fills every cell of the table, and a person is waiting for it."""


def check_mix(given: object) -> float:
    mix = check_real("mix, a share from 0 to 1,", given)
    if not 0 <= mix <= 1:
        raise InputError(f"mix must be from 0 to 1, not {given}.")
    return mix


def blending_obstacle(marginals: Sequence[Marginal]) -> str | None:
    if math.prod(map(len, marginals)) > MOST_CELLS:
        return f"Mix must be 0 for a table of more than {MOST_CELLS:,} cells, as it fills them all."
    return None


def blend(coupling: Coupling, mix: float) -> Coupling:
    """(1 − mix) of the coupling plus `mix` of the independent one, which has the same marginals.

    Its method is "mix", so that no method's guarantee is read into it.
    """
    if mix == 0:
        return coupling
    if obstacle := blending_obstacle(coupling.marginals):
        raise InputError(obstacle)
    each = (marginal.probabilities for marginal in coupling.marginals)
    table = mix * functools.reduce(np.multiply.outer, each)
    table[tuple(coupling.indices.T)] += (1 - mix) * coupling.masses
    filled = table > 0
    return Coupling(table[filled], np.argwhere(filled), coupling.marginals, "mix", coupling.alpha)
