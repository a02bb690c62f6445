import base64

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers.registry import METHODS
from mec_widget.teaching.sources import sources_with
from mec_widget.widget import edits
from mec_widget.widget.examples import EXAMPLES
from mec_widget.widget.views import VIEWS
from tests.support import AWKWARD_LABELS, P


def test_no_two_edits_have_one_type():
    of_views = [kind for view in VIEWS.values() for kind in view.edits]
    assert len({*of_views, *edits._EDITS}) == len(of_views) + len(edits._EDITS)


def test_no_method_has_the_name_of_another_source():
    assert [name for name, source in sources_with({}).items() if name != source.name] == []


def test_a_new_view_leaves_the_tabs_of_a_stored_default_alone(monkeypatch, screen_of):
    stored = list(VIEWS)
    monkeypatch.setitem(VIEWS, "new", VIEWS["flow"])
    tabs = [each["name"] for each in screen_of(mec.MECWidget(views=stored)).scene["views"]]
    assert set(stored) - set(tabs) == {"tree", "prices"}


def test_dragging_to_one_and_back_restores_the_others_and_is_one_undo_step(w, screen):
    for value in (0.7, 1, 0.4):
        screen.do("set", axis=0, index=0, value=value, gesture="drag")
    assert w.marginals[0] == tuple(P)
    screen.do("set", axis=0, index=0, value=0.7, gesture="drag")
    assert w.marginals[0] == pytest.approx([0.7, *np.divide(P[1:], 2)])
    screen.do("undo")
    assert (w.marginals[0], screen.scene["toolbar"]["canUndo"]) == (tuple(P), False)
    screen.do("redo")
    assert w.marginals[0][0] == 0.7


def test_a_drag_goes_on_from_what_python_assigns_during_it(w, screen):
    screen.do("set", axis=0, index=0, value=0.7, gesture="drag")
    w.marginals = [[2, 1, 1], [1]]
    screen.do("set", axis=0, index=0, value=0.8, gesture="drag")
    assert w.marginals == ((0.8, 0.1, 0.1), (1,))


def test_a_locked_outcome_keeps_its_value_through_drags_and_removals(w, screen):
    screen.do("lock", axis=0, index=1)
    screen.do("set", axis=0, index=0, value="70%")
    assert w.marginals[0] == (0.7, 0.3, 0, 0, 0, 0)
    screen.do("remove", axis=0, index=0)
    assert (w.marginals[0], w.locked) == ((0.3, *[0.175] * 4), ((0, 0),))
    screen.do("add", axis=0)
    assert w.labels[0] == ("2", "3", "4", "5", "6", "7")


def test_sorted_rows_hold_still_until_the_drag_ends(w, screen):
    def first_row():
        return screen.scene["sides"][0]["outcomes"][0]["label"]

    w.sort = True
    screen.do("set", axis=0, index=5, value=0.9, gesture="drag")
    screen.do("idle")
    assert first_row() == "1"
    screen.do("release")
    assert first_row() == "6"


@pytest.mark.parametrize(
    ("traits", "edit", "message"),
    [
        ({}, {"value": "abc"}, "'abc' is not a number"),
        ({}, {"value": "25"}, "must be from 0 to 1"),
        ({}, {"value": "1/0"}, "not a number"),
        ({"locked": [(0, 1)]}, {"value": 0.9}, "at most 0.7"),
        ({"locked": [(0, 0)]}, {"value": 0.1}, "is locked"),
        ({"locked": [(0, i) for i in range(1, 6)]}, {"value": 0.1}, "no other unlocked"),
        ({"frozen": ["X"]}, {"value": 0.1}, "X is frozen"),
        ({"frozen": ["Y"]}, {"kind": "example", "value": "tight"}, "Y is frozen"),
        ({"method": "exact"}, {"kind": "add marginal"}, "Use method 'search'"),
        ({"marginals": [[1], [1]]}, {"kind": "remove"}, "at least one outcome"),
        ({"marginals": [[1] * 64, [1]]}, {"kind": "add"}, "Up to 64"),
        ({}, {"kind": "remove marginal"}, "two or more"),
        ({}, {"kind": "alpha", "value": "big"}, "not an order"),
        ({}, {"kind": "table", "file": base64.b64encode(b"hello").decode()}, "no numbers"),
    ],
)
def test_a_bad_edit_is_answered_and_changes_nothing(screen_of, traits, edit, message):
    w = mec.MECWidget(**traits)
    before = w.to_code()
    assert message in screen_of(w).send(**{"kind": "set", "axis": 0, "index": 0, **edit})
    assert w.to_code() == before


