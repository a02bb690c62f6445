"""The table shown can come from anywhere, and every view reads it."""

import base64
import copy
import gzip
import json
import pickle
import re
import threading

import ipywidgets
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import scipy.stats

import mec_widget as mec
from mec_widget.widget import proving
from mec_widget.widget.views import VIEWS
from mec_widget.widget.widget import page_fragment

TABLE = ((0.25, 0.125, 0.125), (0.125, 0.375, 0.0))
ROWS, COLUMNS = (0.5, 0.5), (0.375, 0.5, 0.125)
BITS = f"{scipy.stats.entropy(np.ravel(TABLE), base=2):.3f}"
MOVES = [(0, 0), (0, 1), (1, 1), (1, 2)]
BY_HAND = ((0.375, 0.125, 0), (0, 0.375, 0.125))


@pytest.fixture
def w():
    widget = mec.MECWidget(ROWS, COLUMNS, joint=TABLE)
    yield widget
    widget.close()


def offers(screen):
    return {offer["text"]: offer["edit"] for offer in screen.scene["offers"]}


def press(screen, text):
    edit = offers(screen)[text]
    screen.do(edit["type"], value=edit["value"])


@pytest.mark.parametrize(
    "view", [None, *(each for each in VIEWS if each not in ("build", "steps"))]
)
def test_every_view_shows_the_users_table(w, screen, view):
    w.view = view
    cells = screen.scene["heatmap"]["data"]["cells"]
    assert {(each["row"], each["column"]): each["value"] for each in cells} == {
        cell: mass for cell, mass in np.ndenumerate(TABLE) if mass
    }
    assert (screen.scene["readout"]["value"], screen.marks()["this"]) == (f"{BITS} bits", BITS)
    assert screen.scene["toolbar"]["method"] == "table"


def test_compare_has_a_row_for_it_and_forgets_it_afterwards(w, screen):
    w.view = "compare"
    [chosen] = [row for row in screen.scene["panel"]["figure"]["data"]["rows"] if row["chosen"]]
    assert chosen["text"].startswith(BITS)
    w.joint = None
    assert "Your table" not in str(screen.scene)


@pytest.mark.parametrize(
    "given",
    [
        np.array(TABLE),
        [[2, 1, 1], [1, 3, 0]],
        scipy.sparse.csr_matrix(np.array(TABLE)),
        pd.DataFrame(TABLE, ["a", "b"], ["c", "d", "e"]),
        mec.Coupling.from_joint(TABLE),
        {(1, 1): 3, (0, 0): 2, ("1", "2"): 1, (0, 2): 1, (1, 0): 1},
    ],
    ids=lambda given: type(given).__name__,
)
def test_it_takes_a_table_in_any_form(given):
    w = mec.MECWidget(ROWS, COLUMNS, joint=given)
    assert w.joint == TABLE == tuple(map(tuple, w.coupling.to_dense()))


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ([[0.25, 0.125, 0.125], [0.25, 0.125, 0.125]], "column '2' of 'Y' sums to 0.25, not 0.5"),
        (np.transpose(TABLE), "Transpose it"),
        ([[0.5, 0.125, -0.125], [-0.125, 0.375, 0.25]], "negative"),
        ({(0, 3): 1}, "no outcome 3"),
        ({0: 1}, "tuple of 2 outcomes"),
        ({(0, 0): 1, ("1", "1"): 1}, "same cell"),
        ({}, "all zeros"),
        ("table", "numbers"),
    ],
)
def test_a_table_that_does_not_fit_is_refused(w, given, message):
    with pytest.raises((ValueError, TypeError), match=message):
        w.joint = given
    assert w.joint == TABLE


@pytest.mark.parametrize(
    ("edit", "stays"),
    [
        ({"kind": "set", "axis": 0, "index": 0, "value": 0.3, "gesture": "drag"}, False),
        ({"kind": "method", "value": "cgv"}, False),
        ({"kind": "example", "value": "tight"}, False),
        ({"kind": "label", "axis": 0, "index": 0, "value": "sun"}, True),
        ({"kind": "alpha", "value": "2"}, True),
        ({"kind": "show", "side": 0, "value": 1}, True),
    ],
    ids=lambda each: each["kind"] if isinstance(each, dict) else "",
)
def test_it_goes_with_a_marginal_or_the_method_and_undo_brings_it_back(w, screen, edit, stays):
    screen.do(**edit)
    assert (w.joint, w.coupling.method) == ((TABLE, "table") if stays else (None, "cgv"))
    assert (w.coupling.alpha, w.coupling.marginals[0].labels) == (w.alpha, w.labels[0])
    screen.do("undo")
    assert w.joint == TABLE


