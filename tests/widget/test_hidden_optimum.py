"""What `marks` and `menu` hide stays hidden."""

import json
import re
import threading

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.widget.examples import EXAMPLES
from mec_widget.widget.state import MARKS
from mec_widget.widget.views import VIEWS
from tests.support import P, Q

ALL_BUT_THE_OPTIMUM = [name for name in MARKS if name != "optimum"]


def words_of(screen):
    """All that is said of the table. The menus' entries and the charts' field names are not."""
    parts = [screen.scene[part] for part in ("readout", "ruler", "panel", "note", "offers")]
    return re.sub(r'"optimal": false', "", json.dumps(parts))


def names_it(screen):
    return re.findall("optim|best|No coupling has less", words_of(screen))


@pytest.mark.parametrize("view", VIEWS)
@pytest.mark.parametrize("marginals", [(P, Q), ([55, 45], [40, 35, 25])], ids=["6×6", "2×3"])
def test_no_view_names_the_optimum(screen_of, view, marginals):
    w = mec.MECWidget(*marginals, view=view, marks=ALL_BUT_THE_OPTIMUM, step=3)
    screen = screen_of(w)
    while view == "build" and (free := screen.scene["heatmap"]["data"]["open"]):
        screen.do("place", value=free[-1]["pick"])
    for w.method in ("cgv", "exact"):
        screen.do("idle")
        assert names_it(screen) == []
        assert "optim" not in w._repr_mimebundle_()[0]["text/plain"]
    w.marks = None
    assert view == "steps" or names_it(screen)


def test_compare_has_no_bar_at_the_optimum_unless_the_menu_asks_for_it(screen_of):
    w = mec.MECWidget(view="compare", marks=["this"])
    optimum = f"{mec.couple(P, Q, method='exact').entropy():.3f}"
    assert optimum not in words_of(screen_of(w))
    w.menu = ["exact"]
    assert (optimum in words_of(screen_of(w)), names_it(screen_of(w))) == (True, [])


@pytest.mark.parametrize("p", [[55, 45], [55, 25, 20]], ids=["whole", "slice"])
def test_no_corner_of_the_hill_gives_its_entropy_or_its_cells(screen_of, p):
    q = [45, 40, 15]
    w = mec.MECWidget(p, q, view="landscape", method="independent", corners=["cgv", "exact"])
    optimum = f"{mec.couple(p, q, method='exact').entropy():.3f}"
    for w.marks, is_shown in ((None, True), (["this"], False)):
        data = screen_of(w).scene["panel"]["figure"]["data"]
        texts = [row.get("text") or row["tip"] for row in data["words"] + data["spots"]]
        assert (optimum in " ".join(texts), bool(data["cells"])) == (is_shown, is_shown)


def test_a_ruler_that_is_only_absent_leaves_the_star_on_the_hill(screen_of):
    assert names_it(screen_of(mec.MECWidget([1, 2], [2, 3, 4], view="landscape", controls=[])))


@pytest.mark.parametrize("example", EXAMPLES)
def test_an_example_does_not_name_it(screen_of, example):
    screen = screen_of(mec.MECWidget(marks=["this"]))
    screen.do("example", value=example)
    assert names_it(screen) == []


def test_prove_is_offered_only_for_a_price_bound_and_does_not_name_it(screen_of, monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
    w = mec.MECWidget([5, 3, 2], [4, 3, 3], marks=["this"])
    screen = screen_of(w)
    assert "prove" not in screen.scene["controls"]
    w.marks = ["this", "price bound"]
    screen.do("prove")
    screen.do("idle")
    assert ("prove" in screen.scene["controls"], names_it(screen)) == (True, [])


def test_undo_and_redo_leave_the_marks_and_the_menu(w, screen):
    screen.do("method", value="exact")
    screen.do("set", axis=0, index=0, value="0.5")
    screen.do("method", value="greedy")
    w.marks, w.menu = ["this"], ["cgv", "greedy"]
    seen = set()
    for edit in ["undo"] * 4 + ["redo"] * 4:
        screen.do(edit)
        assert list(screen.marks()) == ["this"]
        assert [each["value"] for each in screen.scene["toolbar"]["methods"]] == ["cgv", "greedy"]
        seen.add(w.marginals[0][0])
    assert seen == {0.4, 0.5}


def test_undo_keeps_a_function_that_the_marks_name(w, screen):
    screen.do("mix", value=0.5)
    w.methods = {"Mine": np.outer}
    w.marks = ["Mine"]
    for _ in range(2):
        screen.do("undo")
    assert (w.mix, list(screen.marks())) == (0, ["Mine"])
