"""What the user did in the browser, translated into the traits that it assigns."""

from collections.abc import Callable

from ..charts.orders import STOPS
from ..charts.projection import MOST_SHOWN
from ..core.checks import check_choice, check_count
from ..core.marginal import Marginal
from ..core.positions import position_of
from ..errors import InputError
from ..numerals import parse_order
from . import sliders
from .examples import EXAMPLES
from .importing import imported
from .note import Note
from .state import MAX_MARGINALS, State
from .views.view import Edit, Values


def assignments(state: State, edit: Edit) -> Values:
    """The traits that an edit assigns."""
    return _EDITS[check_choice("edit", edit["type"], _EDITS)](state, edit)


def locks_of(state: State, axis: int) -> set[int]:
    return {index for locked_axis, index in state.locked if locked_axis == axis}


def _axis(state: State, edit: Edit) -> int:
    axis = position_of("marginal", edit["axis"], state.names)
    state.check_not_frozen(axis)
    return axis


def outcome_of(state: State, edit: Edit) -> tuple[int, Marginal, int]:
    axis = _axis(state, edit)
    return axis, state.marginals[axis], position_of("outcome", edit["index"], state.marginals[axis])


def with_marginal(state: State, axis: int, marginal: Marginal) -> Values:
    return {"marginals": (*state.marginals[:axis], marginal, *state.marginals[axis + 1 :])}


def _set(state: State, edit: Edit) -> Values:
    axis, marginal, index = outcome_of(state, edit)
    moved = sliders.moved(marginal, {index: edit["value"]}, locks_of(state, axis))
    return {**with_marginal(state, axis, moved), "swept": (axis, index)}


def _lock(state: State, edit: Edit) -> Values:
    axis, _, index = outcome_of(state, edit)
    return {"locked": set(state.locked) ^ {(axis, index)}}


def _label(state: State, edit: Edit) -> Values:
    axis, marginal, index = outcome_of(state, edit)
    return with_marginal(state, axis, sliders.relabelled(marginal, index, edit["value"]))


def _add(state: State, edit: Edit) -> Values:
    axis = _axis(state, edit)
    if len(state.marginals[axis]) >= MOST_SHOWN:
        raise InputError(f"Up to {MOST_SHOWN} outcomes can be edited here. Assign more in Python.")
    return with_marginal(state, axis, sliders.extended(state.marginals[axis]))


def _remove(state: State, edit: Edit) -> Values:
    axis, marginal, index = outcome_of(state, edit)
    locked = [(other, i) for other, i in state.locked if other != axis]
    for i in locks_of(state, axis) - {index}:
        locked.append((axis, i - 1 if i > index else i))
    smaller = sliders.without(marginal, index, locks_of(state, axis))
    values = {**with_marginal(state, axis, smaller), "locked": locked}
    if state.swept[0] == axis and state.swept[1] >= index:
        values["swept"] = axis, max(0, state.swept[1] - 1)
    return values


def _name(state: State, edit: Edit) -> Values:
    axis = _axis(state, edit)
    if not edit["value"].strip():
        raise InputError("A marginal needs a name.")
    return with_marginal(state, axis, Marginal(state.marginals[axis], name=edit["value"]))


def _add_marginal(state: State, edit: Edit) -> Values:
    if len(state.marginals) >= MAX_MARGINALS:
        raise InputError(f"The widget shows up to {MAX_MARGINALS} marginals.")
    pair = state.pair[0], len(state.marginals)
    note = "The new marginal is on the columns. The arrows by the names choose which two are shown."
    return {"marginals": (*state.marginals, (0.5, 0.3, 0.2)), "pair": pair, "note": Note(note)}


def _remove_marginal(state: State, edit: Edit) -> Values:
    gone = _axis(state, edit)
    kept = [axis for axis in range(len(state.marginals)) if axis != gone]
    spare = next((axis for axis in kept if axis not in state.pair), kept[0])
    return {
        "marginals": [state.marginals[axis] for axis in kept],
        "pair": [kept.index(spare if axis == gone else axis) for axis in state.pair],
        "frozen": [kept.index(axis) for axis in state.frozen],
        "locked": [(kept.index(axis), index) for axis, index in state.locked if axis != gone],
        "swept": (0, 0) if state.swept[0] == gone else (kept.index(state.swept[0]), state.swept[1]),
    }


def _show(state: State, edit: Edit) -> Values:
    """Put a marginal on the rows (side 0) or the columns; if it is on the other side, swap."""
    pair = list(state.pair)
    pair[edit["side"]] = edit["value"]
    return {"pair": state.pair[::-1] if pair[0] == pair[1] else pair}


def _entropy(state: State, edit: Edit) -> Values:
    family, order = edit["value"].split()
    return {"family": family, "alpha": float(order)}


def _example(state: State, edit: Edit) -> Values:
    _refuse_if_frozen(state)
    example = EXAMPLES[check_choice("example", edit["value"], EXAMPLES)]
    values = example.values()
    if values["view"] not in state.views:
        values["view"] = None
    return {**values, "note": example.note(state)}


def _table(state: State, edit: Edit) -> Values:
    _refuse_if_frozen(state)
    return imported(state, edit)


def _refuse_if_frozen(state: State) -> None:
    if state.frozen:
        raise InputError(f"{state.names[state.frozen[0]]} is frozen, so it cannot be replaced.")


def _trait(name: str) -> Callable[[State, Edit], Values]:
    return lambda state, edit: {name: edit["value"]}


_EDITS: dict[str, Callable[[State, Edit], Values]] = {
    **{name: _trait(name) for name in ("mix", "view", "sort", "log_scale", "swept")},
    "set": _set,
    "lock": _lock,
    "label": _label,
    "add": _add,
    "remove": _remove,
    "name": _name,
    "add marginal": _add_marginal,
    "remove marginal": _remove_marginal,
    "show": _show,
    "entropy": _entropy,
    "alpha": lambda state, edit: {"alpha": parse_order(edit["value"])},
    "stop": lambda state, edit: {"alpha": STOPS[check_count("stop", edit["value"])]},
    "example": _example,
    "table": _table,
}
