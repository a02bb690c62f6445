"""Which couplings the landscape shows, and which of them it marks."""

import functools
import itertools
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from ..core.arrays import Floats
from ..core.bounds import same_masses
from ..core.checks import check_choice, check_list
from ..core.coupling import Coupling
from ..core.entropy import renyi
from ..core.marginal import Marginal
from ..errors import InputError
from ..solvers.couple import couple
from .comparison import Comparison
from .plane import Plane
from .sources import ANOTHER, BACKWARDS, MIX, OWN, Source

Named = tuple[str, Coupling]

MOST_CELLS = 400
"""Nearly every point of the landscape fills every cell, and all are redrawn during a drag."""

LEAST_PROBABILITY = 1e-6
"""The product of two rarer outcomes could not be told from an empty cell."""

USUAL_CORNERS = ("cgv", "greedy", "comonotone")
"""The methods that a slice goes through if no others are wanted. All are quick."""

_SAME = 1e-9  # tables that differ by less are taken as equal
_TIED = 1e-12  # bits; corners that are this close in entropy differ by rounding alone
_KEPT = 32  # results in each cache: enough for the landscapes of several widgets


def landscape_obstacle(marginals: Sequence[Marginal]) -> str | None:
    """Why there is no landscape to draw, if so."""
    if len(marginals) != 2:
        return f"The landscape is drawn for two marginals, and here there are {len(marginals)}."
    rows, columns = map(len, marginals)
    for marginal in marginals:
        if np.count_nonzero(marginal.probabilities) == 1:
            return (
                f"{marginal.name} has one possible outcome, so there is only one coupling, "
                "and no landscape to draw."
            )
    if rows * columns > MOST_CELLS:
        return (
            f"The landscape is drawn for tables of up to {MOST_CELLS} cells, "
            f"and this one has {rows:,}×{columns:,}."
        )
    for marginal in marginals:
        for index, probability in enumerate(marginal.probabilities.tolist()):
            if 0 < probability < LEAST_PROBABILITY:
                return (
                    f"{marginal.name}: {marginal.label(index)} has probability {probability:.2g}. "
                    f"The landscape is too thin to draw below {LEAST_PROBABILITY:g}."
                )
    return None


def check_corners(given: object, sources: Mapping[str, Source]) -> tuple[str, str] | None:
    if given is None:
        return None
    known = [name for name, source in sources.items() if source not in (OWN, MIX)]
    names = [check_choice("corner", each, known) for each in check_list("corners", given)]
    if len(names) != 2:
        raise InputError(f"corners must be the names of two methods, or None, not {given!r}.")
    return names[0], names[1]


def titles_of(comparison: Comparison, given: Collection[str] = ()) -> dict[str, str]:
    """The titles of all that a slice can go through, by name. `given` names the tables at hand."""
    return {
        name: source.title
        for name, source in comparison.sources.items()
        if source.method or source in (BACKWARDS, ANOTHER) or name in given
    }


@dataclass(frozen=True)
class Landscape:
    """
    Attributes:
        given: Couplings that are to be marked although they are no method's.
        ends: The two that a slice goes through, from left to right. Empty if the plane holds
            every coupling.
    """

    marginals: tuple[Marginal, ...]
    plane: Plane
    given: tuple[Named, ...] = ()
    ends: tuple[Named, ...] = ()

    @classmethod
    def of(
        cls, comparison: Comparison, wanted: Sequence[str], given: tuple[Named, ...] = ()
    ) -> Self:
        """The landscape of all the couplings if they fit in a plane, and otherwise of a slice.

        A slice goes through the first two of `wanted`, and then of the usual corners, that are not
        in line with the independent coupling. A method counts only once it has run.
        """
        marginals = comparison.marginals
        if sorted(comparison.sizes) in ([2, 2], [2, 3]):
            return cls(marginals, _whole(marginals), given)
        found: list[Named] = []
        for name, coupling in _candidates(comparison, wanted, dict(given)):
            for earlier in found:
                if plane := _slice(earlier[1], coupling):
                    return cls(marginals, plane, given, (earlier, (name, coupling)))
            found.append((name, coupling))
        raise AssertionError("Couplings of more than 2×2 outcomes never lie in one line.")


