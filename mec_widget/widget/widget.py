"""`MECWidget`: connects the editor to traits on one side and to the browser on the other."""

import dataclasses
import os
import threading
import weakref
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from typing import Any, Self

import anywidget
import ipywidgets
import traitlets

from ..applications.joint import as_table
from ..core.checks import Family, refuse_keywords
from ..core.marginal import MarginalLike
from . import export
from .code import to_code
from .editor import Editor
from .examples import PAPER
from .replies import answer
from .runtime import Runtime, front_end
from .scene import as_json, scene
from .snapshot import Snapshot
from .traits import StateTrait

_QUICK_TO_SETTLE = 16  # outcomes; a saved notebook then has every mark even if it was never opened

_open: "weakref.WeakSet[MECWidget]" = weakref.WeakSet()


class MECWidget(anywidget.AnyWidget):
    """Editable marginals around a live heatmap of their coupling.

    Args:
        p, q, more: Two to eight marginals, in any form that `couple` takes. By default, the
            paper's example.
        method, alpha, family, traits: Initial values for the traits of those names.

    Every trait can be assigned, observed and linked. A bad value raises `ValueError` or
    `TypeError` and changes nothing. Inside `hold_trait_notifications` several traits change
    together and are solved once.

    >>> w = MECWidget([0.5, 0.5], [0.5, 0.25, 0.25])
    >>> w.marginals = [[0.75, 0.25], [0.75, 0.25]]
    >>> round(w.coupling.entropy(), 3)
    0.811
    """

    marginals = StateTrait(
        lambda now: tuple(tuple(each.probabilities.tolist()) for each in now.state.marginals),
        "Each marginal's probabilities. Bare numbers keep the present names and labels.",
    )
    labels = StateTrait(
        lambda now: tuple(each.labels for each in now.state.marginals), "Each marginal's labels."
    )
    names = StateTrait(lambda now: now.state.names, "Each marginal's name.")
    method = StateTrait(lambda now: now.state.method, "A method of `couple`.")
    alpha = StateTrait(lambda now: now.state.alpha, "The order, from 0 to infinity.")
    family = StateTrait(lambda now: now.state.family, "'renyi' or 'tsallis'.")
    mix = StateTrait(lambda now: now.state.mix, "The share of the independent coupling, 0 to 1.")
    view = StateTrait(lambda now: now.state.view, "The open view, or None.")
    views = StateTrait(lambda now: now.state.views, "The views that have a tab.")
    controls = StateTrait(lambda now: now.state.controls, "The controls that are shown.")
    frozen = StateTrait(lambda now: now.state.frozen, "Marginals that only Python can change.")
    locked = StateTrait(lambda now: now.state.locked, "Locked outcomes, as (marginal, outcome).")
    pair = StateTrait(lambda now: now.state.pair, "The marginals on the rows and on the columns.")
    sort = StateTrait(lambda now: now.state.sort, "Whether the largest outcomes come first.")
    log_scale = StateTrait(lambda now: now.state.log_scale, "Whether colour is logarithmic.")
    step = StateTrait(lambda now: now.state.step, "How many steps the Steps view has taken.")
    choices = StateTrait(lambda now: dict(now.state.choices), "Its choices, as `trace` takes them.")
    moves = StateTrait(lambda now: now.state.moves, "The cells placed by hand, in order.")
    coupling = StateTrait(lambda now: now.coupling, "The present `Coupling`.", read_only=True)
    built = StateTrait(
        lambda now: now.by_hand.coupling if now.by_hand else None,
        "The `Coupling` built by hand, or None until it is complete.",
        read_only=True,
    )

    # The browser never writes these. It sends edits as messages, and each is answered by a scene.
    _esm = traitlets.Unicode().tag(sync=True)
    _runtime = traitlets.Instance(Runtime, allow_none=True).tag(
        sync=True, **ipywidgets.widget_serialization
    )
    _source = traitlets.Unicode().tag(sync=True)
    _specs = traitlets.Unicode().tag(sync=True)
    _digest = traitlets.Unicode().tag(sync=True)
    _id = traitlets.Unicode().tag(sync=True)
    _scene = traitlets.Unicode().tag(sync=True)

    # marimo reruns dependent cells only when the browser writes a trait, so it writes this one.
    _edited = traitlets.Int().tag(sync=True)

    def __init__(
        self,
        p: "MarginalLike | None" = None,
        q: "MarginalLike | None" = None,
        *more: MarginalLike,
        method: str = "cgv",
        alpha: float = 1.0,
        family: Family = "renyi",
        **traits: Any,
    ) -> None:
        layout = {"layout": traits.pop("layout")} if "layout" in traits else {}
        table = traits.pop("_table", None)
        settable = [name for name, trait in _STATE_TRAITS.items() if not trait.read_only]
        refuse_keywords("MECWidget", [name for name in traits if name not in settable], settable)
        given = [p] if q is None and not more else [p, q, *more]
        marginals = PAPER if all(each is None for each in given) else given
        values = {"marginals": marginals, "method": method, "alpha": alpha, "family": family}
        self._editor = Editor({**values, **traits, "table": table})
        if sum(self._editor.snapshot.comparison.sizes) <= _QUICK_TO_SETTLE:
            self._editor.snapshot.settle()

        # Edits, cells and threads can all arrive at once; each change is made whole under this.
        self._lock = threading.RLock()
        self._held: dict[str, Any] | None = None
        self._read: tuple[Snapshot, dict[str, Any]] = self._editor.snapshot, {}
        self._announced = dict.fromkeys(_STATE_TRAITS, self._editor.snapshot)
        self._revision = 0
        self._reply: dict[str, Any] | None = None
        super().__init__(**front_end(), _scene=self._next_scene(), **layout)
        self._id = self.model_id
        self._owns_layout = not layout
        self.on_msg(MECWidget._receive)
        for widget in _open:
            widget._runtime = self._runtime
        _open.add(self)

    @classmethod
    def from_joint(cls, table: object, *, normalize: bool = False, **traits: Any) -> Self:
        """Open on a table's marginals, with the table's own entropy marked on the ruler.

        `table` is in any form that `functional_representation` takes.
        """
        joint = as_table(table, normalize)
        return cls(*joint.marginals, _table=joint, **traits)

    def to_code(self) -> str:
        """Python source that rebuilds the present state exactly, as a widget named `w`."""
        return to_code(self._editor.state)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write a page that needs no kernel or network (.html), or a figure (.svg, .png, .pdf)."""
        with self._lock:
            export.save(self._editor, path)

    @contextmanager
    def hold_trait_notifications(self) -> Iterator[None]:
        """Collect assignments, then check and solve them as one."""
        with self._lock, super().hold_trait_notifications():
            if self._held is not None:
                yield
                return
            held = self._held = {}
            try:
                yield
            finally:
                self._held = None
        if held:
            self._assign(held)

    def close(self) -> None:
        """Remove every view, and let the kernel free the widget."""
        if self.comm is not None and self._owns_layout:
            self.layout.close()  # ipywidgets would keep it for ever
        _open.discard(self)
        if hasattr(self, "_editor"):  # `__del__` comes here even if the arguments were refused
            self._editor.close()
        super().close()

    def _value_of(self, trait: StateTrait[Any]) -> Any:
        with self._lock:
            if self._held and trait.name in self._held:
                return self._held[trait.name]
            if self._read[0] is not self._editor.snapshot:
                self._read = self._editor.snapshot, {}
            snapshot, values = self._read
            if trait.name not in values:  # once only: it may be a million floats
                values[str(trait.name)] = trait.read(snapshot)
            return values[str(trait.name)]

    def _assign(self, values: Mapping[str, Any]) -> None:
        with self._lock:
            if self._held is not None:
                self._held.update(values)
                return
        with self._changing():
            self._editor.assign(values)

    def _receive(self, edit: Mapping[str, Any], buffers: object) -> None:
        with self._changing():
            self._reply = answer(self._editor, edit)

    @contextmanager
    def _changing(self) -> Iterator[None]:
        """Send the scene first, so that no observer delays it, and then tell the observers."""
        with self._lock:
            yield
            self._scene = self._next_scene()
        for name, trait in _STATE_TRAITS.items():
            # Always the present value: an observer, or another thread, may have assigned since.
            with self._lock:
                before, now = self._announced[name], self._editor.snapshot
                self._announced[name] = now
            if now is not before and self._is_observed(name):
                old, new = trait.read(before), trait.read(now)
                if old != new:
                    self._notify_trait(name, old, new)

    def _is_observed(self, name: str) -> bool:
        notifiers = (self._trait_notifiers.get(key, {}) for key in (name, traitlets.All))
        return any(any(by_type.values()) for by_type in notifiers)

    def _next_scene(self) -> str:
        self._revision += 1
        return as_json({**scene(self._editor), "revision": self._revision, "reply": self._reply})

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The widget, with a still picture for viewers that cannot show widgets."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        return {**data, **export.stills(self._editor.snapshot)}, metadata

    # ipywidgets 7 has such a method, which IPython would prefer, and which sends no still picture.
    _ipython_display_ = None

    def __reduce__(self) -> tuple[Any, ...]:
        """A copy is a new widget in the same state, without the observers and the history."""
        state = self._editor.state
        values = {field.name: getattr(state, field.name) for field in dataclasses.fields(state)}
        # anywidget gives each instance a subclass of its own, which pickle could not find by name.
        kind = [each for each in type(self).__mro__ if each.__name__ == type(self).__name__][-1]
        return _restore, (kind, values)

    def __copy__(self) -> Any:
        restore, arguments = self.__reduce__()
        return restore(*arguments)

    def __deepcopy__(self, memo: object) -> Any:
        return self.__copy__()  # a state cannot change, so it can be shared

    def __repr__(self) -> str:
        shape = "×".join(map(str, self.coupling.shape))
        return f"<MECWidget {shape}, method={self.method!r}, alpha={self.alpha:g}>"


def _restore(kind: type[MECWidget], values: Mapping[str, Any]) -> MECWidget:
    """Pickles name this function, so it keeps its name and its module."""
    traits = dict(values)
    marginals, table = traits.pop("marginals"), traits.pop("table")
    widget = kind.__new__(kind)
    MECWidget.__init__(widget, *marginals, _table=table, **traits)
    return widget


_STATE_TRAITS = {
    name: trait for name, trait in vars(MECWidget).items() if isinstance(trait, StateTrait)
}
