"""Contours of entropy over a polygon of couplings, found along rays from its highest point.

Rényi entropy is not concave at every order, but it is always quasi-concave: the tables above any
level form a convex set. So entropy only falls along a ray from the highest point, and each ray
crosses each contour at most once. Tsallis entropy rises with Rényi's, so the same holds for it.
"""

import math
from dataclasses import dataclass
from typing import Self

import numpy as np

from ..core.arrays import Floats
from ..core.checks import Family
from ..core.entropy import in_family, renyi
from .plane import Plane

_MOST_BANDS = 18
_FLAT = 1e-9  # a hill lower than this is rounding error
_EMPTY = 1e-300  # stands for 0 in a logarithm, which is then multiplied by 0

# Samples are about 8 pixels apart along the edge. Along a ray they are closest at its end, where
# the hill is steepest.
_RAYS, _SAMPLES_ON_A_RAY = 108, 20
_ROUGH = 24, 12  # the same, while a bar is being dragged

# The search for the highest point tries this grid, moves to the best, and halves the grid.
_GRID = np.stack(np.meshgrid(*[np.linspace(-1, 1, 7)] * 2), axis=-1).reshape(-1, 2)
_HALVINGS = 9


@dataclass(frozen=True, eq=False)
class Contours:
    """
    Attributes:
        levels: Rising. The first is the least entropy in the polygon, and the rest round numbers.
        step: Between the round numbers; 0 if there are none.
        rings: For each level, shape (points, 2): the outline of the tables at or above it.
    """

    levels: list[float]
    step: float
    rings: list[Floats]

    @classmethod
    def of(cls, plane: Plane, alpha: float, family: Family, rough: bool = False) -> Self:
        lowest = min(entropies(plane.corners, alpha, family))
        if alpha == 0:  # the same cells are filled everywhere but on the edge
            return cls([lowest], 0, [plane.outline])
        top = _highest_point(plane, alpha)
        count, on_a_ray = _ROUGH if rough else (_RAYS, _SAMPLES_ON_A_RAY)
        along = np.sin(np.linspace(0, np.pi / 2, on_a_ray))
        rays = _around(plane.outline, count) - top
        samples = top + along[:, None] * rays[:, None, :]
        # Rounding may make a ray rise a little, and interpolation needs it not to.
        bits = np.minimum.accumulate(_renyi_of_each(plane.tables_at(samples), alpha), axis=1)
        heights = _in_family(bits, alpha, family)
        highest = float(heights.max())
        levels, step = round_levels(lowest, highest)
        # Near its top the hill is a parabola, so the root of the depth is nearly linear on a ray.
        wanted = np.sqrt(highest - np.array(levels))
        shares = np.array([np.interp(wanted, ray, along) for ray in np.sqrt(highest - heights)])
        rings = [top + share[:, None] * rays for share in shares.T[1:]]
        return cls(levels, step, [plane.outline, *rings])


def entropies(tables: Floats, alpha: float, family: Family) -> list[float]:
    return [in_family(renyi(table.ravel(), alpha), alpha, family) for table in tables]


def round_levels(lowest: float, highest: float) -> tuple[list[float], float]:
    """`lowest`, then the multiples of a round step that lie between the two; and that step.

    >>> round_levels(0.5, 17.5)[0][:3]
    [0.5, 1.0, 2.0]
    """
    if highest - lowest < _FLAT:
        return [lowest], 0
    least = (highest - lowest) / _MOST_BANDS
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * factor for factor in (1, 2, 2.5, 5, 10) if power * factor >= least)
    multiples = range(math.floor(lowest / step) + 1, math.ceil(highest / step))
    between = (step * multiple for multiple in multiples)
    return [lowest, *(level for level in between if lowest < level < highest)], step


def _highest_point(plane: Plane, alpha: float) -> Floats:
    best = np.zeros(2)  # the independent coupling, which is the highest at order 1
    if alpha == 1:
        return best
    edge = _around(plane.outline, _RAYS)  # above order 1 the highest point can be on the edge
    for halving in range(_HALVINGS):
        points = best + _GRID / 2**halving
        unclipped = plane.origin + np.tensordot(points, plane.axes, 1)
        points = points[unclipped.min(axis=(1, 2)) >= 0]
        points = np.vstack([best, points, edge] if halving == 0 else [best, points])
        best = points[np.argmax(_renyi_of_each(plane.tables_at(points), alpha))]
    return best


def _around(outline: Floats, count: int) -> Floats:
    """About `count` points, evenly spread round a polygon. Its corners are among them."""
    edges = np.diff(outline, axis=0, append=outline[:1])
    lengths = np.hypot(*edges.T)
    counts = np.ceil(count * lengths / lengths.sum()).astype(int).tolist()
    shares = np.array([step / n for n in counts for step in range(n)])
    along = shares[:, None] * edges.repeat(counts, axis=0)
    return np.asarray(outline.repeat(counts, axis=0) + along)


def _renyi_of_each(tables: Floats, alpha: float) -> Floats:
    """`renyi` for thousands of tables at once, at a positive order, as exact as a picture needs."""
    cells = tables.reshape(*tables.shape[:-2], -1)
    if abs(alpha - 1) < 1e-6:  # nearer than this, the general formula loses too many digits
        logs = np.log2(np.maximum(cells, _EMPTY))
        return np.asarray(-np.einsum("...i,...i", cells, logs))
    largest = cells.max(axis=-1)
    if alpha == math.inf:
        return np.asarray(-np.log2(largest))
    relative = np.sum((cells / largest[..., None]) ** alpha, axis=-1)
    return np.asarray(alpha / (1 - alpha) * np.log2(largest) + np.log2(relative) / (1 - alpha))


def _in_family(bits: Floats, alpha: float, family: Family) -> Floats:
    if family == "renyi":
        return bits
    return np.asarray(np.vectorize(in_family, otypes=[float])(bits, alpha, family))
