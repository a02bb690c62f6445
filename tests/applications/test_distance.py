import multiprocessing
from concurrent.futures import ProcessPoolExecutor

import numpy as np
import pandas as pd
import pytest
from hypothesis import given

import mec_widget as mec
from mec_widget.display import progress
from tests import oracles
from tests.support import counts

DISTRIBUTIONS = np.random.default_rng(0).dirichlet(np.ones(4), 7)


@given(counts(4), counts(4))
def test_the_interval_holds_the_distance_and_closes_when_it_is_proven(p, q):
    separate = sum(oracles.renyi(oracles.fractions(each), 1) for each in (p, q))
    true = 2 * oracles.optimum(p, q) - separate
    rough, proven = mec.distance(p, q, "cgv"), mec.distance(p, q)
    assert rough.lower - 1e-12 <= true <= rough.upper + 1e-12 <= rough.lower + 2 + 1e-9
    assert proven.lower == proven.upper == pytest.approx(true, abs=1e-12)


def test_relabelling_is_at_distance_zero():
    p = np.random.default_rng(0).dirichlet(np.ones(50))
    assert mec.distance(p, p[::-1]) == mec.Interval(0, 0)


def test_the_matrix_holds_every_pair_under_its_name():
    frame = pd.DataFrame(DISTRIBUTIONS.T, columns=list("abcdefg"))
    distances = mec.pairwise_distances(frame)
    assert distances.names == tuple("abcdefg")
    assert distances["a", "c"] == distances[0, 2]
    for i, j in np.ndindex(7, 7):
        assert distances[i, j] == mec.distance(DISTRIBUTIONS[i], DISTRIBUTIONS[j])


def test_a_process_pool_gives_the_same_distances():
    with ProcessPoolExecutor(2, multiprocessing.get_context("spawn")) as executor:
        spread = mec.pairwise_distances(DISTRIBUTIONS, executor)
    assert np.array_equal(spread.upper, mec.pairwise_distances(DISTRIBUTIONS).upper)


def test_a_dask_cluster_gives_the_same_distances():
    from distributed import Client

    wanted = mec.pairwise_distances(DISTRIBUTIONS).upper
    with Client(n_workers=1, host="127.0.0.1", dashboard_address=None) as client:
        for executor in (client.get_executor(), client):
            assert np.array_equal(mec.pairwise_distances(DISTRIBUTIONS, executor).upper, wanted)


def test_long_work_shows_progress_unless_told_not_to(monkeypatch, capsys):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    mec.pairwise_distances(DISTRIBUTIONS, progress=False)
    assert capsys.readouterr().err == ""
    mec.pairwise_distances(DISTRIBUTIONS)
    assert "distances:" in capsys.readouterr().err
