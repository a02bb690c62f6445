"""What students and lecturers stored with a release: notebooks, and the folders `my-work`."""

import json
import re
from pathlib import Path

import nbformat
import pytest

from mec_widget.course import assert_right, random_marginals
from mec_widget.course.__main__ import main
from tests.releases.surface import IN_A_BROWSER
from tests.support import ROOT

RELEASES = ROOT / "tests/releases"
HOMEWORK = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(RELEASES.glob("*/homework.json"))
}
WORK = {
    f"{path.parent.name} {lesson}": work
    for path in sorted(RELEASES.glob("*/lessons.json"))
    for lesson, work in json.loads(path.read_text()).items()
} | {f"{release} homework": each["worked"] for release, each in HOMEWORK.items()}
# Two releases often stored the same cells, and those are run once.
CASES = [*{str(work["cells"]): (lesson, "the notebook") for lesson, work in WORK.items()}.values()]
CASES += [(lesson, "my-work") for lesson in WORK if WORK[lesson]["my-work"]]
every_homework = pytest.mark.parametrize("homework", HOMEWORK.values(), ids=HOMEWORK)


def marks_for(student, cells):
    """Each answer is marked as nbgrader would mark it, which raises unless it is right."""
    marks = 0
    for cell in cells:
        student.run(cell)
        if check := re.search(r'^check\("(.*?)", (\w+)', cell, re.MULTILINE):
            assert_right(check[1], student[check[2]])
            marks += 1
    return marks


def code_of(notebook):
    return ["".join(cell["source"]) for cell in notebook["cells"] if cell["cell_type"] == "code"]


@pytest.mark.parametrize(("lesson", "stored"), CASES)
def test_each_place_where_work_was_stored_gets_every_mark(student, lesson, stored):
    cells, files = WORK[lesson]["cells"], WORK[lesson]["my-work"]
    if stored == "my-work":
        Path("my-work").mkdir()
        for name, text in files.items():
            Path("my-work", name).write_text(text)
        cells = [re.sub(r", saved=.*\)", ")", cell) for cell in cells]
    assert marks_for(student, cells) >= 3


@every_homework
def test_an_id_gives_the_numbers_that_it_gave(homework):
    for seed, p, q in homework["numbers"]:
        seed = tuple(seed) if isinstance(seed, list) else seed
        marginals = random_marginals(len(p), len(q), seed=seed)
        assert [(100 * each.probabilities).round().tolist() for each in marginals] == [p, q]


@every_homework
def test_a_homework_that_was_handed_out_runs_and_its_teachers_copy_gets_every_mark(
    student, homework
):
    said = [student.run(cell)[1] for cell in code_of(homework["students' copy"])]
    assert "Type your ID" in " ".join(said)
    student.restart()
    cells = code_of(homework["teacher's copy"])
    cells = [cell.replace('student_id = ""', 'student_id = "s1234567"') for cell in cells]
    assert marks_for(student, cells) == 5


@every_homework
def test_a_homework_that_was_written_can_still_be_built(homework, tmp_path):
    (tmp_path / "source").mkdir()
    (tmp_path / "source/week.ipynb").write_text(json.dumps(homework["source"]))
    main([str(tmp_path / "out"), "--from", str(tmp_path / "source")])
    built = "\n".join(code_of(nbformat.read(tmp_path / "out/week.ipynb", 4)))
    assert len(re.findall(r"^check\(", built, re.MULTILINE)) == 5
    assert not re.search("s1234567|SOLUTION", built)


@pytest.mark.parametrize("release", IN_A_BROWSER)
def test_a_notebook_that_was_downloaded_from_the_site_gets_every_mark(student, release):
    cells = code_of(IN_A_BROWSER[release]["homework"]["downloaded"])
    marking = [cell for cell in cells if "assert_right(" in cell]
    for cell in cells:
        student.run(cell)
    assert len(marking) == 5
