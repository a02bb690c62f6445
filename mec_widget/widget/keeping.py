"""`keep=`: starts a widget from the state in a file, and writes each later state there.

A change only notes the new state. A timer's thread writes the newest one a moment later, so a
drag never waits for the disk.
"""

import atexit
import math
import os
import threading
import time
import warnings
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ..core.marginal import same_marginals
from ..errors import InputError, InputTypeError
from . import statefile
from .editor import Editor
from .fingerprint import Call
from .lecture import is_only_looked_at
from .note import Note
from .solving import solved
from .state import State
from .stored import from_plain, how_to_restore, missing_methods, to_plain, with_stand_ins

DELAY = 0.3  # seconds from a change to its writing; a drag then writes three times a second
_RETRY_DELAY = 5  # seconds, after another program has held the file
_UNREAD = "it has work that could not be read. Run the cell again to get it back."


# By file and call, the newest state that is not written yet. So if two widgets share both, the
# later change wins.
_unwritten: dict[tuple[Path, Call], tuple["Keeper", State]] = {}
_writing = threading.RLock()  # reentrant: collecting an old widget as garbage flushes its file
_being_written: set[Path] = set()


class Keeper:
    """Keeps one widget's state in one file.

    Attributes:
        problem: Why the state is not being kept, or "" if it is.
    """

    def __init__(self, path: object, original: State) -> None:
        """`original` is the state that the code asks for."""
        if not isinstance(path, str | os.PathLike):
            raise InputTypeError(f'keep must be a file name, such as "demo.json", not {path!r}.')
        if not Path(path).name:
            raise InputError(f'keep must be a file name, such as "demo.json", not {path!r}.')
        self.problem = ""
        self._name = os.fspath(path)
        # Absolute, since the working folder may change, and with links followed, so they survive.
        self._path = Path(os.path.realpath(Path(path).expanduser()))
        self._original, self._call = original, Call.of(original)
        self._key = self._path, self._call
        self._latest = original
        self._timer_due = self._retry_due = -math.inf
        self._may_write = True
        self._has_read = False

    def first_editor(self) -> Editor:
        """The editor at the state that the same call last had, or else at the code's state."""
        self.flush()  # the cell may have run again just after a change
        editor = Editor(solved(self._original))
        if not statefile.is_writable(self._path):
            self._stop("it cannot be written to. Choose another place for keep.")
        try:
            editor = self._restored(editor)
            self._has_read = True
        except statefile.UnreadableError as error:
            self._leave_alone(error)
        except OSError as error:
            self._warn(f"it cannot be read ({error.strerror}). Try running the cell again.")
        self._latest = editor.state
        return editor

    def keep(self, editor: Editor) -> None:
        """Have the editor's state written soon, if it is a new one."""
        work, latest = editor.state, self._latest
        is_same = work == latest and work.has_work == latest.has_work
        if (is_same and same_marginals(work.marginals, latest.marginals)) or not self._may_write:
            return
        _unwritten[self._key] = self, work
        # A timer that was started less than DELAY ago has not run yet, and will find this state.
        if time.monotonic() >= self._timer_due:
            due = time.monotonic() + DELAY
            try:
                self._flush_after(DELAY, holds_exit=True)
                self._timer_due = due
            except RuntimeError:  # this kernel has no threads
                self.flush()
        self._latest = work

    def flush(self) -> None:
        """Write now whatever is waiting to be written to this file."""
        with _writing:
            if self._path in _being_written:  # it would wait for the lock that this thread holds
                return
            try:
                _being_written.add(self._path)
                for key in [key for key in list(_unwritten) if key[0] == self._path]:
                    keeper, work = _unwritten.pop(key)
                    keeper._write(work)
            finally:
                _being_written.discard(self._path)

    def _flush_after(self, seconds: float, holds_exit: bool) -> None:
        timer = threading.Timer(seconds, self.flush)
        timer.daemon = not holds_exit
        timer.start()

    def _restored(self, start: Editor) -> Editor:
        if waiting := _unwritten.get(self._key):  # it is newer than the file, which is held
            keeper, work = waiting
            plain = to_plain(work, keeper._original)
        else:
            entries = statefile.read(self._path)
            ours = [each["state"] for each in entries if self._call.owns(each)]
            if not ours:
                text = f"{self._name} has work from other arguments. That call will find it again."
                return replace(start, note=Note(text)) if entries else start
            plain = ours[0]
        try:
            snapshot = solved(from_plain(plain, self._original), start.snapshot)
        except (ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
            reason = str(error).rstrip(".")
            raise statefile.UnreadableError(f"its state cannot be restored ({reason})") from error
        missing = missing_methods(plain, self._original)
        kept = with_stand_ins(plain, self._original) if missing else None
        chosen = replace(kept, methods=snapshot.state.methods) if kept else snapshot.state
        notes = [] if chosen == self._original else [f"Restored from {self._name}."]
        if missing:
            notes.append(how_to_restore(missing))
        if not notes and same_marginals(snapshot.state.marginals, self._original.marginals):
            return start
        return Editor(snapshot, note=Note(" ".join(notes)), original=self._original, kept=kept)

    def _write(self, work: State) -> None:
        entry = {**self._call.fields(), "state": to_plain(work, self._original)}
        if is_only_looked_at(work, self._original):
            entry["looked"] = True
        try:
            with statefile.locked(self._path):
                entries = statefile.read(self._path)  # another process may have written meanwhile
                others = [each for each in entries if not self._call.owns(each)]
                if others != entries and not self._has_read:
                    self._stop(_UNREAD)
                    return
                statefile.write(self._path, entry, others)
        except statefile.UnreadableError as error:
            self._leave_alone(error)
        except OSError as error:  # a full disk may be cleared, and another program may let go
            _unwritten.setdefault(self._key, (self, work))
            if isinstance(error, PermissionError) and time.monotonic() >= self._retry_due:
                self._retry_due = time.monotonic() + _RETRY_DELAY
                with suppress(RuntimeError):
                    self._flush_after(_RETRY_DELAY, holds_exit=False)
            self._warn(f"it cannot be written to just now ({error.strerror}).")
        else:
            self.problem, self._has_read = "", True

    def _leave_alone(self, error: statefile.UnreadableError) -> None:
        self._stop(f"{error}. The file is left as it is. Delete it, or give keep another name.")

    def _stop(self, reason: str) -> None:
        self._may_write = False
        self._warn(reason)

    def _warn(self, reason: str) -> None:
        is_first = not self.problem
        self.problem = f"Changes are not kept in {self._name}: {reason}"
        if is_first:
            warnings.warn(self.problem, stacklevel=2)


@atexit.register
def _try_once_more() -> None:
    for keeper, _ in list(_unwritten.values()):
        keeper.flush()
