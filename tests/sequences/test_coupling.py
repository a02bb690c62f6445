import itertools
import math
import pickle
from collections import Counter

import numpy as np
import pytest
from scipy.stats import chisquare

import mec_widget as mec
from mec_widget.sequences.rounds import next_token
from mec_widget.sequences.tree import TreePosterior

from .models import chain, chance, tiny


def random_model(seed, size, concentration):
    def model(tokens):
        return np.random.default_rng([seed, len(tokens), *tokens]).dirichlet([concentration] * size)

    return model


def sequences(model, length):
    return list(itertools.product(range(len(model(()))), repeat=length))


CASES = {
    "with zeros": (tiny, random_model(0, 2, 1), 3, 4),
    "long x": (random_model(1, 2, 2), random_model(2, 4, 1), 5, 2),
    "peaked": (random_model(3, 3, 0.2), tiny, 3, 3),
    "ties": (lambda tokens: [1 / 3] * 3, lambda tokens: [0.5, 0.5], 2, 4),
}


@pytest.fixture(scope="module", params=CASES)
def case(request):
    x_model, y_model, x_length, y_length = CASES[request.param]
    c = mec.couple_sequences(x_model, y_model, x_length, y_length)
    xs, ys = sequences(x_model, x_length), sequences(y_model, y_length)
    table = np.array([[c.probability(x, y) for y in ys] for x in xs])
    return c, xs, ys, table, [chance(x_model, x) for x in xs], [chance(y_model, y) for y in ys]


def test_both_marginals_are_exact(case):
    *_, table, p, q = case
    np.testing.assert_allclose(table.sum(axis=1), p, rtol=1e-12, atol=0)
    np.testing.assert_allclose(table.sum(axis=0), q, rtol=1e-12, atol=1e-15)


def test_the_joint_entropy_is_near_that_of_coupling_the_whole_tables(case):
    *_, table, p, q = case
    whole, joint = mec.couple(p, q), mec.entropy(table.ravel())
    apart = mec.couple(p, q, method="independent").entropy()
    assert whole.bounds().lower - 1e-9 <= joint < whole.entropy() + 1
    assert joint - whole.entropy() < (apart - whole.entropy()) / 3


def test_sequences_of_one_token_get_the_greedy_coupling():
    p, q = [0.4, 0.3, 0.15, 0.08, 0.04, 0.03], [0.43, 0.19, 0.18, 0.14, 0.035, 0.025]
    c = mec.couple_sequences(lambda tokens: p, lambda tokens: q, 1, 1)
    table = [c.probability([x], [y]) for x in range(6) for y in range(6)]
    assert mec.entropy(table) == pytest.approx(mec.couple(p, q, method="greedy").entropy())


def test_the_estimate_of_x_is_the_likeliest(case):
    c, xs, ys, table, *_ = case
    for y, column in zip(ys, table.T, strict=True):
        if column.any():
            assert column[xs.index(c.estimate_x(y))] == pytest.approx(column.max())


def fits(drawn, chances):
    """Rare outcomes are pooled with the likeliest, as the test needs."""
    assert all(chances[each] > 0 for each in drawn)
    pool = {
        key: key if p * len(drawn) > 5 else max(chances, key=chances.get)
        for key, p in chances.items()
    }
    seen, expected = Counter(map(pool.get, drawn)), Counter()
    for key, p in chances.items():
        expected[pool[key]] += p * len(drawn)
    return chisquare([seen[key] for key in expected], list(expected.values())).pvalue > 0.001


def test_draws_follow_the_probabilities(case):
    c, xs, ys, table, p, _ = case
    rng = np.random.default_rng(0)
    pairs = dict(zip(itertools.product(xs, ys), table.ravel(), strict=True))
    assert fits([c.sample(rng) for _ in range(400)], pairs)
    row = max(np.flatnonzero(p), key=lambda i: mec.entropy(table[i] / p[i]))
    given = dict(zip(ys, table[row] / p[row], strict=True))
    assert fits([c.sample_y(xs[row], rng) for _ in range(200)], given)


