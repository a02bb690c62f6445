"""A clock for the solvers that does not depend on the speed of the machine.

benchmarks/limits.py measures the limits in real seconds.
"""

import sys
from contextlib import contextmanager

from mec_widget import loops
from mec_widget.solvers import deadline


class FakeClock:
    """Moves on by `tick` seconds each time that it is read."""

    def __init__(self, monkeypatch, tick=0.001):
        self.seconds, self.tick = 0.0, tick
        monkeypatch.setattr(deadline, "time", self)
        # A compiler on another thread would finish at a different moment in every run.
        monkeypatch.setattr(loops, "can_compile", lambda: False)

    def monotonic(self):
        self.seconds += self.tick
        return self.seconds

    @contextmanager
    def counting_calls(self):
        """Each call of any function takes a microsecond, so work that ignores the clock shows."""

        def count(frame, event, argument):
            if event in ("call", "c_call"):
                self.seconds += 1e-6

        sys.setprofile(count)
        try:
            yield
        finally:
            sys.setprofile(None)
