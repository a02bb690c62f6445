"""Chooses the columns to read: which give the labels, which the groups, and which the values."""

from dataclasses import dataclass, field
from itertools import combinations

import numpy as np

from . import words
from .cells import Kind
from .columns import Survey, survey
from .grid import Column, Grid, combinations_in
from .picks import AmbiguousTableError, Answer, Doubt, Picks
from .unlabelled import find_labels
from .values import refuse

_MOST_KEYS = 8  # that are compared in pairs, or offered in a message


@dataclass
class Layout:
    """The columns that are read. With no values, each row counts as one observation.

    Attributes:
        labels: One, several whose texts are joined, or none for outcomes that are numbered.
        by: The column that names the marginals, or Y. Otherwise the values' headings do.
        sums: Whether rows with the same labels are added up.
        spare: Other columns that could have given labels or groups.
    """

    labels: list[Column]
    by: Column | None
    values: list[Column]
    sums: bool = False
    spare: list[Column] = field(default_factory=list)

    @property
    def keys(self) -> list[Column]:
        return [*self.labels, self.by] if self.by else self.labels


def find_layout(grid: Grid, picks: Picks, doubts: list[Doubt]) -> Layout:
    labels, groups, values = (
        [grid.named(name) for name in names]
        for names in (picks.rows, picks.groups, picks.values or ())
    )
    named = {*labels, *groups, *values}
    if len(named) < len(picks.named):
        raise ValueError(f"A column can have only one role, but these were named: {picks.named}.")
    found = survey(grid, [each for each in grid.columns if each not in named], doubts)
    layout = Layout(labels, groups[0] if groups else None, values, sums=bool(labels or groups))
    if picks.labels is True and not grid.is_lists and grid.columns[0] not in found.index:
        layout.labels = [each for each in grid.columns if each not in named][:1]
        found.numbers = [each for each in found.numbers if each not in layout.labels]
    elif picks.labels is False:
        found.numbers = sorted(
            found.numbers + [key for key in found.keys if len(key.numbers) == len(grid)],
            key=lambda each: each.number,
        )
    elif not (labels and groups):
        if not found.keys and not grid.is_lists:
            find_labels(grid, found, picks, doubts)
        if not labels or picks.joint:
            _choose_keys(grid, layout, found, picks, doubts)
    layout.spare = [key for key in found.keys if key not in layout.keys + found.numbers]
    if picks.values is None:
        layout.values = _choose_values(grid, layout, found, picks, doubts)
        _mention_left_out(layout, found, doubts)
    if not layout.values:
        _check_observations(grid, layout, picks)
        layout.sums = True
        for key in layout.keys:
            if (
                len(key.numbers)
                and not key.is_whole
                and not key.count(Kind.WORD)
                and key.distinct > 20
            ):
                doubts.append(Doubt(f"Column {key.title!r} looks continuous. Bin it first."))
    return layout


def _choose_keys(
    grid: Grid, layout: Layout, found: Survey, picks: Picks, doubts: list[Doubt]
) -> None:
    keys = _without_synonyms(found.keys)
    weights = found.numbers if picks.values is None else layout.values
    counted = len(weights) < 2 or any(words.heads_tallies(each.heading) for each in weights)
    if layout.labels:  # X is named. Y is a column too, unless this is a cross-table
        if keys and (counted or combinations_in(*layout.labels) < len(grid)):
            layout.by = _the_other(grid, keys, layout.labels, "y")
    elif layout.by:
        if keys:
            layout.labels = [_the_other(grid, keys, [layout.by], "x" if picks.joint else "labels")]
    elif picks.joint and len(keys) == 2 and len(weights) < 2:
        layout.labels, layout.by, layout.sums = keys[:1], keys[1], True
    elif picks.joint and len(keys) == 1 and _is_other_variable(keys[0], found.numbers, picks):
        layout.labels, layout.by, layout.sums = keys, found.numbers.pop(), True
    elif weights and (unique := _best_unique(found.keys)):
        layout.labels = [unique]
    elif len(keys) < 2:
        layout.labels = keys
        if keys and weights:
            layout.sums = _repeats_are_summed(grid, keys[0], weights, picks, doubts)
    else:
        _cross(grid, layout, keys, counted, picks, doubts)


def _is_other_variable(key: Column, numbers: list[Column], picks: Picks) -> bool:
    """Beside labels that repeat, a lone column of whole numbers can only be a joint table's Y."""
    lone = len(numbers) == 1 and numbers[0].is_whole and not key.is_unique
    return lone and (picks.values is not None or not words.heads_weights(numbers[0].heading))


