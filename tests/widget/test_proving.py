import sys
import threading
import time

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.widget import proving


@pytest.fixture
def w():
    widget = mec.MECWidget(*np.random.default_rng(0).dirichlet(np.ones(30), 2))
    yield widget
    widget._editor.close()


def rest_until(screen, done):
    for _ in range(1200):
        screen.do("rest")
        if done():
            return
        time.sleep(0.05)
    pytest.fail("it never came to that")


def width(screen):
    low, high = screen.scene["ruler"]["band"]
    return high - low


def test_the_band_narrows_and_stopping_keeps_what_was_proven(w, screen):
    screen.do("rest")
    before, code = width(screen), w.to_code()
    screen.do("prove")
    rest_until(screen, lambda: width(screen) < 0.8 * before and "price bound" in screen.marks())
    screen.do("stop proving")
    assert (screen.scene["proving"], screen.scene["awaitsRest"]) == (False, False)
    assert (width(screen) < 0.8 * before, w.to_code()) == (True, code)
    assert "optimum" not in screen.marks()
    screen.do("view", value="prices")
    assert len(screen.scene["panel"]["figure"]["data"]["outcomes"]) == 60


def test_the_price_bound_never_passes_a_known_optimum(screen_of):
    screen = screen_of(mec.MECWidget())
    screen.do("prove")
    rest_until(screen, lambda: not screen.scene["proving"])
    assert 2.421 < float(screen.marks()["price bound"]) <= 2.446
    assert screen.scene["note"] == "The optimum is 2.4456 bits."


@pytest.mark.parametrize(
    "edit",
    [
        {"kind": "set", "axis": 0, "index": 0, "value": 0.2, "gesture": "drag"},
        {"kind": "mix", "value": 0.2, "gesture": "drag"},
        {"kind": "alpha", "value": "2"},
    ],
    ids=lambda edit: edit["kind"],
)
def test_an_edit_stops_a_proof_without_waiting_for_it(screen, monkeypatch, edit):
    release, stops = threading.Event(), []

    def stuck(marginals, alpha, seconds, stop):
        stops.append(stop)
        return iter(lambda: release.wait(30), True)

    monkeypatch.setattr(proving, "improving", stuck)
    screen.do("prove")
    thread = screen.widget._editor.proof._thread
    screen.do(**edit)
    assert (thread.is_alive(), stops[0].is_set(), screen.scene["proving"]) == (True, True, False)
    release.set()


def test_a_proof_at_one_order_is_not_shown_at_another(w, screen):
    screen.do("prove")
    rest_until(screen, lambda: "price bound" in screen.marks())
    w.alpha = 2
    assert ("price bound" in screen.marks(), screen.scene["note"]) == (False, "")


def test_without_highspy_it_says_what_to_install(screen, monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    assert "pip install highspy" in screen.send("prove")
    assert not screen.scene["proving"]
