"""Pickles name a class by its module, so a module that moves must answer to its old name too."""

import sys

from .display import summary
from .teaching import steps, trace

_OLD_NAMES = {"core.summary": summary, "solvers.steps": steps, "solvers.trace": trace}


def keep_old_names() -> None:
    sys.modules.update({f"{__package__}.{name}": module for name, module in _OLD_NAMES.items()})
