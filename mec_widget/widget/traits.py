"""Traits that are views of the widget's state."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Generic, TypeVar

import traitlets
from traitlets.utils.bunch import Bunch

from ..errors import InputError, InputTypeError
from .editor import Editor
from .snapshot import Snapshot
from .store import Store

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


class DictTrait(StateTrait[dict[Any, Any]]):
    """A trait whose value is a dictionary. Changing it, as by `w.methods[name] = f`, assigns it."""

    def get(self, obj: Any, cls: object = None) -> dict[Any, Any]:
        return _Assigning(obj, str(self.name), super().get(obj))


def _assigning(method: Callable[..., Any]) -> Callable[..., Any]:
    def change(self: "_Assigning", /, *arguments: Any, **keywords: Any) -> Any:
        value = dict(getattr(self.owner, self.trait))
        result = method(value, *arguments, **keywords)
        setattr(self.owner, self.trait, value)
        dict.clear(self)
        dict.update(self, getattr(self.owner, self.trait))
        return self if result is value else result

    return change


class _Assigning(dict[Any, Any]):
    def __init__(self, owner: object, trait: str, value: Mapping[Any, Any]) -> None:
        super().__init__(value)
        self.owner, self.trait = owner, trait

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)  # a copy is a plain dictionary

    __setitem__, __delitem__ = _assigning(dict.__setitem__), _assigning(dict.__delitem__)
    __ior__, update = _assigning(dict.__ior__), _assigning(dict.update)
    pop, popitem = _assigning(dict.pop), _assigning(dict.popitem)
    clear, setdefault = _assigning(dict.clear), _assigning(dict.setdefault)


class ReadOnlyDict(dict[str, Any]):
    """A part of a trait's value. A change to it would not reach the widget, so it is refused."""

    def __reduce__(self) -> tuple[Any, ...]:
        return dict, (dict(self),)

    def _refuse(self, *arguments: Any, **keywords: Any) -> Any:
        raise InputTypeError("This is a copy. Assign a new value to the whole trait.")

    __setitem__ = __delitem__ = __ior__ = update = pop = popitem = clear = setdefault = _refuse


class RefusedError(InputError, traitlets.TraitError):
    """A subclass's validator refused a value. The widget shows its message."""


class HasState(traitlets.HasTraits):
    """Reads, assigns and announces the `StateTrait`s of a class, all through one store."""

    def _follow(self, store: Store) -> None:
        """Connect the traits to a store. This must be done before any of them is used."""
        snapshot = store.editor.snapshot
        self._store = store
        self._held: dict[str, Any] | None = None  # inside `hold_trait_notifications`
        self._read: tuple[Snapshot, dict[str, Any]] = snapshot, {}  # the values read so far
        self._traits_by_name = self._state_traits()
        self._announced = dict.fromkeys(self._traits_by_name, snapshot)  # as observers last saw

    @classmethod
    def _state_traits(cls) -> dict[str, StateTrait[Any]]:
        """The traits by name, in the order of their declarations and of their announcements."""
        members = (item for each in reversed(cls.__mro__) for item in vars(each).items())
        return {name: member for name, member in members if isinstance(member, StateTrait)}

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Collect assignments, then check and solve them as one."""
        with self._store.lock, super().hold_trait_notifications():
            if self._held is not None:
                yield
                return
            held: dict[str, Any] = {}
            try:
                self._held = held
                yield
            finally:
                self._held = None
        if held:
            self._assign(held)

    def _value_of(self, trait: StateTrait[Any]) -> Any:
        with self._store.lock:
            if self._held and trait.name in self._held:
                return self._held[trait.name]
            if self._read[0] is not self._store.editor.snapshot:
                self._read = self._store.editor.snapshot, {}
            snapshot, values = self._read
            if trait.name not in values:  # once only: it may be a million floats
                values[str(trait.name)] = trait.read(snapshot)
            return values[str(trait.name)]

    def _assign(self, values: Mapping[str, Any]) -> None:
        with self._store.lock:
            if self._held is not None:
                self._held.update(values)
                return
        try:
            self._store.assign(values)
        finally:  # an interrupt may have come after the change was made
            self._tell_observers()

    def _validated(self, before: Editor, editor: Editor) -> Editor:
        """The editor after a subclass's `@traitlets.validate` methods have seen what changed."""
        for name, trait in self._traits_by_name.items():
            if not (validator := self._trait_validators.get(name)):
                continue
            if (value := trait.read(editor.snapshot)) == trait.read(before.snapshot):
                continue
            try:
                valid = validator(self, Bunch(trait=trait, value=value, owner=self))
            except (traitlets.TraitError, ValueError) as error:
                raise RefusedError(str(error)) from error
            if valid is not value:  # the correction is a part of the same step, and of its drag
                editor = replace(editor, snapshot=editor.after_assigning({name: valid}).snapshot)
        return editor

    def _tell_observers(self) -> None:
        """Announce the changes. This follows the scene, so that no observer delays the screen."""
        for name, trait in self._traits_by_name.items():
            # Always the present value: an observer, or another thread, may have assigned since.
            with self._store.lock:
                before, now = self._announced[name], self._store.editor.snapshot
                self._announced[name] = now
            if now is not before and self._is_observed(name):
                old, new = trait.read(before), trait.read(now)
                if old != new:
                    self._notify_trait(name, old, new)

    def _is_observed(self, name: str) -> bool:
        notifiers = (self._trait_notifiers.get(key, {}) for key in (name, traitlets.All))
        return any(any(by_type.values()) for by_type in notifiers)
