"""The bytes of each token of a Hugging Face tokenizer, and which tokens keep a text well formed.

Decoding a token alone does not give its bytes: it may lose a leading space, or be only a part of
a character. So `token_bytes` works them out from the token's name, by the tokenizer's convention:

- A byte-level tokenizer (GPT-2's) has one printable character for each byte. A space is "Ġ".
- SentencePiece (Llama 2's) writes a space as "▁", and a token of one raw byte as "<0x0A>".
- Tekken (Mistral's own) has no exact names, but can be asked for the bytes.

`Writable` then picks the tokens with which a text stays valid UTF-8, without control characters.
"""

import codecs
import itertools
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from .model import Indices, Tokens

_RAW_BYTE_NAME = re.compile(r"<0x([0-9A-F]{2})>")

# Files and clipboards change or drop control characters. Tab and line feed are not counted.
_CONTROL_CHARACTER = re.compile(rb"[\x00-\x08\x0b-\x1f\x7f]")

# No valid character starts so, but Python's decoder says that only when the third byte comes.
_START_OF_SURROGATE = re.compile(rb"\xed[\xa0-\xbf]")


def _byte_level_alphabet() -> dict[str, int]:
    """The byte of each character. Printable bytes name themselves; the others use U+0100 on."""
    printable = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
    others = [byte for byte in range(256) if byte not in printable]
    alphabet = {chr(byte): byte for byte in printable}
    for i, byte in enumerate(others):
        alphabet[chr(0x100 + i)] = byte
    return alphabet


_BYTE_OF_CHARACTER = _byte_level_alphabet()


def token_bytes(tokenizer: Any, size: int) -> tuple[bytes, ...]:
    """The bytes of the tokens 0 to size − 1. Special and unused tokens get none."""
    tekken = _tekken_inside(tokenizer)
    if tekken is None:
        pieces = _pieces_from_names(tokenizer)
    else:
        ordinary = range(tekken.num_special_tokens, tekken.n_words)
        pieces = {token: tekken.id_to_byte_piece(token) for token in ordinary}
    return tuple(pieces.get(token, b"") for token in range(size))


def _tekken_inside(tokenizer: Any) -> Any:
    """The Tekken tokenizer that transformers has wrapped, or None."""
    inner = tokenizer
    for attribute in ("tokenizer", "instruct_tokenizer", "tokenizer"):
        inner = getattr(inner, attribute, None)
    return inner if hasattr(inner, "id_to_byte_piece") else None


def _pieces_from_names(tokenizer: Any) -> dict[int, bytes]:
    names = {token: name for name, token in tokenizer.get_vocab().items()}
    added = getattr(tokenizer, "added_tokens_decoder", None)  # those added after its training
    if not isinstance(added, Mapping):  # in Mistral's own tokenizers it is missing, or a method
        added = {}
    special = _special_tokens(tokenizer, list(names))
    special.update(token for token in added if added[token].special)

    characters = set("".join(name for token, name in names.items() if token not in added))
    is_byte_level = "Ġ" in characters and characters.issubset(_BYTE_OF_CHARACTER)
    if not is_byte_level and "▁" not in characters:
        raise ValueError(
            "This model's tokenizer is neither byte-level nor SentencePiece, so its tokens do not "
            "spell its text. Use a model such as 'distilbert/distilgpt2'."
        )

    pieces = {}
    for token, name in names.items():
        if token in special:
            continue
        if not is_byte_level:
            pieces[token] = _sentencepiece_bytes(name)
        elif token in added:  # its name is plain text
            pieces[token] = name.encode()
        else:
            pieces[token] = bytes(map(_BYTE_OF_CHARACTER.__getitem__, name))
    return pieces


def _special_tokens(tokenizer: Any, tokens: list[int]) -> set[int]:
    """The tokens that are marks, such as that for the end of a text, and not text themselves."""
    if hasattr(tokenizer, "all_special_ids"):
        return set(tokenizer.all_special_ids)
    # Mistral's own tokenizer in transformers 4 has no such list.
    is_special = tokenizer.get_special_tokens_mask(tokens, already_has_special_tokens=False)
    return {tokenizer.unk_token_id, *itertools.compress(tokens, is_special)}


def _sentencepiece_bytes(name: str) -> bytes:
    raw_byte = _RAW_BYTE_NAME.fullmatch(name)
    if raw_byte:
        return bytes.fromhex(raw_byte[1])
    return name.replace("▁", " ").encode()


def _can_start_text(data: bytes) -> bool:
    """Whether the bytes are valid UTF-8, of which the last character may be unfinished."""
    try:
        codecs.utf_8_decode(data, "strict", False)
    except UnicodeDecodeError:
        return False
    return _START_OF_SURROGATE.search(data) is None


def _is_continuation(byte: int) -> bool:
    """Whether UTF-8 uses this byte only after the first byte of a character."""
    return 0x80 <= byte < 0xC0


class Writable:
    """Says which tokens may come next, so that the text can be saved and pasted without loss.

    Stored pickles name this class and its attributes, so they must keep their names.
    """

    def __init__(self, vocabulary: Sequence[bytes]) -> None:
        self._vocabulary = vocabulary
        usable = [
            token
            for token, piece in enumerate(vocabulary)
            if piece and not _CONTROL_CHARACTER.search(piece)
        ]
        # The tokens that can follow a whole character, and those that go on with an unfinished one.
        starting = [token for token in usable if _can_start_text(vocabulary[token])]
        self._starting = np.array(starting, np.intp)
        self._continuing = [token for token in usable if _is_continuation(vocabulary[token][0])]

    def after(self, last: Tokens) -> Indices:
        """The tokens that may follow. `last` must reach back to the start of the last character."""
        end = b"".join(self._vocabulary[token] for token in last)
        _, bytes_used = codecs.utf_8_decode(end, "ignore", False)
        unfinished = end[bytes_used:]
        if not unfinished:
            return self._starting
        fitting = [
            token
            for token in self._continuing
            if _can_start_text(unfinished + self._vocabulary[token])
        ]
        if not fitting:  # this vocabulary cannot finish the character, so a new one begins
            return self._starting
        return np.array(fitting, np.intp)
