"""The still charts, as Vega itself draws them."""

import re
from xml.etree import ElementTree

import altair as alt
import numpy as np
import pytest
import scipy.stats
import vl_convert

import mec_widget as mec
from mec_widget.charts.figure import for_a_phone
from mec_widget.charts.flow import flow_figure
from mec_widget.charts.majorization import who_majorizes
from mec_widget.charts.projection import sides_of
from mec_widget.core.marginal import as_marginals
from tests.charts.svg import marks, svg_of
from tests.support import AWKWARD_LABELS, P, Q

PAPER = mec.couple(P, Q, method="cgv")


def drawn(chart):
    """The texts and the tooltips in a chart. `to_dict` also checks it against the schema."""
    nodes = list(ElementTree.fromstring(vl_convert.vegalite_to_svg(chart.to_dict())).iter())
    tips = [node.get("aria-label") for node in nodes if node.get("role") == "graphics-symbol"]
    return [node.text for node in nodes if node.text], tips


@pytest.mark.parametrize(
    ("chart", "text"),
    [
        (lambda: mec.heatmap(PAPER), "0.18"),
        (lambda: mec.heatmap(PAPER, (1, 0), sort=True, log_scale=True), "0.01"),
        (lambda: mec.information_chart(PAPER), "I(X; Y) = 1.480 bits"),
        (lambda: mec.flow_chart(PAPER, (1, 0), sort=True), "0.44"),
        (lambda: mec.orders_chart(PAPER, "tsallis"), "Tsallis entropy"),
        (lambda: mec.majorization_chart(PAPER), "Neither X nor Y majorizes the other"),
        (lambda: mec.steps_chart(mec.trace(P, Q), 4), "Row 3 holds 0.23"),
        (lambda: mec.compare_chart(PAPER), "2.446, optimal · I = 1.731 bits · 8 cells"),
        (lambda: mec.building_chart(P, Q, [(1, 1)]), "0.12"),
        (lambda: mec.strips_chart(mec.couple(P, Q, {"only": 1})), "only"),
        (lambda: mec.tree_chart(mec.couple(P, Q, P)), "2.696"),
        (lambda: mec.noise_chart(mec.functional_representation([[9, 1], [1, 9]])), "0.90"),
        (lambda: mec.distances_chart(mec.pairwise_distances([[1, 1], [1, 1, 2]])), "0.50"),
    ],
)
def test_every_picture_is_a_valid_chart_that_can_stand_beside_itself(chart, text):
    texts, _ = drawn(chart() | chart())
    assert sum(text in each for each in texts) >= 2


def test_labels_show_as_typed_in_order_and_repeats_keep_their_rows():
    p = mec.Marginal(range(1, len(AWKWARD_LABELS) + 1), AWKWARD_LABELS, "<i>")
    texts, tips = drawn(mec.heatmap(mec.couple(p, {"all": 1})))
    assert "\0".join(filter(None, AWKWARD_LABELS)) in "\0".join(texts)
    assert [tip.split("\nY: all")[0] for tip in tips if "Y: all" in tip] == [
        f"<i>: {label}" for label in AWKWARD_LABELS
    ]


def test_a_long_marginal_shows_its_largest_and_one_other():
    p = np.arange(1, 100_001)
    chart = mec.heatmap(mec.couple(p, [1], method="cgv"), sort=True)
    cells = next(iter(chart.to_dict()["datasets"].values()))
    assert [cell["value"] for cell in cells] == pytest.approx(
        [*p[:-21:-1], p[:-20].sum()] / p.sum()
    )
    assert any("the 20 largest of 100,000" in text for text in drawn(chart)[0])


@pytest.mark.parametrize(
    "draw", [mec.heatmap, mec.information_chart, mec.flow_chart, mec.majorization_chart]
)
def test_for_a_phone_a_chart_is_narrow_and_keeps_its_font(draw):
    with for_a_phone():
        narrow = draw(PAPER)
    svgs = [vl_convert.vegalite_to_svg(chart.to_dict()) for chart in (narrow, draw(PAPER))]
    widths = [float(ElementTree.fromstring(svg).get("width")) for svg in svgs]
    assert widths[0] <= 345 < widths[1]
    assert min(map(float, re.findall(r'font-size="([\d.]+)px"', svgs[0]))) >= 10


