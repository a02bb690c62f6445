import numpy as np
import pandas as pd
import pytest
from scipy import sparse, stats

import mec_widget as mec
from mec_widget.core import marginal
from mec_widget.core.marginal import Limit, as_marginals
from mec_widget.tables import reader
from mec_widget.tables.options import Options

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.mark.parametrize(
    ("distribution", "wanted"),
    [
        (stats.binom(2, 0.5), {0: 1, 1: 2, 2: 1}),
        (stats.randint(3, 6), {3: 1, 4: 1, 5: 1}),
        (stats.bernoulli(0.25, loc=5), {5: 3, 6: 1}),
        (stats.hypergeom(4, 2, 2), {0: 1, 1: 4, 2: 1}),
        (stats.rv_discrete(values=([1, 50, 900], [0.25, 0.25, 0.5]))(loc=1), {2: 1, 51: 1, 901: 2}),
    ],
)
def test_a_finite_distribution_is_a_marginal_over_its_support(distribution, wanted):
    got, wanted = mec.Marginal(distribution), mec.Marginal(wanted)
    assert got.labels == wanted.labels
    assert got.probabilities == pytest.approx(wanted.probabilities, abs=1e-15)


@pytest.mark.parametrize(
    ("distribution", "message"),
    [
        (stats.poisson(3), "infinitely many outcomes"),
        (stats.randint(0, 10**9), "more than 10,000,000"),
        (stats.uniform(), "is continuous"),
        (stats.binom, "with its parameters"),
        (stats.binom(3, 2), "not valid"),
    ],
)
def test_other_distributions_are_refused_by_name(distribution, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mec.Marginal(distribution)


@pytest.mark.parametrize("kind", [np.array, sparse.csr_matrix, sparse.coo_array, sparse.dok_array])
@pytest.mark.parametrize("values", [[[1, 0, 3]], [[1], [0], [3]]])
def test_a_table_of_one_row_or_column_is_a_marginal(kind, values):
    assert mec.Marginal(kind(np.array(values))) == mec.Marginal([1, 0, 3])


@pytest.mark.parametrize("convert", [list, np.float32, pd.Series])
def test_a_value_below_zero_by_rounding_is_zero(convert):
    values = [0.9, 0.1, 1 - 0.9 - 0.1]
    assert values[2] < 0
    assert mec.Marginal(convert(values)).probabilities.tolist() == [0.9, 0.1, 0]


@pytest.mark.parametrize(
    ("values", "ending"),
    [
        (np.log([0.5, 0.3, 0.2]), r"log-probabilities: pass np\.exp\(values\)\."),
        ([0.0, -np.inf], r"np\.exp\(values\)\."),
        ([-1, -2, -2], r"2 \*\* values\."),
        (-np.log([0.5, 0.3, 0.2]), r"np\.exp\(-values\)\."),
        ([2.1, -0.3, 0.7], "logits.*softmax first."),
        ([2.1, 3.3, 0.7], "logits.*softmax."),
        ([0.5, 0.5, -1e-9], "0 or more."),
        ([10**18, -1], "0 or more."),
        ([0.5, 0.4], "counts."),
    ],
)
def test_only_what_looks_like_logarithms_gets_that_hint(values, ending):
    with pytest.raises(ValueError, match=f"{ending}$"):
        mec.Marginal(values)


@pytest.mark.parametrize(
    "given", [[[1, 1]] * 500, [pd.DataFrame(np.ones((2, 500)))], [[mec.Marginal([1])] * 500]]
)
def test_too_many_marginals_are_refused_before_any_is_converted(given, monkeypatch):
    monkeypatch.setattr(marginal, "as_vector", lambda *_: pytest.fail("one was converted"))
    with pytest.raises(ValueError, match="Up to 8, not 500"):
        as_marginals(given, limit=Limit(8, "Up to {most}, not {count}"))


@pytest.mark.parametrize(
    "columns",
    [
        {"p": [1, 2, 3, 4], "q": [4, 3, 2, 1]},
        {"m": [1, 2, 3], "n": [1, 3, 4]},
        {"p": [1, 2, 3, 6], "q": [1, 1, 1, 3], "n": [7, 9, 1, 2]},
    ],
)
def test_a_frame_of_plain_counts_is_a_marginal_in_each_column(columns):
    wanted = tuple(mec.Marginal(values, name=name) for name, values in columns.items())
    assert as_marginals([pd.DataFrame(columns)]) == wanted


def test_a_table_of_too_many_marginals_is_refused_before_its_roles_are_worked_out(monkeypatch):
    monkeypatch.setattr(reader, "arrange", lambda *_: pytest.fail("it was arranged"))
    with pytest.raises(ValueError, match="not 500"):
        reader.read("p: 1 2\n" * 500, Options(), Limit(8, "Up to {most}, not {count}"))


def test_a_frame_is_read_by_roles_but_its_numbers_as_strictly_as_an_arrays():
    frame = pd.DataFrame({"p": [3, 1], "q": [0.5, 0.5], "token": [" a", "a"], "note": ["x", None]})
    assert [each.labels for each in as_marginals([frame])] == [(" a", "a")] * 2
    for values, message in (([0.5, 0.4], "sums to 0.9"), ([1, None], "missing")):
        with pytest.raises(ValueError, match=message):
            as_marginals([frame.assign(q=values)])
