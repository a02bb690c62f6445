"""What the sender and the receiver both compute, token by token. Stored covers depend on it."""

import codecs
import hashlib
import math
import re

import numpy as np

from .frame import IV, Key
from .model import Model, Weights, ask
from .rounds import DRAW_BITS, Round
from .spelling import spelling_of

MAX_ENDING = 100
"""Tokens after which a sentence that will not end is left unfinished."""

SENTENCE_END = re.compile(r"[.!?。！？][\"'”’)\]]*[ \n]*\Z")  # noqa: RUF001

_GRID = 2.0**32  # coarse enough to drop the last bits of a float64, where machines differ
_POSTERIOR_BITS = 48


class FramePosterior:
    """FIMEC's posterior: the frame's bytes are independent, and uniform until they are coupled.

    The partition is always that of the first byte in doubt. With merging this costs no more
    tokens than choosing the byte of most entropy, and the receiver needs no length in advance.

    Attributes:
        known: The bytes that are certain.
        values, weights: What the next byte may be. Past the frame's end there is one value.
        size: Of the frame, once the bytes that give it are known.
    """

    def __init__(self, key: Key) -> None:
        self._key = key
        self.known = bytearray()
        self.size: int | None = None
        self._start_byte()

    @property
    def complete(self) -> bool:
        return len(self.known) == self.size

    def _start_byte(self) -> None:
        self.values = bytes(range(1 if self.complete else 256))
        self.weights = [1] * len(self.values)

    def partition(self) -> list[int]:
        return self.weights

    def condition(self, round_: Round, group: int) -> None:
        if self.complete:
            return
        masses = round_.masses(group)
        blocks, total = sorted(masses), sum(masses.values())
        self.values = bytes(self.values[block] for block in blocks)
        # Rounded up, so that no value that is possible is ever lost.
        self.weights = [-(-(masses[block] << _POSTERIOR_BITS) // total) for block in blocks]
        if len(blocks) == 1:
            self.known += self.values
            self.size = self.size or self._key.frame_size(bytes(self.known))
            self._start_byte()

    def entropy(self, size: int) -> float:
        """The bits that are unknown of a frame of this size. For display: nothing depends on it."""
        if self.complete:
            return 0.0
        total = sum(self.weights)
        doubt = -sum(weight / total * math.log2(weight / total) for weight in self.weights)
        return doubt + 8 * (size - len(self.known) - 1)


class Channel:
    """A cover so far, and all that follows from it, the model and the key."""

    def __init__(self, model: Model, key: Key) -> None:
        self._model, self._key = model, key
        self.spelling = spelling_of(model)
        self.posterior = FramePosterior(key)
        self.tokens: list[int] = []
        self.pieces: list[str] = []  # a token that ends within a character leaves it to the next
        self._decoder = codecs.getincrementaldecoder("utf-8")("replace")
        self._history = hashlib.sha256()
        self._spare = 0  # tokens from the one that completed the frame, inclusive

    def next_weights(self) -> tuple[Weights, Weights]:
        """The model's probabilities in whole numbers, and the weights that are to be coupled."""
        p = ask(self._model, tuple(self.tokens))
        weights = np.rint(p * _GRID).astype(np.int64)
        if self.spelling is None:
            return weights, weights
        if len(p) != len(self.spelling.pieces):
            raise ValueError(
                f"The model gave {len(p):,} probabilities, but its vocabulary has "
                f"{len(self.spelling.pieces):,} tokens."
            )
        history = self._history.digest()
        return weights, self.spelling.unambiguous(
            weights, lambda size: self._key.stream("coins", history, size)
        )

    def append(self, token: int) -> None:
        self.tokens.append(token)
        self._history.update(token.to_bytes(8))
        self._spare += self.posterior.complete
        if self.spelling is not None:
            self.pieces.append(self._decoder.decode(self.spelling.pieces[token]))

    def over(self, finish: bool) -> bool:
        """Whether the cover ends here."""
        if not self.posterior.complete or self._decoder.getstate()[0]:
            return False
        if not finish or self._spare > MAX_ENDING:
            return True
        return SENTENCE_END.search("".join(self.pieces[-8:])) is not None


def draw_number(key: Key, frame: bytes | bytearray, count: int) -> int:
    """The sender's draw in its `count`-th round.

    It comes from the key and the frame's first bytes, so that the receiver can repeat it and
    notice even a token that was changed to no effect on the message.
    """
    return int.from_bytes(key.stream("draw", bytes(frame[:IV]) + count.to_bytes(8), DRAW_BITS // 8))
