"""`Coupling`: a joint distribution, stored as its cells."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np

from ..display.sheet import MOST_LINES, Displayed, Sheet
from ..display.summary import Summary, coupling_sheet
from ..errors import InputError, InputTypeError
from .arrays import Floats, Ints, ReadOnlyArrays, largest_positions
from .bounds import BoundingDistributions, Bounds
from .cells import cells_of, check_table_size, joint_distribution
from .checks import Family, check_family, check_order, check_sample_size, refuse_keywords
from .drawing import draw_given, given_columns
from .entropy import entropy_name, in_family, renyi, total_correlation
from .frames import crosstab, frame_of_cells, frame_of_outcomes, import_pandas
from .latex import tabular
from .limits import MAX_DENSE, MAX_DIMENSIONS
from .marginal import Marginal
from .matching import agreeing, outcome_codes, warn_of_default_index
from .positions import position_of, position_of_outcome, warn_if_also_a_label
from .prices import Prices, verified_bound
from .rational import exact_cells

if TYPE_CHECKING:
    import pandas as pd

TABLE = "table"
"""The `method` of a coupling that was given as a table."""


@dataclass(frozen=True, eq=False, repr=False)
class Coupling(Displayed, ReadOnlyArrays):
    """A joint distribution with given marginals, as returned by `couple`. Immutable.

    Attributes:
        masses: Shape (cells,). The probability of each cell, all positive.
        indices: Shape (cells, k). Each cell's outcome in each marginal, in the caller's order.
        marginals: The k marginals.
        method: The name of the method that was asked for, or "table" from `from_joint`.
        alpha: The order that it was solved for.
        certificate: From `certify`, the prices that bound the entropy at that order; None where
            they did not beat the major profile.
    """

    masses: Floats
    indices: Ints
    marginals: tuple[Marginal, ...]
    method: str
    alpha: float
    _proven: bool = False  # a solver has shown it to be optimal at order alpha
    _summary: Summary | None = None  # of a large coupling, so that showing it costs nothing
    certificate: Prices | None = None

    @classmethod
    def from_joint(
        cls, table: object, *, alpha: float = 1.0, normalize: bool = False, **unknown: object
    ) -> Self:
        """Any joint table as a coupling of its own marginals, with bounds, charts and samples.

        Args:
            table: Counts or probabilities, with an axis for each of two or more variables: an
                array (dense, sparse or a tensor), a labelled frame, a Series with a MultiIndex, a
                mapping from tuples of labels to weights, a `dit.Distribution`, or a `JointTable`.
            alpha: The order at which its entropy and its bounds are shown.
            normalize: Scale the table to sum to 1, whatever its sum.

        >>> c = Coupling.from_joint([[1, 1], [0, 2]])
        >>> c.entropy(), c.marginals[1]
        (1.5, Marginal([0.25, 0.75], name='Y'))
        """
        refuse_keywords("from_joint", unknown, ("table", "alpha", "normalize"))
        alpha = check_order(alpha)
        check_table_size(table)
        cells = cells_of(table, "The joint table")
        return cls(*joint_distribution(cells, normalize), TABLE, alpha)

    @property
    def shape(self) -> tuple[int, ...]:
        """The number of outcomes of each marginal."""
        return tuple(map(len, self.marginals))

    def entropy(self, alpha: float | None = None, family: Family = "renyi") -> float:
        """The joint entropy, by default at the order that the coupling was solved for."""
        alpha = self._order(alpha)
        return in_family(renyi(self.masses, alpha), alpha, check_family(family))

    def bounds(self, alpha: float | None = None, family: Family = "renyi") -> Bounds:
        """The joint entropy among the proven bounds on the least entropy possible."""
        alpha = self._order(alpha)
        proven = self._proven and alpha == self.alpha
        prices, price_bound = self.certificate, 0.0
        if prices and prices.alpha == alpha and prices.marginals == self.marginals:
            price_bound = verified_bound(prices)
        return self._bounding.bounds(self.masses, alpha, check_family(family), proven, price_bound)

    def mutual_information(self) -> float:
        """Σ H(marginal) − H(joint) in Shannon bits: total correlation when k > 2."""
        return total_correlation(self.marginals, self.masses)

    def agreement(self) -> float:
        """The chance that all the variables have the same label.

        Labels are compared by value, so 1 is 1.0, and outcomes without labels by position. The
        method "maximal" makes this as large as it can be: for two marginals, 1 minus their total
        variation distance.
        """
        warn_of_default_index(self.marginals)
        return agreement_of(self)

    def to_dense(self) -> Floats:
        """The joint distribution as a new array of shape `shape`."""
        return dense(self.shape, self.indices, self.masses)

    def to_frame(self) -> "pd.DataFrame":
        """A pandas frame with a row for each cell: its labels as text, then its `probability`.

        A column whose name is already taken gets `_2`. For labels as they were given, use
        `to_crosstab`.
        """
        return frame_of_cells(self.marginals, self.indices, self.masses)

    def to_crosstab(self, normalize: Literal["all", "index", "columns"] = "all") -> "pd.DataFrame":
        """The table as `pandas.crosstab` lays it out, with named axes and the labels as given.

        The last marginal is across. With three or more, the others are the levels of the index.

        Args:
            normalize: What sums to 1: the whole table, each row ("index") or each column. A row
                or a column of probability 0 stays 0.

        >>> c = Coupling.from_joint({(2024, "sun"): 3, (2024, "rain"): 1, (2025, "rain"): 4})
        >>> c.to_crosstab("index").loc[2024].to_dict()
        {'sun': 0.75, 'rain': 0.25}
        """
        return crosstab(self.marginals, self.to_dense(), normalize)

    def to_fractions(self) -> dict[tuple[int, ...], Fraction]:
        """A mapping from each cell's indices to its exact probability.

        The fractions sum exactly to the marginals, and differ from `masses` only by rounding.
        Floats that stand for simple fractions, such as 0.35 or 1/3, count as fractions.

        Raises:
            ValueError: If the input was not counts or fractions, or if the cells are known
                only as rounded numbers, as from an iterative method.

        >>> Coupling.from_joint([[1, 0], [0, 2]]).to_fractions()
        {(0, 0): Fraction(1, 3), (1, 1): Fraction(2, 3)}
        """
        return exact_cells(self.marginals, self.indices, self.masses)

    def to_latex(self, fractions: bool = False) -> str:
        """A LaTeX `tabular` with the margins, in the caller's order. Labels are written as text.

        Numbers have four significant digits, or with `fractions` are those of `to_fractions`.
        Three or more marginals give a row for each cell, and then a row for each outcome's total.
        """
        return tabular(self.marginals, self.indices, self.masses, fractions)

    def conditional(self, axis: int | str, outcome: object) -> Floats:
        """The distribution of the other variables given one outcome, as a dense array.

        `axis` is a marginal's position or name, and `outcome` an outcome's index or label. A
        whole number is always an index, so give the label 2024 as "2024".
        """
        axis = position_of("marginal", axis, [marginal.name for marginal in self.marginals])
        given = self.marginals[axis]
        index = position_of_outcome(given, outcome)
        warn_if_also_a_label(given, outcome, index)
        cells = self.indices[:, axis] == index
        if not cells.any():
            raise InputError(
                f"Outcome {given.label(index)!r} of marginal {given.name!r} has probability 0, "
                "so nothing is conditional on it."
            )
        masses = self.masses[cells]
        shape = self.shape[:axis] + self.shape[axis + 1 :]
        return dense(shape, np.delete(self.indices[cells], axis, axis=1), masses / masses.sum())

    def sample(self, size: int, rng: np.random.Generator | int | None = None) -> Ints:
        """Draw cells: shape (size, k), like `indices`. `rng` is a generator or a seed."""
        size = check_sample_size(size, len(self.marginals))
        drawn = np.random.default_rng(rng).choice(len(self.masses), size, p=self.masses)
        return self.indices[drawn]

    def draw(
        self,
        size: int | None = None,
        rng: np.random.Generator | int | None = None,
        *,
        given: "Mapping[Any, Any] | pd.DataFrame | None" = None,
        **unknown: object,
    ) -> "pd.DataFrame":
        """Draw outcomes as they were given: a pandas frame with a column for each marginal.

        A coupling from `couple` does not estimate the real joint table. A small change in the
        counts can change it completely, so its draws do not predict or fill in real values.

        Args:
            size: The number of rows. With a column in `given`, it is that column's length.
            rng: A generator or a seed.
            given: A column of outcomes, or one outcome, for each of some marginals, by name or
                position. The others are drawn for each row, and a Series' index is kept. A frame
                of such columns does as well.

        Raises:
            ValueError: If a given value is unknown, missing or of probability 0. It names the row.
                A missing value is accepted if the marginal has one as a label.

        >>> c = Coupling.from_joint({(10, "sun"): 3, (20, "rain"): 1})
        >>> c.draw(given={"X": [20, 10]}, rng=1)
            X     Y
        0  20  rain
        1  10   sun
        """
        refuse_keywords("draw", unknown, ("size", "rng", "given"))
        import_pandas("draw")  # before the work, and not after it
        if given is not None:
            columns = given_columns(self.marginals, given, size)
            generator = np.random.default_rng(rng)
            return draw_given(self.marginals, self.indices, self.masses, columns, generator)
        if size is None:
            raise InputTypeError("draw needs a size, as in draw(100), or a column in given.")
        return frame_of_outcomes(self.marginals, self.sample(size, rng))

    @cached_property
    def _bounding(self) -> BoundingDistributions:
        return BoundingDistributions([marginal.probabilities for marginal in self.marginals])

    def _order(self, alpha: float | None) -> float:
        return self.alpha if alpha is None else check_order(alpha)

    def _sheet(self) -> Sheet:
        if (summary := self._summary) is None:
            bounds, largest = self.bounds(), largest_positions(self.masses, MOST_LINES)
            summary = Summary(bounds.value, bounds.lower, bounds.ceiling, bounds.optimal, largest)
        name = entropy_name(self.alpha, "renyi")
        return coupling_sheet(self, summary, name, by_meet=self._summary is not None)


def bounding_distributions(coupling: Coupling) -> BoundingDistributions:
    """The meet and the major profile of its marginals. They are computed once for a coupling."""
    return coupling._bounding


def agreement_of(coupling: Coupling) -> float:
    """`Coupling.agreement` without its warning, which a screen would repeat at each change."""
    same = agreeing(outcome_codes(coupling.marginals), coupling.indices)
    return 1.0 if same.all() else min(float(coupling.masses[same].sum()), 1.0)


def is_proven(coupling: Coupling) -> bool:
    """Whether its solver showed it to be optimal at its own order."""
    return coupling._proven


def check_dense(shape: tuple[int, ...]) -> None:
    if len(shape) > MAX_DIMENSIONS or math.prod(shape) > MAX_DENSE:
        raise InputError(
            f"A dense array may have {MAX_DENSE:,} entries and {MAX_DIMENSIONS} dimensions; "
            f"this one would have about 10^{sum(map(math.log10, shape)):.0f} entries in "
            f"{len(shape)}. Use masses and indices, or to_frame()."
        )


def dense(shape: tuple[int, ...], indices: Ints, masses: Floats) -> Floats:
    check_dense(shape)
    array = np.zeros(shape)
    array[tuple(indices.T)] = masses
    return array
