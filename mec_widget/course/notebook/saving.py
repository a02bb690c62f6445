"""Writes the work on a board into the running cell, as the argument `saved` of `check`."""

import ast
import sys
from dataclasses import dataclass
from typing import Any

from .cells import around_saved, check_in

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


def save_in_cell(shell: Any, source: str, name: str, code: str) -> Request:
    """Ask IPython to make `code` the argument, and to leave the rest of the cell as it is."""
    usual = f'check("{name}", answer, saved={code})'
    if not shell:
        return Request(usual, _LAST_LINE)
    try:
        rewritten = code.join(around_saved(source, name))
        call = str(ast.get_source_segment(rewritten, check_in(rewritten, name)))
    except (SyntaxError, ValueError):
        return Request(usual, _WHOLE_CALL)
    advice = _LAST_LINE if rewritten.splitlines()[-1].startswith(call) else _WHOLE_CALL
    if "BEGIN SOLUTION" in source:  # the teacher's copy, whose solutions must not reach students
        return Request(call, advice)
    shell.set_next_input(rewritten, replace=True)
    return Request(call, advice, was_sent="google.colab" not in sys.modules)
