"""Moves through a lecture, and adds and removes its slides.

A change has three steps. `lecture_of` adds the screen to the slides that have been seen. An edit
then changes the lecture, or only its position. Last, `state_of` gives the state at that position.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ..core.checks import check_count
from ..errors import InputError
from ..teaching.comparison import same_numbers
from .changes import assigned
from .slides import (
    check_caption,
    check_number_of_slides,
    check_slides,
    with_slides,
    without_changes,
)
from .state import Lecture, Slide, State
from .views.view import Edit


def lecture_of(state: State) -> Lecture:
    """The state's lecture, with the screen as the slide shown was left. It may have no slides."""
    screen = replace(state, lecture=None)
    if (lecture := state.lecture) is None:
        return Lecture(screen, ())
    return replace(lecture, seen={**lecture.seen, lecture.position: screen})


def state_of(lecture: Lecture) -> State:
    """The last seen slide up to the position, with the slides since then applied to it in order.

    Raises if an edit has made one of those impossible.
    """
    if not lecture.slides:
        return lecture.start
    last_seen = max((each for each in lecture.seen if each <= lecture.position), default=None)
    if last_seen is None:
        return as_written(lecture)
    state = lecture.seen[last_seen]
    for slide in lecture.slides[last_seen + 1 : lecture.position + 1]:
        state = assigned(state, values := slide.values())
        if values.get("joint") and not same_numbers(state.marginals, slide.written.marginals):
            raise InputError("The slide's table has other marginals.")
    return _showing(lecture, state)


def as_written(lecture: Lecture) -> State:
    return _showing(lecture, lecture.slide.written)


def _showing(lecture: Lecture, screen: State) -> State:
    seen = {each: state for each, state in lecture.seen.items() if each != lecture.position}
    return replace(screen, lecture=replace(lecture, seen=seen))


def at_position(lecture: Lecture, position: object) -> Lecture:
    position, count = check_count("slide", position), len(lecture.slides)
    if position and not count:
        raise InputError(f"slide cannot be {position}, as there are no slides.")
    if position and position >= count:
        raise InputError(f"slide must be from 0 to {count - 1}, not {position}.")
    return replace(lecture, position=position)


def lecture_from_traits(state: State, values: Mapping[str, Any]) -> Lecture:
    """The lecture for the trait `slides`. Other traits in `values` are for its start.

    Up to the first slide that sets something else than before, those seen stay as they were left.
    """
    old = lecture_of(state)
    start = assigned(old.start, values)
    slides = check_slides(values["slides"], start)
    if not slides:
        start = assigned(replace(state, lecture=None), values)  # the screen stays
    seen = {}
    for position, (new, earlier) in enumerate(zip(slides, old.slides, strict=False)):
        if replace(earlier, caption=new.caption) != new:
            break
        if position in old.seen:
            seen[position] = old.seen[position]
    position = values.get("slide", min(old.position, max(0, len(slides) - 1)))
    return at_position(Lecture(start, slides, seen=seen), position)


def is_only_looked_at(state: State, original: State) -> bool:
    """Whether the user has only opened views, and gone to other steps, swept bars or slides."""
    if state.lecture is None or original.lecture is None:
        looked = replace(state, view=original.view, step=original.step, swept=original.swept)
        return looked == original
    slides = original.lecture.slides
    if state.lecture.slides != slides:
        return False
    seen = lecture_of(state).seen
    return all(is_only_looked_at(each, slides[position].written) for position, each in seen.items())


def _added(lecture: Lecture, edit: Edit) -> Lecture:
    """The screen becomes a new slide after the one shown, which forgets its edits."""
    if not lecture.slides:
        return replace(lecture, slides=(Slide("", lecture.start),))
    check_number_of_slides(len(lecture.slides) + 1)
    position, screen = lecture.position, lecture.seen[lecture.position]
    added = _replaced(lecture, [lecture.slide, Slide("", screen)])
    return replace(added, position=position + 1, seen={**added.seen, position + 1: screen})


def _updated(lecture: Lecture, edit: Edit) -> Lecture:
    """The screen becomes the slide shown, as it is written."""
    _refuse_if_empty(lecture)
    position, screen = lecture.position, lecture.seen[lecture.position]
    updated = _replaced(lecture, [replace(lecture.slide, written=screen)])
    return replace(updated, seen={**updated.seen, position: screen})


def _removed(lecture: Lecture, edit: Edit) -> Lecture:
    _refuse_if_empty(lecture)
    if len(lecture.slides) == 1:
        return Lecture(lecture.seen[0], ())
    return at_position(_replaced(lecture, []), min(lecture.position, len(lecture.slides) - 2))


def _refuse_if_empty(lecture: Lecture) -> None:
    if not lecture.slides:
        raise InputError("There is no slide yet.")


def _replaced(lecture: Lecture, slides: list[Slide]) -> Lecture:
    """The lecture with these slides in place of the one shown."""
    position, later = lecture.position, list(lecture.slides[lecture.position + 1 :])
    if later:
        later[0] = without_changes(later[0], lecture.slide.written)
    seen = {
        each if each < position else each + len(slides) - 1: state
        for each, state in lecture.seen.items()
        if each != position
    }
    return with_slides(replace(lecture, seen=seen), [*lecture.slides[:position], *slides, *later])


def _captioned(lecture: Lecture, edit: Edit) -> Lecture:
    slides, position = list(lecture.slides), check_count("slide", edit["slide"])
    if position >= len(slides):
        raise InputError("That slide has been removed.")
    slides[position] = replace(slides[position], caption=check_caption(edit["value"]))
    return replace(lecture, slides=tuple(slides))


LECTURE_EDITS: dict[str, Callable[[Lecture, Edit], Lecture]] = {
    "add slide": _added,
    "update slide": _updated,
    "remove slide": _removed,
    "caption": _captioned,
    "restart": lambda lecture, edit: replace(lecture, position=0, seen={}),
}
"""The edits that undo takes back. Going to another slide is not one of them."""
