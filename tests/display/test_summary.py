import math
import re
from xml.etree import ElementTree

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.core import bounds
from mec_widget.core import coupling as cells
from tests.support import AWKWARD_LABELS, P, Q


def cell_texts(result):
    return [cell.text or "" for cell in ElementTree.fromstring(result._repr_html_()).iter("th")]


def test_a_small_coupling_is_a_tidy_table_in_a_terminal():
    assert repr(mec.couple({"日本": 3, "a\nb": 1}, [2, 1, 1])).splitlines() == [
        "Coupling of 2×3 by auto, 3 cells",
        "X \\ Y    1     2     3",
        "日本   0.5     ·  0.25",
        "a\\nb     ·  0.25     ·",
        "Shannon entropy: 1.5000 bits, proven optimal.",
        "Lower bound 1.5000; the paper's ceiling 2.5000.",
    ]


@pytest.mark.parametrize("alpha", [60, 2000])  # the gap is tiny, and then lost in rounding
def test_a_gap_too_small_to_show_is_not_shown_as_zero(alpha):
    coupling = mec.couple(P, Q, method="cgv", alpha=alpha)
    for text in (repr(coupling), coupling._repr_html_()):
        assert "less than 0.0001 above the best possible" in text
    assert "gap<0.000001, optimal=False" in repr(coupling.bounds())


def test_a_gap_that_is_proven_or_large_enough_is_shown():
    assert "gap=0.000000, optimal=True" in repr(mec.couple(P, Q).bounds())
    assert "at most 0.1050 above" in repr(mec.couple(P, Q, method="greedy"))


def test_an_interval_whose_ends_look_the_same_shows_one_number():
    assert str(bounds.Interval(1.5, 1.500001)) == "1.5000"
    assert str(bounds.Interval(1.5, 1.5001)) == "1.5000 to 1.5001"


def test_every_bound_holds_as_it_is_written():
    rng = np.random.default_rng(0)
    for _ in range(30):
        coupling = mec.couple(*rng.dirichlet(np.ones(7), 2), method="cgv")
        true = coupling.bounds()
        text = f"{coupling!r} {bounds.Interval(true.lower, true.value)}"
        _, gap, lower, ceiling, low, high = map(float, re.findall(r"\d\.\d{4}\b", text)[-6:])
        room = [gap - true.gap, true.lower - lower, ceiling - true.ceiling]
        assert all(0 <= each < 1e-4 for each in [*room, true.lower - low, high - true.value])


def test_labels_stay_text_in_html():
    p, q = (mec.Marginal([1] * 9, labels) for labels in (AWKWARD_LABELS[:9], AWKWARD_LABELS[9:]))
    assert cell_texts(mec.couple(p, q))[1:] == AWKWARD_LABELS[9:] + AWKWARD_LABELS[:9]


def test_many_marginals_show_their_largest_cells():
    coupling = mec.couple(*[range(1, 21)] * 10, method="greedy")
    assert cell_texts(coupling)[9:18] == ["20"] * 8 + ["19"]
    assert "The 12 largest cells are shown." in repr(coupling)


def test_showing_a_large_coupling_computes_nothing(monkeypatch):
    coupling = mec.couple(*np.random.default_rng(0).dirichlet(np.ones(50_000), 2), method="cgv")
    wanted = coupling.bounds()
    for module, name in ((cells, "largest_positions"), (cells, "renyi"), (bounds, "renyi")):
        monkeypatch.setattr(module, name, lambda *_: pytest.fail("it went through the cells"))
    page = coupling._repr_html_()
    assert len(page) < 8000
    figures = (
        math.floor(1e4 * wanted.meet) / 1e4,
        wanted.value,
        math.ceil(1e4 * wanted.ceiling) / 1e4,
    )
    assert all(f"{figure:.4f}" in page for figure in figures)
    assert f"{coupling.masses.max():.3g}" in page
