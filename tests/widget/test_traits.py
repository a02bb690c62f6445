import gc
import json
import math
import threading
import weakref

import altair as alt
import ipywidgets
import numpy as np
import pandas as pd
import pytest
import traitlets
from ipywidgets.embed import dependency_state

import mec_widget as mec
from mec_widget.charts.catalogue import live_specs
from tests.support import P, Q

OPEN = getattr(ipywidgets.widgets.widget, "_instances", None)
if OPEN is None:  # ipywidgets 7
    OPEN = ipywidgets.Widget.widgets


def changes_of(widget, names=traitlets.All):
    seen = []
    widget.observe(seen.append, names)
    return seen


def test_it_opens_on_the_papers_example(w, screen):
    assert (w.marginals, w.names, w.method) == ((tuple(P), tuple(Q)), ("X", "Y"), "cgv")
    assert screen.headline() == "Joint entropy 2.696 bits 0.251 above the optimum"


def test_bare_numbers_keep_names_and_labels_while_they_fit():
    w = mec.MECWidget(pd.DataFrame({"A": [1, 1], "B": [1, 3]}, ["u", "v"]))
    w.marginals = [[3, 1], [1, 1, 2], {"k": 1}]
    assert w.names == ("A", "B", "X")
    assert w.labels == (("u", "v"), ("1", "2", "3"), ("k",))
    assert w.coupling.marginals[0] == mec.Marginal([3, 1], ["u", "v"], "A")


@pytest.mark.parametrize(
    ("name", "value", "message"),
    [
        ("marginals", [[0.5, 0.4], Q], "sums to 0.9"),
        ("marginals", [P], "two or more"),
        ("marginals", [P] * 9, "up to 8 marginals"),
        ("marginals", [P, np.ones(10**6 + 1)], "up to 1,000,000 outcomes"),
        ("marginals", "PQ", "must be a list"),
        ("labels", [["a"], ["b"]], "6 outcomes but 1 labels"),
        ("names", ["A"], "1 entries for 2 marginals"),
        ("method", "exakt", "Did you mean 'exact'"),
        ("alpha", -1, "from 0 to infinity"),
        ("family", "shannon", "Unknown family"),
        ("view", "order", "Did you mean 'orders'"),
        ("controls", ["methd"], "Did you mean 'method'"),
        ("frozen", ["W"], "No marginal is called 'W'"),
        ("locked", [(0, 6)], "no outcome 6"),
        ("pair", (1, 1), "two different"),
        ("sort", "yes", "True or False"),
        ("step", 7, "from 0 to 6"),
        ("choices", {3: [6]}, "cannot stay"),
        ("moves", [(0, 0), (0, 1)], "nothing left to give"),
        ("coupling", None, "read-only"),
    ],
)
def test_a_bad_assignment_raises_and_changes_nothing(w, name, value, message):
    before, seen = (w.to_code(), w._scene, w.coupling), changes_of(w)
    with pytest.raises((ValueError, TypeError, traitlets.TraitError), match=message):
        setattr(w, name, value)
    assert (w.to_code(), w._scene, w.coupling) == before
    assert seen == []


def test_an_unknown_keyword_gets_the_nearest():
    with pytest.raises(TypeError, match="Did you mean 'frozen'"):
        mec.MECWidget(frozn=[0])


def test_held_assignments_are_checked_together_and_solved_once(w):
    w.method = "exact"
    couplings, scenes = changes_of(w, "coupling"), changes_of(w, "_scene")
    with w.hold_trait_notifications():
        w.labels = [["a", "b"], ["c"], ["d"]]
        w.marginals = [[1, 1], [1], [1]]
        w.method, w.alpha = "search", 2
        assert (w.alpha, couplings) == (2, [])
    assert len(couplings) == len(scenes) == 1
    assert (w.coupling.method, w.coupling.alpha, w.labels[0]) == ("search", 2, ("a", "b"))


def test_one_bad_held_assignment_undoes_them_all(w):
    def assign():
        with w.hold_trait_notifications():
            w.alpha, w.method = 2, "none"

    with pytest.raises(ValueError, match="Unknown method"):
        assign()
    assert (w.alpha, w.method) == (1, "cgv")


def test_an_observer_sees_the_whole_new_state(w, screen):
    seen = []
    w.observe(lambda change: seen.append((change.new[0], w.coupling.marginals[0])), "marginals")
    screen.do("set", axis=0, index=0, value=1)
    assert seen == [((1, 0, 0, 0, 0, 0), mec.Marginal([1, 0, 0, 0, 0, 0], name="X"))]


def test_observers_end_on_the_newest_value_when_one_of_them_assigns(w):
    w.observe(lambda _: setattr(w, "method", "greedy"), "marginals")
    seen = changes_of(w, "coupling")
    w.marginals = [[1, 1], [1, 2]]
    assert [change.new for change in seen] == [w.coupling]


