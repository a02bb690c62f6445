"""Stops a student's function that never ends, and shortens what it prints.

Python in a browser has no threads and no signals. So a trace function, as a debugger uses, reads
the clock at each of the student's lines. Libraries are not traced, and keep their speed.
"""

import dis
import functools
import io
import itertools
import sys
import time
import traceback
import weakref
from collections.abc import Callable
from types import CodeType, FrameType
from typing import Any

SECONDS = 5
_LONGEST_LINE = 0.5  # seconds that one line can count for: an import or a solver is no endless loop
_LONGEST_PRINTED_LINE = 400  # characters, on average


class _Stop(BaseException):
    """Stops the function. It is not an `Exception`, which the function might catch."""


class _Clock:
    """Counts the time of the code in some modules, and raises `error` in it when that is up."""

    def __init__(self, seconds: float, error: type[BaseException], *modules: object) -> None:
        self.has_stopped = False
        self._left, self._last = seconds, time.monotonic()
        self._error, self._modules = error, modules

    def follow(self, frame: FrameType) -> None:
        """Trace each instruction of a frame that is already running."""
        frame.f_trace, frame.f_trace_opcodes = self.trace, True
        sys.settrace(self.trace)

    def trace(self, frame: FrameType, event: str, _: object) -> Any:
        if frame.f_globals.get("__name__") not in self._modules:
            return None
        before, self._last = self._last, time.monotonic()
        self._left -= min(self._last - before, _LONGEST_LINE)
        if self._left >= 0:
            # `while True: pass` jumps to itself, and so never starts a new line.
            if event == "call" and any(_jumps_back(frame.f_code).values()):
                self.follow(frame)
        elif event == "line" and not frame.f_trace_opcodes:
            self.follow(frame)
        # Python itself raises an interrupt at these places. A loop's own `try` never covers them.
        elif event == "call" or (event == "opcode" and frame.f_lasti in _jumps_back(frame.f_code)):
            self.has_stopped = True
            # When a trace function raises, Python stops tracing and drops `f_trace`. A bare
            # `except:` could then go on for ever. So dropping this object starts tracing again.
            frame.f_trace = functools.partial(self.trace)
            weakref.finalize(frame.f_trace, self.follow, frame)
            raise self._error
        return self.trace


@functools.lru_cache(maxsize=256)
def _jumps_back(code: CodeType) -> dict[int, bool]:
    """For each instruction that repeats a loop, whether it is the whole of that loop."""
    instructions = [*dis.get_instructions(code)]
    return {
        # A long jump begins with an instruction for its argument, and only that one is traced.
        at: each.argval == each.offset
        for before, each in itertools.pairwise(instructions)
        if "JUMP_BACKWARD" in each.opname
        for at in (each.offset, before.offset if before.opname == "EXTENDED_ARG" else each.offset)
    }


def with_time_limit(function: Callable[..., Any], seconds: float = SECONDS) -> Callable[..., Any]:
    """The same function, but each call raises `TimeoutError` when its time is up."""

    @functools.wraps(function)
    def limited(*arguments: Any, **keywords: Any) -> Any:
        clock = _Clock(seconds, _Stop, "__main__", getattr(function, "__module__", None))
        earlier, where = sys.gettrace(), None
        sys.settrace(clock.trace)
        try:
            result = function(*arguments, **keywords)
        except _Stop as stop:
            where = stop.__traceback__
        finally:
            sys.settrace(earlier)
        if clock.has_stopped:  # even if the function caught that, and returned
            hint = f"It was stopped after {seconds:g} seconds. Is there a loop that never ends?"
            raise TimeoutError(hint).with_traceback(where)
        return result

    return limited


def interrupt_for_good(_: int, frame: FrameType | None) -> None:
    """A signal handler whose `KeyboardInterrupt` no cell can ignore. Tracing stays on after it."""
    clock = _Clock(0, KeyboardInterrupt, "__main__")
    for each, _ in traceback.walk_stack(frame):
        clock.follow(each)
    raise KeyboardInterrupt


class FirstLines(io.StringIO):
    """A stream that keeps the first lines written to it, and counts the others."""

    def __init__(self, most: int) -> None:
        super().__init__()
        self._most, self._lines, self._is_full = most, 0, False

    def write(self, text: str) -> int:
        room = self._most * _LONGEST_PRINTED_LINE - self.tell()
        if not self._is_full:
            kept = "".join(
                text[:room].splitlines(keepends=True)[: max(0, self._most - self._lines)]
            )
            super().write(kept)
            self._is_full = kept != text
        self._lines += text.count("\n")
        return len(text)

    def getvalue(self) -> str:
        kept = super().getvalue()
        return f"{kept.rstrip()}\n… ({self._lines:,} lines in all)\n" if self._is_full else kept
