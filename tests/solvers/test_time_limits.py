"""The first steps always run. Everything after them ends within the limit plus a tenth."""

import io
import re
import sys
import threading
from types import SimpleNamespace

import numpy as np
import pytest

import mec_widget as mec
from mec_widget import loops
from mec_widget.core import bounds
from mec_widget.display import progress
from mec_widget.solvers import cgv, greedy, subtrees
from tests.solvers.clock import FakeClock
from tests.support import assert_is_coupling


def drawn(*sizes):
    rng = np.random.default_rng(0)
    return [rng.dirichlet(np.ones(n)) for n in sizes]


def call(name, marginals, limit, **options):
    if name == "certify":
        return mec.certify(*marginals, time_limit=limit, **options)
    return mec.couple(*marginals, method=name, time_limit=limit, **options)


@pytest.fixture
def clock(monkeypatch):
    return FakeClock(monkeypatch, tick=1e-4)


def timed(clock, *arguments, **options):
    start = clock.seconds
    with clock.counting_calls():
        coupling = call(*arguments, **options)
    return clock.seconds - start, coupling


@pytest.mark.parametrize(
    ("name", "sizes", "limit"),
    [
        ("search", (40, 40), 0.3),
        ("search", (10_000, 10_000), 1.5),
        ("search", (200,) * 8, 0.6),
        ("auto", (4000, 4000), 0.7),
        ("certify", (3000, 3000), 0.7),
        ("certify", (100,) * 10, 0.5),
    ],
)
def test_a_call_uses_its_time_and_ends_within_a_tenth_more(clock, name, sizes, limit):
    marginals = drawn(*sizes)
    first = call(name, marginals, 0)
    clock.tick = limit / 250  # numpy and HiGHS do much in one call, and the test must end
    seconds, coupling = timed(clock, name, marginals, limit)
    assert limit / 2 < seconds <= 1.1 * limit
    assert_is_coupling(coupling, marginals)
    assert coupling.entropy() < first.entropy()


@pytest.mark.parametrize("name", ["search", "auto", "certify"])
@pytest.mark.parametrize("share", [0.2, 1.1])
def test_nothing_follows_first_steps_that_leave_no_time_to_finish(clock, name, share):
    marginals = drawn(5000, 5000)
    call(name, marginals, 0)  # so that the measured calls import nothing
    first_steps, _ = timed(clock, name, marginals, 0)
    seconds, coupling = timed(clock, name, marginals, share * first_steps)
    assert seconds == pytest.approx(first_steps, rel=0.01)
    assert coupling.entropy() == mec.couple(*marginals, method="greedy").entropy()


def test_the_first_steps_take_what_greedy_cgv_and_the_bound_take_once_each(clock):
    marginals = drawn(5000, 5000)
    with clock.counting_calls():
        mec.couple(*marginals, method="greedy")
        mec.couple(*marginals, method="cgv")
        mec.major_profile(*marginals)
    parts = clock.seconds
    assert timed(clock, "search", marginals, 0)[0] == pytest.approx(parts, rel=0.1)


def test_exact_ends_in_time_with_the_searchs_coupling_unproven(clock):
    marginals = drawn(11, 12)
    searching, searched = timed(clock, "search", marginals, None)
    limit = searching + 0.3
    seconds, coupling = timed(clock, "exact", marginals, limit)
    assert limit <= seconds <= 1.1 * limit
    assert not coupling.bounds().optimal
    assert coupling.entropy() == searched.entropy()


def test_exact_on_three_marginals_ends_in_time_and_unproven(clock):
    marginals = drawn(3, 4, 4)
    clock.tick = 0.005
    searching, searched = timed(clock, "search", marginals, None)
    limit = searching + 0.3
    seconds, coupling = timed(clock, "exact", marginals, limit)
    assert limit <= seconds <= 1.1 * limit
    assert_is_coupling(coupling, marginals)
    assert not coupling.bounds().optimal
    assert coupling.entropy() <= searched.entropy()


def test_exact_at_order_0_stops_in_the_middle_of_a_pass_over_the_sets(clock):
    marginals = [[5, 5, 7, 7, 9, 9], [3, 3, 3, 4, 4, 4, 6, 6, 8, 1]]
    assert call("exact", marginals, None, alpha=0).bounds().optimal
    clock.tick = 0.1  # it is read once for each outcome in a pass
    searching, _ = timed(clock, "search", marginals, None, alpha=0)
    limit = searching + 1
    seconds, coupling = timed(clock, "exact", marginals, limit, alpha=0)
    assert limit <= seconds <= 1.1 * limit
    assert not coupling.bounds().optimal


def test_exact_does_not_wait_for_the_compiler_beyond_its_limit(clock, monkeypatch):
    def never_ready(seconds):
        clock.seconds += seconds
        return True

    sized = subtrees.fill_table.sized
    monkeypatch.setattr(subtrees.fill_table, "wait_for_compiler", never_ready)
    monkeypatch.setattr(
        subtrees.fill_table, "sized", lambda steps: pytest.fail("waits") if steps else sized(0)
    )
    seconds, _ = timed(clock, "exact", drawn(11, 12), 1)
    assert 1 <= seconds <= 1.1


class Screen(io.StringIO):
    """Standard error, on which a step can wait until it is shown."""

    def __init__(self):
        super().__init__()
        self._changed = threading.Condition()

    def write(self, text):
        with self._changed:
            self._changed.notify_all()
            return super().write(text)

    def wait_for(self, pattern):
        def is_shown():
            return any(re.search(pattern, line) for line in self.getvalue().split("\r"))

        with self._changed:
            assert self._changed.wait_for(is_shown, timeout=120)


@pytest.mark.parametrize("name", ["search", "certify"])
def test_each_first_step_is_shown_while_it_runs(monkeypatch, name):
    screen = Screen()
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(progress, "_REDRAW_SECONDS", 0.001)
    monkeypatch.setattr(loops, "can_compile", lambda: False)

    def hold(owner, name, pattern):
        function = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *a: (screen.wait_for(pattern), function(*a))[1])

    hold(greedy._place_cells, "_function", r" 0%.*greedy \(step 1 of 3")
    hold(greedy, "with_leftovers", r" 33%.*greedy \(step 1 of 3")
    hold(cgv, "solve", r"cgv \(step 2 of 3")
    hold(bounds, "profile_of", r"lower bound \(step 3 of 3")
    threads = set(threading.enumerate())
    call(name, drawn(10_000, 10_000), 0)
    assert screen.getvalue().endswith(" \r")  # the line is erased
    assert set(threading.enumerate()) <= threads


def test_the_first_steps_run_where_there_are_no_threads(monkeypatch):
    def refuse(thread):
        raise RuntimeError("can't start new thread")

    monkeypatch.setattr(threading.Thread, "start", refuse)
    monkeypatch.setattr(progress, "sys", SimpleNamespace(platform="emscripten"))
    marginals = drawn(10_000, 10_000)
    assert_is_coupling(mec.couple(*marginals), marginals)
