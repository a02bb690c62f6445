"""Gives every column its role: as the caller says, and otherwise by what it holds."""

from .columns import survey
from .grid import Grid
from .keys import choose_keys
from .layout import Layout
from .picks import Doubt, Picks
from .unlabelled import find_labels
from .weights import check_observations, choose_values, mention_left_out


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
            choose_keys(grid, layout, found, picks, doubts)
    layout.spare = [key for key in found.keys if key not in layout.keys + found.numbers]
    if picks.values is None:
        layout.values = choose_values(grid, layout, found, picks, doubts)
        mention_left_out(layout, found, doubts)
    if not layout.values:
        check_observations(grid, layout, picks, doubts)
        layout.sums = True
    return layout
