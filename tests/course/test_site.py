"""What the site computes beforehand. tests/browser/test_site.py reads it in a browser."""

import itertools
import re

import numpy as np
import pytest

from mec_widget.course.__main__ import main
from mec_widget.course.authoring.lesson import all_lessons
from mec_widget.course.site import build as site
from mec_widget.course.site.prose import as_html
from mec_widget.course.site.rules import finished_tables


def vertices(p, q):
    """Of the polytope of couplings, by solving for every set of cells that could be a basis."""
    sums = np.vstack([np.kron(np.eye(len(p)), np.ones(len(q))), np.tile(np.eye(len(q)), len(p))])
    for cells in itertools.combinations(range(sums.shape[1]), len(p) + len(q) - 1):
        masses, _, rank, _ = np.linalg.lstsq(sums[:, cells], [*p, *q], rcond=None)
        if rank == len(cells) and masses.min() > -1e-9:
            yield tuple(np.array(cells)[masses > 1e-9])


@pytest.mark.parametrize("q", [[0.5, 0.3, 0.2], [0.4, 0.3, 0.3], [0.35, 0.27, 0.21, 0.17]])
def test_clicks_reach_each_vertex_once(q):
    p = [0.5, 0.3, 0.2]
    used = [tuple(np.flatnonzero(table)) for table in finished_tables(np.array(p), np.array(q))]
    assert sorted(used) == sorted(set(vertices(p, q)))


def test_solutions_are_on_the_site_only_when_asked_for():
    options = site.Options(), site.Options(live=True), site.Options(solutions=True)
    sites = [site.build(all_lessons()[:1], each, {"1-tour.ipynb": ""}) for each in options]
    pages = [each["1-tour.html"] for each in sites]
    assert ["ben_board.moves" in page for page in pages] == [False, False, True]


def test_the_site_does_not_overwrite_a_page(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    with pytest.raises(SystemExit, match=r"already has index\.html"):
        main([str(tmp_path), "--html"])
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_every_formula_of_every_lesson_becomes_mathml():
    """The converter passes a command that it does not know through, with its backslash."""
    cells = [cell for lesson in all_lessons() for cell in lesson.read()["cells"]]
    html = "".join(as_html(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    assert "<mfrac>" in html
    assert re.findall(r".{20}[$\\].{20}", re.sub("<code>.*?</code>", "", html)) == []
