"""A functional representation: how each value of the noise maps to Y, for each X."""

from ..applications.functional import FunctionalRepresentation
from ..errors import InputTypeError
from .figure import ACCENTS, AnyChart
from .strips import Look, slices_figure


def noise_chart(representation: FunctionalRepresentation) -> AnyChart:
    """A chart of f: a vertical slice for each value of Z, and for each x a strip with its y."""
    if not isinstance(representation, FunctionalRepresentation):
        raise InputTypeError(
            f"Give the result of functional_representation, not {type(representation).__name__}."
        )
    x, y = representation.joint.marginals

    def look(row: int, z: int) -> Look:
        output = int(representation.table[row, z])
        return y.label(output), ACCENTS[output % len(ACCENTS)], 0.5

    chart = slices_figure("P(Z)", list(x.labels), representation.noise, look).chart()
    return chart.properties(title=f"{y.name} = f({x.name}, Z)")
