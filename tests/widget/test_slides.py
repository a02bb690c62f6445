"""A lecture in one widget: giving slides, moving through them, and making them on the screen."""

import copy
import itertools
import json
import math
import pickle

import numpy as np
import pytest
import scipy.stats

import mec_widget as mec
from mec_widget.teaching import comparison
from scripts.lecture import shipped_lecture
from tests.support import AWKWARD_LABELS

P, Q = {"sun": 5, "cloud": 3, "rain": 2}, {"bike": 4, "walk": 3, "bus": 3}
SLIDES = [
    {"caption": "The bars.", "mix": 1, "marks": []},
    {"caption": "Who can get below 2 bits?", "mix": 0, "view": "build", "marks": ["this"]},
    {"caption": "Nobody can beat this.", "marks": ["this", "optimum"]},
    {"caption": "Another order.", "alpha": 2, "view": None},
]
MOVES = ((0, 0), (1, 1), (2, 2), (0, 2))
BUILT = [[0.4, 0, 0.1], [0, 0.3, 0], [0, 0, 0.2]]


@pytest.fixture
def w():
    return mec.MECWidget(P, Q, slides=SLIDES)


def apart(p, q):
    return np.outer(p, q)


def rebuilt(w):
    scope = {}
    exec(w.to_code(), scope)
    return scope["w"]


def test_the_widget_opens_on_the_first_slide_or_on_the_one_asked_for(w, screen):
    assert (w.slide, w.mix, w.marks) == (0, 1, ())
    assert screen.scene["slide"] == {"caption": "The bars.", "position": 0, "count": 4}
    later = mec.MECWidget(P, Q, slides=SLIDES, slide=2)
    assert (later.mix, later.view, later.marks) == (0, "build", ("this", "optimum"))
    assert (mec.MECWidget().slides, mec.MECWidget().slide) == ((), 0)


def test_a_table_that_the_room_built_stays_when_the_optimum_is_revealed(w, screen):
    w.slide = 1
    for cell in MOVES:
        screen.do("place", value=cell)
    assert "optim" not in screen.headline()
    screen.do("slide", value=2)
    assert w.moves == MOVES
    bits = scipy.stats.entropy(np.ravel(BUILT), base=2)
    assert screen.headline() == f"Joint entropy {bits:.3f} bits proven optimal"
    screen.do("slide", value=3)  # Build closes
    np.testing.assert_allclose(w.coupling.to_dense(), BUILT)


def test_a_seen_slide_comes_back_as_it_was_left_until_the_lecture_starts_again(w, screen):
    w.mix, w.slide, w.sort, w.slide = 0.5, 1, True, 0
    assert (w.mix, w.sort) == (0.5, False)
    w.log_scale, w.slide = True, 1
    assert (w.sort, w.log_scale) == (True, False)
    screen.do("restart")
    assert (w.slide, w.mix, w.log_scale) == (0, 1, False)
    screen.do("undo")
    assert (w.slide, w.sort) == (1, True)
    screen.do("redo")
    w.slide = 1
    assert not w.sort


def test_a_jump_applies_the_slides_between_and_does_not_count_them_as_seen(w):
    w.family, w.slide = "tsallis", 3
    assert (w.family, w.mix, w.marks, w.alpha) == ("tsallis", 0, ("this", "optimum"), 2)
    w.slide = 1
    assert (w.family, w.view, w.alpha) == ("tsallis", "build", 1)
    w.moves, w.slide = MOVES, 2
    assert w.moves == MOVES


def test_bare_numbers_on_a_slide_keep_the_rooms_labels_and_labelled_ones_do_not():
    slides = [{}, {"marginals": [[1, 1, 2], [2, 1, 1]]}, {"marginals": [P, Q]}]
    w = mec.MECWidget(P, Q, slides=slides)
    w.labels, w.slide = [list("abc"), list("def")], 1
    assert (w.labels[0], w.marginals[0]) == (("a", "b", "c"), (0.25, 0.25, 0.5))
    w.slide = 2
    assert w.labels[0] == tuple(P)


