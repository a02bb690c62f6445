"""A clock for the solvers that does not depend on the speed of the machine."""

from mec_widget import loops
from mec_widget.core import bounds
from mec_widget.proofs.price_grid import PriceGrid
from mec_widget.proofs.separation import PriceChecker
from mec_widget.solvers import cgv, completion, deadline, greedy, highs, search, subtrees, vertices


def _completions(negated, lengths, n, parents, positions, *rest):
    k = len(positions) // len(parents)
    return 3e-7 * len(parents) * n * k * k


class FakeClock:
    """Moves on a little when it is read, and by the size of each piece of work that is done.

    The rates are about those of a slow laptop without numba.
    """

    def __init__(self, monkeypatch):
        self.seconds, self._monkeypatch = 0.0, monkeypatch
        monkeypatch.setattr(deadline, "time", self)
        # A compiler on another thread would finish at a different moment in every run.
        monkeypatch.setattr(loops, "can_compile", lambda: False)
        self.charge(greedy, "_run", lambda problem, *rest: 2e-5 * greedy.work(problem))
        self.charge(cgv, "solve", lambda problem: 5e-6 * sum(problem.sizes))
        self.charge(bounds, "profile_of", lambda marginals: 2e-6 * sum(map(len, marginals)))
        self.charge(completion._complete, "_function", _completions)
        self.charge(search, "candidate_moves", lambda states, *rest: 5e-4 + 1e-6 * states.size)
        self.charge(subtrees.fill_table, "_function", lambda *arguments: 0.02)
        self.charge(vertices, "_children", lambda bases, *rest: 2e-5 * len(bases.cells))
        self.charge(highs, "_run_once", lambda model: 1e-5 * model.getNumRow())
        self.charge(PriceChecker, "_savings", lambda checker, values: 3e-8 * len(values) ** 2)
        self.charge(PriceGrid, "at", lambda grid, axis, shares: 3e-5 + 3e-8 * shares.size)

    def monotonic(self):
        self.seconds += 3e-5
        return self.seconds

    def charge(self, owner, name, price):
        """Let each call of `owner.name` take `price(*arguments)` seconds."""
        function = getattr(owner, name)

        def charged(*arguments):
            self.seconds += price(*arguments)
            return function(*arguments)

        self._monkeypatch.setattr(owner, name, charged)
