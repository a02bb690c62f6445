"""Proofs that a coupling is nearly optimal, and couplings of marginals that may move."""

from ..core.prices import Prices
from .certifying import certify
from .neighbours import Nearby, nearby

__all__ = ["Nearby", "Prices", "certify", "nearby"]
