"""Proofs that a coupling is nearly optimal, and couplings of marginals that may move."""

from ..core.prices import Prices
from .certifying import certify

__all__ = ["Prices", "certify"]
