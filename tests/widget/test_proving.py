import base64
import gzip
import queue
import re
import sys
import threading
import time
from dataclasses import replace
from unittest.mock import Mock

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.proofs import certifying
from mec_widget.solvers.highs import HighsError
from mec_widget.widget.widget import page_fragment
from tests.support import P, Q


@pytest.fixture
def w():
    widget = mec.MECWidget(*np.random.default_rng(0).dirichlet(np.ones(30), 2))
    yield widget
    widget.close()


def wait_until(screen, done):
    for _ in range(1200):
        screen.do("idle")
        if done():
            return
        time.sleep(0.05)
    pytest.fail("it never came to that")


@pytest.fixture
def stuck(monkeypatch):
    """Makes proofs run until the test ends. Gives a queue of the events that ask them to stop."""
    release, stops = threading.Event(), queue.Queue()

    def improving(marginals, alpha, seconds, stop):
        stops.put(stop)
        return iter(release.wait, True)

    monkeypatch.setattr(certifying, "improving", improving)
    yield stops
    release.set()


def started(screen, stops):
    screen.do("prove")
    return stops.get(timeout=60)


def width(screen):
    low, high = screen.scene["ruler"]["band"]
    return high - low


def test_the_band_narrows_and_stopping_keeps_what_was_proven(w, screen):
    screen.do("idle")
    before, code = width(screen), w.to_code()
    screen.do("prove")
    wait_until(screen, lambda: width(screen) < 0.8 * before and "price bound" in screen.marks())
    screen.do("stop proving")
    assert (screen.scene["proving"], screen.scene["incomplete"]) == (False, False)
    assert (width(screen) < 0.8 * before, w.to_code()) == (True, code)
    assert "optimum" not in screen.marks()
    screen.do("view", value="prices")
    assert len(screen.scene["panel"]["figure"]["data"]["outcomes"]) == 60


def test_the_price_bound_never_passes_a_known_optimum(screen_of):
    screen = screen_of(mec.MECWidget())
    screen.do("prove")
    wait_until(screen, lambda: not screen.scene["proving"])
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
def test_an_edit_stops_a_proof_without_waiting_for_it(screen, stuck, edit):
    stop = started(screen, stuck)
    screen.do(**edit)
    assert (stop.is_set(), screen.scene["proving"]) == (True, False)


def test_a_refused_change_leaves_a_proof_running(w, screen, stuck):
    stop = started(screen, stuck)
    with pytest.raises(ValueError, match="nothing left to give"), w.hold_trait_notifications():
        w.alpha, w.moves = 2, [(0, 0), (0, 0)]
    assert "from 0 to 1" in screen.send("set", axis=0, index=0, value=2, gesture="drag")
    screen.do("idle")
    assert (stop.is_set(), screen.scene["proving"]) == (False, True)


def test_renaming_leaves_a_proof_running(screen, stuck):
    stop = started(screen, stuck)
    screen.do("label", axis=0, index=0, value="sun")
    assert (stop.is_set(), screen.scene["proving"]) == (False, True)


def test_a_finished_proof_outlives_renaming_and_shows_the_new_names(screen_of):
    screen = screen_of(mec.MECWidget(view="prices"))
    screen.do("prove")
    wait_until(screen, lambda: not screen.scene["proving"])
    marks = screen.marks()
    screen.do("label", axis=0, index=0, value="sun")
    screen.do("name", axis=0, value="Sky")
    assert screen.marks() == marks
    assert "price bound" in marks
    assert "Sky" in str(screen.scene["panel"]["figure"])


@pytest.mark.parametrize("error", [HighsError("HiGHS gave up"), ValueError("a bug")])
@pytest.mark.parametrize("noticed_by", ["idle", "stop proving"])
def test_a_failed_proof_reaches_the_screen_and_the_log(
    w, screen, monkeypatch, caplog, error, noticed_by
):
    def failing(marginals, alpha, seconds, stop):
        yield replace(mec.couple(*marginals, method="greedy"), method="certify")
        raise error

    monkeypatch.setattr(certifying, "improving", failing)
    monkeypatch.setattr(threading.Thread, "start", threading.Thread.run)
    screen.do("prove")
    assert str(error) in screen.send(noticed_by)
    assert [record.exc_info[1] for record in caplog.records] == [error]
    assert (screen.scene["proving"], "is between" in screen.scene["note"]) == (False, True)


def test_without_threads_it_says_what_to_do(screen, monkeypatch):
    monkeypatch.setattr(threading.Thread, "start", Mock(side_effect=RuntimeError))
    screen.do("prove")
    assert "Call certify in a cell" in screen.send("idle")
    assert not screen.scene["proving"]


def test_a_page_can_be_given_a_finished_proof(screen_of):
    w, proof = mec.MECWidget(views=[]), mec.certify(P, Q)
    packed = re.search('data-mec-scenes="(.*?)"', page_fragment(w, proof))[1]
    assert "price bound" in gzip.decompress(base64.b64decode(packed)).decode()
    with pytest.raises(ValueError, match="other marginals"):
        page_fragment(mec.MECWidget([1, 1], [1, 2]), proof)


def test_a_proof_at_one_order_is_not_shown_at_another(w, screen):
    screen.do("prove")
    wait_until(screen, lambda: "price bound" in screen.marks())
    w.alpha = 2
    assert ("price bound" in screen.marks(), screen.scene["note"]) == (False, "")


def test_without_highspy_it_says_what_to_install(screen, monkeypatch):
    monkeypatch.setitem(sys.modules, "highspy", None)
    assert "pip install highspy" in screen.send("prove")
    assert not screen.scene["proving"]


def test_prove_is_offered_while_the_optimum_is_unproven_or_prices_are_wanted(w, screen, screen_of):
    screen.do("idle")
    assert screen.scene["readout"]["canProve"] is True
    small = screen_of(mec.MECWidget())
    assert small.scene["readout"]["canProve"] is False
    small.do("set", axis=0, index=0, value=0.5, gesture="drag")
    assert small.scene["readout"]["canProve"] is None  # so the button does not flicker
    small.do("idle")
    small.do("view", value="prices")
    assert small.scene["readout"]["canProve"] is True
