"""`sweep`: every method on every input at every order, as a data frame."""

import math
import numbers
import time
import warnings
from collections.abc import Iterable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from itertools import islice, product
from typing import TYPE_CHECKING, Any, NamedTuple

from ..core.bounds import BoundingDistributions
from ..core.checks import Family, check_family, check_list, check_order, refuse_keywords
from ..core.coupling import is_proven
from ..core.foreign import library_of
from ..core.frames import distinct_names, import_pandas
from ..core.marginal import Marginal, MarginalLike
from ..errors import FOR_THE_USER, InputError, InputTypeError
from ..solvers.couple import as_method, solve, two_or_more
from ..solvers.own import TableFunction, method_from
from .parallel import run_all

if TYPE_CHECKING:
    import pandas as pd

MAX_ROWS = 1_000_000
COLUMNS = ("input", "method", "alpha", "entropy", "meet", "lower", "ceiling", "optimal", "seconds")

AnyMethod = str | TableFunction


class _Task(NamedTuple):
    """One method on one input. It holds a name or a function, since a `Method` does not pickle."""

    marginals: tuple[Marginal, ...]
    method: AnyMethod


def sweep(
    inputs: Iterable[Sequence[MarginalLike]] | Mapping[Any, Sequence[MarginalLike]],
    methods: Iterable[AnyMethod] | Mapping[str, AnyMethod] = ("cgv", "greedy"),
    alphas: Iterable[float] = (1.0,),
    family: Family = "renyi",
    executor: Executor | None = None,
    *,
    progress: bool = True,
    **unknown: object,
) -> "pd.DataFrame":
    """Couple many inputs by several methods at several orders. It needs pandas.

    The frame has a row for each input, method and order. Its columns are `input` (the key or the
    position), `method`, `alpha`, `entropy`, then `meet`, `lower`, `ceiling` and `optimal` as in
    `Bounds`, and the `seconds` that the method took.

    Where a method refuses an input, or your function fails, `entropy` and `seconds` are NaN. One
    warning gives the reasons.

    Args:
        inputs: Tuples of marginals, in a list or under the keys of a mapping.
        methods: Names or functions, as in `couple`. The keys of a mapping name them in the frame.
        alphas: The orders. Your function is not told the order, so it runs once for each input.
        family: The family of all the entropies.
        executor: Any `concurrent.futures` executor, or a Dask client, to spread the work over.
        progress: Show a bar once the work has taken two seconds.

    >>> frame = sweep({"coins": ([1, 1], [1, 3])}, ["greedy", "independent"])
    >>> frame[["input", "method", "entropy", "optimal"]]
       input       method   entropy  optimal
    0  coins       greedy  1.500000     True
    1  coins  independent  1.811278    False
    """
    known = ("inputs", "methods", "alphas", "family", "executor", "progress")
    refuse_keywords("sweep", unknown, known)
    pandas = import_pandas("sweep")
    named, family = _named(methods), check_family(family)
    orders = list(dict.fromkeys(map(check_order, _one_or_more("alphas", alphas))))
    keys, problems = _inputs(inputs, MAX_ROWS // (len(named) * len(orders)))
    tasks = [_Task(*each) for each in product(problems, named.values())]
    results = run_all("sweep", partial(_rows, orders, family), tasks, executor, progress)
    rows, refused = [], dict[str, list[str]]()
    for (key, name), (found, reason) in zip(product(keys, named), results, strict=True):
        rows += [(key, name, *row) for row in found]
        if reason:
            refused.setdefault(name, []).append(f"input {key!r}: {reason}")
    if refused:
        lines = (
            f"{name!r} has no result for {len(reasons):,} of {len(keys):,} inputs. On {reasons[0]}"
            for name, reasons in refused.items()
        )
        warnings.warn("\n".join(lines), stacklevel=2)
    frame: pd.DataFrame = pandas.DataFrame(rows, columns=COLUMNS)
    frame.attrs = {"family": family, "has_keys": hasattr(inputs, "items")}  # for `sweep_chart`
    return frame


def _one_or_more(what: str, given: object) -> list[Any]:
    is_one = isinstance(given, str) or not isinstance(given, Iterable)
    if not (entries := [given] if is_one else check_list(what, given)):
        raise InputError(f"{what} is empty. Give at least one.")
    return entries


def _named(methods: object) -> dict[str, AnyMethod]:
    """The checked methods by their names in the frame."""
    entries = _one_or_more("methods", methods.values() if isinstance(methods, Mapping) else methods)
    names = [as_method(each).name for each in entries]
    if isinstance(methods, Mapping):
        names = [
            method_from(each, str(key)).name if callable(each) else key  # never one of our names
            for key, each in methods.items()
        ]
    return dict(zip(distinct_names(names), entries, strict=True))


def _inputs(given: Any, most: int) -> tuple[list[Any], list[tuple[Marginal, ...]]]:
    """The keys and the checked marginals. A mistake is found before any method has run."""
    if isinstance(given, str) or not isinstance(given, Iterable) or library_of(given, "DataFrame"):
        raise InputTypeError(
            f"inputs must be a list or a mapping, such as [(p, q)], not {type(given).__name__}."
        )
    items = list(islice(given.items() if hasattr(given, "items") else enumerate(given), most + 1))
    if not 0 < len(items) <= most:
        raise InputError(f"With these methods and orders, give from 1 to {most:,} inputs.")
    return [key for key, _ in items], [_marginals(key, each) for key, each in items]


def _marginals(key: object, given: Any) -> tuple[Marginal, ...]:
    try:
        parts = [given] if library_of(given, "DataFrame") else check_list("It", given)
        if any(isinstance(each, numbers.Number) for each in parts):
            raise InputTypeError("It must be a tuple of marginals. For one pair, write [(p, q)].")
        return two_or_more(parts)
    except FOR_THE_USER as error:
        error.args = (f"Input {key!r}: {error}",)
        raise


def _rows(orders: list[float], family: Family, task: _Task) -> tuple[list[tuple[Any, ...]], str]:
    """The figures at each order, and why the method gave none, if it did not."""
    method, coupling, rows = as_method(task.method), None, []
    bounding = BoundingDistributions([marginal.probabilities for marginal in task.marginals])
    try:
        for alpha in orders:
            if coupling is None or not callable(task.method):
                start = time.perf_counter()
                coupling = solve(task.marginals, method, alpha)
                seconds = time.perf_counter() - start
            x = bounding.bounds(coupling.masses, alpha, family, is_proven(coupling))
            rows.append((alpha, x.value, x.meet, x.lower, x.ceiling, x.optimal, seconds))
    except InputError as error:  # the bounds do not depend on the method, so they are still given
        bounds = (bounding.bounds(bounding.profile, alpha, family, False) for alpha in orders)
        gaps = [(x.alpha, math.nan, x.meet, x.lower, x.ceiling, False, math.nan) for x in bounds]
        return gaps, str(error)
    return rows, ""
