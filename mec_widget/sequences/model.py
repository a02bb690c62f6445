"""The types of a sequence model, and the checks of a model, its tokens and its answers.

A model is any function from the tokens so far to the probabilities of the next token. Users write
their own, so the package always calls one through `ask`, which checks the answer.
"""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats
from ..core.checks import check_count, check_list

Tokens: TypeAlias = tuple[int, ...]
Model: TypeAlias = Callable[[Tokens], Any]
"""A function from the tokens so far to the next token's probabilities, for 0, 1, 2, ..."""

Indices: TypeAlias = NDArray[np.intp]
Weights: TypeAlias = NDArray[np.int64]
"""Whole numbers in proportion to probabilities. Their sums are exact on every machine."""

Seed: TypeAlias = np.random.Generator | int | None

# How far from 1 the probabilities may sum. A softmax in half precision passes, and logits do not.
_SUM_TOLERANCE = 0.01


def counted(count: int, noun: str) -> str:
    """A count with its noun, for messages: "1 token", "2 tokens"."""
    if count == 1:
        return f"1 {noun}"
    return f"{count:,} {noun}s"


def check_model(what: str, given: Any) -> Model:
    if not callable(given):
        raise TypeError(
            f"{what} must be a function from the tokens so far to the next token's probabilities, "
            f"such as ngram_model() or language_model(name); not {type(given).__name__}."
        )
    model: Model = given
    return model


def check_tokens(what: str, given: object, size: int | None = None) -> Tokens:
    """Return a tuple of whole numbers, all below the vocabulary's `size` if that is known."""
    tokens = tuple(check_count(f"A token of {what}", each) for each in check_list(what, given))
    if size is not None and tokens and max(tokens) >= size:
        raise ValueError(f"There is no token {max(tokens)}: the model's run from 0 to {size - 1}.")
    return tokens


def ask(model: Model, tokens: Tokens) -> Floats:
    """Call the model, and return its probabilities once they are checked.

    Whole numbers are taken as counts, and divided by their sum. Floats are not, because a sum of
    floats can differ between machines, and a sender and a receiver must get the same numbers.
    """
    answer = model(tokens)
    subject = f"After {counted(len(tokens), 'token')} the model"
    try:
        array = np.asarray(answer)
    except (TypeError, ValueError, RuntimeError) as error:
        raise TypeError(f"{subject} gave something that is not an array: {error}") from error
    try:
        # Objects such as fractions need the unsafe cast. The other one refuses strings.
        p = array.astype(np.float64, casting="unsafe" if array.dtype == object else "same_kind")
    except (TypeError, ValueError):
        raise TypeError(
            f"{subject} gave a {type(answer).__name__} that is not a list of numbers. "
            "It must give a probability for each of the tokens 0, 1, 2, ..."
        ) from None
    if p.ndim != 1 or p.size == 0:
        found = "None" if answer is None else f"an array of shape {p.shape}"
        raise ValueError(
            f"{subject} gave {found}. "
            "It must give one flat list, with a probability for each token."
        )
    if not 0 <= p.min() <= p.max() < np.inf:  # a NaN fails this too
        is_valid = np.isfinite(p) & (p >= 0)
        token = int(np.flatnonzero(~is_valid)[0])
        raise ValueError(
            f"{subject} gave token {token} the probability {p[token]:g}. "
            "If these are logits, apply softmax to them."
        )
    are_counts = array.dtype.kind in "biu"  # booleans, or signed or unsigned integers
    if are_counts and p.any():
        return p / float(sum(array.tolist()))  # Python's integers cannot overflow
    if abs(p.sum() - 1) > _SUM_TOLERANCE:
        raise ValueError(f"{subject} gave probabilities that sum to {p.sum():g}, not 1.")
    return p
