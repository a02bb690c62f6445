import pickle

import dit
import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from scipy import sparse

import mec_widget as mec
from tests import oracles
from tests.support import ORDERS, assert_is_coupling, tables

COUNTS = np.array([[3, 0, 1], [0, 4, 2]])


@given(table=tables(3))
def test_no_bound_is_false_and_only_an_optimum_is_called_optimal(table):
    coupling = mec.Coupling.from_joint(table)
    assert np.array_equal(coupling.to_dense(), table / table.sum())
    for alpha in ORDERS:
        bounds = coupling.bounds(alpha)
        optimum = oracles.optimum(table.sum(axis=1), table.sum(axis=0), alpha)
        assert bounds.lower - 1e-9 <= optimum <= bounds.ceiling + 1e-9
        assert not bounds.optimal or bounds.value == pytest.approx(optimum, abs=1e-9)


@pytest.mark.parametrize("shape", [(2, 3), (1, 2, 3), (2, 3, 1, 4), (2,) * 9])
def test_any_number_of_dimensions_is_kept(shape):
    table = np.random.default_rng(0).dirichlet(np.ones(np.prod(shape))).reshape(shape)
    coupling = mec.Coupling.from_joint(table)
    np.testing.assert_allclose(coupling.to_dense(), table, rtol=1e-15)
    sums = [np.moveaxis(table, axis, 0).reshape(n, -1).sum(axis=1) for axis, n in enumerate(shape)]
    assert_is_coupling(coupling, sums)
    assert coupling.sample(5, rng=0).shape == (5, len(shape))


@pytest.mark.parametrize(
    "form",
    [np.ndarray.tolist, sparse.csr_array, sparse.coo_matrix, lambda x: np.float32(x / 10)],
)
def test_every_form_of_an_array_gives_the_same_coupling(form):
    assert np.array_equal(mec.Coupling.from_joint(form(COUNTS)).to_dense(), COUNTS / 10)


def test_a_sparse_table_is_never_made_dense():
    coupling = mec.Coupling.from_joint(sparse.identity(2**17))
    assert coupling.entropy() == pytest.approx(17)


def test_the_callers_array_is_left_alone():
    table = COUNTS / 10
    coupling = mec.Coupling.from_joint(table)
    table[:] = 0
    assert np.array_equal(coupling.to_dense(), COUNTS / 10)


def test_labelled_tables_keep_their_labels():
    rows, columns = pd.Index(["sun", "rain"], name="Sky"), pd.Index(list("abc"), name="Shop")
    frame = pd.DataFrame(COUNTS, rows, columns)
    polars = pl.DataFrame({"Sky": list(rows), **dict(zip("abc", COUNTS.T, strict=True))})
    named = [frame, frame.stack(), mec.Coupling.from_joint(frame)]
    for table in [*named, polars, frame.stack().to_dict()]:
        coupling = mec.Coupling.from_joint(table)
        assert np.array_equal(coupling.to_dense(), COUNTS / 10)
        assert [each.labels for each in coupling.marginals] == [("sun", "rain"), ("a", "b", "c")]
    for table in named:
        assert [each.name for each in mec.Coupling.from_joint(table).marginals] == ["Sky", "Shop"]


def test_counted_observations_are_a_table():
    pairs = mec.Coupling.from_joint(mec.joint_counts(list("aab"), list("uuv")))
    assert pairs.conditional(0, "a").tolist() == [1, 0]
    triples = pd.DataFrame({"x": list("aab"), "y": list("uuv"), "z": list("sst")}).value_counts()
    assert mec.Coupling.from_joint(triples).to_frame().values.tolist() == [
        ["a", "u", "s", 2 / 3],
        ["b", "v", "t", 1 / 3],
    ]


@pytest.mark.parametrize(
    ("table", "error", "message"),
    [
        ([0.5, 0.5], ValueError, r"two or more dimensions, but has shape \(2,\)"),
        ([[1, 2], [3]], ValueError, "differ in length"),
        ([[0.5, -0.1], [0.3, 0.3]], ValueError, r"cell \[0, 1\] is negative"),
        ([[0.5, 0.5], [np.nan, 0]], ValueError, r"cell \[1, 0\] is missing"),
        (np.ma.masked_equal([[1, 2], [3, 4]], 3), ValueError, "missing"),
        ([[1, "a"], [1, 1]], TypeError, "'a', which is not a real number"),
        ([[0.5, 0.2], [0.1, 0.1]], ValueError, "sums to 0.9.*normalize=True"),
        (np.zeros((2, 2)), ValueError, "all zeros"),
        ({("a", "b"): 1, ("a",): 1}, ValueError, "keys of one length"),
        (None, TypeError, "not NoneType"),
    ],
)
def test_what_is_no_joint_table_is_refused_with_its_cause(table, error, message):
    with pytest.raises(error, match=message):
        mec.Coupling.from_joint(table)


def test_a_table_above_the_ceiling_is_not_said_to_be_under_it():
    coupling = mec.Coupling.from_joint(np.full((8, 8), 0.5), normalize=True)
    assert repr(pickle.loads(pickle.dumps(coupling))).splitlines()[-2:] == [
        "Shannon entropy: 6.0000 bits, at most 3.0000 above the best possible.",
        "Lower bound 3.0000. The best possible is at most 4.0000; this table is above that.",
    ]


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: np.broadcast_to(1, (10**6, 10**6)), "100,000,000 entries, not 1,000,000,000,000"),
        (lambda: [[[1] * 1000] * 1000] * 1000, "not 1,000,000,000"),
        (lambda: [np.ones(10**5)] * 1001, "not 100,100,000"),
        (lambda: sparse.coo_array(([1], ([0], [0])), (10**10, 2)), "only 10,000,000 outcomes"),
        (lambda: sparse.dok_array((2, 10**10)), "only 10,000,000 outcomes"),
    ],
)
def test_a_table_past_the_limit_is_refused(make, message):
    with pytest.raises(ValueError, match=message):
        mec.Coupling.from_joint(make())


@pytest.mark.filterwarnings("error::UserWarning")
@pytest.mark.parametrize("form", [np.asarray, list, pd.DataFrame])
def test_a_dense_table_that_is_in_memory_is_not_refused(form):
    coupling = mec.Coupling.from_joint(form(np.eye(3200)))
    assert coupling.entropy() == pytest.approx(np.log2(3200))


@pytest.mark.parametrize("base", ["linear", 2])
def test_a_distribution_of_dit_has_the_entropies_that_dit_gives(base):
    linear = dit.Distribution(["0a", "0b", "1b", "2a"], [0.125, 0.25, 0.5, 0.125])
    linear.set_rv_names("AB")
    joint = linear.copy(base=base)
    coupling = mec.Coupling.from_joint(joint)
    assert coupling.entropy() == pytest.approx(dit.shannon.entropy(linear))
    information = dit.shannon.mutual_information(linear, ["A"], ["B"])
    assert coupling.mutual_information() == pytest.approx(information)
    for marginals in (coupling.marginals, mec.causal_direction(joint).joint.marginals):
        assert marginals[1] == mec.Marginal({"a": 1, "b": 3}, name="B")
    assert mec.Marginal(joint.marginal(["B"])) == coupling.marginals[1]


def test_a_new_axis_does_not_make_a_table_count_as_repeated(monkeypatch):
    monkeypatch.setattr("mec_widget.core.cells.MAX_DENSE", COUNTS.size - 1)
    assert mec.Coupling.from_joint(COUNTS[:, :, None]).shape == (2, 3, 1)