@functools.lru_cache(maxsize=_KEPT)
def _whole(marginals: tuple[Marginal, ...]) -> Plane:
    return Plane.whole(*(marginal.probabilities for marginal in marginals))


@functools.lru_cache(maxsize=_KEPT)
def _slice(left: Coupling, right: Coupling) -> Plane | None:
    independent = np.outer(*(marginal.probabilities for marginal in left.marginals))
    return Plane.through(independent, left.to_dense(), right.to_dense())


def _candidates(
    comparison: Comparison, wanted: Sequence[str], given: dict[str, Coupling]
) -> Iterator[Named]:
    marginals = comparison.marginals
    tables = {**comparison.solved, **given}
    for name in dict.fromkeys([*wanted, *USUAL_CORNERS, *comparison.sources]):
        source = comparison.sources.get(name)
        if source is BACKWARDS:
            yield name, _north_west(marginals, 0, 0, backwards=True)
        elif source is ANOTHER:
            for row, column in itertools.product(*(range(len(each)) for each in marginals)):
                if row or column:
                    yield name, _north_west(marginals, row, column, backwards=False)
        elif name in tables and name in (*wanted, *USUAL_CORNERS):
            yield name, tables[name]


@functools.lru_cache(maxsize=_KEPT)
def _north_west(
    marginals: tuple[Marginal, ...], row: int, column: int, backwards: bool
) -> Coupling:
    """The comonotone coupling, begun at another row and column. It is always a corner."""
    p, q = (marginal.probabilities for marginal in marginals)
    rows, columns = np.roll(np.arange(len(p)), -row), np.roll(np.arange(len(q)), -column)
    if backwards:
        columns = columns[::-1]
    moved = couple(p[rows], q[columns], method="comonotone")
    indices = np.column_stack((rows[moved.indices[:, 0]], columns[moved.indices[:, 1]]))
    return Coupling(moved.masses, indices, marginals, "corner", moved.alpha)


@dataclass
class Spot:
    """A table that is marked: a corner of the polygon, a named coupling, or both.

    Attributes:
        names: Of the couplings that are this table.
        optimal: Whether it is proven that no coupling has less entropy.
    """

    table: Floats
    is_corner: bool
    names: list[str] = field(default_factory=list)
    optimal: bool = False


@functools.lru_cache(maxsize=_KEPT)
def spots(landscape: Landscape, comparison: Comparison) -> list[Spot]:
    """The polygon's corners, then whatever else has been solved and lies in the plane."""
    plane = landscape.plane
    found = [Spot(table, is_corner=True) for table in plane.corners]
    if not landscape.ends:
        # Entropy is quasi-concave at every order, so the least of all couplings is at a corner.
        bits = [renyi(table.ravel(), comparison.alpha) for table in plane.corners]
        for spot, value in zip(found, bits, strict=True):
            spot.optimal = value - min(bits) < _TIED
    named = {**comparison.solved, **dict(landscape.given), **dict(landscape.ends)}
    tables = {name: coupling.to_dense() for name, coupling in named.items()}
    for name, table in {"independent": plane.origin, **tables}.items():
        if not plane.contains(table):
            continue
        spot = min(found, key=lambda each: np.abs(each.table - table).max())
        if np.abs(spot.table - table).max() > _SAME:
            spot = Spot(table, is_corner=False)
            found.append(spot)
        spot.table = table  # a solver's own numbers have less rounding error than a corner's
        spot.names.append(name)
    if landscape.ends and (optimum := comparison.optimum()):
        for spot in found:
            spot.optimal = same_masses(spot.table[spot.table > 0], optimum.masses)
    return found
