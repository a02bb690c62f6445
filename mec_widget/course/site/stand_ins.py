"""What a page's worker gives a lesson that imports from a notebook's modules, which it lacks."""

import sys
from collections.abc import Sequence
from types import SimpleNamespace
from typing import Any

from ...widget.model import Model
from ...widget.pages.session import RESET

_MODULES = "IPython.display", "ipywidgets", "mec_widget.widget.widget"


def install(display: Any) -> None:
    """Make this module answer to the names of those. `display` shows values under the cell."""
    module = sys.modules[__name__]
    vars(module)["display"] = display
    ipython: Any = SimpleNamespace(display=module, get_ipython=lambda: None)
    sys.modules.update(dict.fromkeys(_MODULES, module), IPython=ipython)


def __getattr__(name: str) -> Any:
    if name.startswith("_"):
        raise AttributeError(name)
    raise ImportError(name=f"IPython or ipywidgets, for {name}")


class MECWidget(Model):
    _reset_text = RESET


class Box:
    def __init__(self, children: Sequence[Any] = (), **layout: Any) -> None:
        self.children = children


HBox = VBox = Box


def HTML(data: str) -> Any:
    return SimpleNamespace(_repr_html_=lambda: data)


def Markdown(data: str) -> Any:
    return SimpleNamespace(_repr_markdown_=lambda: data)


def Latex(data: str) -> Any:
    return SimpleNamespace(_repr_latex_=lambda: data)


def Math(data: str) -> Any:
    return Latex(f"$\\displaystyle {data.strip('$')}$")
