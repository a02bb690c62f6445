"""Converts a Vega-Lite specification to an image, or to Vega, with vl-convert.

vl-convert has a JavaScript engine, which reserves tens of gigabytes of address space when it
starts. If the system refuses, the engine ends the whole process, and no exception can be caught.
So where address space is limited, as on many university servers, it runs in a child process.
"""

import importlib.util
import json
import subprocess
import sys
from pathlib import Path
from typing import Any, Literal

from ..errors import InputError, MissingPackageError
from .lazy import alt

Format = Literal["svg", "png", "pdf", "vega"]

_REFUSED = 3  # the child's exit status when vl-convert does not accept the specification
_engine_failed = False  # in a child process, so there is no need to start another


class CannotConvertError(RuntimeError):
    """The JavaScript engine cannot start on this machine."""


def convert(spec: dict[str, Any], to: Format, scale: float = 1) -> bytes:
    """The contents of a file in that format. `scale` is a PNG's pixels to one of the chart's.

    Raises:
        ImportError: vl-convert is not installed.
        CannotConvertError: It cannot run here.
        ValueError: It does not accept the specification.
    """
    if importlib.util.find_spec("vl_convert") is None:
        raise MissingPackageError(f"Saving as {to} needs vl-convert: pip install vl-convert-python")
    major, minor, *_ = alt.SCHEMA_VERSION.removeprefix("v").split(".")
    options: dict[str, Any] = {"vl_version": f"{major}.{minor}"}
    if to == "png":
        options["scale"] = scale
    if _address_space_is_limited():
        return _convert_in_child(spec, to, options)
    return _convert_here(spec, to, options)


def _address_space_is_limited() -> bool:
    if sys.platform == "win32":
        return False
    import resource

    if resource.getrlimit(resource.RLIMIT_AS)[0] != resource.RLIM_INFINITY:
        return True
    try:  # in mode 2, Linux counts memory that is only reserved as if it were used
        return Path("/proc/sys/vm/overcommit_memory").read_text().strip() == "2"
    except OSError:
        return False


def _convert_here(spec: dict[str, Any], to: Format, options: dict[str, Any]) -> bytes:
    import vl_convert

    result = getattr(vl_convert, f"vegalite_to_{to}")(spec, **options)
    if isinstance(result, dict):
        result = json.dumps(result)
    return result.encode() if isinstance(result, str) else bytes(result)


def _convert_in_child(spec: dict[str, Any], to: Format, options: dict[str, Any]) -> bytes:
    global _engine_failed
    if not _engine_failed:
        # The child finds packages where this process does.
        code = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as it; it.serve()"
        child = subprocess.run(
            [sys.executable, "-c", code, *sys.path],
            input=json.dumps([spec, to, options]).encode(),
            capture_output=True,
        )
        if child.returncode == 0:
            return child.stdout
        if child.returncode == _REFUSED:
            raise InputError(child.stderr.decode(errors="replace"))
        _engine_failed = True
    raise CannotConvertError(
        "vl-convert cannot draw here, because this machine limits a program's address space "
        "(ulimit -v), and its JavaScript engine needs about 65 GB of that. "
        "A widget can still be saved as .html."
    )


def serve() -> None:
    """The child process: read one request from standard input, and write the result."""
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # a crash must leave no core file
    try:
        sys.stdout.buffer.write(_convert_here(*json.load(sys.stdin)))
    except ValueError as error:
        sys.stderr.write(str(error))
        sys.exit(_REFUSED)
