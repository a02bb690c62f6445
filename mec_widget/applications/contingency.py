"""Sparse tables of integers with given margins (Section I-D of the paper)."""

from dataclasses import replace
from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.checks import refuse_keywords
from ..core.containers import column_of
from ..core.coupling import check_dense
from ..core.marginal import Marginal
from ..core.matching import warn_of_default_index
from ..core.probabilities import as_vector, as_weights
from ..errors import InputError
from ..solvers.couple import check_method, refusal
from ..solvers.problem import Problem

MAX_TOTAL = 2**53
"""Up to here floats hold every whole number, so the solvers' arithmetic is exact."""


def contingency_table(
    row_totals: Any, column_totals: Any, method: str = "auto", **unknown: object
) -> Ints:
    """A table of integers with exactly these margins, low entropy and few nonzero entries.

    The totals are whole numbers, in any container that `Marginal` takes, and each set sums to the
    same number, at most 2^53. Rows and columns keep their order.

    >>> contingency_table([5, 3], [3, 1, 4])
    array([[0, 1, 4],
           [3, 0, 0]])
    """
    refuse_keywords("contingency_table", unknown, ("row_totals", "column_totals", "method"))
    chosen = check_method(method)
    if method == "independent":
        raise InputError("Method 'independent' does not give whole numbers. Use another method.")
    given = column_of(row_totals, "row_totals"), column_of(column_totals, "column_totals")
    rows, columns = _whole(given[0].values, "row_totals"), _whole(given[1].values, "column_totals")
    total = sum(rows)
    if total != sum(columns):
        raise InputError(
            f"The rows total {total} but the columns total {sum(columns)}. They must be equal."
        )
    if total > MAX_TOTAL:
        raise InputError(f"The total {total} is above the limit of 2^53 = {MAX_TOTAL}.")
    check_dense((len(rows), len(columns)))
    table = np.zeros((len(rows), len(columns)), np.int64)
    if total:
        margins = [np.array(rows, np.float64), np.array(columns, np.float64)]
        problem = Problem.of_weights(margins, float(total), tolerance=0.0)
        if method == "maximal":  # the only method that looks at labels
            marginals = map(Marginal, margins, [each.labels for each in given], ("rows", "columns"))
            problem = replace(problem, marginals=tuple(marginals))
            warn_of_default_index(problem.marginals)
        if reason := refusal(chosen, problem.sizes) or chosen.label_refusal(problem.marginals):
            raise InputError(reason)
        solution = chosen.solve(problem)
        table[tuple(problem.indices(solution.ranks).T)] = solution.masses
    return table


def _whole(totals: Any, subject: str) -> list[int]:
    values = as_vector(totals, subject)
    as_weights(values, lambda i: f"Entry {i + 1} of {subject}")
    for position, value in enumerate(values.tolist()):
        if value != int(value):
            raise InputError(f"Entry {position + 1} of {subject} is {value}, not a whole number.")
    return [int(value) for value in values.tolist()]
