"""Find a hard case, in Compare."""

import numpy as np
import pytest

import mec_widget as mec
from tests import oracles
from tests.solvers.clock import FakeClock

GROUPS = mec.Marginal({"choir": 1, "band": 1}, name="Group")


@pytest.fixture
def compare(screen_of):
    def opened(*marginals, **traits):
        traits = {"view": "compare", "method": "greedy", **traits}
        return screen_of(mec.MECWidget(*(marginals or (GROUPS, [2, 1, 1])), **traits))

    return opened


def stage(screen):
    return screen.scene["panel"].get("hardCase", {}).get("stage")


def test_it_changes_nothing_until_it_is_taken_and_is_then_one_step_of_undo(compare):
    screen = compare(mix=0.5)
    w, before = screen.widget, screen.widget.to_code()
    screen.do("find hard case")
    screen.wait()
    assert (stage(screen), w.to_code()) == ("done", before)
    screen.do("take hard case")
    counts = [[round(x * 24) for x in each] for each in w.marginals]
    assert (counts, w.names[0], w.labels[0]) == ([[14, 10], [10, 7, 7]], "Group", GROUPS.labels)
    assert w.coupling.entropy() - oracles.optimum(*counts) == pytest.approx(0.287, abs=5e-4)
    note = "Here Greedy is at least 0.287 bits above the optimum. A harder case may exist."
    assert (screen.scene["note"], stage(screen)) == (note, "ready")
    screen.do("undo")
    assert (w.to_code(), screen.scene["toolbar"]["canUndo"]) == (before, False)


def test_stop_takes_the_hardest_case_so_far_for_the_users_function(compare, monkeypatch):
    screen = compare(method=np.outer, alpha=2, family="tsallis")
    FakeClock(monkeypatch, tick=1e-4)
    screen.do("find hard case")
    screen.do("idle")
    assert stage(screen) == "searching"
    screen.do("take hard case")
    w, claimed = screen.widget, float(screen.scene["note"].split()[5])
    optimum = mec.couple(*w.marginals, method="exact", alpha=2).entropy(family="tsallis")
    assert 0.05 < claimed <= w.coupling.entropy(family="tsallis") - optimum
    assert not screen.scene["working"]


@pytest.mark.parametrize(
    ("trait", "value"), [("method", "cgv"), ("alpha", 2), ("frozen", [0]), ("view", "flow")]
)
def test_a_change_of_what_it_is_for_ends_it(compare, trait, value):
    screen = compare()
    before = screen.widget.marginals
    screen.do("find hard case")
    screen.do("idle")
    setattr(screen.widget, trait, value)
    screen.do("take hard case")
    assert (screen.scene["working"], screen.widget.marginals) == (False, before)


def test_if_it_finds_nothing_the_bars_stay(compare):
    screen = compare([1, 3], [1, 1])
    screen.do("find hard case")
    screen.wait()
    screen.do("take hard case")
    assert screen.scene["note"].endswith("There may still be one.")
    assert screen.widget.marginals == ((0.25, 0.75), (0.5, 0.5))


def test_a_function_that_works_only_here_is_named_with_its_error(compare):
    screen = compare(method=lambda p, q: [[0.5, 0, 0], [0, 0.25, 0.25]])
    screen.do("find hard case")
    screen.wait()
    screen.do("take hard case")
    assert "has other marginals" in screen.scene["note"]


def test_it_says_if_the_function_failed_on_the_way(compare):
    screen = compare([1, 1], [1, 1], method=lambda p, q: np.outer(p, q) if p[0] < 0.55 else None)
    screen.do("find hard case")
    screen.wait()
    screen.do("take hard case")
    assert "may exist.\n" in screen.scene["note"]
    assert "inputs were skipped. Method 'your function' returned None" in screen.scene["note"]


@pytest.mark.parametrize("traits", [{"frozen": [1]}, {"marks": ["this"]}, {"controls": ["ruler"]}])
def test_an_author_can_switch_it_off(compare, traits):
    screen = compare(**traits)
    assert stage(screen) is None
    assert "switched that off" in screen.send("find hard case")


def test_it_refuses_what_it_would_override_or_could_not_do_between_edits(compare):
    assert "Unlock" in compare(locked=[(0, 0)]).send("find hard case")
    assert "128 outcomes" in compare([1] * 128, [1]).send("find hard case")
    assert "too slow" in compare([1] * 9, [1] * 9, method="search").send("find hard case")
    assert "Exact is optimal" in compare(method="exact").send("find hard case")
