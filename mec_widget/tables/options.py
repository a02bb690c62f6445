"""What a caller may say about a table, and the error that asks for it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, Self


@dataclass(frozen=True)
class Options:
    """The arguments of `read_marginals`. None means: tell from the table."""

    labels: bool | None = None
    header: bool | None = None
    decimal: Literal[".", ","] | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        for name in ("labels", "header"):
            if not isinstance(value := getattr(self, name), bool | None):
                raise TypeError(f"{name} must be True, False or None, not {value!r}.")
        if self.decimal not in (None, ".", ","):
            raise ValueError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        if self.delimiter is not None and not (
            isinstance(self.delimiter, str) and len(self.delimiter) == 1
        ):
            raise ValueError(f"delimiter must be one character, not {self.delimiter!r}.")


class AmbiguousTableError(ValueError):
    """A table that can be read in more than one way.

    `readings` maps each value of `argument` to what it would mean, so that the magic can name
    its flags and the widget can offer buttons.
    """

    def __init__(self, cause: str, argument: str, readings: Mapping[bool | str, str]) -> None:
        mends = " or ".join(
            f"{argument}={value!r} ({meaning})" for value, meaning in readings.items()
        )
        super().__init__(f"{cause} Pass {mends}.")
        self.cause, self.argument, self.readings = cause, argument, readings

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.cause, self.argument, self.readings)
