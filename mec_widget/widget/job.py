"""Long work for the open view. It is done in the pauses between edits, and needs no thread."""

from abc import ABC, abstractmethod
from collections.abc import Iterator

from ..solvers.deadline import NEVER

LONGEST_STEP = 0.1
"""Seconds. A job does without a function that takes longer, since an edit would wait for it."""


class Job(ABC):
    """Work in short steps. It changes only its own results, and never the widget's state."""

    is_done = False
    _steps: Iterator[None] | None = None

    @abstractmethod
    def remaining(self) -> Iterator[None]:
        """Do what is still to be done, and yield wherever an edit may come between."""

    def work(self, seconds: float | None = None) -> None:
        """Go on for about this long, or to the end."""
        # An interrupt ends a generator, so it is stored again only if there was none.
        steps, self._steps = self._steps or self.remaining(), None
        deadline = NEVER.within(seconds)
        for _ in steps:
            if deadline.passed():
                self._steps = steps
                return
        self.is_done = True
