"""Covers follow the model."""

import itertools
from collections import Counter
from fractions import Fraction
from functools import partial

import numpy as np
import pytest
from scipy.stats import chisquare

import mec_widget as mec
from mec_widget.sequences.channel import Channel
from mec_widget.sequences.frame import Key
from mec_widget.sequences.rounds import next_token
from mec_widget.sequences.spelling import Spelling

from .models import AMBIGUOUS, chain, chance, tiny


def sender_chance(model, sequence):
    """The exact chance that the sender writes this, over uniform bytes and its own draws.

    It follows each value of the byte through the sender's rows, and never uses the posterior.
    """
    channel = Channel(model, Key("k"))
    posterior, joint, bytes_begun = channel.posterior, {None: Fraction(1)}, 0

    def pick(token, round_):
        nonlocal joint, bytes_begun
        if bytes_begun == len(posterior.known):
            joint = dict.fromkeys(range(256), sum(joint.values()) / 256)
            bytes_begun += 1
        assert set(joint) == set(posterior.values)
        group = round_.group_of(token)
        joint = {
            posterior.values[row]: joint[posterior.values[row]] * mass / round_.row_total(row)
            for row, mass in round_.masses(group).items()
        }
        return group

    for token in sequence:
        channel.append(next_token(posterior, channel.next_weights()[1], partial(pick, token)))
    return sum(joint.values()), bytes_begun


def test_every_start_of_a_tiny_model_has_exactly_its_probability():
    possible = [each for each in itertools.product(range(3), repeat=6) if chance(tiny, each)]
    found, begun = zip(*(sender_chance(tiny, each) for each in possible), strict=True)
    assert sum(found) == 1
    assert list(map(float, found)) == pytest.approx([chance(tiny, y) for y in possible], rel=1e-7)
    assert max(begun) > 2


def test_the_coins_leave_no_ambiguity_and_every_token_its_probability():
    counts = {"a": 4, "ab": 2, "abc": 1, "abd": 1, "ac": 8, "b": 3, "ba": 1, "c": 5}
    spelling, weights = Spelling(counts), np.array(list(counts.values()), np.int64)
    outcomes = []
    # "a", "ab" and "b" stay with chances 1/4, 1/2 and 3/4, so a toss in each quarter is exact.
    for quarters in itertools.product(range(4), repeat=3):
        coins = (np.array(quarters, "<u4") * 2**30 + 2**29).astype("<u4").tobytes()
        settled = spelling.unambiguous(weights, lambda size, coins=coins: coins)
        left = [piece for piece, weight in zip(counts, settled, strict=True) if weight]
        assert not any(b.startswith(a) for a, b in itertools.permutations(left, 2))
        outcomes.append(settled / settled.sum())
    assert np.mean(outcomes, axis=0) == pytest.approx(weights / weights.sum(), rel=1e-5)


def fit(model, covers):
    """The p-value of the counts of each token after each token."""
    pairs = Counter((each[i - 1] if i else 0, y) for each in covers for i, y in enumerate(each))
    rows = np.array([model((token,)) for token in range(len(model(())))])
    seen = np.array([[pairs[a, b] for b in range(len(rows))] for a in range(len(rows))])
    expected = rows / rows.sum(axis=1, keepdims=True) * seen.sum(axis=1, keepdims=True)
    return chisquare(seen.ravel(), expected.ravel(), ddof=len(rows) - 1).pvalue


def covers_of_zeros(model):
    return [mec.hide(bytes(40), model, "one key", rng).tokens for rng in range(30)]


def test_covers_of_one_dull_message_under_one_key_fit_a_markov_chain():
    assert fit(chain(12), covers_of_zeros(chain(12))) > 0.01


@pytest.mark.exhaustive
def test_they_would_not_if_the_key_did_not_make_the_message_uniform(monkeypatch):
    monkeypatch.setattr(Key, "_masked", lambda self, iv, data: data)
    assert fit(chain(12), covers_of_zeros(chain(12))) < 1e-9


def test_covers_fit_a_model_whose_text_is_ambiguous():
    covers = [mec.hide(bytes(30), AMBIGUOUS, f"key {i}", i).tokens for i in range(25)]
    assert fit(AMBIGUOUS, covers) > 0.01


def test_covers_fit_a_vocabulary_that_is_coupled_in_bundles():
    p = np.random.default_rng(0).permutation(1 / np.arange(1, 2001))
    p /= p.sum()
    tokens = mec.hide(bytes(1000), lambda tokens: p, "key", 0).tokens
    for classes in (np.arange(2000) // 100, np.log2(p.max() / p).astype(int)):
        seen = np.bincount(classes[list(tokens)])
        assert chisquare(seen, np.bincount(classes, p) * len(tokens)).pvalue > 0.01


def test_a_seed_that_is_reused_does_not_show_in_the_frame():
    frames = [Key("k").seal(b"%d" % i, False, b"same noise")[:7] for i in range(3000)]
    for column in zip(*frames, strict=True):
        assert chisquare(np.bincount(column, minlength=256)).pvalue > 0.001
