"""From tokens to text and back, when a text can be split into tokens in several ways.

" there" is one token, and also " the" and "re". So before each token, coins that both sides share
settle every such question: either " the" stands for all the tokens that start with it, or it is
out and they share its probability. No token that is left begins another, so the text fits only
one; and the coins are weighted so that each token keeps its probability on average.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

from ..core.arrays import Floats
from .model import Indices, Model, Tokens, Weights

_FINER = 2.0**16  # shares are fractions of a weight, so they are rounded on a finer grid


class Spelling:
    """A vocabulary: the UTF-8 bytes of each token."""

    def __init__(self, vocabulary: Iterable[str | bytes]) -> None:
        self.pieces = [each.encode() if isinstance(each, str) else each for each in vocabulary]
        # If each token is a word and a space, the spacing of a text carries nothing.
        self._words = all(each.split() == [each[:-1]] and each[-1:] == b" " for each in self.pieces)
        self._longest = max(map(len, self.pieces))
        self._spelt: dict[bytes, list[int]] = {}
        for token, piece in enumerate(self.pieces):
            self._spelt.setdefault(piece, []).append(token)

        # In alphabetical order, the tokens that start with the one at i follow it up to ends[i].
        order = sorted(range(len(self.pieces)), key=self.pieces.__getitem__)
        ends = [len(order)] * len(order)
        unended: list[int] = []
        for i, token in enumerate(order):
            while unended and not self.pieces[token].startswith(self.pieces[order[unended[-1]]]):
                ends[unended.pop()] = i
            unended.append(i)
        self._order, self._ends = np.array(order, np.intp), np.array(ends, np.intp)

    def text(self, tokens: Tokens) -> str:
        try:
            text = b"".join(self.pieces[token] for token in tokens).decode()
        except UnicodeDecodeError:
            raise ValueError("The model wrote bytes that are not UTF-8, so not text.") from None
        return text.removesuffix(" ") if self._words else text

    def source(self, text: bytes) -> bytes:
        """The pieces that wrote a text, joined."""
        return b"".join(word + b" " for word in text.split()) if self._words else text

    def label(self, token: int) -> str:
        """A token on its own, with its spaces and line breaks made visible."""
        piece = self.pieces[token].decode(errors="backslashreplace")
        if self._words:
            return piece[:-1]
        return piece.replace(" ", "␣").replace("\n", "↵").replace("\t", "⇥")

    def token_at(self, source: bytes, start: int, weights: Weights) -> int | None:
        """The possible token that the source has at `start`, given `unambiguous` weights."""
        for end in range(start, min(start + self._longest, len(source)) + 1):
            for token in self._spelt.get(source[start:end], ()):
                if weights[token]:
                    return token
        return None

    def unambiguous(self, weights: Weights, coins: Callable[[int], bytes]) -> Weights:
        """Weights under which no possible token begins another. `coins(n)` gives n bytes."""
        possible = (weights > 0)[self._order]
        places = np.flatnonzero(possible)
        tokens, count = self._order[places], len(places)
        ends = np.cumsum(possible, dtype=np.intp)[self._ends[places] - 1]
        prefixes = np.flatnonzero(ends > np.arange(count) + 1)
        if not len(prefixes):
            return weights

        # Sums are of whole numbers. Floats meet only ×, ÷ and −, which round alike everywhere.
        own = weights[tokens]
        running = np.concatenate(([0], np.cumsum(own)))
        family = (running[ends] - running[:-1]).astype(np.float64)
        tosses = np.frombuffer(coins(4 * len(prefixes)), "<u4") / 2.0**32
        out = prefixes[tosses * family[prefixes] >= own[prefixes]]
        passed_on = np.zeros(count)
        passed_on[out] = family[out] / (family[out] - own[out])
        shares = family * _inherited(passed_on, ends)
        shares[out] = 0
        settled = np.zeros_like(weights)
        settled[tokens] = np.rint(shares * _FINER)
        return settled


def _inherited(factors: Floats, ends: Indices) -> Floats:
    """For each token, the product of the factors of the tokens that begin it, shortest first."""
    count = len(ends)
    depths = np.arange(count) - np.cumsum(np.bincount(ends, minlength=count))[:count]
    by_depth = np.argsort(
        depths.astype(np.min_scalar_type(depths.max())), kind="stable"
    )  # by radix
    above, *levels = np.split(by_depth, np.cumsum(np.bincount(depths))[:-1])
    products = np.ones(count)
    for level in levels:
        parents = above[np.searchsorted(above, level) - 1]
        products[level] = products[parents] * factors[parents]
        above = level
    return products


_spelling = lru_cache(maxsize=4)(Spelling)


def spelling_of(model: Model) -> Spelling | None:
    """A model writes text if it has a `vocabulary`: the text, or the bytes, of each token."""
    if (vocabulary := getattr(model, "vocabulary", None)) is None:
        return None
    listed = isinstance(vocabulary, list | tuple | str | np.ndarray) and len(vocabulary) > 0
    if not listed or not all(isinstance(each, str | bytes) for each in vocabulary):
        raise TypeError("A model's vocabulary must be a list of the text of each token, in order.")
    return _spelling(tuple(vocabulary))