def test_removing_a_marginal_carries_locks_freezes_and_the_pair_along(w, screen):
    screen.do("add marginal")
    w.frozen, w.locked = ["Z"], [("Y", "2")]
    assert w.pair == (0, 2)
    screen.do("remove marginal", axis=0)
    assert (w.names, w.pair, w.frozen, w.locked) == (("Y", "Z"), (0, 1), (1,), ((0, 1),))


def test_undo_is_no_way_round_a_freeze(w, screen):
    screen.do("set", axis=0, index=0, value=0.5)
    w.frozen = [0]
    screen.do("undo")
    assert w.marginals[0][0] == 0.5


def test_costly_marks_wait_until_dragging_stops_and_are_never_stale(w, screen):
    assert screen.marks()["optimum"] == "2.446"
    screen.do("set", axis=0, index=0, value=0.5)
    assert (screen.marks()["best found"], screen.scene["incomplete"]) == ("…", True)
    screen.do("idle")
    assert screen.marks()["optimum"] == f"{mec.couple(*w.marginals, method='exact').entropy():.3f}"
    assert not screen.scene["incomplete"]


def test_an_unproven_best_is_not_called_the_optimum(screen_of):
    screen = screen_of(mec.MECWidget(*np.random.default_rng(0).dirichlet(np.ones(12), 2)))
    screen.do("view", value="compare")
    screen.do("idle")
    rows = screen.scene["panel"]["figure"]["data"]["rows"]
    assert "optim" not in str([screen.marks(), screen.scene["readout"], [x["text"] for x in rows]])


def test_the_menu_lists_every_method(screen):
    assert [method["value"] for method in screen.scene["toolbar"]["methods"]] == list(METHODS)


def test_python_can_read_the_coupling_that_a_student_builds(screen_of):
    w = mec.MECWidget([8, 7, 5], [7, 5, 4, 4], view="build")
    screen = screen_of(w)
    for cell in ([1, 0], [2, 1], [0, 2]):
        screen.do("place", value=cell)
    assert w.built is None
    screen.do("place", value=[0, 3])
    assert (w.built.to_dense() * 20).tolist() == [[0, 0, 4, 4], [7, 0, 0, 0], [0, 5, 0, 0]]
    assert "0.300 below greedy, level with the optimum" in screen.scene["panel"]["caption"]
    screen.do("take back")
    assert w.built is None


def test_a_long_marginal_is_summarised_but_the_figures_are_in_full(screen_of):
    marginals = np.random.default_rng(0).dirichlet(np.ones(3000), 2)
    scene = screen_of(mec.MECWidget(*marginals)).scene
    outcomes = scene["sides"][0]["outcomes"]
    assert (len(outcomes), outcomes[-1]["label"]) == (21, "other")
    assert sum(cell["value"] for cell in scene["heatmap"]["data"]["cells"]) == pytest.approx(1)
    assert scene["readout"]["value"] == f"{mec.couple(*marginals, method='cgv').entropy():.3f} bits"
    assert "20 largest of 3,000" in scene["note"]


def test_an_observed_table_is_marked_while_its_marginals_stand(screen_of):
    w = mec.MECWidget.from_joint([[2, 1], [1, 0]])
    screen = screen_of(w)
    assert [screen.marks()[name] for name in ("optimum", "observed", "independent")] == [
        "0.811",
        "1.500",
        "1.623",
    ]
    screen.do("set", axis=0, index=0, value=0.5)
    assert "observed" not in screen.marks()


