"""What the widget shows of a table before it is read, and how the user's choices become options."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core.checks import check_choice
from ..core.marginal import Limit
from ..errors import InputError
from ..numerals import shortened
from .account import Advice
from .cells import NEAR, is_near
from .grid import Column, Grid
from .options import AmbiguousTableError, HintedError, Options
from .reader import Reading, finished, refuse_if_too_wide
from .roles.arrange import arrange
from .roles.table import Table
from .sources import grid_of

ROLES = ("labels", "by", "values", "ignored")  # in a joint table, "labels" is X and "by" is Y

_ROWS, _COLUMNS, _OFFERS = 5, 40, 8  # the most that are shown
_NO_ROLES = dict.fromkeys(("labels", "values", "by", "x", "y"))


@dataclass
class Preview:
    """The start of a table, and the ways to read it."""

    result: Reading | ValueError  # the table as it stands, or why it cannot be read so
    columns: list[str] = field(default_factory=list)  # none while the format or header is in doubt
    rows: list[list[str]] = field(default_factory=list)
    size: tuple[int, int] = (0, 0)  # how many rows and columns there are in all
    roles: list[str] = field(default_factory=list)
    offers: list[Advice] = field(default_factory=list)  # reading it as it stands comes first
    question: str | None = None  # what to ask before reading it, if anything


def preview(contents: bytes | str, options: Options, limit: Limit | None = None) -> Preview:
    """A table's preview. Raises ValueError only if no options would give a table to show."""
    try:
        grid = grid_of(contents, options)
    except AmbiguousTableError as error:
        return Preview(error, offers=list(error.doubt.advice), question=error.cause)
    except HintedError as error:
        raise InputError(error.args[0]) from None
    table, question, offers = None, None, []
    result: Reading | ValueError
    try:
        refuse_if_too_wide(grid, options, limit)
        table = arrange(grid, options)
        result = finished(table, limit)
    except AmbiguousTableError as error:
        result, question = error, error.cause
        offers = [*error.doubt.advice, *_as_joint(grid, options)]
    except ValueError as error:
        result = InputError(error.args[0]) if isinstance(error, HintedError) else error
        if table and limit and len(table.names) > limit.most:
            offers = _as_joint(grid, options) + _with_fewer_marginals(table, limit.most)
    else:
        question, offers = _alternatives(table, result)
    columns = grid.columns[:_COLUMNS]
    rows = [[shortened(x.text(i)) for x in columns] for i in range(min(_ROWS, len(grid)))]
    titles, roles = [x.title for x in columns], [_role(x, table) for x in columns]
    distinct = list({str(arguments): (arguments, why) for arguments, why in offers}.values())
    size = (len(grid), len(grid.columns))
    return Preview(result, titles, rows, size, roles, distinct[:_OFFERS], question)


def with_roles(options: Options, columns: Sequence[str], roles: Sequence[str]) -> Options:
    """The options that read each of a preview's columns in the role that was picked for it."""
    picked: dict[str, list[str]] = {role: [] for role in ROLES}
    for column, role in zip(columns, roles, strict=True):
        picked[check_choice("role", role, ROLES)].append(column)
    labels, by, values = picked["labels"], picked["by"], picked["values"]
    if len(by) > 1:
        purpose = "Y" if options.joint else "the groups"
        raise InputError(f"Pick one column for {purpose}, not {len(by)}.")
    if not labels and not values:
        raise InputError("Pick a column of values, or a column of labels to count.")
    chosen: dict[str, Any] = {"labels": labels or False, "by": by[0] if by else None}
    return options.updated({**_NO_ROLES, "drop": None, "values": values, **chosen})


def _role(column: Column, table: Table | None) -> str:
    if table is None:
        return "values" if len(column.numbers) == column.filled.sum() > 0 else "ignored"
    if column in table.layout.keys:
        return "by" if column is table.layout.by else "labels"
    return "values" if column in table.value_columns else "ignored"


def _alternatives(table: Table, reading: Reading) -> tuple[str | None, list[Advice]]:
    """What to ask about a table that can be read as it stands, if anything, and what to offer."""
    options = table.layout.options
    joint = _as_joint(table.layout.grid, options)
    doubts = [doubt for doubt in reading.account.doubts if doubt.advice]
    # The first fact says which columns were read, as the preview's menus do.
    question = " ".join([*reading.account.facts[1:], doubts[0].cause]) if doubts else None
    has_roles = options.given().keys() & {*_NO_ROLES, "transpose"}
    if not question and joint and not has_roles and _may_be_joint(table):
        question = "This could be a marginal in each column, or one joint table."
    advice = [each for doubt in doubts for each in doubt.advice]
    return question, [({}, _caption(reading)), *joint, *advice, *_transposed(table)]


def _as_joint(grid: Grid, options: Options) -> list[Advice]:
    try:
        joint = None if options.joint else finished(arrange(grid, options.updated({"joint": True})))
    except ValueError:
        return []
    is_two_way = joint and min(map(len, joint.marginals)) > 1
    return [({"joint": True}, "read it as a joint table")] if is_two_way else []


def _transposed(table: Table) -> list[Advice]:
    if table.rows is None or min(table.values.numbers.shape) < 2 or table.layout.options.joint:
        return []
    return [({"transpose": True}, "read each row as a marginal")]


def _with_fewer_marginals(table: Table, most: int) -> list[Advice]:
    if len(table.values.numbers) > most:
        return []
    advice = [each for doubt in table.layout.account.doubts for each in doubt.advice]
    return _transposed(table) + [each for each in advice if "by" in each[0]]


def _may_be_joint(table: Table) -> bool:
    """Whether it is as likely a cross-table. Two columns are more likely the two marginals."""
    grid, sums = table.layout.grid, table.values.numbers.sum(axis=0)
    if np.allclose(sums, sums[0], rtol=NEAR) and not is_near(sums.sum()):
        return bool(grid.across) and bool(table.values.whole.all())
    if not table.values.whole.all():
        return bool(is_near(sums.sum()) or is_near(sums.sum(), 100))
    return bool(grid.across) or (len(sums) > 2 and not grid.is_lists)


def _caption(reading: Reading) -> str:
    names = [shortened(str(each.name)) for each in reading.marginals]
    if reading.joint:
        return f"read it as a joint table of {names[0]} and {names[1]}"
    count = "one marginal" if len(names) == 1 else f"{len(names):,} marginals"
    return f"read it as {count}: {', '.join(names if len(names) <= 3 else [*names[:3], '…'])}"
