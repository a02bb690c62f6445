"""The widget's present snapshot and its history. Knows nothing of traits or of the browser."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any

from .edits import Edit, assignments
from .history import History
from .snapshot import Snapshot
from .state import State, changed


@dataclass
class Gesture:
    """A drag, or a run of key presses, on one slider. It is one step in the history."""

    id: str
    start: State
    recorded: bool = False


class Editor:
    """Every method either succeeds or raises and leaves the last good snapshot in place."""

    def __init__(self, values: Mapping[str, Any]) -> None:
        self.snapshot = Snapshot.of(changed(State(), values), None)
        self.history = History()
        self.gesture: Gesture | None = None
        self.note = ""

    @property
    def state(self) -> State:
        return self.snapshot.state

    def assign(self, values: Mapping[str, Any]) -> None:
        """Traits were assigned in Python."""
        before = self.state
        self._become(changed(before, values))
        self.history.record(before, self.state)
        if self.state.marginals != before.marginals:
            self.gesture = None  # a drag that goes on starts from the new values
        if self.state.frozen != before.frozen or (before.frozen and "marginals" in values):
            self.history.clear()  # or undo would be a way round the freeze

    def apply(self, edit: Edit) -> None:
        """A person did something in the browser."""
        if edit["type"] == "rest":
            self.snapshot.settle()
            return
        if edit["type"] in ("undo", "redo"):
            self._become(self.history.step(self.state, backwards=edit["type"] == "undo"))
        elif edit["type"] != "release":
            self._edit(edit)
            return
        self.gesture = None

    def _edit(self, edit: Edit) -> None:
        before, gesture = self.state, self.gesture
        if gesture is None or gesture.id != edit.get("gesture"):
            gesture = Gesture(edit["gesture"], before) if "gesture" in edit else None
        # A drag rescales the values that it began with, so dragging to 1 and back restores them.
        base = replace(before, marginals=gesture.start.marginals) if gesture else before
        values = assignments(base, edit)
        self._become(changed(before, values))
        self.note, self.gesture = values.get("note", self.note), gesture
        if not (gesture and gesture.recorded):
            recorded = self.history.record(before, self.state)
            if gesture:
                gesture.recorded = recorded

    def _become(self, state: State) -> None:
        snapshot = Snapshot.of(state, self.snapshot)
        if state.marginals != self.state.marginals:
            self.note = ""
        self.snapshot = snapshot
