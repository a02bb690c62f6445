"""`ngram_model`: a language model that counts which token follows which in a text.

The tokens are the text's words or its characters. A token's context is the `order` − 1 tokens
before it. The model gives each token its share of the counts for the present context. If that
context never occurred in the text, its oldest tokens are dropped until the rest of it did (backing
off). In a model of words, a context does not reach back past the start of its sentence.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from ..core.arrays import Floats
from ..core.checks import check_choice, check_count, refuse_keywords
from .channel import SENTENCE_END
from .frame import as_bytes
from .harbour import HARBOUR
from .model import Tokens, check_tokens

MAX_TEXT = 5_000_000
"""The limit on the number of characters in the text, times the order."""

MAX_ORDER = 10

_START = -1  # fills the places of a context that lie before the start of the sentence


class NgramModel:
    """The result of `ngram_model`. Call it with the tokens so far.

    Attributes:
        vocabulary: The text of each token, in alphabetical order. A word's ends in a space.
    """

    def __init__(self, text: str, order: int, unit: str) -> None:
        # Stored pickles name these attributes, so they must keep their names.
        self._order, self._unit = order, unit
        pieces = self._split(text)
        self.vocabulary = tuple(sorted(set(pieces)))
        self._ids = {piece: token for token, piece in enumerate(self.vocabulary)}
        self._enders: set[int] = set()  # the tokens that end a sentence
        if unit == "word":
            self._enders = {self._ids[w] for w in self.vocabulary if SENTENCE_END.search(w)}
        self._counts = self._count([self._ids[piece] for piece in pieces])

    def _count(self, tokens: list[int]) -> dict[Tokens, Counter[int]]:
        """For each context, and each shorter ending of it, how often each token came next."""
        counts: defaultdict[Tokens, Counter[int]] = defaultdict(Counter)
        order = self._order
        for i, token in enumerate(tokens):
            context = self._context(tokens[max(0, i - order) : i])
            for dropped in range(order):
                counts[context[dropped:]][token] += 1
        return dict(counts)

    def __call__(self, tokens: Sequence[int] = ()) -> Floats:
        recent = check_tokens("the model's input", tokens[-self._order :], len(self.vocabulary))
        context = self._context(recent)
        while context not in self._counts:  # the empty context is always there
            context = context[1:]
        counts = self._counts[context]
        p = np.zeros(len(self.vocabulary))
        p[list(counts)] = list(counts.values())
        return p / counts.total()

    def encode(self, text: str) -> Tokens:
        """The tokens of a text."""
        try:
            return tuple(self._ids[piece] for piece in self._split(text))
        except KeyError as error:
            missing = error.args[0]
            if not missing.isspace():
                missing = missing.strip()
            raise ValueError(f"The model's text has no {self._unit} {missing!r}.") from None

    def decode(self, tokens: Iterable[int]) -> str:
        """The text of some tokens."""
        checked = check_tokens("the text", tokens, len(self.vocabulary))
        text = "".join(self.vocabulary[token] for token in checked)
        return text.removesuffix(" ") if self._unit == "word" else text

    def _split(self, text: str) -> list[str]:
        """The text's words, each with one space after it, or else its characters."""
        if not isinstance(text, str):
            raise TypeError(f"The text must be a string, not {type(text).__name__}.")
        # Split as bytes, since what counts as a space in a string changes with Unicode's version.
        words = [word.decode() + " " for word in as_bytes("text", text).split()]
        return words if self._unit == "word" else list(text)

    def _context(self, recent: Sequence[int]) -> Tokens:
        """The last order − 1 tokens, with `_START` for those before the start of the sentence."""
        sentence_start = 0
        for i, token in enumerate(recent):
            if token in self._enders:
                sentence_start = i + 1
        padded = (_START,) * self._order + tuple(recent[sentence_start:])
        context_length = self._order - 1
        return padded[len(padded) - context_length :]

    def __repr__(self) -> str:
        return f"<n-gram model of order {self._order}, {len(self.vocabulary):,} {self._unit}s>"


def ngram_model(
    text: str | None = None, *, order: int = 2, unit: str = "word", **unknown: object
) -> NgramModel:
    """A model that continues as a text does. It needs no download.

    A token's probability is how often it followed the last `order` − 1 tokens in the text. After
    tokens that never occurred together, it looks back less far. With words, each sentence starts
    afresh. The model has `vocabulary`, `encode(text)` and `decode(tokens)`.

    Args:
        text: What to count. By default, a short description of a harbour town.
        order: 1 ignores what came before, 2 looks back one token, and so on.
        unit: "word", with its punctuation, or "character", for a text without spaces.

    >>> model = ngram_model("the cat saw the dog and the cat ran")
    >>> p = model(model.encode("the"))
    >>> {model.decode([token]): round(float(p[token]), 2) for token in p.nonzero()[0]}
    {'cat': 0.67, 'dog': 0.33}
    """
    refuse_keywords("ngram_model", unknown, ("text", "order", "unit"))
    text = HARBOUR if text is None else text
    unit = check_choice("unit", unit, ("word", "character"))
    order = check_count("order", order, least=1)
    if order > MAX_ORDER:
        raise ValueError(f"order must be from 1 to {MAX_ORDER}, not {order}.")
    if not isinstance(text, str):
        raise TypeError(f"The text must be a string, not {type(text).__name__}. Read a file first.")
    if not text.strip():
        raise ValueError("The text is empty. Give some, or none at all for the built-in text.")
    if len(text) * order > MAX_TEXT:
        raise ValueError(
            f"The text has {len(text):,} characters, and at order {order} the limit is "
            f"{MAX_TEXT // order:,}. Use a part of it."
        )
    return NgramModel(text, order, unit)
