"""Stops a student's function that never ends.

Python in a browser has no threads and no signals. So a trace function, as a debugger uses, reads
the clock at each of the student's lines. Libraries are not traced, and keep their speed.
"""

import functools
import sys
import time
from collections.abc import Callable
from types import FrameType
from typing import Any

SECONDS = 5
_LONGEST_LINE = 0.5  # seconds that one line can count for: an import or a solver is no endless loop


class _Stop(BaseException):
    """Stops the function. It is not an `Exception`, which the function might catch."""


def with_time_limit(function: Callable[..., Any], seconds: float = SECONDS) -> Callable[..., Any]:
    """The same function, but each call raises `TimeoutError` when its time is up."""
    own_modules = "__main__", getattr(function, "__module__", None)

    @functools.wraps(function)
    def limited(*arguments: Any, **keywords: Any) -> Any:
        used, last, lines_seen, earlier = 0.0, time.monotonic(), set(), sys.gettrace()

        def trace(frame: FrameType, event: str, _: object) -> Any:
            nonlocal used, last
            if event == "call" and frame.f_globals.get("__name__") not in own_modules:
                return None
            if event == "line":  # `while True: pass` has only its first such event
                frame.f_trace_opcodes = frame.f_lineno not in lines_seen
                lines_seen.add(frame.f_lineno)
            before, last = last, time.monotonic()
            used += min(last - before, _LONGEST_LINE)
            if used > seconds:
                raise _Stop
            return trace

        sys.settrace(trace)
        try:
            return function(*arguments, **keywords)
        except _Stop as stop:
            hint = f"It was stopped after {seconds:g} seconds. Is there a loop that never ends?"
            raise TimeoutError(hint).with_traceback(stop.__traceback__) from None
        finally:
            sys.settrace(earlier)

    return limited
