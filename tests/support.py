"""Inputs and checks that tests in several folders share."""

import json
import math
from pathlib import Path

import numpy as np
import pytest
from hypothesis import strategies as st

P = [0.4, 0.3, 0.15, 0.08, 0.04, 0.03]
Q = [0.44, 0.18, 0.18, 0.15, 0.03, 0.02]
ORDERS = [0, 0.3, 0.5, 1, 2, 7, math.inf]
ROOT = Path(__file__).parent.parent
REFERENCE = json.loads((ROOT / "tests/data/couplings.json").read_text())


def extended_but(kept, cases):
    """Parameters for a test, of which `make test` runs only those in `kept`."""
    assert all(each in cases for each in kept)
    return [
        each if each in kept else pytest.param(each, marks=pytest.mark.extended) for each in cases
    ]


def counts(most_outcomes=8, most_count=12):
    """Unsorted counts with zeros and many ties."""
    return st.lists(st.integers(0, most_count), min_size=1, max_size=most_outcomes).filter(any)


def hundredths(rng, outcomes):
    """Whole numbers that sum to 100, some of them zero."""
    return rng.multinomial(100, rng.dirichlet(np.ones(outcomes)))


def assert_is_coupling(coupling, marginals):
    """The promises that every method makes, against the caller's own numbers."""
    assert (coupling.masses > 0).all()
    assert len(np.unique(coupling.indices, axis=0)) == len(coupling.masses)
    for axis, given in enumerate(marginals):
        wanted = np.asarray(given, dtype=float) / math.fsum(given)
        got = np.zeros(len(wanted), dtype=np.longdouble)
        np.add.at(got, coupling.indices[:, axis], coupling.masses)
        np.testing.assert_allclose(got.astype(float), wanted, rtol=0, atol=1e-12)
        np.testing.assert_allclose(got.astype(float), wanted, rtol=2e-9, atol=0)


AWKWARD_LABELS = [
    *("a.b", "p[0]", "it's", "a\\b", "<unk>", "<b>x</b>", "</script>", "__proto__", ""),
    *("日本語", "🙂", "10", "2", "01", "2", '"', "$5 to $10", "constructor"),
]


def tables(most=4):
    """Small tables of counts, with empty rows and columns."""
    rows = st.integers(1, most).flatmap(
        lambda n: st.lists(
            st.lists(st.integers(0, 6), min_size=n, max_size=n), min_size=1, max_size=most
        )
    )
    return rows.map(np.array).filter(np.any)
