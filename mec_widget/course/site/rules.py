"""Rules by which a page judges a number, or a small table filled by clicks, with no Python.

A click gives a cell all that its row and column have left, so there are few ways to finish, and
the cells used determine the table. Python judges each of them beforehand.
"""

import dataclasses
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...core.arrays import Floats
from ...core.marginal import Marginal
from ..exercises.exercise import Exercise, Number
from ..exercises.judging import judge

_MOST_CELLS = 20  # a 4×5 table can be finished in a few thousand ways
_NOTHING = 1e-9  # as in js/course/puzzle.ts


def number_rules(exercise: Exercise) -> dict[str, Any] | None:
    """`Rules` in js/course/numbers.ts, or None if the answer is not one finite number."""
    if not isinstance(exercise.judge, Number) or math.isinf(exercise.judge.value):
        return None
    refusal = str(judge(exercise, 0)) if exercise.student == "" else None
    return {**dataclasses.asdict(exercise.judge), "why": exercise.why, "refusal": refusal}


def finished_tables(p: Floats, q: Floats) -> Iterator[Floats]:
    """Every table that clicks can lead to, once each."""
    seen = set()
    waiting = [np.zeros((len(p), len(q)))]
    while waiting:
        table = waiting.pop()
        offers = np.minimum.outer(p - table.sum(axis=1), q - table.sum(axis=0))
        open_cells = np.argwhere(offers > _NOTHING).tolist()
        if not open_cells:
            yield table
        for row, column in open_cells:
            after = table.copy()
            after[row, column] = offers[row, column]
            if (key := after.round(9).tobytes()) not in seen:
                seen.add(key)
                waiting.append(after)


def puzzle(exercise: Exercise, *marginals: Marginal) -> dict[str, Any] | None:
    """The table's names, labels, and `Rules` in js/course/puzzle.ts. None if it is too large."""
    if exercise.reads != "moves" or len(marginals) > 2:
        return None
    totals = [each.probabilities for each in marginals]
    if math.prod(map(len, totals)) > _MOST_CELLS:
        return None
    words: dict[str, int] = {}
    verdicts = {
        " ".join(map(str, np.flatnonzero(table))): words.setdefault(
            str(judge(exercise, table)), len(words)
        )
        for table in finished_tables(*totals)
    }
    return {
        "names": [each.name for each in marginals],
        "labels": [each.labels for each in marginals],
        "rules": {"totals": [*map(list, totals)], "verdicts": verdicts, "words": [*words]},
    }
