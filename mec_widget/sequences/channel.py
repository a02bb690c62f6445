"""The state that the sender and the receiver of a cover both keep, token by token.

A cover is a model's text that carries a frame (an encrypted message). The receiver reads it by
repeating the sender's computation, so both use this code for the weights of the next token, for
the random draws, and to decide where the cover ends. Stored covers depend on all of it.
"""

import codecs
import copy
import hashlib
import re
from typing import Self

import numpy as np

from .frame import IV_SIZE, Key
from .model import Model, Weights, ask
from .posterior import FramePosterior
from .rounds import DRAW_BITS
from .spelling import spelling_of

MAX_TOKENS = 100_000
"""The most tokens in a cover."""

MAX_ENDING = 100
"""The most tokens that are added after the frame in order to finish a sentence."""

SENTENCE_END = re.compile(r"[.!?。！？][\"'”’)\]]*[ \n]*\Z")  # noqa: RUF001
"""Matches the end of a text: a stop, then any closing quotes or brackets, then any spaces."""

_SENTENCE_END_TOKENS = 8  # how many of the last tokens are searched for that pattern

# Probabilities are rounded to multiples of 2^-32. This drops the last bits of a float64, in which
# two machines may differ.
_WEIGHT_SCALE = 2.0**32


class Channel:
    """The tokens of a cover so far, and what follows from them, the model and the key.

    Attributes:
        spelling: The text of the model's tokens, or None if it has no vocabulary.
        posterior: What the tokens so far tell the receiver about the frame.
        pieces: The text that each token added. A character that is spread over several tokens
            belongs to the last of them.
    """

    def __init__(self, model: Model, key: Key) -> None:
        self._model = model
        self._key = key
        self.spelling = spelling_of(model)
        self.posterior = FramePosterior(key)
        self.tokens: list[int] = []
        self.pieces: list[str] = []
        self._unfinished_character = b""
        self._tokens_hash = hashlib.sha256()
        self._tokens_since_complete = 0  # the token that completed the frame counts as the first

    def copy(self) -> Self:
        """A channel in the same state, which can go on with other tokens."""
        other = copy.copy(self)
        other.posterior = copy.copy(self.posterior)  # it never changes its fields in place
        other.tokens = self.tokens.copy()
        other.pieces = self.pieces.copy()
        other._tokens_hash = self._tokens_hash.copy()
        return other

    def next_weights(self) -> tuple[Weights, Weights]:
        """Ask the model about the next token, and return two weights for every token.

        The first are the model's own probabilities, as whole numbers. The second are the ones to
        couple: in them some tokens are removed, so that a text can be split in one way only.
        """
        p = ask(self._model, tuple(self.tokens))
        model_weights = np.rint(p * _WEIGHT_SCALE).astype(np.int64)
        if self.spelling is None:
            return model_weights, model_weights
        if len(p) != len(self.spelling.pieces):
            raise ValueError(
                f"The model gave {len(p):,} probabilities, but its vocabulary has "
                f"{len(self.spelling.pieces):,} tokens."
            )
        return model_weights, self.spelling.unambiguous(model_weights, self._shared_random_bytes)

    def _shared_random_bytes(self, size: int) -> bytes:
        """Bytes that depend on the key and the tokens so far, so that both sides get the same."""
        return self._key.stream("coins", self._tokens_hash.digest(), size)

    def append(self, token: int) -> None:
        """Record a token. The posterior must already be conditioned on it."""
        self.tokens.append(token)
        self._tokens_hash.update(token.to_bytes(8))
        if self.posterior.complete:
            self._tokens_since_complete += 1
        if self.spelling is not None:
            data = self._unfinished_character + self.spelling.pieces[token]
            text, bytes_used = codecs.utf_8_decode(data, "replace", False)
            self.pieces.append(text)
            self._unfinished_character = data[bytes_used:]

    def has_ended(self, finish: bool) -> bool:
        """Whether the cover ends here. With `finish` it goes on to the end of a sentence."""
        if not self.posterior.complete or self._unfinished_character:
            return False
        if not finish or self._tokens_since_complete > MAX_ENDING:
            return True
        return SENTENCE_END.search("".join(self.pieces[-_SENTENCE_END_TOKENS:])) is not None


def draw_number(key: Key, frame: bytes, round_number: int) -> int:
    """The random number with which the sender draws from its row in a round, counting from 1.

    It depends only on the key and the frame's first bytes. So the receiver can repeat the draw,
    and notices a changed token even if the message is not changed by it.
    """
    data = frame[:IV_SIZE] + round_number.to_bytes(8)
    return int.from_bytes(key.stream("draw", data, DRAW_BITS // 8))
