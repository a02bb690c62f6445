"""Every notebook runs, and every exercise accepts its solution and refuses a wrong answer."""

import re

import nbformat
import pytest
from nbclient import NotebookClient

from tests.support import ROOT

FOLDER = ROOT / "notebooks"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.ipynb")), ids=lambda path: path.stem)
def test_it_runs_and_its_exercises_check_themselves(path):
    notebook = nbformat.read(path, 4)
    cells, verdicts = [], []
    for cell, following in zip(notebook.cells, [*notebook.cells[1:], None], strict=True):
        cells.append(cell)
        if "wrong_answer" in cell.metadata:
            solution = re.search("`answer = (.*)`", following.source)[1]
            for answer in (solution, cell.metadata["wrong_answer"]):
                cells.append(nbformat.v4.new_code_cell(cell.source.replace("None", answer, 1)))
            verdicts += zip(cells[-3:], ("No answer yet.", "Right.", "Not yet."), strict=True)
    notebook.cells = cells
    NotebookClient(notebook, resources={"metadata": {"path": FOLDER}}, timeout=300).execute()
    assert verdicts
    for cell, verdict in verdicts:
        assert cell.outputs[0].text.startswith(verdict), cell.source
