"""Gives a lecturer's judge its own copy of the variables that it reads.

A function looks a global variable up when it runs, and by then a student may have used the name.
"""

import builtins
import copy
import functools
import inspect
from collections.abc import Callable, Iterator
from types import CellType, CodeType, FunctionType, MethodType
from typing import Any

import numpy as np


class _Globals(dict[str, Any]):
    """The copied variables. One that did not exist yet is read from the notebook."""

    def __init__(self, notebook: dict[str, Any]) -> None:
        super().__init__(__name__=notebook.get("__name__"), __builtins__=builtins)
        self.notebook = notebook

    def __missing__(self, name: str) -> Any:
        return getattr(builtins, name) if hasattr(builtins, name) else self.notebook[name]


def with_own_data(judge: Callable[[Any], object]) -> Callable[[Any], object]:
    """The judge, and the notebook's functions that it calls, with their variables as they are."""
    notebooks: dict[int, _Globals] = {}
    copies: dict[int, Any] = {}

    def own(value: Any) -> Any:
        if id(value) in copies:
            return copies[id(value)]
        if isinstance(value, FunctionType) and (value is judge or _is_from_a_notebook(value)):
            return own_function(value)
        if hasattr(value, "cache_clear") and _is_from_a_notebook(value.__wrapped__):
            return copies.setdefault(id(value), functools.cache(own(value.__wrapped__)))
        if isinstance(value, MethodType):
            return MethodType(own(value.__func__), value.__self__)
        if isinstance(value, functools.partial):
            return functools.partial(own(value.func), *own(value.args), **own(value.keywords))
        return copy_of(value, own)

    def own_function(function: FunctionType) -> FunctionType:
        notebook = function.__globals__
        variables = notebooks.setdefault(id(notebook), _Globals(notebook))
        cells = tuple(CellType() for _ in function.__closure__ or ())
        made = copies[id(function)] = FunctionType(function.__code__, variables, closure=cells)
        made.__defaults__, made.__kwdefaults__ = own(
            (function.__defaults__, function.__kwdefaults__)
        )
        made.__dict__ = function.__dict__
        for cell, given in zip(cells, function.__closure__ or (), strict=True):
            if given != CellType():  # an empty cell
                cell.cell_contents = own(given.cell_contents)
        for name in set(_names_in(function.__code__)) & notebook.keys() - variables.keys():
            variables[name] = own(notebook[name])
        return made

    if _is_from_a_notebook(inspect.getattr_static(type(judge), "__call__")):
        judge = judge.__call__  # type: ignore[operator]  # an instance of the lecturer's class
    copied: Callable[[Any], object] = own(judge)
    return copied


def copy_of(value: Any, inside: Callable[[Any], Any] | None = None) -> Any:
    """A copy of a list, dictionary, set or array, with `inside` applied to what it holds.

    Anything else is not copied: it may be a widget or a module.
    """
    inside = inside or copy_of
    if type(value) is dict:
        return {key: inside(each) for key, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(map(inside, value))
    return copy.copy(value) if isinstance(value, np.ndarray | set) else value


def is_unchanged(value: Any, copied: Any) -> bool:
    """Whether the value is still as it was when `copy_of` copied it."""
    if value is copied or type(value) is not type(copied):
        return value is copied
    if type(value) is dict:
        return [*value] == [*copied] and all(map(is_unchanged, value.values(), copied.values()))
    if type(value) in (list, tuple):
        return len(value) == len(copied) and all(map(is_unchanged, value, copied))
    if isinstance(value, np.ndarray):
        return (value.shape, value.tobytes()) == (copied.shape, copied.tobytes())
    return isinstance(value, set) and value == copied


def _is_from_a_notebook(function: Any) -> bool:
    """A module that was imported has a spec, and its variables are not the student's."""
    variables = getattr(function, "__globals__", None)
    return variables is not None and variables.get("__spec__") is None


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for each in code.co_consts:
        if isinstance(each, CodeType):
            yield from _names_in(each)
