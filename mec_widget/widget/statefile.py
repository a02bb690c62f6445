"""The file that `keep=` names: versioned JSON, which is replaced whole or not at all.

It holds the work of the last few calls, each under a hash of that call's arguments. The newest is
at the top level, and the others are in the list `earlier`.
"""

import errno
import json
import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any, TypeVar

from ..files import hidden_beside, temporary_files_of, write_whole

_FORMAT = "mec-widget state"
_VERSION = 1
_MOST_BYTES = 300_000_000  # eight marginals of a million outcomes take about 200 MB
_MOST_CALLS = 8
_PAUSES = (0.02, 0.05, 0.1, 0.2, 0.4, 0.8)  # seconds between tries
_LOCK_SECONDS = 10

Entry = dict[str, Any]
"""The fields of a `Call`, the key "state", and "looked" if only another view was opened."""

_T = TypeVar("_T")


class UnreadableError(Exception):
    """Something is at the path that must not be overwritten. The text says what is wrong."""


def read(path: Path) -> list[Entry]:
    """The file's entries, newest first. There are none if there is no file.

    Raises:
        UnreadableError: If it is another kind of file.
        OSError: If it cannot be read just now.
    """
    if not _patiently(path.exists):
        return []
    if not path.is_file() or path.stat().st_size > _MOST_BYTES:
        raise UnreadableError("it is not a widget's file")
    try:
        contents = json.loads(_patiently(path.read_bytes))
    except (ValueError, RecursionError) as error:
        raise UnreadableError("it is damaged, or is not a widget's file") from error
    if not isinstance(contents, dict) or contents.pop("format", None) != _FORMAT:
        raise UnreadableError("it is not a widget's file")
    if contents.pop("version", None) != _VERSION:
        raise UnreadableError("it was written by another version of mec-widget")
    match contents.pop("earlier", []):
        case list(earlier) if all(map(_is_entry, [contents, *earlier])):
            return [contents, *earlier]
    raise UnreadableError("it is damaged")


def is_writable(path: Path) -> bool:
    """Whether `write` can be expected to work. It makes no file or folder to find out."""
    # Unlike `Path.exists`, this does not raise for a folder that may not be entered.
    folder = next((each for each in path.parents if os.access(each, os.F_OK)), None)
    if not (folder and folder.is_dir() and os.access(folder, os.W_OK | os.X_OK)):
        return False
    return not os.access(path, os.F_OK) or os.access(path, os.W_OK)


@contextmanager
def locked(path: Path) -> Iterator[None]:
    """Keeps other processes from writing between this one's `read` and its `write`.

    It makes the file's folder, if that is missing.

    Raises:
        PermissionError: If another process does not let go. The system frees a killed one's lock.
    """
    path.parent.mkdir(parents=True, exist_ok=True)
    with ExitStack() as stack:
        if sys.platform != "emscripten":  # a web page has one process, and lacks this package
            import filelock

            try:
                stack.enter_context(filelock.FileLock(hidden_beside(path, "lock"), _LOCK_SECONDS))
            except filelock.Timeout:
                raise PermissionError(errno.EACCES, "another program is writing it") from None
            except (OSError, NotImplementedError):
                pass  # some network drives have no locks, and the work must be kept there too
        yield


def write(path: Path, entry: Entry, others: list[Entry]) -> None:
    """Replace the file. Call it inside `locked`, with the other entries that were read there.

    Raises:
        OSError: If writing fails. The earlier file is then as it was.
    """
    # Entries with work in them come first, so that looking at a view pushes none of them out.
    room = _MOST_CALLS if "looked" in entry else _MOST_CALLS - 1
    earlier = sorted(others, key=lambda each: "looked" in each)[:room]
    contents = {"format": _FORMAT, "version": _VERSION, **entry, "earlier": earlier}
    while len(text := json.dumps(contents, allow_nan=False)) >= _MOST_BYTES and earlier:
        earlier.pop()
    _patiently(lambda: write_whole(path, f"{text}\n".encode()))
    _remove_leftovers(path)


def _is_entry(entry: Any) -> bool:
    match entry:
        case {"arguments": str(), "state": dict()}:
            checksums = entry.get("checksums", [])
            return isinstance(checksums, list) and all(type(each) is float for each in checksums)
    return False


def _remove_leftovers(path: Path) -> None:
    """Delete the temporary files that killed writers left."""
    with suppress(OSError):
        for each in temporary_files_of(path):
            each.unlink()
        for each in path.parent.glob(f".{'[0-9a-f]' * 32}.tmp"):  # as version 0.3 named them
            with each.open("rb") as file:
                is_ours = _FORMAT.encode() in file.read(40)
            if is_ours:
                each.unlink()


def _patiently(action: Callable[[], _T]) -> _T:
    """Retry a file action, as on Windows a virus scanner or OneDrive may hold a file briefly."""
    for pause in _PAUSES:
        with suppress(PermissionError, FileNotFoundError):
            return action()
        time.sleep(pause)
    return action()
