"""`hide` and `reveal`: the steganography of Schroeder de Witt et al. (arXiv:2210.14889)."""

import math
import secrets
from collections import deque
from collections.abc import Iterable
from functools import partial
from typing import NoReturn

import numpy as np

from ..core.checks import refuse_keywords
from ..display.progress import Progress
from .channel import Channel, draw_number
from .cover import Cover, FirstRound
from .frame import IV, MAX_MESSAGE, Key, as_bytes
from .model import Model, Seed, Tokens, Weights, check_model, check_tokens
from .rounds import Round, next_token

MAX_TOKENS = 100_000
"""Tokens in a cover."""

MAX_STALL = 500
"""Tokens in a row that complete no byte."""


def hide(
    message: str | bytes,
    model: Model,
    key: str | bytes,
    rng: Seed = None,
    *,
    finish: bool = False,
    **unknown: object,
) -> Cover:
    """Write tokens that follow the model's distribution and carry a message.

    The cover stops at the first token after which the receiver is sure of the message. This is
    for study: it has had no security audit.

    Args:
        message: Text, which is sent as UTF-8, or bytes.
        model: A function from the tokens so far to the next token's probabilities.
        key: The secret that the receiver shares.
        rng: A generator or a seed, to make the same cover again.
        finish: Go on to the end of the sentence.

    >>> from mec_widget import ngram_model
    >>> model = ngram_model()
    >>> cover = hide("at noon", model, key="secret")
    >>> reveal(cover.text, model, key="secret")
    b'at noon'
    """
    refuse_keywords("hide", unknown, ("message", "model", "key", "rng", "finish"))
    message, secret = as_bytes("message", message), Key(key)
    if len(message) > MAX_MESSAGE:
        raise ValueError(
            f"The message has {len(message):,} bytes, and the limit is {MAX_MESSAGE:,}. Split it."
        )
    if not isinstance(finish, bool | np.bool_):
        raise TypeError(f"finish must be True or False, not {finish!r}.")
    channel, finish = Channel(check_model("The model", model), secret), bool(finish)
    if finish and channel.spelling is None:
        raise ValueError("This model has no vocabulary, so it has no sentence to finish.")
    noise = secrets.token_bytes(16) if rng is None else np.random.default_rng(rng).bytes(16)
    sender = _Sender(channel, secret, secret.seal(message, finish, noise))
    with Progress("Hiding", len(sender.frame)) as progress:
        while not channel.over(finish):
            sender.write()
            progress.reach(len(channel.posterior.known))
    return sender.cover(len(message))


def reveal(
    cover: Cover | str | Iterable[int], model: Model, key: str | bytes, **unknown: object
) -> bytes:
    """The message in a cover, from its text or its tokens. Call `.decode()` on it for text.

    Raises:
        ValueError: The key or the model is not the sender's, or the cover was cut or altered.
    """
    refuse_keywords("reveal", unknown, ("cover", "model", "key"))
    secret = Key(key)
    channel = Channel(check_model("The model", model), secret)
    receiver = _Receiver(channel, secret, _source(cover, channel))
    with Progress("Revealing", max(1, len(receiver.source))) as progress:
        while not channel.posterior.complete:
            receiver.read()
            progress.reach(receiver.position)
        if (opened := secret.open(bytes(channel.posterior.known))) is None:
            receiver.fail("the message fails its check")
        message, finish = opened
        while not channel.over(finish):
            receiver.read()
    if receiver.position < len(receiver.source):
        raise ValueError(
            f"The cover was altered: it should end after {len(channel.tokens):,} tokens, but goes "
            "on. Remove what was added, which may be only a space or a line break."
        )
    return message


def _source(cover: object, channel: Channel) -> bytes | Tokens:
    if isinstance(cover, Cover):
        return cover.tokens
    if isinstance(cover, bytes) or not isinstance(cover, Iterable):
        raise TypeError(f"Give a cover, its text or its tokens; not {type(cover).__name__}.")
    if not isinstance(cover, str):
        return check_tokens("the cover", cover)
    if channel.spelling is None:
        raise TypeError("This model has no vocabulary, so it cannot read text. Give the tokens.")
    return channel.spelling.source(as_bytes("cover", cover))


