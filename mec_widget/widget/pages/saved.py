"""Every scene that a page without Python can reach, computed beforehand. See `js/saved.ts`.

There is a scene for each source, view and step of Mix. From those, a view can add some more: the
answers to its own edits. In a lecture, each slide has such scenes of its own.
"""

import base64
import gzip
import math
from collections.abc import Hashable
from dataclasses import replace
from typing import Any

from ..editor import Editor
from ..note import Note
from ..scene import Message, as_json, scene
from ..snapshot import Snapshot
from ..solving import finished
from ..state import State
from ..views import VIEWS, board_of, offered
from ..views.view import Edit

# A blend fills the table, so a larger one gets fewer: (cells up to, steps from 0 to 1).
_MIX_STEPS = ((16, 20), (100, 10), (900, 4), (5_000, 2))
_MOST_OUTCOMES = 2_000  # in all; beyond this each other method would take seconds to draw
_MOST_MOVING_SLIDES = 30  # in a longer lecture, Mix and the views' own controls need Python
_ONLY_HERE = "On this page, opening another view goes back to the table from before the drag."


def packed(value: object) -> str:
    """Gzipped JSON in base64."""
    return base64.b64encode(gzip.compress(as_json(value).encode(), 6, mtime=0)).decode()


def start_of_page(editor: Editor) -> Editor:
    """The editor for a page: it has no history, and every method that the page offers has run."""
    note = Note() if editor.original else editor.note  # a page has no file to be restored from
    start = Editor(editor.snapshot, note=note)
    # A table that is finished in the open view stays in the others.
    snapshot = (
        start.after_assigning({"view": None}).after_assigning({"view": editor.state.view}).snapshot
    )
    return Editor(finished(snapshot.trying(_methods(snapshot))), note=note)


def _methods(snapshot: Snapshot) -> list[str]:
    state, comparison = snapshot.state, snapshot.comparison
    choosable = "method" in state.controls or "compare" in state.views
    if not choosable or state.lecture or sum(comparison.sizes) > _MOST_OUTCOMES:
        return []
    return list(filter(state.offers, comparison.unasked()))


def saved_scenes(start: Editor) -> dict[str, Any]:
    """The scenes reached from a `start_of_page`. `Saved` in js/saved.ts declares the shape."""
    parts, lecture = _Parts(), start.state.lecture
    saved = _Page(start, parts).saved()
    slides: list[dict[str, Any] | None] = [None] * len(lecture.slides) if lecture else []
    for position in range(len(slides)):
        if position != start.state.position:
            editor = start_of_page(start.after_assigning({"slide": position}))
            slides[position] = _Page(editor, parts).saved()
    return {**saved, "slides": slides, "parts": parts.all}


class _Parts:
    """Scenes share most of their parts, so each part is stored once, and named by its position."""

    def __init__(self) -> None:
        self.all: list[object] = []
        self._positions: dict[str, int] = {}

    def position(self, part: object) -> int:
        position = self._positions.setdefault(as_json(part), len(self.all))
        if position == len(self.all):
            self.all.append(part)
        return position


