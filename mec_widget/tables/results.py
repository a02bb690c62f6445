"""An arranged table to marginals, or to a joint table."""

from dataclasses import replace

import numpy as np

from ..applications.joint import JointTable, labelled
from ..core.marginal import Marginal, default_name
from ..errors import InputError
from . import words
from .account import Part
from .cells import Kind, is_near, likely_whole
from .options import HintedError
from .originals import column_labels, row_labels
from .roles.table import Table
from .roles.values import Values

_MOST_WARNINGS = 3  # about sums, of which a wide table could have one for each column


def marginals_of(table: Table) -> list[Marginal]:
    """Scale each to 1, with a warning if shares are far from summing to 1 or 100%."""
    grid, account = table.layout.grid, table.layout.account
    marginals, zeros, wrong_sums = [], [], []
    labels = row_labels(table)
    may_skip_zeros = len(table.names) > 2 and table.values.numbers.any()
    for j, heading in enumerate(table.names):
        name = heading or default_name(j, len(table.names))
        values = table.values[:, j]
        if grid.is_lists and table.rows is not None:  # a short list was padded with empty cells
            values = values[: np.flatnonzero(values.kinds).max(initial=0) + 1]
        if may_skip_zeros and not values.numbers.any():
            zeros.append(Part("marginal", name))
            continue
        marginals.append(Marginal(values.numbers, labels, name, normalize=True))
        if cause := _wrong_sum(values, repr(name)):
            wrong_sums.append(cause)
    account.left_out(zeros, "is all zeros")
    if len(wrong_sums) > 1 and not _wrong_sum(table.values, ""):
        account.warn("The table as a whole sums to 1, as a joint table does.")
    for cause in wrong_sums[:_MOST_WARNINGS]:
        account.warn(cause)
    if len(wrong_sums) > _MOST_WARNINGS:
        account.warn(f"So were {len(wrong_sums) - _MOST_WARNINGS:,} more.")
    return marginals


def joint_of(table: Table) -> JointTable:
    values, account = table.values, table.layout.account
    if table.layout.grid.is_lists and not values.kinds.all():
        raise InputError("The rows of the joint table differ in length.")
    if values.numbers.shape[1] == 1 and table.axes[1] in (None, table.axes[0]):
        cause = "The table has one variable, and a joint table needs two."
        hint = "Name their columns with x and y, or use read_marginals."
        # One of the guesses may be what left it with one.
        raise HintedError(cause, hint, *(doubt.worded() for doubt in account.doubts))
    if warning := _conditional(values) or _wrong_sum(values, "The table"):
        account.warn(warning)
    labels = (row_labels(table), column_labels(table))
    joint = labelled(values.numbers, labels, table.axes, normalize=True)
    return replace(joint, missing=table.missing, account=tuple(account.sentences()))


def _conditional(values: Values) -> str | None:
    """A warning, if each row or each column of a joint table is a distribution of its own."""
    for axis, side in enumerate(("column", "row")):
        sums = values.numbers.sum(axis=axis)
        if len(sums) > 1 and is_near(sums, likely_whole(sums[0])).all() and not values.whole.all():
            return (
                f"Each {side} sums to 1 or 100%, so the table does not say how likely each is. "
                "They were taken to be equally likely."
            )
    return None


def _wrong_sum(values: Values, subject: str) -> str | None:
    """A warning, if the values are shares that are far from summing to 1 or 100%."""
    if values.whole.all() and not words.says_percent(subject):
        return None
    total = float(values.numbers.sum())
    may_be_percent = not (values.kinds > Kind.NUMBER).any()  # written without the sign
    if is_near(total) or (may_be_percent and is_near(total, 100)):
        return None
    if (values.kinds == Kind.PERCENT).any():
        shown = f"{100 * total:.6g}%, not 100%"
    else:
        shown = f"{total:.6g}, not {likely_whole(total)}"
    return f"{subject} sums to {shown}. It was scaled to sum to 1."
