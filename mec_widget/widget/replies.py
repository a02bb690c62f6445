"""What the browser is told in answer to one edit. `Reply` in js/scene.ts declares the shape."""

from typing import Any

from ..errors import FOR_THE_USER, InputError, log_fault
from .code import to_code
from .editor import Editor
from .importing import UndecidedTableError
from .proving import ProofError
from .typed import UnbalancedError
from .views.view import Edit

Reply = dict[str, Any]

_MOST_COPIED_NUMBERS = 20_000  # about 400 kB of code


def answer(editor: Editor, edit: Edit) -> tuple[Editor, Reply]:
    """The editor after an edit, and the reply. Raises if the edit is not accepted."""
    if edit["type"] == "code":
        return editor, {"id": edit.get("id"), "code": _code(editor)}
    if edit["type"] == "ping":  # the browser asks whether an earlier edit was lost
        return editor, {"id": edit.get("id")}
    editor = editor.after(edit)
    if editor.problem:
        return editor, failure(edit, editor.problem)
    return editor, {"id": edit.get("id")}


def failure(edit: Edit, error: BaseException) -> Reply:
    """The reply that explains an error. A fault of ours is also logged."""
    reply = {"id": edit.get("id"), "error": _explanation(error)}
    if isinstance(error, UndecidedTableError):
        reply["preview"] = error.shown
    if isinstance(error, UnbalancedError):
        reply["choices"] = [["Keep only the last", {"afresh": True}]]
    if edit.get("type") in ("idle", "release"):
        reply["background"] = True
    return reply


def _explanation(error: BaseException) -> str:
    if isinstance(error, (*FOR_THE_USER, ProofError)):
        return str(error)
    if isinstance(error, KeyboardInterrupt):
        return "The kernel was interrupted, so that edit was dropped."
    log_fault("An edit failed", error)
    return (
        "That edit failed through a fault in mec-widget, and nothing was changed. "
        f"The log has the details. {type(error).__name__}: {error}"
    )


def _code(editor: Editor) -> str:
    state = editor.state
    slides = state.lecture.slides if state.lecture else ()
    tables = [state, *(each.written for each in slides if {"marginals", "joint"} & {*each.traits})]
    cells = sum(len(each.joint.masses) for each in tables if each.joint)
    if cells + sum(len(side) for each in tables for side in each.marginals) > _MOST_COPIED_NUMBERS:
        raise InputError("This is too much to copy. Call to_code() on the widget in a cell.")
    return to_code(editor.snapshot)
