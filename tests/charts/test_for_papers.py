"""The marginals' bars, the styles of a table, and frames that can be overlaid."""

import io
import re

import numpy as np
import pytest
import vl_convert
from PIL import Image

import mec_widget as mec
from tests.charts.svg import bars, contrast, luminance, marks, position, svg_of, texts
from tests.support import AWKWARD_LABELS

WEATHER = mec.Marginal({"fog": 1, "sunny": 12, "never": 0, "light rain": 7}, name="Weather")
JOURNEY = mec.Marginal({"walk": 3, "bike": 7}, name="Journey")
COUPLING = mec.couple(WEATHER, JOURNEY)
EVERY_SHADE = mec.couple(range(1, 13), range(5, 17), method="independent")


def least_contrast(svg):
    layers = zip(marks(svg, "rect"), marks(svg, "text"), strict=True)
    return min(contrast(*both) for layer in layers for both in zip(*layer, strict=True))


def test_bars_are_as_long_as_the_probabilities_in_the_order_shown():
    svg = svg_of(mec.heatmap(COUPLING, (1, 0), sort=True, marginals=True))
    (rows, _), (columns, _) = bars(svg)
    assert (rows, columns) == (pytest.approx([0.7, 0.3]), pytest.approx([0.6, 0.35, 0.05, 0]))
    assert [x.text for x in marks(svg, "text")[-1]] == ["0.60", "0.35", "0.05", "0.00"]


def test_bars_stay_in_line_with_their_cells_when_the_chart_is_resized():
    chart = mec.heatmap(mec.couple([3, 2, 1], [3, 2, 1]), marginals=True)
    svg = svg_of(chart.properties(width=600, height=300))
    rows, columns = marks(svg, "rule")[:2]
    assert [position(bar)[1] for bar in rows] == pytest.approx([50, 150, 250], abs=0.5)
    assert [position(bar)[0] for bar in columns] == pytest.approx([100, 300, 500], abs=0.5)


def test_magnified_bars_say_so_and_other_has_a_bar():
    svg = svg_of(mec.heatmap(mec.couple([1] * 40, [1] * 100, method="cgv"), marginals=True))
    (rows, _), (columns, _) = bars(svg)
    assert rows == pytest.approx([0.025 / 0.05] * 40)
    assert columns == pytest.approx([0.01] * 20 + [0.8])
    assert [text for text in texts(svg) if "full bar" in text] == ["X: a full bar is 0.05."]


def test_labels_stay_text_beside_bars_and_in_steps():
    p = mec.Marginal(range(len(AWKWARD_LABELS), 0, -1), AWKWARD_LABELS, "<i>")
    with_bars = mec.heatmap(mec.couple(p, [1]), marginals=True)
    for chart in (with_bars, mec.steps_chart(mec.trace(p, [1]), 1)):
        shown = "\0".join(texts(svg_of(chart)))
        assert [label for label in AWKWARD_LABELS if label[:15] not in shown] == []


@pytest.mark.parametrize("log_scale", [False, True])
@pytest.mark.parametrize(
    "colors", [None, "greys", ["Navy", "#fff", "darkred"], ["yellow", "blue", "lime", "#F0F"]]
)
def test_every_number_has_the_contrast_that_small_text_needs(colors, log_scale):
    svg = svg_of(mec.heatmap(EVERY_SHADE, log_scale=log_scale, colors=colors))
    assert least_contrast(svg) >= 4.5


@pytest.mark.parametrize("colors", [None, ["black", "white"]])
def test_numbers_can_be_read_on_heatmaps_that_are_joined(colors):
    joined = mec.heatmap(COUPLING) | mec.heatmap(EVERY_SHADE, colors=colors)
    assert least_contrast(svg_of(joined)) >= 4.5


def test_the_colours_run_from_the_least_probability_to_the_greatest():
    chart = mec.heatmap(mec.couple([1, 2], [1, 2]), colors=["white", "lime", "red"])
    fills = {x.get("aria-label")[3]: x.get("fill") for x in marks(svg_of(chart), "rect")[0]}
    assert fills == {"1": "rgb(0, 255, 0)", "2": "rgb(255, 0, 0)"}


def test_greys_leave_no_colour_in_bars_outlines_or_legend():
    coupling = mec.couple([1, 2, 3], [3, 2, 1], method="maximal")
    png = vl_convert.vegalite_to_png(
        mec.heatmap(coupling, marginals=True, colors="greys").to_dict()
    )
    assert np.ptp(np.asarray(Image.open(io.BytesIO(png)).convert("RGB")), axis=2).max() == 0


