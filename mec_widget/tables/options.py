"""What a caller may say about a table."""

from dataclasses import dataclass, fields
from typing import Any

from ..core.roles.picks import AmbiguousTableError, Picks, check_flag

__all__ = ["AmbiguousTableError", "Options"]


@dataclass(frozen=True)
class Options(Picks):
    """The roles of its columns, and how to get from its bytes to its cells."""

    header: bool | None = None
    delimiter: str | None = None
    encoding: str | None = None
    sheet: str | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        check_flag("header", self.header)
        if self.delimiter is not None and not (
            isinstance(self.delimiter, str) and len(self.delimiter) == 1
        ):
            raise ValueError(f"delimiter must be one character, not {self.delimiter!r}.")

    def given(self) -> dict[str, Any]:
        """Those that are set, as JSON can carry them and `Options(**given)` takes them."""
        held = ((each, getattr(self, each.name)) for each in fields(self))
        return {
            each.name: list(value) if isinstance(value, tuple) else value
            for each, value in held
            if value is not each.default
        }
