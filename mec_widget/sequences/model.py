"""What a sequence model is, and the door through which its answers enter."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..core.arrays import Floats
from ..core.checks import check_count, check_list

Tokens: TypeAlias = tuple[int, ...]
Model: TypeAlias = Callable[[Tokens], Any]
"""From the tokens so far to the next token's probabilities, one for each of 0, 1, 2, ..."""

Indices: TypeAlias = NDArray[np.intp]
Weights: TypeAlias = NDArray[np.int64]
Seed: TypeAlias = np.random.Generator | int | None

_SLACK = 0.01  # on the sum: enough for a softmax in half precision, and far too little for logits


def check_model(what: str, given: Any) -> Model:
    if not callable(given):
        raise TypeError(
            f"{what} must be a function from the tokens so far to the next token's probabilities, "
            f"such as ngram_model() or language_model(name); not {type(given).__name__}."
        )
    model: Model = given
    return model


def check_tokens(what: str, given: object, size: int | None = None) -> Tokens:
    """`size` is that of the vocabulary, where it is known."""
    tokens = tuple(check_count(f"A token of {what}", each) for each in check_list(what, given))
    if size is not None and tokens and max(tokens) >= size:
        raise ValueError(f"There is no token {max(tokens)}: the model's run from 0 to {size - 1}.")
    return tokens


def ask(model: Model, tokens: Tokens) -> Floats:
    """The model's answer, checked. It is not rescaled: a sum of floats depends on its order."""
    answer = model(tokens)
    subject = f"After {len(tokens):,} token{'s' * (len(tokens) != 1)} the model"
    try:
        array = np.asarray(answer)
    except (TypeError, ValueError, RuntimeError) as error:
        raise TypeError(f"{subject} gave something that is not an array: {error}") from error
    try:
        p = array.astype(np.float64, casting="unsafe" if array.dtype == object else "same_kind")
    except (TypeError, ValueError):
        raise TypeError(
            f"{subject} gave a {type(answer).__name__} that is not a list of numbers. "
            "It must give a probability for each of the tokens 0, 1, 2, ..."
        ) from None
    if p.ndim != 1 or not p.size:
        raise ValueError(
            f"{subject} gave {'None' if answer is None else f'an array of shape {p.shape}'}. "
            "It must give one flat list, with a probability for each token."
        )
    if not 0 <= p.min() <= p.max() < np.inf:
        token = int(np.argmin(np.isfinite(p) & (p >= 0)))
        raise ValueError(
            f"{subject} gave token {token} the probability {p[token]:g}. "
            "If these are logits, apply softmax to them."
        )
    if array.dtype.kind in "biu" and p.any():  # counts, as everywhere in the package
        return p / float(sum(array.tolist()))
    if abs(p.sum() - 1) > _SLACK:
        raise ValueError(f"{subject} gave probabilities that sum to {p.sum():g}, not 1.")
    return p
