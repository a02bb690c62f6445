"""A progress report that stays silent unless the work turns out to be long."""

import sys
import time
from typing import Any, Self

QUIET_SECONDS = 2.0


class Progress:
    """Shows a tqdm bar if tqdm is installed, and otherwise a percentage, on standard error."""

    def __init__(self, title: str, total: int, enabled: bool = True) -> None:
        self._title, self._total, self._enabled = title, total, enabled
        self._due = time.monotonic() + QUIET_SECONDS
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
        if not self._enabled or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + QUIET_SECONDS / 10
        if not self._shown:
            self._shown, self._bar = True, self._open_bar(done)
        if self._bar is not None:
            self._bar.set_postfix_str(self.note, refresh=False)
            self._bar.update(done - self._bar.n)
        else:
            line = f"{self._title}: {done / self._total:.0%} {self.note}".rstrip()
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    def _open_bar(self, done: int) -> Any:
        try:
            from tqdm import tqdm
        except ImportError:
            return None
        layout = "{desc}: {percentage:3.0f}%|{bar}| {elapsed}{postfix}"
        return tqdm(
            desc=self._title, total=self._total, initial=done, leave=False, bar_format=layout
        )
