"""The user's own function as a method: it is called, and the table that it returns is checked."""

import numbers
import sysconfig
import traceback
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..core.arrays import Ints
from ..core.cells import Cells, cells_of
from ..core.coupling import TABLE
from ..core.foreign import is_mapping
from ..core.marginal import Marginal
from ..errors import InputError, InputTypeError
from .given import checked_weights, fitted
from .problem import Method, Problem, Solution
from .registry import METHODS

TableFunction = Callable[..., Any]
"""Takes an array of probabilities for each marginal, and returns their joint table."""

# What else the package gives as `Coupling.method`.
_OTHER_SOURCES = ("certify", "nearby", "tradeoff", "hand", "mix", "observed", TABLE)
_LIBRARIES = (
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    str(Path(__file__).parent.parent),
)


class MethodError(InputError):
    """The user's function raised an exception, or returned no coupling of the marginals."""

    def _render_traceback_(self) -> list[str]:
        """What IPython shows. The message has the user's line, so our own frames are left out."""
        return f"{type(self).__name__}: {self}".splitlines()


def method_from(function: TableFunction, name: str | None = None) -> Method:
    """A function as a method. Its couplings hold its name, and never the function itself."""
    if not callable(function):
        raise InputTypeError(f"Method {name!r} must be a function, not {type(function).__name__}.")
    if name is None:
        name = _name_of(function)
    elif name in METHODS or name in _OTHER_SOURCES:
        raise InputError(f"The name {name!r} is taken by the package. Give your method another.")
    return Method(name, name, partial(_solve, function, name), rescaled=False)


def _name_of(function: TableFunction) -> str:
    """The function's name, changed if it could be mistaken for a method that has guarantees."""
    while isinstance(function, partial):
        function = function.func
    name = str(getattr(function, "__name__", type(function).__name__))
    if name == "<lambda>":
        return "your function"
    return f"your {name}" if name in METHODS or name in _OTHER_SOURCES else name


def _solve(function: TableFunction, name: str, problem: Problem) -> Solution:
    marginals = problem.marginals
    try:
        # Copies, because many algorithms subtract from the marginals as they go.
        table = function(*(marginal.probabilities.copy() for marginal in marginals))
    except MethodError:
        raise
    except (Exception, SystemExit) as error:
        raise MethodError(_failure(name, error, len(marginals))) from error
    if table is None:
        raise MethodError(f"Method {name!r} returned None. End it with `return table`.")

    subject = f"The table from method {name!r}"
    try:
        cells = _cells_by_position(table, marginals, subject)
        weights = checked_weights(marginals, cells, subject)
        masses, indices = fitted(marginals, weights, cells.indices, subject)
    except (TypeError, ValueError) as error:
        raise MethodError(str(error)) from None
    return Solution(masses, _ranks(problem, indices))


def _ranks(problem: Problem, indices: Ints) -> Ints:
    """The inverse of `problem.indices`."""
    ranks = np.empty_like(indices)
    for axis, outcomes in enumerate(problem.outcomes):
        rank_of = np.zeros(len(problem.marginals[axis]), np.intp)
        rank_of[outcomes] = np.arange(len(outcomes))
        ranks[:, axis] = rank_of[indices[:, axis]]
    return ranks


def _cells_by_position(table: Any, marginals: Sequence[Marginal], subject: str) -> Cells:
    """The table's cells. The function got no labels: keys are indices, and a frame is an array."""
    if not is_mapping(table):
        return cells_of(table.to_numpy() if hasattr(table, "columns") else table, subject)
    shape = tuple(map(len, marginals))
    for key in table:
        if not _is_index(key, shape):
            raise InputError(
                f"{subject} has the key {key!r}, which is no cell of a table of shape {shape}. "
                "Keys are tuples of indices, counted from 0."
            )
    values = np.fromiter(table.values(), object, len(table))
    if all(isinstance(value, float) for value in values):
        values = values.astype(float)
    return Cells(values, np.array(list(table), np.intp), shape)


def _is_index(key: object, shape: tuple[int, ...]) -> bool:
    if not isinstance(key, tuple) or len(key) != len(shape):
        return False
    pairs = zip(key, shape, strict=True)
    return all(isinstance(i, numbers.Integral) and 0 <= int(i) < size for i, size in pairs)


def _failure(name: str, error: BaseException, count: int) -> str:
    """What went wrong, and the last line of the user's own code that was running."""
    message = f"Method {name!r} raised {type(error).__name__}"
    if str(error):
        message += f": {error}"
    frames = traceback.extract_tb(error.__traceback__)[1:]  # the first is `_solve`
    if not frames:
        return f"{message}\nIt is called with {count} arrays of probabilities, and nothing else."
    own = [frame for frame in frames if not frame.filename.startswith(_LIBRARIES)]
    frame = own[-1] if own else frames[0]
    place = f"Line {frame.lineno}, in {frame.name}"
    return f"{message}\n{place}: {frame.line}" if frame.line else f"{message}\n{place}"
