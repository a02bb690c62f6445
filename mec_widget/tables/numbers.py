"""A number that is typed on its own, in a field or after a flag."""

import math

from ..core.roles.numbers import readings, shortened


def parse_number(text: str) -> float:
    """One number on its own, where a lone comma or point is the decimal mark."""
    found = readings(text.strip())
    value = min((number.value for number in found.values()), key=abs, default=math.inf)
    if math.isinf(value):
        raise ValueError(f"{shortened(text)!r} is not a number. Try 0.25, 0,25, 1/4 or 25%.")
    return value


def parse_order(text: str) -> float:
    """`parse_number`, or a word for infinity."""
    if text.strip().lower() in ("∞", "inf", "infinity"):
        return math.inf
    if not readings(text.strip()):
        raise ValueError(f"{shortened(text)!r} is not an order. Try 0.5, 2 or inf.")
    return parse_number(text)
