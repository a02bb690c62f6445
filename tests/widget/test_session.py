"""What Python does in a live page, driven here as the page's script would drive it."""

import base64
import gzip
import json
import threading

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.widget import proving
from mec_widget.widget.fingerprint import fingerprint
from mec_widget.widget.pages.opening import opening_of
from mec_widget.widget.pages.saved import saved_scenes, start_of_page
from mec_widget.widget.pages.session import serve
from mec_widget.widget.scene import as_json, scene
from mec_widget.widget.views import VIEWS
from tests.releases.surface import IN_A_BROWSER, opened_by
from tests.support import AWKWARD_LABELS, P, Q


class Page:
    def __init__(self, widget, **opening):
        self.start, self.posted = start_of_page(widget._editor), {}
        self._handle = serve(self.posted.__setitem__)
        self.ask("add", opening=opening_of(self.start))
        self.problem = self.ask("open", **{"edits": [], **opening})["problem"]

    def ask(self, call, **given):
        self._handle(json.dumps({"call": call, "given": {"name": "w", **given}, "id": "result"}))
        return json.loads(self.posted["result"])

    def send(self, kind, **details):
        self.ask("edit", edit={"type": kind, "id": "edit", **details})
        return self.scene["reply"].get("error")

    @property
    def scene(self):
        return json.loads(self.posted["scene w"])


def apart(p, q):
    return np.outer(p, q)


@pytest.mark.parametrize("view", VIEWS)
def test_the_first_live_scene_is_the_saved_one_with_its_proof(screen_of, monkeypatch, view):
    marginals = np.random.default_rng(0).dirichlet(np.ones(16), 2)
    w = mec.MECWidget(*marginals, view=view, methods={"Mine": apart}, method="Mine", mix=0.5)
    if view == "prices":
        monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
        monkeypatch.setattr(proving, "SECONDS", 0.5)
        screen_of(w).do("prove")
        screen_of(w).do("idle")
        assert "price bound" in screen_of(w).marks()
    page = Page(w)
    saved = json.loads(as_json(scene(page.start)))
    if view == "sweep":  # the page computes the curves again, and cannot run the author's function
        assert page.scene["panel"]["key"] == saved["panel"]["key"]
        saved = {key: saved[key] for key in saved.keys() - {"panel", "working", "incomplete"}}
    assert {key: page.scene[key] for key in saved} == saved
    assert "state w" not in page.posted


def test_it_follows_the_reader_to_any_table_that_the_saved_page_can_show():
    page = Page(mec.MECWidget(views=["landscape"]))
    saved = saved_scenes(page.start)
    hills = [each for each in saved["scenes"] if each["at"]["view"] == "landscape"]
    assert {each["at"]["method"] for each in hills} > {"cgv", "greedy", "exact", "comonotone"}
    for each in (each for each in hills if each["at"]["mix"] == 0):
        answer = saved["answers"][each["answers"]][-3]
        edits = [{"type": kind, "value": value} for kind, value in each["at"].items()]
        page.ask("open", edits=[*edits, answer["edit"]])
        assert page.scene["readout"] == saved["parts"][answer["parts"]["readout"]]


def test_a_saved_page_asks_only_for_clicks_that_it_can_answer():
    saved = saved_scenes(start_of_page(mec.MECWidget(controls=["method"])._editor))
    panels = [saved["parts"][each["parts"]["panel"]] for each in saved["scenes"]]
    asking = {panel["view"] for panel in panels if panel and panel["instruction"]}
    assert asking == {"landscape", "compare"}
    assert not any("lick" in panel["caption"] for panel in panels if panel)


def test_what_a_page_cannot_do_is_said_where_it_is_tried():
    page = Page(mec.MECWidget(methods={"Mine": apart}, method="Mine"))
    assert "only in a notebook" in page.send("prove")
    assert "an Excel file" in page.send("table", file=base64.b64encode(b"PK\3\4").decode())
    assert page.send("set", axis=0, index=0, value=0.2, gesture="drag") is None
    page.send("idle")
    assert page.scene["toolbar"]["method"] == "cgv"
    assert page.scene["note"].startswith("Mine is the author's own function")
    for _ in range(2):
        assert page.send("undo") is None
    assert page.scene["readout"]["value"] == f"{mec.entropy(P) + mec.entropy(Q):.3f} bits"


@pytest.mark.parametrize("controls", [["ruler", "code"], ["ruler"]])
def test_a_refusal_names_copy_code_only_if_it_is_there(controls):
    refusal = Page(mec.MECWidget(controls=controls)).send("prove")
    assert ("Copy code" in refusal) == ("code" in controls)


def test_a_state_comes_back_whole_and_can_be_left():
    w = mec.MECWidget()
    page = Page(w)
    page.send("label", axis=0, index=0, value=AWKWARD_LABELS[6])
    page.send("landscape", x=0, y=-0.1, reach=0, gesture="drag")
    again = Page(w, state=page.posted["state w"])
    assert (again.problem, again.scene["heatmap"]) == ("", page.scene["heatmap"])
    assert "state w" not in again.posted
    [offer] = again.scene["offers"]
    again.send(offer["edit"]["type"])
    assert again.scene["heatmap"] == Page(w).scene["heatmap"]


MARGINALS = [{"name": name, "labels": None, "probabilities": [0.5, 0.5]} for name in "XY"]


