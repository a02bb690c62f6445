"""What a user can change in a still picture of a table: its colours, legend and numbers."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from ..core.checks import check_flag, check_list, check_real
from ..errors import InputError
from .lazy import alt

GREYS = ("#e2e2e2", "#1b1b1b")  # the first is dark enough to tell a small cell from an empty one

_HEX = re.compile(r"#([0-9a-f]{3}){1,2}")
_LARGEST_NUMBER = 40  # pixels; a table of 64×64 is then 8,000 wide
_WHITE_BELOW = 0.179  # the luminance on which black and white text both have a contrast of 4.58


@dataclass(frozen=True)
class Style:
    """The arguments of these names of `heatmap`. None leaves the choice to the picture."""

    colors: tuple[str, ...] | None = None
    legend: bool = True
    number_size: float | None = None

    @classmethod
    def checked(cls, colors: object, legend: object, number_size: object) -> Self:
        legend = check_flag("legend", legend)
        size = None if number_size is None else check_real("number_size", number_size)
        if size is not None and not 0 <= size <= _LARGEST_NUMBER:
            raise InputError(f"number_size must be from 0 to {_LARGEST_NUMBER}, not {size:g}.")
        return cls(None if colors is None else _check_colours(colors), legend, size)


def _check_colours(given: object) -> tuple[str, ...]:
    if isinstance(given, str) and given.lower() in ("greys", "grays"):
        return GREYS
    colours = [given] if isinstance(given, str) else check_list("colors", given)
    if len(colours) < 2:
        raise InputError(
            "colors must be 'greys' or a list of two or more colours, such as "
            f"['mistyrose', 'darkred'], not {given!r}."
        )
    names = alt.ColorName.resolve_references()["enum"]
    for each in colours:
        if not isinstance(each, str) or not (each.lower() in names or _HEX.fullmatch(each.lower())):
            raise InputError(f"{each!r} is not a colour. Write it as 'darkred' or '#8b0000'.")
    return tuple(each.lower() for each in colours)


def colour_at(colours: Sequence[str], shade: str | float) -> str:
    """A Vega expression for the colour at `shade`, from 0 to 1, as a scale in CIELAB gives it."""
    position = f"(clamp({shade}, 0, 1) * {len(colours) - 1})"
    before, after = (f"lab({json.dumps(colours)}[{end}({position})])" for end in ("floor", "ceil"))
    parts = (f"lerp([{before}.{part}, {after}.{part}], {position} % 1)" for part in "lab")
    return f"toString(lab({', '.join(parts)}))"


def ink_on(colour: str) -> str:
    """A Vega expression for black or white, whichever is easier to read on the expression."""
    return f"luminance({colour}) < {_WHITE_BELOW} ? 'white' : 'black'"
