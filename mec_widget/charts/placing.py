"""Puts labels beside points so that they cover neither each other nor a polygon.

Labels are placed greedily: each in turn tries positions all round its point, and takes the one
that covers least. All lengths are in pixels.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats

_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_DIRECTIONS = np.tile(np.column_stack((np.cos(_ANGLES), np.sin(_ANGLES))), (2, 1))
_GAPS = np.repeat([17, 28], len(_ANGLES))  # from the point: just clear of the handle, or further
_MARK = 14  # half the side of the square that the handle takes, when it is on a point
_PROBES = np.array([(x, y) for x in (-1, 0, 1) for y in (-1, 0, 1)])  # in a label, from its centre

# What a position costs, counted in square pixels of covered text. Chosen by eye.
_OVER_THE_POLYGON = 60  # for each probe
_TURNED_ROUND = 60  # for lying opposite to the direction wanted
_FAR = 4  # for each pixel of the gap


@dataclass(frozen=True)
class Label:
    """A label to place, preferably along the unit vector `towards`.

    An `optional` label may be left out. One that is `outside` should not lie on the polygon even
    where it would fit.
    """

    point: Floats
    size: tuple[float, float]
    towards: Floats
    optional: bool = False
    outside: bool = False


def place(labels: list[Label], polygon: Floats, frame: Floats) -> list[Floats | None]:
    """The centre of each label, as an offset from its point. Earlier labels choose first.

    `polygon` is convex and anticlockwise. `frame` is the size of the picture, centred on (0, 0).
    """
    centres = [label.point for label in labels]
    halves = [np.array([_MARK, _MARK], float) for _ in labels]
    offsets: list[Floats | None] = []
    for label in labels:
        if label.optional and _is_crowded(label, labels):
            offsets.append(None)
            continue
        half = np.array(label.size) / 2
        # Moves the label until its nearest side or corner, not its centre, is at the gap.
        to_the_side = np.clip(2 * _DIRECTIONS, -1, 1) * half
        tried = label.point + _GAPS[:, None] * _DIRECTIONS + to_the_side
        tried = np.clip(tried, half - frame / 2, frame / 2 - half)  # as the chart will do
        covered = _overlap(tried, half, np.array(centres), np.array(halves))
        turned = (1 - _DIRECTIONS @ label.towards) / 2
        cost = covered + _TURNED_ROUND * turned + _FAR * _GAPS
        probes_inside = is_inside(tried[:, None] + _PROBES * half, polygon).sum(axis=1)
        if not label.outside:  # it reads well wholly inside the polygon, but not across its edge
            probes_inside[probes_inside == len(_PROBES)] = 0
        cost += _OVER_THE_POLYGON * probes_inside
        best = np.argmin(cost)
        if label.optional and (covered[best] > 1 or probes_inside[best]):
            offsets.append(None)
            continue
        offsets.append(tried[best] - label.point)
        centres.append(tried[best])
        halves.append(half + 2)
    return offsets


def _is_crowded(label: Label, labels: list[Label]) -> bool:
    """Whether the label could be taken for that of a nearby point whose label is not optional."""
    distances = [math.dist(each.point, label.point) for each in labels if not each.optional]
    return min(distances, default=math.inf) < int(_GAPS.max())


def is_inside(points: Floats, polygon: Floats) -> NDArray[np.bool_]:
    """Whether each point is inside the polygon, which must be convex and run anticlockwise."""
    edges = np.diff(polygon, axis=0, append=polygon[:1])
    inwards = np.array([-edges[:, 1], edges[:, 0]])  # at right angles to each edge, on its left
    least = (polygon.T * inwards).sum(axis=0)
    # An edge in each row, since numpy is slow to reduce many short rows.
    on_the_left = least[:, None] < inwards.T @ points.reshape(-1, 2).T
    return np.asarray(on_the_left.all(axis=0)).reshape(points.shape[:-1])


def _overlap(centres: Floats, half: Floats, others: Floats, other_halves: Floats) -> Floats:
    """For a box at each of the centres, the area that it shares with the other boxes."""
    high = np.minimum(centres[:, None] + half, others + other_halves)
    low = np.maximum(centres[:, None] - half, others - other_halves)
    sides = np.maximum(high - low, 0)
    return np.asarray((sides[..., 0] * sides[..., 1]).sum(axis=-1))
