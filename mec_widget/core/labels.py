"""Recognises the words that mark a column of labels, or a line of totals."""

import re

import numpy as np

from .arrays import Floats

_HEADING = re.compile(
    r"labels?|outcomes?|categor(y|ies)|class|names?|symbols?|tokens?|key|id|index|code|year",
    re.IGNORECASE,
)
_TOTAL = re.compile(
    r"\W*((grand|sub|column) ?)?(totals?|totale|totaal|totalt|totaux|sum|summe|summa|suma|soma"
    r"|somme|overall|gesamt(summe|ergebnis)?|insgesamt|razem|итого|всего|合計|合计|总计)\b.*"
    r"|all|Σ|∑",
    re.IGNORECASE,
)


def heads_labels(heading: object) -> bool:
    return isinstance(heading, str) and bool(_HEADING.fullmatch(heading))


def names_total(label: object) -> bool:
    return isinstance(label, str) and bool(_TOTAL.fullmatch(label))


def ends_in_total(last_label: str, probabilities: Floats) -> bool:
    """Whether the last outcome is called a total and holds as much as all the others."""
    is_sum = len(probabilities) > 2 and np.isclose(probabilities[-1], 0.5, rtol=1e-6)
    return bool(is_sum) and names_total(last_label)
