import base64
import json
import subprocess
import sys
from xml.etree import ElementTree

import numpy as np
import pytest

import mec_widget as mec
from tests.support import AWKWARD_LABELS


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<svg"), ("png", b"\x89PNG"), ("PDF", b"%PDF")]
)
def test_a_figure_is_saved_in_the_format_of_its_name(w, tmp_path, suffix, start):
    w.save(tmp_path / f"figure.{suffix}")
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    path = tmp_path_factory.mktemp("figure") / "plain.svg"
    mec.MECWidget().save(path)
    return path.read_text()


@pytest.mark.parametrize("view", [each for each in mec.MECWidget().views if each != "prices"])
def test_the_figure_has_the_entropy_and_the_open_view(w, tmp_path, plain, view):
    w.view = view
    w.save(tmp_path / "open.svg")
    opened = (tmp_path / "open.svg").read_text()
    assert "Shannon entropy: 2.696 bits" in plain
    if view in ("build", "steps"):  # they draw in place of the heatmap
        assert ("Gradient legend" in opened, "Gradient legend" in plain) == (False, True)
    else:
        assert opened.count("role-mark") > plain.count("role-mark") + 1  # one is an empty plot


def test_an_unknown_format_is_refused(w, tmp_path):
    with pytest.raises(ValueError, match=r"End the name in \.html, \.svg"):
        w.save(tmp_path / "figure.jpg")


def test_without_vl_convert_a_file_is_left_alone_and_viewers_get_svg(w, tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    (tmp_path / "figure.png").write_text("precious")
    with pytest.raises(ImportError, match="pip install vl-convert-python"):
        w.save(tmp_path / "figure.png")
    assert (tmp_path / "figure.png").read_text() == "precious"
    forms = w._repr_mimebundle_()[0]
    assert all("2.696 bits" in forms[kind] for kind in ("text/html", "image/svg+xml"))


def test_a_widget_opens_and_displays_without_altair():
    code = "import sys, mec_widget; mec_widget.MECWidget()._repr_mimebundle_(); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "anywidget" in loaded
    assert not {"altair", "pandas", "numba", "highspy"} & set(loaded)


@pytest.mark.parametrize("view", [None, "steps", "build"])
def test_the_still_has_the_picture_and_the_figures_and_labels_stay_text(view):
    p = mec.Marginal([1] * 19, [*AWKWARD_LABELS, "\0"], "<img src=x>'")
    w = mec.MECWidget(p, [1, 2], view=view)
    forms = w._repr_mimebundle_()[0]
    picture, words = ElementTree.fromstring(forms["text/html"].replace("'><div>", "'/><div>"))
    svg = ElementTree.fromstring(base64.b64decode(picture.get("src").split(",")[1]))
    assert "<b>x</b>" in svg.itertext()
    assert base64.b64decode(forms["image/png"]).startswith(b"\x89PNG")
    assert json.loads(w._scene)["readout"]["value"] in words.text
    assert "<img src=x>'" in picture.get("alt")


@pytest.mark.exhaustive
def test_a_saved_page_of_8_by_8_is_under_three_megabytes_and_changes_nothing(tmp_path):
    w = mec.MECWidget(*np.random.default_rng(0).dirichlet(np.ones(8), 2))
    code = w.to_code()
    w.save(tmp_path / "page.html")
    assert (tmp_path / "page.html").stat().st_size < 3_000_000
    assert w.to_code() == code