@pytest.mark.parametrize(
    ("slide", "edit"),
    [
        ({"moves": [(2, 2)], "view": "build"}, [[1, 1], [1, 1]]),
        ({"locked": [(0, 2)]}, [[1, 1], [1, 1]]),
        ({"step": 3, "view": "steps"}, [[1, 1], [1, 1]]),
        ({"joint": BUILT}, [[1, 1, 1], [1, 1, 1]]),
        ({"method": "exact"}, [range(1, 40), range(2, 50)]),
    ],
    ids=lambda each: next(iter(each)) if isinstance(each, dict) else "",
)
def test_a_slide_that_an_edit_has_made_impossible_is_shown_as_written(screen_of, slide, edit):
    w, written = mec.MECWidget(P, Q, slides=[{}, slide]), mec.MECWidget(P, Q, **slide)
    w.marginals = edit
    edited, screen = w.marginals, screen_of(w)
    screen.do("slide", value=1)
    assert screen.scene["sides"] == screen_of(written).scene["sides"]
    assert screen.scene["heatmap"] == screen_of(written).scene["heatmap"]
    assert "shown as written" in screen.scene["note"]
    screen.do("slide", value=0)
    assert (w.marginals, screen.scene["note"]) == (edited, "")


@pytest.mark.parametrize(
    ("slide", "words"),
    [
        ({"mix": 2}, "mix"),
        ({"captoin": "x"}, "Did you mean 'caption'"),
        ({"slide": 0}, "cannot set 'slide'"),
        ({"coupling": None}, "cannot set 'coupling'"),
        ({"caption": 3}, "must be text"),
        ({"caption": "x" * 2001}, "2,000 characters"),
        ("A caption", "must be a dictionary"),
        ({"moves": [(7, 0)]}, "7"),
        ({"joint": [[1, 0], [0, 0]]}, "shape"),
        ({"marginals": [range(1, 40), range(2, 50)], "method": "exact"}, "26"),
        ({"method": lambda p, q: 1 / 0}, "ZeroDivisionError"),
        ({"methods": {"Mine": np.outer}}, "another function"),
    ],
    ids=range(12),
)
def test_a_bad_slide_is_named_when_it_is_given_and_nothing_changes(w, slide, words):
    w.methods, w.slide = {"Mine": apart}, 2
    before = w._scene
    with pytest.raises((ValueError, TypeError), match=rf"Slide 2 \(slides\[1\]\): .*{words}"):
        w.slides = [{}, slide, {}]
    assert (w._scene, len(w.slides)) == (before, 4)


def test_200_slides_are_taken_and_more_are_refused_before_any_is_checked(screen_of):
    w = mec.MECWidget(P, Q, slides=[{"mix": n / 200} for n in range(200)], slide=199)
    assert w.mix == 0.995
    assert "up to 200" in screen_of(w).send("add slide")
    with pytest.raises(ValueError, match="up to 200 slides"):
        w.slides = itertools.repeat({"mix": "bad"})


@pytest.mark.parametrize("position", [4, -1, 1.0, True, None])
def test_a_position_that_is_no_slides_is_refused(w, position):
    with pytest.raises((ValueError, TypeError), match="slide must be"):
        w.slide = position
    with pytest.raises(ValueError, match="no slides"):
        mec.MECWidget(slide=1)


def test_a_jump_solves_one_state_and_sends_one_scene(screen_of, monkeypatch):
    slides = [{"marginals": [[n, 2, 3], [3, n]]} for n in range(1, 41)]
    screen, solved, heard = screen_of(mec.MECWidget(slides=slides)), set(), []
    solve = comparison.solve
    monkeypatch.setattr(comparison, "solve", lambda m, *rest: solved.add(m) or solve(m, *rest))
    screen.widget.observe(lambda change: heard.append(change.name), ["slide", "coupling", "_scene"])
    screen.do("slide", value=39)
    assert (len(solved), sorted(heard)) == (1, ["_scene", "coupling", "slide"])


def test_each_slide_has_its_own_undo(w, screen):
    screen.do("set", axis=0, index=0, value="0.6")
    screen.do("slide", value=1)
    assert not screen.scene["toolbar"]["canUndo"]
    screen.do("undo")
    assert (w.slide, w.marginals[0][0]) == (1, 0.6)
    screen.do("slide", value=0)
    screen.do("undo")
    assert (w.slide, w.marginals[0][0]) == (0, 0.5)
    screen.do("slide", value=1)
    assert w.marginals[0][0] == 0.6


def test_traits_that_are_assigned_with_the_position_are_for_that_slide(w):
    with w.hold_trait_notifications():
        w.alpha, w.slide = 0.5, 3
    assert w.alpha == 0.5
    w.slide = 0
    assert w.alpha == 1


