"""A cover is read after what mail, editors and clipboards do to a text."""

import sys

import pytest

import mec_widget as mec
from mec_widget.sequences.frame import Key
from mec_widget.sequences.harbour import HARBOUR

from .models import AMBIGUOUS, Writer

BOM = "\ufeff"
CHANGES = {
    "stripped": str.strip,
    "line break added": lambda text: text + "\n",
    "CRLF": lambda text: text.replace("\r\n", "\n").replace("\n", "\r\n"),
    "CR": lambda text: text.replace("\r\n", "\n").replace("\n", "\r"),
    "LF": lambda text: text.replace("\r\n", "\n"),
    "mark added": lambda text: BOM + text,
    "mark removed": lambda text: text.removeprefix(BOM),
    "all at once": lambda text: f"{BOM}\t {text.strip()} \n".replace("\r", "").replace(
        "\n", "\r\n"
    ),
}


def split_spaces(tokens):
    """Writes a no-break space as two tokens, as a byte-level tokenizer may."""
    return [0, 0, 0, 3, 1] if tokens[-1:] == (2,) else [4, 3, 3, 0, 0]


split_spaces.vocabulary = [b"a", b"b", b"\xc2", b"\xa0", b"\xa9"]

MODELS = {
    "spaces before words": Writer({" the": 5, "the": 1, " there": 2, "re": 2, "\n": 3, "\n\n": 1}),
    "spaces after words": AMBIGUOUS,
    "words": mec.ngram_model(BOM + HARBOUR.strip()),
    "characters": mec.ngram_model(order=3, unit="character"),
    "Windows file": mec.ngram_model(
        BOM + HARBOUR.replace(". ", ".\r\n").replace("\n\n", " "), order=3, unit="character"
    ),
    "split characters": split_spaces,
    "no effect of draws": Writer({"a": 1, "b": 1, "c": 1, "\n": 1}),
}


@pytest.mark.exhaustive
@pytest.mark.parametrize("name", MODELS)
def test_outer_whitespace_line_ends_and_a_byte_order_mark_may_change(name):
    model = MODELS[name]
    for seed in range(6):
        text = mec.hide("é", model, "k", seed).text
        for changed in {change(text) for change in CHANGES.values()}:
            assert mec.reveal(changed, model, "k").decode() == "é"


class Padded:
    """Writes a number of line breaks, then tosses coins for 48 bits, then only line breaks."""

    vocabulary = ("a", "b", "\n", " ")

    def __init__(self, before):
        self.before = before

    def __call__(self, tokens):
        return [1, 1, 0, 0] if 0 <= len(tokens) - self.before < 48 else [0, 0, 999, 1]


def test_a_lost_ending_of_line_breaks_costs_no_guesses():
    model = Padded(0)
    text = mec.hide("", model, "k", 0, finish=True).text
    assert len(text) - len(text.strip()) == 100
    assert mec.reveal(text.strip(), model, "k") == b""


def test_lost_whitespace_that_carried_the_last_bits_is_found():
    model = Writer({"a": 5, "b": 4, " ": 3, "\n": 2})
    covers = [mec.hide("", model, "k", seed) for seed in range(20)]
    ending_blank = [cover for cover in covers if cover.text[-2:].isspace()]
    assert ending_blank
    assert {mec.reveal(cover.text.rstrip(), model, "k") for cover in ending_blank} == {b""}


def test_a_search_that_runs_out_names_whitespace_and_the_exact_text_is_still_read(monkeypatch):
    monkeypatch.setattr("mec_widget.sequences.sender.LOOP_TOKENS", 500)  # as older covers were made
    near, far = Padded(20), Padded(100)
    assert mec.reveal(mec.hide("", near, "k", 0).text.strip(), near, "k") == b""
    text = mec.hide("", far, "k", 0).text
    assert mec.reveal(text, far, "k") == b""
    with pytest.raises(ValueError, match="whitespace at its ends was lost, 64 guesses"):
        mec.reveal(text.strip(), far, "k")


def test_whitespace_inside_a_text_still_matters():
    model = MODELS["spaces before words"]
    text = mec.hide("hi", model, "k", 0).text.strip()
    for changed in (text.replace("\n", " ", 1), text.replace(" ", "  ", 1), text + " the"):
        with pytest.raises(ValueError, match="altered"):
            mec.reveal(changed, model, "k")


def test_every_character_that_strip_removes_may_be_added():
    blanks = "".join(filter(str.isspace, map(chr, range(sys.maxunicode + 1))))
    text = mec.hide("hi", AMBIGUOUS, "k", 0).text
    assert mec.reveal(blanks + text + blanks, AMBIGUOUS, "k") == b"hi"


def test_at_most_16_frames_get_a_chance_to_pass_their_check(monkeypatch):
    # Any token is a valid draw from this model, so many guesses at the end complete a frame.
    blanks = [*"\t\v\f\x1c\x1d", *map(chr, range(0x2000, 0x200B))]
    model = Writer(dict.fromkeys([*"abcdefghijklmnop", *blanks], 1))
    text = next(
        cover.text
        for cover in (mec.hide("abcd", model, "k", seed) for seed in range(99))
        if cover.text[-1].isspace() and not cover.text[-2].isspace() and cover.text[0].isalpha()
    )
    checked = []
    monkeypatch.setattr(Key, "open", lambda self, frame: checked.append(frame))
    with pytest.raises(ValueError, match="No message could be read"):
        mec.reveal(text, model, "k")
    assert len(checked) == 16
