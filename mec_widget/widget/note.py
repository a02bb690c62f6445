"""A sentence about a state, which is shown for as long as it holds."""

from dataclasses import dataclass

from .state import State


@dataclass(frozen=True)
class Note:
    """A sentence about a state. `about` names the traits that could make it false."""

    text: str = ""
    about: tuple[str, ...] = ("marginals",)

    def after(self, before: State, now: State) -> "Note":
        holds = all(getattr(before, name) == getattr(now, name) for name in self.about)
        return self if holds else Note()