class _Page:
    """The scenes of a widget, or of one of its slides. A slide has only its own method and view."""

    def __init__(self, start: Editor, parts: _Parts) -> None:
        state, snapshot = start.state, start.snapshot
        self._start, self._parts = start, parts
        self._is_still = bool(state.lecture and len(state.lecture.slides) > _MOST_MOVING_SLIDES)
        if state.lecture:
            self.sources, views = [snapshot.source.name], [state.view] if state.view else []
        else:
            solved = [name for name in _methods(snapshot) if name in snapshot.comparison.solved]
            self.sources = list(dict.fromkeys([*solved, *snapshot.tables, snapshot.source.name]))
            views = offered(snapshot)
        self.views = [name for name in views if VIEWS[name].works_saved(snapshot)]
        self._steps = steps = 0 if self._is_still else _mix_steps(state)
        self.mixes = sorted({state.mix, *(step / steps for step in range(steps + 1) if steps)})
        self._menu = [
            choice if choice["value"] in self.sources else {**choice, "refusal": "Needs Python."}
            for choice in scene(start)["toolbar"]["methods"]
        ]
        self.scenes: list[dict[str, Any]] = []
        self.answers: list[list[dict[str, Any]]] = []
        self._answers_at: dict[Hashable, int] = {}

    def saved(self) -> dict[str, Any]:
        start, view = self._start, self._start.state.view
        for source in self.sources:
            chosen = start
            if source != chosen.snapshot.source.name:
                chosen = chosen.after({"type": "method", "value": source})
            for each in dict.fromkeys([None, view, *self.views]):
                self.add(source, chosen.after_assigning({"view": each}))
        return {
            "start": {"method": start.snapshot.source.name, "mix": start.state.mix, "view": view},
            "mixes": self.mixes,
            "scenes": self.scenes,
            "answers": self.answers,
        }

    def add(self, source: str, editor: Editor) -> None:
        editor = replace(editor, snapshot=finished(editor.snapshot))
        view, answers = editor.state.view, self._answers(editor)
        has_own_table = board_of(editor.snapshot).joint is None
        for mix in [None] if has_own_table else self.mixes:
            mixed = editor if mix is None else editor.after_assigning({"mix": mix})
            place = {"method": source, "mix": mix, "view": view}
            parts = self._stored(scene(mixed), source, answers is not None)
            self.scenes.append({"at": place, "parts": parts, "answers": answers})

    def _answers(self, editor: Editor) -> int | None:
        """Adds the answers to the open view's edits, and gives the position of their list."""
        view = editor.state.view
        if view is None or self._is_still:
            return None
        key, edits = VIEWS[view].saved(editor.snapshot)
        if not edits:
            return None
        if (view, key) not in self._answers_at:
            self._answers_at[view, key] = len(self.answers)
            self.answers.append([self._answer(editor, edit) for edit in edits])
        return self._answers_at[view, key]

    def _answer(self, editor: Editor, edit: Edit) -> dict[str, Any]:
        after = editor.after({**edit, "gesture": "saved"})
        drawn, source = scene(after), after.snapshot.source.name
        if after.state.joint is editor.state.joint:
            del drawn["toolbar"]  # it is the same, whichever source the page has come from
        elif len(self.views) > 1:
            drawn["note"] = f"{drawn['note']} {_ONLY_HERE}".strip()
        return {"edit": edit, "parts": self._stored(drawn, source, True)}

    def _stored(self, drawn: Message, source: str, answers: bool) -> dict[str, int]:
        """Adds a scene's parts, and gives their positions."""
        drawn["offers"] = [x for x in drawn["offers"] if x["edit"].get("value") in self.sources]
        drawn["views"] = [view for view in drawn["views"] if view["name"] in self.views]
        if toolbar := drawn.get("toolbar"):
            new = [each for each in toolbar["methods"] if each["value"] not in self.sources]
            toolbar["methods"] = [*self._menu, *(each for each in new if each["value"] == source)]
            if self._steps:
                toolbar["mix"]["step"] = 1 / self._steps
            else:
                toolbar["mix"]["refusal"] = "Mixing this table needs Python."
        if panel := drawn["panel"]:
            figure = panel["figure"]
            if panel["instruction"] and not answers and not (figure and figure["pick"] == "method"):
                panel["instruction"] = ""
                panel["caption"] = panel["caption"] or "This view works only while Python runs."
            if figure and (rows := figure.pop("data")):  # large, and often shared
                drawn["figureData"] = rows
        return {key: self._parts.position(part) for key, part in drawn.items()}


def _mix_steps(state: State) -> int:
    cells = math.prod(map(len, state.marginals))
    fitting = (steps for most, steps in _MIX_STEPS if cells <= most)
    return next(fitting, 0) if "mix" in state.controls else 0
