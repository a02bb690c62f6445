"""The scene: all that the browser shows, as one message.

`js/scene.ts` declares its shape, and `tests/test_scene_shape.py` holds real scenes to that.
"""

import json
from dataclasses import replace
from typing import Any

from ..charts.bars import ROOMY, bar_scale
from ..charts.figure import ACCENTS
from ..charts.grid import NO_OUTCOME
from ..charts.heatmap import RAMP, RAMP_STOPS
from ..charts.projection import MOST_SHOWN, Side
from ..charts.wording import brief, cell_text
from ..display.sheet import mass_text
from ..teaching.glossary import TERMS
from ..teaching.sources import OBSERVED, PROVEN
from .board import Board
from .editor import Editor
from .edits import locks_of
from .headline import agreement, can_be_proved, progress
from .ruler import ruler
from .sliders import ROUNDING, room
from .solving import awaited
from .state import State
from .toolbar import toolbar
from .views import VIEW_EDITS, VIEWS, board_of, offered, open_panel
from .views.view import Panel

Message = dict[str, Any]

RESET_TO_CODE = "Reset to the code"

_KEY_COLOURS = [f"{colour} {stop:.0%}" for colour, stop in zip(RAMP, RAMP_STOPS, strict=True)]
_CLEARLY_LESS = 1e-9  # entropies that differ by less than this differ only by rounding


def as_json(message: object) -> str:
    return json.dumps(message, allow_nan=False, check_circular=False, separators=(",", ":"))


def scene(editor: Editor, warning: str = "", reset: str = RESET_TO_CODE) -> Message:
    """The editor's scene. `reset` is the text of the button that leaves restored work."""
    snapshot, state = editor.snapshot, editor.state
    # Order and scale follow the values at the start of a drag, so that nothing shifts during it.
    steady = editor.gesture.start.marginals if editor.gesture else state.marginals
    board = replace(board_of(snapshot, steady), rough=editor.dragged == "set")
    moving = editor.dragged in VIEW_EDITS or editor.keeps_job
    panel = open_panel(snapshot, board, moving)
    is_partial = panel and panel.backdrop and (moving or board.rough)
    proving, working = editor.proof is not None, bool(snapshot.job and not snapshot.job.is_done)
    sides = {"rows": board.rows, "columns": board.columns}
    notices = [side.notice() for side in sides.values() if side.hidden]
    if notices:
        notices.append("The figures are those of the full coupling.")
    failures = snapshot.comparison.failures.values()
    agreeing = "" if board.joint is None else agreement(snapshot)
    notes = [editor.note.text, agreeing, *notices, warning]
    notes.append(progress(snapshot, proving))  # last, beside the offer of the proof's coupling
    lines = [*failures, " ".join(filter(None, notes))]  # a failure can end in a line of code
    ends = [mass_text(end, 2) for end in board.figure.signals.get("range", ())]
    return {
        "controls": _controls(state),
        "slide": _slide(state),
        "toolbar": toolbar(editor, board),
        "readout": {
            "lead": board.headline.lead,
            "value": board.headline.value,
            "verdict": board.headline.verdict,
            "help": board.headline.help,
            "canProve": can_be_proved(snapshot),
        },
        "ruler": ruler(snapshot, board) if "ruler" in state.controls else None,
        "names": state.names,
        "sides": [
            _side(editor, board, side, len(board.figure.signals[kind]))
            | {"scale": bar_scale(side, float(steady[side.axis].probabilities.max()))}
            for kind, side in sides.items()
        ],
        "heatmap": board.figure.message(),
        "legend": {"colours": _KEY_COLOURS, "ends": ends} if ends else None,
        "note": "\n".join(filter(None, lines)),
        "offers": _offers(editor, board, reset),
        "views": [
            {"name": view, "title": VIEWS[view].title, "help": VIEWS[view].help}
            for view in offered(snapshot)
        ],
        "panel": _panel(state.view, panel, board) if panel else None,
        "proving": proving,
        "working": working,
        "incomplete": proving
        or working
        or bool(is_partial or editor.postponed or awaited(snapshot)),
    }


def _controls(state: State) -> list[str]:
    """The controls to show. Prove is left out if all that it could find is hidden."""
    shows_proof = not state.hides_optimum or state.has_mark("price bound") or state.view == "prices"
    return [name for name in state.controls if name != "prove" or shows_proof]


def _slide(state: State) -> Message | None:
    if (lecture := state.lecture) is None:
        return None
    caption, count = lecture.slide.caption, len(lecture.slides)
    return {"caption": caption, "position": lecture.position, "count": count}


def _offers(editor: Editor, board: Board, reset: str) -> list[Message]:
    """The buttons that follow the note, each with the edit that it sends."""
    snapshot, offers = editor.snapshot, []
    if board.joint is not None:  # Build and Steps would hide the table that is offered
        proven = snapshot.tables.get(PROVEN.name)
        if proven and proven.entropy() < snapshot.coupling.entropy() - _CLEARLY_LESS:
            offers.append(("Show the better coupling", {"type": "method", "value": PROVEN.name}))
        if snapshot.observed and snapshot.source is not OBSERVED:
            offers.append(("Show the observed table", {"type": "method", "value": OBSERVED.name}))
    if editor.later:
        offers.append(("Show your later work", {"type": "later work"}))
    if editor.original and editor.original != editor.state:
        offers.append((reset, {"type": "reset"}))
    return [{"text": text, "edit": edit} for text, edit in offers]


def _panel(view: str | None, panel: Panel, board: Board) -> Message:
    return {
        "view": view,
        "figure": panel.figure.message() if panel.figure else None,
        "caption": panel.caption,
        "instruction": panel.instruction,
        "key": [
            {"label": each.label, "colour": each.colour, "dash": each.dash}
            | {"help": TERMS[each.term or each.label]}
            for each in (panel.figure or board.figure).key
        ],
        **panel.controls,
    }


def _side(editor: Editor, board: Board, side: Side, lines: int) -> Message:
    state, marginal, digits = editor.state, side.marginal, board.digits
    locks = locks_of(state, side.axis)
    # "Other", and the zeros with which Steps pads a marginal, stand for no one outcome.
    indices = [*side.indices.tolist(), *range(-1, len(side.indices) - lines - 1, -1)]
    padding = lines - len(side.labels)
    labels, masses = [*side.labels, *[NO_OUTCOME] * padding], [*side.masses, *[0.0] * padding]
    outcomes: list[Message] = [
        {"index": index, "label": label, "value": mass, "text": cell_text(mass, digits)}
        for index, label, mass in zip(indices, labels, masses, strict=True)
    ]
    typed = editor.typed[side.axis].values if side.axis in editor.typed else {}
    for outcome, short in zip(outcomes, brief(tuple(labels)), strict=True):
        index = outcome["index"]
        if short != outcome["label"]:
            outcome["brief"] = short
        if index in locks:
            outcome["locked"] = True
        elif index in typed and abs(typed[index] - outcome["value"]) > ROUNDING:
            outcome |= {"text": f"{typed[index]:.6g}", "waiting": True}
        if board.lacking:
            outcome["left"] = board.lacking[side.axis][index]
    return {
        "axis": side.axis,
        "name": marginal.name,
        "accent": ACCENTS[side.axis],
        "frozen": side.axis in state.frozen,
        "editable": side.axis not in state.frozen and not side.hidden,
        "canAdd": len(marginal) < MOST_SHOWN,
        "step": 0.01 if len(marginal) <= ROOMY else 0.001,
        "digits": digits,
        "most": room(marginal, locks),
        "outcomes": outcomes,
    }
