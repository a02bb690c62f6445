"""Makes slides: from the trait `slides`, and from states that the user has made on the screen."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from itertools import islice
from typing import Any

from ..core.checks import check_list, suggestion
from ..core.marginal import same_marginals
from ..errors import FOR_THE_USER, InputError, InputTypeError
from ..teaching.comparison import same_numbers
from .changes import assigned, changed, check_functions, is_bare
from .snapshot import Snapshot
from .state import Lecture, Slide, State

MOST_SLIDES = 200
_LONGEST_CAPTION = 2_000  # characters

TRAITS = (
    *("marginals", "names", "labels", "methods", "views", "view", "pair", "moves", "choices"),
    *("step", "method", "joint", "mix", "alpha", "family", "corners", "menu", "marks"),
    *("controls", "frozen", "locked", "swept", "sort", "log_scale"),
)
"""What a slide can set. Each comes after the traits that can clear it, or that it must fit."""


def check_slides(given: object, start: State) -> tuple[Slide, ...]:
    """The slides that follow `start`. Each is solved now, so that none first fails in a lecture."""
    if isinstance(given, Iterable) and not isinstance(given, str | bytes | Mapping):
        given = islice(given, MOST_SLIDES + 1)
    entries = check_list("slides", given)
    check_number_of_slides(len(entries))
    slides, state, snapshot, functions = [], start, None, dict(start.methods)
    for position, entry in enumerate(entries):
        try:
            slide = _slide(entry, state)
            state = slide.written
            for name, function in state.methods.items():  # stored forms hold only the names
                if functions.setdefault(name, function) is not function:
                    raise InputError(f"{name!r} is another function's name. Name it in methods.")
            check_functions(functions)  # raises if they are too many in all
            snapshot = Snapshot.of(state, snapshot)
        except FOR_THE_USER as error:
            error.args = (f"Slide {position + 1} (slides[{position}]): {error}",)
            raise
        slides.append(slide)
    return tuple(slides)


def check_number_of_slides(count: int) -> None:
    if count > MOST_SLIDES:
        raise InputError(f"The widget takes up to {MOST_SLIDES} slides.")


def check_caption(given: object) -> str:
    if not isinstance(given, str):
        raise InputTypeError(f"A caption must be text, not {type(given).__name__}.")
    if len(given) > _LONGEST_CAPTION:
        raise InputError(f"A caption takes up to {_LONGEST_CAPTION:,} characters.")
    return str(given)


def check_traits(names: Iterable[object]) -> tuple[str, ...]:
    for name in (names := list(names)):
        if name not in TRAITS:
            advice = suggestion(str(name), ("caption", *TRAITS))
            raise InputError(f"A slide cannot set {name!r}. {advice}")
    return tuple(name for name in TRAITS if name in names)


def _slide(entry: object, before: State) -> Slide:
    if not isinstance(entry, Mapping):
        raise InputTypeError(
            'A slide must be a dictionary, such as {"caption": "Look at the bars.", "mix": 1}, '
            f"not {type(entry).__name__}."
        )
    values = dict(entry)
    caption = check_caption(values.pop("caption", ""))
    traits = check_traits([*values, *(["methods"] if callable(values.get("method")) else [])])
    written = assigned(before, values)
    keeps_labels = is_bare(values.get("marginals")) and all(map(is_bare, values["marginals"]))
    return Slide(caption, written, traits, keeps_labels)


def completed(slide: Slide, before: State) -> Slide:
    """The slide with every further trait that it must set, to get from `before` to its state."""
    values: dict[str, Any] = {}
    reached = assigned(before, values)
    for trait in TRAITS:
        if trait in slide.traits or not _agree(trait, reached, slide.written):
            values[trait] = slide.value(trait)
            reached = assigned(before, values)
    is_whole = "marginals" in values and not slide.keeps_labels
    if not is_whole and not same_marginals(reached.marginals, slide.written.marginals):
        # The trait `labels` takes the texts "1", "2", ... for no labels, so it cannot give them.
        whole = replace(slide, traits=("marginals", *slide.traits), keeps_labels=False)
        return completed(whole, before)
    return replace(slide, written=reached, traits=tuple(values))


def _agree(trait: str, first: State, second: State) -> bool:
    if trait == "marginals":
        return same_numbers(first.marginals, second.marginals)
    if trait == "labels":
        return same_marginals(first.marginals, second.marginals)
    return bool(getattr(first, trait) == getattr(second, trait))


def with_slides(lecture: Lecture, slides: Iterable[Slide]) -> Lecture:
    """The lecture with these slides in this order, each of which still shows its own state."""
    done: list[Slide] = []
    for slide in slides:
        done.append(completed(slide, done[-1].written if done else lecture.start))
    return replace(lecture, slides=tuple(done))


def without_changes(slide: Slide, before: State) -> Slide:
    """The slide with only the traits that change nothing in `before`.

    An author names such a trait to set it back after the room's edits. The others depend on the
    slide before, so `completed` finds them anew when that one is replaced.
    """
    changes = completed(replace(slide, traits=()), before).traits
    return replace(slide, traits=tuple(name for name in slide.traits if name not in changes))


def on_every_slide(state: State, change: Callable[[State], State]) -> State:
    """The state with a change to its screen, and to every state in its lecture."""
    if (lecture := state.lecture) is None:
        return change(state)
    slides = [replace(slide, written=change(slide.written)) for slide in lecture.slides]
    seen = {position: change(each) for position, each in lecture.seen.items()}
    lecture = with_slides(replace(lecture, start=change(lecture.start), seen=seen), slides)
    return replace(change(replace(state, lecture=None)), lecture=lecture)


def with_functions_on_every_slide(state: State, before: State) -> State:
    """The state, whose slides all get the functions that were given since `before`."""
    new = {
        name: each for name, each in state.methods.items() if before.methods.get(name) is not each
    }
    if not (new and state.lecture):
        return state
    return on_every_slide(state, lambda each: changed(each, {"methods": {**each.methods, **new}}))


def plain_slides(state: State) -> list[dict[str, Any]]:
    """The value of the trait `slides`."""
    slides = state.lecture.slides if state.lecture else ()
    entries = [{"caption": slide.caption, **slide.values()} for slide in slides]
    for entry in entries:
        if entry.get("joint"):
            entry["joint"] = entry["joint"].plain()
        entry |= {name: dict(entry[name]) for name in ("methods", "choices") if name in entry}
    return entries
