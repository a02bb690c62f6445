"""Turns tokens into text and back, although a text can be split into tokens in several ways.

" there" is one token, and also the two tokens " the" and "re". The receiver of a cover (a text that
hides a message) sees only the text, and must find the sender's tokens. So before each token, both
sides remove tokens until none that is left is a prefix of another. Then at most one of them fits.

Call a token together with all the tokens that start with it its subtree, as in a prefix tree.
For each token that is a prefix of others, both sides toss the same biased coin:

- With the chance weight(token) / weight(subtree), the token is kept. It gets the weight of the
  whole subtree, and the longer tokens are removed.
- Otherwise the token is removed, and the longer tokens are scaled up to the weight of the subtree.

On average over the coins, every token keeps its probability. `Spelling.unambiguous` does this with
array operations, as a vocabulary may have 100,000 tokens. Stored covers depend on its arithmetic.
"""

from collections.abc import Callable, Iterable
from functools import lru_cache

import numpy as np

from ..core.arrays import Floats
from .model import Indices, Model, Tokens, Weights

# Scaled weights are no longer whole numbers. They are multiplied by this before they are rounded,
# so that the rounding loses almost nothing.
_EXTRA_PRECISION = 2.0**16


class Spelling:
    """The text of a model's tokens.

    Attributes:
        pieces: The UTF-8 bytes of each token.
    """

    def __init__(self, vocabulary: Iterable[str | bytes]) -> None:
        self.pieces = [each.encode() if isinstance(each, str) else each for each in vocabulary]
        # If every token is one word and a space, the spacing of a text does not matter.
        self._only_words = all(map(_is_word_and_space, self.pieces))
        self._longest_piece = max(map(len, self.pieces))
        self._tokens_of_piece: dict[bytes, list[int]] = {}
        for token, piece in enumerate(self.pieces):
            self._tokens_of_piece.setdefault(piece, []).append(token)
        alphabetical = sorted(range(len(self.pieces)), key=self.pieces.__getitem__)
        self._alphabetical = np.array(alphabetical, np.intp)
        self._subtree_ends = _subtree_ends([self.pieces[token] for token in alphabetical])

    def text(self, tokens: Tokens) -> str:
        """The text that the sender sends. A text of words does not end in a space."""
        try:
            text = b"".join(self.pieces[token] for token in tokens).decode()
        except UnicodeDecodeError:
            raise ValueError("The model wrote bytes that are not UTF-8, so not text.") from None
        return text.removesuffix(" ") if self._only_words else text

    def joined_pieces(self, text: bytes) -> bytes:
        """A received text as its tokens spell it. In a text of words, one space follows each."""
        if self._only_words:
            return b"".join(word + b" " for word in text.split())
        return text

    def label(self, token: int) -> str:
        """A token's name in a table, with its spaces and line breaks made visible."""
        piece = self.pieces[token].decode(errors="backslashreplace")
        if self._only_words:
            return piece.removesuffix(" ")
        return piece.replace(" ", "␣").replace("\n", "↵").replace("\t", "⇥")

    def token_at(self, text: bytes, start: int, weights: Weights) -> int | None:
        """The token of positive weight that the text has at `start`, if there is one.

        The weights must come from `unambiguous`, so that there cannot be two.
        """
        last_end = min(start + self._longest_piece, len(text))
        for end in range(start, last_end + 1):
            for token in self._tokens_of_piece.get(text[start:end], ()):
                if weights[token] > 0:
                    return token
        return None

    def unambiguous(self, weights: Weights, random_bytes: Callable[[int], bytes]) -> Weights:
        """New weights, under which no token of positive weight is a prefix of another.

        `random_bytes(n)` gives the n bytes for the coins.
        """
        # Keep only the possible tokens, in alphabetical order. The subtree of tokens[i] is then
        # tokens[i:ends[i]].
        is_possible = (weights > 0)[self._alphabetical]
        positions = np.flatnonzero(is_possible)
        tokens = self._alphabetical[positions]
        possible_so_far = np.cumsum(is_possible, dtype=np.intp)
        ends = possible_so_far[self._subtree_ends[positions] - 1]
        prefixes = np.flatnonzero(ends > np.arange(len(tokens)) + 1)
        if len(prefixes) == 0:
            return weights

        # All machines must get the same result. So sums are of whole numbers, and floats are only
        # multiplied, divided and subtracted, which every machine rounds in the same way.
        own_weights = weights[tokens]
        weight_before = np.concatenate(([0], np.cumsum(own_weights)))
        subtree_weights = (weight_before[ends] - weight_before[:-1]).astype(np.float64)

        # Each coin is a uniform number from 0 to 1, made of four bytes.
        coins = np.frombuffer(random_bytes(4 * len(prefixes)), "<u4") / 2.0**32
        removed = prefixes[coins * subtree_weights[prefixes] >= own_weights[prefixes]]

        # A token multiplies the longer tokens in its subtree by a factor: 0 if it is kept.
        factors = np.zeros(len(tokens))
        longer_weights = subtree_weights[removed] - own_weights[removed]
        factors[removed] = subtree_weights[removed] / longer_weights
        scaled = subtree_weights * _products_over_prefixes(factors, ends)
        scaled[removed] = 0

        new_weights = np.zeros_like(weights)
        new_weights[tokens] = np.rint(scaled * _EXTRA_PRECISION)
        return new_weights


