"""An ordinary call gives what it gave in every release, unless the manual names a correction."""

import pytest

from tests.support import ROOT

from .calls import CALLS, frameworks_in, is_same
from .corrections import CORRECTIONS, RESULTS, corrections_of, releases_that_differ, unexplained


@pytest.fixture(scope="module")
def differing():
    """tests/frameworks has the calls that need torch or jax."""
    return {call: releases_that_differ(call) for call in CALLS if not frameworks_in(call)}


def test_a_result_differs_only_by_a_correction_and_each_correction_is_needed(differing):
    assert unexplained(differing) == []
    used = {
        correction
        for call, releases in differing.items()
        for release in releases
        for correction in corrections_of(call, release)
    }
    assert [each.words for each in CORRECTIONS if each not in used] == []


def test_the_manual_names_every_correction():
    changes = (ROOT / "docs/changes.md").read_text()
    assert [each.words for each in CORRECTIONS if each.words not in changes] == []


def test_every_release_has_results_and_none_of_their_calls_was_dropped():
    assert list(RESULTS) == sorted(path.name for path in ROOT.glob("tests/releases/format-*"))
    for results in RESULTS.values():
        assert len(results) > 100
        assert set(results) <= set(CALLS)


def test_a_changed_number_label_or_shape_is_a_difference():
    then = ["X", ["1", "2"], [0.25, 0.75], {"lower": 1.0}]
    assert is_same(["X", ["1", "2"], [0.25, 0.75 + 1e-14], {"lower": 1.0, "new": 2}], then)
    for position, other in enumerate(["Y", ["0", "1"], [0.25, 0.7500001], {"upper": 1.0}]):
        assert not is_same([*then[:position], other, *then[position + 1 :]], then)
    assert not is_same(then[:3], then)
