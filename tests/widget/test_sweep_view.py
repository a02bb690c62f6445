"""Sweep's curves against exact fractions and brute force, and what they cost an edit."""

import copy
import json
import math
from fractions import Fraction

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.solvers import exact
from mec_widget.teaching import comparison
from mec_widget.widget.fingerprint import fingerprint
from mec_widget.widget.views import VIEWS
from tests import oracles
from tests.solvers.clock import FakeClock
from tests.support import P, Q

WEATHER, TRAVEL = [55, 25, 20], [45, 40, 15]


@pytest.fixture
def sweep(screen_of):
    def opened(*marginals, **traits):
        return screen_of(mec.MECWidget(*(marginals or (WEATHER, TRAVEL)), view="sweep", **traits))

    return opened


def curves(screen):
    """By label, the entropy at each value of the bar."""
    panel = screen.scene["panel"]
    found, names = (
        {entry["label"]: {} for entry in panel["key"]},
        panel["figure"]["signals"]["names"],
    )
    for row in panel["figure"]["data"]["points"]:
        found[names[row["series"]]][row["at"]] = row["entropy"]
    return found


def weather_with(sun):
    sun = Fraction(sun).limit_denominator(10_000)
    return [sun, (1 - sun) * Fraction(5, 9), (1 - sun) * Fraction(4, 9)]


@pytest.mark.parametrize(("alpha", "family"), [(1, "renyi"), (0, "renyi"), (2, "tsallis")])
def test_each_curve_is_what_exact_fractions_give(sweep, alpha, family):
    screen = sweep(alpha=alpha, family=family, methods={"Mine": np.outer})
    screen.wait()
    drawn, q = curves(screen), oracles.fractions(TRAVEL)
    assert set(drawn) == {"Paper", "Mine", "optimum", "meet", "major profile", "ceiling"}
    assert {n / 100 for n in range(101)} < set(drawn["optimum"]) == set(drawn["Paper"])
    for at in list(drawn["optimum"])[::3]:
        p = weather_with(at)
        meet = oracles.renyi(oracles.meet(p, q), alpha)
        bits = {
            "meet": meet,
            "ceiling": meet + 1,
            "Paper": oracles.renyi(oracles.algorithm_3(p, q), alpha),
            "Mine": oracles.renyi(p, alpha) + oracles.renyi(q, alpha),
            "optimum": oracles.optimum([9 * p[0].denominator * x for x in p], TRAVEL, alpha),
        }
        for label, value in bits.items():
            assert drawn[label][at] == pytest.approx(value if family == "renyi" else 1 - 2**-value)
        assert drawn["meet"][at] <= drawn["major profile"][at] <= drawn["optimum"][at]


def test_a_dip_between_two_hundredths_is_drawn_and_attracts_a_click(sweep):
    screen = sweep()
    screen.wait()
    optimum, dip = curves(screen)["optimum"], 1 - 0.15 * 9 / 4  # there rain is as likely as the bus
    [at] = [each for each in optimum if abs(each - dip) < 1e-9]
    assert optimum[at] < min(optimum[0.66], optimum[0.67])
    screen.do("sweep", value=0.667, reach=0.006, gesture="click")
    assert screen.widget.marginals[0] == pytest.approx((dip, 0.1875, 0.15))
    screen.do("sweep", value=0.562, reach=0.015, gesture="on a hundredth")
    assert screen.widget.marginals[0][0] == pytest.approx(0.55)
    screen.do("sweep", value=0.304, reach=0.006, gesture="another")
    assert screen.widget.marginals[0] == pytest.approx(weather_with(0.3))


def test_a_click_lands_on_the_curve_even_from_its_end_and_is_one_step_of_undo(sweep):
    screen = sweep()
    for gesture, value in (("first", 7), ("second", 0.5), ("second", 0.1)):
        screen.do("sweep", value=value, reach=0, gesture=gesture)
    assert screen.widget.marginals[0] == pytest.approx((0.1, 0.5, 0.4))
    screen.do("undo")
    assert screen.widget.marginals[0] == (1, 0, 0)


