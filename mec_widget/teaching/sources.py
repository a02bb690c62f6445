"""Where a table can come from: a method, a function of the user's, or a table that is given.

This is the one list of their names. The menus, Compare, the landscape and the traits all read it.
"""

from collections.abc import Mapping
from dataclasses import dataclass

from ..core.coupling import TABLE
from ..solvers.own import TableFunction, method_from
from ..solvers.problem import Method
from ..solvers.registry import METHODS
from . import glossary


@dataclass(frozen=True)
class Source:
    """The source of a table. `method` computes it; without a method, it has to be given."""

    name: str
    title: str
    help: str
    method: Method | None = None


OBSERVED = Source("observed", "Observed", "The real table that these marginals came from.")
BY_HAND = Source("hand", "By hand", "The table that you filled in, under Build.")
PROVEN = Source("certify", "From Prove", "The coupling of least entropy that Prove has found.")
OWN = Source(TABLE, "Your table", "Your own table. It goes when a marginal or the method changes.")
MIX = Source("mix", "Mix", "The chosen table, blended with the independent one.")

# Only the landscape makes these two, as corners for its slice.
BACKWARDS = Source("countermonotone", "Countermonotone", "Comonotone, with the columns reversed.")
ANOTHER = Source("another", "Another corner", "Comonotone, begun at another cell.")

SEARCHES = ("search", "exact", "auto")
"""The methods that look for the optimum, and mostly find it."""

_PACKAGES = {
    name: Source(name, method.title, glossary.METHODS[name], method)
    for name, method in METHODS.items()
}


def sources_with(functions: Mapping[str, TableFunction]) -> dict[str, Source]:
    """Every source by the name that chooses it: the methods, these functions, and the tables."""
    sources = dict(_PACKAGES)
    for name, function in functions.items():
        sources[name] = Source(name, name, glossary.OWN_METHOD, method_from(function, name))
    for source in (OBSERVED, BY_HAND, PROVEN, OWN, MIX, BACKWARDS, ANOTHER):
        name = source.name
        while name in sources:  # a function may have a corner's name, and then keeps it
            name += " corner"
        sources[name] = source
    return sources
