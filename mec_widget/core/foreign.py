"""Other libraries' arrays, frames and distributions, recognised without importing them."""

import contextlib
import functools
import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, TypeGuard

import numpy as np

from ..errors import InputError, InputTypeError
from .arrays import Floats
from .limits import MAX_OUTCOMES

# Two roundings of bfloat16, which keeps eight bits: one of each term, and one of their sum.
_COARSE_ROUNDING = 2.0**-7


@dataclass(frozen=True)
class FrameContents:
    """What the reader found in a data frame. `axes` names the variables down and across.

    `names` are the columns' names as text. `headings` are a joint table's labels for its columns.
    """

    columns: list[np.typing.NDArray[Any]]
    labels: Sequence[Any] | None
    names: list[str]
    headings: Sequence[Any] | None
    axes: tuple[str | None, str | None]
    missing: int


def is_missing(value: object) -> bool:
    if value is None or type(value).__name__ == "NAType":
        return True
    # Only NaN and NaT differ from themselves.
    return (value != value) is True or (isinstance(value, np.generic) and bool(value != value))


def is_array_of_numbers(thing: object) -> bool:
    """Whether it is the usual input, which needs no conversion. That is quick to tell."""
    return type(thing) is np.ndarray and thing.dtype.char in "dfqlihb"


def plain(thing: Any, subject: str) -> Any:
    """A tensor or a sparse array as a numpy array, also inside lists. Anything else as it is."""
    if is_array_of_numbers(thing):
        return thing
    dtypes: list[object] = []
    converted = _converted(thing, subject, dtypes, depth=2)  # a table is a list of lists
    if any(map(_is_coarse, dtypes)):
        # numpy has no such type by which to judge the sum later, so it is scaled to 1 here.
        with contextlib.suppress(ValueError, TypeError):  # bad input is named where it is checked
            array = np.asarray(converted, np.float64)
            return array / array.sum() if abs(array.sum() - 1) <= _COARSE_ROUNDING else array
    return converted


def _converted(thing: Any, subject: str, dtypes: list[object], depth: int) -> Any:
    """Convert tensors to numpy arrays, also inside lists, and add their types to `dtypes`."""
    if isinstance(thing, list | tuple):
        kinds = set(map(type, thing)) if depth else ()
        if any(kind in (list, tuple) or _is_foreign(kind) for kind in kinds):
            items = [_converted(each, subject, dtypes, depth - 1) for each in thing]
            return items if dtypes else thing
    elif _is_foreign(thing.__class__) or (
        isinstance(thing, np.ndarray) and _is_coarse(thing.dtype)
    ):
        dtypes.append(thing.dtype)
        return _array(thing, subject)[()]
    return thing


@functools.lru_cache(maxsize=256)
def _is_foreign(kind: type) -> bool:
    marks = ("detach", "todense", "aval", "block_until_ready")  # torch, sparse arrays, and jax
    return any(hasattr(kind, mark) for mark in marks)


def _is_coarse(dtype: object) -> bool:
    return "bfloat16" in str(dtype) or "float8" in str(dtype)


def _array(thing: Any, subject: str) -> np.typing.NDArray[Any]:
    if math.prod(thing.shape) > MAX_OUTCOMES:
        raise InputError(
            f"{subject} has shape {tuple(thing.shape)}, which is more than the limit of "
            f"{MAX_OUTCOMES:,} outcomes. Merge the rare ones."
        )
    coarse = _is_coarse(thing.dtype)
    if hasattr(thing, "detach"):
        thing = thing.detach().cpu().to_dense()
        thing = (thing.float() if coarse else thing).numpy()
    elif hasattr(thing, "todense"):
        thing = thing.todense()
    elif hasattr(thing, "to_concrete_value"):  # jax, while it takes a gradient
        thing = thing.to_concrete_value()
        if thing is None:
            raise InputTypeError(
                f"{subject} has no values while jax traces it. Call this outside jit."
            )
    return np.asarray(thing, np.float64 if coarse else None)


