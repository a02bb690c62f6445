import math
import subprocess
import sys
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.display import progress
from mec_widget.sequences import receiver, sender
from mec_widget.sequences.channel import MAX_ENDING
from mec_widget.sequences.frame import Key

from .models import AMBIGUOUS, Writer, chain, tiny

HARBOUR, CHAIN = mec.ngram_model(), chain()
UNREADABLE = "cut or altered|was altered"


@settings(max_examples=15)
@given(st.binary(max_size=20) | st.text(max_size=6), st.integers(0, 99))
def test_any_message_comes_back_from_the_tokens_and_from_the_text(message, seed):
    sent = message.encode() if isinstance(message, str) else message
    assert mec.reveal(mec.hide(message, tiny, b"\0", seed).tokens, tiny, b"\0") == sent
    for model in (HARBOUR, AMBIGUOUS):
        cover = mec.hide(message, model, "clé", seed, finish=seed % 2 == 0)
        assert mec.reveal(cover.text, model, "clé") == sent


@pytest.mark.parametrize("size", [0, 1, 127, 128, 255, 256, 300])
def test_the_receiver_needs_no_length(size):
    cover = mec.hide(bytes(size), CHAIN, "k", size)
    assert mec.reveal(np.array(cover.tokens), CHAIN, "k") == bytes(size)
    assert cover.uncertainty[0] == 8 * (size + 6 + (size >= 128))


def test_the_frame_holds_the_longest_message():
    key, message = Key("k"), bytes(range(250)) * 40
    frame = key.seal(message, True, b"")
    assert [key.frame_size(frame[:n]) for n in (0, 6, 7)] == [None, None, len(frame)]
    assert key.open(frame) == (message, True)


def test_merging_lets_one_token_carry_several_bytes():
    flat = np.full(2**16, 2.0**-16)
    assert len(mec.hide(bytes(14), lambda tokens: flat, "k", 0).tokens) < 14


@pytest.mark.exhaustive
def test_64_bytes_take_at_most_155_tokens_of_the_markov_chain_on_average():
    rng = np.random.default_rng(0)
    assert np.mean([len(mec.hide(rng.bytes(64), CHAIN, "k", rng).tokens) for _ in range(80)]) <= 155


def test_a_whole_vocabulary_needs_no_dense_table():
    p = 1 / np.arange(1, 50_258)
    p /= p.sum()
    tracemalloc.start()
    cover = mec.hide("wide", lambda tokens: p, "k", 0)
    assert mec.reveal(cover.tokens, lambda tokens: p, "k") == b"wide"
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 256 * p.nbytes / 4


def test_a_cover_stops_at_the_first_token_that_leaves_no_doubt():
    for seed in range(10):
        uncertainty = mec.hide("hi", HARBOUR, "k", seed).uncertainty
        assert uncertainty[-1] == 0 < uncertainty[:-1].min()


def test_finishing_goes_on_to_the_first_end_of_a_sentence():
    for seed in range(10):
        cover = mec.hide("hi", HARBOUR, "k", seed, finish=True)
        *before, last = cover.text.split()[np.count_nonzero(cover.uncertainty) - 1 :]
        assert last.endswith(".")
        assert "." not in "".join(before)


def test_a_sentence_that_never_ends_is_left_unfinished():
    model = Writer({"a": 1, "b": 1})
    cover = mec.hide("", model, "k", 0, finish=True)
    assert len(cover.tokens) == 48 + MAX_ENDING
    assert mec.reveal(cover.text, model, "k") == b""


def test_a_seed_repeats_a_cover_and_no_seed_does_not():
    again = [mec.hide("hi", CHAIN, "k", rng).tokens for rng in (7, np.random.default_rng(7), 8)]
    assert again[0] == again[1] != again[2]
    assert len({mec.hide("hi", CHAIN, "k").tokens for _ in range(4)}) > 1


