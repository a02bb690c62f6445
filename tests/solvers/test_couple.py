import subprocess
import sys

import numpy as np
import pytest

import mec_widget as mec
from tests.support import P, Q


def test_the_default_proves_the_optimum_of_the_papers_example():
    bounds = mec.couple(P, Q).bounds()
    assert bounds.optimal
    assert bounds.value == pytest.approx(2.445623, abs=5e-7)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"method": "gredy"}, ValueError, "Did you mean 'greedy'"),
        ({"method": None}, TypeError, "must be a name"),
        ({"metod": "cgv"}, TypeError, "Did you mean 'method'"),
        ({"alpha": -1}, ValueError, "from 0 to infinity, not -1"),
        ({"alpha": np.nan}, ValueError, "not nan"),
        ({"alpha": "2"}, TypeError, "must be a number"),
        ({"time_limit": -1}, ValueError, "time_limit"),
    ],
)
def test_a_bad_argument_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        mec.couple(P, Q, **arguments)


def test_one_marginal_is_not_enough():
    with pytest.raises(ValueError, match="two or more marginals, not 1"):
        mec.couple(P)


def test_numpy_scalars_work_as_orders():
    assert mec.couple(P, Q, alpha=np.float32(0.5)).alpha == 0.5
    assert type(mec.couple(P, Q, alpha=np.int64(2)).alpha) is float


@pytest.mark.parametrize(("method", "k"), [("independent", 4), ("greedy", 500)])
def test_too_many_cells_are_refused_before_they_are_made(method, k):
    with pytest.raises(ValueError, match="limit on marginals times cells"):
        mec.couple(*[np.ones(1000)] * k, method=method)


def test_small_couplings_import_nothing_heavy():
    program = (
        "import sys, mec_widget as mec\n"
        "for method in ('auto', 'cgv', 'greedy', 'search', 'exact'):\n"
        "    mec.couple(range(1, 9), range(3, 11), method=method).bounds()\n"
        "print({'altair', 'anywidget', 'ipywidgets', 'numba', 'pandas'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
