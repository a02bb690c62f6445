"""Runs one function on many inputs, here or on an executor, with a progress bar."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor, as_completed
from typing import TypeVar

from ..display.progress import progress_bar
from ..errors import InputTypeError

_Task = TypeVar("_Task")
_Result = TypeVar("_Result")

_BATCHES = 200  # enough to keep workers busy and the bar moving, and few enough to be cheap


def run_all(
    title: str,
    function: Callable[[_Task], _Result],
    tasks: Sequence[_Task],
    executor: Executor | None,
    progress: bool,
) -> list[_Result]:
    """The results in the order of the tasks."""
    if executor is not None and not hasattr(executor, "submit"):
        raise InputTypeError(f"executor must be a concurrent.futures executor, not {executor!r}.")
    if hasattr(executor, "get_executor"):  # a Dask client, whose own futures are of another kind
        executor = executor.get_executor()  # type: ignore[union-attr]
    with progress_bar(title, len(tasks), progress) as report:
        if executor is None:
            results = []
            for task in tasks:
                results.append(function(task))
                report(len(results))
            return results
        size = len(tasks) // _BATCHES + 1
        batches = [tasks[start : start + size] for start in range(0, len(tasks), size)]
        futures = [executor.submit(_run_batch, function, batch) for batch in batches]
        try:
            done = 0
            for future in as_completed(futures):
                done += len(future.result())
                report(done)
        finally:  # after an error or an interrupt, leave no work behind
            for future in futures:
                future.cancel()
        return [result for future in futures for result in future.result()]


def _run_batch(function: Callable[[_Task], _Result], batch: Sequence[_Task]) -> list[_Result]:
    return [function(task) for task in batch]
