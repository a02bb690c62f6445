"""Minimum-entropy couplings that you can drag, in Jupyter.

The names here are the public interface; the modules behind them may change.
"""

import importlib
from typing import TYPE_CHECKING, Any

from ._moved import keep_old_names as _keep_old_names
from .core.bounds import Bounds, Interval
from .core.coupling import Coupling
from .core.entropy import entropy
from .core.majorization import half, join, majorizes, meet
from .core.marginal import Marginal
from .core.profile import major_profile
from .solvers.couple import couple
from .teaching.steps import Piece, Step
from .teaching.trace import Trace, trace

if TYPE_CHECKING:
    from .applications.aggregation import AggregationBound, aggregation_bound
    from .applications.causal import Bootstrap, CausalDirection, causal_direction
    from .applications.contingency import contingency_table
    from .applications.distance import Distances, distance, pairwise_distances
    from .applications.functional import FunctionalRepresentation, functional_representation
    from .applications.information import Extreme, InformationBounds, information_bounds
    from .applications.joint import JointTable
    from .applications.nearby import Nearby, nearby
    from .applications.observations import joint_counts
    from .applications.sweep import sweep
    from .applications.tradeoff.front import tradeoff
    from .applications.worst import worst_case
    from .charts.building import building_chart
    from .charts.compare import compare_chart
    from .charts.distances import distances_chart
    from .charts.flow import flow_chart
    from .charts.heatmap import heatmap
    from .charts.information import information_chart
    from .charts.landscape import landscape_chart
    from .charts.majorization import majorization_chart
    from .charts.nearby import nearby_chart
    from .charts.noise import noise_chart
    from .charts.orders import orders_chart
    from .charts.prices import prices_chart
    from .charts.steps import steps_chart
    from .charts.strips import strips_chart
    from .charts.sweep import sweep_chart
    from .charts.tradeoff import tradeoff_chart
    from .charts.tree import tree_chart
    from .proofs import Prices, certify
    from .sequences import (
        Cover,
        SequenceCoupling,
        couple_sequences,
        hide,
        language_model,
        ngram_model,
        reveal,
    )
    from .tables.reader import read_joint, read_marginals
    from .widget.widget import MECWidget

__version__ = "0.5.0"

__all__ = [
    "AggregationBound",
    "Bootstrap",
    "Bounds",
    "CausalDirection",
    "Coupling",
    "Cover",
    "Distances",
    "Extreme",
    "FunctionalRepresentation",
    "InformationBounds",
    "Interval",
    "JointTable",
    "MECWidget",
    "Marginal",
    "Nearby",
    "Piece",
    "Prices",
    "SequenceCoupling",
    "Step",
    "Trace",
    "aggregation_bound",
    "building_chart",
    "causal_direction",
    "certify",
    "compare_chart",
    "contingency_table",
    "couple",
    "couple_sequences",
    "distance",
    "distances_chart",
    "entropy",
    "flow_chart",
    "functional_representation",
    "half",
    "heatmap",
    "hide",
    "information_bounds",
    "information_chart",
    "join",
    "joint_counts",
    "landscape_chart",
    "language_model",
    "major_profile",
    "majorization_chart",
    "majorizes",
    "meet",
    "nearby",
    "nearby_chart",
    "ngram_model",
    "noise_chart",
    "orders_chart",
    "pairwise_distances",
    "prices_chart",
    "read_joint",
    "read_marginals",
    "reveal",
    "steps_chart",
    "strips_chart",
    "sweep",
    "sweep_chart",
    "trace",
    "tradeoff",
    "tradeoff_chart",
    "tree_chart",
    "worst_case",
]

# The names that load on first use, by their module. A chart's module is named after the chart.
_NAMES = {
    ".applications.aggregation": ("AggregationBound", "aggregation_bound"),
    ".applications.causal": ("Bootstrap", "CausalDirection", "causal_direction"),
    ".applications.contingency": ("contingency_table",),
    ".applications.distance": ("Distances", "distance", "pairwise_distances"),
    ".applications.functional": ("FunctionalRepresentation", "functional_representation"),
    ".applications.information": ("Extreme", "InformationBounds", "information_bounds"),
    ".applications.joint": ("JointTable",),
    ".applications.nearby": ("Nearby", "nearby"),
    ".applications.observations": ("joint_counts",),
    ".applications.sweep": ("sweep",),
    ".applications.tradeoff.front": ("tradeoff",),
    ".applications.worst": ("worst_case",),
    ".proofs": ("Prices", "certify"),
    ".sequences": ("Cover", "SequenceCoupling", "couple_sequences", "hide", "reveal"),
    ".sequences.language": ("language_model",),
    ".sequences.ngram": ("ngram_model",),
    ".tables.reader": ("read_joint", "read_marginals"),
    ".widget.widget": ("MECWidget",),
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names}

_keep_old_names()


def __getattr__(name: str) -> Any:
    """Import a name on first use, if it is slow to import or few users need it."""
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    module = _MODULES.get(name, f".charts.{name.removesuffix('_chart')}")
    return getattr(importlib.import_module(module, __name__), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]


def load_ipython_extension(shell: Any) -> None:
    """Called by `%load_ext mec_widget`."""
    importlib.import_module(".magics", __name__).load_extension(shell)


def unload_ipython_extension(shell: Any) -> None:
    """Called by `%unload_ext mec_widget`."""
    importlib.import_module(".magics", __name__).unload_extension(shell)
