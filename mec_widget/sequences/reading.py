"""Recovers the message hidden in a model's text, also where that text leaves its tokens in doubt.

The *cover* is that text. It carries a *frame*: the encrypted message, with a *tag* that checks it.

The receiver needs the sender's exact tokens. In a cover that arrived unchanged, only one token
fits at each place, and reading is a plain loop. But if whitespace was removed from the start, for
example, the sender may have begun with "The", with " The", or with a line break.

So this is a best-first search. Wherever the next token is in doubt, each token that fits becomes
a guess in a queue. The likeliest guess is followed until the cover ends, the next doubt comes, or
one of the receiver's checks fails. A wrong guess nearly always fails within a few bytes.
"""

import itertools
import math
from dataclasses import dataclass, field
from heapq import heappop, heappush

from ..display.progress import Report
from .model import Weights
from .received import Match, Place, Received
from .receiver import Receiver, Unreadable

MAX_GUESSES = 64
"""The most guesses in one search. Each may call the model, so this limits the time that a wrong
key takes. A lost line break at the start takes one or two."""

MAX_FRAMES = 15
"""The most frames whose tags one search checks. A wrong frame passes with a chance of 2^-23, so
with the one check of the exact text, a wrong message has a chance of at most 16 × 2^-23."""

# This is added for each token that is guessed in a row. Without it, a model that is sure of one
# line break after another would use up all the guesses on them.
_BITS_PER_GUESS = 0.25


@dataclass(order=True)
class _Guess:
    """The guess that `receiver` reads `token` next, from `weights`, and so reaches `place`.

    Guesses are taken in the order of `bits`, which is about −log2 of the probability of the blank
    tokens that they assume were lost. Ties go to the lowest `number`.
    """

    bits: float
    number: int
    receiver: Receiver = field(compare=False)
    token: int = field(compare=False)
    weights: Weights = field(compare=False)
    place: Place = field(compare=False)


class Reading:
    """One search for the message in a cover."""

    def __init__(self, received: Received, report: Report) -> None:
        self._received = received
        self._report = report
        self._queue: list[_Guess] = []
        self._numbers = itertools.count()
        self._frames_opened = 0
        self._failures: list[tuple[int, Unreadable]] = []  # each with the number of tokens read

    def message(self, receiver: Receiver) -> bytes:
        """Read with a new receiver. If all guesses fail, raise the error of the longest."""
        message = self._follow(receiver, Place())
        guesses = 0
        while message is None and self._queue:
            guess = heappop(self._queue)
            # Once the message is known, wrong tokens fail at once, so the rest costs no guesses.
            if guess.receiver.message is None:
                guesses += 1
                if guesses > MAX_GUESSES:
                    raise Unreadable(
                        f"{self._longest_failure(receiver)} If whitespace at its ends was lost, "
                        f"{MAX_GUESSES} guesses did not restore it: ask for the exact text."
                    )
            message = self._follow(guess.receiver.copy(), guess.place, guess)
        if message is None:
            raise self._longest_failure(receiver)
        return message

    def _longest_failure(self, at_start: Receiver) -> Unreadable:
        if not self._failures:  # every guess so far was whitespace before the text
            return at_start.error("the sender cannot have written what is next")
        _, error = max(self._failures, key=lambda failure: failure[0])
        return error

    def _follow(
        self, receiver: Receiver, place: Place, guess: _Guess | None = None
    ) -> bytes | None:
        """Read on from a place. Gives None if that fails, or stops at a doubt."""
        bits = 0.0
        try:
            if guess is not None:
                self._read(receiver, guess.token, guess.weights)
                if self._received.may_lack_tokens_at(place):
                    bits = guess.bits  # more may be lost here, so the guesses add up
            while not receiver.has_ended:
                weights = receiver.next_weights()
                matches = self._received.matches(place, weights)
                if not matches:
                    if place.position == self._received.size:
                        raise receiver.error("it ends too soon")
                    raise receiver.error("the sender cannot have written what is next")
                if len(matches) > 1 or self._received.may_lack_tokens_at(place):
                    self._add_guesses(receiver, place, weights, matches, bits)
                    return None
                token, place = matches[0]
                self._read(receiver, token, weights)
                self._report(place.position)
            if not self._received.may_end_at(place):
                raise Unreadable(
                    f"The cover was altered: it should end after {len(receiver.channel.tokens):,} "
                    "tokens, but goes on. Remove what was added."
                )
        except Unreadable as error:
            # Without its traceback, which would keep this receiver in memory.
            self._failures.append((len(receiver.channel.tokens), error.with_traceback(None)))
            return None
        return receiver.message

    def _read(self, receiver: Receiver, token: int, weights: Weights) -> None:
        receiver.read(token, weights)
        if receiver.message is None and receiver.channel.posterior.complete:
            if self._frames_opened == MAX_FRAMES:
                raise receiver.error("too many guesses at its whitespace have failed their check")
            self._frames_opened += 1
            receiver.open_frame()

    def _add_guesses(
        self, receiver: Receiver, place: Place, weights: Weights, matches: list[Match], bits: float
    ) -> None:
        """Queue the tokens that fit. `bits` is that of the guesses that led to this place."""
        total = sum(int(weights[token]) for token, _ in matches)
        for token, after in sorted(matches, key=lambda match: -weights[match[0]]):
            if receiver.message is not None:
                priority = -math.inf  # the message has passed its check, so finish this one first
            elif after.position > place.position:
                priority = bits  # the token is in the text, so it assumes no further loss
            else:
                priority = bits + math.log2(total / int(weights[token])) + _BITS_PER_GUESS
            guess = _Guess(priority, next(self._numbers), receiver, token, weights, after)
            heappush(self._queue, guess)
