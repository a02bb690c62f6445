"""Pairwise distances as a heatmap."""

from ..applications.distance import Distances
from ..errors import InputError, InputTypeError
from .figure import AnyChart
from .heatmap import matrix_figure
from .projection import MOST_SHOWN


def distances_chart(distances: Distances) -> AnyChart:
    """The upper ends of the intervals from `pairwise_distances`. Blank cells are 0."""
    if not isinstance(distances, Distances):
        raise InputTypeError(
            f"Give the result of pairwise_distances, not {type(distances).__name__}."
        )
    names = list(distances.names)
    if len(names) > MOST_SHOWN:
        raise InputError(f"This picture shows up to {MOST_SHOWN} distributions, not {len(names)}.")
    return matrix_figure(distances.upper, ("", ""), (names, names), "bits, at most").chart()
