"""The user's own functions as methods of the widget."""

import copy
import pickle
import re
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import scipy.stats

import mec_widget as mec
from mec_widget.teaching import comparison
from tests.support import ROOT, P, Q, assert_is_coupling

APART = f"{mec.entropy(P) + mec.entropy(Q):.3f}"


def apart(p, q):
    return np.outer(p, q)


def fragile(p, q):
    if p[0] > 0.6:
        return 1 / 0
    return np.outer(p, q)


@pytest.fixture
def timed(monkeypatch):
    """Makes a function seem to take some seconds, and counts its calls in `calls`."""
    clock = SimpleNamespace(now=0.0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(comparison, "time", clock)

    def taking(seconds, function=apart):
        def method(p, q):
            clock.now += seconds
            method.calls += 1
            return function(p, q)

        method.calls = 0
        return method

    return taking


def drag(screen, *values):
    return [screen.send("set", axis=0, index=0, value=value, gesture="drag") for value in values]


def test_it_joins_the_menu_the_ruler_and_compare(screen_of):
    w = mec.MECWidget(methods={"Mine": apart}, view="compare")
    screen = screen_of(w)
    assert screen.scene["toolbar"]["methods"][-1]["text"] == "Mine"
    assert screen.marks()["Mine"] == APART
    row = screen.scene["panel"]["figure"]["data"]["rows"][-1]
    assert row["text"].startswith(APART)
    screen.do("method", value=row["pick"])
    assert (w.method, w.coupling.method, screen.marks()["this"]) == ("Mine", "Mine", APART)


def test_a_function_can_be_given_as_the_method_and_taken_away():
    w = mec.MECWidget(method=apart)
    assert (w.method, w.methods) == ("apart", {"apart": apart})
    w.methods = {}
    assert w.method == "cgv"


@pytest.mark.parametrize(
    ("methods", "message"),
    [
        ([apart], "must map names to functions"),
        ({"Mine": 3}, "must be a function"),
        ({"greedy": apart}, "is taken"),
        ({"observed": apart}, "is taken"),
        ({" ": apart}, "cannot be called"),
        (dict.fromkeys("abcdefghi", apart), "up to 8"),
    ],
)
def test_bad_methods_are_refused(methods, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mec.MECWidget(methods=methods)


def test_a_quick_function_runs_at_each_step_of_a_drag_and_only_then(screen_of, timed):
    quick = timed(0.001)
    w = mec.MECWidget(methods={"Mine": quick}, method="Mine")
    drag(screen_of(w), 0.1, 0.2)
    w.alpha, w.names, w.view = 2, ["A", "B"], "compare"
    assert (quick.calls, w.coupling.alpha) == (3, 2)
    assert w.coupling.to_dense() == pytest.approx(np.outer(*w.marginals))
    w.methods = w.methods
    assert quick.calls == 4


@pytest.mark.parametrize("stop", ["idle", "release"])
def test_a_slow_function_runs_when_the_dragging_stops(screen_of, timed, stop):
    slow = timed(1)
    w = mec.MECWidget(methods={"Mine": slow}, method="Mine")
    screen = screen_of(w)
    drag(screen, 0.1, 0.2, 0.3)
    assert (slow.calls, w.marginals[0], w.coupling.method) == (1, tuple(P), "Mine")
    assert screen.scene["sides"][0]["outcomes"][0]["value"] == 0.3
    assert ("runs when you stop" in screen.scene["note"], screen.scene["incomplete"]) == (
        True,
        True,
    )
    screen.do(stop)
    assert (slow.calls, w.marginals[0][0], screen.scene["note"]) == (2, 0.3, "")
    assert screen.marks()["this"] == f"{sum(map(mec.entropy, w.marginals)):.3f}"
    screen.do("undo")
    assert (w.marginals[0], screen.scene["toolbar"]["canUndo"]) == (tuple(P), False)


def test_a_slow_function_that_is_only_compared_waits_too(screen_of, timed):
    slow = timed(1)
    screen = screen_of(mec.MECWidget(methods={"Mine": slow}))
    drag(screen, 0.1, 0.2)
    assert (slow.calls, screen.marks()["Mine"]) == (1, "…")
    screen.do("idle")
    assert (slow.calls, screen.marks()["Mine"] == "…") == (2, False)


def test_an_exception_shows_the_users_line_and_keeps_the_last_good_state(screen_of, timed, caplog):
    w = mec.MECWidget(methods={"Mine": timed(0, fragile)}, method="Mine")
    good, bad = drag(screen_of(w), 0.5, 0.7)
    assert (good, w.marginals[0][0], caplog.records) == (None, 0.5, [])
    assert "ZeroDivisionError" in bad
    assert bad.endswith("in fragile: return 1 / 0")


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_when_a_slow_function_fails_the_screen_goes_back_to_the_traits(screen_of, timed, error):
    def failing(p, q):
        if p[0] > 0.6:
            raise error
        return np.outer(p, q)

    screen = screen_of(mec.MECWidget(methods={"Mine": timed(1, failing)}, method="Mine"))
    sides = screen.scene["sides"]
    drag(screen, 0.5, 0.7)
    assert screen.send("release")
    assert (screen.scene["sides"], screen.widget.marginals[0]) == (sides, tuple(P))
    assert screen.scene["reply"]["background"]


def test_a_function_that_is_not_chosen_fails_without_stopping_the_edit(screen_of, timed):
    screen = screen_of(mec.MECWidget(methods={"Mine": timed(0, fragile)}, view="compare"))
    assert drag(screen, 0.7) == [None]
    screen.do("idle")
    assert ("return 1 / 0" in screen.scene["note"], screen.scene["incomplete"]) == (True, False)
    assert "ZeroDivisionError" in screen.scene["toolbar"]["methods"][-1]["refusal"]
    drag(screen, 0.5)
    assert (screen.scene["note"], "Mine" in screen.marks()) == ("", True)


def test_a_refused_method_leaves_no_trace_and_is_taken_once_it_is_mended(screen_of):
    share = [0.5]
    w = mec.MECWidget(methods={"Mine": lambda p, q: share[0] * apart(p, q)}, controls=[])
    with pytest.raises(ValueError, match="sums to"):
        w.method = "Mine"
    w.sort = True
    scene = screen_of(w).scene
    assert (scene["note"], scene["toolbar"]["methods"][-1]["refusal"]) == ("", None)
    w.view = "compare"
    screen_of(w).do("idle")  # it fails there too, and that is shown
    assert "sums to" in screen_of(w).scene["note"]
    share[0] = 1
    w.method = "Mine"
    assert (w.coupling.method, screen_of(w).scene["note"]) == ("Mine", "")


def test_a_change_inside_the_dictionary_is_an_assignment(w, screen):
    w.methods["Mine"] = apart
    w.methods.update(Other=apart)
    assert [each["text"] for each in screen.scene["toolbar"]["methods"][-2:]] == ["Mine", "Other"]
    w.method = "Mine"
    with pytest.raises(TypeError, match="must be a function"):
        w.methods["Bad"] = 3
    assert (w.methods.pop("Mine"), w.method, w.methods) == (apart, "cgv", {"Other": apart})
    w.choices[3] = []
    assert (w.choices, type(copy.copy(w.choices))) == ({3: ()}, dict)


@pytest.mark.parametrize("name", ["another", "countermonotone"])
def test_a_function_with_the_name_of_a_corner_is_the_one_that_the_name_chooses(screen_of, name):
    def halfway(p, q):
        return (apart(p, q) + mec.couple(p, q, method="greedy").to_dense()) / 2

    w = mec.MECWidget(methods={name: halfway}, method=name, corners=(name, "cgv"), view="landscape")
    landscape = screen_of(w).scene["panel"]["landscape"]
    assert (landscape["ends"], landscape["inPlane"]) == ([name, "cgv"], True)
    assert f"{name} corner" in [choice["value"] for choice in landscape["choices"]]


def test_a_wrong_sum_is_named():
    with pytest.raises(ValueError, match=r"column '1' of 'Y' sums to 0\.22, not 0\.44"):
        mec.MECWidget(method=lambda p, q: np.outer(p, q) / 2)


def test_code_names_a_function_of_the_notebook_and_says_that_it_is_needed(monkeypatch):
    scope = {"__name__": "__main__", "np": np}
    exec("def mine(p, q): return np.outer(p, q)", scope)
    monkeypatch.setattr(sys.modules["__main__"], "mine", scope["mine"], raising=False)
    code = mec.MECWidget(
        methods={"Mine": scope["mine"], "Outer": np.outer}, method="Mine"
    ).to_code()
    assert "# First run the cell that defines your function mine." in code
    exec(code, scope)
    assert (scope["w"].method, scope["w"].methods) == (
        "Mine",
        {"Mine": scope["mine"], "Outer": np.outer},
    )


def test_code_has_the_table_of_a_lambda_and_its_name_stays_text():
    name, scope = "a\nraise SystemExit", {}
    w = mec.MECWidget(methods={name: lambda p, q: np.outer(p, q)}, method=name, mix=0.5)
    exec(w.to_code(), scope)
    assert f"methods={{{name!r}: your_function}}" in w.to_code()
    assert np.array_equal(scope["w"].coupling.to_dense(), w.coupling.to_dense())


def test_a_pickle_has_the_table_and_no_function_but_a_copy_has_the_function():
    w = mec.MECWidget(methods={"Mine": apart}, method="Mine")
    with pytest.warns(UserWarning, match="methods={'Mine': your_function}"):
        stored = pickle.dumps(w)
    with pytest.warns(UserWarning, match="methods={'Mine': your_function}"):
        loaded = pickle.loads(stored)
    assert (b"apart" in stored, loaded.methods) == (False, {})
    assert np.array_equal(loaded.joint, w.coupling.to_dense())
    assert (copy.deepcopy(w).method, copy.deepcopy(w).methods) == ("Mine", {"Mine": apart})


def test_a_kept_file_takes_its_functions_from_the_call(tmp_path):
    first = mec.MECWidget(methods={"Mine": fragile}, keep=tmp_path / "w.json")
    first.method = "Mine"
    again = mec.MECWidget(methods={"Mine": apart}, keep=tmp_path / "w.json")
    assert (again.method, again.methods) == ("Mine", {"Mine": apart})


def test_a_kept_file_says_which_functions_the_call_lacks(tmp_path, screen_of):
    first = mec.MECWidget(keep=tmp_path / "w.json")
    first.method, first.alpha = apart, 2
    again = mec.MECWidget(keep=tmp_path / "w.json")
    assert (again.method, again.alpha) == ("cgv", 2)
    assert "methods={'apart': your_function}" in screen_of(again).scene["note"]


@pytest.fixture(scope="module")
def manual():
    """The variables that the manual's examples with POT leave."""
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs/compare.md").read_text(), re.S)
    scope = {"mec": mec}
    exec(next(block for block in blocks if "import ot" in block), scope)
    return scope


@pytest.mark.parametrize("value", [0.1, 0, 0.95, 1])
def test_the_manuals_transport_moves_the_least_distance(manual, screen_of, value):
    w = mec.MECWidget(methods=manual["methods"], method="Transport")
    screen_of(w).do("set", axis=0, index=0, value=str(value))
    moved = (w.coupling.to_dense() * manual["distance"](*w.marginals)).sum()
    assert moved == pytest.approx(
        scipy.stats.wasserstein_distance(range(6), range(6), *w.marginals)
    )


@pytest.mark.parametrize("value", [0.1, 0, 0.95, 1])
def test_the_manuals_sinkhorn_is_the_kernel_with_scaled_rows_and_columns(manual, screen_of, value):
    w = mec.MECWidget(methods=manual["methods"], method="Sinkhorn")
    screen_of(w).do("set", axis=0, index=0, value=str(value))
    assert_is_coupling(w.coupling, w.marginals)
    scaling = w.coupling.to_dense() / np.exp(-manual["distance"](*w.marginals))
    assert np.linalg.matrix_rank(scaling, tol=1e-5) == 1
