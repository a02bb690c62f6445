"""Runs a solver's inner loop in Python or, on large input with numba installed, compiled.

A loop is written once, in the part of Python that numba understands. It takes scalars,
preallocated arrays and named tuples of those, reads and writes them by element, and returns
scalars. Both forms give the same bits. Compiling takes seconds, so numba keeps the compiled code in
a cache on disk.
"""

import functools
import hashlib
import importlib.util
import threading
from collections.abc import Callable, Iterator
from types import CodeType, FunctionType
from typing import Any, Generic, ParamSpec, TypeVar

import numpy as np

_P = ParamSpec("_P")
_R = TypeVar("_R")
_F = TypeVar("_F", bound=Callable[..., Any])

COMPILE_FROM = 200_000
"""Steps of a loop from which compiling pays: about as long in Python as importing numba."""

# For each function that loops call, the function that numba compiles in its place.
_helpers: dict[Callable[..., Any], Callable[..., Any]] = {}
_known_to_numba: set[Callable[..., Any]] = set()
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
        _helpers[plain] = function
        return function

    return mark


class Loop(Generic[_P, _R]):
    """Decorates a loop. Call it as `loop.sized(steps)(*arguments)`.

    That waits for the compiler, which cannot be stopped. Work that must keep a time limit calls
    `start_compiling` instead, and then runs `without_waiting()` on short parts of its input.
    """

    def __init__(self, function: Callable[_P, _R]) -> None:
        self._function = function
        self._compiler: threading.Thread | None = None
        self._is_ready = False
        self.__doc__ = function.__doc__

    def sized(self, steps: float) -> Callable[_P, _R]:
        """The faster form of the loop for a run of about this many steps."""
        return self._compiled if steps >= COMPILE_FROM and can_compile() else self._interpreted

    def start_compiling(self, *args: object) -> None:
        """Compile for arguments of these types on another thread, unless that has been done."""
        if self._compiler is None and can_compile():
            self._compiler = threading.Thread(target=self._compile_for, args=args, daemon=False)
            self._compiler.start()

    def wait_for_compiler(self, seconds: float | None) -> bool:
        """Wait at most this long for `start_compiling`. Return whether it is still at work."""
        if self._compiler is None:
            return False
        self._compiler.join(seconds)
        return self._compiler.is_alive()

    def without_waiting(self) -> Callable[_P, _R]:
        """The compiled form if `start_compiling` has finished, and otherwise the Python form."""
        return self._compiled if self._is_ready and can_compile() else self._interpreted

    def _compile_for(self, *args: object) -> None:
        form: Any = self._compiled
        if is_compiled(form):
            form.compile(tuple(map(form.typeof_pyval, args)))
            self._is_ready = True

    def _interpreted(self, *args: _P.args, **kwargs: _P.kwargs) -> _R:
        views: Any = map(_as_views, args)
        return self._function(*views, **kwargs)

    @functools.cached_property
    def _compiled(self) -> Callable[_P, _R]:
        try:
            import numba.extending
        except ImportError:  # numba refuses to load beside a numpy that is newer than it knows
            return self._interpreted
        overload: Callable[..., Any] = numba.extending.overload
        with _registering:
            for plain in set(_helpers) - _known_to_numba:
                overload(plain, strict=False)(_always(_helpers[plain]))
                _known_to_numba.add(plain)
        function = _named_after_its_code(self._function)
        compiled: Callable[_P, _R]
        try:
            compiled = numba.njit(cache=True, nogil=True)(function)
        except RuntimeError:  # no folder for the cache can be written, so each process compiles
            compiled = numba.njit(nogil=True)(function)
        return compiled


def is_compiled(form: Callable[..., Any]) -> bool:
    """Whether a form returned by `Loop.sized` or `Loop.without_waiting` is the compiled one."""
    return hasattr(form, "py_func")


def _as_views(argument: Any) -> Any:
    """A memoryview yields plain floats and ints, several times faster than numpy's scalars."""
    if isinstance(argument, np.ndarray):
        return argument.data
    if hasattr(argument, "_fields"):
        return type(argument)(*map(_as_views, argument))
    return argument


def _always(function: _F) -> Callable[..., _F]:
    """A selector for numba, which picks this implementation whatever the arguments' types."""
    return lambda *types, **named: function


def _named_after_its_code(function: Any) -> Any:
    """A copy of a loop whose name ends in a hash of the loop and of all that it uses.

    numba finds cached code by the function's name, and checks only that the function's own file
    is unchanged. pip leaves the cache behind. So without the hash, an upgrade that changed a helper
    or a constant in another file would go on running the old code.
    """
    digest = hashlib.sha256("\n".join(_describe(function)).encode()).hexdigest()
    copy = FunctionType(function.__code__, function.__globals__, argdefs=function.__defaults__)
    copy.__qualname__ = f"{function.__qualname__}_{digest[:16]}"
    return copy


def _describe(function: Any) -> Iterator[str]:
    """Text that changes whenever the function, a helper of it or a constant that they use does.

    It is made from the code in memory, because an upgrade may already have replaced the files.
    """
    yield repr((function.__defaults__, function.__annotations__))
    blocks = [function.__code__]
    while blocks:
        code = blocks.pop()
        yield repr((code.co_code, code.co_names))
        for constant in code.co_consts:
            if isinstance(constant, CodeType):  # a comprehension
                blocks.append(constant)
            else:
                yield repr(constant)
        for name in code.co_names:
            value = function.__globals__.get(name)
            if isinstance(value, int | float | tuple):
                yield repr(value)
            elif isinstance(value, FunctionType) and value in _helpers:
                yield from _describe(_helpers[value])
