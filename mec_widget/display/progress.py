"""Progress reports that stay silent unless the work turns out to be long."""

import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Self

QUIET_SECONDS = 2.0
"""Nothing is shown for work that ends sooner than this."""

_REDRAW_SECONDS = 0.2


class Progress:
    """Shows a tqdm bar if tqdm is installed, and otherwise a percentage, on standard error."""

    def __init__(
        self, title: str, total: int, enabled: bool = True, quiet_seconds: float | None = None
    ) -> None:
        self._title, self._total, self._enabled = title, total, enabled
        self._due = time.monotonic() + (QUIET_SECONDS if quiet_seconds is None else quiet_seconds)
        self.note = ""  # shown after the share done
        self._shown = False
        self._bar: Any = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()
        elif self._shown:
            print(file=sys.stderr)

    def reach(self, done: int) -> None:
        """Say how much of the total is done. It is cheap, so it may be called often."""
        if not self._enabled or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + min(_REDRAW_SECONDS, QUIET_SECONDS)
        if not self._shown:
            self._shown, self._bar = True, self._open_bar(done)
        if self._bar is not None:
            self._bar.set_postfix_str(self.note, refresh=False)
            self._bar.update(done - self._bar.n)
        else:
            line = f"{self._title}: {done / self._total:.0%} {self.note}".rstrip()
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def finish(self) -> None:
        """Show that all is done, if anything has been shown."""
        if self._shown:
            self._due = 0
            self.reach(self._total)

    def _open_bar(self, done: int) -> Any:
        try:
            from tqdm import tqdm
        except ImportError:
            return None
        layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
        return tqdm(
            desc=self._title, total=self._total, initial=done, leave=False, bar_format=layout
        )


class StepProgress:
    """Shows which of a few long steps is running, as one line on standard error.

    It is for steps that cannot pause to report, such as a compiled loop. A thread writes the line.
    """

    def __init__(self, title: str, steps: int, enabled: bool = True) -> None:
        self._title, self._steps, self._enabled = title, steps, enabled
        self._start = time.monotonic()
        self._number, self._name = 0, ""
        self._share_done: Callable[[], float] | None = None
        self._ended = threading.Event()
        self._writer: threading.Thread | None = None

    def __enter__(self) -> Self:
        if self._enabled:
            writer = threading.Thread(target=self._write_until_ended, daemon=True)
            try:
                writer.start()
            except RuntimeError:  # Python in a browser has no threads
                return self
            self._writer = writer
        return self

    def __exit__(self, *error: object) -> None:
        if self._writer is not None:
            self._ended.set()
            self._writer.join()

    def begin(self, name: str) -> None:
        """Say that the next step begins."""
        self._number, self._name, self._share_done = self._number + 1, name, None

    def measure_with(self, share_done: Callable[[], float]) -> None:
        """Give a function that tells, on another thread, how much of this step is done."""
        self._share_done = share_done

    def _write_until_ended(self) -> None:
        width = 0  # of the longest line so far, which a shorter one must cover
        while not self._ended.wait(_REDRAW_SECONDS):
            seconds = time.monotonic() - self._start
            if seconds < QUIET_SECONDS:
                continue
            line = f"{self._title}: {self._name} (step {self._number} of {self._steps})"
            if share_done := self._share_done:
                line += f", {share_done():.0%}"
            line += f", {seconds:.0f} s"
            width = max(width, len(line))
            print(f"\r{line:{width}}", end="", file=sys.stderr, flush=True)
        if width:
            print(f"\r{'':{width}}\r", end="", file=sys.stderr, flush=True)
