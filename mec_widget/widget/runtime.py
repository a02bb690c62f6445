"""The front end and Vega, in one hidden widget that all the others share.

anywidget sends and saves a widget's code once for each instance, and ours is nearly a megabyte.
So each `MECWidget` carries only a loader, which imports the code from here.

Colab gives each output a frame of its own, where other projects' hidden widgets have gone
missing. There every widget carries the code itself.
"""

import functools
import hashlib
import sys
from importlib.resources import files
from typing import Any

import anywidget
import traitlets


@functools.cache
def static(name: str) -> str:
    try:
        return (files("mec_widget") / "static" / name).read_text(encoding="utf-8")
    except FileNotFoundError:
        raise FileNotFoundError(
            "The widget's front end is not built. Install the package with pip, "
            "or run `make bundle` in a checkout."
        ) from None


def specs() -> str:
    """The Vega-Lite specification of every live picture, as JSON."""
    return static("specs.json")


@functools.cache
def digest() -> str:
    """Names this build, so that a page imports it once however many widgets it shows."""
    return hashlib.sha256((static("app.js") + specs()).encode()).hexdigest()[:16]


def _code() -> dict[str, str]:
    return {"_source": static("app.js"), "_specs": specs()}


class Runtime(anywidget.AnyWidget):
    _esm = "export default {}"
    _source = traitlets.Unicode().tag(sync=True)
    _specs = traitlets.Unicode().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(**_code())

    @property
    def is_open(self) -> bool:
        if self.comm is None:
            return False
        # marimo closes the comm alone. Outside a kernel, older ipykernels never open it.
        return not (getattr(self.comm, "_closed", False) and getattr(self.comm, "kernel", True))


_shared: Runtime | None = None


def _shared_runtime() -> Runtime:
    """Made anew if it was closed, as marimo does when the cell that made it runs again."""
    global _shared
    if _shared is None or not _shared.is_open:
        _shared = Runtime()
    return _shared


def front_end() -> dict[str, Any]:
    """The traits by which a new widget's loader finds the code."""
    code = _code() if "google.colab" in sys.modules else {"_runtime": _shared_runtime()}
    return {"_esm": static("loader.js"), "_digest": digest(), **code}
