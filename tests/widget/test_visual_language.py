"""A shape, a colour, a shade and a number each mean one thing wherever they are."""

import base64
import gzip
import json
import re

import numpy as np
import pytest
from hypothesis import given

import mec_widget as mec
from mec_widget.charts.figure import ACCENTS
from mec_widget.widget.views import VIEWS
from mec_widget.widget.widget import page_fragment
from tests.charts.svg import contrast, luminance, marks, svg_of
from tests.support import P, Q, counts


def symbol(row):
    return row["colour"], row["shape"]


def rows_in(screen, view, name):
    screen.do("view", value=view)
    screen.do("idle")
    return screen.scene["panel"]["figure"]["data"][name]


@pytest.mark.parametrize(("method", "key"), [("cgv", "paper"), ("greedy", "greedy")])
def test_a_method_has_one_symbol_on_the_ruler_the_hill_the_menu_and_in_compare(
    screen_of, method, key
):
    screen = screen_of(mec.MECWidget([55, 45], [40, 35, 25], method="independent"))
    on_the_ruler = {mark["key"]: mark["symbol"] for mark in screen.scene["ruler"]["marks"]}[key]
    [spot] = [x for x in rows_in(screen, "landscape", "spots") if key in x["tip"].lower()]
    [row] = [x["row"] for x in rows_in(screen, "compare", "rows") if x["pick"] == method]
    [bar] = [x for x in rows_in(screen, "compare", "bars") if x["row"] == row]
    screen.do("method", value=method)
    [ringed] = [x["symbol"] for x in screen.scene["ruler"]["marks"] if x["key"] == "this"]
    places = on_the_ruler, spot, bar, ringed, screen.scene["toolbar"]["symbol"]
    assert len(set(map(symbol, places))) == 1


def test_no_two_methods_share_a_symbol_and_none_has_a_marginals_colour(screen_of):
    own = {name: lambda p, q: np.outer(p, q) for name in ("Mine", "Yours")}
    bars = rows_in(screen_of(mec.MECWidget(methods=own)), "compare", "bars")
    assert len(set(map(symbol, bars))) == len(bars) == 10
    assert {bar["colour"] for bar in bars}.isdisjoint(ACCENTS)


@given(counts(), counts())
def test_the_optimum_is_never_in_the_shade_and_is_always_in_the_band(screen_of, p, q):
    screen = screen_of(mec.MECWidget(view="information"))
    screen.widget.marginals = [p, q]  # the slow methods wait, so the optimum may be unproven
    ruler, least = screen.scene["ruler"], mec.couple(p, q, method="exact").entropy()
    bounds = screen.widget.coupling.bounds()
    at = {mark["key"]: mark["at"] for mark in ruler["marks"]}
    place = np.interp(least, [bounds.meet, bounds.ceiling], [at["meet"], at["ceiling"]])
    start, end = ruler["band"] or [ruler["floor"]] * 2
    assert ruler["floor"] == start
    assert start - 1e-3 <= place <= end + 1e-3


@pytest.mark.parametrize(("shown", "floor"), [(["this"], None), (["meet", "this"], 0)])
def test_the_shade_gives_away_no_mark_that_is_left_out(screen_of, shown, floor):
    ruler = screen_of(mec.MECWidget(marks=shown)).scene["ruler"]
    assert (ruler["floor"], ruler["band"]) == (floor, None)


@pytest.mark.parametrize("view", VIEWS)
def test_no_probability_is_printed_without_its_zero(screen_of, view):
    w = mec.MECWidget(view=view, moves=[(0, 0)], step=3)
    assert re.findall(r'[" (]\.\d\d+"', w._scene) == []


@pytest.mark.parametrize("log_scale", [False, True])
def test_black_numbers_stand_only_on_light_cells(log_scale):
    every_shade = mec.couple(range(1, 13), range(5, 17), method="independent")
    svg = svg_of(mec.heatmap(every_shade, log_scale=log_scale))
    for cell, number in zip(marks(svg, "rect")[0], marks(svg, "text")[0], strict=True):
        assert contrast(cell, number) >= (7 if luminance(number.get("fill")) == 0 else 4.5)


def test_the_bars_of_information_fill_their_axis_until_mix_needs_the_room(screen_of):
    def end(**traits):
        scene = screen_of(mec.MECWidget(view="information", **traits)).scene
        return scene["panel"]["figure"]["signals"]["end"]

    assert end() == pytest.approx(mec.couple(P, Q, method="cgv").entropy())
    apart = pytest.approx(mec.entropy(P) + mec.entropy(Q))
    assert [end(mix=0.1), end(mix=0.9), end(controls=["mix"])] == [apart] * 3


def test_compare_gives_the_unit_of_mutual_information_at_any_width(screen):
    for row in rows_in(screen, "compare", "rows"):
        assert all(re.search(r"I = [\d.]+ bits", row[form]) for form in ("text", "short"))


@pytest.mark.parametrize(
    ("marginals", "traits", "without"),
    [
        ([P, Q], {}, {"build"}),
        ([P, Q], {"moves": [(0, 0)]}, set()),
        ([P, Q], {"view": "prices", "views": ["prices", "flow"]}, {"prices"}),
        ([[1, 2], [1, 1]], {"view": "sweep"}, {"build"}),
        ([P, Q, [1, 1]], {}, {"build", "landscape"}),
        ([[1] * 70, [1, 1]], {"controls": []}, {"build", "steps"}),
    ],
)
def test_a_saved_page_leaves_out_the_tabs_that_cannot_work(marginals, traits, without):
    w = mec.MECWidget(*marginals, **traits)
    packed = re.search('data-mec-scenes="(.*?)"', page_fragment(w))[1]
    page = json.loads(gzip.decompress(base64.b64decode(packed)))
    without = without if w.view == "sweep" else {*without, "sweep"}
    expected = [view for view in json.loads(w._scene)["views"] if view["name"] not in without]
    assert all(page["parts"][scene["parts"]["views"]] == expected for scene in page["scenes"])
