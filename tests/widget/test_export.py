import sys

import pytest

import mec_widget as mec


@pytest.mark.parametrize(
    ("suffix", "start"), [("svg", b"<svg"), ("png", b"\x89PNG"), ("PDF", b"%PDF")]
)
def test_a_figure_is_saved_in_the_format_of_its_name(w, tmp_path, suffix, start):
    w.save(tmp_path / f"figure.{suffix}")
    assert (tmp_path / f"figure.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize("view", mec.MECWidget().views)
def test_the_figure_has_the_entropy_and_the_open_view(w, tmp_path, view):
    w.save(tmp_path / "plain.svg")
    w.view = view
    w.save(tmp_path / "open.svg")
    plain, opened = ((tmp_path / name).read_text() for name in ("plain.svg", "open.svg"))
    assert "Shannon entropy: 2.696 bits" in plain
    assert opened.count("role-mark") > plain.count("role-mark")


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
