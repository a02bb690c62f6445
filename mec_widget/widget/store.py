"""Holds the widget's present editor, and changes it wholly or not at all.

A change has three stages.

1. Prepare: make the new editor and its scene. This changes nothing, so it may fail anywhere.
2. Commit: one assignment, which an interrupt cannot divide.
3. Publish: bring the proof's thread, the kept file and the browser into line with what is
   committed. This can be repeated without harm, and is repeated if it is interrupted.
"""

import itertools
import threading
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ..errors import InputError, log_fault
from ..teaching.comparison import SLOW_SECONDS
from .editor import Editor
from .proving import Proof
from .replies import Reply, answer, failure
from .scene import Message, as_json
from .views.view import Edit


@dataclass(frozen=True)
class _Version:
    """An editor, its scene, the reply to the browser's latest edit, and both of those as JSON.

    While the scene is only a preview, `fallback` is the last version whose scene was not.
    """

    editor: Editor
    scene: Message
    reply: Reply | None
    message: str
    fallback: "_Version | None" = None


class Store:
    """The model behind every screen. Edits, cells and threads can arrive at once, hence `lock`.

    Args:
        draw: Gives an editor's scene.
        send: Is given the message after each change. It can be set later.
        validate: Is given the present editor and the next. It returns the one to take, or raises.
    """

    def __init__(
        self,
        editor: Editor,
        draw: Callable[[Editor], Message],
        send: Callable[[str], None] = lambda message: None,
        validate: Callable[[Editor, Editor], Editor] = lambda before, editor: editor,
    ) -> None:
        self.lock = threading.RLock()
        self._draw, self.send, self._validate = draw, send, validate
        self._running: Proof | None = None
        self._revisions = itertools.count(1)
        self._version = self._prepared(editor, None)

    @property
    def editor(self) -> Editor:
        return self._version.editor

    @property
    def message(self) -> str:
        """The present scene with its reply. Each has a new number, so that it is always sent."""
        return self._version.message

    def assign(self, values: Mapping[str, Any]) -> None:
        """Apply traits assigned in Python. Any error goes to the code that assigned them."""
        with self.lock:
            before = self._version
            try:
                editor = self._validate(before.editor, before.editor.after_assigning(values))
                self._version = self._prepared(editor, before.reply)
                self._publish()
            except BaseException:
                if self._version is not before:
                    self._version = self._replying(self._version, before.reply)
                    self._publish()
                raise

    def receive(self, edit: Edit) -> None:
        """Apply an edit from the browser. The browser waits for the answer, so always send one."""
        with self.lock:
            before, start = self._version, time.monotonic()
            try:
                editor, reply = answer(before.editor, edit)
                if editor is before.editor:
                    self._version = self._replying(before, reply)
                else:
                    self._version = self._prepared(self._validate(before.editor, editor), reply)
                self._publish()
            except BaseException as error:
                if self._version is before:
                    is_late = time.monotonic() - start > SLOW_SECONDS
                    reply = failure(edit, error) | {"late": is_late}
                    self._version = self._replying(before.fallback or before, reply)
                else:
                    self._version = self._replying(self._version, self._version.reply)
                    if not isinstance(error, KeyboardInterrupt):
                        log_fault("An edit was made, but sending it failed", error)
                self._publish()

    def refuse(self, edit: Edit, reason: str) -> None:
        """Answer an edit that this host cannot make."""
        self._version = self._replying(self._version, failure(edit, InputError(reason)))
        self._publish()

    def replace(self, editor: Editor) -> None:
        """Start afresh from another editor."""
        self._version = self._prepared(editor, None)
        self._publish()

    def close(self) -> None:
        """End the work in the background."""
        if self._running:
            self._running.stop()

    def _prepared(self, editor: Editor, reply: Reply | None) -> _Version:
        fallback = (self._version.fallback or self._version) if editor.postponed else None
        scene = self._draw(editor.on_screen())
        return _Version(editor, scene, reply, self._message(scene, reply), fallback)

    def _replying(self, version: _Version, reply: Reply | None) -> _Version:
        return replace(version, reply=reply, message=self._message(version.scene, reply))

    def _message(self, scene: Message, reply: Reply | None) -> str:
        return as_json({**scene, "revision": next(self._revisions), "reply": reply})

    def _publish(self) -> None:
        proof = self.editor.proof
        if self._running and self._running is not proof:
            self._running.stop()
        self._running = proof
        if proof:
            proof.start()
        self.send(self.message)
