"""`tradeoff`: can H(Z) and H(Y|Z) both be near their least? The paper's last open problem."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...core.bounds import Interval
from ...core.checks import refuse_keywords
from ...core.coupling import Coupling
from ...display.sheet import MOST_LINES, Displayed, Sheet
from ...solvers import comonotone, maximal
from ...solvers.couple import refusal_of, solve
from ...solvers.given import fitted
from ...solvers.highs import load_highs
from ..functional import FunctionalRepresentation, couple_conditionals, representation_of
from ..joint import as_table
from .channel import Channel, Noise
from .least import MOST_COLUMNS, best_mixture, least_conditional, nested_bound
from .pivots import by_pivots
from .search import by_cover, by_score

_SAME = 1e-12  # bits between two entropies that differ only by rounding
_CLOSED = 1e-9  # bits between a bound and a value that the programme's tolerance explains
_MOST_MIXED = 500  # cells of a noise, up to which `best_mixture` takes about a second


@dataclass(frozen=True, repr=False)
class Tradeoff(Displayed):
    """The ways found to write Y = f(X, Z), from the least H(Z) to the least H(Y|Z).

    Attributes:
        representations: H(Z) rises along them and H(Y|Z) falls. A better one may lie between two.
        least_noise: Holds the least H(Z) of any representation. The first has the upper end.
        least_conditional: Holds the least H(Y|Z). The last has the upper end.
    """

    representations: tuple[FunctionalRepresentation, ...]
    least_noise: Interval
    least_conditional: Interval
    _advice: str = ""  # how to close `least_conditional`, if the user can

    def _sheet(self) -> Sheet:
        x, y = self.representations[0].joint.marginals
        count, conditional = len(self.representations), f"H({y.name} | Z)"
        shown = np.linspace(0, count - 1, min(count, MOST_LINES)).round().astype(int).tolist()
        rows = [["index", "H(Z)", conditional, "values of Z"]]
        for index in shown:
            each = self.representations[index]
            figures = (each.least_entropy.upper, each.conditional_entropy)
            rows.append([str(index), *(f"{bits:.4f}" for bits in figures), f"{len(each.noise):,}"])
        information = self.representations[0].mutual_information
        notes = [
            f"Least possible, in bits: H(Z) {self.least_noise}; "
            f"{conditional} {self.least_conditional}.",
            f"I({x.name}; {y.name}) = {information:.4f} bits.",
        ]
        if len(shown) < count:
            notes.insert(0, f"{len(shown)} of {count:,} representations are shown.")
        if self._advice:
            notes.append(self._advice)
        return Sheet(f"{y.name} = f({x.name}, Z): the best trade-offs found", rows, notes)


def tradeoff(joint: object, *, normalize: bool = False, **unknown: object) -> Tradeoff:
    """Write Y as f(X, Z) in ways that trade the noise H(Z) against H(Y|Z).

    H(Z) is the shared randomness that it takes to simulate the channel, and H(Y|Z) is what must
    then be communicated. The first result is no worse in H(Z) than `functional_representation`.
    The last has the least H(Y|Z) if X has two values, or if there are at most 200,000 ways to
    choose a y for every x and highspy is installed. Those between are only searched for.

    Args:
        joint: Counts or probabilities with X in the rows, as for `functional_representation`.
        normalize: Scale the table to sum to 1, whatever its sum.

    Returns:
        A result with three attributes. `representations` holds each `FunctionalRepresentation`
        found: H(Z) rises along them and H(Y|Z) falls. `least_noise` is an `Interval` for the least
        H(Z), and the first has its upper end. `least_conditional` is one for the least H(Y|Z), and
        the last has its upper end.

    >>> t = tradeoff([[8, 2, 0], [1, 7, 2]])
    >>> str(t.least_noise), str(t.least_conditional)
    ('1.1568', '0.7000')
    """
    refuse_keywords("tradeoff", unknown, ("joint", "normalize"))
    table = as_table(joint, normalize)
    first = couple_conditionals(table, "auto")
    conditionals, x = first.marginals, table.marginals[0].probabilities
    channel = Channel(x[x > 0], np.array([each.probabilities for each in conditionals]))

    couplings, floor, advice = [first], 0.0, ""
    if len(conditionals) > 1:
        # These have the least H(Y|Z) for two inputs, and for two outputs.
        for method in (maximal.METHOD, comonotone.METHOD):
            if not refusal_of(method, conditionals):
                couplings.append(solve(conditionals, method))
        found, floor, advice = _search(channel, list(map(_noise_of, couplings)))
        for noise in found:
            cells = fitted(conditionals, noise.masses, noise.cells, "The noise")
            couplings.append(Coupling(*cells, conditionals, "tradeoff", 1.0))

    couplings = list(map(_compact, couplings))
    points = [channel.entropies(_noise_of(each)) for each in couplings]
    kept = tuple(representation_of(table, couplings[i]) for i in _undominated(points))
    least_noise = _interval(first.bounds().lower, kept[0].least_entropy.upper, _SAME)
    least = _interval(floor, kept[-1].conditional_entropy, _CLOSED)
    return Tradeoff(kept, least_noise, least, advice if least.lower < least.upper else "")


def _search(channel: Channel, known: list[Noise]) -> tuple[list[Noise], float, str]:
    """The best new noises, a lower bound on H(Y|Z), and what would tighten it."""
    covers, floor, advice = by_cover(channel), nested_bound(channel), ""
    found = _best_of(channel, [*known, *covers, *by_score(channel)])
    if channel.entropies(found[-1])[1] > floor + _SAME:
        try:
            load_highs("Exact trade-offs")
        except ImportError as error:
            if channel.cell_count <= MOST_COLUMNS:
                advice = str(error)
        else:
            if channel.cell_count <= MOST_COLUMNS:
                least, floor = least_conditional(channel, found[-1])
                found.append(least)
            elif channel.most_cells <= _MOST_MIXED:
                found.append(best_mixture(channel, [*known, *covers]))
    best = _best_of(channel, [*found, *by_pivots(channel, found)])
    return [noise for noise in best if noise not in known], floor, advice


def _compact(coupling: Coupling) -> Coupling:
    """A copy with the smallest type of indices, as a representation keeps them and its table."""
    smallest = np.min_scalar_type(max(coupling.shape))
    return replace(coupling, indices=coupling.indices.astype(smallest))


def _noise_of(coupling: Coupling) -> Noise:
    return Noise(coupling.masses, coupling.indices)


def _best_of(channel: Channel, noises: list[Noise]) -> list[Noise]:
    return [noises[i] for i in _undominated([channel.entropies(noise) for noise in noises])]


def _undominated(points: Sequence[tuple[float, float]]) -> list[int]:
    """The positions of the Pareto front: along it the first figure rises and the second falls."""
    kept: list[int] = []
    for i in sorted(range(len(points)), key=points.__getitem__):
        if kept and points[i][1] >= points[kept[-1]][1] - _SAME:
            continue
        if kept and points[i][0] <= points[kept[-1]][0] + _SAME:
            kept.pop()
        kept.append(i)
    return kept


def _interval(bound: float, reached: float, rounding: float) -> Interval:
    return Interval(reached if reached <= bound + rounding else bound, reached)
