"""The teacher's copy goes through real nbgrader, by the commands that docs/course.md gives."""

import csv
import os
import re
import subprocess
import sys

import nbformat

from mec_widget.course.__main__ import main
from mec_widget.course.editions import all_lessons, exercise_in

TOUR = "1-tour.ipynb"
ANSWERS = {
    "right": [[[0.3, 0, 0.2], [0, 0.3, 0], [0.2, 0, 0]], 1.75, [[4, 0, 1], [0, 3, 0], [0, 0, 2]]],
    "wrong": [[[0.5, 0, 0], [0, 0.3, 0], [0, 0, 0.2]], 2, [[4, 1, 0], [0, 2, 1], [0, 0, 2]]],
    "partly": [None, 1.75, None],
}


def test_from_release_to_marks(tmp_path):
    def nbgrader(*arguments):
        places = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), str(tmp_path / "home"))
        done = subprocess.run(
            [sys.executable, "-m", "nbgrader", *arguments],
            cwd=tmp_path,
            env=os.environ | places,
            capture_output=True,
            text=True,
        )
        assert done.returncode == 0, done.stderr

    (tmp_path / "nbgrader_config.py").write_text('c.ClearSolutions.code_stub = {"python": ""}')
    main([str(tmp_path / "source/couplings"), "--solutions"])
    nbgrader("generate_assignment", "couplings")
    released = list((tmp_path / "release/couplings").iterdir())
    assert len(released) == len(all_lessons())
    assert not any(re.search(r"SOLUTION|\.moves = ", path.read_text()) for path in released)

    for student, answers in ANSWERS.items():
        notebook = nbformat.read(tmp_path / "release/couplings" / TOUR, 4)
        for cell, answer in zip(filter(exercise_in, notebook.cells), answers, strict=True):
            if answer is not None:
                cell.source = re.sub("^answer = .*", f"answer = {answer}", cell.source, flags=re.M)
        for cell in notebook.cells:
            if student == "wrong" and "assert_right" in cell.source:
                cell.source = "pass"  # nbgrader must put the marking cell back
        folder = tmp_path / "submitted" / student / "couplings"
        folder.mkdir(parents=True)
        nbformat.write(notebook, folder / TOUR)
    nbgrader("autograde", "couplings")
    nbgrader("export")

    rows = csv.DictReader((tmp_path / "grades.csv").read_text().splitlines())
    marks = {row["student_id"]: float(row["score"]) for row in rows}
    assert marks == {"right": 3, "wrong": 0, "partly": 1}
