"""`certify`: works on the coupling and on its proof by turns, until they meet or time is up."""

import sys
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ..core.checks import check_order, check_time_limit, refuse_keywords
from ..core.coupling import Coupling
from ..core.marginal import Marginal, MarginalLike
from ..display.progress import Progress
from ..solvers import auto, exact, search
from ..solvers.components import fewest_cells
from ..solvers.cost import best
from ..solvers.couple import coupling_of, problem_for, two_or_more
from ..solvers.deadline import Deadline
from ..solvers.problem import Problem, Solution
from .pricing import Tariff, rising_prices
from .programme import load_highs
from .rounding import roundings

_CLOSED = 1e-6  # bits: a gap that is not worth more time
_GAIN = 1e-12  # bits: less is rounding
_ROUNDED_OUTCOMES = 4_000  # a beam takes their square in time


def certify(
    p: MarginalLike,
    q: "MarginalLike | None" = None,
    *more: MarginalLike,
    alpha: float = 1.0,
    time_limit: float = 10,
    normalize: bool = False,
    **unknown: object,
) -> Coupling:
    """The best coupling that can be found in the time, with the tightest proof that can.

    It is never worse than `couple`'s default, and `bounds().lower` is never below the major
    profile. If prices did better than that, `certificate` holds them. An interrupt ends the work
    early and returns the best so far. It needs the package highspy.

    Args:
        p, q, more: Two or more marginals, as for `couple`.
        alpha: The order of the entropy. The proof holds at this order only, in both families.
        time_limit: Seconds. It returns sooner if there is nothing left to gain.
        normalize: Scale each marginal to sum to 1, whatever its sum.

    >>> c = certify([40, 30, 15, 8, 4, 3], [44, 18, 18, 15, 3, 2])
    >>> round(c.bounds().profile, 3), round(c.certificate.verify(), 3), round(c.entropy(), 3)
    (2.421, 2.446, 2.446)
    """
    refuse_keywords("certify", unknown, ("alpha", "time_limit", "normalize"))
    alpha, seconds = check_order(alpha), check_time_limit(time_limit)
    if seconds is None:
        raise TypeError("time_limit must be a number of seconds, not None.")
    marginals = two_or_more((p,) if q is None and not more else (p, q, *more), normalize)
    start, latest = time.monotonic(), None
    with Progress("certify", 100) as progress:

        def watch() -> None:
            progress.reach(int(100 * min((time.monotonic() - start) / max(seconds, 1e-9), 1)))

        try:
            for latest in improving(marginals, alpha, seconds, watch=watch):
                progress.note = f"gap {latest.bounds().gap:.4f} bit"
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
) -> Iterator[Coupling]:
    """`certify` as it goes, for arguments that are already checked. It prints nothing.

    The first coupling is `auto`'s, whatever the time limit. Each later one has less entropy, a
    higher lower bound or better prices, and is worse in none. It ends soon after `stop` is set.
    """
    load_highs()
    deadline = Deadline(stop=stop, watch=watch).within(time_limit)
    problem = problem_for(marginals, auto.METHOD, alpha)
    race = _Race(problem, auto.solve(problem, Deadline(stop=stop)), deadline)
    coupling = coupling_of(marginals, problem, race.solution, "certify", summarised=False)
    yield coupling
    if deadline.passed() or search.is_settled(problem, race.solution):
        return
    bounds = coupling.bounds()
    priced = bounds.profile
    for found in race.finds():
        if isinstance(found, Tariff):
            prices = found.published(marginals)
            if prices._bound > priced + _GAIN:
                priced = prices._bound
                yield (coupling := replace(coupling, certificate=prices))
        else:
            rival = coupling_of(marginals, problem, found, "certify", summarised=False)
            yield (coupling := replace(rival, certificate=coupling.certificate))
        if coupling.entropy() - priced < _CLOSED and (alpha == 0 or race.is_decided()):
            return


@dataclass
class _Task:
    """A line of work, the share of the time that it is due, and the seconds that it has had."""

    steps: Iterator[Tariff | Solution | None]
    share: float
    seconds: float = 0.0


class _Race:
    """Shares the time between the lines of work, and hands each what the others have found."""

    def __init__(self, problem: Problem, solution: Solution, deadline: Deadline) -> None:
        self._problem, self._deadline, self.solution = problem, deadline, solution
        self._tariff: Tariff | None = None

    def is_decided(self) -> bool:
        return self.solution.proven or exact.refusal(self._problem.sizes) is not None

    def finds(self) -> Iterator[Tariff | Solution]:
        """Each set of prices, and each coupling that is better than the last or is proven."""
        problem, deadline = self._problem, self._deadline
        pricing = _Task(rising_prices(problem, deadline), 3)
        tasks = [
            pricing,
            _Task(self._exact(), 3),
            _Task(search.widening(problem, deadline), 1.5),
            _Task(self._roundings(), 4),
        ]
        while tasks and not deadline.passed():
            if self.solution.proven:  # then prices are only there to be looked at
                tasks = [pricing] if pricing in tasks and self._is_rough() else []
                if not tasks:
                    return
            task = min(tasks, key=lambda each: each.seconds / each.share)
            start = time.monotonic()
            try:
                found = next(task.steps)
            except StopIteration:
                tasks.remove(task)
                continue
            task.seconds += time.monotonic() - start
            if isinstance(found, Tariff):
                self._tariff = found
                yield found
            elif found and (found.proven or best(problem, self.solution, found) is found):
                self.solution = found
                yield found

    def _is_rough(self) -> bool:
        return self._tariff is None or len(self._tariff.knots) < 120

    def _exact(self) -> Iterator[Solution | None]:
        problem = self._problem
        if exact.refusal(problem.sizes) is None and sum(problem.sizes) <= 16:
            if problem.alpha == 0 and (sparsest := fewest_cells(problem, self._deadline)):
                yield replace(best(problem, self.solution, sparsest), proven=True)
            yield exact.improve(problem, self.solution, deadline=self._deadline)

    def _roundings(self) -> Iterator[Solution]:
        if (first := self._tariff) and sum(self._problem.sizes) <= _ROUNDED_OUTCOMES:
            yield from roundings(self._problem, lambda: self._tariff or first, self._deadline)
