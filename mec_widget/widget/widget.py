"""`MECWidget`: the model as a Jupyter widget."""

import dataclasses
import os
import warnings
import weakref
from collections.abc import Mapping, Sequence
from typing import Any

import anywidget
import ipywidgets
import traitlets

from ..charts.style import Style
from ..core.coupling import Coupling
from ..errors import InputError
from ..teaching.comparison import same_numbers
from . import export
from .editor import Editor
from .model import Model, store_of
from .runtime import CODE_REQUEST, Runtime, front_end, send_code
from .solving import solved
from .still import stills
from .stored import how_to_restore, restored, values_with_slides, without_functions

_open: "weakref.WeakSet[MECWidget]" = weakref.WeakSet()


class MECWidget(Model, anywidget.AnyWidget):
    """Editable marginals around a live heatmap of their coupling.

    Args:
        p, q, more: Two to eight marginals, in any form that `couple` takes. By default, the
            paper's example.
        method, alpha, family, traits: Initial values for the traits of those names.
            The trait `methods` takes your own functions, as in `methods={"Mine": function}`.
        keep: A JSON file to which each change is written. When the same call runs again, also in
            a new kernel, the widget starts from that file. Copies and `to_code()` leave it out.

    Every trait can be assigned, observed, and linked by `link` or `dlink`, but not by `jslink`. A
    bad value raises `ValueError` or `TypeError` and changes nothing. Inside
    `hold_trait_notifications` several traits change together and are solved once. A copy or a
    pickle gives a new widget in the same state, without the observers and the history.

    >>> w = MECWidget([0.5, 0.5], [0.5, 0.25, 0.25])
    >>> w.marginals = [[0.75, 0.25], [0.75, 0.25]]
    >>> round(w.coupling.entropy(), 3)
    0.811
    """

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

    def _start(self, editor: Editor, layout: Mapping[str, Any]) -> None:
        super()._start(editor, layout)
        self._id = self.model_id
        self._owns_layout = not layout
        self.on_msg(MECWidget._receive)
        for widget in _open:
            widget._runtime = self._runtime
        _open.add(self)

    def _host_traits(self, layout: Mapping[str, Any]) -> dict[str, Any]:
        return {**front_end(), "_scene": self._store.message, **layout}

    def save(
        self,
        path: str | os.PathLike[str],
        *,
        live: bool = False,
        colors: str | Sequence[str] | None = None,
        legend: bool = True,
        number_size: float | None = None,
    ) -> None:
        """Write a page that needs no kernel or network (.html), or a figure (.svg, .png, .pdf).

        Args:
            live: Put Python in the page, so that everything can be edited there. The first time,
                this fetches 12 MB through your pip and npm.
            colors, legend, number_size: For a figure, as in `heatmap`. A view beside the table
                keeps its own colours and numbers.
        """
        with self._store.lock:
            export.save(self._editor, path, live, Style.checked(colors, legend, number_size))

    def close(self) -> None:
        """Remove every view, and let the kernel free the widget."""
        if self.comm is not None and self._owns_layout:
            self.layout.close()  # ipywidgets would keep it for ever
        _open.discard(self)
        if hasattr(self, "_store"):  # `__del__` comes here even if the arguments were refused
            self._store.close()
        if self._keeper:
            self._keeper.flush()
        super().close()

    def _receive(self, edit: Mapping[str, Any], buffers: object) -> None:
        if edit.get("type") == CODE_REQUEST:
            send_code(self)
            return
        self._store.receive(edit)
        self._tell_observers()

    def _show(self, message: str) -> None:
        super()._show(message)
        self._scene = message

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """The widget, with a still picture for viewers that cannot show widgets."""
        data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        return {**data, **stills(self._editor.snapshot)}, metadata

    # ipywidgets 7 has such a method, which IPython would prefer, and which sends no still picture.
    _ipython_display_ = None

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the state, but no function of the user's: it holds that one's table."""
        snapshot = self._editor.snapshot
        functions = list(snapshot.state.functions)
        if functions:
            warnings.warn(how_to_restore(functions), stacklevel=2)
        values = values_with_slides(without_functions(snapshot, functions))
        return _restore, (self._own_class(), values, functions)

    def __copy__(self) -> Any:
        """A new widget in the same state, without the observers, the history or the file."""
        return _restore(self._own_class(), values_with_slides(self._editor.state))

    def _own_class(self) -> Any:
        """anywidget gives each instance a subclass of its own, which pickle cannot find by name."""
        return [each for each in type(self).__mro__ if each.__name__ == type(self).__name__][-1]

    def __deepcopy__(self, memo: object) -> Any:
        return self.__copy__()  # a state cannot change, so it can be shared


def _restore(
    kind: type[MECWidget],
    values: Mapping[str, Any],
    missing_methods: Sequence[str] = (),
    has_work: bool = False,
) -> MECWidget:
    """Pickles name this function, so it keeps its name, its module and its arguments."""
    if missing_methods:
        warnings.warn(how_to_restore(missing_methods), stacklevel=2)
    widget = kind.__new__(kind)
    widget._start(Editor(solved(restored({"has_work": has_work, **values}, missing_methods))), {})
    return widget


def page_fragment(widget: MECWidget, proof: Coupling | None = None, live: str | None = None) -> str:
    """HTML for one widget in a page that has the script `export.front_end()`.

    Nobody can press Prove on a page, so `proof` may give what `certify` found for the widget's
    marginals and order. The widget then shows it, as it would after Prove. `live` is its name on a
    live page.
    """
    editor = store_of(widget).editor
    if proof is not None:
        state = editor.state
        if proof.alpha != state.alpha or not same_numbers(proof.marginals, state.marginals):
            raise InputError("That proof is for other marginals, or for another order.")
        editor = dataclasses.replace(editor, snapshot=editor.snapshot.with_proof(proof))
    return export.fragment_of(editor, live)
