"""`hide` and `reveal`: a message hidden in a model's text (the method of arXiv:2210.14889).

`hide` encrypts the message into a frame of bytes that look uniformly random (`frame.py`). It then
writes one token at a time, each drawn from a coupling of a byte of the frame with the model's next
token (`sender.py`). The coupling keeps the model's probabilities, so the result, called the cover,
looks like any other text of the model's.

`reveal` has the same model and key, so it can build the same couplings and work out the bytes from
the tokens (`receiver.py`). This file checks the arguments of both, and runs them.
"""

import contextlib
import secrets
from collections.abc import Iterable

import numpy as np

from ..core.checks import check_flag, refuse_keywords
from ..display.progress import progress_bar
from .channel import Channel
from .cover import Cover
from .frame import MAX_MESSAGE, Key, as_bytes
from .model import Model, Seed, check_model, check_tokens
from .reading import Reading
from .received import ExactText, ExactTokens, LooseText, Received
from .receiver import Receiver, Unreadable
from .sender import Sender

_NOISE_BYTES = 16  # of randomness, from which the frame's salt is made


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
    for study: it has had no security audit. A run of over two seconds shows its progress.

    Args:
        message: Text, which is sent as UTF-8, or bytes.
        model: A function from the tokens so far to the next token's probabilities.
        key: The secret that the receiver shares.
        rng: A generator or a seed, to make the same cover again.
        finish: Go on to the end of the sentence, for at most 100 tokens.

    Raises:
        ValueError: The model has too little entropy, or has fallen into a loop. So the covers
            that are returned are the model's samples without those that get stuck.

    >>> from mec_widget import ngram_model
    >>> model = ngram_model()
    >>> cover = hide("at noon", model, key="secret")
    >>> reveal(cover.text, model, key="secret")
    b'at noon'
    """
    refuse_keywords("hide", unknown, ("message", "model", "key", "rng", "finish"))
    message = as_bytes("message", message)
    secret = Key(key)
    if len(message) > MAX_MESSAGE:
        raise ValueError(
            f"The message has {len(message):,} bytes, and the limit is {MAX_MESSAGE:,}. Split it."
        )
    finish = check_flag("finish", finish)
    channel = Channel(check_model("The model", model), secret)
    if finish and channel.spelling is None:
        raise ValueError("This model has no vocabulary, so it has no sentence to finish.")
    if rng is None:
        noise = secrets.token_bytes(_NOISE_BYTES)
    else:
        noise = np.random.default_rng(rng).bytes(_NOISE_BYTES)
    frame = secret.seal(message, finish, noise)
    sender = Sender(channel, secret, frame)
    with progress_bar("Hiding", len(frame)) as report:
        while not channel.has_ended(finish):
            sender.write()
            report(len(channel.posterior.known))
    return sender.cover(len(message))


def reveal(
    cover: Cover | str | Iterable[int], model: Model, key: str | bytes, **unknown: object
) -> bytes:
    """The message in a cover, from its text or its tokens. Call `.decode()` on it for text.

    A text may have lost or gained whitespace or a byte-order mark at its ends, and its line ends
    may have been changed.

    Raises:
        ValueError: The key or the model is not the sender's, or the cover was cut or altered.
    """
    refuse_keywords("reveal", unknown, ("cover", "model", "key"))
    secret = Key(key)
    channel = Channel(check_model("The model", model), secret)

    def read(received: Received, title: str) -> bytes:
        with progress_bar(title, max(1, received.size)) as report:
            return Reading(received, report).message(Receiver(channel.copy(), secret))

    if isinstance(cover, Cover):
        return read(ExactTokens(cover.tokens), "Revealing")
    if isinstance(cover, bytes) or not isinstance(cover, Iterable):
        raise TypeError(f"Give a cover, its text or its tokens; not {type(cover).__name__}.")
    if not isinstance(cover, str):
        return read(ExactTokens(check_tokens("the cover", cover)), "Revealing")
    if channel.spelling is None:
        raise TypeError("This model has no vocabulary, so it cannot read text. Give the tokens.")
    text = as_bytes("cover", cover)
    # The exact text comes first, so that an unchanged cover never depends on a search's limits.
    with contextlib.suppress(Unreadable):
        return read(ExactText(text, channel.spelling), "Revealing")
    return read(LooseText(text, channel.spelling), "Trying other whitespace")