def test_a_wrong_key_raises():
    cover = mec.hide("hi", HARBOUR, "k", 0)
    for i in range(100):
        with pytest.raises(ValueError, match="The key or the model is not the sender's"):
            mec.reveal(cover.text, HARBOUR, f"k{i}")


@pytest.mark.parametrize(
    "other", [mec.ngram_model(order=1), mec.ngram_model(order=3), mec.ngram_model("a b a c"), tiny]
)
def test_a_wrong_model_raises(other):
    with pytest.raises(ValueError, match="The key or the model is not the sender's"):
        mec.reveal(mec.hide("hi", HARBOUR, "k", 0), other, "k")


@pytest.mark.exhaustive
@pytest.mark.parametrize("finish", [False, True])
def test_every_cut_and_every_change_of_a_token_raises(finish):
    # With no context, a change within a merged group would leave the message as it was.
    model = Writer({"a": 9, "b": 7, "c": 5, "d": 3, "e": 1, ".": 1})
    tokens = mec.hide("", model, "k", 1, finish=finish).tokens
    spoilt = [(*tokens, 0), (*tokens, 5)]
    for i, token in enumerate(tokens):
        spoilt += [tokens[:i], tokens[:i] + tokens[i + 1 :]]
        spoilt += [(*tokens[:i], other, *tokens[i + 1 :]) for other in range(7) if other != token]
    for each in spoilt:
        with pytest.raises(ValueError, match=UNREADABLE):
            mec.reveal(each, model, "k")


@pytest.mark.exhaustive
def test_every_cut_and_every_change_of_a_character_raises():
    text = mec.hide("", AMBIGUOUS, "k", 0, finish=True).text.strip()
    for i, character in enumerate(text):
        for each in (text[:i], text[:i] + "ab"[character == "a"] + text[i + 1 :], text + text[i:]):
            with pytest.raises(ValueError, match=UNREADABLE):
                mec.reveal(each, AMBIGUOUS, "k")


def test_the_tag_catches_a_change_that_the_draws_cannot():
    def coin(tokens):  # each token is a bit of the frame, so no draw has any effect
        return [0.5, 0.5]

    *start, last = mec.hide("hi", coin, "k", 0).tokens
    with pytest.raises(ValueError, match="fails its check"):
        mec.reveal([*start, 1 - last], coin, "k")


def test_a_text_of_words_may_be_wrapped_anew():
    text = mec.hide("hi", HARBOUR, "k", 0).text
    assert mec.reveal(" " + text.replace(" ", "\r\n", 3) + "\n", HARBOUR, "k") == b"hi"


@pytest.mark.parametrize(
    "counts",
    [
        {"a": 1, b"a": 1, "b": 2},
        {"": 1, "a": 2, "b": 2},
        {"a": 3, "aa": 2, "aaa": 1, "b": 1},
        {"no": 2, "no ": 1, " ": 1, "\n": 1},
    ],
    ids=["spelt alike", "empty", "repeated", "spaces"],
)
def test_text_is_read_back_however_its_tokens_overlap(counts):
    model = Writer(counts)
    for seed in range(3):
        assert mec.reveal(mec.hide("hi", model, "k", seed).text, model, "k") == b"hi"


def test_a_cover_does_not_end_within_a_character():
    def halves(tokens):
        return [0, 0, 3, 1] if len(tokens) % 2 else [3, 1, 0, 0]

    halves.vocabulary = [b"\xc3", b"\xc4", b"\xa9", b"\xa8"]
    covers = [mec.hide("", halves, "k", seed) for seed in range(8)]
    assert any(cover.uncertainty[-2] == 0 for cover in covers)
    assert [mec.reveal(cover.text, halves, "k") for cover in covers] == [b""] * 8


def test_the_last_bits_of_a_model_do_not_matter():
    cover = mec.hide("steady", CHAIN, "k", 0)
    assert mec.reveal(cover, lambda tokens: np.nextafter(CHAIN(tokens), 1), "k") == b"steady"


