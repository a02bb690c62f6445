"""Numbers typed one after another into one marginal: they stay, and the others are rescaled."""

import math
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Self

from ..core.marginal import Marginal
from ..errors import InputError
from . import sliders


class UnbalancedError(InputError):
    """The numbers typed so far cannot sum to 1. They are kept until they can."""


@dataclass(frozen=True)
class Typed:
    """The values typed, by outcome. Those that differ from the marginal's own are waiting."""

    values: Mapping[int, float] = field(default_factory=dict)

    def adding(self, index: int, value: float, locked: Collection[int]) -> Self:
        earlier = {i: each for i, each in self.values.items() if i not in locked}
        return type(self)({**earlier, index: value})

    def fills(self, marginal: Marginal, locked: Collection[int]) -> bool:
        """Whether every outcome that could be typed has been."""
        return len(self.values) + len(locked) == len(marginal)

    def into(self, marginal: Marginal, locked: Collection[int]) -> Marginal:
        excess = math.fsum(self.values.values()) - sliders.room(marginal, locked)
        short = excess < -sliders.ROUNDING and self.fills(marginal, locked)
        if len(self.values) > 1 and (short or excess > sliders.ROUNDING):
            numbers = "numbers typed and locked" if locked else "numbers typed"
            raise UnbalancedError(
                f"The {numbers} in {marginal.name} sum to "
                f"{1 + excess:.12g}, {'not' if short else 'more than'} 1. They are kept, and the "
                "table will follow once you change one."
            )
        return sliders.moved(marginal, self.values, locked)
