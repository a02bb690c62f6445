"""Traits that are views of the widget's state."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import traitlets

from .snapshot import Snapshot

_T = TypeVar("_T")

if TYPE_CHECKING:
    _Trait = traitlets.TraitType[_T, Any]
else:  # Colab's traitlets is from before traits took type arguments

    class _Trait(traitlets.TraitType, Generic[_T]):
        pass


class StateTrait(_Trait[_T]):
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
