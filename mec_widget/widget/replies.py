"""Answers one edit. The browser waits for the answer, so there must always be one."""

import logging
from typing import Any

from .code import to_code
from .editor import Editor
from .edits import Edit
from .importing import UndecidedTableError
from .typed import UnbalancedError

_MOST_COPIED_OUTCOMES = 20_000


def answer(editor: Editor, edit: Edit) -> dict[str, Any]:
    reply = {"id": edit.get("id")}
    try:
        if edit["type"] == "code":
            return {**reply, "code": _code(editor)}
        editor.apply(edit)
    except UndecidedTableError as error:
        return {**reply, "error": str(error), "preview": error.shown}
    except UnbalancedError as error:
        return {**reply, "error": str(error), "choices": [["Keep only the last", {"afresh": True}]]}
    except (ValueError, TypeError, ImportError) as error:
        return {**reply, "error": str(error)}
    except KeyboardInterrupt:
        return {**reply, "error": "The kernel was interrupted, so that edit was dropped."}
    except Exception as error:
        logging.getLogger("mec_widget").exception("An edit failed")
        return {**reply, "error": f"That edit failed: {error!r}"}
    return reply


def _code(editor: Editor) -> str:
    if sum(map(len, editor.state.marginals)) > _MOST_COPIED_OUTCOMES:
        raise ValueError("This is too much to copy. Call to_code() on the widget in a cell.")
    return to_code(editor.state)
