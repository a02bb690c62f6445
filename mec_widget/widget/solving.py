"""Which methods run at once, and which wait until the user stops dragging."""

from dataclasses import replace

from .snapshot import Snapshot
from .state import State
from .views import VIEWS

_LIVE_OUTCOMES = 64  # in all; up to here the quick methods are compared during a drag
_QUICK_TO_SETTLE = 16  # outcomes; a saved notebook then has every mark even if it was never opened


def solved(state: State, before: Snapshot | None = None) -> Snapshot:
    """The state's snapshot. Quick methods run now, and slow ones are usually postponed."""
    snapshot = Snapshot.of(state, before)
    snapshot = replace(snapshot, job=before.job if before else None)
    comparison = snapshot.comparison
    if before is None and sum(comparison.sizes) <= _QUICK_TO_SETTLE:
        return settled(snapshot)
    needed = _needed(snapshot)
    now = awaited(snapshot) if sum(comparison.sizes) <= _LIVE_OUTCOMES else needed
    # With the same marginals and order no bar is being dragged, so even a slow one can run.
    at_rest = before and (before.state.marginals, before.state.alpha) == (
        state.marginals,
        state.alpha,
    )
    quick = (name for name in now if not comparison.is_slow(name) or (at_rest and name in needed))
    return _with_job(snapshot.trying(quick))


def settled(snapshot: Snapshot) -> Snapshot:
    """The snapshot after all the awaited methods have run, including the slow ones."""
    return _with_job(snapshot.trying(awaited(snapshot)))


def finished(snapshot: Snapshot) -> Snapshot:
    """`settled`, and with the view's job done too: for a file, in which nothing comes later."""
    if job := (snapshot := settled(snapshot)).job:
        job.work()
    return snapshot


def awaited(snapshot: Snapshot) -> list[str]:
    """The methods that the screen has a place for, but that have not run yet."""
    state, comparison = snapshot.state, snapshot.comparison
    wanted = _needed(snapshot)
    if "ruler" in state.controls:
        wanted += [*comparison.contenders(), *filter(comparison.runs_unasked, state.methods)]
    if state.view and VIEWS[state.view].compares(snapshot):
        wanted += comparison.unasked()
    return [method for method in dict.fromkeys(wanted) if method not in comparison.solved]


def _with_job(snapshot: Snapshot) -> Snapshot:
    view = snapshot.state.view
    return replace(snapshot, job=VIEWS[view].job(snapshot) if view else None)


def _needed(snapshot: Snapshot) -> list[str]:
    view, comparison = snapshot.state.view, snapshot.comparison
    names = VIEWS[view].needs(snapshot) if view else ()
    return [name for name in names if name in comparison.methods and not comparison.refusal(name)]
