"""Works through the students' copy of each lesson, and records what that leaves on the disk."""

import json
import tempfile
from contextlib import chdir
from itertools import product
from pathlib import Path

from IPython.core.interactiveshell import InteractiveShell

from mec_widget.course import random_marginals
from mec_widget.course.authoring.editions import students_copy, teachers_copy
from mec_widget.course.authoring.lesson import all_lessons, exercise_in, lessons_in
from mec_widget.course.authoring.markers import SOLUTION
from mec_widget.course.notebook.current import start_run
from mec_widget.course.notebook.host import Jupyter
from tests.course.running import close_boards, find
from tests.support import ROOT

# The example's solution on the board is for the first of these.
IDS = ["s1234567", "Ada Lovelace", "ÉMILE7", "学生42", "", 20261234, ("s1234567", "q2")]


def worked(lesson, shell, student_id):
    """The code cells, as a student leaves them who has solved every exercise."""
    sources = {cell["id"]: cell["source"] for cell in lesson.read()["cells"]}
    cells = [cell for cell in students_copy(lesson)["cells"] if cell["cell_type"] == "code"]
    for cell in cells:
        cell["source"] = cell["source"].replace('student_id = ""', f'student_id = "{student_id}"')
        if name := exercise_in(cell):
            source = sources[cell["id"]]
            solution, reads = SOLUTION.search(source)[1], find(name).reads
            if f".{reads} = " in solution:  # in place of clicks, which leave nothing in the cell
                exec(solution, shell.user_ns)
            else:
                cell["source"] = SOLUTION.sub(r"\1", source)
        shell.rl_next_input = None
        shell.run_cell(cell["source"], store_history=True).raise_error()
        cell["source"] = shell.rl_next_input or cell["source"]
    return [cell["source"] for cell in cells]


def left_on_disk(lesson, student_id=""):
    """The text of the lesson's code cells, and of the files in `my-work`."""
    shell = InteractiveShell.instance()
    shell.display_formatter.active_types = ["text/plain"]
    start_run(Jupyter())
    with tempfile.TemporaryDirectory() as folder, chdir(folder):
        cells = worked(lesson, shell, student_id)
        close_boards()
        files = {path.name: path.read_text() for path in sorted(Path("my-work").glob("*.json"))}
    return {"cells": cells, "my-work": files}


def record_lessons():
    recorded = {lesson.path.name: left_on_disk(lesson) for lesson in all_lessons()}
    return json.dumps(recorded, indent=1) + "\n"


def record_homework():
    """The example as it was written, handed out and worked, and the numbers that some IDs give."""
    [lesson] = lessons_in(ROOT / "notebooks/homework")
    numbers = []
    for seed, sizes in product(IDS, [(2, 2), (2, 5), (3, 4), (6, 6)]):
        marginals = random_marginals(*sizes, seed=seed)
        numbers.append([seed, *([round(100 * x) for x in m.probabilities] for m in marginals)])
    recorded = {
        "source": json.loads(lesson.path.read_text()),
        "students' copy": students_copy(lesson),
        "teacher's copy": teachers_copy(lesson),
        "worked": left_on_disk(lesson, IDS[0]),
        "numbers": numbers,
    }
    return json.dumps(recorded) + "\n"