def test_the_estimated_entropies_and_their_errors_are_right(case):
    c, _, _, table, p, q = case
    found, joint = c.entropy(300, rng=0), mec.entropy(table.ravel())
    truths = (joint, mec.entropy(p), mec.entropy(q), mec.entropy(p) + mec.entropy(q) - joint)
    estimates = (found.joint, found.x, found.y, found.mutual_information)
    for estimate, truth in zip(estimates, truths, strict=True):
        assert estimate.value == pytest.approx(truth, abs=4 * estimate.error + 1e-9)
    cells = table[table > 0]
    spread = math.sqrt(np.sum(cells * (np.log2(cells) + joint) ** 2))
    assert found.joint.error == pytest.approx(spread / math.sqrt(300), rel=0.3)
    assert f"H(X,Y)  {found.joint.value:.3f}" in repr(found)


@pytest.mark.parametrize("seed", range(4))
def test_the_search_finds_the_partition_of_most_entropy_in_the_true_posterior(seed):
    model = random_model(seed, 3, 0.5)
    posterior = TreePosterior(lambda prefix: (np.arange(3), model(prefix)), 4)
    belief = {x: chance(model, x) for x in sequences(model, 4)}

    def entropy_at(prefix):
        blocks = Counter()
        for x, p in belief.items():
            blocks[x[len(prefix)] if x[: len(prefix)] == prefix else None] += p
        return mec.entropy(mec.Marginal(list(blocks.values()), normalize=True))

    def pick(round_):
        nonlocal belief
        best = max(entropy_at(prefix) for n in range(4) for prefix in sequences(model, n))
        assert mec.entropy(
            [block / sum(round_.blocks) for block in round_.blocks]
        ) == pytest.approx(best)
        group = round_.group_of(0)
        chances = {block: m / round_.row_total(block) for block, m in round_.masses(group).items()}
        belief = {x: p * chances.get(posterior.block_of(x), 0) for x, p in belief.items() if p}
        return group

    for _ in range(6):
        next_token(posterior, np.array([5, 3, 1]), pick)


def test_a_long_y_gives_a_long_x_away():
    model = mec.ngram_model()
    c = mec.couple_sequences(model, chain(), x_length=300, y_length=300)
    x, y = c.sample(0)
    assert c.estimate_x(y) == x
    assert c.probability(x, y) == 0 > c.log2_probability(x, y) > -math.inf


def test_a_very_unlikely_x_is_still_coupled():
    c = mec.couple_sequences(lambda tokens: [1.0, 1e-30], lambda tokens: [0.5, 0.5], 3, 3)
    x = (1, 0, 1)
    assert sum(
        c.probability(x, y) for y in itertools.product((0, 1), repeat=3)
    ) / 1e-60 == pytest.approx(1)
    assert c.probability(x, c.sample_y(x, 0)) > 0


def test_a_coupling_survives_a_pickle():
    c = mec.couple_sequences(tiny, tiny)
    assert pickle.loads(pickle.dumps(c)).sample(0) == c.sample(0)


def test_a_token_that_the_model_lacks_has_probability_zero():
    c = mec.couple_sequences(tiny, tiny, 1, 1)
    assert c.probability([7], [0]) == c.probability([0], [10**30]) == 0


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda c: c.sample_y((0,)), ValueError, "has 1 tokens.*x_length=2"),
        (lambda c: c.sample_y((2, 1)), ValueError, "x has probability 0"),
        (lambda c: c.estimate_x((2, 1)), ValueError, "y has probability 0"),
        (lambda c: c.estimate_x("ab"), TypeError, "encode"),
        (lambda c: c.estimate_x((0, 0), beam=0), ValueError, "beam must be 1 or more"),
        (lambda c: c.entropy(1), ValueError, "samples must be 2 or more"),
        (lambda c: mec.couple_sequences([0.5, 0.5], tiny), TypeError, "x_model must be a function"),
        (lambda c: mec.couple_sequences(tiny, tiny, 2, 1001), ValueError, "from 1 to 1,000"),
        (lambda c: mec.couple_sequences(tiny, tiny, length=3), TypeError, "_length"),
    ],
)
def test_bad_arguments_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call(mec.couple_sequences(tiny, tiny, 2, 2))
