"""`ngram_model`: a language model that is a table of counts."""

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
"""Characters of text, times the order."""

MAX_ORDER = 10

_START = -1  # stands before a sentence's first token


class NgramModel:
    """The result of `ngram_model`. Call it with the tokens so far.

    Attributes:
        vocabulary: The text of each token, in alphabetical order. A word's ends in a space.
    """

    def __init__(self, text: str, order: int, unit: str) -> None:
        self._order, self._unit = order, unit
        pieces = self._split(text)
        self.vocabulary = tuple(sorted(set(pieces)))
        self._ids = {piece: token for token, piece in enumerate(self.vocabulary)}
        words = self.vocabulary if unit == "word" else ()
        self._enders = {self._ids[word] for word in words if SENTENCE_END.search(word)}
        counts: defaultdict[Tokens, Counter[int]] = defaultdict(Counter)
        tokens = [self._ids[piece] for piece in pieces]
        for i, token in enumerate(tokens):
            context = self._context(tokens[max(0, i - order) : i])
            for cut in range(order):
                counts[context[cut:]][token] += 1
        self._counts = dict(counts)

    def __call__(self, tokens: Sequence[int] = ()) -> Floats:
        recent = check_tokens("the model's input", tokens[-self._order :], len(self.vocabulary))
        context = self._context(recent)
        while context not in self._counts:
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
            missing = error.args[0].strip() or error.args[0]
            raise ValueError(f"The model's text has no {self._unit} {missing!r}.") from None

    def decode(self, tokens: Iterable[int]) -> str:
        """The text of some tokens."""
        checked = check_tokens("the text", tokens, len(self.vocabulary))
        text = "".join(self.vocabulary[token] for token in checked)
        return text.removesuffix(" ") if self._unit == "word" else text

    def _split(self, text: str) -> list[str]:
        if not isinstance(text, str):
            raise TypeError(f"The text must be a string, not {type(text).__name__}.")
        # Split as bytes, since what counts as a space in a string changes with Unicode's version.
        words = [word.decode() + " " for word in as_bytes("text", text).split()]
        return words if self._unit == "word" else list(text)

    def _context(self, recent: Sequence[int]) -> Tokens:
        """The last order − 1 tokens, as far back as the start of the sentence."""
        start = max((i + 1 for i, token in enumerate(recent) if token in self._enders), default=0)
        padded = (_START,) * self._order + tuple(recent[start:])
        return padded[len(padded) - self._order + 1 :]

    def __repr__(self) -> str:
        return f"<n-gram model of order {self._order}, {len(self.vocabulary):,} {self._unit}s>"


def ngram_model(
    text: str | None = None, *, order: int = 2, unit: str = "word", **unknown: object
) -> NgramModel:
    """A model that continues as a text does. It needs no download.

    A token's probability is how often it followed the last `order` − 1 tokens in the text. After
    tokens that never occurred together, it looks back less far.

    Args:
        text: What to count. By default, a short description of a harbour town.
        order: 1 ignores what came before, 2 looks back one token, and so on.
        unit: "word", with its punctuation, or "character".

    >>> model = ngram_model("the cat saw the dog and the cat ran")
    >>> p = model(model.encode("the"))
    >>> {model.decode([token]): round(float(p[token]), 2) for token in p.nonzero()[0]}
    {'cat': 0.67, 'dog': 0.33}
    """
    refuse_keywords("ngram_model", unknown, ("text", "order", "unit"))
    text = HARBOUR if text is None else text
    unit = check_choice("unit", unit, ("word", "character"))
    if (order := check_count("order", order, least=1)) > MAX_ORDER:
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
