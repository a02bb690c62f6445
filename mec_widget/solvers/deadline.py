"""When long work must end."""

import math
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Self


@dataclass(frozen=True)
class Deadline:
    """A moment on the monotonic clock, or sooner if another thread sets `stop`.

    Work asks `passed` every few hundredths of a second, which is also when `watch` is called.
    """

    moment: float = math.inf
    stop: threading.Event | None = None
    watch: Callable[[], None] | None = None

    def within(self, seconds: float | None) -> Self:
        """This deadline, or so many seconds from now if that is sooner."""
        if seconds is None:
            return self
        return replace(self, moment=min(self.moment, time.monotonic() + seconds))

    def left(self) -> float:
        return self.moment - time.monotonic()

    def passed(self) -> bool:
        if self.left() <= 0 or (self.stop is not None and self.stop.is_set()):
            return True
        if self.watch:
            self.watch()
        return False


NEVER = Deadline()