def test_traits_can_be_linked(w, screen):
    slider, other = ipywidgets.FloatSlider(2), mec.MECWidget(method="greedy")
    ipywidgets.link((slider, "value"), (w, "alpha"))
    ipywidgets.link((w, "marginals"), (other, "marginals"))
    assert w.alpha == 2
    screen.do("alpha", value="1/2")
    screen.do("set", axis=1, index=2, value=0.333, gesture="drag")
    assert (slider.value, other.marginals) == (0.5, w.marginals)
    other.marginals = [[1, 1], [1, 2]]
    assert w.coupling.shape == (2, 2)


def test_scenes_from_many_threads_are_numbered_in_order_and_each_is_whole(w):
    scenes = changes_of(w, "_scene")

    def assign(seed):
        for marginals in np.random.default_rng(seed).dirichlet(np.ones(4), (20, 2)):
            w.marginals = marginals

    threads = [threading.Thread(target=assign, args=(seed,)) for seed in range(3)]
    for step in (threading.Thread.start, threading.Thread.join):
        list(map(step, threads))
    scenes = [json.loads(change.new) for change in scenes]
    assert [scene["revision"] for scene in scenes] == list(range(2, 62))
    for scene in scenes:
        cells = scene["heatmap"]["data"]["cells"]
        sums = np.bincount([cell["row"] for cell in cells], [cell["value"] for cell in cells])
        assert sums == pytest.approx([each["value"] for each in scene["sides"][0]["outcomes"]])


def test_a_closed_widget_is_freed():
    mec.MECWidget().close()  # the shared code stays, so let it be made first
    before = set(OPEN)
    w = mec.MECWidget()
    alive = weakref.ref(w)
    w.close()
    del w
    gc.collect()
    assert alive() is None
    assert set(OPEN) == before


def test_the_shared_code_is_replaced_if_it_is_closed(w):
    w._runtime.close()
    assert mec.MECWidget()._runtime is w._runtime
    assert w._runtime.is_open


def test_ten_widgets_save_under_two_megabytes_of_strict_json():
    marginals = np.random.default_rng(0).dirichlet(np.ones(64), 2)
    widgets = [mec.MECWidget(*marginals, alpha=math.inf, view="orders") for _ in range(10)]
    state = dependency_state(widgets, drop_defaults=False)
    assert 800_000 < len(json.dumps(state, allow_nan=False)) < 2_000_000


def test_altairs_globals_neither_matter_nor_change():
    plain = live_specs()
    with alt.theme.enable("dark"), alt.data_transformers.enable("json"):
        assert live_specs() == plain
        assert "image/png" in mec.MECWidget()._repr_mimebundle_()[0]
        assert (alt.theme.active, alt.data_transformers.active) == ("dark", "json")
    assert (alt.data_transformers.options, alt.renderers.active) == ({}, "default")


def test_choices_go_with_the_pair_unless_they_are_given_with_it():
    w = mec.MECWidget(pair=(1, 0), choices={3: []})
    assert w.choices == {3: ()}
    w.pair = (0, 1)
    assert w.choices == {}


class Guarded(mec.MECWidget):
    @traitlets.validate("alpha")
    def _at_most_two(self, proposal):
        return min(proposal.value, 2)

    @traitlets.validate("marginals")
    def _nothing_too_likely(self, proposal):
        if max(map(max, proposal.value)) > 0.8:
            raise traitlets.TraitError("No outcome may have more than 0.8.")
        return proposal.value


def test_a_subclasss_validator_corrects_a_keyword_an_assignment_and_an_edit(screen_of):
    assert Guarded(alpha=5).alpha == 2
    w = Guarded()
    seen, screen = changes_of(w, "alpha"), screen_of(w)
    w.alpha = 7
    assert (w.alpha, len(seen)) == (2, 1)
    screen.do("undo")
    assert w.alpha == 1
    screen.do("alpha", value="9")
    assert w.alpha == 2
    assert f"{w.coupling.entropy(2):.3f}" in screen.headline()


def test_a_subclasss_validator_refuses_a_keyword_an_assignment_and_an_edit(screen_of):
    with pytest.raises(traitlets.TraitError, match="more than"):
        Guarded([9, 1], [1, 1])
    w = Guarded()
    before = w.marginals
    with pytest.raises(traitlets.TraitError, match="more than"):
        w.marginals = [[9, 1], [1, 1]]
    said = screen_of(w).send("set", axis=0, index=0, value=0.9)
    assert (said, w.marginals) == ("No outcome may have more than 0.8.", before)


def test_jslink_is_refused(w):
    with pytest.raises(TypeError, match="cannot be synced"):
        ipywidgets.jslink((ipywidgets.FloatSlider(), "value"), (w, "alpha"))
