"""The teacher's copy goes through real nbgrader, by the commands that docs/course.md gives."""

import csv
import os
import re
import shutil
import subprocess
import sys

import nbformat

import mec_widget as mec
from mec_widget.course import best_coupling, random_marginals
from mec_widget.course.__main__ import main
from mec_widget.course.authoring.lesson import all_lessons, exercise_in
from mec_widget.course.exercises.judging import work_for
from tests.support import ROOT

TOUR = "1-tour.ipynb"
RIGHT = [[[0.3, 0, 0.2], [0, 0.3, 0], [0.2, 0, 0]], 1.75, "ben_board"]
SAVED = '"tour.tidiest", answer, saved=[[1, 1], [0, 0], [2, 2], [0, 2]])'
WRONG = [[[0.5, 0, 0], [0, 0.3, 0], [0, 0, 0.2]], 2, "ben_board"]
LAST = "10-which-coupling.ipynb"
NOISY = """
import logging, tqdm
logging.basicConfig()

def answer(p, q):
    np.log(np.zeros(1))
    for _ in tqdm.trange(1):
        logging.warning("Here")
    return mec.couple(p, q, method="greedy").to_dense()

check("which_coupling.own_method", answer)"""
# A kernel sends what was printed on a timer, so a line and its end may be stored as two outputs.
OUTPUT_FOR_EACH_WRITE = "import sys; sys.stdout._schedule_flush = sys.stdout.flush"


def answered(path, answers):
    notebook = nbformat.read(path, 4)
    for cell, answer in zip(filter(exercise_in, notebook.cells), answers, strict=True):
        cell.source = re.sub("^answer = .*", f"answer = {answer}", cell.source, flags=re.M)
    return notebook


