import math
import threading
import time
from itertools import islice, pairwise, product

import numpy as np
import pytest

import mec_widget as mec
from mec_widget.core.marginal import as_marginals
from mec_widget.display import progress
from mec_widget.proofs import certifying, pricing
from mec_widget.proofs.certifying import improving
from mec_widget.solvers import deadline
from mec_widget.solvers.highs import HighsError
from tests import oracles
from tests.support import ORDERS, P, Q, assert_is_coupling

HARD = np.random.default_rng(0).dirichlet(np.ones(25), 2)
AMPLE = 600  # seconds, for runs that end by themselves or are stopped


@pytest.mark.parametrize("alpha", ORDERS)
def test_small_input_is_proven_optimal(alpha):
    p, q = [9, 5, 0, 4, 2], [7, 6, 4, 3]
    coupling = mec.certify(p, q, alpha=alpha, time_limit=AMPLE)
    assert_is_coupling(coupling, [p, q])
    assert coupling.bounds().optimal
    assert coupling.entropy() == pytest.approx(oracles.optimum(p, q, alpha), abs=1e-12)


def test_three_marginals_too_large_for_auto_to_prove_are_proven_optimal():
    marginals = [[61, 39], [48, 30, 15, 7], [37, 34, 20, 9]]
    assert not mec.couple(*marginals).bounds().optimal
    steps = improving(as_marginals(marginals), 1.0, AMPLE)
    proven = next(step for step in steps if step.bounds().optimal)
    assert_is_coupling(proven, marginals)
    assert proven.entropy() == pytest.approx(mec.couple(*marginals, method="exact").entropy())


def test_there_is_no_certificate_where_the_profile_is_attained():
    assert mec.certify([2, 1, 1], [1, 1], time_limit=AMPLE).certificate is None
    assert mec.couple(P, Q).certificate is None


def bounds_of_certify_and_auto(sizes, alpha, time_limit):
    rng = np.random.default_rng(1)
    marginals = [rng.dirichlet(np.ones(n)) for n in sizes]
    coupling = mec.certify(*marginals, alpha=alpha, time_limit=time_limit)
    assert_is_coupling(coupling, marginals)
    return coupling.bounds(), mec.couple(*marginals, alpha=alpha).bounds()


@pytest.mark.parametrize("alpha", [0.5, 1, 3])
@pytest.mark.parametrize("sizes", [(20, 15), (5, 6, 4), (3,) * 12])
def test_it_proves_a_higher_bound_than_auto(alpha, sizes):
    ours, autos = bounds_of_certify_and_auto(sizes, alpha, time_limit=0.5)
    assert autos.lower + 1e-4 < ours.lower <= ours.value <= autos.value


def test_it_finds_a_better_coupling_than_auto(monkeypatch):
    monkeypatch.setattr(deadline, "time", time)  # the fake clock would give HiGHS most of the time
    marginals = np.random.default_rng(1).dirichlet(np.ones(40), 2)
    to_beat = mec.couple(*marginals).entropy() - 0.001
    steps = improving(as_marginals(marginals), 1.0, AMPLE)
    assert_is_coupling(next(step for step in steps if step.entropy() < to_beat), marginals)


@pytest.mark.parametrize(
    ("sizes", "alpha"),
    [
        *product([(20, 15), (5, 6, 4), (3,) * 12], [0, 500, math.inf]),
        *product([(1, 30)], [0, 0.5, 1, 3, 500, math.inf]),
    ],
)
def test_where_there_may_be_nothing_to_gain_it_loses_nothing(sizes, alpha):
    ours, autos = bounds_of_certify_and_auto(sizes, alpha, time_limit=0.5)
    assert autos.lower - 1e-12 <= ours.lower <= ours.value <= autos.value + 1e-12


def test_no_time_at_all_gives_autos_coupling():
    assert mec.certify(*HARD, time_limit=0).bounds() == mec.couple(*HARD).bounds()


def test_each_step_is_better_than_the_last_and_prints_nothing(capfd):
    steps = list(islice(improving(as_marginals(HARD), 1.0, AMPLE), 6))
    for before, after in pairwise(step.bounds() for step in steps):
        assert before.lower <= after.lower <= after.value <= before.value
        assert after.gap < before.gap
    assert steps[-1].bounds().lower == steps[-1].certificate.verify()
    assert steps[-1].bounds().gap < steps[0].bounds().gap / 3
    assert capfd.readouterr() == ("", "")


def test_it_ends_when_another_thread_says_stop():
    stop, steps = threading.Event(), []

    def work():
        for step in improving(as_marginals(HARD), 1.0, AMPLE, stop):
            steps.append(step)
            if step.certificate:
                stop.set()

    worker = threading.Thread(target=work)
    worker.start()
    worker.join()
    assert [step.certificate is not None for step in steps].count(True) == 1


def test_an_interrupt_returns_the_best_so_far_after_showing_progress(monkeypatch, capsys):
    seen = []

    def interrupted(*arguments, watch, progress):
        def watching():
            watch()
            if seen and seen[-1].certificate:
                raise KeyboardInterrupt

        for step in improving(*arguments, watch=watching):
            seen.append(step)
            yield step

    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(certifying, "improving", interrupted)
    coupling = mec.certify(*HARD, time_limit=AMPLE)
    assert coupling is seen[-1]
    assert coupling.bounds().lower > coupling.bounds().profile
    shown = capsys.readouterr().err
    assert "certify:" in shown
    assert "Interrupted" in shown


def test_a_failure_of_highs_is_raised_and_not_taken_for_the_end_of_the_time(monkeypatch):
    monkeypatch.setattr(pricing, "_RADIUS_ON_A_FINE_GRID", -1)  # so that no prices are feasible
    steps = improving(as_marginals(HARD), 1.0, AMPLE)
    assert next(steps).entropy() == mec.couple(*HARD).entropy()
    with pytest.raises(HighsError, match="Infeasible"):
        next(steps)
    with pytest.raises(HighsError, match="Infeasible"):
        mec.certify(P, Q)


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({"time_limit": None}, TypeError, "number of seconds"),
        ({"time_limit": -1}, ValueError, "0 or more"),
        ({"alpha": -1}, ValueError, "from 0 to infinity"),
        ({"timelimit": 1}, TypeError, "Did you mean 'time_limit'"),
    ],
)
def test_bad_options_are_named(options, error, message):
    with pytest.raises(error, match=message):
        mec.certify(P, Q, **options)
