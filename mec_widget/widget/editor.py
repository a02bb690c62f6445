"""What each edit does to the state, the history and a running proof.

It knows nothing of traits or of the browser.
"""

from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from ..errors import FOR_THE_USER
from ..numerals import parse_number
from ..teaching.comparison import same_numbers
from .changes import assigned, changed
from .edits import assignments, locks_of, outcome_of, with_marginal
from .history import History
from .kept_choices import lacking, with_choices, with_kept_slides
from .lecture import (
    LECTURE_EDITS,
    as_written,
    at_position,
    lecture_from_traits,
    lecture_of,
    state_of,
)
from .note import Note
from .proving import Proof
from .sliders import check_value
from .slides import with_functions_on_every_slide
from .snapshot import Snapshot
from .solving import settled, solved
from .state import Lecture, State
from .stored import how_to_restore
from .typed import Typed, UnbalancedError
from .views import VIEW_EDITS
from .views.view import Edit, Values

_JOB_SECONDS = 0.03  # at a time. An edit that comes meanwhile has to wait for the rest of that.


@dataclass(frozen=True)
class Gesture:
    """A drag, or a run of key presses, on one slider. It is one step in the history."""

    id: str
    start: State
    recorded: bool = False


@dataclass(frozen=True)
class Postponed:
    """A step of a drag that waits, because the method is a slow function of the user's.

    Meanwhile the screen shows `preview`, which has the new marginals and the paper's method. The
    traits stay as they were, so nothing is lost if the function then fails.
    """

    edit: Edit
    preview: Snapshot


