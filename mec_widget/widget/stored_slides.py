"""A lecture as lists and dictionaries, and back. The caller says how each state is stored."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from ..errors import InputError
from .lecture import at_position
from .slides import check_caption, check_number_of_slides, check_traits
from .state import Lecture, Slide, State

Write = Callable[[State, State], Any]
"""Stores a state. It is also given a state that the reader will have, and may refer to that."""

Read = Callable[[Any, State], State]


def stored_lecture(lecture: Lecture, original: State, write: Write) -> dict[str, Any]:
    """If the slides are those of `original`, they are left out, which keeps a link short."""
    stored: dict[str, Any] = {"slide": lecture.position, "seen": []}
    for position, state in lecture.seen.items():
        written = lecture.slides[position].written
        is_as_written = state == written and state.has_work == written.has_work
        stored["seen"].append([position, None if is_as_written else write(state, written)])
    known = original.lecture
    if not known or (known.start, known.slides) != (lecture.start, lecture.slides):
        stored["start"] = write(lecture.start, original)
        stored["slides"] = [
            {
                "caption": slide.caption,
                "written": write(slide.written, lecture.start),
                "traits": slide.traits,
                "keeps_labels": slide.keeps_labels,
            }
            for slide in lecture.slides
        ]
    return stored


def restored_lecture(stored: Mapping[str, Any], original: State, read: Read) -> Lecture:
    """The lecture that `stored_lecture` was given. Raises if `stored` describes none."""
    lecture = original.lecture
    if stored.get("slides"):
        check_number_of_slides(len(stored["slides"]))
        start = read(stored["start"], original)
        slides = tuple(
            Slide(
                check_caption(each["caption"]),
                read(each["written"], start),
                check_traits(each["traits"]),
                each["keeps_labels"] is True,
            )
            for each in stored["slides"]
        )
        lecture = Lecture(start, slides)
    if lecture is None:
        raise InputError("It is for a lecture, and this widget has no slides.")
    seen = {}
    for position, state in dict(stored["seen"]).items():
        written = at_position(lecture, position).slide.written
        seen[position] = written if state is None else read(state, written)
    return at_position(replace(lecture, seen=seen), stored["slide"])