def outlined(chart):
    rows = [row for rows in chart.to_dict()["datasets"].values() for row in rows]
    svg = vl_convert.vegalite_to_svg(chart.to_dict())
    cells = sorted((row["row"], row["column"]) for row in rows if "value" not in row)
    assert svg.count('stroke="black"') == len(cells)
    return cells


def test_a_maximal_coupling_has_the_cells_outlined_whose_labels_match():
    p, q = {"a": 1, "b": 2, "c": 3}, {"c": 1, "d": 1, "a": 5}
    coupling = mec.couple(p, q, method="maximal")
    assert outlined(mec.heatmap(coupling)) == [(0, 2), (2, 0)]
    assert outlined(mec.heatmap(coupling, (1, 0), sort=True)) == [(0, 2), (1, 0)]
    assert outlined(mec.heatmap(mec.couple(p, q, method="cgv"))) == []


def test_other_is_not_outlined_as_a_match():
    coupling = mec.couple(range(1, 101), range(1, 101), method="maximal")
    assert outlined(mec.heatmap(coupling)) == [(line, line) for line in range(20)]


@pytest.mark.parametrize("log_scale", [False, True])
def test_other_does_not_take_the_colour_of_a_much_smaller_cell(log_scale):
    chart = mec.heatmap(mec.couple([1] * 256, [1], method="greedy"), log_scale=log_scale)
    fills = [cell.get("fill") for cell in marks(svg_of(chart), "rect")[0]]
    *named, other = fills  # 20 cells of .0039, and one of .9219
    assert len(named) == 20
    assert len(set(named)) == 1
    assert other != named[0]


def test_the_row_limit_does_not_apply():
    with alt.data_transformers.enable("default", max_rows=5):
        assert "0.18" in drawn(mec.heatmap(PAPER))[0]


@pytest.mark.parametrize(
    ("marginals", "sentence"),
    [
        ([[1, 1], [3, 1]], "Y majorizes X, so the meet is X"),
        ([[1, 3], [3, 1]], "same masses"),
        ([P, Q, [1] * 6], "Every other marginal majorizes Z"),
        ([P, Q, [1]], "No marginal is majorized by all"),
    ],
)
def test_one_sentence_says_who_majorizes_whom(marginals, sentence):
    assert sentence in who_majorizes(as_marginals(marginals))


def test_information_agrees_with_scipy_on_a_pair_among_three():
    coupling = mec.couple(P, Q, [5, 3, 2], method="cgv")
    joint = coupling.to_dense().sum(axis=1).T
    z, x, both = (
        scipy.stats.entropy(each.ravel(), base=2) for each in (joint.sum(1), joint.sum(0), joint)
    )
    texts, _ = drawn(mec.information_chart(coupling, (2, 0)))
    assert f"H(Z, X) = {both:.3f} bits" in texts
    assert f"Knowing Z tells you {z + x - both:.3f} of the {x:.3f} bits of X." in texts


@pytest.mark.parametrize(
    ("coupling", "sentence"),
    [
        (mec.couple(P, Q, method="independent"), "Knowing X tells you nothing about Y."),
        (mec.couple([2, 1, 1], [1, 1]), "Knowing X tells you all 1.000 bits of Y."),
        (mec.couple([1], [1]), "Y is certain, so X has nothing to tell you about it."),
    ],
)
def test_information_words_the_extremes(coupling, sentence):
    assert sentence in drawn(mec.information_chart(coupling))[0]


def test_ribbons_are_as_wide_as_their_cells_and_fill_each_outcome():
    joint = PAPER.to_dense()
    figure = flow_figure(joint, *sides_of(PAPER, (0, 1), False))
    for node in figure.data["nodes"]:
        line = ("row", "column")[node["side"]]
        ends = [
            point
            for point in figure.data["ribbons"]
            if point["x"] == node["side"] and point[line] == node["line"]
        ]
        widths = [end["bottom"] - end["top"] for end in ends]
        cells = [joint[end["row"], end["column"]] * figure.signals["scale"] for end in ends]
        assert widths == pytest.approx(cells, abs=2e-5)
        tops, bottoms = ([end[edge] for end in ends] for edge in ("top", "bottom"))
        assert [*tops, node["bottom"]] == pytest.approx([node["top"], *bottoms], abs=2e-5)


def test_a_crowded_flow_says_what_it_leaves_out():
    texts, _ = drawn(mec.flow_chart(mec.couple([1] * 20, [1] * 20, method="independent")))
    assert "The 150 widest of 400 ribbons are drawn." in texts
