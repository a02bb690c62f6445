"""Lesson 2: mutual information."""

from typing import Any

from ...core.entropy import entropy
from ...solvers.couple import couple
from ..exercises.answers import partner, require
from ..exercises.exercise import exercise, number
from ._common import ROUNDING, WEATHER, optimum

overlap = number(
    0.6,
    why="And Dev's travel tells you just as much about the weather: an overlap has no direction.",
    hint="Draw bars of 1.5 and 2 that together span 2.9. How long is the part that they share?",
    mistakes={
        3.5: "That is the two bars end to end. Together they span less, so they must overlap.",
        1.4: "That is what is left of Dev's bar once you know the weather. How much has gone?",
        0.9: "That is what is left of the weather's bar once you know Dev's travel.",
        -0.6: "Check the sign: the joint entropy is what you subtract.",
        1.5: "That would be so if one bar lay wholly inside the other. Use the joint entropy.",
    },
)


@exercise(
    why="No ribbons merge, so the weather is a function of her travel. The joint entropy is then "
    "her own, and no coupling could have less.",
    wrong=[
        ([WEATHER, [40, 25, 20, 15]], "Ribbons still merge"),
        ([WEATHER, [1, 1, 1, 1]], "Ribbons still merge"),
        ([WEATHER, [5, 3, 2, 0]], "all four"),
        ([WEATHER, [49, 30, 20, 1]], "at least 5%"),
        ([[1, 1], [1, 1, 1, 1]], "must stay"),
    ],
    reads="marginals",
    start=((0.5, 0.3, 0.2), (0.4, 0.25, 0.2, 0.15)),
)
def telltale(answer: Any) -> None:
    mia = partner(answer, WEATHER)
    require(len(mia) == 4, "Mia must use all four of her ways, and no others.")
    require(mia.min() > 0.05 - ROUNDING, "Each way must have at least 5% of the days.")
    left = optimum(WEATHER, mia) - entropy(mia)
    require(
        left < ROUNDING,
        f"Ribbons still merge, which leaves {left:.2g} bits uncertain. Her four probabilities "
        "must fall into groups that add up to exactly 0.5, 0.3 and 0.2.",
    )


_SPECIES, _SEXES = [146, 68, 119], [165, 168]

at_most = number(
    couple(_SPECIES, _SEXES, method="exact").mutual_information(),
    why="In fact each species is about half female, so sex tells you almost nothing. "
    "The totals cannot know that.",
    hint="Couple the two lists of totals, and ask the coupling for its mutual information.",
    mistakes={
        entropy(_SEXES): "That is all of the entropy of sex. It would need some of the species to "
        "add up to exactly 165 birds.",
        optimum(_SPECIES, _SEXES): "That is the least joint entropy. You want the overlap.",
        entropy(_SPECIES): "That is the entropy of the species. Two sexes cannot tell so much.",
        0: "That is the least that it could tell, and about what it really does. What is the most?",
    },
)
