"""Removes totals, and what `drop` names, from a table. All of it is written in the account."""

from ...applications.lookalikes import is_sum, margins_of
from ...errors import InputError
from .. import words
from ..account import Change, Doubt
from .rows import Finding, Verdict, judge_rows
from .running import running_totals
from .table import COLUMNS, ROWS, Table


def without_totals(table: Table) -> Table:
    """The table without its totals, and without what `drop` names.

    If `drop` is given, what is only likely a total stays, with a warning. `drop=[]` keeps all.
    """
    options = table.layout.options
    if options.drop == ():
        return table
    # Columns that the caller named as marginals are wanted, whatever they hold.
    are_named = options.values and table.columns and not options.joint
    judge_columns = table.layout.values and not are_named
    if judge_columns and not options.joint and table.labels:
        table = _without_running_totals(table, table.labels[-1])
    if options.drop:
        table = _without_named(table, options.drop)
    elif judge_columns:
        table = _without_margins(table)
    if judge_columns and not options.joint:
        table = _without_total_marginal(table)
    for axis in (ROWS, COLUMNS):
        only_warn = axis == ROWS and _has_only_row_names(table)
        table = _without_found(table, axis, _judge_outcomes(table, axis), only_warn)
    return table


def _has_only_row_names(table: Table) -> bool:
    """Whether only row names label it. If so, as without labels, nothing is dropped on a guess."""
    return table.layout.row_names is not None and table.rows is not None


def _without_running_totals(table: Table, last_label: str) -> Table:
    """Remove running totals. This comes first, since a row that is left out breaks the sums."""
    drop, has_total = table.layout.options.drop or (), words.names_total(last_label)
    found = running_totals(table.values[:-1] if has_total else table.values)
    found = [x._replace(rows=[j for j in x.rows if table.names[j] not in drop]) for x in found]
    return _without_found(table, COLUMNS, found, _has_only_row_names(table))


def _judge_outcomes(table: Table, axis: int) -> list[Finding]:
    """Find an axis's totals. Observations, bare lists and a joint table's bare sides have none."""
    grid, options = table.layout.grid, table.layout.options
    if not table.layout.values:
        return []
    if axis == ROWS and (table.labels or not (options.joint or grid.is_lists or grid.is_frame)):
        return judge_rows(table.values, table.labels, guess=not options.drop)
    if axis == COLUMNS and options.joint and any(table.names):
        return judge_rows(table.values.transposed(), table.names, guess=not options.drop)
    return []


def _without_found(
    table: Table, axis: int, findings: list[Finding], only_warn: bool = False
) -> Table:
    gone, only_warn = [], only_warn or bool(table.layout.options.drop)
    for verdict, reason, positions in findings:
        parts = table.parts(axis, positions)
        if verdict is Verdict.SUSPECT or (verdict is Verdict.LIKELY and only_warn):
            table.layout.account.kept(parts, reason)
        else:
            table.layout.account.left_out(parts, reason, warn=verdict is Verdict.LIKELY)
            gone += positions
    return table.without(axis, sorted(gone))


def _without_named(table: Table, drop: tuple[str, ...]) -> Table:
    """Remove what `drop` names, and plain totals, found first since later they may not be sums."""
    labels = table.labels or [str(i + 1) for i in range(len(table.values.numbers))]
    names, known = set(), {*labels, *table.names}
    for name in drop:
        matches = [name] if name in known else [x.heading for x in table.layout.grid.under(name)]
        if not known.intersection(matches):
            raise InputError(f"There is no row or column {name!r} to drop.")
        names.update(matches)
    found = [_judge_outcomes(table, axis) for axis in (ROWS, COLUMNS)]
    for axis, texts in ((ROWS, labels), (COLUMNS, table.names)):
        named = [i for i, text in enumerate(texts) if text in names]
        findings = [Finding(Verdict.CERTAIN, "is not wanted", named)]
        for verdict, reason, positions in found[axis]:
            if verdict is Verdict.CERTAIN:
                findings.append(Finding(verdict, reason, sorted({*positions} - {*named})))
        table = _without_found(table, axis, findings)
    if not table.values.numbers.size:
        raise InputError("Nothing is left of the table without those rows and columns.")
    return table


def _without_margins(table: Table) -> Table:
    """Remove a row and a column of sums. Together they are margins, whatever they are called."""
    if not (place := margins_of(table.values.numbers, table.values.rounding)):
        return table
    row, column = place
    parts = table.parts(ROWS, [row]) + table.parts(COLUMNS, [column])
    if all(words.names_total(part.name) for part in parts) or not parts[1].name:
        return table  # each will be found on its own
    remove = bool(table.labels) and not table.layout.row_names
    fate = "and were left out" if remove else "but were kept"
    cause = f"The {parts[0]} and the {parts[1]} are the sums of the others, {fate}."
    table.layout.account.doubts.append(Doubt(cause, change=Change(remove, parts)))
    return table.without(ROWS, [row]).without(COLUMNS, [column]) if remove else table


def _without_total_marginal(table: Table) -> Table:
    """Remove a column of totals. It is a distribution too, so there is always a warning."""
    numbers, names = table.values.numbers, table.names
    if len(names) < 2:
        return table
    largest = int(numbers.sum(axis=0).argmax())
    total, name = numbers[:, largest], names[largest]
    slack = table.values.rounding.sum(axis=1)
    sums_others = len(names) > 2 and is_sum(total, numbers.sum(axis=1) - total, slack).all()
    suspects = {j for j, each in enumerate(names) if words.names_total(each)}
    findings = []
    if sums_others and (words.names_total(name) or words.names_whole(name)):
        findings.append(Finding(Verdict.LIKELY, "is the sum of the others", [largest]))
        suspects.discard(largest)
    elif sums_others and name and len(numbers) > 2:  # two rows can agree by chance
        suspects.add(largest)
    findings.append(Finding(Verdict.SUSPECT, "looks like a total", sorted(suspects)))
    return _without_found(table, COLUMNS, findings)
