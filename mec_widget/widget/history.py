"""Undo and redo. Each slide has its own, and going to another slide is no step in them."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..solvers.registry import METHODS
from .state import Lecture, State

_MOST_STATES = 100
_MOST_OUTCOMES = 5_000_000  # in all the remembered states: a million outcomes are 8 MB a marginal


@dataclass(frozen=True)
class History:
    """
    Attributes:
        past, future: The states that undo and redo lead to. In both the nearest one is last.
        others: By position, the histories of the slides that are not shown.
    """

    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()
    others: Mapping[int, "History"] = field(default_factory=dict)

    @property
    def has_edits(self) -> bool:
        return any(history.past for history in (self, *self.others.values()))

    def recording(self, before: State, after: State) -> "History":
        """The history with `before` added, unless undo would restore nothing from `after`."""
        if replace(_with_setting_of(after, before), step=after.step, swept=after.swept) == after:
            return self
        past = (*self.past, before)[-_MOST_STATES:]
        while sum(len(each) for state in past[1:] for each in state.marginals) > _MOST_OUTCOMES:
            past = past[1:]
        return History(past, others=self.others if before.lecture == after.lecture else {})

    def undone(self, present: State) -> tuple["History", State]:
        if not self.past:
            return self, present
        history = replace(self, past=self.past[:-1], future=(*self.future, present))
        return history, _with_setting_of(present, self.past[-1])

    def redone(self, present: State) -> tuple["History", State]:
        if not self.future:
            return self, present
        history = replace(self, past=(*self.past, present), future=self.future[:-1])
        return history, _with_setting_of(present, self.future[-1])

    def on_another_slide(self, before: Lecture, now: State) -> "History":
        """The history of the slide that `now` shows.

        The slide that is left keeps only the steps that were taken since the slides last changed.
        """
        past, future = (
            tuple(state for state in states if state.lecture == before)
            for states in (self.past, self.future)
        )
        others = {**self.others, before.position: History(past, future)}
        own = others.pop(now.position, History())
        past, future = (
            tuple(replace(state, lecture=now.lecture) for state in states)
            for states in (own.past, own.future)
        )
        return History(past, future, others)


def _with_setting_of(present: State, state: State) -> State:
    """`state`, but with what undo leaves alone: the view, its step, and what the author hides."""
    if state.lecture and _place(state.lecture) != _place(present.lecture):
        return state  # another slide has its own setting
    if (state.menu, state.marks) != (present.menu, present.marks):
        # The author has changed them since, so a choice made earlier may be one that is hidden.
        is_offered = present.offers(state.method) and state.method in (*METHODS, *present.methods)
        method = state.method if is_offered else present.method
        state = replace(state, method=method, methods=present.methods, corners=present.corners)
    return replace(
        state,
        views=present.views,
        controls=present.controls,
        menu=present.menu,
        marks=present.marks,
        view=present.view,
        step=min(present.step, state.last_step),
        has_work=present.has_work,
    )


def _place(lecture: Lecture | None) -> tuple[int, int] | None:
    return (lecture.position, len(lecture.slides)) if lecture else None
