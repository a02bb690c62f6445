"""What `check` leaves under its cell. Nothing changes that afterwards, so it must stay true."""

import sys
import textwrap
from html import escape

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data

from .saving import Request
from .verdicts import Grade, Verdict

_TEXT_WIDTH = 90  # characters; a longer line may be broken in the middle of a word
_SAVED_COLOUR = "#2a82c9"  # no verdict has it
_AS_IT_WAS = "That is about the widget as it was when this cell ran. Run it again after a change."
# With --open the notebook is saved for the student, and opening.js hides this.
_REMINDER = '<div class="mec-reminder"><small>Save the notebook (Ctrl+S) to keep it.</small></div>'


def show_verdict(
    verdict: Verdict, note: str = "", request: Request | None = None, about_a_widget: bool = False
) -> None:
    """Show the verdict on a typed answer, or on a widget that draws none, as in older notebooks."""
    grade = verdict.grade
    html = f"<b>{grade.sign} {grade.opening}</b> {escape(verdict.sentence)}"
    for each in filter(None, (_AS_IT_WAS if about_a_widget else "", note)):
        html += f"<div><i>{escape(each)}</i></div>"
    if grade is not Grade.NO_ANSWER:
        html += _how_to_save(request)
    _show(verdict, note, request, _box("mec-verdict", grade.colour, html))


def show_saved_work(
    on_board: Verdict, note: str, request: Request | None, in_cell: Verdict | None
) -> None:
    """Show what the cell has saved. Only the text form, for programs, has the board's verdict."""
    if in_cell is None:
        html = "<b>Nothing is saved in this cell.</b> Run it to save your work on the widget above."
    elif request and not request.was_sent:
        html = "<b>This cell could not save your work.</b>"
    elif in_cell.is_right:
        html = "<b>The work saved in this cell gets the mark,</b> whatever the widget shows now."
    else:
        html = (
            "<b>The work saved in this cell does not get the mark.</b> Run the cell to save newer "
            f"work.<div><i>About the saved work: {escape(in_cell.sentence)}</i></div>"
        )
    if in_cell is not None:
        html += _how_to_save(request)
    _show(on_board, note, request, _box("mec-saved-work", _SAVED_COLOUR, html))


def _show(verdict: Verdict, note: str, request: Request | None, html: str) -> None:
    paragraphs = filter(None, (str(verdict), note))
    lines = [textwrap.fill(each, _TEXT_WIDTH, break_on_hyphens=False) for each in paragraphs]
    text = "\n".join([*lines, request.advice, request.call] if request else lines)
    if hasattr(get_ipython(), "kernel"):
        publish_display_data({"text/plain": text, "text/html": html})
    else:
        print(text)


def _box(kind: str, colour: str, html: str) -> str:
    """An HTML box. The colour is only a border and a tint, so the host's text colour suits it."""
    red, green, blue = bytes.fromhex(colour[1:])
    style = (
        f"border-left:5px solid {colour};background-color:rgba({red},{green},{blue},0.14);"
        "padding:6px 12px;max-width:46em;line-height:1.5;white-space:pre-wrap"
    )
    return f'<div class="{kind} tex2jax_ignore mathjax_ignore" style="{style}">{html}</div>'


def _how_to_save(request: Request | None) -> str:
    reminder = "" if "google.colab" in sys.modules else _REMINDER  # Colab saves by itself
    if request is None:
        return reminder
    call = f'<code style="user-select:all">{escape(request.call)}</code>'
    by_hand = f"<div>{request.advice}</div><div>{call}</div>"
    if request.was_sent:
        summary = "If <code>saved=</code> did not appear or change in this cell, click here."
        by_hand = f"<details><summary><small>{summary}</small></summary>{by_hand}</details>"
    return by_hand + reminder
