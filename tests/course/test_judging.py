"""Answers of every usual type are read, and a function that never ends costs only its own mark."""

import contextlib
import itertools
import re
import sys
import types
from decimal import Decimal

import numpy as np
import pytest

from mec_widget.course import (
    any_coupling,
    check,
    define,
    exercise,
    meet_of,
    number,
    random_marginals,
)
from tests.course.running import verdict


@pytest.mark.parametrize("given", [np.array(1.23), np.array(1.23, "f4"), Decimal("1.23")])
def test_an_array_with_no_axes_and_a_decimal_are_numbers(given):
    define("a", number(1.23))
    define("b", number(given))
    assert verdict("a", given).is_right
    assert verdict("b", 1.23).is_right


@pytest.mark.parametrize("given", [np.array(True), np.array("1"), Decimal("NaN"), Decimal("sNaN")])
def test_but_not_whatever_they_hold(given):
    define("a", number(1))
    assert str(verdict("a", given)).startswith(("Not yet. Give one", "Not yet. That came out"))


def test_an_answer_in_two_variables_with_a_blank_is_no_answer_yet():
    define("a", exercise(lambda pair: pair[0] + 1 and None))
    assert str(verdict("a", (..., 2))).startswith("No answer yet.")


def test_an_error_in_a_function_names_its_line():
    def helper():
        return 1 / 0

    define("a", exercise(lambda function: function()))
    assert re.search(r"In helper, line \d+: return 1 / 0", str(verdict("a", lambda: helper())))


def test_a_list_may_hold_decimals():
    define("a", meet_of([1, 1], [3, 1]))
    assert verdict("a", [Decimal("0.5"), np.array(0.5)]).is_right


@pytest.mark.filterwarnings("error")
def test_a_tolerance_that_accepts_zero_is_warned_of():
    for value in (0.004, -0.005):
        with pytest.warns(UserWarning, match="too wide"):
            number(value)
    number(0), number(0.1 + 0.2 - 0.3), number(0.006), number(0.004, tolerance=0.0001)


@pytest.mark.parametrize(("third", "shown"), [(0.333333, "0.333333 of"), (0.33, "0.33 of")])
def test_a_table_of_rounded_thirds_is_told_what_differs_and_what_to_do(third, shown):
    define("a", any_coupling([1, 1, 1], [1, 1, 1]))
    said = verdict("a", np.diag([third] * 3)).sentence
    assert shown in said
    assert ("should hold 0.3333333." in said) == (third == 0.333333)
    assert "1 / 3" in said
    assert verdict("a", np.diag([1 / 3] * 3)).is_right


def test_an_id_keeps_a_character_that_this_python_does_not_know_yet():
    """U+2EBF0 is a Chinese character of Unicode 15.1, which Python has had since 3.13."""
    assert random_marginals(3, 4, seed="li\U0002ebf0") != random_marginals(3, 4, seed="li")


def idle():
    while True: pass  # fmt: skip  # noqa: E701


def ignores_everything():
    while True:
        try:  # noqa: SIM105
            idle()
        except:  # noqa: E722
            pass


def suppresses_twice():
    while True:
        with contextlib.suppress(BaseException):
            ignores_everything()


def gives_up():
    try:
        idle()
    except BaseException:
        return 1


def prints():
    for count in itertools.count():
        print(count)


@pytest.fixture
def _function_exercise(monkeypatch):
    """A thousandth of a second passes each time that the clock is read."""
    clock = types.SimpleNamespace(monotonic=itertools.count(step=0.001).__next__)
    monkeypatch.setattr("mec_widget.course.exercises.time_limit.time", clock)
    define("a", exercise(lambda function: function() and None))


@pytest.mark.usefixtures("_function_exercise")
@pytest.mark.parametrize("function", [ignores_everything, suppresses_twice, gives_up])
def test_no_function_can_catch_the_time_limit(function):
    assert "stopped after 5 seconds" in verdict("a", function).sentence
    assert sys.exception() is None  # or else every later traceback would begin with it


@pytest.mark.usefixtures("_function_exercise")
def test_a_stopped_function_still_cleans_up():
    def careful():
        try:
            idle()
        finally:
            done.append(True)

    done = []
    assert not verdict("a", careful).is_right
    assert done


@pytest.mark.usefixtures("_function_exercise")
def test_what_a_function_prints_does_not_bury_the_hint(capsys):
    check("a", prints)
    *first, rest, hint = capsys.readouterr().out.splitlines()
    assert first == [*map(str, range(20))]
    assert rest.endswith("lines in all)")
    assert hint.startswith("Not yet. It was stopped")
