"""The calls of tests/releases/test_results.py that take tensors."""

from tests.releases.calls import CALLS, frameworks_in
from tests.releases.corrections import releases_that_differ, unexplained


def test_a_result_for_a_tensor_differs_from_a_releases_only_by_a_correction():
    differing = {call: releases_that_differ(call) for call in CALLS if frameworks_in(call)}
    assert len(differing) > 10
    assert unexplained(differing) == []