def _is_word_and_space(piece: bytes) -> bool:
    return piece.endswith(b" ") and piece.split() == [piece[:-1]]


def _subtree_ends(pieces: list[bytes]) -> Indices:
    """The ends such that the sorted pieces that start with pieces[i] are pieces[i:ends[i]]."""
    ends = [len(pieces)] * len(pieces)
    open_subtrees: list[int] = []  # a stack, in which each piece is a prefix of the next
    for i, piece in enumerate(pieces):
        while open_subtrees and not piece.startswith(pieces[open_subtrees[-1]]):
            ends[open_subtrees.pop()] = i
        open_subtrees.append(i)
    return np.array(ends, np.intp)


def _products_over_prefixes(factors: Floats, ends: Indices) -> Floats:
    """For each token, the product of the factors of its prefixes, from the shortest on.

    The prefix tree is filled one level at a time: a token's product is its parent's product times
    its parent's factor.
    """
    count = len(ends)
    # Each of the i tokens before token i is a prefix of it, unless its subtree has ended by then.
    subtrees_ended = np.cumsum(np.bincount(ends, minlength=count))[:count]
    depths = np.arange(count) - subtrees_ended
    # numpy sorts small integer types by radix sort, which is much quicker.
    small_depths = depths.astype(np.min_scalar_type(depths.max()))
    by_depth = np.argsort(small_depths, kind="stable")
    level_starts = np.cumsum(np.bincount(depths))[:-1]
    level_above, *levels = np.split(by_depth, level_starts)
    products = np.ones(count)
    for level in levels:
        # A token's parent is the last token before it in the level above.
        parents = level_above[np.searchsorted(level_above, level) - 1]
        products[level] = products[parents] * factors[parents]
        level_above = level
    return products


# Sorting a large vocabulary takes longer than a short cover does, so the last few are kept.
_cached_spelling = lru_cache(maxsize=4)(Spelling)


def spelling_of(model: Model) -> Spelling | None:
    """The spelling of a model that has a `vocabulary`: the text, or the bytes, of each token."""
    vocabulary = getattr(model, "vocabulary", None)
    if vocabulary is None:
        return None
    is_list = isinstance(vocabulary, list | tuple | str | np.ndarray) and len(vocabulary) > 0
    if not is_list or not all(isinstance(each, str | bytes) for each in vocabulary):
        raise TypeError("A model's vocabulary must be a list of the text of each token, in order.")
    return _cached_spelling(tuple(vocabulary))