def test_each_example_makes_its_point(w, screen):
    def chosen(name):
        screen.do("example", value=name)
        assert screen.scene["note"] == EXAMPLES[name].point
        return w.coupling.bounds(), mec.couple(*w.marginals, alpha=w.alpha)

    _, best = chosen("majorizes")
    assert mec.majorizes(*w.marginals)
    assert best.bounds().lower > best.bounds().meet
    bounds, best = chosen("tight")
    assert (bounds.value - bounds.meet, len(best.masses)) == (pytest.approx(0.9), 11)
    bounds, best = chosen("greedy")
    assert bounds.value - best.entropy() == pytest.approx(0.3)
    _, low = chosen("order")
    w.alpha = 2
    assert len(low.masses) < len(w.coupling.masses)
    assert low.entropy(2) > w.coupling.entropy() + 0.1
    chosen("worked")
    w.step = 6
    assert "2.635 bits" in screen.scene["panel"]["caption"]


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_examples_note_goes_when_a_change_could_make_it_false(screen, name):
    for kind, value in [("alpha", "inf"), ("entropy", "tsallis 2.0"), ("method", "independent")]:
        screen.do("example", value=name)
        screen.do("view", value="flow")
        assert screen.scene["note"] == EXAMPLES[name].point
        screen.do(kind, value=value)
        asked_for = (name, kind) == ("order", "alpha")
        assert bool(screen.scene["note"]) == asked_for


@pytest.mark.parametrize(("text", "advised"), [("25", True), ("150%", False), ("-3", False)])
def test_a_percent_sign_is_advised_only_where_it_would_help(screen, text, advised):
    error = screen.send("set", axis=0, index=0, value=text)
    assert ("must be from 0 to 1" in error, "add %" in error) == (True, advised)


EDITS = st.one_of(
    st.fixed_dictionaries(
        {
            "kind": st.sampled_from(["set", "set", "lock", "add", "remove", "remove marginal"]),
            "axis": st.integers(0, 2),
            "index": st.integers(0, 3),
            "value": st.sampled_from([0, 1e-30, 0.07, 1 / 3, 1]),
        }
    ),
    *(
        st.fixed_dictionaries({"kind": st.just(kind), "value": st.sampled_from(values), **more})
        for kind, values, more in [
            ("label", AWKWARD_LABELS, {"axis": st.just(0), "index": st.just(0)}),
            ("name", AWKWARD_LABELS, {"axis": st.just(1)}),
            ("show", [0, 1, 2], {"side": st.integers(0, 1)}),
            ("choose", [[], [4]], {"i": st.just(3)}),
            ("method", list(METHODS), {}),
            ("method", ["observed", "hand"], {}),
            ("alpha", ["0", "0.3", "2000", "inf"], {}),
            ("entropy", ["tsallis 1.0", "renyi inf"], {}),
            ("mix", [0, 0.3, 1], {}),
            ("set", ["0.2", "0.9", "1/3"], {"axis": st.just(0), "index": st.integers(0, 2)}),
            ("view", list(VIEWS), {}),
            ("example", list(EXAMPLES), {}),
            ("step", [1, 4, 9], {}),
            ("place", [[0, 0], [1, 1], [1, 0]], {}),
            *((kind, [True], {}) for kind in ("sort", "log_scale", "add marginal", "undo", "idle")),
        ]
    ),
)


@given(edits=st.lists(EDITS, min_size=5, max_size=14), from_joint=st.booleans())
def test_after_any_edits_the_copied_code_rebuilds_the_state(screen_of, edits, from_joint):
    w = mec.MECWidget.from_joint([[0.1, 0.2], [0.3, 0.4]]) if from_joint else mec.MECWidget()
    for edit in edits:
        assert "a fault" not in (screen_of(w).send(**edit) or "")
    scope = {}
    exec(w.to_code(), scope)
    assert np.array_equal(scope["w"].coupling.to_dense(), w.coupling.to_dense())
    assert scope["w"].to_code() == w.to_code()
    for name in set(w.traits()) - set(w.keys) - {"coupling", "built", "comm", "keys", "log"}:
        assert name.startswith("_") or getattr(scope["w"], name) == getattr(w, name)
