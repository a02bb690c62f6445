"""What a caller may say about a table, and the error that asks for it."""

import numbers
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from typing import Any, Literal, Self

from ..errors import InputError, InputTypeError
from .account import Doubt, Readings, advice_on


@dataclass(frozen=True)
class Options:
    """The arguments of `read_marginals` and `read_joint`. None means: tell from the table."""

    labels: bool | tuple[str, ...] | None = None
    values: tuple[str, ...] | None = None
    by: str | None = None
    transpose: bool | None = None
    drop: tuple[str, ...] | None = None
    decimal: Literal[".", ","] | None = None
    joint: bool = False
    x: tuple[str, ...] | None = None
    y: str | None = None
    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        tidy: dict[str, Any] = {}
        tidy["joint"] = bool(self.joint) or self.x is not None or self.y is not None
        for name in ("labels", "values", "drop", "x", "by", "y"):
            given = getattr(self, name)
            if given is None or (name == "labels" and isinstance(given, bool)):
                continue
            if name in ("by", "y"):
                tidy[name] = _name(name, given)
            elif isinstance(given, Iterable) and not isinstance(given, str | bytes):
                tidy[name] = tuple(_name(name, each) for each in given)
            else:
                tidy[name] = (_name(name, given),)
        for name, value in tidy.items():
            object.__setattr__(self, name, value)
        for name in ("transpose", "header"):
            if not isinstance(given := getattr(self, name), bool | None):
                raise InputTypeError(f"{name} must be True, False or None, not {given!r}.")
        if self.decimal not in (None, ".", ","):
            raise InputError(f"decimal must be '.' or ',', not {self.decimal!r}.")
        is_character = isinstance(self.delimiter, str) and len(self.delimiter) == 1
        if self.delimiter is not None and not is_character:
            raise InputError(f"delimiter must be one character, not {self.delimiter!r}.")

    def given(self) -> dict[str, Any]:
        """The options that are set, in a form that suits JSON and `Options(**given)`."""
        held = ((each, getattr(self, each.name)) for each in fields(self))
        return {
            each.name: list(value) if isinstance(value, tuple) else value
            for each, value in held
            if value is not each.default
        }

    def updated(self, arguments: Mapping[str, Any]) -> Self:
        return replace(self, **arguments)

    @property
    def rows(self) -> tuple[str, ...]:
        """The columns that are named to give the outcomes, or X."""
        return self.x or (self.labels if isinstance(self.labels, tuple) else ())

    @property
    def groups(self) -> tuple[str, ...]:
        """The column that is named to give the marginals, or Y, if there is one."""
        return tuple(name for name in (self.y, self.by) if name is not None)[:1]

    @property
    def named(self) -> tuple[str, ...]:
        return (*self.rows, *self.groups, *(self.values or ()))


def _name(argument: str, given: object) -> str:
    if isinstance(given, bool) or not isinstance(given, str | numbers.Integral):
        what = "a row's label" if argument == "drop" else "a column's name"
        raise InputTypeError(f"{argument} must be {what}, not {given!r}.")
    return str(given)


class HintedError(InputError):
    """An error with a cause, and then a hint for Python callers that the widget does not show."""

    def __str__(self) -> str:
        return " ".join(part.strip() for part in self.args if part)


class AmbiguousTableError(InputError):
    """A doubt that leaves no reading to fall back on. `hint` is as in a `HintedError`."""

    def __init__(self, cause: str, argument: str, readings: Readings, hint: str = "") -> None:
        self.cause, self.argument, self.readings, self.hint = cause, argument, readings, hint
        self.doubt = Doubt(f"{cause} {hint}".rstrip(), advice_on(argument, readings))
        super().__init__(self.doubt.worded())

    def __reduce__(self) -> tuple[type[Self], tuple[object, ...]]:
        return type(self), (self.cause, self.argument, self.readings, self.hint)