def test_assigning_slides_keeps_the_work_before_the_first_that_differs(w):
    w.slide, w.moves, w.slide, w.sort = 1, MOVES, 2, True
    w.slides = [*({**each, "caption": "New words."} for each in w.slides), {"mix": 0.5}]
    assert (w.slide, w.sort, len(w.slides)) == (2, True, 5)
    w.slides = [*w.slides[:2], {"log_scale": True}]
    assert (w.moves, w.sort, w.log_scale) == (MOVES, False, True)
    w.slides = []
    assert (w.slide, w.moves, json.loads(w._scene)["slide"]) == (0, MOVES, None)


def test_a_change_to_one_slides_dictionary_is_refused_and_not_ignored(w):
    with pytest.raises(TypeError, match="whole trait"):
        w.slides[0]["caption"] = "Other words."
    assert copy.deepcopy(w.slides)[0] == {"caption": "The bars.", "mix": 1, "marks": ()}


def test_a_function_that_is_added_later_is_on_every_slide(w):
    w.slide = 2
    w.methods["Mine"] = apart
    w.slides = [*w.slides, {"method": "Mine"}]
    for w.slide in range(5):
        assert w.methods == {"Mine": apart}
    assert w.coupling.mutual_information() == pytest.approx(0)


def test_an_added_slide_names_only_what_has_changed(screen_of):
    w = mec.MECWidget(P, Q, method="greedy")
    screen = screen_of(w)
    edits = [
        [],
        [("mix", {"value": 0.5}), ("view", {"value": "flow"})],
        [("label", {"axis": 0, "index": 0, "value": "sol"})],
        [("set", {"axis": 0, "index": 0, "value": "0.6"})],
    ]
    for position, made in enumerate(edits):
        for kind, details in made:
            screen.do(kind, **details)
        screen.do("add slide")
        screen.do("caption", slide=position, value=AWKWARD_LABELS[position])
    assert [each["caption"] for each in w.slides] == list(AWKWARD_LABELS[:4])
    named = [set(each) - {"caption"} for each in w.slides]
    assert named == [set(), {"mix", "view"}, {"labels"}, {"marginals"}]
    assert rebuilt(w).slides == w.slides
    assert [w.to_code().count(name) for name in ("greedy", "mix", "flow")] == [1, 1, 1]
    w.slide = 0
    assert (w.mix, w.view, w.labels[0][0]) == (0, None, "sun")


def test_adding_or_removing_a_slide_leaves_what_the_others_show(w, screen):
    w.sort = True
    screen.do("add slide")
    assert (w.slide, w.slides[1], w.slides[2]["sort"]) == (1, {"caption": "", "sort": True}, False)
    screen.do("remove slide")
    assert w.slides == mec.MECWidget(P, Q, slides=SLIDES).slides
    screen.do("remove slide")
    assert w.slides[1] == {**SLIDES[2], "mix": 0, "view": "build", "marks": ("this", "optimum")}
    screen.do("undo")
    assert (len(w.slides), w.slide, w.marks) == (4, 1, ("this",))
    for _ in range(4):
        screen.do("remove slide")
    assert (w.slides, w.mix) == ((), 1)
    assert "no slide" in screen.send("remove slide")


def test_an_added_slide_keeps_labels_that_look_like_positions(screen_of):
    w = mec.MECWidget([1, 2], [1, 3], slides=[{}])
    w.marginals = [{"1": 1, "2": 2}, [1, 3]]
    screen_of(w).do("add slide")
    assert rebuilt(w).slides[1]["marginals"][0].outcomes == ("1", "2")


def test_an_edit_is_in_the_code_of_its_slide_only_after_update_slide(w, screen):
    w.sort, w.slide = True, 3
    assert "edits on other slides are not in this code" in w.to_code()
    screen.do("restart")
    w.sort = True
    screen.do("update slide")
    assert (w.slides[0], w.slides[1]["sort"]) == ({**SLIDES[0], "marks": (), "sort": True}, False)
    w.slide = 1
    assert "edits" not in w.to_code()
    assert rebuilt(w).slides == w.slides