def test_it_is_shown_unmixed_and_can_then_be_mixed(w):
    w.mix = 0.5
    assert w.coupling.to_dense() == pytest.approx((TABLE + np.outer(ROWS, COLUMNS)) / 2)
    w.joint = BY_HAND
    assert (w.mix, w.coupling.to_dense().tolist()) == (0, list(map(list, BY_HAND)))


def test_it_can_be_linked(w):
    other = mec.MECWidget(ROWS, COLUMNS)
    ipywidgets.link((w, "joint"), (other, "joint"))
    other.joint = BY_HAND
    assert w.joint == BY_HAND


@pytest.mark.parametrize("shape", [(2, 3), (3, 2, 2), (30, 30)])
def test_code_copies_pickles_and_the_kept_file_have_it_exactly(tmp_path, shape):
    table = np.random.default_rng(0).dirichlet(np.ones(np.prod(shape))).reshape(shape)
    marginals = mec.Coupling.from_joint(table).marginals
    w, scope = mec.MECWidget(*marginals, keep=tmp_path / "w.json"), {}
    w.joint, w.mix = table + 1e-9, 0.25
    exec(w.to_code(), scope)
    kept = mec.MECWidget(*marginals, keep=tmp_path / "w.json")
    for other in (scope["w"], copy.copy(w), pickle.loads(pickle.dumps(w)), kept):
        assert (other.joint, other.mix) == (w.joint, 0.25)


def test_a_table_too_large_to_fill_reads_as_its_cells():
    w = mec.MECWidget(np.ones(2000), np.ones(2000), joint=scipy.sparse.eye(2000))
    assert w.joint == {(i, i): 1 / 2000 for i in range(2000)}


def test_it_borrows_no_claim_from_the_method(w, screen):
    w.method, w.joint = "exact", TABLE
    assert not w.coupling.bounds().optimal
    assert screen.headline().endswith("above the optimum")
    w.joint = mec.couple(ROWS, COLUMNS, method="exact").to_dense()
    assert screen.headline().endswith("proven optimal")


def test_a_table_that_beats_every_method_is_the_best_found(screen_of):
    rng = np.random.default_rng(0)
    table = np.zeros((100, 300))
    table[np.arange(300) % 100, np.arange(300)] = rng.dirichlet(np.ones(300))
    screen = screen_of(mec.MECWidget(table.sum(axis=1), table.sum(axis=0), joint=table))
    screen.do("idle")
    assert screen.marks()["best found"] == screen.marks()["this"] < screen.marks()["greedy"]


def test_a_table_finished_by_hand_stays_when_another_view_opens(screen_of):
    w = mec.MECWidget(ROWS, COLUMNS, view="build", moves=MOVES)
    screen = screen_of(w)
    headline = screen.headline()
    assert (w.joint, w.coupling.method) == (None, "cgv")
    screen.do("view", value="information")
    assert (w.joint, screen.headline()) == (BY_HAND, headline)
    assert screen.scene["toolbar"]["method"] == "hand"
    screen.do("method", value="greedy")
    assert (w.joint, w.moves) == (None, tuple(MOVES))
    screen.do("method", value="hand")
    assert w.joint == BY_HAND


def fill_by_hand(screen):
    screen.do("view", value="build")
    for move in MOVES:
        screen.do("place", value=move)


CHOICES = {
    "the ring": lambda screen: screen.do("landscape", x=0.1, y=0, reach=0, gesture="drag"),
    "a method": lambda screen: screen.do("method", value="greedy"),
    "the first method": lambda screen: screen.do("method", value="cgv"),
    "an assigned table": lambda screen: setattr(screen.widget, "joint", TABLE),
}


