"""Landscape: its picture, the place of its handle, and the table that a drag leads to."""

from typing import Any

import numpy as np

from ...charts.hill import Hill, hill_of
from ...charts.landmarks import MARGINS
from ...charts.landscape import describe, landscape_figure, landscape_rows
from ...core.arrays import Floats
from ...core.checks import check_real
from ...errors import InputError
from ...solvers.registry import METHODS
from ...teaching.landscape import (
    MOST_CELLS,
    USUAL_CORNERS,
    Landscape,
    landscape_obstacle,
    spots,
    titles_of,
)
from ...teaching.plane import Plane
from ...teaching.sources import ANOTHER, BACKWARDS, BY_HAND, OBSERVED, OWN
from ..board import Board
from ..snapshot import Snapshot
from .view import Edit, Panel, Values, View

_FAR = 1000  # the hill is 1 across; a point further off than this is brought in to it
# A saved page has a scene for each table: (cells up to, distance between tables on a hill of 1).
_SPACINGS = ((6, 1 / 20), (16, 1 / 10), (100, 1 / 6), (MOST_CELLS, 1 / 2))


def _is_drawn(snapshot: Snapshot) -> bool:
    return not landscape_obstacle(snapshot.state.marginals)


def _needs(snapshot: Snapshot) -> tuple[str, ...]:
    return (*(snapshot.state.corners or ()), *USUAL_CORNERS) if _is_drawn(snapshot) else ()


def _landscape_of(snapshot: Snapshot) -> Landscape:
    """The landscape. It ignores the table shown, so it stays the same while the handle moves."""
    state, tables = snapshot.state, snapshot.tables
    given = {name: tables[name] for name in (BY_HAND.name, OBSERVED.name) if name in tables}
    wanted = state.corners or (state.method, *given)
    if state.menu is not None:  # so that the usual corners bring in no method that was left out
        wanted = (*wanted, *filter(state.offers, USUAL_CORNERS), BACKWARDS.name, ANOTHER.name)
    return Landscape.of(snapshot.comparison, wanted, tuple(given.items()))


def _moved(snapshot: Snapshot, edit: Edit) -> Values:
    """The coupling nearest to the point (x, y), or a marked one that is within `reach` of that."""
    if obstacle := landscape_obstacle(snapshot.state.marginals):
        raise InputError(obstacle)
    x, y, reach = (check_real(name, edit[name]) for name in ("x", "y", "reach"))
    landscape = _landscape_of(snapshot)
    plane = landscape.plane
    table = plane.nearest(np.clip([x, y], -_FAR, _FAR))
    marked = np.array([spot.table for spot in spots(landscape, snapshot.comparison)])
    distances = np.linalg.norm(plane.point_of(marked) - plane.point_of(table), axis=1)
    return {"joint": marked[np.argmin(distances)] if distances.min() <= reach else table}


def _panel(snapshot: Snapshot, board: Board) -> Panel:
    state, comparison = snapshot.state, snapshot.comparison
    if obstacle := landscape_obstacle(state.marginals):
        return Panel(obstacle)
    landscape = _landscape_of(snapshot)
    hill = hill_of(landscape.plane, state.alpha, state.family, board.rough)
    ends = [name for name, _ in landscape.ends]
    titles = titles_of(comparison, snapshot.tables.keys() - {OWN.name})
    hidden = {name for name in comparison.methods if not state.offers(name)} - {"independent"}
    titles = {name: title for name, title in titles.items() if name in ends or name not in hidden}
    named = {name: titles[name] for name in titles if name in ends or _is_named(snapshot, name)}
    table = snapshot.coupling.to_dense()
    figure = landscape_figure(hill, {}, table)

    caption = describe(landscape, hill, titles)
    can_run = {name for name in comparison.methods if not comparison.refusal(name)}
    if ends and set(state.corners or ()) - {*ends, *(can_run - set(comparison.solved))}:
        caption += " The two that were chosen make no plane here."
    if not hill.plane.contains(table):
        caption += " The table shown is outside this slice: the dotted ring is the nearest point."
    controls = {
        **_handle(hill, table),
        "centre": figure.signals["centre"],
        "span": figure.signals["span"],
        "margins": MARGINS,
        "ends": ends,
        "choices": _choices(snapshot, titles) if ends else [],
        "savedStep": _spacing(hill.plane),
    }
    sides = board.rows, board.columns
    return Panel(
        caption,
        figure,
        {"landscape": controls},
        "Drag the ring.",
        lambda: landscape_rows(landscape, hill, comparison, named, sides, not state.hides_optimum),
    )


def _is_named(snapshot: Snapshot, name: str) -> bool:
    """Whether to name a source. An author who hides both menu and ruler wants no method named."""
    mentions_methods = {"method", "ruler"} & set(snapshot.state.controls)
    return bool(mentions_methods) or name == "independent" or name not in METHODS


def _handle(hill: Hill, table: Floats) -> dict[str, Any]:
    plane = hill.plane
    in_plane = plane.contains(table)
    if not in_plane:
        table = plane.nearest(plane.point_of(table))
    return {
        "point": hill.point_of(table).tolist(),
        "inPlane": in_plane,
        "isCurve": plane.is_segment,
        "corners": hill.corners,
        "lowest": hill.lowest_corner,
    }


def _choices(snapshot: Snapshot, titles: dict[str, str]) -> list[dict[str, Any]]:
    comparison = snapshot.comparison
    refusals = {name: comparison.refusal(name) for name in comparison.methods}
    return [
        {"value": name, "text": title, "refusal": refusals.get(name)}
        for name, title in titles.items()
        if name != "independent"
    ]


def _spacing(plane: Plane) -> float:
    return next(spacing for most, spacing in _SPACINGS if plane.origin.size <= most)


def _saved(snapshot: Snapshot) -> tuple[Plane | None, list[Edit]]:
    """The plane, and the drags that a saved page answers: to the marked tables and to a grid."""
    if not _is_drawn(snapshot):
        return None, []
    landscape = _landscape_of(snapshot)
    plane = landscape.plane
    marked = [spot.table for spot in spots(landscape, snapshot.comparison)]
    points = plane.point_of(np.array([*marked, *plane.spread(_spacing(plane))])).round(6)
    return plane, [
        {"type": "landscape", "x": x, "y": y, "reach": 1e-5, "attracts": number < len(marked)}
        for number, (x, y) in enumerate(points.tolist())
    ]


VIEW = View(
    "Landscape",
    "The couplings as a hill. Drag the table over it.",
    _panel,
    edits={"landscape": _moved, "corners": lambda now, edit: {"corners": edit["value"]}},
    needs=_needs,
    compares=_is_drawn,
    saved=_saved,
    works_saved=_is_drawn,
)
