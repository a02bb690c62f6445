"""Decides whether some numbers are a distribution, and scales them to sum to 1."""

import math
import numbers
import sys
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from operator import length_hint
from typing import Any

import numpy as np

from ..errors import InputError, InputTypeError
from .arrays import Floats
from .foreign import plain
from .limits import MAX_OUTCOMES

_EPSILON = float(np.finfo(np.float64).eps)
_COUPLING_ACCURACY = 1e-12  # so that the masses of any coupling are a marginal in their turn
NEAR_ONE = 0.02  # a sum of rounded probabilities is this near to 1
_MOST_FRACTIONS = 1000  # outcomes, and denominator, of a low-precision marginal typed as fractions
_MOST_EXACT = 2**400  # a count or a denominator, so that a sum of their products fits in a float


def as_vector(values: Any, subject: str) -> np.typing.NDArray[Any]:
    """A one-dimensional array, of any type, with an acceptable number of entries."""
    values = plain(values, subject)
    if length_hint(values) > MAX_OUTCOMES:
        raise InputError(
            f"{subject} has more than the limit of {MAX_OUTCOMES:,} outcomes. Merge the rare ones."
        )
    try:
        array = np.asarray(values)
    except ValueError:
        raise InputError(f"{subject} has nested lists. Give one flat list of numbers.") from None
    if array.ndim > 1 and array.size in array.shape:  # a batch of one, or a column
        return as_vector(with_gaps(values, array).ravel(), subject)
    if array.ndim != 1:
        raise InputError(
            f"{subject} must be one-dimensional, but has shape {array.shape}. "
            "Pass each marginal as an argument of its own."
        )
    if len(array) == 0:
        raise InputError(f"{subject} is empty. It needs at least one outcome.")
    return with_gaps(values, array)


def with_gaps(values: Any, array: np.typing.NDArray[Any]) -> np.typing.NDArray[Any]:
    """`array`, which numpy made of `values`, with what that conversion hid put back."""
    if _is_masked(values):
        return np.where(np.ma.getmaskarray(values), np.nan, array)
    if array.ndim == 2 and isinstance(values, list | tuple) and any(map(_is_masked, values)):
        return np.where(list(map(np.ma.getmaskarray, values)), np.nan, array)
    # numpy turns [0.5, "a"] into strings throughout, which would make the error name 0.5.
    return np.asarray(values, dtype=object) if array.dtype.kind in "US" else array


def _is_masked(values: Any) -> bool:
    """Whether any value is masked. This avoids the slow import of `numpy.ma` if it is unused."""
    return "numpy.ma" in sys.modules and np.ma.is_masked(values)


def as_weights(array: np.typing.NDArray[Any], where: Callable[[int], str]) -> Floats:
    """A float64 copy of finite numbers that are not negative. `where` names an entry."""
    if array.dtype.kind in "iuf":
        weights = array.astype(np.float64)
    else:
        weights = np.array([_as_float(entry, where, i) for i, entry in enumerate(array)])
    # On a short array, `argmin` and `argmax` are several times quicker than `min` and `max`.
    if weights[weights.argmin()] < 0:
        weights = without_rounding(weights, array.dtype)
    if not (weights[weights.argmin()] >= 0 and weights[weights.argmax()] < math.inf):
        position = int(np.argmin((weights >= 0) & (weights < math.inf)))
        value = weights[position]
        if math.isnan(value):
            raise InputError(
                f"{where(position)} is missing (NaN or masked). Write 0 if it never occurs."
            )
        fault = "infinite" if math.isinf(value) else f"negative ({value:g})"
        hint = logarithm_hint(weights)
        raise InputError(f"{where(position)} is {fault}. It must be finite and 0 or more.{hint}")
    weights += 0.0  # turns -0.0 into 0.0
    return weights


def without_rounding(weights: Floats, dtype: np.dtype[Any]) -> Floats:
    """The weights, with 0 for any that is negative only by rounding, as 1 - 0.9 - 0.1 is."""
    if not -0.5 < weights.min() < 0 or weights.max() == math.inf:
        return weights
    epsilon = float(np.finfo(_precision(weights, dtype)).eps)
    # Each term can add one rounding. The limit keeps that small for float32: about 1e-5.
    rounding = min(max(4, len(weights)) * epsilon, 2 * math.sqrt(epsilon) ** 1.5)
    return np.where(weights >= -rounding * float(weights.sum()), np.maximum(weights, 0), weights)