def is_distribution(thing: object) -> bool:
    """Whether it is one of scipy's."""
    return hasattr(type(thing), "cdf") and callable(getattr(thing, "support", None))


def masses_of(distribution: Any, subject: str) -> tuple[Floats, list[Any]]:
    """The probabilities of a discrete distribution with finite support, and its outcomes."""
    try:
        low, high = (float(np.asarray(end).item()) for end in distribution.support())
    except (TypeError, ValueError):
        raise InputTypeError(
            f"{subject} must be one distribution with its parameters, such as binom(10, 0.5)."
        ) from None
    if math.isnan(low):
        raise InputError(f"{subject} is a distribution whose parameters are not valid.")
    continuous = f"{subject} is continuous. Cut it into bins, as in np.diff(d.cdf(edges))."
    family = getattr(distribution, "dist", distribution)
    if not hasattr(distribution, "pmf") or not hasattr(family, "pmf"):
        raise InputTypeError(continuous)
    if (listed := getattr(family, "xk", None)) is not None:  # made from a list of outcomes
        shift = np.asarray(low - listed[0], listed.dtype)
        return family.pk / family.pk.sum(), (listed + shift).tolist()
    if not distribution.pmf(distribution.median()):
        raise InputTypeError(continuous)
    if not high - low < MAX_OUTCOMES:
        many = "infinitely many" if math.isinf(high - low) else f"more than {MAX_OUTCOMES:,}"
        raise InputError(
            f"{subject} has {many} outcomes. Cut it off, as in "
            "Marginal(d.pmf(range(50)), range(50), normalize=True)."
        )
    outcomes = np.arange(int(high - low) + 1) + (int(low) if low.is_integer() else low)
    masses = distribution.pmf(outcomes)
    return masses / masses.sum(), outcomes.tolist()


def from_dit(thing: Any, subject: str) -> tuple[dict[Any, float], Sequence[object]] | None:
    """The probability of each outcome of a `dit.Distribution`, and the variables' names."""
    if library_of(thing, "Distribution", ["dit"]) is None:
        return None
    if getattr(thing, "given_vars", None):
        raise InputError(f"{subject} is a conditional distribution. Give a joint one.")
    linear = thing.copy(base="linear")
    # dit may hold the outcome ("0", "1") as the text "01".
    keys = [tuple(x) if thing.outcome_length() > 1 else x for x in linear.outcomes]
    return dict(zip(keys, linear.pmf.tolist(), strict=True)), thing.get_rv_names() or ()


def library_of(
    thing: object, kind: str, libraries: Sequence[str] = ("pandas", "polars")
) -> str | None:
    """The library whose class of this name, such as "Series", it belongs to, if there is one."""
    for library in libraries:
        if isinstance(thing, getattr(sys.modules.get(library), kind, ())):
            return library
    return None


def is_mapping(thing: object) -> TypeGuard[Mapping[Any, Any]]:
    """Whether it is a mapping. scipy's `dok_array` claims to be, but yields rows and not keys."""
    return isinstance(thing, Mapping) and not hasattr(thing, "tocoo")


def is_tabular(thing: object) -> bool:
    """Whether it is a frame, a Series, a mapping of names to columns, or a 2-D array."""
    if is_mapping(thing):
        columns = (
            hasattr(x, "__len__") and not isinstance(x, str | Mapping) for x in thing.values()
        )
        return bool(thing) and all(columns) and not any(isinstance(key, tuple) for key in thing)
    return bool(library_of(thing, "Series")) or len(getattr(thing, "shape", ())) == 2


def holds_labels(index: Any) -> bool:
    """Whether an index has labels. pandas makes up a RangeIndex from 0 when there are none."""
    made_up = type(index).__name__ == "RangeIndex" and (index.start, index.step) == (0, 1)
    return not made_up or index.name is not None
