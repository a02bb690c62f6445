"""Kept choices that wait for the user's functions.

A file holds only a function's name. A cell may add the function after the widget's call, as in
`w.methods[name] = f`. The choices that name it are then made again.
"""

from collections.abc import Collection
from dataclasses import replace

from .slides import on_every_slide
from .state import State

_CHOICES = ("method", "corners", "menu", "marks")  # the traits that can name a function


def with_choices(kept: State, before: State, after: State, assigned: Collection[str]) -> State:
    """`after`, with the choices of `kept` that name a function which `before` still lacked.

    A choice stays as it is if it has changed since the widget opened, or is being `assigned`.
    """
    opened, wanted = (kept.without(lacking(kept, each)) for each in (before, after))
    choices = {
        name: getattr(wanted, name)
        for name in _CHOICES
        if name not in assigned and getattr(after, name) == getattr(opened, name)
    }
    return replace(after, **choices)


def with_kept_slides(kept: State, state: State) -> State:
    """The state with the kept slides, whose choices name the functions that it has by now.

    Slides that were added, removed or captioned since the widget opened stay as they are.
    """
    if _captions(kept) != _captions(state) or kept.position != state.position:
        return state

    def with_functions(slide: State) -> State:
        slide = slide.without(lacking(kept, state))
        functions = {name: state.methods.get(name, each) for name, each in slide.methods.items()}
        return replace(slide, methods=functions)

    return replace(state, lecture=on_every_slide(kept, with_functions).lecture)


def _captions(state: State) -> list[str]:
    return [slide.caption for slide in state.lecture.slides] if state.lecture else []


def lacking(kept: State, state: State) -> list[str]:
    return [name for name in kept.methods if name not in state.methods]
