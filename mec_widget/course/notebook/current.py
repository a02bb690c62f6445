"""The run of this kernel or page, and the functions with which a lesson's cells set it up."""

from typing import TYPE_CHECKING

from ...core.marginal import Marginal, MarginalLike
from ..exercises import seeds
from ..exercises.exercise import Exercise
from ..exercises.run import Run
from .host import Host, Jupyter

if TYPE_CHECKING:
    from ...widget.widget import MECWidget
    from .prices import PriceBoard

_run = Run(Jupyter())


def current_run() -> Run:
    if isinstance(_run.host, Jupyter):
        _run.host.follow(_run)
    return _run


def start_run(host: Host) -> Run:
    """Forget all exercises, IDs and boards, and use this host from now on."""
    global _run
    _run = Run(host)
    return current_run()


def define(name: str, exercise: Exercise) -> None:
    """Make a name known to `check`, `assert_right` and `exercise_board`, or give it a new meaning.

    Your own judge keeps the variables that it reads as they are now, whatever a student then does.
    After `random_marginals`, the exercise and the work on it belong to the ID of the last call.
    A ready-made exercise on the two marginals of an earlier call belongs to that call's ID.

    Args:
        name: Up to 100 English letters, digits, dots, hyphens and underscores, such as "hw1.best".
        exercise: From `number` or `exercise`, or a ready-made one such as `best_coupling(p, q)`.
    """
    current_run().define(name, exercise)


def random_marginals(rows: int, columns: int, *, seed: object) -> tuple[Marginal, Marginal]:
    """Two marginals that can be worked by hand. A seed gives the same ones in every release.

    Each probability is a whole percentage of at least 4, and no marginal has one twice. The least
    joint entropy is above the meet's, and the independent coupling does not reach it. If both have
    3 or more outcomes, the meet is neither of them, and the greedy coupling is at least 0.01 bit
    above the least. Two seeds seldom give the same numbers, but they can.

    Args:
        rows, columns: The numbers of outcomes, each from 2 to 6.
        seed: The student's ID, as text or a whole number. Spaces and letter case do not matter.
            For more numbers from one ID, give a tuple that starts with it: `(student_id, "q2")`.
            An empty ID, or one like "your ID here", gives an example, for which no answer counts.

    >>> p, q = random_marginals(3, 4, seed="s1234567")
    >>> (p, q) == random_marginals(3, 4, seed=" S123 4567")
    True
    """
    marginals, student = seeds.draw(rows, columns, seed)
    current_run().drawn.append((marginals, student))
    if not student:
        print(seeds.NO_ID)
    return marginals


def exercise_board(name: str, *marginals: MarginalLike, **traits: object) -> "MECWidget":
    """The `MECWidget` for the exercise of this name. It keeps its work in `my-work/NAME.json`.

    It has the full-screen button, whatever `controls` says, and stops a function in `methods` that
    never ends. An earlier board for the same exercise is closed, so that only one is in sight.
    For a table exercise from `define`, it is an empty table unless `traits` say otherwise. A
    ready-made one always has its own marginals, so they may be left out. Each ID of
    `random_marginals` has a file of its own.
    """
    run = current_run()
    board: MECWidget = run.host.board(run, name, *marginals, **traits)
    return board


def price_board() -> "PriceBoard":
    """The sliders of lesson 8. Their prices are kept in the folder `my-work`."""
    run = current_run()
    board: PriceBoard = run.host.price_board(run)
    return board
