"""Lesson 10: the figures that it prints, and the student's own method."""

import itertools
import re
import sys
import types

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.course import exercise_board
from mec_widget.course.authoring.lesson import all_lessons
from tests.course.running import verdict

PLANS = {
    "Ada's: maximal": "maximal",
    "Ben's: comonotone": "comonotone",
    "Cleo's: least entropy": "exact",
    "The lottery: independent": "independent",
}


@pytest.mark.parametrize("plan", PLANS)
def test_the_table_of_plans_is_right(plan):
    [lesson] = [each for each in all_lessons() if each.name == "which_coupling"]
    text = "\n".join(cell["source"] for cell in lesson.read()["cells"]).replace("**", "")
    coupling = mec.couple([55, 45], [40, 35, 25], method=PLANS[plan])
    table = coupling.to_dense()
    cost = np.sum(table * np.subtract.outer(range(2), range(3)) ** 2)
    assert f"| {plan} | {table.trace():.0%} | {cost:.2f} | {coupling.entropy():.3f} |" in text


def smallest_first(p, q):
    table = np.zeros((len(p), len(q)))
    while p.max() > 1e-12:
        row, column = p.argmin(), q.argmin()
        table[row, column] = min(p[row], q[column])
        p[row] -= table[row, column]
        q[column] -= table[row, column]
    return table


def stubborn(p, q):
    while True:
        try:
            smallest_first(p, q)
        except Exception:
            continue


def idle(p, q):
    while True: pass  # fmt: skip  # noqa: E701


@pytest.fixture
def _quick_clock(monkeypatch):
    """A hundredth of a second passes each time that it is read."""
    clock = types.SimpleNamespace(monotonic=itertools.count(step=0.01).__next__)
    monkeypatch.setattr("mec_widget.course.exercises.time_limit.time", clock)


@pytest.mark.usefixtures("_quick_clock")
@pytest.mark.parametrize("function", [smallest_first, stubborn, idle])
def test_a_function_that_never_ends_gets_a_hint_with_its_line(function):
    tracer = sys.gettrace()
    said = str(verdict("which_coupling.own_method", function))
    assert said.startswith("Not yet.")
    assert "stopped after 5 seconds" in said
    assert re.search(r"Line \d+, in (smallest_first|idle): ", said)
    assert sys.gettrace() is tracer


@pytest.mark.usefixtures("_quick_clock")
def test_the_widget_after_the_exercise_stops_such_a_function_too(student):
    with pytest.raises(ValueError, match="stopped after 5 seconds"):
        exercise_board(
            "which_coupling.own_method", [1, 2], [1, 1], methods={"My": smallest_first}, method="My"
        )


@pytest.mark.usefixtures("_quick_clock")
def test_the_limit_is_for_each_call_and_not_for_all_together():
    def slow(p, q):
        for _ in range(150):  # over three seconds
            pass
        return mec.couple(p, q, method="greedy").to_dense()

    assert verdict("which_coupling.own_method", slow).is_right


def test_a_long_wait_for_a_library_is_not_taken_for_an_endless_loop(monkeypatch):
    clock = types.SimpleNamespace(monotonic=lambda: len(solved) * 60)
    monkeypatch.setattr("mec_widget.course.exercises.time_limit.time", clock)
    solved = []

    def waits(p, q):
        solved.append(mec.couple(p, q, method="greedy"))
        return solved[-1].to_dense()

    assert verdict("which_coupling.own_method", waits).is_right