@pytest.mark.parametrize("choice", CHOICES)
@pytest.mark.parametrize("chosen_in", ["landscape", "build"])
def test_looking_at_a_view_never_changes_the_table(screen_of, tmp_path, choice, chosen_in):
    screen = screen_of(mec.MECWidget(ROWS, COLUMNS, keep=tmp_path / "w.json"))
    w = screen.widget
    fill_by_hand(screen)
    screen.do("view", value="landscape" if choice == "the ring" else chosen_in)
    CHOICES[choice](screen)
    table = w.coupling.to_dense().tolist()
    assert table != list(map(list, BY_HAND))
    for view in [*VIEWS, "build", None, "build"]:
        screen.do("view", value=view)
        assert w.coupling.to_dense().tolist() == table
    kept = mec.MECWidget(ROWS, COLUMNS, keep=tmp_path / "w.json")
    for other in (kept, copy.copy(w), pickle.loads(pickle.dumps(w))):
        other.view = None
        assert other.coupling.to_dense().tolist() == table


def test_a_table_that_is_worked_on_again_is_shown_again(screen_of):
    screen = screen_of(mec.MECWidget(ROWS, COLUMNS, joint=TABLE, moves=MOVES, view="build"))
    screen.do("take back")
    screen.do("place", value=MOVES[-1])
    screen.do("view", value=None)
    assert screen.widget.joint == BY_HAND


@pytest.mark.parametrize("joint", [None, TABLE])
def test_compare_has_a_row_for_a_blend(screen_of, joint):
    w = mec.MECWidget(ROWS, COLUMNS, joint=joint, mix=0.5, view="compare")
    figure = screen_of(w).scene["panel"]["figure"]
    [chosen] = [row for row in figure["data"]["rows"] if row["chosen"]]
    assert figure["signals"]["methods"][chosen["row"]] == "Mix"
    bits = scipy.stats.entropy(w.coupling.to_dense().ravel(), base=2)
    assert (chosen["text"][:5], chosen["pick"]) == (f"{bits:.3f}", None)


def test_an_unfinished_table_does_not(screen_of):
    w = mec.MECWidget(ROWS, COLUMNS, view="build", moves=MOVES[:1])
    w.view = None
    assert w.joint is None


def test_one_click_shows_an_observed_table(screen_of):
    screen = screen_of(mec.MECWidget.from_joint(TABLE))
    assert screen.widget.coupling.method == "cgv"
    press(screen, "Show the observed table")
    assert (screen.widget.joint, offers(screen)) == (TABLE, {})
    assert screen.scene["toolbar"]["method"] == "observed"


def test_one_click_shows_the_better_coupling_that_prove_found(screen_of, monkeypatch):
    screen = screen_of(mec.MECWidget())
    with monkeypatch.context() as patch:
        patch.setattr(threading.Thread, "start", threading.Thread.run)
        patch.setattr(proving, "SECONDS", 0)
        screen.do("prove")
    screen.do("idle")
    press(screen, "Show the better coupling")
    assert (screen.headline(), offers(screen)) == ("Joint entropy 2.446 bits proven optimal", {})


def saved_headlines(w):
    """By the menu's entry, with no view open."""
    packed = re.search('data-mec-scenes="(.*?)"', page_fragment(w))[1]
    page = json.loads(gzip.decompress(base64.b64decode(packed)))
    return page["start"]["method"], {
        scene["at"]["method"]: page["parts"][scene["parts"]["readout"]]["value"]
        for scene in page["scenes"]
        if (scene["at"]["view"], scene["at"]["mix"]) == (None, 0)
    }


def test_a_saved_page_has_the_users_table_and_methods():
    w = mec.MECWidget(ROWS, COLUMNS, joint=TABLE, views=[], methods={"Mine": lambda p, q: BY_HAND})
    start, headlines = saved_headlines(w)
    assert (start, headlines["table"], headlines["cgv"]) == ("table", f"{BITS} bits", "1.406 bits")
    assert headlines["Mine"] == "1.811 bits"


def test_a_saved_page_keeps_a_table_finished_by_hand():
    w = mec.MECWidget(ROWS, COLUMNS, view="build", views=["build"], controls=[], moves=MOVES)
    assert saved_headlines(w) == ("hand", {"hand": "1.811 bits"})
