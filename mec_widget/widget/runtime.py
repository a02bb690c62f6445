"""The front end and Vega, in one hidden widget that all the others share.

anywidget sends and saves a widget's code once for each instance, and ours is nearly a megabyte.
So each `MECWidget` carries only a loader, which imports the code from here.
"""

import functools
import hashlib
from importlib.resources import files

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


class Runtime(anywidget.AnyWidget):
    _esm = "export default {}"
    _source = traitlets.Unicode().tag(sync=True)
    _specs = traitlets.Unicode().tag(sync=True)

    def __init__(self) -> None:
        super().__init__(_source=static("app.js"), _specs=specs())

    @property
    def is_open(self) -> bool:
        return self.comm is not None and not getattr(self.comm, "_closed", False)


_shared: Runtime | None = None


def shared_runtime() -> Runtime:
    """Made anew if it was closed, as marimo does when the cell that made it runs again."""
    global _shared
    if _shared is None or not _shared.is_open:
        _shared = Runtime()
    return _shared