class _Sender:
    def __init__(self, channel: Channel, key: Key, frame: bytes) -> None:
        self._channel, self._key, self.frame = channel, key, frame
        self._rounds = self._stalled = 0
        self._steps: list[FirstRound] = []
        self._information: list[float] = []
        self._uncertainty = [8.0 * len(frame)]

    def write(self) -> None:
        channel, posterior = self._channel, self._channel.posterior
        known = len(posterior.known)
        if self._stalled >= MAX_STALL or len(channel.tokens) >= MAX_TOKENS:
            raise ValueError(
                f"The model has too little entropy: {len(channel.tokens):,} tokens carried "
                f"{known:,} of {len(self.frame):,} bytes. The limits are {MAX_STALL} tokens for "
                f"one byte and {MAX_TOKENS:,} in all. If it fell into repeating itself, try "
                "again. Or make it less predictable: a higher temperature or top_k, a lower order "
                "or a longer text."
            )
        own, weights = channel.next_weights()
        token = next_token(posterior, weights, self._draw)
        channel.append(token)
        self._stalled = self._stalled + 1 if len(posterior.known) == known else 0
        self._information.append(math.log2(int(own.sum()) / int(own[token])))
        self._uncertainty.append(posterior.entropy(len(self.frame)))

    def _draw(self, round_: Round) -> int:
        channel, posterior = self._channel, self._channel.posterior
        position = len(posterior.known)
        if len(self._steps) == len(channel.tokens):
            byte = None if posterior.complete else position
            self._steps.append(FirstRound.of(round_, byte, posterior.values))
        block = 0 if posterior.complete else posterior.values.index(self.frame[position])
        self._rounds += 1
        return round_.draw(block, draw_number(self._key, self.frame, self._rounds))

    def cover(self, message_bytes: int) -> Cover:
        tokens, spelling = tuple(self._channel.tokens), self._channel.spelling
        shown = {token for step in self._steps for token in step.tokens.tolist()}
        return Cover(
            tokens,
            spelling.text(tokens) if spelling else None,
            np.array(self._uncertainty),
            np.array(self._information),
            message_bytes,
            tuple(self._channel.pieces if spelling else (f"{token} " for token in tokens)),
            tuple(self._steps),
            {token: spelling.label(token) for token in shown} if spelling else {},
        )


class _Receiver:
    """Reads tokens, and checks each of the sender's draws as soon as its byte is known."""

    def __init__(self, channel: Channel, key: Key, source: bytes | Tokens) -> None:
        self._channel, self._key, self.source = channel, key, source
        self.position = self._rounds = 0
        self._unchecked: deque[tuple[Round, int, int, bytes]] = deque()

    def read(self) -> None:
        channel = self._channel
        if len(channel.tokens) >= MAX_TOKENS:
            self.fail(f"it goes on past the limit of {MAX_TOKENS:,} tokens")
        _, weights = channel.next_weights()
        if (token := self._take(weights)) is None:
            ended = self.position == len(self.source)
            self.fail(
                "it ends too soon" if ended else "the sender cannot have written what is next"
            )
        channel.append(next_token(channel.posterior, weights, partial(self._group_of, token)))
        self._check_draws()

    def _take(self, weights: Weights) -> int | None:
        if isinstance(self.source, bytes):
            spelling = self._channel.spelling
            assert spelling is not None
            token = spelling.token_at(self.source, self.position, weights)
            self.position += 0 if token is None else len(spelling.pieces[token])
            return token
        if self.position == len(self.source):
            return None
        if (token := self.source[self.position]) >= len(weights) or not weights[token]:
            return None
        self.position += 1
        return token

    def _group_of(self, token: int, round_: Round) -> int:
        posterior, group = self._channel.posterior, round_.group_of(token)
        self._unchecked.append((round_, group, len(posterior.known), posterior.values))
        return group

    def _check_draws(self) -> None:
        posterior = self._channel.posterior
        known = posterior.known
        while self._unchecked and len(known) >= IV:
            round_, group, position, values = self._unchecked[0]
            if position == len(known) and not posterior.complete:
                return
            block = values.index(known[position]) if position < len(known) else 0
            self._unchecked.popleft()
            self._rounds += 1
            if round_.draw(block, draw_number(self._key, known, self._rounds)) != group:
                self.fail("these are not the tokens that the sender would have drawn")

    def fail(self, reason: str) -> NoReturn:
        count = len(self._channel.tokens)
        raise ValueError(
            f"No message could be read from this cover: after {count:,} token{'s' * (count != 1)}, "
            f"{reason}. The key or the model is not the sender's, or the cover was cut or altered."
        )