def nbgrader(folder, *arguments):
    places = dict.fromkeys(("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR"), str(folder.parent / "home"))
    command = [sys.executable, "-m", "nbgrader", *arguments]
    done = subprocess.run(command, cwd=folder, env=os.environ | places, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def marked_ids(teacher):
    command = re.search("^grep .*", (ROOT / "docs/homework.md").read_text(), re.M)[0]
    return subprocess.check_output(command, shell=True, cwd=teacher, text=True).splitlines()


def test_from_release_to_marks(tmp_path):
    teacher, student, exchange = (tmp_path / name for name in ("teacher", "student", "exchange"))
    manual = (ROOT / "docs/course.md").read_text()
    documented = re.search("```text\n(.*?)```", manual, re.S)[1]
    for folder in (teacher, student, exchange):
        folder.mkdir()
        (folder / "nbgrader_config.py").write_text(f"{documented}c.Exchange.root = '{exchange}'")

    main([str(teacher / "source/couplings"), "--solutions"])
    nbgrader(teacher, "generate_assignment", "couplings")
    nbgrader(teacher, "release_assignment", "couplings")
    nbgrader(student, "fetch_assignment", "couplings")
    fetched = sorted((student / "couplings").iterdir())
    assert len(fetched) == len(all_lessons())
    assert not any(re.search(r"SOLUTION|\.moves = ", path.read_text()) for path in fetched)

    # One student sends wrong answers by post, and has emptied the cells that give the marks.
    posted = answered(student / "couplings" / TOUR, WRONG)
    for cell in posted.cells:
        if "assert_right" in cell.source:
            cell.source = "pass"
    (teacher / "submitted/wrong/couplings").mkdir(parents=True)
    nbformat.write(posted, teacher / "submitted/wrong/couplings" / TOUR)

    # The other hands in notebooks alone, with a typed table and a board that `check` saved.
    worked = answered(student / "couplings" / TOUR, RIGHT)
    for cell in filter(exercise_in, worked.cells):
        cell.source = cell.source.replace('"tour.tidiest", answer)', SAVED)
    # A duplicated cell would stop the marking, but for the switch that the manual gives.
    original = next(filter(exercise_in, worked.cells))
    worked.cells.insert(
        worked.cells.index(original), nbformat.from_dict({**original, "id": "copy"})
    )
    # A function that writes to stderr still gets its mark.
    noisy = nbformat.read(student / "couplings" / LAST, 4)
    [*filter(exercise_in, noisy.cells)][-1].source = NOISY
    for path in fetched:
        path.unlink()
    nbformat.write(noisy, student / "couplings" / LAST)
    nbformat.write(worked, student / "couplings" / TOUR)
    nbgrader(student, "submit", "couplings", "--student=right")
    nbgrader(teacher, "collect", "couplings")
    nbgrader(teacher, *re.search("^nbgrader (autograde .*)", manual, re.M)[1].split())
    nbgrader(teacher, "export")

    rows = csv.DictReader((teacher / "grades.csv").read_text().splitlines())
    assert {row["student_id"]: float(row["score"]) for row in rows} == {"right": 4, "wrong": 0}


def homework_of(released, typed_id, solved_for):
    """The example homework with one ID typed in, and with the answers for another or the same."""
    p, q = random_marginals(3, 4, seed=solved_for)
    best = mec.couple(p, q, method="exact").to_dense()
    masses = sorted(q.probabilities.tolist())
    answers = {
        "hw1.entropy": round(mec.entropy(q), 2),
        "hw1.independent": round(mec.entropy(p) + mec.entropy(q), 2),
        "hw1.merged": [*masses[:2], masses[2] + masses[3]],
        "hw1.greedy": mec.couple(p, q, method="greedy").to_dense().round(2).tolist(),
    }
    saved = {solved_for: work_for(best_coupling(p, q), best, (p, q))}
    notebook = nbformat.read(released, 4)
    for cell in notebook.cells:
        cell.source = (
            cell.source.replace('student_id = ""', f"student_id = {typed_id!r}")
            .replace("answer = ...", f"answer = {answers.get(exercise_in(cell))}")
            .replace('check("hw1.best", board)', f'check("hw1.best", board, saved={saved})')
        )
    return notebook


def test_of_three_students_with_their_own_numbers_the_one_who_copied_loses_the_marks(tmp_path):
    teacher, name = tmp_path / "teacher", "Week 1.ipynb"
    (teacher / "homework").mkdir(parents=True)
    shutil.copy(ROOT / "notebooks/homework/homework-1.ipynb", teacher / "homework" / name)
    config = re.search("```text\n(.*?)```", (ROOT / "docs/course.md").read_text(), re.S)[1]
    (teacher / "nbgrader_config.py").write_text(config)
    main([str(teacher / "source/hw1"), "--from", str(teacher / "homework"), "--solutions"])
    nbgrader(teacher, "generate_assignment", "hw1")
    released = teacher / "release/hw1" / name
    assert not re.search(r"SOLUTION|\.moves = |s1234567", released.read_text())

    students = {"ada": ("S100 1", "s1001"), "ben": ("s1002", "s1002"), "cy": ("s1003", "s1001")}
    for student, ids in students.items():
        notebook = homework_of(released, *ids)
        for cell in notebook.cells:  # Cy also tries to get Ada's numbers under his own ID
            if student == "cy":
                cell.source = cell.source.replace("seed=student_id", 'seed="s1001"')
        if student == "ben":
            notebook.cells.insert(0, nbformat.v4.new_code_cell(OUTPUT_FOR_EACH_WRITE))
        (teacher / "submitted" / student / "hw1").mkdir(parents=True)
        nbformat.write(notebook, teacher / "submitted" / student / "hw1" / name)
    manual = (ROOT / "docs/course.md").read_text().replace("couplings", "hw1")
    nbgrader(teacher, *re.search("^nbgrader (autograde .*)", manual, re.M)[1].split())
    nbgrader(teacher, "export")

    rows = csv.DictReader((teacher / "grades.csv").read_text().splitlines())
    assert {row["student_id"]: float(row["score"]) for row in rows} == {"ada": 5, "ben": 5, "cy": 0}
    assert 'the ID s1002"' in (teacher / "autograded/ben/hw1" / name).read_text()
    assert marked_ids(teacher) == [
        f"autograded/{student}/hw1/{name}:Marked with the ID s100{number}"
        for number, student in enumerate(students, 1)
    ]
