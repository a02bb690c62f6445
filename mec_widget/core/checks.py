"""Checks of the scalar arguments that many functions share."""

import math
import numbers
from collections.abc import Collection, Iterable, Mapping
from typing import Any, Literal, TypeVar

import numpy as np

from ..errors import InputError, InputTypeError
from .limits import MAX_INDICES

Family = Literal["renyi", "tsallis"]
FAMILIES: tuple[Family, ...] = ("renyi", "tsallis")

_Name = TypeVar("_Name", bound=str)


def suggestion(given: str, known: Collection[str]) -> str:
    """A sentence that offers the nearest known name, if one is near, and lists them all."""
    import difflib  # here, so that a live page starts sooner

    nearest = difflib.get_close_matches(given.lower(), known, n=1)
    offer = f"Did you mean {nearest[0]!r}? " if nearest else ""
    return f"{offer}Choose from {', '.join(known)}."


def check_choice(what: str, given: object, known: Collection[_Name]) -> _Name:
    """Return `given` if it is one of the known names."""
    if not isinstance(given, str):
        raise InputTypeError(f"The {what} must be a name, not {given!r}. {suggestion('', known)}")
    for name in known:
        if name == given:
            return name
    raise InputError(f"Unknown {what} {given!r}. {suggestion(given, known)}")


def check_family(family: object) -> Family:
    return check_choice("family", family, FAMILIES)


def refuse_keywords(function: str, unknown: Collection[str], known: Collection[str]) -> None:
    """Raise Python's usual error for a stray keyword, with the nearest real one."""
    for keyword in unknown:
        raise InputTypeError(
            f"{function}() got an unexpected keyword {keyword!r}. {suggestion(keyword, known)}"
        )


def check_flag(what: str, given: object) -> bool:
    if not isinstance(given, bool | np.bool_):
        raise InputTypeError(f"{what} must be True or False, not {given!r}.")
    return bool(given)


def check_real(what: str, given: object) -> float:
    if isinstance(given, bool) or not isinstance(given, numbers.Real):
        raise InputTypeError(f"{what} must be a number, not {given!r}.")
    try:
        return float(given) + 0.0  # adding zero turns -0.0 into 0.0
    except OverflowError:
        return -math.inf if given < 0 else math.inf


def check_order(alpha: object) -> float:
    """Return the order of an entropy as a float from 0 to infinity."""
    order = check_real("The order alpha", alpha)
    if not order >= 0:
        raise InputError(f"The order alpha must be from 0 to infinity, not {order:g}.")
    return order


def check_time_limit(time_limit: object) -> float | None:
    if time_limit is None:
        return None
    seconds = check_real("time_limit", time_limit)
    if not 0 <= seconds < math.inf:
        raise InputError(
            f"time_limit must be a finite number of seconds, 0 or more, or None; not {seconds:g}."
        )
    return seconds


def check_count(what: str, given: object, least: int = 0) -> int:
    """Return a whole number that is at least `least`."""
    if isinstance(given, bool) or not isinstance(given, numbers.Integral):
        raise InputTypeError(f"{what} must be a whole number, not {given!r}.")
    if int(given) < least:
        raise InputError(f"{what} must be {least} or more, not {given}.")
    return int(given)


def check_sample_size(size: object, variables: int) -> int:
    size = check_count("size", size)
    if size * variables > MAX_INDICES:
        raise InputError(
            f"{size:,} samples of {variables} variables are more than the limit of "
            f"{MAX_INDICES:,} values. Draw them in batches."
        )
    return size


def check_list(what: str, given: object) -> list[Any]:
    if isinstance(given, str | bytes | Mapping) or not isinstance(given, Iterable):
        raise InputTypeError(f"{what} must be a list, not {type(given).__name__}.")
    return list(given)


def check_pairs(what: str, given: object) -> list[Any]:
    pairs = check_list(what, given)
    if not all(isinstance(each, tuple | list | np.ndarray) and len(each) == 2 for each in pairs):
        raise InputTypeError(f"{what} must be a list of pairs, such as [(0, 2)].")
    return pairs
