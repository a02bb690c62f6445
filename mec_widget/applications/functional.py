"""Functional representation (Corollary 2): Y as a function of X and a noise of low entropy."""

from dataclasses import dataclass

import numpy as np

from ..core.arrays import Floats, Ints, ReadOnlyArrays, descending_order
from ..core.bounds import Bounds, Interval
from ..core.checks import Family, check_sample_size, refuse_keywords
from ..core.coupling import Coupling
from ..core.entropy import renyi, total_correlation
from ..core.marginal import Marginal
from ..core.positions import position_of_outcome, warn_if_also_a_label
from ..core.prices import cost
from ..display.sheet import MOST_LINES, Displayed, Sheet, mass_text
from ..errors import InputError
from ..solvers.couple import check_method, refusal, solve, support_sizes
from .joint import JointTable, as_table

_BLOCK = 500_000  # entries of the cells that are worked on at a time


@dataclass(frozen=True, eq=False, repr=False)
class FunctionalRepresentation(Displayed, ReadOnlyArrays):
    """A noise Z, independent of X, and a function f with (X, f(X, Z)) distributed as (X, Y).

    Attributes:
        noise: The law of Z, descending.
        table: f[x, z] is the index of y. An x of probability 0 maps to the likeliest y.
        joint: The table that is represented, with its labels.
    """

    noise: Floats
    table: Ints
    joint: JointTable
    _coupling: Coupling  # of the conditionals Y | X = x; its cells are the values of Z

    def bounds(self, alpha: float | None = None, family: Family = "renyi") -> Bounds:
        """H(Z) among the bounds on the least entropy that any such noise can have."""
        return self._coupling.bounds(alpha, family)

    @property
    def least_entropy(self) -> Interval:
        """Where the least possible H(Z) lies, in bits. This noise has the upper end."""
        bounds = self.bounds()
        return Interval(bounds.lower, bounds.value)

    @property
    def fair_bits(self) -> Interval:
        """The mean number of fair bits that Knuth and Yao's sampler needs to draw this Z.

        It lies between H(Z) and H(Z) + 2.
        """
        return Interval(renyi(self.noise), renyi(self.noise) + 2)

    @property
    def conditional_entropy(self) -> float:
        """H(Y|Z), in bits. It is never below `mutual_information`."""
        x = self.joint.marginals[0].probabilities
        return float(self.noise @ output_entropies(x, self.table.T))

    @property
    def mutual_information(self) -> float:
        """I(X;Y), in bits."""
        return total_correlation(self.joint.marginals, self.joint.probabilities.ravel())

    def sample(
        self,
        size: int = 1,
        rng: np.random.Generator | int | None = None,
        x: object = None,
    ) -> Ints:
        """Draw pairs (x, f(x, Z)) as indices, shape (size, 2). `x` fixes the input."""
        rng, inputs = np.random.default_rng(rng), self.joint.marginals[0]
        size = check_sample_size(size, 2)
        if x is None:
            xs = rng.choice(len(inputs), size, p=inputs.probabilities)
        else:
            index = position_of_outcome(inputs, x)
            warn_if_also_a_label(inputs, x, index)
            xs = np.full(size, index)
        return np.column_stack(
            (xs, self.table[xs, rng.choice(len(self.noise), size, p=self.noise)])
        )

    def _sheet(self) -> Sheet:
        x, y = self.joint.marginals
        shown = self.table[:MOST_LINES, :MOST_LINES]
        rows = [[f"{x.name} \\ P(Z)", *map(mass_text, self.noise[:MOST_LINES])]]
        rows += [[x.label(i), *map(y.label, outputs)] for i, outputs in enumerate(shown.tolist())]
        least = self.least_entropy
        proven = "the least possible"
        if not self.bounds().optimal:
            proven += f" is {least}"
        notes = [
            f"H(Z) = {least.upper:.4f} bits; {proven}. Drawing Z takes {self.fair_bits} fair bits.",
            f"H({y.name} | Z) = {self.conditional_entropy:.4f} bits, beside "
            f"I({x.name}; {y.name}) = {self.mutual_information:.4f}.",
        ]
        if shown.shape != self.table.shape:
            notes.insert(
                0, "The first {}×{} of {}×{} entries.".format(*shown.shape, *self.table.shape)
            )
        return Sheet(f"{y.name} = f({x.name}, Z), for a noise Z", rows, notes)


def functional_representation(
    joint: object, method: str = "auto", *, normalize: bool = False, **unknown: object
) -> FunctionalRepresentation:
    """Write Y as f(X, Z) for a noise Z that is independent of X and has low entropy.

    Args:
        joint: Counts or probabilities with X in the rows: a 2-D array, a frame, a mapping of
            (x, y) to weight, a `Coupling`, or the result of `joint_counts`.
        method: The name of a method of `couple`, by which to couple the conditionals Y | X = x.
        normalize: Scale the table to sum to 1, whatever its sum.

    >>> channel = functional_representation([[9, 1], [1, 9]])
    >>> channel.noise, channel.table.tolist()
    (array([0.9, 0.1]), [[0, 1], [1, 0]])
    """
    refuse_keywords("functional_representation", unknown, ("joint", "method", "normalize"))
    table = as_table(joint, normalize)
    return representation_of(table, couple_conditionals(table, method))


def representation_of(table: JointTable, coupling: Coupling) -> FunctionalRepresentation:
    """The representation whose noise has a value for each cell of a coupling of the Y | X = x."""
    order = descending_order(coupling.masses)
    x, y = (marginal.probabilities for marginal in table.marginals)
    outputs = np.full((len(x), len(order)), np.argmax(y), np.intp)
    outputs[x > 0] = coupling.indices[order].T
    return FunctionalRepresentation(coupling.masses[order], outputs, table, coupling)


def output_entropies(x: Floats, cells: Ints) -> Floats:
    """H(Y | Z = z) for each row z of `cells`, which holds the y that z gives for each x."""
    rows = max(_BLOCK // len(x), 1)
    if len(cells) > rows:  # the steps below make several copies of the cells
        starts = np.arange(0, len(cells), rows)
        return np.concatenate([output_entropies(x, cells[i : i + rows]) for i in starts])
    order = np.argsort(cells, axis=1, kind="stable")
    outputs = np.take_along_axis(cells, order, axis=1)
    # Sorted, the inputs that give one output stand together, and their probabilities are added.
    begins = np.ones(cells.shape, bool)
    begins[:, 1:] = outputs[:, 1:] != outputs[:, :-1]
    starts = np.flatnonzero(begins)
    masses = np.add.reduceat(x[order].ravel(), starts)
    entropies = np.bincount(starts // len(x), cost(np.minimum(masses, 1), 1), len(cells))
    return np.where(outputs[:, 0] == outputs[:, -1], 0.0, entropies)


def couple_conditionals(table: JointTable, method: str) -> Coupling:
    """Couple Y | X = x over every x that can occur."""
    chosen, x = check_method(method), table.marginals[0]
    conditionals = tuple(
        Marginal(row, name=x.label(i), normalize=True)
        for i, row in enumerate(np.asarray(table))
        if x.probabilities[i] > 0
    )
    if len(conditionals) > 1:
        if reason := refusal(chosen, support_sizes(conditionals)):
            raise InputError(f"Each value of {x.name!r} gives one marginal to couple. {reason}")
        return solve(conditionals, chosen, progress=True)
    outcomes = np.flatnonzero(conditionals[0].probabilities)  # X is constant, so Z is Y itself
    masses = conditionals[0].probabilities[outcomes]
    return Coupling(masses, outcomes[:, None], conditionals, method, 1.0, True)
