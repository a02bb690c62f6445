"""The bytes of a Hugging Face tokenizer's tokens, and which of them keep a text well formed."""

import codecs
import re
from collections.abc import Sequence
from typing import Any

import numpy as np

from .model import Indices, Tokens

_ONE_BYTE = re.compile(r"<0x([0-9A-F]{2})>")  # how SentencePiece names a token for one byte
_CONTROL = re.compile(rb"[\x00-\x08\x0b-\x1f\x7f]")  # files and clipboards change or drop these

# A byte-level tokenizer names printable bytes after themselves, and the rest from U+0100 on.
_PRINTABLE = [*range(0x21, 0x7F), *range(0xA1, 0xAD), *range(0xAE, 0x100)]
_BYTE_OF = {chr(byte): byte for byte in _PRINTABLE} | {
    chr(0x100 + i): byte for i, byte in enumerate(sorted({*range(256)} - {*_PRINTABLE}))
}


def token_bytes(tokenizer: Any, size: int) -> tuple[bytes, ...]:
    """From the tokens' names: decoding a token alone loses its space, or a part of a character."""
    names = {token: name for name, token in tokenizer.get_vocab().items()}
    added = tokenizer.added_tokens_decoder
    special = {*tokenizer.all_special_ids, *(token for token in added if added[token].special)}
    ordinary = [name for token, name in names.items() if token not in added]
    byte_level = any("Ġ" in name for name in ordinary) and {*"".join(ordinary)} <= {*_BYTE_OF}
    if not byte_level and not any("▁" in name for name in ordinary):
        raise ValueError(
            "This model's tokenizer is neither byte-level nor SentencePiece, so its tokens do not "
            "spell its text. Use a model such as 'distilbert/distilgpt2'."
        )

    def spell(token: int) -> bytes:
        if token in special or token not in names:
            return b""
        name: str = names[token]
        if byte_level:
            return name.encode() if token in added else bytes(map(_BYTE_OF.__getitem__, name))
        one = _ONE_BYTE.fullmatch(name)
        return bytes.fromhex(one[1]) if one else name.replace("▁", " ").encode()

    return tuple(map(spell, range(size)))


def _can_start_text(data: bytes) -> bool:
    try:
        codecs.utf_8_decode(data, "strict", False)
    except UnicodeDecodeError:
        return False
    return re.search(rb"\xed[\xa0-\xbf]", data) is None  # half a surrogate, which Python lets by


class Writable:
    """The tokens that can come next in a text that is to survive being saved and pasted."""

    def __init__(self, vocabulary: Sequence[bytes]) -> None:
        self._vocabulary = vocabulary
        usable = [i for i, piece in enumerate(vocabulary) if piece and not _CONTROL.search(piece)]
        self._starting = np.array([i for i in usable if _can_start_text(vocabulary[i])], np.intp)
        self._continuing = [i for i in usable if 0x80 <= vocabulary[i][0] < 0xC0]

    def after(self, last: Tokens) -> Indices:
        """`last` must reach back to the start of any character that is unfinished."""
        end = b"".join(self._vocabulary[token] for token in last)
        if not (unfinished := end[codecs.utf_8_decode(end, "ignore", False)[1] :]):
            return self._starting
        fitting = [i for i in self._continuing if _can_start_text(unfinished + self._vocabulary[i])]
        return np.array(fitting, np.intp) if fitting else self._starting