@pytest.mark.parametrize("p", [[1.0], [1 - 1e-5, 1e-5]])
def test_too_little_entropy_is_refused_at_the_stated_limit(p):
    with pytest.raises(ValueError, match=r"too little entropy: 500 tokens carried 0 of 8 bytes"):
        mec.hide("hi", lambda tokens: p, "k", 0)


def test_a_model_that_falls_into_a_loop_is_refused():
    with pytest.raises(ValueError, match=r"516 tokens carried 2 of 8"):
        mec.hide("hi", lambda tokens: [1, 1] if len(tokens) < 20 else [1, 0], "k", 0)


class Looping:
    """Tosses a coin between "a" and "b" 20 times, and then repeats a phrase with little choice."""

    vocabulary = ("a", "b", "\n", " and", " so", " on")

    def __init__(self, phrase, leaving=1e-3, length=math.inf):
        self.phrase, self.leaving, self.length, self.calls = phrase, leaving, length, 0

    def __call__(self, tokens):
        self.calls += 1
        if not 20 <= len(tokens) < 20 + self.length:
            return [0.5, 0.5, 0, 0, 0, 0]
        p = np.array([self.leaving, 0, 0, 0, 0, 0])
        p[self.phrase[len(tokens) % len(self.phrase)]] = 1 - self.leaving
        return p


@pytest.mark.parametrize(("phrase", "named"), [([2], "line breaks"), ([3, 4, 5], "' and so on'")])
def test_a_text_that_loops_is_refused_after_40_tokens_with_what_to_change(phrase, named):
    model = Looping(phrase)
    with pytest.raises(ValueError, match=f"too little entropy.*loop.*{named}.*rng.*temperature"):
        mec.hide("hi", model, "k", 0)
    assert model.calls == 20 + 40


@pytest.mark.parametrize(
    "model",
    [Looping([2], length=39), Looping([2], leaving=0.01, length=200)],
    ids=["short", "likely to end"],
)
def test_a_repetition_that_is_short_or_likely_to_end_is_no_loop(model):
    cover = mec.hide("hi", model, "k", 0)
    assert "\n" * 39 in cover.text
    assert mec.reveal(cover.text, model, "k") == b"hi"


def test_a_long_stretch_without_choice_is_no_loop_unless_it_repeats():
    words = [f"w{i}" for i in range(60)]
    model = mec.ngram_model(" ".join([*words, "a", *words, "b", *words, "c", *words, "d", "w0"]))
    with pytest.raises(ValueError, match="500 tokens for one byte"):
        mec.hide("", mec.ngram_model(" ".join([*words, "w0"])), "k", 0)
    assert mec.reveal(mec.hide("", model, "k", 0).text, model, "k") == b""


def test_a_cover_past_the_limit_is_neither_written_nor_read(monkeypatch):
    cover = mec.hide("hi", tiny, "k", 0)
    monkeypatch.setattr(sender, "MAX_TOKENS", 20)
    monkeypatch.setattr(receiver, "MAX_TOKENS", 20)
    with pytest.raises(ValueError, match="20 in all"):
        mec.hide("hi", tiny, "k", 0)
    with pytest.raises(ValueError, match="limit of 20 tokens"):
        mec.reveal(cover, tiny, "k")


def test_only_long_runs_show_progress(capsys, monkeypatch):
    cover = mec.hide("hi", tiny, "k", 0)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    mec.hide("hi", tiny, "k", 0)
    assert "Hiding" in capsys.readouterr().err
    mec.reveal(cover, tiny, "k")
    assert "Revealing" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("answer", "error", "words"),
    [
        ([2.5, -1.5], ValueError, "token 1 the probability -1.5.*logits"),
        ([0.5, float("nan")], ValueError, "token 1 the probability nan"),
        ([float("inf"), 0], ValueError, "token 0 the probability inf"),
        ([0.5, 0.2], ValueError, "sum to 0.7"),
        ([0, 0], ValueError, "sum to 0"),
        ([[0.5, 0.5]], ValueError, r"shape \(1, 2\)"),
        ([], ValueError, r"shape \(0,\)"),
        (None, ValueError, "None"),
        ({"a": 1}, TypeError, "dict"),
        (["0.5", "0.5"], TypeError, "not a list of numbers"),
        ([[1], [1, 2]], TypeError, "not an array"),
    ],
)
def test_a_bad_answer_of_the_model_is_named(answer, error, words):
    with pytest.raises(error, match=f"After 2 tokens the model gave.*{words}"):
        mec.hide("hi", lambda tokens: answer if len(tokens) == 2 else [0.5, 0.5], "k")