@dataclass(frozen=True)
class Editor:
    """Immutable: an edit gives a new editor, so one that fails halfway has changed nothing.

    Attributes:
        snapshot: The present state, solved.
        gesture: The drag that is under way.
        typed: By marginal, the numbers typed into it, until something else changes it.
        proof: The proof that is under way.
        problem: What went wrong in the last edit, although the edit was accepted.
        original: The state that the code asked for, if another was restored from a file.
        postponed: The latest step of a drag, if it waits for the dragging to stop.
        dragged: The type of the last edit, if that was a step of a drag.
        keeps_job: Whether that step left the open view with the job that it had.
        kept: The state in a file, if it names functions which the widget has not been given yet.
        later: What a reader made of a link on an earlier visit.
    """

    snapshot: Snapshot
    history: History = field(default_factory=History)
    gesture: Gesture | None = None
    typed: Mapping[int, Typed] = field(default_factory=dict)
    proof: Proof | None = None
    note: Note = field(default_factory=Note)
    problem: Exception | None = None
    original: State | None = None
    postponed: Postponed | None = None
    dragged: str | None = None
    keeps_job: bool = False
    kept: State | None = None
    later: State | None = None

    @property
    def state(self) -> State:
        return self.snapshot.state

    def on_screen(self) -> "Editor":
        """What the screen shows, which differs only while a step of a drag is postponed."""
        if self.postponed is None:
            return self
        note = (
            f"{self.state.method} is slow, so it runs when you stop dragging. "
            "Until then this is the paper's method."
        )
        return replace(self, snapshot=self.postponed.preview, note=Note(note))

    def after_assigning(self, values: Mapping[str, Any]) -> "Editor":
        """The editor after traits were assigned in Python."""
        before, editor = self.state, replace(self, postponed=None, dragged=None, keeps_job=False)
        if "slides" in values:
            return editor._with_lecture(lecture_from_traits(before, values))
        if "slide" in values:  # any other traits are for the slide that it goes to
            others = {name: value for name, value in values.items() if name != "slide"}
            editor = editor._on_slide(values["slide"])
            return editor.after_assigning(others) if others else editor
        editor = editor._moved_to(with_functions_on_every_slide(assigned(before, values), before))
        if self.kept and editor.state.methods.keys() - before.methods.keys():
            editor = editor._with_kept_choices(self.kept, before, values)
        if editor.state.marginals != before.marginals:
            editor = replace(editor, gesture=None)  # a drag that goes on starts from the new values
        if editor.state.frozen != before.frozen or (before.frozen and "marginals" in values):
            editor = replace(editor, history=History())  # or undo could change a frozen marginal
        return editor

    def after(self, edit: Edit) -> "Editor":
        """The editor after the user did something in the browser."""
        dragged = edit["type"] if "gesture" in edit else None
        editor = replace(self, problem=None, postponed=None, dragged=dragged, keeps_job=False)
        if self.postponed and edit.get("gesture") != self.postponed.edit["gesture"]:
            return editor._after_dragging(self.postponed.edit, may_wait=False).after(edit)
        match edit["type"]:
            case "idle":
                return editor._caught_up()
            case "release":
                return replace(editor, gesture=None)
            case "prove":
                proof = Proof(self.state.marginals, self.state.alpha)
                return replace(editor._without_proof(), proof=proof)
            case "stop proving":
                return editor._without_proof()
            case "undo":
                return editor._travelled(*self.history.undone(self.state))
            case "redo":
                return editor._travelled(*self.history.redone(self.state))
            case "reset":
                return editor._replaced_by(self.original or self.state)
            case "later work":
                return replace(editor._replaced_by(self.later or self.state), later=None)
            case "slide":
                return editor._on_slide(edit["value"])
            case kind if kind in LECTURE_EDITS:
                return editor._with_lecture(LECTURE_EDITS[kind](lecture_of(self.state), edit))
            case "method":
                return editor._after_choosing(self.snapshot.choosing(edit["value"]))
            case "set" if isinstance(edit["value"], str):
                return editor._after_typing(edit)
            case _ if "gesture" in edit:
                return editor._after_dragging(edit, may_wait=True)
            case _:
                return editor._after_choosing(self._values(self.state, edit))

    def _with_kept_choices(self, kept: State, before: State, traits: Collection[str]) -> "Editor":
        """The editor after a function was added, which is chosen if the kept state chose it."""
        editor, still_lacking = self, lacking(kept, self.state)
        with suppress(*FOR_THE_USER):  # a function that fails is added, but not chosen
            state = with_choices(kept, before, self.state, traits)
            has_turned = bool(self.history.others)  # other slides may have newer work by then
            editor = self._solved(state if has_turned else with_kept_slides(kept, state))
        advice = how_to_restore(still_lacking) if still_lacking else ""
        text = editor.note.text.replace(how_to_restore(lacking(kept, before)), advice)
        note = replace(editor.note, text=text.strip())
        if original := self.original:  # a reset keeps the function, which is also from the code
            original = replace(original, methods={**original.methods, **self.state.methods})
        return replace(editor, note=note, original=original, kept=kept if still_lacking else None)

    def _values(self, state: State, edit: Edit) -> Values:
        if edit["type"] in VIEW_EDITS:
            return VIEW_EDITS[edit["type"]](self.snapshot, edit)
        return assignments(state, edit)

    def _after_choosing(self, values: Values) -> "Editor":
        editor = self._moved_to(assigned(self.state, values))
        if "job" in values:
            editor = replace(editor, snapshot=replace(editor.snapshot, job=values["job"]))
        return replace(editor, note=values.get("note", editor.note), gesture=None)

    def _after_dragging(self, edit: Edit, may_wait: bool) -> "Editor":
        before, gesture = self.state, self.gesture
        if gesture is None or gesture.id != edit["gesture"]:
            gesture = Gesture(edit["gesture"], before)
        # A drag rescales the values that it began with, so going to 1 and back restores them.
        values = self._values(replace(before, marginals=gesture.start.marginals), edit)
        state = changed(before, values)
        editor = self._without_proof()  # which would take the processor from the drag
        if may_wait and self._needs_slow_function(state):
            preview = solved(replace(state, method="cgv"), self.snapshot)
            return replace(editor, gesture=gesture, postponed=Postponed(edit, preview))
        editor = editor._solved(state)
        if editor.snapshot.job and editor.snapshot.job is self.snapshot.job:
            editor = replace(editor, keeps_job=True)
        if gesture.recorded:
            return editor
        history = self.history.recording(before, editor.state)
        gesture = replace(gesture, recorded=history is not self.history)
        return replace(editor, history=history, gesture=gesture)

    def _needs_slow_function(self, state: State) -> bool:
        if state.method not in state.methods or same_numbers(state.marginals, self.state.marginals):
            return False
        return self.snapshot.comparison.is_slow(state.method)

    def _after_typing(self, edit: Edit) -> "Editor":
        before = self.state
        try:
            value = parse_number(edit["value"])
            axis, marginal, index = outcome_of(before, edit)
            locked = locks_of(before, axis)
            check_value(marginal, index, value, locked, may_be_percent="%" not in edit["value"])
            earlier = None if edit.get("options", {}).get("afresh") else self.typed.get(axis)
            typed = (earlier or Typed()).adding(index, value, locked)
            values = with_marginal(before, axis, typed.into(marginal, locked))
        except UnbalancedError as error:
            return replace(self, typed={**self.typed, axis: typed}, problem=error)
        editor = self._moved_to(changed(before, {**values, "swept": (axis, index)}))
        remembered = {**editor.typed, axis: typed}
        if typed.fills(marginal, locked):  # the next number begins a new round
            del remembered[axis]
        return replace(editor, typed=remembered, gesture=None)

    def _travelled(self, history: History, state: State) -> "Editor":
        """The editor after undo or redo."""
        return replace(self._solved(state), history=history, typed={}, gesture=None)

    def _replaced_by(self, state: State) -> "Editor":
        """The editor at a state from elsewhere. Undo brings the user's work back."""
        return replace(self._moved_to(state), typed={}, gesture=None, note=Note())

    def _on_slide(self, position: object) -> "Editor":
        before, lecture = self.state.lecture, at_position(lecture_of(self.state), position)
        if before is None or lecture.position == before.position:
            return self
        editor = self._showing(lecture)
        return replace(editor, history=self.history.on_another_slide(before, editor.state))

    def _with_lecture(self, lecture: Lecture) -> "Editor":
        """The editor after the slides were changed, as one step in the history."""
        editor = self._showing(lecture)
        return replace(editor, history=self.history.recording(self.state, editor.state))

    def _showing(self, lecture: Lecture) -> "Editor":
        try:
            editor, note = self._solved(state_of(lecture)), Note()
        except FOR_THE_USER:
            if not lecture.slides:
                raise
            editor = self._solved(as_written(lecture))
            note = Note("This slide does not fit the edits before it, so it is shown as written.")
        return replace(editor, typed={}, gesture=None, note=note)

    def _caught_up(self) -> "Editor":
        """The editor after the work that waits for a pause: slow methods, a job, and a proof."""
        editor = replace(self, snapshot=settled(self.snapshot))
        if (job := editor.snapshot.job) and not job.is_done:
            job.work(_JOB_SECONDS)
        if self.proof and self.proof.has_ended:
            return editor._without_proof()
        return editor._with_proof_so_far()

    def _without_proof(self) -> "Editor":
        """The editor without its proof. Results so far are kept, and a failure is reported."""
        if self.proof is None:
            return self
        return replace(self._with_proof_so_far(), proof=None, problem=self.proof.failure)

    def _with_proof_so_far(self) -> "Editor":
        if self.proof and (found := self.proof.newest):
            return replace(self, snapshot=self.snapshot.with_proof(found))
        return self

    def _moved_to(self, state: State) -> "Editor":
        """`_solved`, as one step in the history."""
        return replace(self._solved(state), history=self.history.recording(self.state, state))

    def _solved(self, state: State) -> "Editor":
        """The editor at a new state, without the outdated proof, note and typed numbers."""
        before, editor = self.state, self
        if state.alpha != before.alpha or not same_numbers(state.marginals, before.marginals):
            editor = self._without_proof()
        if state.marginals != before.marginals:
            typed = {
                axis: typed
                for axis, typed in self.typed.items()
                if same_numbers(state.marginals[axis : axis + 1], [before.marginals[axis]])
            }
            editor = replace(editor, typed=typed)
        snapshot = solved(state, editor.snapshot)
        return replace(editor, snapshot=snapshot, note=self.note.after(before, state))