def test_a_drag_moves_only_the_cursor_and_solves_no_curve_again(sweep, monkeypatch):
    screen = sweep()
    screen.wait()
    before, solves, solve = curves(screen), [], comparison.solve
    monkeypatch.setattr(comparison, "solve", lambda *given: solves.append(1) or solve(*given))
    for value in (0.3, 1, 0, 0.72):
        screen.do("set", axis=0, index=0, value=value, gesture="drag")
        figure = screen.scene["panel"]["figure"]
        assert (figure["data"], figure["signals"]["value"]) == ({}, value)
        assert figure["signals"]["entropy"] == pytest.approx(before["Paper"][value])
    screen.do("release")
    assert (curves(screen), screen.scene["working"]) == (before, False)
    assert len(solves) <= 8  # the paper's method and greedy, for the ruler


def test_it_follows_the_bar_that_was_last_touched(sweep):
    screen = sweep(WEATHER, {"bike": 45, "walk": 40, "bus": 15})
    w = screen.widget
    screen.do("set", axis=1, index=2, value=0.5, gesture="drag")
    assert (w.swept, screen.scene["panel"]["figure"]["signals"]["bar"]) == ((1, 2), "Y: bus")
    assert curves(screen)["Paper"][0.5] == pytest.approx(w.coupling.entropy())
    screen.do("remove", axis=1, index=0)
    assert w.swept == (1, 1)
    screen.do("set", axis=0, index=1, value="30%")
    assert w.swept == (0, 1)
    w.swept = "Y", "bus"
    w.marginals = [[1, 1], [1]]
    assert w.swept == (0, 0)


@pytest.mark.parametrize(
    ("value", "cause"),
    [((0, 3), "outcome"), ((2, 0), "marginal"), ((0,), "such as"), ("XY", "such as")],
)
def test_a_bar_that_is_not_there_is_refused(w, value, cause):
    w.marginals = WEATHER, TRAVEL
    with pytest.raises((ValueError, TypeError, IndexError), match=cause):
        w.swept = value
    assert w.swept == (0, 0)


def test_choosing_a_bar_and_waiting_change_no_work(sweep):
    screen = sweep()
    before = screen.widget.marginals
    screen.do("swept", value=[1, 1])
    screen.wait()
    assert (screen.widget.marginals, screen.scene["toolbar"]["canUndo"]) == (before, False)
    assert copy.copy(screen.widget).swept == (1, 1)


def test_it_obeys_locks_and_frozen_marginals(sweep):
    screen = sweep(locked=[(0, 2)])
    paper = curves(screen)["Paper"]
    assert max(paper) == 0.8
    assert paper[0.1] == pytest.approx(mec.couple([1, 7, 2], TRAVEL, method="cgv").entropy())
    screen.do("sweep", value=0.95, reach=0, gesture="click")
    assert screen.widget.marginals[0] == pytest.approx((0.8, 0, 0.2))
    for locked, cause in (([(0, 0)], "is locked"), ([(0, 1), (0, 2)], "cannot move")):
        screen.widget.locked = locked
        assert cause in screen.scene["panel"]["caption"]
        assert cause in screen.send("sweep", value=0.5, reach=0)
    assert "frozen" in sweep(frozen=[0]).send("sweep", value=0.5, reach=0)


@pytest.mark.parametrize(
    ("traits", "labels"),
    [
        ({"marks": ["this", "meet"]}, ["Paper", "meet"]),
        ({"marks": ["optimum", "greedy", "Mine"]}, ["Greedy", "Mine", "optimum"]),
        ({"marks": ["greedy", "paper", "Mine"], "menu": ["greedy"]}, ["Paper", "Greedy"]),
        ({"marks": ["this", "Mine"], "method": "Mine"}, ["Mine"]),
        ({"marks": ["this", "optimum"], "method": "exact"}, ["optimum"]),
        ({"marks": []}, []),
    ],
)
def test_it_obeys_marks_and_menu(sweep, traits, labels):
    screen = sweep(methods={"Mine": np.outer}, **traits)
    screen.wait()
    assert list(curves(screen)) == labels
    assert ("optim" in json.dumps(screen.scene["panel"])) == ("optimum" in labels)


