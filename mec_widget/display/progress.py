"""Progress bars, by tqdm, that stay silent unless the work turns out to be long."""

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Protocol

QUIET_SECONDS = 2.0
"""Nothing is shown for work that ends sooner than this."""

_REDRAW_SECONDS = 0.2


class Report(Protocol):
    def __call__(self, done: float, note: str = "") -> None:
        """Say how much of the total is done. This is cheap, so it may be called often."""


@contextmanager
def progress_bar(title: str, total: float, enabled: bool = True) -> Iterator[Report]:
    """A bar on standard error, which is erased at the end. Gives the function that moves it."""
    if not enabled:
        yield lambda done, note="": None
        return
    from tqdm import tqdm

    class Bar(tqdm):  # type: ignore[misc]
        monitor_interval = 0  # or tqdm would start a thread, which a web page cannot do

    layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
    timing = {"delay": QUIET_SECONDS, "mininterval": min(QUIET_SECONDS, _REDRAW_SECONDS)}
    with Bar(desc=title, total=total, leave=False, bar_format=layout, miniters=0, **timing) as bar:

        def report(done: float, note: str = "") -> None:
            bar.set_postfix_str(note, refresh=False)
            bar.update(done - bar.n)

        yield report


class Steps:
    """Which of a few long steps is running, and a function that says how much of it is done."""

    def __init__(self) -> None:
        self.number, self.name = 0, ""
        self.share_done: Callable[[], float] = lambda: 0

    def begin(self, name: str) -> None:
        self.share_done = lambda: 0
        self.number, self.name = self.number + 1, name


@contextmanager
def progress_of_steps(title: str, count: int, enabled: bool) -> Iterator[Steps]:
    """A bar for steps that cannot pause to report, such as a compiled loop. A thread moves it."""
    steps = Steps()
    if not enabled or sys.platform == "emscripten":  # a web page has no threads
        yield steps
        return
    ended = threading.Event()

    def follow(report: Report) -> None:
        while not ended.wait(_REDRAW_SECONDS):
            done = max(0, steps.number - 1) + steps.share_done()
            report(done, f"{steps.name} (step {steps.number} of {count})")

    with progress_bar(title, count) as report:
        follower = threading.Thread(target=follow, args=(report,), daemon=True)
        follower.start()
        try:
            yield steps
        finally:
            ended.set()
            follower.join()
