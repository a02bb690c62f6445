"""Runs notebooks/lecture.ipynb, for the manual's first page, its picture and the tests."""

import json
from pathlib import Path

NOTEBOOK = Path(__file__).parent.parent / "notebooks/lecture.ipynb"


def lecture_code():
    cells = json.loads(NOTEBOOK.read_text(encoding="utf-8"))["cells"]
    return "\n".join("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def shipped_lecture():
    scope = {}
    exec(lecture_code(), scope)
    return scope["lecture"]
