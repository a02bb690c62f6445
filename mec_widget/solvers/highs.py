"""The one place that loads and runs HiGHS, an optional solver for linear programmes.

Make a model with `new_model`, fill it through highspy's own methods, and solve it with `run`.
"""

from typing import Any

from ..errors import MissingPackageError
from .deadline import NEVER, Deadline

_ITERATIONS = 400  # of the simplex method between checks of a deadline: some hundredths of a second


class HighsError(RuntimeError):
    """HiGHS could not solve a programme that has a solution. The user's input is not at fault."""


def load_highs(purpose: str = "Proofs") -> Any:
    """The module `highspy`. If it cannot be had, the error says why and what to do.

    `purpose` is a plural noun that begins the error's message: "Proofs need the solver HiGHS".
    """
    try:
        import highspy
    except ImportError as error:
        if error.name == "highspy":
            raise MissingPackageError(
                f"{purpose} need the solver HiGHS: pip install highspy"
            ) from error
        # Both packages ship a library named libhighs, and a process keeps the first that it loads.
        raise MissingPackageError(
            f"{purpose} need the solver HiGHS. It is installed, but could not be loaded: {error}. "
            "Versions before 1.16 cannot be loaded after OR-Tools, which some other packages "
            "import. Run pip install --upgrade highspy, and restart Python."
        ) from error
    return highspy


def new_model(**options: bool | int | float | str) -> Any:
    """An empty `highspy.Highs` that prints nothing, with these HiGHS options."""
    highspy = load_highs()
    model = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, **options}.items():
        if model.setOptionValue(name, value) == highspy.HighsStatus.kError:
            raise HighsError(f"HiGHS does not accept the option {name}={value!r}.")
    return model


def run(model: Any, deadline: Deadline | None = None) -> bool:
    """Solve a model from `new_model`. Return True if it is solved, and False if time ran out.

    With a deadline, the simplex method runs in short parts. Each starts where the last one
    stopped, which needs the option `presolve="off"`.

    Raises:
        HighsError: If HiGHS ends with anything but an optimum.
    """
    statuses = load_highs().HighsModelStatus
    if deadline is not None:
        model.setOptionValue("simplex_iteration_limit", _ITERATIONS)
    while not (deadline or NEVER).passed():
        status = _run_once(model)
        if status == statuses.kOptimal:
            return True
        if deadline is None or status != statuses.kIterationLimit:
            raise HighsError(
                f"The solver HiGHS {model.version()} failed, with the status "
                f"{model.modelStatusToString(status)!r}. This is no mistake in your input."
            )
    return False


def _run_once(model: Any) -> Any:
    """Run HiGHS and return the model's status.

    HiGHS keeps a pool of workers for each calling thread. The first run fixes its size, and a
    later run that asks for another size fails. Dropping the pool before and after our run keeps
    the user's own HiGHS models and ours from breaking each other.
    """
    model.resetGlobalScheduler(True)
    try:
        model.run()
    finally:
        model.resetGlobalScheduler(True)
    return model.getModelStatus()
