"""The checks on assigning traits. Every state is made here, whether from code, edit or file."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ..charts.projection import check_pair
from ..core.checks import (
    check_choice,
    check_count,
    check_family,
    check_flag,
    check_list,
    check_order,
    check_pairs,
)
from ..core.containers import library_of
from ..core.labels import Ordered
from ..core.marginal import LETTERS, Marginal, as_marginals, given_labels
from ..core.matching import index_meets_numbers, warn_of_default_index
from ..core.positions import position_of, position_of_outcome
from ..errors import InputError, InputTypeError
from ..solvers.couple import two_or_more
from ..solvers.own import TableFunction, method_from
from ..solvers.registry import METHODS
from ..teaching.blend import check_mix
from ..teaching.by_hand import check_moves
from ..teaching.comparison import same_numbers
from ..teaching.landscape import check_corners
from ..teaching.sources import sources_with
from ..teaching.trace import check_choices
from .joint import Joint, check_joint
from .state import CONTROLS, LIMIT, MARKS, MAX_OUTCOMES, State
from .views import VIEWS

DEFAULT = State(views=tuple(VIEWS))

_MOST_METHODS = 8  # more would not fit on the ruler


def changed(state: State, values: Mapping[str, Any]) -> State:
    """The state with these traits assigned, all at once. Raises if any is not acceptable.

    What is not assigned is kept where it still fits, and dropped where it does not.
    """
    marginals = _marginals(state.marginals, values)
    state = _with_source(replace(_fitted(state, marginals), **_scalars(values)), values)
    if "pair" in values and (pair := check_pair(values["pair"], len(marginals))) != state.pair:
        state = replace(state, pair=pair, choices=state.choices if "choices" in values else {})
    if "frozen" in values:
        axes = (
            position_of("marginal", each, state.names)
            for each in check_list("frozen", values["frozen"])
        )
        state = replace(state, frozen=tuple(sorted(set(axes))))
    if "locked" in values:
        locks = {_outcome(state, *each) for each in check_pairs("locked", values["locked"])}
        state = replace(state, locked=tuple(sorted(locks)))
    if "swept" in values:
        state = replace(state, swept=_outcome(state, *_check_swept(values["swept"])))
    if "step" in values and state.step > state.last_step:
        raise InputError(f"step must be from 0 to {state.last_step}, not {state.step}.")
    if state.view not in (None, *state.views):
        if "view" in values:
            raise InputError(f"The view {state.view!r} is not among views={state.views}.")
        state = replace(state, view=None)
    return replace(state, step=min(state.step, state.last_step))


def assigned(before: State, values: Mapping[str, Any]) -> State:
    """`changed`, but a table that was made in a view is shown when that view closes."""
    state = changed(before, values)
    has_work = before.has_work and "method" not in values and "joint" not in values
    if state.view != before.view:
        table = VIEWS[before.view].result(before) if before.view and has_work else None
        if table and not _has_new_work(before.view, before, state):
            state = changed(state, {"joint": Joint.of(table), "mix": values.get("mix", 0)})
        has_work = False
    has_work = has_work or (_has_new_work(state.view, before, state) and "joint" not in values)
    return replace(state, has_work=has_work)


def as_called(state: State) -> State:
    """The state that a call gives. Work that it gives for the open view counts as done there."""
    has_work = state.joint is None and _has_new_work(state.view, DEFAULT, state)
    return replace(state, has_work=has_work)


def _has_new_work(view: str | None, before: State, after: State) -> bool:
    trait = VIEWS[view].work if view else None
    return trait is not None and getattr(before, trait) != getattr(after, trait)


def _with_source(state: State, values: Mapping[str, Any]) -> State:
    if "methods" in values:
        functions = check_functions(values["methods"])
        state = replace(state.without(state.methods.keys() - functions), methods=functions)
    if "method" in values:
        if callable(method := values["method"]):  # as `couple` takes it
            function, method = method, method_from(method).name
            state = replace(state, methods=check_functions({**state.methods, method: function}))
        method = check_choice("method", method, (*METHODS, *state.methods))
        state = replace(state, method=method, joint=None)
    if "joint" in values:
        state = replace(state, joint=check_joint(values["joint"], state.marginals))
        if state.joint and "mix" not in values:  # so that it is shown itself, and not in a blend
            state = replace(state, mix=0.0)
    if "corners" in values:
        corners = check_corners(values["corners"], sources_with(state.methods))
        state = replace(state, corners=corners)
    if "menu" in values:
        state = replace(state, menu=_some("method", values["menu"], (*METHODS, *state.methods)))
    if "marks" in values:
        state = replace(state, marks=_some("mark", values["marks"], (*MARKS, *state.methods)))
    return state


def check_functions(given: object) -> dict[str, TableFunction]:
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise InputTypeError('methods must map names to functions, such as {"Mine": my_function}.')
    if len(given) > _MOST_METHODS:
        raise InputError(f"The widget takes up to {_MOST_METHODS} methods, not {len(given)}.")
    for name, function in given.items():
        if not name.strip():
            raise InputError(f"A method cannot be called {name!r}. Give it another name.")
        method_from(function, name)  # raises for a name that is taken, or for no function
    return dict(given)


def _scalars(values: Mapping[str, Any]) -> dict[str, Any]:
    """The assigned values that can be checked on their own."""
    checks: dict[str, Any] = {
        "alpha": check_order,
        "family": check_family,
        "mix": check_mix,
        "view": lambda given: None if given is None else check_choice("view", given, VIEWS),
        "views": lambda given: _subset("view", given, DEFAULT.views),
        "controls": lambda given: _subset("control", given, CONTROLS),
        "sort": lambda given: check_flag("sort", given),
        "log_scale": lambda given: check_flag("log_scale", given),
        "step": lambda given: check_count("step", given),
        "choices": check_choices,
        "moves": check_moves,
        "table": lambda given: given,
        "has_work": lambda given: given is True,
    }
    return {name: check(values[name]) for name, check in checks.items() if name in values}


def _marginals(old: tuple[Marginal, ...], values: Mapping[str, Any]) -> tuple[Marginal, ...]:
    marginals = _replacing(old, values["marginals"]) if "marginals" in values else old
    for key, change in (("labels", _relabelled), ("names", _renamed)):
        if key in values:
            texts = check_list(key, values[key])
            if len(texts) != len(marginals):
                raise InputError(
                    f"{key} has {len(texts)} entries for {len(marginals)} marginals. "
                    "Give one for each."
                )
            marginals = tuple(map(change, marginals, texts))
    if marginals is not old and not index_meets_numbers(old):  # once, and not at each drag
        warn_of_default_index(marginals)
    return marginals


def _renamed(marginal: Marginal, name: Any) -> Marginal:
    return Marginal(marginal, name=name)


def _relabelled(marginal: Marginal, labels: Any) -> Marginal:
    """The marginal with new labels. The trait reads as text, and that text must change nothing."""
    labelled = Marginal(marginal, labels)
    if isinstance(labelled.outcomes, Ordered) or set(map(type, labelled.outcomes)) != {str}:
        return labelled
    if labelled.labels == marginal.labels:
        return marginal
    if is_numbered(labelled.labels):
        return Marginal(marginal.probabilities, name=marginal.name)
    return labelled


def is_numbered(labels: tuple[str, ...]) -> bool:
    """Whether they are "1", "2", ..., which is how a marginal without labels is shown."""
    return all(label == str(number) for number, label in enumerate(labels, 1))


def _replacing(old: tuple[Marginal, ...], given: Any) -> tuple[Marginal, ...]:
    """New marginals. Those that come as bare numbers inherit the old names and labels."""
    is_frame = library_of(given, "DataFrame")
    items = [given] if is_frame else check_list("marginals", given)
    names = [str(marginal.name) for marginal in old]
    names += [each for each in LETTERS if each not in names]
    new = two_or_more(as_marginals(items, names=names, limit=LIMIT))
    for marginal in new:
        if len(marginal) > MAX_OUTCOMES:
            raise InputError(
                f"The widget shows up to {MAX_OUTCOMES:,} outcomes, but marginal "
                f"{marginal.name!r} has {len(marginal):,}. Use couple."
            )
    inherited = (
        Marginal(marginal, given_labels(before))
        if is_bare(item) and len(before) == len(marginal) and given_labels(marginal) is None
        else marginal
        for marginal, before, item in zip(new, old, items, strict=False)
    )
    kept = tuple(inherited)
    return kept + new[len(kept) :]


def is_bare(given: object) -> bool:
    """Whether it is a plain sequence, which has no labels and no name."""
    return isinstance(given, list | tuple | range | np.ndarray)


def _fitted(state: State, marginals: tuple[Marginal, ...]) -> State:
    if same_numbers(state.marginals, marginals):
        return replace(state, marginals=marginals)
    k, (axis, index) = len(marginals), state.swept
    return replace(
        state,
        marginals=marginals,
        frozen=tuple(axis for axis in state.frozen if axis < k),
        locked=tuple((a, i) for a, i in state.locked if a < k and i < len(marginals[a])),
        pair=state.pair if max(state.pair) < k else (0, 1),
        swept=state.swept if axis < k and index < len(marginals[axis]) else DEFAULT.swept,
        choices={},
        moves=(),
        joint=None,
    )


def _outcome(state: State, marginal: object, outcome: object) -> tuple[int, int]:
    axis = position_of("marginal", marginal, state.names)
    return axis, position_of_outcome(state.marginals[axis], outcome)


def _check_swept(given: object) -> list[Any]:
    if not isinstance(given, tuple | list | np.ndarray) or len(given) != 2:
        raise InputError(f"swept must be a marginal and an outcome, such as (0, 1), not {given!r}.")
    return list(given)


def _subset(what: str, given: object, known: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys(check_choice(what, each, known) for each in check_list(f"{what}s", given))
    )


def _some(what: str, given: object, known: tuple[str, ...]) -> tuple[str, ...] | None:
    return None if given is None else _subset(what, given, known)
