"""The couplings of two marginals that lie in one plane through the independent coupling.

Tables with given row and column sums form a flat space, and those with no negative cell are a
convex polytope in it. A plane cuts the polytope in a polygon, on each edge of which a cell is 0.
The polygon is found by Sutherland–Hodgman clipping: begin with a square that is too large, and cut
off the part where a cell is negative until no such part is left.
"""

import itertools
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from ..core.arrays import Floats

_ROUNDING = 1e-13  # a cell this near 0 is empty: the error of a few hundred float operations
_APART = 1e-7  # tables nearer than this give a direction that is mostly rounding error
_STRETCHED = np.array([1, 0.8])  # the width and height of a slice
_LEVEL = 1e-6  # of a polygon's height; corners that differ by less are equally high

# No two tables of probabilities are more than √2 apart, so this square holds them all.
_SQUARE = 1.5 * np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)])

# Orthonormal ways to change two or three numbers and keep their sum.
_CHANGES_OF_TWO = np.array([1, -1]) / np.sqrt(2)
_CHANGES_OF_THREE = np.array([(-1, 0, 1), (-1, 2, -1)]) / np.sqrt([[2], [6]])


@dataclass(frozen=True, eq=False)
class Plane:
    """The point (x, y) stands for the table `origin + x * axes[0] + y * axes[1]`.

    Attributes:
        origin: Shape (n, m). The independent coupling.
        axes: Shape (2, n, m). Scaled so that the polygon just fits a square of side 1. A segment
            has `axes[1] == 0`.
        corners: Shape (k, n, m), anticlockwise. Their empty cells are exactly 0.
    """

    origin: Floats
    axes: Floats
    corners: Floats

    @classmethod
    def whole(cls, p: Floats, q: Floats) -> Self:
        """The plane of all couplings, for 2 and 2, 2 and 3, or 3 and 2 positive outcomes."""
        rows, columns = np.flatnonzero(p), np.flatnonzero(q)
        if len(rows) == len(columns):
            changes = [np.outer(_CHANGES_OF_TWO, _CHANGES_OF_TWO)]
        elif len(rows) == 2:
            changes = [np.outer(_CHANGES_OF_TWO, change) for change in _CHANGES_OF_THREE]
        else:
            changes = [np.outer(change, _CHANGES_OF_TWO) for change in _CHANGES_OF_THREE]
        axes = np.zeros((2, len(p), len(q)))
        for axis, change in zip(axes, changes, strict=False):
            axis[np.ix_(rows, columns)] = change
        origin = np.outer(p, q)
        corners, outline = _polygon(origin, axes)
        return cls(origin, axes * np.ptp(outline, axis=0).max(), corners)

    @classmethod
    def through(cls, origin: Floats, left: Floats, right: Floats) -> Self | None:
        """The plane with `left` and `right` level and `origin` above. None if they are in line.

        Such a polygon is often long, thin and slanted. So it is sheared until its top is straight
        above its bottom, and then stretched to a fixed width and height. Any convex shape then
        fills at least half of its box. Lines stay lines, so the hill stays concave.
        """
        across = right - left
        if np.linalg.norm(across) < _APART:
            return None
        across /= np.linalg.norm(across)
        up = origin - left
        up -= np.vdot(up, across) * across
        if np.linalg.norm(up) < _APART:
            return None
        axes = np.array([across, up / np.linalg.norm(up)])
        corners, outline = _polygon(origin, axes)
        x, y = outline.T
        level = _LEVEL * np.ptp(y)
        slant = (x[y >= y.max() - level].mean() - x[y <= y.min() + level].mean()) / np.ptp(y)
        axes[1] += slant * axes[0]
        size = np.array([np.ptp(x - slant * y), np.ptp(y)])
        return cls(origin, axes * (size / _STRETCHED)[:, None, None], corners)

    @property
    def is_segment(self) -> bool:
        return len(self.corners) == 2

    @cached_property
    def outline(self) -> Floats:
        """Shape (k, 2). The corners as points."""
        return self.point_of(self.corners)

    def point_of(self, tables: Floats) -> Floats:
        """Where a table, or each of several, lies. One outside the plane is projected onto it."""
        changes = (tables - self.origin).reshape(*tables.shape[:-2], -1)
        return np.asarray(changes @ self._inverse)

    @cached_property
    def _inverse(self) -> Floats:
        """Shape (cells, 2): the pseudo-inverse of the axes, which need not be at right angles."""
        return np.asarray(np.linalg.pinv(self.axes.reshape(2, -1)), np.float64)

    def tables_at(self, points: Floats) -> Floats:
        """The table at a point of the polygon, or at each of several."""
        changes = points @ self.axes.reshape(2, -1)
        return np.maximum(self.origin + changes.reshape(*points.shape[:-1], *self.origin.shape), 0)

    def contains(self, table: Floats) -> bool:
        return bool(np.abs(self.tables_at(self.point_of(table)) - table).max() < _APART)

    def nearest(self, point: Floats) -> Floats:
        """The table at a point; or, if that is no coupling, the nearest on the polygon's edge."""
        table = self.origin + np.tensordot(point, self.axes, 1)
        if table[self.origin > 0].min() > _ROUNDING:
            return np.asarray(table)
        starts = self.outline
        edges = np.roll(starts, -1, axis=0) - starts
        shares = np.clip(np.sum((point - starts) * edges, axis=1) / np.sum(edges**2, axis=1), 0, 1)
        edge = np.argmin(np.linalg.norm(starts + shares[:, None] * edges - point, axis=1))
        start, end = self.corners[edge], self.corners[(edge + 1) % len(starts)]
        # Mixing the two corners keeps the cells that are empty in both exactly empty.
        return _cleaned((1 - shares[edge]) * start + shares[edge] * end)

    def spread(self, spacing: float) -> Floats:
        """Tables about this far apart, along the edge and on a grid inside it."""
        tables: list[Floats] = []
        for start, end in zip(self.corners, np.roll(self.corners, -1, axis=0), strict=True):
            length = np.linalg.norm(self.point_of(end) - self.point_of(start))
            shares = np.linspace(0, 1, int(length / spacing) + 2, endpoint=False)[:, None, None]
            tables += list((1 - shares) * start + shares * end)
            if self.is_segment:
                return np.array([*tables, end])
        ticks = spacing * np.arange(-round(1 / spacing), round(1 / spacing) + 1)
        points = np.stack(np.meshgrid(ticks, ticks), axis=-1).reshape(-1, 2)
        grid = self.origin + np.tensordot(points, self.axes, 1)
        return np.array([*tables, *grid[grid[:, self.origin > 0].min(axis=1) > _ROUNDING]])