def test_each_stored_form_holds_the_slides_the_position_and_the_screen(screen_of, tmp_path):
    slides = [
        *SLIDES,
        {"alpha": math.inf, "joint": BUILT, "labels": [[1, 2.5, (3, 4)], ["a", "b", "c"]]},
    ]

    def call():
        return mec.MECWidget(P, Q, slides=slides, keep=tmp_path / "lecture.json")

    w = call()
    w.mix, w.slide, w.moves = 0.3, 1, MOVES
    screen_of(w).do("caption", slide=0, value="Les barres. 棒")
    forms = [copy.copy(w), pickle.loads(pickle.dumps(w)), call(), from_code := rebuilt(w)]
    for other in forms:
        assert (other.slides, other.slide, other.moves) == (w.slides, 1, MOVES)
        other.slide = 3
        np.testing.assert_allclose(other.coupling.to_dense(), BUILT)
        other.slide = 4
        assert (other.alpha, other.coupling.marginals[0].outcomes[2]) == (math.inf, (3, 4))
        other.slide = 0
        assert other.mix == (1 if other is from_code else 0.3)


def test_other_slides_in_the_code_win_over_the_kept_ones(tmp_path):
    path = tmp_path / "lecture.json"
    mec.MECWidget(P, Q, slides=SLIDES, keep=path).slide = 2
    assert mec.MECWidget(P, Q, slides=SLIDES[:3], keep=path).slide == 0
    assert mec.MECWidget(P, Q, slides=SLIDES, keep=path).slide == 2
    assert json.loads(path.read_text())["looked"]  # so it pushes no work out of the file


def test_kept_slides_get_a_function_back_when_it_is_added_again(screen_of, tmp_path):
    def cell():
        w = mec.MECWidget(P, Q, keep=tmp_path / "lecture.json")
        w.methods["Mine"] = apart
        return w

    w = cell()
    for w.method in ("cgv", "Mine", "greedy"):
        screen_of(w).do("add slide")
    again = cell()
    assert (again.slides, again.slide) == (w.slides, 2)
    again.slide = 1
    assert (again.method, again.methods) == ("Mine", {"Mine": apart})


def test_a_slide_keeps_the_table_of_a_function_that_cannot_be_stored():
    w = mec.MECWidget(P, Q, slides=[{}, {"method": lambda p, q: BUILT}, {"method": "independent"}])
    with pytest.warns(UserWarning, match="Functions are not stored"):
        forms = [pickle.loads(pickle.dumps(w)), rebuilt(w)]
    for other in forms:
        other.slide = 1
        np.testing.assert_allclose(other.coupling.to_dense(), BUILT)
        other.slide = 2
        assert other.coupling.method == "independent"


def test_the_still_picture_has_the_caption_as_text():
    data, _ = mec.MECWidget(slides=[{"caption": "<b>1</b> & 2"}, {}])._repr_mimebundle_()
    assert "Slide 1 of 2. &lt;b&gt;1&lt;/b&gt; &amp; 2" in data["text/html"]
    assert data["text/plain"].startswith("Slide 1 of 2. <b>1</b> & 2\n")


def test_the_shipped_lecture_says_what_its_slides_show(screen_of):
    w = shipped_lecture()
    screen, story = screen_of(w), ""
    for position, slide in enumerate(w.slides):
        w.slide = position
        screen.do("idle")
        story += slide["caption"]
        if "Nobody can beat" not in story:
            assert "optim" not in json.dumps([screen.scene["readout"], screen.scene["panel"]])
        if "below 1.95 bits" in slide["caption"]:  # the obvious way fails, and the trick works
            assert mec.couple(*w.marginals, method="greedy").entropy() > 1.95
            w.moves = [(0, 1), (0, 2), (1, 0), (2, 0)]
            assert w.built.entropy() < 1.95
        if "0.40 + 0.15 = 0.55" in slide["caption"]:
            np.testing.assert_allclose(w.coupling.to_dense()[0], [0, 0.4, 0.15])
        if "Click a dip" in slide["caption"]:
            assert "optimum" in [entry["label"] for entry in screen.scene["panel"]["key"]]
        if "Nobody can beat" in slide["caption"]:
            assert screen.headline() == "Joint entropy 1.904 bits proven optimal"
        if "every row and column fits" in slide["caption"]:
            assert "complete" in screen.scene["panel"]["caption"]
        assert screen.scene["note"] == ""
    topics = ["coupling", "Your turn", "the meet", "Algorithm 1", "one bit", "Rényi", "Tsallis"]
    assert sorted(topics, key=story.index) == topics