@pytest.mark.parametrize("colors", [None, "greys"])
def test_printed_in_grey_a_larger_cell_is_darker_and_none_looks_empty(colors):
    cells = marks(svg_of(mec.heatmap(EVERY_SHADE, colors=colors)), "rect")[0]
    cells.sort(key=lambda cell: float(cell.get("aria-label").split()[-1]))
    greys = [luminance(cell.get("fill")) for cell in cells]
    assert greys[0] < 0.8
    assert np.diff(greys).max() < 0.003  # a channel is rounded to a whole number


def test_the_legend_can_be_left_out():
    assert "probability" in texts(svg_of(mec.heatmap(COUPLING)))
    assert "probability" not in texts(svg_of(mec.heatmap(COUPLING, legend=False)))


def test_cells_grow_to_hold_numbers_of_the_size_asked_for():
    coupling = mec.couple(range(1, 41), range(1, 41), method="cgv")
    assert marks(svg_of(mec.heatmap(coupling)), "text") == []
    svg = svg_of(mec.heatmap(coupling, marginals=True, number_size=20))
    assert {x.get("font-size") for layer in marks(svg, "text") for x in layer} == {"20px"}
    width, height = re.search(r"h([\d.]+)v([\d.]+)", svg[1][0][0][0].get("d")).groups()
    assert float(width) / 40 > 20 * (4 * 0.556 + 0.278)  # four digits and a point, in Arial
    assert float(height) / 40 > 20


def test_a_size_of_zero_leaves_out_the_numbers():
    assert marks(svg_of(mec.heatmap(COUPLING, marginals=True, number_size=0)), "text") == []


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"colors": "viridis"}, ValueError, "'greys' or a list of two or more"),
        ({"colors": ["red"]}, ValueError, "two or more"),
        ({"colors": ["white", "nvy"]}, ValueError, "'nvy' is not a colour"),
        ({"colors": ["white", "#00000080"]}, ValueError, "not a colour"),
        ({"colors": [(1, 1, 1), (0, 0, 0)]}, ValueError, "not a colour"),
        ({"colors": 3}, TypeError, "colors must be a list"),
        ({"legend": "bottom"}, TypeError, "legend must be True or False"),
        ({"marginals": (0, 1)}, TypeError, "marginals must be True or False"),
        ({"number_size": "12pt"}, TypeError, "number_size must be a number"),
        ({"number_size": -1}, ValueError, "from 0 to 40"),
        ({"number_size": float("nan")}, ValueError, "from 0 to 40"),
    ],
)
def test_a_style_that_cannot_be_drawn_is_refused(options, error, message):
    with pytest.raises(error, match=message):
        mec.heatmap(COUPLING, **options)


@pytest.mark.parametrize(
    "marginals",
    [
        (mec.Marginal([1, 1], name="W" * 80), [3, 1]),
        (WEATHER, JOURNEY),
        np.random.default_rng(0).dirichlet(np.ones(9), 2),
    ],
)
def test_all_frames_of_a_trace_have_one_size_and_the_table_in_one_place(marginals):
    trace = mec.trace(*marginals)
    frames = [svg_of(mec.steps_chart(trace, step)) for step in range(len(trace.steps) + 1)]
    assert len({(svg.get("viewBox"), svg[1].get("transform")) for svg in frames}) == 1


def test_a_frame_has_the_users_labels_in_the_order_of_its_rows_and_columns():
    shown = " | ".join(texts(svg_of(mec.steps_chart(mec.trace(WEATHER, JOURNEY), 1))))
    assert "sunny | p1 = 0.60 | light rain | p2 = 0.35 | fog | p3 = 0.05" in shown
    assert "bike | q1 = 0.70 | walk | q2 = 0.30 | (none) | q3 = 0.00" in shown


def test_a_frame_is_set_in_one_family_of_fonts():
    pdf = vl_convert.vegalite_to_pdf(mec.steps_chart(mec.trace(WEATHER, JOURNEY), 2).to_dict())
    assert len(set(re.findall(rb"/BaseFont ?/(?:\w+\+)?([A-Za-z]+)", pdf))) == 1


@pytest.mark.parametrize(
    ("names", "line"),
    [
        (["Weather in the morning", "Journey to the office"], "I({}; {}) = 1.000 bits"),
        (["The answer to the first question of the {survey}", "Age"], "I({}; {}) = 1.000 bits"),
        (["a" * 60, "b" * 60], "H({}) = 1.000 bits"),
    ],
)
def test_information_cuts_a_name_only_where_the_line_has_no_room(names, line):
    coupling = mec.couple(*(mec.Marginal([1, 1], name=name) for name in names))
    lines = [each.text for each in marks(svg_of(mec.information_chart(coupling)), "text")[0]]
    assert line.format(*names) in lines
    assert max(map(len, lines)) <= 82
