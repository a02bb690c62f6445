"""The couplings of two marginals as a hill of entropy."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..core.arrays import Floats
from ..core.checks import Family, check_family
from ..core.coupling import Coupling
from ..core.entropy import entropy_name, unit
from ..errors import InputError
from ..teaching.comparison import Comparison
from ..teaching.landscape import Landscape, check_corners, landscape_obstacle, spots, titles_of
from ..teaching.sources import SEARCHES
from .figure import INK, RED, TIP, AnyChart, Figure, Picture, Rows, Source, captioned
from .heatmap import check_coupling
from .hill import Hill, hill_of
from .landmarks import CELL, MARGINS, at, landmarks
from .lazy import alt
from .projection import Side, sides_of
from .symbols import symbol_of

_HEIGHT = 380
_TERRAIN = ["#27306f", "#27629f", "#2b97b0", "#62c0ae", "#b9e0a9", "#fbf3c4"]  # from low to high
_LEVEL_IF_FLAT = 0.7  # a colour of the terrain on which dark words can be read
_DARK_INK, _LIGHT_PAPER = "#1b1f24", "#fffdf0"


def landscape_chart(
    coupling: Coupling, family: Family = "renyi", corners: Sequence[str] | None = None
) -> AnyChart:
    """A hill of entropy over all couplings of a coupling's two marginals, with that one marked.

    For 2×2, 2×3 and 3×2 outcomes the picture holds every coupling. For more it is a slice: the
    plane through the independent coupling and two others.

    Args:
        coupling: Its `alpha` is the order of the entropy.
        family: "renyi" or "tsallis".
        corners: The two others, each the name of a method or "countermonotone". By default they
            are `coupling` itself and the paper's, or else the greedy one.

    Raises:
        ValueError: If there is nothing to draw: more than two marginals, a marginal with one
            outcome, more than 400 cells, or a probability between 0 and 1e-6.
    """
    marginals, family = check_coupling(coupling).marginals, check_family(family)
    if obstacle := landscape_obstacle(marginals):
        raise InputError(obstacle)
    comparison = Comparison.of(marginals, coupling.alpha).including(coupling.method, coupling)
    titles = titles_of(comparison)
    wanted = check_corners(corners, {name: comparison.sources[name] for name in titles})
    chosen = [name for name in wanted or () if name in comparison.methods]
    comparison = comparison.trying([*comparison.unasked(), *chosen])
    titles.setdefault(coupling.method, "This coupling")
    landscape = Landscape.of(comparison, wanted or (coupling.method,))
    hill, table = hill_of(landscape.plane, coupling.alpha, family), coupling.to_dense()
    rows = landscape_rows(landscape, hill, comparison, titles, sides_of(coupling, (0, 1), False))
    if landscape.plane.contains(table):
        place = "The ring is this coupling."
    else:
        place = "This coupling lies outside the slice."
    chart = landscape_figure(hill, rows, table).chart()
    return captioned(chart, f"{describe(landscape, hill, titles)} {place}")


def describe(landscape: Landscape, hill: Hill, titles: dict[str, str]) -> str:
    """The caption. It never calls the independent coupling the peak: that holds only at order 1."""
    if landscape.ends:
        left, right = (titles[name] for name, _ in landscape.ends)
        rows, columns = (np.count_nonzero(each.probabilities) for each in landscape.marginals)
        dimensions = (rows - 1) * (columns - 1)
        what = (
            f"A slice through Independent, {left} and {right}: "
            f"2 of the couplings' {dimensions} dimensions."
        )
    elif landscape.plane.is_segment:
        what = "Each point from left to right is a coupling, and all are here."
    else:
        what = "Each point is a coupling, and all are here. On an edge a cell is empty."
    name = entropy_name(hill.alpha, hill.family)
    if hill.alpha == 0:
        return f"{what} At order 0 entropy counts the filled cells, so it falls only at the edge."
    if hill.step:
        step = f"{hill.step:g} {unit(hill.alpha, hill.family)}"
        return f"{what} Height is {name}, in steps of {step}."
    return f"{what} {name} is the same everywhere."


def landscape_figure(hill: Hill, rows: dict[str, Rows], table: Floats) -> Figure:
    """The landscape with `table` marked. A live view that is given no rows keeps its old ones."""
    centre, size = hill.box
    shown = []
    if hill.plane.contains(table):
        tip = f"This coupling\nentropy {hill.entropy(table):.6f} {unit(hill.alpha, hill.family)}"
        shown.append({**at(hill.point_of(table)), "tip": tip})
    signals = {"centre": centre.tolist(), "span": size.tolist(), "shown": shown}
    return Figure(LANDSCAPE, rows, signals, _HEIGHT, (360, 680))


def landscape_rows(
    landscape: Landscape,
    hill: Hill,
    comparison: Comparison,
    titles: dict[str, str],
    sides: tuple[Side, Side],
    names_optimum: bool = True,
) -> dict[str, Rows]:
    """The data that does not depend on the table shown. Only what is in `titles` is named."""
    written = {  # the optimum has its own label
        name: title
        for name, title in titles.items()
        if name not in SEARCHES or name in dict(landscape.ends)
    }
    bands = [
        {
            "type": "Polygon",
            "coordinates": [np.concatenate((band, band[:1])).round(4).tolist()],
            "level": number / (len(hill.bands) - 1) if hill.step else _LEVEL_IF_FLAT,
            "isWhole": number == 0,
        }
        for number, band in enumerate(hill.bands)
    ]
    named = {name: (title, symbol_of(name, comparison.sources)) for name, title in written.items()}
    marked = spots(landscape, comparison)
    marks = landmarks(hill, marked, named, sides, bool(landscape.ends), names_optimum)
    return {"bands": bands, **marks}


def _draw(source: Source) -> AnyChart:
    centre, span = source.expr("centre"), source.expr("span")
    # `js/views/landscape.ts` places the handle by the same rule.
    across = f"({source.width} - {2 * MARGINS[0]}) / {span}[0]"
    zoom = f"min({across}, ({source.height} - {2 * MARGINS[1]}) / {span}[1])"
    origin = (
        f"{source.width} / 2 - {zoom} * {centre}[0]",
        f"{source.height} / 2 + {zoom} * {centre}[1]",
    )

    left, top = f"{origin[0]} + {zoom} * datum.x", f"{origin[1]} - {zoom} * datum.y"
    x, y = alt.X("left:Q", scale=None, axis=None), alt.Y("top:Q", scale=None, axis=None)

    def at_point(layer: alt.Chart) -> Any:
        return layer.transform_calculate(left=left, top=top).encode(x=x, y=y)

    def in_label(layer: alt.Chart) -> Any:
        """Place a layer in its label: beside the point, but inside even a small picture."""
        half = "datum.wide / 2"
        across = f"clamp({left} + datum.boxX, {half}, {source.width} - {half})"
        down = f"clamp({top} + datum.boxY, datum.tall / 2, {source.height} - datum.tall / 2)"
        pixels: dict[str, Any] = {
            "left": f"round({across}) + datum.dx",
            "top": f"round({down}) + datum.dy",
        }
        return layer.transform_calculate(**pixels).encode(x=x, y=y)

    bands = source.chart("bands").project(
        "identity",
        reflectY=True,
        scale=alt.ExprRef(zoom),
        translate=alt.ExprRef(f"[{origin[0]}, {origin[1]}]"),
        # This projection ignores these two. Without them, Vega-Lite would take the projections of
        # two charts side by side for one, as it compares neither `scale` nor `translate`.
        center=source.ref("centre"),
        parallels=source.ref("span"),
    )
    layers = [
        *_bands(bands, source),
        _small_tables(in_label(source.chart("cells"))),
        _spots(at_point(source.chart("spots"))),
        *_words(in_label(source.chart("words")), source),
    ]
    if not source.live:  # the widget has its handle there
        shown = at_point(alt.Chart(alt.InlineData(source.ref("shown"))))
        ring = shown.mark_point(size=460, strokeWidth=3, color=RED, opacity=1)
        layers.append(ring.encode(**TIP))
    return alt.layer(*layers, view=alt.ViewBackground(stroke=None))


def _bands(chart: alt.Chart, source: Source) -> list[alt.Chart]:
    # Tanaka's illuminated contours: light where a slope faces the upper left, and dark opposite.
    stops = (("rgba(255,255,255,0.75)", 0.15), ("rgba(10,20,60,0.4)", 0.8))
    light = {
        "gradient": "linear",
        **{"x1": 0, "y1": 0, "x2": 1, "y2": 1},
        "stops": [{"color": colour, "offset": offset} for colour, offset in stops],
    }
    colours = alt.Scale(domain=np.linspace(0, 1, len(_TERRAIN)).tolist(), range=_TERRAIN)
    lit = source.gradient("light", light)
    marks = chart.mark_geoshape(stroke=lit, strokeWidth=1, strokeJoin="round", aria=False)
    edge = chart.transform_filter("datum.isWhole").mark_geoshape(
        filled=False, stroke=INK, strokeOpacity=0.55, strokeJoin="round", aria=False
    )
    return [marks.encode(fill=alt.Fill("level:Q", scale=colours, legend=None)), edge]


def _small_tables(chart: alt.Chart) -> alt.Chart:
    cells: alt.Chart = chart.mark_square(
        size=(CELL - 1) ** 2,
        xOffset=CELL / 2,
        yOffset=CELL / 2,
        color=INK,
        opacity=alt.ExprRef("datum.filled ? 0.8 : 0.14"),
        aria=False,
    )
    return cells


def _spots(chart: alt.Chart) -> alt.Chart:
    marks = chart.mark_point(
        shape=alt.ExprRef("datum.shape"),
        size=alt.ExprRef("datum.kind == 'corner' ? 50 : 170"),
        fill=alt.ExprRef("datum.colour"),
        stroke="white",
        strokeWidth=1.2,
        opacity=1,
    )
    spots: alt.Chart = marks.encode(**TIP)
    return spots


def _words(chart: alt.Chart, source: Source) -> list[alt.Chart]:
    """The text layers. Words on the hill are dark in any theme, and have a pale outline."""
    font: dict[str, Any] = {
        "fontSize": alt.ExprRef("datum.isValue ? 13 : 12"),
        "fontWeight": alt.ExprRef("datum.isValue || datum.optimal ? 600 : 400"),
        "aria": False,
    }
    green = f"datum.onHill || !{source.dark} ? '#0c7354' : '#5fd6ae'"
    ink = f"datum.optimal ? ({green}) : datum.onHill ? '{_DARK_INK}' : '{INK}'"
    outline = chart.transform_filter("datum.onHill").mark_text(
        stroke=_LIGHT_PAPER, strokeWidth=3, strokeJoin="round", opacity=0.7, **font
    )
    letters = chart.mark_text(color=alt.ExprRef(ink), **font)
    return [layer.encode(text="text:N") for layer in (outline, letters)]


LANDSCAPE = Picture("landscape", _draw)
