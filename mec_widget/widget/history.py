"""Undo and redo."""

from dataclasses import replace

from .state import State

_MOST_STATES = 100
_MOST_OUTCOMES = 5_000_000  # in all the remembered states: a million outcomes are 8 MB a marginal


def _with_setting_of(present: State, state: State) -> State:
    """`state`, but for what undo leaves alone: the author's choices and where one is looking."""
    return replace(
        state,
        views=present.views,
        controls=present.controls,
        view=present.view,
        step=min(present.step, state.last_step),
    )


class History:
    def __init__(self) -> None:
        self.past: list[State] = []
        self.future: list[State] = []

    def record(self, before: State, after: State) -> bool:
        """Remember `before`, unless `after` differs from it in nothing that undo would restore."""
        if replace(_with_setting_of(after, before), step=after.step) == after:
            return False
        self.past.append(before)
        self.future.clear()
        del self.past[:-_MOST_STATES]
        while sum(len(m) for state in self.past[1:] for m in state.marginals) > _MOST_OUTCOMES:
            del self.past[0]
        return True

    def clear(self) -> None:
        self.past.clear()
        self.future.clear()

    def step(self, present: State, backwards: bool) -> State:
        source, sink = (self.past, self.future) if backwards else (self.future, self.past)
        if not source:
            return present
        sink.append(present)
        return _with_setting_of(present, source.pop())
