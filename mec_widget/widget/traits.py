"""Traits that are views of the widget's state."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import traitlets

from .snapshot import Snapshot

_T = TypeVar("_T")


class StateTrait(traitlets.TraitType[_T, Any], Generic[_T]):
    """Reads from the present snapshot, and hands assignments to the widget.

    An ordinary trait is stored before its observers can object. These are stored only once the
    whole new state is checked and solved, so no observer sees half of a change, and a refused
    assignment changes nothing.
    """

    def __init__(self, read: Callable[[Snapshot], _T], help: str, read_only: bool = False) -> None:
        super().__init__(help=help, read_only=read_only)
        self.read = read

    def get(self, obj: Any, cls: object = None) -> _T:
        value: _T = obj._value_of(self)
        return value

    def set(self, obj: Any, value: Any) -> None:
        obj._assign({self.name: value})