def spelt(vocabulary):
    def model(tokens):
        return [1, 1]

    model.vocabulary = vocabulary
    return model


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: mec.hide(5, tiny, "k"), TypeError, "message must be text or bytes"),
        (lambda: mec.hide("\ud800", tiny, "k"), ValueError, "UTF-8"),
        (lambda: mec.hide(bytes(10_001), tiny, "k"), ValueError, "limit is 10,000"),
        (lambda: mec.hide("hi", "gpt2", "k"), TypeError, "language_model"),
        (lambda: mec.hide("hi", tiny, ""), ValueError, "key is empty"),
        (lambda: mec.hide("hi", tiny, None), TypeError, "key must be text or bytes"),
        (lambda: mec.hide("hi", tiny, "k", finish=True), ValueError, "no sentence"),
        (lambda: mec.hide("hi", HARBOUR, "k", finish="no"), TypeError, "True or False"),
        (lambda: mec.hide("hi", tiny, "k", rgn=0), TypeError, "Did you mean 'rng'"),
        (lambda: mec.hide("hi", spelt(["a"]), "k"), ValueError, "vocabulary has 1 tokens"),
        (lambda: mec.hide("hi", spelt({"a": 0, "b": 1}), "k"), TypeError, "list of the text"),
        (lambda: mec.hide("hi", spelt([b"\xff", b"a"]), "k"), ValueError, "not UTF-8"),
        (lambda: mec.reveal("text", tiny, "k"), TypeError, "Give the tokens"),
        (lambda: mec.reveal(b"text", HARBOUR, "k"), TypeError, "text or its tokens"),
        (lambda: mec.reveal([0.5], tiny, "k"), TypeError, "whole number"),
        (lambda: mec.reveal([-1], tiny, "k"), ValueError, "0 or more"),
        (lambda: mec.reveal([10**30], tiny, "k"), ValueError, "cannot have written"),
        (lambda: mec.reveal("", HARBOUR, "k"), ValueError, "ends too soon"),
    ],
)
def test_bad_arguments_are_named(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_the_package_loads_on_first_use_and_needs_nothing_heavy():
    script = """if True:
        import sys, mec_widget as mec
        assert "mec_widget.sequences" not in sys.modules
        mec.hide("hi", mec.ngram_model(), "k")
        print(*{"torch", "transformers", "altair", "ipywidgets", "numba"} & set(sys.modules))"""
    assert subprocess.check_output([sys.executable, "-c", script]).strip() == b""


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    with pytest.raises(ImportError, match=r"extra \[text\]: pip install torch transformers"):
        mec.language_model("distilbert/distilgpt2")


@pytest.mark.parametrize(
    ("options", "error", "words"),
    [
        ({"top_k": 0}, ValueError, "top_k must be 1 or more"),
        ({"temperature": 0}, ValueError, "above 0"),
        ({"temperature": "hot"}, TypeError, "must be a number"),
        ({"prompt": 3}, TypeError, "prompt must be text"),
        ({"topk": 3}, TypeError, "Did you mean 'top_k'"),
        ({}, FileNotFoundError, "no folder"),
    ],
)
def test_a_language_model_checks_its_arguments_before_it_loads(options, error, words, tmp_path):
    with pytest.raises(error, match=words):
        mec.language_model(tmp_path / "missing", **options)
