"""Runs in a page's worker. It gives the browser's edits to the same `Store` as a kernel does.

js/page/python.ts sends each request as JSON, which names a method of `Session`.
"""

import json
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...errors import FOR_THE_USER
from ..editor import Editor
from ..note import Note
from ..scene import as_json, scene
from ..solving import settled, solved
from ..state import State
from ..store import Store
from ..stored import from_plain, to_plain
from ..views.view import Edit
from .opening import RecordedFunction, editor_from

Post = Callable[[str, str], None]
"""Sends a text to the listener of a name in the page."""

RESET = "Back to the start"

_CHANGE_THE_NUMBERS = ("set", "sweep", "add", "remove", "add marginal", "remove marginal", "table")
_WORKBOOKS = ("UEsDB", "0M8R4")  # how the files of xlsx and of xls begin, in base64
_NO_PROOF = "Prove works only in a notebook."
_COPY_CODE = " To go on there, use Copy code in the menu More (⋯)."
_NO_WORKBOOK = "A web page cannot open an Excel file. Paste its cells here, or use CSV."


def serve(post: Post) -> Callable[[str], None]:
    return Session(post).handle


class Session:
    """The widgets of one page, by name."""

    def __init__(self, post: Post) -> None:
        self.post = post
        self.stores: dict[str, Store] = {}
        self._starts: dict[str, Editor] = {}
        self._kept: dict[str, State] = {}

    def handle(self, text: str) -> None:
        request = json.loads(text)
        result = getattr(self, request["call"])(**request["given"])
        if "id" in request:
            self.post(request["id"], as_json(result))

    def add(self, name: str, opening: str) -> None:
        """Add a widget as it was saved."""
        self.adopt(name, Store(editor_from(opening), partial(scene, reset=RESET)))

    def adopt(self, name: str, store: Store) -> None:
        """Add a store, and send its scenes to the page from now on."""
        self.stores[name], self._starts[name] = store, store.editor
        self._kept[name] = store.editor.state
        store.send = partial(self._publish, name)

    def open(
        self, name: str, edits: Sequence[Edit], state: str | None = None, later: str | None = None
    ) -> dict[str, str]:
        """Start from a kept or linked state, or follow what the reader has done so far.

        `later` is what the reader made of that link on an earlier visit. It is only offered.
        """
        store, editor, problem = self.stores[name], self._starts[name], ""
        if state is not None:
            try:
                snapshot = solved(from_plain(json.loads(state), editor.state), editor.snapshot)
                note = editor.note if snapshot.state == editor.state else Note()
                editor = Editor(snapshot, note=note, original=editor.state)
            except Exception as error:  # a link can hold anything
                reason = str(error) if isinstance(error, FOR_THE_USER) else "It is damaged."
                problem = f"That link or saved work cannot be opened. {reason[:300]}"
        if later is not None:
            with suppress(Exception):  # so can the browser's storage
                work = from_plain(json.loads(later), self._starts[name].state)
                editor = replace(editor, later=None if work == editor.state else work)
        self._kept[name] = editor.state
        for edit in edits:
            editor = editor.after(edit)
        if edits:  # as the saved scenes are
            editor = replace(editor, snapshot=settled(editor.snapshot))
        store.replace(editor)
        return {"scene": store.message, "problem": problem}

    def edit(self, name: str, edit: Edit) -> None:
        store, kind = self.stores[name], edit["type"]
        state = store.editor.state
        if kind == "prove":
            store.refuse(edit, _NO_PROOF + (_COPY_CODE if "code" in state.controls else ""))
        elif kind == "table" and edit["file"].startswith(_WORKBOOKS):
            store.refuse(edit, _NO_WORKBOOK)
        else:
            is_recorded = isinstance(state.methods.get(state.method), RecordedFunction)
            if is_recorded and kind in _CHANGE_THE_NUMBERS:
                store.assign({"method": State.method})
            store.receive(edit)

    def state(self, name: str) -> str:
        """A widget's state as JSON, for a link or for the browser's storage."""
        return as_json(to_plain(self.stores[name].editor.state, self._starts[name].state))

    def _publish(self, name: str, message: str) -> None:
        # The state goes first, so that a page which is closed has kept all that it showed.
        editor = self.stores[name].editor
        only_looks = editor.later and not editor.history.has_edits  # that must not replace work
        if editor.state != self._kept[name] and not only_looks:
            self._kept[name] = editor.state
            self.post(f"state {name}", self.state(name))
        self.post(f"scene {name}", message)
