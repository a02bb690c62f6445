"""What a page's worker gives a lesson that imports from a notebook's modules, which it lacks."""

import sys
from collections.abc import Callable, Sequence
from types import ModuleType, SimpleNamespace
from typing import Any

from ...widget.model import Model
from ...widget.pages.session import RESET


def install(display: Callable[..., None]) -> None:
    """Make those modules importable. `display` shows values under the running cell."""
    shown = _module("IPython.display", HTML, Markdown, Latex, Math, display=display)
    _module("IPython", display=shown, get_ipython=lambda: None)
    _module("ipywidgets", Box, HBox=Box, VBox=Box)
    _module("mec_widget.widget.widget", MECWidget)


def _module(name: str, *members: Any, **named: Any) -> ModuleType:
    module = sys.modules[name] = ModuleType(name)
    vars(module).update({each.__name__: each for each in members}, **named)
    return module


class MECWidget(Model):
    _reset_text = RESET


class Box:
    def __init__(self, children: Sequence[Any] = (), **layout: Any) -> None:
        self.children = children


def HTML(data: str) -> Any:
    return SimpleNamespace(_repr_html_=lambda: data)


def Markdown(data: str) -> Any:
    return SimpleNamespace(_repr_markdown_=lambda: data)


def Latex(data: str) -> Any:
    return SimpleNamespace(_repr_latex_=lambda: data)


def Math(data: str) -> Any:
    return Latex(f"$\\displaystyle {data.strip('$')}$")
