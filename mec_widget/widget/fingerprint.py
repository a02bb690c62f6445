"""Tells whether stored work belongs to a widget's call, in any process and any later release."""

import hashlib
import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from ..core.arrays import Floats
from ..core.marginal import Marginal, given_labels
from .changes import is_numbered
from .state import State
from .stored import plain_settings

_ROUNDING = 1e-14  # how far the checksums of one call may differ between two machines

# Defaults are left out of a fingerprint. So these stay out, for a call that lists them all.
_EARLIER_DEFAULT_VIEWS = (
    *("information", "landscape", "flow", "build", "compare", "steps"),
    *("majorization", "orders", "strips", "tree", "prices"),
)


def fingerprint(state: State) -> str:
    """A hash that is equal for equal states.

    It must never change, because work in files and in browsers is stored under it.
    """
    texts = [
        (
            each.name,
            each.labels if given_labels(each) and not is_numbered(each.labels) else None,
            len(each),
        )
        for each in state.marginals
    ]
    settings = plain_settings(state)
    if state.views == _EARLIER_DEFAULT_VIEWS:
        del settings["views"]
    digest = hashlib.sha256(json.dumps([texts, settings], sort_keys=True).encode())
    arrays = _probabilities(state)
    if state.joint:
        arrays.append(state.joint.indices.astype(float))
    for array in arrays:
        # In single precision, as another machine may compute a last digit differently.
        digest.update(array.astype("<f4").tobytes())
    if lecture := state.lecture:
        slides = [(each.caption, each.traits, fingerprint(each.written)) for each in lecture.slides]
        digest.update(json.dumps([slides, lecture.position]).encode())
    return digest.hexdigest()


@dataclass(frozen=True)
class Call:
    """What a kept file knows of a widget's arguments.

    Attributes:
        fingerprints: The present one, and any that an earlier release gave for the same call.
        checksums: They tell apart numbers that agree in the seven digits of a fingerprint.
        types: A hash of the labels' types. A fingerprint has only their text.
    """

    fingerprints: tuple[str, ...]
    checksums: tuple[float, ...]
    types: str

    @classmethod
    def of(cls, state: State) -> Self:
        found = [fingerprint(state)]
        if state.table and not given_labels(columns := state.marginals[1]):
            # Version 0.3 took the numbers that pandas makes up for a frame's columns as labels.
            marginals = state.marginals[0], Marginal(columns, range(len(columns)))
            found.append(fingerprint(replace(state, marginals=marginals)))
        # Sines give weights with no pattern, so that two changes do not cancel.
        checksums = (np.sum(p * np.sin(np.arange(len(p)))) for p in _probabilities(state))
        types = hashlib.sha256(ascii(list(map(_types, state.marginals))).encode()).hexdigest()
        return cls(tuple(found), tuple(map(float, checksums)), types[:16])

    def fields(self) -> dict[str, Any]:
        """The fields that identify this call in its entry in the file."""
        return {"arguments": self.fingerprints[0], "checksums": self.checksums, "types": self.types}

    def owns(self, entry: Mapping[str, Any]) -> bool:
        """Whether the entry is this call's. Before version 0.5, it had only the fingerprint."""
        if entry["arguments"] not in self.fingerprints:
            return False
        pairs = zip(entry.get("checksums", ()), self.checksums, strict=False)
        same_numbers = all(abs(theirs - ours) <= _ROUNDING for theirs, ours in pairs)
        return same_numbers and entry.get("types", self.types) == self.types


def _probabilities(state: State) -> list[Floats]:
    arrays = [each.probabilities for each in state.marginals]
    if state.table:
        arrays.append(state.table.probabilities.ravel())
    if state.joint:
        arrays.append(state.joint.masses)
    return arrays


def _types(marginal: Marginal) -> list[str]:
    labels = given_labels(marginal) or ()
    return [type(each).__name__ for each in labels] + [*map(str, getattr(labels, "categories", ()))]
