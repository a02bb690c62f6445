"""Rényi and Tsallis entropies of every order from 0 to infinity."""

import math
from collections.abc import Iterable

import numpy as np

from .arrays import Floats, positive
from .checks import Family, check_family, check_order, refuse_keywords
from .marginal import Marginal, MarginalLike

_LN2 = math.log(2)


def entropy(
    p: MarginalLike, alpha: float = 1.0, family: Family = "renyi", **unknown: object
) -> float:
    """The entropy of a distribution.

    Rényi entropy is log2(Σ p^α) / (1 − α), in bits. Tsallis entropy is (1 − Σ p^α) / (α − 1).
    At order 1 both are Shannon entropy: Rényi's in bits and Tsallis's in nats.

    >>> entropy([0.5, 0.25, 0.25])
    1.5
    >>> entropy([0.5, 0.25, 0.25], alpha=math.inf)
    1.0
    >>> entropy([0.5, 0.25, 0.25], alpha=0, family="tsallis")
    2.0
    """
    refuse_keywords("entropy", unknown, ("p", "alpha", "family"))
    alpha, family = check_order(alpha), check_family(family)
    return in_family(renyi(Marginal(p).probabilities, alpha), alpha, family)


def renyi(p: Floats, alpha: float = 1.0) -> float:
    """The Rényi entropy, in bits, of probabilities that are already checked."""
    p = positive(p)
    if alpha == 0:
        bits = math.log2(len(p))
    elif alpha == 1:
        terms = np.log2(p)
        bits = -float(np.multiply(terms, p, out=terms).sum())
    elif alpha == math.inf:
        bits = -math.log2(p.max())
    elif abs(alpha - 1) < 0.25:
        # Σ p^α − 1 as a sum of terms of one sign, so that no digits cancel as α nears 1.
        excess = float(np.sum(p * np.expm1((alpha - 1) * np.log(p))))
        bits = math.log1p(excess) / (1 - alpha) / _LN2
    else:
        # With the largest mass factored out the sum is at least 1, so it cannot underflow.
        largest = float(p.max())
        relative = float(np.sum((p / largest) ** alpha))
        bits = alpha / (1 - alpha) * math.log2(largest) + math.log2(relative) / (1 - alpha)
    return bits if bits > 0 else 0.0


def total_correlation(marginals: Iterable[Marginal], masses: Floats) -> float:
    """Σ H(marginal) − H(joint) in Shannon bits: for two marginals, the mutual information."""
    separate = sum(renyi(marginal.probabilities) for marginal in marginals)
    return max(0.0, separate - renyi(masses))


def in_family(bits: float, alpha: float, family: Family) -> float:
    """Express a Rényi entropy in a family. The map is increasing, so bounds stay bounds."""
    if family == "renyi":
        return bits
    if alpha == 0:
        return float(round(2**bits) - 1)
    if alpha == 1:
        return bits * _LN2
    if alpha == math.inf or bits == 0:
        return 0.0
    return math.expm1((1 - alpha) * bits * _LN2) / (1 - alpha)


def unit(alpha: float, family: Family) -> str:
    """The unit that a display should name."""
    if family == "renyi":
        return "bits"
    return "nats" if alpha == 1 else "Tsallis units"


def entropy_name(alpha: float, family: Family) -> str:
    """What to call an entropy in a display, such as "Rényi entropy of order 2"."""
    if alpha == 1:
        return "Shannon entropy"
    return f"{'Rényi' if family == 'renyi' else 'Tsallis'} entropy of order {order_text(alpha)}"


def order_text(alpha: float) -> str:
    return "∞" if alpha == math.inf else f"{alpha:.15g}"
