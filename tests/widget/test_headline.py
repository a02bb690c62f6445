"""One table, one number."""

import re

import numpy as np
import pytest
import scipy.stats
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers.registry import METHODS
from mec_widget.teaching import glossary
from mec_widget.widget.views import VIEWS
from tests.support import P, Q, counts


def table_of(scene):
    table = np.zeros([len(side["outcomes"]) for side in scene["sides"]])
    for cell in scene["heatmap"]["data"]["cells"]:
        table[cell["row"], cell["column"]] = cell["value"]
    return table


@given(
    counts(), counts(), st.sampled_from(list(VIEWS)), st.sampled_from([0, 0.4]), st.integers(0, 8)
)
def test_the_headline_is_the_entropy_of_the_table_shown(screen_of, p, q, view, mix, step):
    screen = screen_of(mec.MECWidget(p, q, view=view, mix=mix))
    screen.do("step", value=step)
    while view == "build" and (free := screen.scene["heatmap"]["data"]["open"]):
        assert "You have placed" in screen.headline()
        screen.do("place", value=free[-1]["pick"])
    shown = scipy.stats.entropy(table_of(screen.scene).ravel(), base=2)
    assert float(screen.scene["readout"]["value"].split()[0]) == pytest.approx(shown, abs=5.1e-4)


@given(counts(), counts())
def test_the_last_step_adds_up_to_the_bars_beside_it(screen_of, p, q):
    screen = screen_of(mec.MECWidget(p, q, view="steps"))
    screen.do("step", value=99)
    for axis, side in enumerate(screen.scene["sides"]):
        bars = [outcome["value"] for outcome in side["outcomes"]]
        assert table_of(screen.scene).sum(axis=1 - axis) == pytest.approx(bars)


def test_steps_take_a_long_marginal_that_is_mostly_zeros(screen_of):
    screen = screen_of(mec.MECWidget([0] * 70 + [1] * 30, [1] * 40, view="steps", step=40))
    assert table_of(screen.scene).sum(axis=1) == pytest.approx([1 / 30] * 30 + [0] * 10)


def test_steps_and_build_leave_the_traits_their_meanings(screen_of):
    w = mec.MECWidget(view="steps", step=6, choices={3: []})
    assert screen_of(w).headline() == "Joint entropy 2.635 bits 0.189 above the optimum"
    w.view, w.moves = "build", [(0, 0)]
    assert screen_of(w).headline() == "You have placed 40% of the probability"
    assert (round(w.coupling.entropy(), 3), w.built) == (2.696, None)


def test_a_half_run_algorithm_is_not_judged(screen_of):
    assert screen_of(mec.MECWidget(view="steps")).headline() == (
        "Joint entropy 2.175 bits so far: the steps are not finished"
    )


def test_with_three_marginals_it_says_what_it_covers(screen_of):
    w = mec.MECWidget(P, Q, [5, 3, 2])
    assert f"of all 3 marginals: {w.coupling.entropy():.3f} bits" in screen_of(w).headline()
    w.view, w.step = "steps", 6
    assert screen_of(w).headline() == "Joint entropy of X and Y alone: 2.696 bits"
    assert "this" not in screen_of(w).marks()


def test_the_distance_is_exact_only_once_the_optimum_is_proven(w, screen):
    screen.do("set", axis=0, index=0, value=0.5)
    assert 0.306 < w.coupling.bounds().gap < 0.3065  # so the nearest number would be too low
    assert "at most 0.307 above the best possible" in screen.headline()
    screen.do("idle")
    gap = w.coupling.entropy() - mec.couple(*w.marginals, method="exact").entropy()
    assert screen.headline().endswith(f"bits {gap:.3f} above the optimum")


@pytest.mark.parametrize(("mix", "digits"), [(0, 2), (0.3, 3)])
def test_a_tables_numbers_share_their_precision(screen_of, mix, digits):
    scene = screen_of(mec.MECWidget([5, 3, 2], [4, 6], mix=mix)).scene
    parts = [scene["heatmap"]["data"]["cells"], *(side["outcomes"] for side in scene["sides"])]
    assert {len(each["text"].split(".")[1]) for part in parts for each in part} == {digits}


def test_a_bound_has_one_name_on_the_ruler_and_in_orders(screen_of):
    screen = screen_of(mec.MECWidget(view="orders"))
    key = {entry["label"] for entry in screen.scene["panel"]["key"]}
    assert key - {"this coupling"} == {"meet", "major profile", "ceiling"} <= set(screen.marks())


def test_every_method_explains_itself():
    assert list(glossary.METHODS) == list(METHODS)


def test_the_maximal_coupling_states_the_total_variation_distance(screen_of):
    w = mec.MECWidget([5, 3, 2], [2, 3, 5], method="maximal")
    assert screen_of(w).scene["note"] == (
        "The total variation distance is 0.300. "
        "The variables agree with probability 0.700, the most possible. "
        "Outcomes are matched by position."
    )
    w.mix = 1
    assert screen_of(w).scene["note"].count("agree with probability 0.290. ") == 1
    w.joint = w.coupling
    assert screen_of(w).scene["note"] == ""


def test_renaming_an_outcome_changes_what_the_maximal_coupling_matches():
    w = mec.MECWidget({"a": 3, "b": 1}, {"a": 3, "b": 1}, method="maximal")
    w.labels = [["a", "b"], ["b", "a"]]
    assert w.coupling.agreement() == 0.5


@pytest.mark.parametrize("labels", [["c", "d"], ["a", "a"]])
def test_labels_that_the_maximal_coupling_refuses_only_disable_it(screen_of, labels):
    w = mec.MECWidget({"a": 3, "b": 1}, mec.Marginal([1, 1], labels), view="compare")
    screen = screen_of(w)
    screen.do("idle")
    menu = screen.scene["toolbar"]["methods"]
    [refused] = [choice for choice in menu if choice["refusal"]]
    assert (refused["value"], screen.scene["incomplete"]) == ("maximal", False)
    assert (screen.send("method", value="maximal"), w.method) == (refused["refusal"], "cgv")


def test_a_first_lecture_shows_only_the_methods_and_marks_that_it_has_explained(screen_of):
    w = mec.MECWidget(method="greedy", menu=["independent"], marks=["this", "independent"])
    screen = screen_of(w)
    assert [each["text"] for each in screen.scene["toolbar"]["methods"]] == [
        "Greedy",
        "Independent",
    ]
    apart = mec.entropy(w.marginals[0]) + mec.entropy(w.marginals[1])
    assert screen.marks() == {"this": f"{w.coupling.entropy():.3f}", "independent": f"{apart:.3f}"}
    assert (screen.scene["readout"]["verdict"], screen.scene["ruler"]["band"]) == ("", None)
    for w.view in ("compare", "landscape"):
        screen.do("idle")
        assert not re.search("Paper|Exact|Search|Comonotone", str(screen.scene["panel"]))
    w.marks = []
    assert screen.marks() == {}
    with pytest.raises(ValueError, match="Did you mean 'ceiling'"):
        w.marks = ["cieling"]