def logarithm_hint(values: Floats) -> str:
    """A sentence for an error, if numbers that are no distribution look like its logarithms."""
    with np.errstate(all="ignore"):
        for base, undo in ((math.e, "np.exp(values)"), (2, "2 ** values"), (10, "10 ** values")):
            for sign in (1, -1):
                if len(values) > 1 and abs(np.sum(base ** (sign * values)) - 1) < NEAR_ONE:
                    undo = undo if sign > 0 else undo.replace("values", "-values")
                    return f" These look like log-probabilities: pass {undo}."
        counts = np.array_equal(values, np.rint(values)) and np.sum(values < 0) < 2
        if values.min() < 0 and not counts and not abs(values.sum() - 1) < NEAR_ONE:
            return " If these are logits or log-probabilities, take their softmax first."
    if values.min() > 0 and values.max() > 1:
        return " If these are logits, take their softmax."
    return ""


def as_probabilities(
    weights: Floats, dtype: np.dtype[Any], normalize: bool, subject: str
) -> Floats:
    """Scale weights that came as `dtype`, if they are counts or sum to 1 within its rounding."""
    if is_at_most_one := weights[weights.argmax()] <= 1:
        total = float(weights.sum())
    else:
        with np.errstate(over="ignore"):
            total = float(weights.sum())
    if total == 0:
        raise InputError(f"{subject} is all zeros. At least one outcome needs a positive weight.")
    if abs(total - 1) <= 4 * _EPSILON and dtype not in (np.float16, np.float32):
        # Left as they are, so that a marginal's own probabilities rebuild it bit for bit.
        return weights if is_at_most_one else np.minimum(weights, 1.0)
    if math.isinf(total):
        weights /= weights.max()
        return weights / float(weights.sum())
    if np.array_equal(weights, np.rint(weights)):
        return weights / total
    precision = _precision(weights, dtype)
    epsilon = float(np.finfo(precision).eps)
    # A sum of n terms can be n roundings off; the square root keeps that strict for float32.
    # At least 64 are allowed, for the arithmetic that made the terms.
    rounding = min(max(64, len(weights)) * epsilon, math.sqrt(epsilon))
    if abs(total - 1) <= max(rounding, _COUPLING_ACCURACY):
        intended = _intended_fractions(weights, precision)
        return weights / total if intended is None else intended
    if normalize:
        return weights / total
    raise InputError(
        f"{subject} sums to {total:.15g}, not 1. Pass normalize=True to scale it, "
        "as in Marginal(values, normalize=True), or give whole-number counts."
        + logarithm_hint(weights)
    )


def as_counts(array: np.typing.NDArray[Any], weights: Floats) -> np.typing.NDArray[Any] | None:
    """Counts or fractions as integers in exactly their ratios. `weights` is `array` as floats."""
    if not weights[0] % 1 and weights.max() < 2**53 and np.array_equal(array, np.rint(weights)):
        return weights.astype(np.int64)
    if array.dtype.kind == "f":
        return None
    if not all(isinstance(entry, numbers.Rational | Decimal) for entry in array):
        return None
    fractions = [Fraction(int(x) if isinstance(x, np.integer) else x) for x in array]
    multiple = 1
    for fraction in fractions:
        multiple = math.lcm(multiple, fraction.denominator)
        if not 0 <= fraction < _MOST_EXACT or multiple > _MOST_EXACT:
            return None
    return np.array([int(fraction * multiple) for fraction in fractions], object)


def _as_float(entry: object, where: Callable[[int], str], position: int) -> float:
    if entry is None or type(entry).__name__ == "NAType":
        return math.nan
    if isinstance(entry, bool) or not isinstance(entry, numbers.Real | Decimal):
        shown = entry.item() if isinstance(entry, np.generic) else entry
        raise InputTypeError(
            f"{where(position)} is {shown!r}, which is not a real number. "
            "Observations must be counted first, by value_counts() or joint_counts."
        )
    try:
        return float(entry)
    except OverflowError:
        return math.inf


def _precision(weights: Floats, dtype: np.dtype[Any]) -> type[np.floating[Any]]:
    if dtype == np.float16:
        return np.float16
    # Looking at the values also recognises float32 that has been through tolist().
    single = weights.max() <= 2 and np.array_equal(weights, weights.astype(np.float32))
    return np.float32 if single else np.float64


def _intended_fractions(weights: Floats, precision: type[np.floating[Any]]) -> Floats | None:
    """The simple fractions that low-precision values stand for, if they sum to exactly 1.

    Taken as it is, 0.3 in float32 misses 0.3 by 1e-8, and the gap would become a cell.
    """
    if precision is np.float64 or len(weights) > _MOST_FRACTIONS:
        return None
    fractions = [Fraction(w).limit_denominator(_MOST_FRACTIONS) for w in weights.tolist()]
    intended = np.array(fractions, dtype=np.float64)
    if np.array_equal(intended.astype(precision), weights) and sum(fractions) == 1:
        return intended
    return None
