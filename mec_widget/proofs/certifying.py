"""`certify`: the best coupling and the highest lower bound that can be found in a given time.

It starts from the coupling of the method `auto`. Then `scheduler.py` looks for better couplings,
and for prices that prove a higher bound (`core/prices.py`). `improving` turns each of its results
into a `Coupling`. `certify` checks the arguments, shows progress, and returns the last of those.
"""

import sys
import threading
from collections.abc import Callable, Iterator
from dataclasses import replace

from ..core.checks import check_order, check_time_limit, refuse_keywords
from ..core.coupling import Coupling
from ..core.marginal import Marginal, MarginalLike
from ..core.prices import verified_bound
from ..display.progress import progress_bar
from ..display.sheet import at_most
from ..errors import InputTypeError
from ..solvers import auto
from ..solvers.couple import coupling_of, problem_for, two_or_more
from ..solvers.deadline import Deadline, now
from ..solvers.first_steps import first_steps
from ..solvers.highs import load_highs
from ..solvers.problem import Solution
from .scheduler import SMALLEST_GAIN, Scheduler


def certify(
    p: MarginalLike,
    q: "MarginalLike | None" = None,
    *more: MarginalLike,
    alpha: float = 1.0,
    time_limit: float = 10,
    normalize: bool = False,
    **unknown: object,
) -> Coupling:
    """The best coupling that can be found in the time, with the highest proven lower bound.

    It is never worse than `couple`'s default, and `bounds().lower` is never below the major
    profile. If prices did better than that, `certificate` holds them. An interrupt ends the work
    early and returns the best so far. It needs the package highspy.

    Args:
        p, q, more: Two or more marginals, as for `couple`.
        alpha: The order of the entropy. The proof holds at this order only, in both families.
        time_limit: Seconds. It returns sooner if there is nothing left to gain. `auto`'s coupling
            and the major profile are always computed, however long they take on large input.
            Everything after them ends within 1.1 times the limit.
        normalize: Scale each marginal to sum to 1, whatever its sum.

    Raises:
        RuntimeError: If the solver HiGHS fails.

    >>> c = certify([40, 30, 15, 8, 4, 3], [44, 18, 18, 15, 3, 2])
    >>> round(c.bounds().profile, 3), round(c.certificate.verify(), 3), round(c.entropy(), 3)
    (2.421, 2.446, 2.446)
    """
    refuse_keywords("certify", unknown, ("alpha", "time_limit", "normalize"))
    alpha, seconds = check_order(alpha), check_time_limit(time_limit)
    if seconds is None:
        raise InputTypeError("time_limit must be a number of seconds, not None.")
    marginals = two_or_more((p,) if q is None and not more else (p, q, *more), normalize)
    start = now()
    latest: Coupling | None = None
    shown: Coupling | None = None
    gap = ""
    with progress_bar("certify", 1) as report:

        def watch() -> None:
            # This is called only before the deadline, so computing the gap delays no result.
            nonlocal shown, gap
            if latest is not None and latest is not shown:
                shown, gap = latest, f"gap {at_most(latest.bounds().gap)} bit"
            report(min((now() - start) / seconds, 1), gap)

        try:
            for coupling in improving(marginals, alpha, seconds, watch=watch, progress=True):
                latest = coupling
        except KeyboardInterrupt:
            if latest is None:
                raise
            print("Interrupted: this is the best coupling and proof so far.", file=sys.stderr)
    assert latest is not None
    return latest


def improving(
    marginals: tuple[Marginal, ...],
    alpha: float,
    time_limit: float,
    stop: threading.Event | None = None,
    watch: Callable[[], None] | None = None,
    progress: bool = False,
) -> Iterator[Coupling]:
    """The results of `certify` as they are found, for arguments that are already checked.

    The first coupling is `auto`'s, whatever the time limit. Each later one has less entropy, a
    higher lower bound or better prices, and is worse in none. It ends soon after `stop` is set.
    `watch` is called often while there is time left. It prints nothing, unless `progress` lets it
    report on a first coupling that takes long.

    Raises:
        HighsError: If the solver fails. The couplings before that are valid.
    """
    load_highs()
    deadline = Deadline(stop=stop, watch=watch).within(time_limit)
    problem = problem_for(marginals, auto.METHOD, alpha)
    start = first_steps(replace(problem, progress=progress))
    solution = auto.solve(problem, Deadline(stop=stop), start)
    coupling = coupling_of(marginals, problem, solution, "certify", summarised=False)
    yield coupling
    if deadline.earlier_by(start.finishing_seconds).passed():
        return
    bounds = start.bound.around(solution)
    if bounds.optimal:
        return

    lower = bounds.profile
    scheduler = Scheduler(marginals, problem, solution, deadline, start.finishing_seconds)
    for found in scheduler.results():
        if isinstance(found, Solution):
            better = coupling_of(marginals, problem, found, "certify", summarised=False)
            coupling = replace(better, certificate=coupling.certificate)
            yield coupling
        elif verified_bound(found) > lower + SMALLEST_GAIN:
            lower = verified_bound(found)
            coupling = replace(coupling, certificate=found)
            yield coupling
