"""Minimum-entropy couplings that you can drag, in Jupyter."""

from .core.bounds import Bounds, Interval
from .core.coupling import Coupling
from .core.entropy import entropy
from .core.majorization import half, join, majorizes, meet
from .core.marginal import Marginal
from .core.profile import major_profile
from .solvers.couple import couple

__all__ = [
    "Bounds",
    "Coupling",
    "Interval",
    "Marginal",
    "couple",
    "entropy",
    "half",
    "join",
    "major_profile",
    "majorizes",
    "meet",
]
