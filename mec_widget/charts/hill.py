"""A landscape as it is drawn: a polygon seen from above, or a segment from the side."""

import functools
from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats
from ..core.checks import Family
from ..teaching.contours import Contours, entropies, round_levels
from ..teaching.plane import Plane

# A curve is sampled most closely at its ends, where it is steepest.
_ALONG_A_SEGMENT = (1 - np.cos(np.linspace(0, np.pi, 61))) / 2
_GROUND, _SUMMIT = 0.07, 0.85  # the heights of a curve's lowest and highest points; its width is 1


@dataclass(frozen=True, eq=False)
class Hill:
    """
    Attributes:
        bands: Outlines, to be filled one over another, from the lowest level to the highest. The
            first is the whole hill, anticlockwise.
        step: The entropy from one band to the next; 0 if there is only one.
        heights: The least and the greatest entropy on a curve. None for a polygon.
    """

    plane: Plane
    alpha: float
    family: Family
    bands: list[Floats]
    step: float
    heights: tuple[float, float] | None = None

    def entropy(self, table: Floats) -> float:
        return entropies(table[None], self.alpha, self.family)[0]

    def point_of(self, table: Floats) -> Floats:
        """Where a table is drawn. Its x is always that of `Plane.point_of`."""
        point = self.plane.point_of(table)
        if self.heights:
            point[1] = _height(self.entropy(table), *self.heights)
        return point

    @functools.cached_property
    def box(self) -> tuple[Floats, Floats]:
        """The centre and the size of a rectangle that holds the hill."""
        low, high = self.bands[0].min(axis=0), self.bands[0].max(axis=0)
        return (low + high) / 2, high - low

    @functools.cached_property
    def corners(self) -> list[list[float]]:
        """Where the plane's corners are drawn."""
        return [self.point_of(table).tolist() for table in self.plane.corners]

    @functools.cached_property
    def lowest_corner(self) -> int:
        return int(np.argmin(entropies(self.plane.corners, self.alpha, "renyi")))


@functools.lru_cache(maxsize=16)
def hill_of(plane: Plane, alpha: float, family: Family, rough: bool = False) -> Hill:
    if plane.is_segment:
        return _from_the_side(plane, alpha, family)
    contours = Contours.of(plane, alpha, family, rough)
    return Hill(plane, alpha, family, contours.rings, contours.step)


def _from_the_side(plane: Plane, alpha: float, family: Family) -> Hill:
    left, right = sorted(plane.corners, key=lambda corner: float(plane.point_of(corner)[0]))
    shares = _ALONG_A_SEGMENT[:, None, None]
    tables = (1 - shares) * left + shares * right
    values = entropies(tables, alpha, family)
    heights = min(values), max(values)
    xs = plane.point_of(tables)[:, 0]
    ys = np.array([_height(value, *heights) for value in values])
    levels, step = round_levels(*heights)
    curve = np.column_stack((xs, ys))[::-1]
    bands = [np.vstack(([(xs[0], 0), (xs[-1], 0)], curve))]
    bands += [_above(curve, _height(level, *heights)) for level in levels[1:]]
    return Hill(plane, alpha, family, bands, step, heights)


def _height(value: float, lowest: float, highest: float) -> float:
    return float(np.interp(value, (lowest, highest), (_GROUND, _SUMMIT)))


def _above(curve: Floats, floor: float) -> Floats:
    """The outline of the part of a curve with one summit that is above a level."""
    summit = int(np.argmax(curve[:, 1]))
    first, last = (
        (np.interp(floor, slope[:, 1], slope[:, 0]), floor)
        for slope in (curve[: summit + 1], curve[summit:][::-1])
    )
    return np.vstack((first, curve[curve[:, 1] > floor], last))
