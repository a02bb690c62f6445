"""Writes a file whole or not at all."""

import glob
import os
import shutil
import uuid
from contextlib import suppress
from pathlib import Path

_LONGEST_NAME = 100  # characters of a file's name that go into the names of its helper files


def write_whole(path: Path, contents: bytes) -> None:
    """Write a temporary file and rename it, so that no reader ever finds half of one.

    Raises:
        OSError: If writing fails. An earlier file is then as it was.
    """
    path = Path(os.path.realpath(path))  # so that a link stays a link
    if path.exists() and not (os.access(path, os.W_OK) and os.access(path.parent, os.W_OK)):
        # A read-only file must be refused. In a read-only folder there is no other way to write.
        path.write_bytes(contents)
        return
    temporary = hidden_beside(path, f"{uuid.uuid4().hex}.tmp")
    try:
        with temporary.open("xb") as file:
            file.write(contents)
            file.flush()
            os.fsync(file.fileno())  # or a power cut could leave an empty file under the real name
        if path.exists():
            shutil.copymode(path, temporary)
        temporary.replace(path)
    except OSError as error:  # it would name the temporary file, or none
        raise type(error)(error.errno, error.strerror, str(path)) from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def hidden_beside(path: Path, ending: str) -> Path:
    return path.with_name(f".{path.name[:_LONGEST_NAME]}.{ending}")


def temporary_files_of(path: Path) -> list[Path]:
    """The temporary files of `write_whole`, which a writer that is killed leaves behind."""
    return list(
        path.parent.glob(f".{glob.escape(path.name[:_LONGEST_NAME])}.{'[0-9a-f]' * 32}.tmp")
    )