def test_the_quick_curves_come_at_once_and_an_edit_can_come_inside_one_exact_solve(
    sweep, monkeypatch
):
    screen = sweep(*np.random.default_rng(0).dirichlet(np.ones(8), 2), controls=[])
    assert [len(curves(screen)[label]) for label in ("meet", "Paper", "optimum")] == [102, 102, 0]
    FakeClock(monkeypatch, tick=1)  # each step uses up the time
    steps, loop = [], exact._loop
    monkeypatch.setattr(exact, "_loop", lambda *given: steps.append(1) or loop(*given))
    while len(steps) < 2:
        taken = len(steps)
        screen.do("idle")
        assert len(steps) <= taken + 1
    assert len(curves(screen)["optimum"]) <= 1


def test_a_function_that_fails_leaves_a_gap_and_a_slow_one_is_given_up(sweep, monkeypatch):
    clock = FakeClock(monkeypatch, tick=0)
    clock.perf_counter = clock.monotonic
    monkeypatch.setattr(comparison, "time", clock)

    def fussy(p, q):
        return np.outer(p, q) if p[0] < 0.9 else None

    def slow(p, q):
        clock.seconds += 1
        return np.outer(p, q)

    screen = sweep(methods={"Fussy": fussy, "Slow": slow}, marks=["Fussy", "Slow"])
    screen.wait()
    [(label, entropies)] = curves(screen).items()
    assert (label, min(at for at, x in entropies.items() if x is None)) == ("Fussy", 0.9)
    caption = screen.scene["panel"]["caption"]
    assert "Fussy gives no table at 11 of 101 values. Slow has no curve" in caption
    assert clock.seconds == 1  # for the ruler
    screen.widget.controls, screen.widget.marginals = [], [[1, 2], [1, 1]]
    screen.widget.methods = {"Slow": slow}  # which has not been timed now
    screen.wait()
    assert (clock.seconds, curves(screen)) == (3, {})


def test_an_interrupt_loses_no_part_of_a_curve(sweep):
    interrupts = [KeyboardInterrupt]

    def once(p, q):
        if p[0] == 0.25 and interrupts:
            raise interrupts.pop()
        return np.outer(p, q)

    screen = sweep(methods={"Once": once}, marks=["Once"])
    while not screen.send("idle"):
        assert screen.scene["working"]
    screen.wait()
    assert len(curves(screen)["Once"]) == 101


@pytest.mark.parametrize(
    ("sizes", "label", "reason"),
    [
        ((2, 2, 3), "optimum", "makes the problem hard."),
        ((3, 14), "best found", "searched for, and not proven."),
        ((13, 13), "best found", "Above 24 outcomes in all, only Paper and Greedy look for it."),
        ((600, 2), None, "up to 512 outcomes in all, not 602. Call mec.sweep."),
    ],
)
def test_past_a_size_it_says_why_it_has_less(sweep, sizes, label, reason):
    rng = np.random.default_rng(0)
    screen = sweep(*(rng.dirichlet(np.ones(size)) for size in sizes))
    screen.wait()
    assert screen.scene["panel"]["caption"].endswith(reason)
    if label:
        drawn = curves(screen)
        assert all(drawn[label][at] <= paper for at, paper in drawn["Paper"].items())


def test_a_saved_figure_has_the_whole_optimum(tmp_path):
    w = mec.MECWidget(WEATHER, TRAVEL, view="sweep", alpha=math.inf)
    w.save(tmp_path / "sweep.svg")
    assert "X: 1 at 0.99&#xA;Paper 1.152&#xA;optimum 1.152" in (tmp_path / "sweep.svg").read_text()


def test_a_call_that_lists_the_views_of_the_last_release_keeps_its_fingerprint():
    earlier = mec.MECWidget(P, Q, views=[name for name in VIEWS if name != "sweep"])
    assert fingerprint(earlier._editor.state) == fingerprint(mec.MECWidget(P, Q)._editor.state)
