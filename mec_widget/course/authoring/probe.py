"""Runs inside the kernel of `kernel.py`, and tells it what the lesson has done so far."""

from typing import Any

import ipywidgets
from IPython.core.getipython import get_ipython

from ..exercises.judging import judge
from ..notebook.current import current_run

DATA = "application/vnd.mec-widget.build+json"


def shell() -> Any:
    return get_ipython()


def send(**data: object) -> None:
    shell().display_pub.publish({DATA: data})


def start() -> None:
    """Draw no still pictures of widgets, which are slow to make."""
    shell().display_formatter.ipython_display_formatter.for_type(ipywidgets.Widget, id)


def ids() -> None:
    send(ids=[student for _, student in current_run().drawn])


def exercise(name: str, answer: str) -> None:
    """Judge the expression `answer`, as the cell that gives the mark does."""
    run = current_run()
    found = run.find(name)
    accepted = [repr(wrong) for wrong, _ in found.wrong if judge(found, wrong).is_right]
    said = run.verdict(name, shell().ev(answer))
    send(grade=said.grade.name, words=str(said), accepted=accepted)
