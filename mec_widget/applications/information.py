"""What the marginals alone say about information (Section II-A of the paper)."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..core.bounds import Interval
from ..core.checks import refuse_keywords
from ..core.entropy import renyi
from ..core.marginal import MarginalLike
from ..display.sheet import Displayed, Sheet, rounded_down, rounded_up
from ..solvers.couple import check_method, exactly_two, solve


@dataclass(frozen=True)
class Extreme(Interval):
    """Where the extreme of a quantity over all couplings lies, beside two weaker bounds on it.

    Attributes:
        lower, upper: The ends of the range, as in an `Interval`.
        paper: The paper's bound, from the meet.
        classical: The textbook bound, from H(X, Y) ≥ max(H(X), H(Y)).
    """

    paper: float
    classical: float


@dataclass(frozen=True, repr=False)
class InformationBounds(Displayed):
    """Limits that hold for every joint distribution with the given marginals.

    Attributes:
        mutual_information: The largest possible I(X;Y), in bits. No coupling exceeds `upper`.
        x_given_y: The least possible H(X|Y), in bits. No coupling is below `lower`.
        y_given_x: The least possible H(Y|X), likewise.
        error_probability: Fano's floor on the chance that a guess of X from Y is wrong. No
            coupling and no rule is below `lower`; an exact solution could raise that as far as
            `upper`. The floor need not be attainable.
        names: Those of X and Y.
    """

    mutual_information: Extreme
    x_given_y: Extreme
    y_given_x: Extreme
    error_probability: Extreme
    names: tuple[str, str]

    def _sheet(self) -> Sheet:
        x, y = self.names
        quantities = {
            f"largest I({x}; {y}), bits": self.mutual_information,
            f"least H({x} | {y}), bits": self.x_given_y,
            f"least H({y} | {x}), bits": self.y_given_x,
            f"Fano's floor on guessing {x} wrongly": self.error_probability,
        }
        rows = [["", "lies in", "paper's bound", "classical bound"]]
        for name, each in quantities.items():
            rounded = rounded_up if each is self.mutual_information else rounded_down
            rows.append([name, str(each), rounded(each.paper), rounded(each.classical)])
        return Sheet("From the marginals alone", rows)


def information_bounds(
    p: MarginalLike, q: MarginalLike, method: str = "auto", **unknown: object
) -> InformationBounds:
    """How strongly X ~ p and Y ~ q can depend on each other, whatever their joint distribution.

    >>> most = information_bounds([0.5, 0.5], [0.75, 0.25]).mutual_information
    >>> round(most.upper, 4), round(most.classical, 4)
    (0.3113, 0.8113)
    """
    refuse_keywords("information_bounds", unknown, ("p", "q", "method"))
    x, y = marginals = exactly_two(p, q)
    joint = solve(marginals, check_method(method), progress=True).bounds()
    h_x, h_y = renyi(x.probabilities), renyi(y.probabilities)
    outcomes = int(np.count_nonzero(x.probabilities))

    def extreme(of_joint_entropy: Callable[[float], float]) -> Extreme:
        entropies = (joint.lower, joint.value, joint.meet, max(h_x, h_y))
        one, other, paper, classical = (zero_if_tiny(of_joint_entropy(h)) for h in entropies)
        return Extreme(min(one, other), max(one, other), paper, classical)

    return InformationBounds(
        mutual_information=extreme(lambda h: h_x + h_y - h),
        x_given_y=extreme(lambda h: h - h_y),
        y_given_x=extreme(lambda h: h - h_x),
        error_probability=extreme(lambda h: _fano_floor(zero_if_tiny(h - h_y), outcomes)),
        names=(str(x.name), str(y.name)),
    )


def zero_if_tiny(difference: float) -> float:
    """A difference of entropies that cannot be negative, with its rounding error around 0 gone."""
    return difference if difference > 1e-13 else 0.0


def _fano_floor(conditional_entropy: float, outcomes: int) -> float:
    """The least e with h(e) + e log2(outcomes − 1) ≥ H(X|Y), by bisection from below."""
    if conditional_entropy == 0 or outcomes == 1:
        return 0.0
    low, high = 0.0, 1 - 1 / outcomes
    for _ in range(60):  # more halvings than a float has bits
        error = (low + high) / 2
        allowed = renyi(np.array([error, 1 - error])) + error * math.log2(outcomes - 1)
        if allowed < conditional_entropy:
            low = error
        else:
            high = error
    return low
