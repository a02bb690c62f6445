import json
from xml.etree import ElementTree

import numpy as np
import pytest
from PIL import Image, ImageColor

import mec_widget as mec
from tests.charts.svg import bars, contrast, marks, texts

P, Q = {"fog": 2, "sun": 5, "rain": 3}, {"walk": 3, "bike": 7}


@pytest.fixture
def saved(tmp_path):
    def save(widget, **style):
        widget.save(tmp_path / "figure.svg", **style)
        return ElementTree.parse(tmp_path / "figure.svg").getroot()

    return save


@pytest.mark.parametrize(
    "traits",
    [
        {"sort": True, "pair": (1, 0)},
        {"view": "steps", "step": 2},
        {"view": "build", "moves": [(1, 1)]},
        {"view": "build", "moves": [(1, 1)], "pair": (1, 0), "sort": True},
    ],
)
@pytest.mark.parametrize("p", [P, range(1, 21)])
def test_a_figure_has_the_bars_and_labels_that_the_widget_shows(saved, p, traits):
    w = mec.MECWidget(p, Q, **traits)
    svg = saved(w)
    for side, (whole, dark) in zip(json.loads(w._scene)["sides"], bars(svg), strict=True):
        outcomes = [each for each in side["outcomes"] if each["index"] >= 0]
        assert whole == pytest.approx([x["value"] / side["scale"] for x in outcomes])
        assert dark == pytest.approx([x.get("left", x["value"]) / side["scale"] for x in outcomes])
        assert "\0".join(x["label"] for x in side["outcomes"]) in "\0".join(texts(svg))


def test_a_table_that_is_not_full_is_given_no_entropy(saved):
    shown = texts(saved(mec.MECWidget(P, Q, view="build", moves=[(1, 1)])))
    assert {"You have placed 50% of the probability", "X: still to place"} <= set(shown)


@pytest.mark.parametrize(
    "traits", [{"view": None}, {"view": "steps", "step": 2}, {"view": "build", "moves": [(1, 1)]}]
)
def test_the_style_reaches_whatever_table_is_shown(saved, traits):
    w = mec.MECWidget(P, Q, **traits)
    svg = saved(w, colors="greys", legend=False, number_size=24)
    paints = {node.get(key) for node in svg.iter() for key in ("fill", "stroke")}
    paints -= {None, "none", "currentColor", "transparent"}
    assert {paint for paint in paints if len(set(ImageColor.getrgb(paint))) > 1} == set()
    cells = [x for layer in marks(svg, "rect") for x in layer if "rgb" in x.get("fill")]
    assert min(map(contrast, cells, marks(svg, "text")[0])) >= 4.5
    assert {x.get("font-size") for layer in marks(svg, "text") for x in layer} == {"24px"}


@pytest.mark.parametrize("view", ["steps", "majorization"])
def test_every_legend_can_be_left_out(saved, view):
    w = mec.MECWidget(P, Q, view=view)
    assert b"role-legend" in ElementTree.tostring(saved(w))
    assert b"role-legend" not in ElementTree.tostring(saved(w, legend=False))


@pytest.mark.parametrize(
    ("name", "message"), [("page.html", "for a figure"), ("figure.svg", "not a colour")]
)
def test_a_refused_style_leaves_the_file_alone(tmp_path, name, message):
    (tmp_path / name).write_text("precious")
    with pytest.raises(ValueError, match=message):
        mec.MECWidget().save(tmp_path / name, colors=["white", "red" if "html" in name else "rd"])
    assert (tmp_path / name).read_text() == "precious"


@pytest.mark.parametrize("view", ["information", "flow", "compare", "orders"])
def test_a_view_is_as_tall_as_the_table_beside_it(tmp_path, view):
    mec.MECWidget(P, Q, view=view).save(tmp_path / "figure.png")
    ink = np.asarray(Image.open(tmp_path / "figure.png").convert("L")) < 250
    height, width = ink.shape
    for part in (ink[:, : width // 3], ink[:, 2 * width // 3 :]):
        assert part[height // 7 : height // 4].any()
        assert part[-height // 12 :].any()


def test_the_labels_of_a_few_columns_stay_level(saved):
    svg = saved(mec.MECWidget(P, {"bicycle": 4, "on foot": 3, "underground": 3}, view="flow"))
    labels = [node for node in svg.iter() if node.text in ("bicycle", "underground")]
    assert {"rotate" in label.get("transform") for label in labels} == {False}