def _polygon(origin: Floats, axes: Floats) -> tuple[Floats, Floats]:
    """The polygon's corners as tables, and as points along these orthonormal axes."""
    start = _SQUARE if axes[1].any() else _SQUARE[:2]  # or one side of it, for a segment
    corners = _without_negative_cells(origin + np.tensordot(start, axes, 1))
    return corners, np.tensordot(corners - origin, axes, ((1, 2), (1, 2)))


def _without_negative_cells(corners: Floats) -> Floats:
    corners = _cleaned(corners)
    while corners.min() < 0:
        _, row, column = np.unravel_index(corners.argmin(), corners.shape)
        kept = []
        for corner, following in itertools.pairwise([*corners, corners[0]]):
            here, there = corner.item(row, column), following.item(row, column)
            if here >= 0:
                kept.append(corner)
            if min(here, there) < 0 < max(here, there):
                kept.append((there * corner - here * following) / (there - here))
        corners = _distinct(_cleaned(np.array(kept)))
    return corners


def _cleaned(tables: Floats) -> Floats:
    return np.where(np.abs(tables) < _ROUNDING, 0.0, tables)


def _distinct(corners: Floats) -> Floats:
    """The corners without repeats. A segment is cut twice at each end, once in each direction."""
    steps = np.abs(corners - corners[np.arange(len(corners)) - 1]).max(axis=(1, 2))
    return np.asarray(corners[steps > _ROUNDING])