@pytest.mark.parametrize(
    "state",
    [
        "",
        "[" * 100_000,
        "null",
        json.dumps({"marginals": MARGINALS, "alpha": -1}),
        json.dumps({"marginals": MARGINALS * 5}),
        json.dumps({"marginals": MARGINALS, "method": "os.system"}),
        json.dumps({"marginals": MARGINALS, "joint": {"indices": [[9, 9]], "masses": [1]}}),
    ],
    ids=range(7),
)
def test_a_damaged_link_gets_a_message_and_the_page_works(state):
    page = Page(mec.MECWidget(), state=state)
    assert "cannot be opened" in page.problem
    assert page.scene["readout"]["value"] == "2.696 bits"


@pytest.mark.parametrize("then", [x for release in IN_A_BROWSER.values() for x in release["pages"]])
def test_the_links_and_the_kept_states_of_a_release_open_on_their_tables(then):
    widget = opened_by(then["call"], None)
    zipped = base64.urlsafe_b64decode(then["link"].partition("#mec=1.")[2] + "==")
    own, on_link = (json.loads(each)["state"] for each in then["storage"].values())
    states = {"linked": gzip.decompress(zipped).decode(), "own": own, "on link": on_link}
    for name, state in states.items():
        page = Page(widget, state=state)
        assert page.problem == ""
        assert all(fingerprint(page.start.state)[:16] in key for key in then["storage"])
        opened = json.loads(page.ask("state"))
        shown = [each["probabilities"] for each in opened["marginals"]]
        assert shown == [then["shown"][name][side] for side in ("rows", "columns")]
        assert page.scene["readout"]["value"] == then["shown"][name]["entropy"]


def test_a_full_build_table_in_a_link_is_adopted_when_build_closes():
    widget = mec.MECWidget([3, 1], [3, 1], view="build")
    first = Page(widget)
    for cell in ((0, 1), (0, 0), (1, 0)):
        first.send("place", value=cell)
    second = Page(widget, state=first.ask("state"))
    second.send("view", value=None)
    assert second.scene["readout"]["value"] == "1.500 bits"


SLIDES = [{"caption": "One", "mix": 1}, {"view": "steps", "step": 2}, {"view": None, "alpha": 2}]


def test_a_link_opens_on_its_slide_and_holds_the_slides_only_if_they_are_not_the_pages():
    w = mec.MECWidget(slides=SLIDES)
    page = Page(w)
    page.send("sort", value=True)
    page.send("slide", value=2)
    assert "One" not in page.ask("state")
    for caption in ("One", "Uno"):
        page.send("caption", slide=0, value=caption)
        linked = Page(w, state=page.ask("state"))
        assert (linked.scene["slide"]["position"], linked.scene["toolbar"]["sort"]) == (2, True)
        linked.send("slide", value=0)
        assert (linked.scene["slide"]["caption"], linked.scene["toolbar"]["sort"]) == (
            caption,
            True,
        )


@pytest.mark.parametrize(
    "lecture",
    [
        None,
        {"slide": 3, "seen": []},
        {"slide": 0, "seen": [[-1, None]]},
        {"slide": 0, "seen": [], "start": {"marginals": MARGINALS}, "slides": [{}] * 201},
    ],
    ids=range(4),
)
def test_a_link_with_a_damaged_lecture_gets_a_message(lecture):
    state = json.dumps({"marginals": MARGINALS, "lecture": lecture})
    assert "cannot be opened" in Page(mec.MECWidget(slides=SLIDES), state=state).problem


def test_later_work_is_offered_and_only_an_edit_replaces_it():
    w = mec.MECWidget(slides=SLIDES)
    first = Page(w)
    link = first.ask("state")
    first.send("set", axis=0, index=0, value="0.9")
    page = Page(w, state=link, later=first.posted["state w"])
    assert page.scene["sides"][0]["outcomes"][0]["value"] == 0.4
    page.send("slide", value=1)
    page.send("view", value="flow")
    assert "state w" not in page.posted
    page.send("sort", value=True)
    assert "state w" in page.posted
    offer = page.scene["offers"][0]
    page.send(offer["edit"]["type"])
    assert (offer["text"], page.scene["sides"]) == ("Show your later work", first.scene["sides"])
    assert Page(w, state=link, later=link).scene["offers"] == []
    assert Page(w, state=link, later="{").problem == ""


def test_a_page_has_a_functions_table_for_every_slide():
    slides = [
        {},
        {"marginals": [[1, 1], [1, 1]], "method": apart},
        {"marginals": [[1, 1], [1] * 4]},
    ]
    page = Page(mec.MECWidget(slides=slides))
    for position, bits in ((1, "2.000 bits"), (2, "3.000 bits")):
        assert page.send("slide", value=position) is None
        assert page.scene["readout"]["value"] == bits


def test_each_saved_slide_is_the_scene_that_python_then_shows():
    page = Page(mec.MECWidget(slides=SLIDES, slide=1, views=["steps"]))
    saved = saved_scenes(page.start)
    assert [each is None for each in saved["slides"]] == [False, True, False]
    for position in (0, 2):
        own = saved["slides"][position]
        [parts] = [each["parts"] for each in own["scenes"] if each["at"] == own["start"]]
        page.ask("open", edits=[{"type": "slide", "value": position}])
        for part in ("slide", "readout", "heatmap"):
            assert page.scene[part] == saved["parts"][parts[part]]
