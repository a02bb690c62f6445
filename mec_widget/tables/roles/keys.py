"""Chooses the columns that give the labels and the groups. Together they are called keys."""

from itertools import combinations

import numpy as np

from .. import words
from ..account import Answer
from ..cells import Kind
from ..grid import Column, Grid, combinations_in
from ..options import AmbiguousTableError, Options
from .layout import MOST_OFFERED, Layout
from .weights import are_measures


def choose_keys(layout: Layout) -> None:
    """Fill in whichever of `layout.labels` and `layout.by` the caller did not name."""
    grid, options, numbers = layout.grid, layout.options, layout.maybe_values
    keys = _without_synonyms(layout.maybe_keys)
    weights = numbers if options.values is None else layout.values
    is_long = len(weights) < 2 or any(words.heads_tallies(each.heading) for each in weights)
    if layout.labels:  # X is named. Y is a column too, unless this is a cross-table
        if keys and (is_long or combinations_in(*layout.labels) < len(grid)):
            layout.by = _second_key(grid, keys, layout.labels, "y")
    elif layout.by:
        if keys:
            argument = "x" if options.joint else "labels"
            layout.labels = [_second_key(grid, keys, [layout.by], argument)]
    elif options.joint and len(keys) == 2 and len(weights) < 2:
        layout.labels, layout.by, layout.sums = keys[:1], keys[1], True
    elif options.joint and len(keys) == 1 and _numbers_are_y(keys[0], numbers, options):
        layout.labels, layout.by, layout.sums = keys, numbers.pop(), True
    elif weights and (unique := _best_unique(layout.maybe_keys)):
        layout.labels = [unique]
    elif len(keys) < 2:
        layout.labels = keys
        if keys and weights:
            layout.sums = _repeats_are_summed(layout, keys[0], weights)
    else:
        _choose_pair(layout, keys, is_long)


def _numbers_are_y(key: Column, numbers: list[Column], options: Options) -> bool:
    """Whether a joint table's Y is a lone column of whole numbers beside labels that repeat."""
    lone = len(numbers) == 1 and numbers[0].is_whole and not key.is_unique
    return lone and (options.values is not None or not words.heads_weights(numbers[0].heading))


def _best_unique(keys: list[Column]) -> Column | None:
    """The best column that tells all rows apart: the first that is full and is not a code."""
    unique = [key for key in keys if key.is_unique]
    if len(keys) > 1:  # a group that is named only on its first row does not
        unique = [key for key in unique if key.count(Kind.EMPTY) < 2] or unique[1:]
    return min(
        unique,
        key=lambda key: (key.count(Kind.EMPTY), words.heads_codes(key.heading)),
        default=None,
    )


def _without_synonyms(keys: list[Column]) -> list[Column]:
    """The keys, without a code that stands for another key, and without the rows' own names."""
    if len(keys) < 3:
        return keys
    kept = [key for key in keys if not key.is_unique or key.count(Kind.EMPTY)] or keys
    for one, other in combinations(kept[:MOST_OFFERED], 2):
        alike = one in kept and other in kept and one.distinct == other.distinct
        if alike and len(kept) > 2 and combinations_in(one, other) == one.distinct:
            kept.remove(one if words.heads_codes(one.heading) else other)
    return kept


def _second_key(grid: Grid, keys: list[Column], chosen: list[Column], argument: str) -> Column:
    """The only other key, or the only one that tells all rows apart together with the chosen."""
    complete = [key for key in keys[:MOST_OFFERED] if combinations_in(*chosen, key) == len(grid)]
    if len(keys) == 1 or len(complete) == 1:
        return (complete or keys)[0]
    raise AmbiguousTableError(
        f"Several columns could be set against {chosen[0].title!r}. Any others are summed over.",
        argument,
        {key.title: f"take the outcomes from {key.title}" for key in keys[:MOST_OFFERED]},
    )


def _repeats_are_summed(layout: Layout, key: Column, weights: list[Column]) -> bool:
    """Whether to add up repeated labels. They may be long form, or outcomes that look alike."""
    grid, options = layout.grid, layout.options
    texts, codes = key.categories
    twice = (texts[i] for i in np.flatnonzero(np.bincount(codes) > 1))
    repeated = next((text for text in twice if text and not words.names_total(text)), None)
    if repeated is None:
        return False
    most_repeat = key.distinct <= len(grid) / 2
    if are_measures(weights) and (most_repeat or options.joint):
        return True
    cause = f"{repeated!r} is the label of several rows, which were"
    if options.joint:
        readings: dict[Answer, str] = {x.title: f"read {x.title} as outcomes" for x in weights[:2]}
        layout.account.warn(f"{cause} added up.", "y", readings)
        return True
    are_counts = words.heads_weights(weights[-1].heading) and weights[-1].is_whole
    if not are_measures(weights) and (are_counts or (most_repeat and key.distinct > 1)):
        # labels=True takes the first column, so it is no advice if the labels stand elsewhere.
        readings = {True: "keep each row apart"} if key is grid.columns[0] else {}
        layout.account.warn(f"{cause} added up.", "labels", readings)
        return True
    layout.account.warn(f"{cause} kept apart.", "labels", {key.title: "add them up"})
    return False


def _choose_pair(layout: Layout, keys: list[Column], is_long: bool) -> None:
    """Choose two keys from several columns of text, none of which tells the rows apart."""
    grid, options = layout.grid, layout.options
    argument = "x" if options.joint else "by"
    meaning = "use {} as X" if options.joint else "make a marginal for each {}"
    complete = [
        pair for pair in combinations(keys[:MOST_OFFERED], 2) if combinations_in(*pair) == len(grid)
    ]
    if len(keys) > 2 and len(complete) != 1:
        raise AmbiguousTableError(
            f"The table is in long form, with {len(keys)} columns that could group its rows.",
            argument,
            {key.title: meaning.format(key.title) for key in keys[:MOST_OFFERED]},
        )
    first, second = complete[0] if complete else keys
    layout.sums = True
    # Cities beside their states seldom repeat. In long form, each label is in most groups.
    nearly_unique = max(first.distinct, second.distinct) > max(0.8 * len(grid), 5)
    if complete and (not is_long or (nearly_unique and not options.joint)):
        layout.labels = [first, second]
        cause = f"Each pair of {first.title!r} and {second.title!r} was read as one outcome."
    elif options.joint:
        layout.labels, layout.by = [first], second
        return
    else:
        by, labels = sorted((first, second), key=_rank_as_groups)
        layout.labels, layout.by = [labels], by
        cause = f"The table was read in long form, with a marginal for each {by.title!r}."
    layout.account.warn(
        cause, argument, {key.title: meaning.format(key.title) for key in layout.labels}
    )


def _rank_as_groups(key: Column) -> tuple[bool, bool]:
    """Sorts first what is called a group, and then times: those likely name the marginals."""
    is_time = key.holds_years or words.heads_times(key.heading)
    return not words.heads_groups(key.heading), not is_time
