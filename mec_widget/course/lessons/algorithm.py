"""Lesson 4: the paper's method and its one bit."""

from typing import Any

from ...core.entropy import entropy
from ...core.majorization import meet
from ...solvers.couple import couple
from ...teaching.trace import trace
from ...widget.examples import PAPER
from ..exercises.answers import NotYet, pair, require
from ..exercises.exercise import exercise, number
from ._common import ROUNDING

one_step = number(
    0.13,
    tolerance=0.001,
    why="The other 0.05 moves up a row, and will never be cut again.",
    hint="The row must end up holding exactly 0.20, and the carried piece takes some of that.",
    mistakes={
        0.05: "That is the part that moves on. How much stays?",
        0.18: "Then the row would hold 0.25. Something has to move on.",
        0.02: "That would cut the carried piece. Only the diagonal entry may be cut.",
        0.11: "Only the overflow has to move, and that is less than the carried piece.",
    },
)


@exercise(
    why="Both cuts become more uneven, and the next section shows why those are cheaper. "
    "You have even beaten the run that the paper prints, which ends at 2.635 bits.",
    wrong=[({}, "2.696"), ({3: []}, "i = 5"), ({5: []}, "i = 3"), ({3: [1]}, "in the widget")],
    reads="choices",
    start={},
)
def best_choices(answer: Any) -> None:
    form = "Make the choices in the widget, and give the widget as your answer."
    require(isinstance(answer, dict), form)
    try:
        run = trace(*PAPER, choices=answer)
    except (TypeError, ValueError):
        raise NotYet(form) from None
    bits = run.coupling.entropy()
    if bits > trace(*PAPER, choices={5: [], 3: []}).coupling.entropy() + ROUNDING:
        first = next(step.i for step in run.steps if step.kept)
        raise NotYet(f"Those choices end at {bits:.3f} bits. Have you tried both at i = {first}?")


cost_of_a_cut = number(
    0.4 * entropy([3, 1]),
    why="It is less than 0.4, the cost of halving. The entries add up to 1, so all the cuts "
    "together cost at most 1.",
    hint="Find the entropy of a question with odds of 3 to 1. How often does it have to be asked?",
    mistakes={
        entropy([3, 1]): "That is the question's entropy, but it is asked on only 40% of days.",
        0.4: "That is the cost of cutting it into equal halves. This cut is uneven.",
        1: "One bit is the cost of halving every entry. This is one entry, and not in halves.",
        0.853: "That is the area of the two pieces. Take away the area that the entry had before.",
    },
)

guarantee = number(
    6.4,
    why="The meet is at least 6.4, and the optimum is no lower than the meet.",
    hint="The method is at most one bit above the meet. Where does that put the meet?",
    mistakes={
        8.4: "The optimum cannot be above a coupling that you already have.",
        7.4: "That is the highest that it could be. How much might the method have lost?",
        5.4: "The method and the optimum lie in the same band, so the bit is lost only once.",
        3.7: "The guarantee is a difference of one bit, not a factor of two.",
    },
)


@exercise(
    why="With more outcomes you can come as close to a whole bit as you like. So for this method "
    "the proof's one bit cannot be improved.",
    wrong=[
        (([1, 1, 1, 1], [1, 1, 1, 1]), "nothing is cut"),
        (([28, 26, 24, 22], [1, 1, 1, 1]), "Equal halves"),
        (([97, 1, 1, 1], [1, 1, 1, 1]), "Equal halves"),
    ],
    reads="marginals",
    start=((0.28, 0.26, 0.24, 0.22), (0.25,) * 4),
)
def nearly_a_bit(answer: Any) -> None:
    p, q = pair(answer)
    loss = couple(p, q, method="cgv").entropy() - entropy(meet(p, q))
    require(loss > ROUNDING, "On those nothing is cut, so nothing is lost. Make the totals differ.")
    require(
        loss > 0.7,
        f"The method ends {loss:.3f} bit above the meet. Equal halves cost the most. With four "
        "equal columns, how large must the last row be for z₄ to be halved? And the row above?",
    )