def _best_unique(keys: list[Column]) -> Column | None:
    """Of the columns that tell all rows apart, the first that is full and is no code."""
    unique = [key for key in keys if key.is_unique]
    if len(keys) > 1:  # a group that is named only on its first row does not
        unique = [key for key in unique if key.count(Kind.EMPTY) < 2] or unique[1:]
    return min(
        unique,
        key=lambda key: (key.count(Kind.EMPTY), words.heads_codes(key.heading)),
        default=None,
    )


def _without_synonyms(keys: list[Column]) -> list[Column]:
    """Of a code and the name that it stands for, keep the name. Rows' own names go too."""
    if len(keys) < 3:
        return keys
    kept = [key for key in keys if not key.is_unique or key.count(Kind.EMPTY)] or keys
    for one, other in combinations(kept[:_MOST_KEYS], 2):
        alike = one in kept and other in kept and one.distinct == other.distinct
        if alike and len(kept) > 2 and combinations_in(one, other) == one.distinct:
            kept.remove(one if words.heads_codes(one.heading) else other)
    return kept


def _the_other(grid: Grid, keys: list[Column], chosen: list[Column], argument: str) -> Column:
    complete = [key for key in keys[:_MOST_KEYS] if combinations_in(*chosen, key) == len(grid)]
    if len(keys) == 1 or len(complete) == 1:
        return (complete or keys)[0]
    raise AmbiguousTableError(
        f"Several columns could be set against {chosen[0].title!r}. Any others are summed over.",
        argument,
        {key.title: f"outcomes from {key.title}" for key in keys[:_MOST_KEYS]},
    )


def _repeats_are_summed(
    grid: Grid, key: Column, weights: list[Column], picks: Picks, doubts: list[Doubt]
) -> bool:
    """A label that comes twice may be long form, or two outcomes that look alike."""
    texts, codes = key.categories
    twice = (texts[i] for i in np.flatnonzero(np.bincount(codes) > 1))
    repeated = next((text for text in twice if text and not words.names_total(text)), None)
    if repeated is None or _are_measures(weights):
        return repeated is not None and (key.distinct <= len(grid) / 2 or picks.joint)
    tallies = words.heads_weights(weights[-1].heading) and weights[-1].is_whole
    sums = 1 < key.distinct <= len(grid) / 2 or tallies or picks.joint
    cause = f"{repeated!r} is the label of several rows, which were "
    if picks.joint:
        doubts.append(Doubt(f"{cause}added up.", "y", _as_outcomes(weights)))
    elif sums:
        doubts.append(Doubt(f"{cause}added up.", "labels", {True: "keep each row apart"}))
    else:
        doubts.append(Doubt(f"{cause}kept apart.", "labels", {key.title: "add them up"}))
    return sums


def _are_measures(numbers: list[Column]) -> bool:
    """Whether they describe one observation each, as ages and lengths do."""
    headings = [each.heading for each in numbers]
    return any(map(words.heads_measures, headings)) and not any(map(words.heads_tallies, headings))


def _as_outcomes(columns: list[Column]) -> dict[Answer, str]:
    return {each.title: f"{each.title} holds outcomes" for each in columns[:2]}


def _cross(
    grid: Grid, layout: Layout, keys: list[Column], counted: bool, picks: Picks, doubts: list[Doubt]
) -> None:
    """Several columns of text, of which none tells the rows apart."""
    argument = "x" if picks.joint else "by"
    meaning = "X is {}" if picks.joint else "a marginal for each {}"
    pairs = [
        pair for pair in combinations(keys[:_MOST_KEYS], 2) if combinations_in(*pair) == len(grid)
    ]
    if len(keys) > 2 and len(pairs) != 1:
        raise AmbiguousTableError(
            f"The table is in long form, with {len(keys)} columns that could group its rows.",
            argument,
            {key.title: meaning.format(key.title) for key in keys[:_MOST_KEYS]},
        )
    first, second = pairs[0] if pairs else keys
    layout.sums = True
    nearly_unique = max(first.distinct, second.distinct) > max(0.8 * len(grid), 5)
    if pairs and (not counted or (nearly_unique and not picks.joint)):
        layout.labels = [first, second]
        cause = f"Each pair of {first.title!r} and {second.title!r} was read as one outcome."
        others = [first, second]
    elif picks.joint:
        layout.labels, layout.by = [first], second
        return
    else:
        by, labels = sorted((first, second), key=_unlike_groups)
        layout.labels, layout.by = [labels], by
        cause = f"The table was read in long form, with a marginal for each {by.title!r}."
        others = [labels]
    doubts.append(Doubt(cause, argument, {key.title: meaning.format(key.title) for key in others}))


