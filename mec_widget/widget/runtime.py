"""The front end and Vega, in one hidden widget that all the others share.

anywidget sends and saves a widget's code once for each instance, and ours is nearly a megabyte.
So each `MECWidget` carries only a loader, which imports the code from here.

Colab gives each output a frame of its own, where other projects' hidden widgets have gone
missing. There every widget carries the code itself.

VS Code does not ask a running kernel for its widgets when it reconnects, so its page can lack a
hidden widget that Python still holds. The loader then asks for the code with `CODE_REQUEST`.
"""

import functools
import hashlib
import sys
from importlib.resources import files
from typing import Any

import anywidget
import traitlets

CODE_REQUEST = "send code"
"""The type of the message that `js/loader.ts` sends when it cannot find the hidden widget."""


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
        if not getattr(self.comm, "kernel", True):
            return True  # outside a kernel, older ipykernels mark every comm as closed
        return not getattr(self.comm, "_closed", False)  # marimo closes the comm, not the widget


_shared: Runtime | None = None


def _shared_runtime() -> Runtime:
    """The shared widget, remade if it was closed, as marimo does when its cell runs again."""
    global _shared
    if _shared is None or not _shared.is_open:
        _shared = Runtime()
    return _shared


def front_end() -> dict[str, Any]:
    """The traits by which a new widget's loader finds the code."""
    code = _code() if "google.colab" in sys.modules else {"_runtime": _shared_runtime()}
    return {"_esm": static("loader.js"), "_digest": digest(), **code}


def send_code(widget: anywidget.AnyWidget) -> None:
    """Make a widget carry the code itself from now on, as in Colab."""
    with widget.hold_sync():
        for name, text in _code().items():
            widget.set_trait(name, text)
