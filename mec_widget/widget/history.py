"""Undo and redo."""

from dataclasses import dataclass, replace

from .state import State

_MOST_STATES = 100
_MOST_OUTCOMES = 5_000_000  # in all the remembered states: a million outcomes are 8 MB a marginal


@dataclass(frozen=True)
class History:
    """The states that undo and redo lead to. In both tuples the nearest one is last."""

    past: tuple[State, ...] = ()
    future: tuple[State, ...] = ()

    def recording(self, before: State, after: State) -> "History":
        """The history with `before` added, unless undo would restore nothing from `after`."""
        if replace(_with_setting_of(after, before), step=after.step) == after:
            return self
        past = (*self.past, before)[-_MOST_STATES:]
        while sum(len(each) for state in past[1:] for each in state.marginals) > _MOST_OUTCOMES:
            past = past[1:]
        return History(past)

    def undone(self, present: State) -> tuple["History", State]:
        if not self.past:
            return self, present
        history = History(self.past[:-1], (*self.future, present))
        return history, _with_setting_of(present, self.past[-1])

    def redone(self, present: State) -> tuple["History", State]:
        if not self.future:
            return self, present
        history = History((*self.past, present), self.future[:-1])
        return history, _with_setting_of(present, self.future[-1])


def _with_setting_of(present: State, state: State) -> State:
    """`state`, but with what undo leaves alone: the tabs, the controls, the view and its step."""
    return replace(
        state,
        views=present.views,
        controls=present.controls,
        view=present.view,
        step=min(present.step, state.last_step),
    )
