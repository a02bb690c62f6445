"""Works through the students' copy of each lesson, and records what that leaves on the disk."""

import json
import tempfile
from contextlib import chdir
from pathlib import Path

from IPython.core.interactiveshell import InteractiveShell

from mec_widget.course import boards
from mec_widget.course.editions import SOLUTION, all_lessons, exercise_in, students_copy
from mec_widget.course.exercise import find


def worked(lesson, shell):
    """The code cells, as a student leaves them who has solved every exercise."""
    sources = {cell["id"]: cell["source"] for cell in lesson.read()["cells"]}
    cells = [cell for cell in students_copy(lesson)["cells"] if cell["cell_type"] == "code"]
    for cell in cells:
        if name := exercise_in(cell):
            source = sources[cell["id"]]
            if find(name).reads:  # in place of the clicks, which leave nothing in the cell
                exec(SOLUTION.search(source)[1], shell.user_ns)
            else:
                cell["source"] = SOLUTION.sub(r"\1", source)
        shell.rl_next_input = None
        shell.run_cell(cell["source"], store_history=True).raise_error()
        cell["source"] = shell.rl_next_input or cell["source"]
    return [cell["source"] for cell in cells]


def record_lessons():
    """For each lesson, the text of its code cells and of the files in `my-work`."""
    shell, recorded = InteractiveShell.instance(), {}
    shell.display_formatter.active_types = ["text/plain"]
    for lesson in all_lessons():
        with tempfile.TemporaryDirectory() as folder, chdir(folder):
            cells = worked(lesson, shell)
            for board in boards._boards.values():
                board.close()
            files = {path.name: path.read_text() for path in sorted(Path("my-work").glob("*"))}
        recorded[lesson.path.name] = {"cells": cells, "my-work": files}
    return json.dumps(recorded, indent=1) + "\n"
