"""What a viewer without widgets is shown."""

import base64
import io
import re
import sys
from xml.etree import ElementTree

import pytest
import vl_convert
from PIL import Image

import mec_widget as mec
from mec_widget.widget.still import IN_A_NOTEBOOK, IN_A_PAGE


def words_in(svg):
    return " ".join(ElementTree.fromstring(svg).itertext())


def test_html_has_its_headline_once_and_says_how_to_get_the_widget():
    html = mec.MECWidget()._repr_mimebundle_()[0]["text/html"]
    picture = base64.b64decode(re.search("base64,([^']*)", html)[1])
    assert (html + words_in(picture)).count("2.696 bits") == 1
    assert IN_A_NOTEBOOK in html


def test_the_png_has_the_pixels_of_the_svg_in_under_20_kilobytes(monkeypatch):
    w = mec.MECWidget()
    ours = base64.b64decode(w._repr_mimebundle_()[0]["image/png"])
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    plain = vl_convert.svg_to_png(w._repr_mimebundle_()[0]["image/svg+xml"])
    pixels = [Image.open(io.BytesIO(each)).convert("RGBA").tobytes() for each in (ours, plain)]
    assert pixels[0] == pixels[1]
    assert len(ours) < 20_000  # vl-convert 1.9 alone takes more than twice this limit


@pytest.mark.parametrize("marginals", [(), ([1], [1]), (range(1, 65), range(1, 65))])
def test_the_image_alone_has_both_too(monkeypatch, marginals):
    monkeypatch.setitem(sys.modules, "vl_convert", None)
    w = mec.MECWidget(*marginals)
    words = words_in(w._repr_mimebundle_()[0]["image/svg+xml"])
    assert words.count(f"{w.coupling.entropy():.3f} bits") == 1
    assert words.endswith(IN_A_NOTEBOOK)


def test_a_saved_page_does_not_speak_of_cells(tmp_path):
    mec.MECWidget(views=[]).save(tmp_path / "page.html")
    page = (tmp_path / "page.html").read_text(encoding="utf-8")
    assert IN_A_PAGE in page
    assert IN_A_NOTEBOOK not in page
