"""Writes the work on a board into the running cell, as the argument `saved` of `check`."""

import ast
import sys
from dataclasses import dataclass
from typing import Any

from IPython.core.getipython import get_ipython

from .cells import as_code, check_in, with_saved

_ADVICE = "To save this work in the notebook, replace {} with:"
_LAST_LINE = _ADVICE.format("the last line of this cell")
_WHOLE_CALL = _ADVICE.format("the whole call of check in this cell")


@dataclass(frozen=True)
class Request:
    """A new call of `check`, with advice on putting it in the cell by hand.

    Not every host that is sent it changes the cell, and the kernel is not told.
    """

    call: str
    advice: str
    was_sent: bool = False


def save_in_cell(name: str, saved: Any, work: Any) -> Request:
    """Ask the host to rewrite the argument, and to leave the rest of the cell as it is.

    `saved` is the argument's present value, which may hold the work of other IDs.
    """
    earlier = as_code(saved if isinstance(saved, dict) else None)
    usual = with_saved(f'check("{name}", answer, saved={earlier})', name, work)
    shell = get_ipython()
    if not (shell and shell.history_manager):
        return Request(usual, _LAST_LINE)
    source = shell.history_manager.input_hist_raw[-1]
    try:
        rewritten = with_saved(source, name, work)
        call = str(ast.get_source_segment(rewritten, check_in(rewritten, name)))
    except (SyntaxError, ValueError):
        return Request(usual, _WHOLE_CALL)
    advice = _LAST_LINE if rewritten.splitlines()[-1].startswith(call) else _WHOLE_CALL
    if "BEGIN SOLUTION" in source:  # the teacher's copy, whose solutions must not reach students
        return Request(call, advice)
    shell.set_next_input(rewritten, replace=True)
    return Request(call, advice, was_sent="google.colab" not in sys.modules)
