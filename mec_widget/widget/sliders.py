"""What moving, adding, renaming and removing one outcome does to the rest of its marginal."""

import math
from collections.abc import Collection, Mapping
from itertools import count

import numpy as np

from ..core.arrays import Floats
from ..core.labels import Ordered, ordered, with_order_of
from ..core.marginal import Marginal, given_labels, labels_to_copy
from ..core.positions import UNKNOWN, positions_by_label
from ..errors import InputError

ROUNDING = 1e-12  # probabilities that differ by less than this count as equal


def room(marginal: Marginal, locked: Collection[int]) -> float:
    """The most that an unlocked outcome can have: all that is not locked."""
    return max(0.0, round(1 - math.fsum(marginal.probabilities[list(locked)]), 15))


def check_value(
    marginal: Marginal,
    index: int,
    value: float,
    locked: Collection[int],
    may_be_percent: bool = False,
) -> None:
    subject = f"{marginal.name}: {marginal.label(index)}"
    if index in locked:
        raise InputError(f"{subject} is locked. Unlock it to change it.")
    if not 0 <= value <= 1:
        advice = " For a percentage add %." if may_be_percent and 1 < value <= 100 else ""
        raise InputError(f"{subject} must be from 0 to 1 (100%), not {value:g}.{advice}")
    if value > (most := room(marginal, locked)) + ROUNDING:
        raise InputError(f"{subject} can be at most {most:.12g}: the rest is locked.")


def moved(marginal: Marginal, values: Mapping[int, float], locked: Collection[int]) -> Marginal:
    """Set some outcomes, and rescale the unlocked others in proportion."""
    for index, value in values.items():
        check_value(marginal, index, value, locked)
    if all(value == marginal.probabilities[index] for index, value in values.items()):
        return marginal
    probabilities = _rescaled(marginal, values, locked)
    return Marginal(probabilities, labels_to_copy(marginal), marginal.name, normalize=True)


def without(marginal: Marginal, index: int, locked: Collection[int]) -> Marginal:
    """Remove one outcome, and share its mass among the unlocked others."""
    if len(marginal) == 1:
        raise InputError(f"{marginal.name} needs at least one outcome.")
    probabilities = np.delete(
        moved(marginal, {index: 0}, set(locked) - {index}).probabilities, index
    )
    labels = marginal.outcomes[:index] + marginal.outcomes[index + 1 :]
    labels = with_order_of(marginal.outcomes, labels)
    still_numbered = not given_labels(marginal) and index == len(labels)
    return Marginal(probabilities, None if still_numbered else labels, marginal.name)


def extended(marginal: Marginal) -> Marginal:
    """Add an outcome of probability 0, which changes no other until it is dragged."""
    probabilities = [*marginal.probabilities, 0.0]
    if not given_labels(marginal):
        return Marginal(probabilities, name=marginal.name)
    unused = (n for n in count(len(marginal) + 1) if positions_by_label(marginal, [n]) == UNKNOWN)
    label = next(unused)
    labels = with_order_of(marginal.outcomes, [*marginal.outcomes, label])
    return Marginal(probabilities, labels, marginal.name)


def relabelled(marginal: Marginal, index: int, label: str) -> Marginal:
    """Rename one outcome. In an ordered categorical, it keeps its place in the order."""
    old = marginal.outcomes
    labels = (*old[:index], label, *old[index + 1 :])
    if isinstance(old, Ordered):
        renamed = (label if str(each) == marginal.label(index) else each for each in old.categories)
        labels = ordered(labels, renamed, old.library)
    return Marginal(marginal, labels)


def _rescaled(marginal: Marginal, values: Mapping[int, float], locked: Collection[int]) -> Floats:
    others = [i for i in range(len(marginal)) if i not in values and i not in locked]
    free = room(marginal, locked) - math.fsum(values.values())
    rest = max(0.0, round(free, 15))  # so that 1 − 0.9 is 0.1
    if not others and rest > ROUNDING:
        raise InputError(
            f"{marginal.name} has no other unlocked outcome to make up the difference. "
            "Unlock or add one."
        )
    probabilities = marginal.probabilities.copy()
    shares = probabilities[others] if probabilities[others].any() else np.ones(len(others))
    probabilities[others] = shares / (math.fsum(shares) or 1) * rest
    probabilities[list(values)] = list(values.values())
    return probabilities
