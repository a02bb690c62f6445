"""The cells of a table, wherever they came from."""

from dataclasses import dataclass

from .numbers import Number, readings


@dataclass(frozen=True, slots=True)
class Cell:
    """Trimmed text, with the decimal mark that it is known to use, if any."""

    text: str
    mark: str | None = None

    @property
    def readings(self) -> dict[str, Number]:
        found = readings(self.text)
        return {self.mark: found[self.mark]} if self.mark in found and self.mark else found

    @property
    def is_number(self) -> bool:
        return self.text.isdecimal() or bool(readings(self.text))

    def __bool__(self) -> bool:
        return bool(self.text)


EMPTY = Cell("")


@dataclass(frozen=True, slots=True)
class Row:
    """A row that is not empty: its number in the file, from 1, and its cells to the last filled."""

    number: int
    cells: tuple[Cell, ...]

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else EMPTY

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell]


def row_of(number: int, cells: list[Cell]) -> Row | None:
    while cells and not cells[-1]:
        cells.pop()
    return Row(number, tuple(cells)) if cells else None


def trimmed(text: str) -> str:
    """Without the spaces, visible or not, that copying and joining files leave around a cell."""
    return text.strip().strip("\ufeff\u200b").strip()