def _unlike_groups(key: Column) -> tuple[bool, bool]:
    return not words.heads_groups(key.heading), not (
        key.holds_years or words.heads_times(key.heading)
    )


def _choose_values(
    grid: Grid, layout: Layout, found: Survey, picks: Picks, doubts: list[Doubt]
) -> list[Column]:
    """All the numbers of a wide table. In long form, the counts, or none for observations."""
    numbers = found.numbers
    repeats = layout.sums and combinations_in(*layout.keys) < len(grid)
    if not numbers or not (repeats or (layout.by and layout.labels)):
        return numbers
    each_alone: dict[Answer, str] = {x.title: f"add up {x.title}" for x in numbers[:_MOST_KEYS]}
    measured = repeats and _are_measures(numbers)
    counts = [each for each in numbers if words.heads_weights(each.heading) and not measured]
    counts.sort(key=lambda each: not words.heads_tallies(each.heading))
    if len(numbers) == 1 and (counts or not repeats):
        return numbers
    if counts and layout.by:
        each_alone.pop(counts[0].title, None)
        doubts.append(
            Doubt(f"The values were taken from {counts[0].title!r}.", "values", each_alone)
        )
        return counts[:1]
    if not repeats:
        raise AmbiguousTableError("Several columns could hold the values.", "values", each_alone)
    if measured or (layout.by and len(numbers) > 1):
        if not (picks.rows and picks.groups and len(numbers) > 1):
            doubts.append(Doubt("Each row was counted as one observation.", "values", each_alone))
        return []
    if not counts and (layout.by or picks.rows):
        cause = f"Column {numbers[0].title!r} was added up over rows that have the same labels."
        doubts.append(Doubt(cause, "values", {(): "count the rows instead"}))
    return numbers


def _mention_left_out(layout: Layout, found: Survey, doubts: list[Doubt]) -> None:
    """No column with numbers in it goes without a word, and no suspect one stays without."""
    if not layout.values:
        return
    titles = tuple(each.title for each in layout.values)
    for column, reason in found.aside.items():
        if column not in layout.keys + layout.values:
            cause = f"Column {column.title!r} holds {reason}, so it was left out."
            mend: dict[Answer, str] = {(*titles, column.title): "read it too"}
            doubts.append(Doubt(cause, "values", {} if reason == "negative values" else mend))
    for key in layout.spare:
        if len(key.numbers) and key.count(Kind.WORD, Kind.UNKNOWN) and not layout.sums:
            doubts.append(
                Doubt(f"Column {key.title!r} has text among its numbers and was left out.")
            )
    if len(titles) == 1 and not layout.keys and _may_be_observed(layout.values[0]):
        cause = f"Column {titles[0]!r} was read as weights, but looks like observations."
        doubts.append(Doubt(cause, "labels", {titles[0]: "count its values"}))
    for column in layout.values if len(titles) > 1 and layout.labels else ():
        counts_up = len(column.numbers) > 3 and len(column.heading) > 1 and column.is_run
        if counts_up or (column.holds_years and not all(x.holds_years for x in layout.values)):
            rest = tuple(title for title in titles if title != column.title)
            cause = f"Column {column.title!r} was read as weights, but looks like years or codes."
            doubts.append(Doubt(cause, "values", {rest: "leave it out"}))
            return


def _may_be_observed(column: Column) -> bool:
    named = len(column.heading) > 1 and not words.heads_weights(column.heading)
    many = len(column.numbers) >= 20 and column.is_whole and 1 < column.distinct <= 10
    return named and many


def _check_observations(grid: Grid, layout: Layout, picks: Picks) -> None:
    """Rows are counted only if something repeats. Otherwise the numbers are what is amiss."""
    if layout.keys and (picks.named or picks.values == ()):
        return
    repeats = any(not key.is_unique for key in layout.keys)
    for column in grid.columns[:0:-1] if not repeats or grid.columns[0].is_unique else ():
        for row in np.flatnonzero(column.cells.kinds == Kind.WORD)[:50].tolist():
            if any(map(str.isnumeric, column.text(row))) or len(column.numbers):
                refuse(grid, column, row)
    if repeats:
        return
    if any(character.isnumeric() for each in grid.columns for character in each.text(0)):
        raise ValueError("The table has labels but no column of numbers.")
    raise ValueError(
        "The table has no numbers to read, and no repeated values to count. "
        "Give labels, then a column for each marginal."
    )
