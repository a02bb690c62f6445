"""Runs a solver's inner loop in Python or, on large input with numba installed, compiled.

A loop is written once, in the part of Python that numba understands. It takes scalars and
preallocated arrays, reads and writes them by element, and returns scalars.
"""

import functools
import importlib.util
import threading
from collections.abc import Callable
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

_P = ParamSpec("_P")
_R = TypeVar("_R")
_F = TypeVar("_F", bound=Callable[..., Any])

COMPILE_FROM = 200_000
"""Steps of a loop from which compiling pays: about as long in Python as importing numba."""

_unregistered: list[tuple[Callable[..., Any], Callable[..., Any]]] = []  # and what numba compiles
_registering = threading.Lock()


@functools.cache
def can_compile() -> bool:
    """Whether numba is installed. Asking does not import it."""
    return importlib.util.find_spec("numba") is not None


def step(function: _F) -> _F:
    """Mark a plain function that loops call, so that it is compiled along with them."""
    return instead_of(function)(function)


def instead_of(plain: _F) -> Callable[[_F], _F]:
    """Mark a function that compiled loops call in place of `plain`, which suits only Python."""

    def mark(function: _F) -> _F:
        _unregistered.append((plain, function))
        return function

    return mark


class Loop(Generic[_P, _R]):
    """Decorates a loop. Call it as `loop.sized(steps)(*arguments)`."""

    def __init__(self, function: Callable[_P, _R]) -> None:
        self._function = function
        self._compiler: threading.Thread | None = None
        self.is_ready = False
        self.__doc__ = function.__doc__

    def sized(self, steps: float) -> Callable[_P, _R]:
        """The faster form of the loop for a run of about this many steps."""
        return self._compiled if steps >= COMPILE_FROM and can_compile() else self._interpreted

    def when_ready(self, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        """Run in Python while another thread compiles, and compiled from then on.

        This is for work in short slices that must keep a time limit, since compiling takes
        seconds and cannot be cut short.
        """
        if self.is_ready:
            return self._compiled(*args, **kwargs)
        self.prepare(*args, **kwargs)
        return self._interpreted(*args, **kwargs)

    def prepare(self, *args: _P.args, **kwargs: _P.kwargs) -> bool:
        """Begin compiling for arguments like these. Return whether that is still going on."""
        if self._compiler is None and can_compile():
            self._compiler = threading.Thread(target=self._compile_for, args=args, daemon=False)
            self._compiler.start()
        return self._compiler is not None and self._compiler.is_alive()

    def _compile_for(self, *args: object) -> None:
        form: Any = self._compiled
        if is_compiled(form):
            form.compile(tuple(map(form.typeof_pyval, args)))
            self.is_ready = True

    def _interpreted(self, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        # A memoryview yields plain floats and ints, several times faster than numpy scalars.
        views: Any = [arg.data if isinstance(arg, np.ndarray) else arg for arg in args]
        return self._function(*views, **kwargs)

    @functools.cached_property
    def _compiled(self) -> Callable[_P, _R]:
        try:
            import numba.extending
        except ImportError:  # numba refuses to load beside a numpy that is newer than it knows
            return self._interpreted
        overload: Callable[..., Any] = numba.extending.overload
        with _registering:
            while _unregistered:
                plain, function = _unregistered.pop()
                overload(plain, strict=False)(_always(function))
        compiled: Callable[_P, _R] = numba.njit(cache=True, nogil=True)(self._function)
        return compiled


def _always(function: _F) -> Callable[..., _F]:
    """numba asks which implementation suits the types of the arguments."""
    return lambda *types, **named: function


def is_compiled(form: Callable[..., Any]) -> bool:
    """Whether a form returned by `Loop.sized` is the compiled one."""
    return hasattr(form, "py_func")
