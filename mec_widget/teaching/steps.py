"""One step of Algorithm 1, as `trace` records it."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ..core.scale import TOLERANCE
from ..display.sheet import mass_text

_MOST_OPTIONS = 12  # each is a button, and there can be exponentially many


@dataclass(frozen=True)
class Piece:
    """Part of an entry of the meet.

    Attributes:
        origin: That entry's i, counted from 1 as in the paper.
        mass: The probability in this part.
    """

    origin: int
    mass: float


@dataclass(frozen=True, repr=False)
class Step:
    """What Algorithm 1 does at the diagonal entry (i, i), counted from 1 as in the paper.

    Attributes:
        i: The row and column that this step settles.
        z: The meet's entry z_i.
        overflow: The line that holds too much, "row" or "column", or None.
        target: What that line may hold: p_i for a row and q_i for a column.
        stays: The part of z_i that stays on the diagonal.
        moves: The part of z_i that moves to the previous row or column.
        kept: The pieces carried into the overflowing line that stay in it.
        moved: Those that move on.
    """

    i: int
    z: float
    overflow: Literal["row", "column"] | None
    target: float
    stays: float
    moves: float
    kept: tuple[Piece, ...]
    moved: tuple[Piece, ...]

    @property
    def options(self) -> tuple[tuple[Piece, ...], ...]:
        """Up to twelve sets of pieces that Lemma 3 allows to stay, with the one that did."""
        pieces = sorted((*self.kept, *self.moved), key=lambda piece: piece.origin)
        options = list(islice(self._allowed((), pieces), _MOST_OPTIONS))
        if self.kept not in options:
            options[-1:] = [self.kept]
        return tuple(options)

    def _allowed(self, kept: tuple[Piece, ...], open_: list[Piece]) -> Iterator[tuple[Piece, ...]]:
        """Yield each way to keep `kept` and some of `open_`, if part of z_i can fill the line."""
        room, slack = self.target - sum(piece.mass for piece in kept), TOLERANCE * self.target
        if room < -slack or room - sum(piece.mass for piece in open_) > self.z + slack:
            return
        if not open_:
            yield kept
            return
        yield from self._allowed((*kept, open_[0]), open_[1:])
        yield from self._allowed(kept, open_[1:])

    @property
    def caption(self) -> str:
        """The step in words, with its numbers."""
        i, line = self.i, self.overflow
        z = f"z{subscript(i)} = {mass_text(self.z)}"
        if line is None:
            return f"Row {i} and column {i} are both exactly full, so {z} stays whole."
        held = self.z + sum(piece.mass for piece in (*self.kept, *self.moved))
        target = f"{'p' if line == 'row' else 'q'}{subscript(i)} = {mass_text(self.target)}"
        sentences = [f"{line.title()} {i} holds {mass_text(held)}, more than {target}."]
        if self.stays and self.moves:
            sentences.append(
                f"Split {z}: {mass_text(self.stays)} stays and {mass_text(self.moves)} moves "
                f"to {line} {i - 1}."
            )
        elif self.moves:
            sentences.append(f"All of {z} moves to {line} {i - 1}.")
        else:
            sentences.append(f"All of {z} stays.")
        if self.kept:
            sentences.append(f"Carried in and staying: {listed(self.kept)}.")
        if self.moved:
            sentences.append(f"Carried on whole: {listed(self.moved)}.")
        return " ".join(sentences)

    def __repr__(self) -> str:
        return f"<Step at i = {self.i}: {self.caption}>"


def listed(pieces: tuple[Piece, ...]) -> str:
    if len(pieces) > 4:
        return f"{len(pieces)} pieces of {mass_text(sum(piece.mass for piece in pieces))} in all"
    return " + ".join(mass_text(piece.mass) for piece in pieces)


def subscript(number: int) -> str:
    return str(number).translate(str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉"))
