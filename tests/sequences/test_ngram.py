import pickle
from collections import Counter
from itertools import pairwise

import pytest

import mec_widget as mec
from mec_widget.sequences.harbour import HARBOUR


def after(model, text):
    p = model(model.encode(text))
    return {model.decode([token]): p[token] for token in p.nonzero()[0]}


def test_the_default_model_counts_what_follows_each_word():
    model, words = mec.ngram_model(), HARBOUR.split()
    for word in ("the", "and", "boats"):
        counts = Counter(b for a, b in pairwise(words) if a == word)
        assert after(model, word) == {b: n / counts.total() for b, n in counts.items()}


def test_each_sentence_starts_afresh():
    model = mec.ngram_model('I run. You run! I said "stop." We did', order=3)
    starts = {"I": 0.5, "You": 0.25, "We": 0.25}
    assert after(model, "") == after(model, "I run.") == after(model, '"stop."') == starts


def test_an_unseen_context_looks_back_less_far():
    model = mec.ngram_model("a b c a b d b c e", order=3)
    assert after(model, "a b") == {"c": 0.5, "d": 0.5}
    assert after(model, "c b") == {"c": 2 / 3, "d": 1 / 3}
    assert after(model, "e") == after(mec.ngram_model("a b c a b d b c e", order=1), "a")
    assert after(model, "e")["b"] == 1 / 3


def test_characters_serve_a_text_without_spaces():
    model = mec.ngram_model("山と川と海と山の川の海。\n", unit="character")
    assert after(model, "山") == {"と": 0.5, "の": 0.5}
    assert mec.reveal(mec.hide("雨", model, "k", 0).text, model, "k").decode() == "雨"


def test_a_model_survives_a_pickle():
    model = mec.ngram_model()
    assert mec.reveal(mec.hide("hi", model, "k"), pickle.loads(pickle.dumps(model)), "k") == b"hi"


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: mec.ngram_model(" \n"), ValueError, "empty"),
        (lambda: mec.ngram_model(b"a b"), TypeError, "must be a string"),
        (lambda: mec.ngram_model(order=0), ValueError, "1 or more"),
        (lambda: mec.ngram_model(order=11), ValueError, "from 1 to 10"),
        (lambda: mec.ngram_model(unit="words"), ValueError, "Did you mean 'word'"),
        (lambda: mec.ngram_model("a " * 2_000_000), ValueError, "limit is 2,500,000"),
        (lambda: mec.ngram_model("a b").encode("a z"), ValueError, "no word 'z'"),
        (lambda: mec.ngram_model("a b").decode([2]), ValueError, "no token 2"),
        (lambda: mec.ngram_model("a b")("a"), TypeError, "must be a list"),
    ],
)
def test_bad_arguments_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()
