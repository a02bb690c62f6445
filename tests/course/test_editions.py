"""The command that writes the students' and the teacher's copy."""

import json
import subprocess
import sys
import venv
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from mec_widget.course.__main__ import main
from mec_widget.course.authoring.editions import students_copy, teachers_copy
from mec_widget.course.authoring.lesson import Lesson, all_lessons, exercise_in
from mec_widget.course.authoring.markers import SOLUTION

LESSONS = all_lessons()
NAMES = sorted(lesson.path.name for lesson in LESSONS)


def written(folder, *switches):
    main([str(folder), *switches])
    notebooks = [nbformat.read(folder / lesson.path.name, 4) for lesson in LESSONS]
    for notebook in notebooks:
        nbformat.validate(notebook)
    return notebooks


def refusal(*arguments):
    with pytest.raises(SystemExit) as stopped:
        main([*map(str, arguments)])
    return str(stopped.value)


def test_the_command_writes_one_file_for_each_lesson(tmp_path):
    subprocess.run([sys.executable, "-m", "mec_widget.course", tmp_path / "a/b"], check=True)
    assert sorted(path.name for path in (tmp_path / "a/b").iterdir()) == NAMES
    assert NAMES[0] == "1-tour.ipynb"


def test_the_students_copy_has_no_line_of_any_solution(tmp_path):
    for lesson, notebook in zip(LESSONS, written(tmp_path), strict=True):
        solutions = [SOLUTION.findall(cell["source"]) for cell in lesson.read()["cells"]]
        secret = {line for found in solutions for text in found for line in text.splitlines()}
        shown = {line for cell in notebook.cells for line in cell.source.splitlines()}
        examples = (cell["source"] for cell in lesson.read()["cells"] if not exercise_in(cell))
        secret -= {line for source in examples for line in source.splitlines()}  # to be copied
        assert secret
        assert secret & shown <= {""}
        assert "SOLUTION" not in json.dumps(notebook)
        assert not any(cell.get("outputs") for cell in notebook.cells)


def test_each_lesson_of_the_students_copy_links_to_the_next(tmp_path):
    *earlier, last = written(tmp_path)
    for notebook, following in zip(earlier, LESSONS[1:], strict=True):
        assert notebook.cells[-1].source.endswith(f"]({following.path.name})")
    assert not last.cells[-1].source.startswith("Next")


def test_the_teachers_copy_has_a_solution_and_a_mark_for_each_exercise(tmp_path):
    for notebook in written(tmp_path, "--solutions"):
        exercises = list(filter(exercise_in, notebook.cells))
        assert all(SOLUTION.search(cell.source) for cell in exercises)
        points = [cell.metadata.get("nbgrader", {}).get("points", 0) for cell in notebook.cells]
        assert sum(points) == len(exercises) >= 3


def test_nothing_is_written_over_or_beside_a_students_work_unless_forced(tmp_path):
    work = tmp_path / NAMES[-1]
    work.write_text("mine")
    assert f"already has {NAMES[-1]}" in refusal(tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
    (tmp_path / "notes.txt").write_text("also mine")
    assert len(written(tmp_path, "--force")) == len(NAMES)
    assert (tmp_path / "notes.txt").read_text() == "also mine"


def test_the_source_is_never_overwritten():
    assert "holds the course's source" in refusal(LESSONS[0].path.parent, "--force")


def test_a_place_that_cannot_be_a_folder_is_refused_in_words(tmp_path):
    (tmp_path / "file").touch()
    assert "is a file" in refusal(tmp_path / "file")
    assert "Cannot write" in refusal(tmp_path / "file" / "below")


@pytest.fixture(scope="module")
def bare_python(tmp_path_factory):
    """Runs code in an environment that has only pip, and no index to fetch from."""
    folder = tmp_path_factory.mktemp("bare")
    venv.create(folder, with_pip=True)
    environment = {"PIP_NO_INDEX": "1", "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    return lambda code, where: subprocess.run(
        [folder / "bin/python", "-c", code],
        cwd=where,
        env=environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.extended
def test_without_the_package_the_first_cell_explains_or_installs(bare_python, tmp_path):
    def first_cell(*switches):
        return bare_python(written(tmp_path, "--force", *switches)[0].cells[1].source, tmp_path)

    assert "ImportError: This lesson needs the package mec-widget" in first_cell().stderr

    wheel = 'it\'s "{here}"/mec_widget-9-py3-none-any.whl'
    assert f"Could not install {wheel}" in first_cell("--install", wheel).stderr

    (tmp_path / wheel).parent.mkdir()
    with zipfile.ZipFile(tmp_path / wheel, "w") as stand_in:
        stand_in.writestr("mec_widget/__init__.py", "")
        stand_in.writestr("mec_widget/course.py", "check = exercise_board = print('loaded')")
        about = "mec_widget-9.dist-info"
        stand_in.writestr(
            f"{about}/METADATA", "Metadata-Version: 2.1\nName: mec-widget\nVersion: 9"
        )
        stand_in.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        stand_in.writestr(f"{about}/RECORD", "")
    assert first_cell("--install", wheel).stdout.endswith("reload this page.\nloaded\n")
    assert first_cell("--install", wheel).stdout == "loaded\n"


def test_lessons_are_in_the_order_of_their_numbers():
    assert [lesson.number for lesson in LESSONS] == list(range(1, len(LESSONS) + 1))


def test_a_solution_inside_a_function_leaves_the_students_a_function_that_runs(tmp_path):
    source = (
        "def method():\n    ### BEGIN SOLUTION\n    return 1\n    ### END SOLUTION\n    return 0\n"
        '\n\nanswer = method\ncheck("some.name", answer)'
    )
    cells = [new_code_cell(), new_code_cell(source), new_markdown_cell("On the site")]
    cells[-1].metadata.tags = ["site-only"]
    nbformat.write(new_notebook(cells=cells), tmp_path / "99-some.ipynb")
    returned = []
    for edition in (students_copy, teachers_copy):
        cells = edition(Lesson(tmp_path / "99-some.ipynb"))["cells"]
        exec(cells[1]["source"], {"check": lambda name, answer: returned.append(answer())})
        assert "On the site" not in json.dumps(cells)
    assert returned == [0, 1]


def test_on_jupyterhub_open_writes_the_lessons_and_starts_no_server(tmp_path, monkeypatch, capsys):
    monkeypatch.setenv("JUPYTERHUB_SERVICE_PREFIX", "/user/ada/")
    monkeypatch.setattr(
        "mec_widget.course.notebook.opening.launch", lambda *_: pytest.fail("It started.")
    )
    assert len(written(tmp_path, "--open")) == len(LESSONS)
    assert "no second server" in capsys.readouterr().out
