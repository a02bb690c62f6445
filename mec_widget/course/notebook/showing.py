"""What `check` leaves under its cell. Nothing changes that afterwards, so it must stay true."""

import functools
import sys
import textwrap
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

from ..exercises.verdicts import Verdict
from .saving import Request

_TEXT_WIDTH = 90  # characters; a longer line may be broken in the middle of a word


@dataclass(frozen=True)
class Report:
    """What `check` has found.

    Attributes:
        board: The widget that the verdict is about, if any.
        is_own_board: Whether that draws the verdict itself. The cell then says what is saved in it.
        in_cell: The verdict on the work that is saved in the cell, if there is some.
    """

    verdict: Verdict
    note: str = ""
    board: Any = None
    is_own_board: bool = False
    in_cell: Verdict | None = None
    request: Request | None = None


def text_of(report: Report) -> str:
    """The text form, for programs. It always has the verdict."""
    paragraphs, request = filter(None, (str(report.verdict), report.note)), report.request
    lines = [textwrap.fill(each, _TEXT_WIDTH, break_on_hyphens=False) for each in paragraphs]
    return "\n".join([*lines, request.advice, request.call] if request else lines)


def forms_of(report: Report) -> dict[str, str]:
    html = _template().render(vars(report), saves_by_itself="google.colab" in sys.modules)
    return {"text/plain": text_of(report), "text/html": html}


@functools.cache
def _template() -> Any:
    import jinja2  # a page's worker has none, and shows no report

    text = (files(__package__) / "report.html.jinja").read_text(encoding="utf-8")
    return jinja2.Template(text, autoescape=True, trim_blocks=True, lstrip_blocks=True)
