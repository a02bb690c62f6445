"""`--from`: the editions of a lecturer's own notebooks."""

import shutil

import pytest

from mec_widget.course.__main__ import main
from mec_widget.course.authoring import trial
from mec_widget.course.authoring.kernel import new_kernel
from mec_widget.course.authoring.lesson import exercise_in, lessons_in
from mec_widget.course.authoring.markers import blanked
from mec_widget.course.site.lesson_page import LessonPage
from tests.course.homework import built, solution, write
from tests.course.test_editions import refusal
from tests.support import ROOT, extended_but

DEFINE = "from mec_widget.course import *\ndefine('q', number(6 * 7))"


SOLVED = solution("answer = 42") + "check('q', answer)"


@pytest.fixture
def source(tmp_path):
    (tmp_path / "my lessons").mkdir()
    return tmp_path / "my lessons"


@pytest.fixture
def _without_a_kernel(monkeypatch):
    """For tests of what is written. A kernel takes a second, and a notebook needs several."""
    monkeypatch.setattr(trial, "faults_on_running", lambda lesson: [])


@pytest.mark.usefixtures("_without_a_kernel")
def test_notebooks_of_any_name_are_in_order_and_linked(source):
    write(source / "week 10.ipynb", ":Hello\n\n## The [end]")
    write(source / "Week 2 (a).ipynb", "x = 1", "x = 1")
    write(source / ".hidden.ipynb", "(")
    lessons = lessons_in(source)
    assert [(each.number, each.title) for each in lessons] == [(1, "Week 2 (a)"), (2, "The [end]")]
    assert lessons[0].read() == lessons[0].read()
    sources = [cell.source for cell in built(source)["Week 2 (a).ipynb"]]
    assert sources == ["x = 1", "x = 1", r"Next: [The \[end\]](week%2010.ipynb)"]


@pytest.mark.parametrize(
    ("cell", "blank", "marked"),
    [
        (SOLVED, "answer = ...", "answer"),
        (solution("a = 21\nh = 2 * a") + 'check(\n    "q",\n    h,\n)\n', "h = ...", "h"),
        (solution("h = 21") + "check('q', 2 * h)  # twice\nprint(1)", "h = ...", "2 * h"),
        (solution("h = 42") + "check(answer=h, name='q')", "h = ...", "h"),
        (solution("def f():\n  return 42") + "check('q', f())", "f = ...", "f()"),
        ("#begin solution \r\nh = 42\r\n# END SOLUTION\r\n%time check('q', h)", "h = ...", "h"),
        (
            "def f():\n\t### BEGIN SOLUTION\n\treturn 42\n\t### END SOLUTION\ncheck('q', f())",
            "def f():\n\t...",
            "f()",
        ),
        ("h = ...\ncheck('q', h)", "h = ...", "h"),
    ],
)
@pytest.mark.parametrize("is_run", extended_but([False], [False, True]))
def test_an_exercise_may_be_written_in_any_usual_way(source, request, cell, blank, marked, is_run):
    if not is_run:
        request.getfixturevalue("_without_a_kernel")
    magics = "%pip install x\n!ls\nfiles = !ls\nlen?\n%time y = 1\ndisplay(y)"
    write(source / "a.ipynb", magics, "%%html\n<b>it's</b>", DEFINE, cell)
    *others, blanks = built(source)["a.ipynb"]
    assert [each.source for each in others] == [magics, "%%html\n<b>it's</b>", DEFINE]
    assert blanks.source.startswith(f"{blank}\n")
    assert "42" not in blanks.source
    assert exercise_in(blanks) == "q"
    assert ("raises-exception" in blanks.metadata.get("tags", ())) != marked.isidentifier()
    *_, defining, solved, mark = built(source, "--solutions")["a.ipynb"]
    assert defining.metadata.nbgrader.locked
    assert blanked(solved.source) == blanks.source
    assert mark.source.endswith(f'assert_right("q", {marked})')


@pytest.mark.usefixtures("_without_a_kernel")
def test_a_solution_in_words_or_in_an_earlier_cell_is_taken_out_too(source):
    words = ":Why?\n" + solution("It is 42.").rstrip()
    write(source / "a.ipynb", DEFINE, words, solution("h = 42"), "check('q', h)")
    assert [cell.source for cell in built(source)["a.ipynb"][1:3]] == ["Why?\n", "h = ...\n"]
    teachers = built(source, "--solutions")["a.ipynb"]
    assert all(cell.metadata.nbgrader.solution for cell in teachers[1:3])


@pytest.mark.parametrize("switches", [["--html"], ["--html", "--live"]])
@pytest.mark.usefixtures("_without_a_kernel")
def test_no_solution_is_in_a_page_of_the_site(source, switches):
    cells = DEFINE, ":Why?\n" + solution("Secret."), solution("h = 42  # secret"), "check('q', h)"
    write(source / "a #1.ipynb", *cells)
    built(source, *switches)
    page = (source.with_name("out") / "a #1.html").read_text()
    assert "secret" not in page.lower()
    assert 'href="a #' not in page


@pytest.mark.parametrize("line", ["display(w)", "display(mec.MECWidget(views=[]))"])
@pytest.mark.usefixtures("_without_a_kernel")
def test_the_site_draws_a_widget_that_a_last_line_displays(source, line):
    imports = "import mec_widget as mec\nfrom IPython.display import display"
    write(source / "a.ipynb", f"{imports}\ndisplay(6 * 7)\nw = mec.MECWidget(views=[])\n{line}")
    built(source, "--html")
    page = (source.with_name("out") / "a.html").read_text()
    assert page.count("data-mec-scenes") == 1
    assert ">42</pre>" in page


@pytest.mark.parametrize("line", extended_but(["w"], ["w", "display(w)"]))
def test_a_live_page_knows_the_variable_of_a_widget_however_it_is_shown(source, line):
    write(source / "a.ipynb", f"import mec_widget as mec\nw = mec.MECWidget(views=[])\n{line}")
    with new_kernel() as kernel:
        page = LessonPage(lessons_in(source)[0], kernel, is_live=True)
    assert [cell.role for cell in page.described] == ["widget"]


@pytest.mark.usefixtures("_without_a_kernel")
def test_install_adds_a_first_cell_and_replaces_none(source):
    write(source / "a.ipynb", DEFINE, SOLVED)
    first, second, _ = built(source, "--install", "some.whl")["a.ipynb"]
    assert '"some.whl"' in first.source
    assert second.source == DEFINE


@pytest.mark.parametrize("own", ["s123", "", "your ID", 20261234])
@pytest.mark.usefixtures("_without_a_kernel")
def test_students_start_without_an_id(source, own):
    seeded = "week = 'one'\np, q = random_marginals(2, 3, seed=(me, week))"
    write(
        source / "a.ipynb", f"me = {own!r}  # yours", DEFINE.replace("\n", f"\n{seeded}\n"), SOLVED
    )
    first, second, _ = built(source)["a.ipynb"]
    assert first.source == 'me = ""  # yours\n'
    assert seeded in second.source


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ("x = (", "SyntaxError in line 1"),
        pytest.param("import os; os._exit(1)", "ends the kernel", marks=pytest.mark.extended),
        ("1 / 0", "ZeroDivisionError"),
        pytest.param("input()", "StdinNotImplementedError", marks=pytest.mark.extended),
        pytest.param("raise SystemExit", "SystemExit", marks=pytest.mark.extended),
        (SOLVED.replace("42", "41"), "does not accept the solution"),
        pytest.param(
            SOLVED.replace("42", "None"), "does not accept the solution", marks=pytest.mark.extended
        ),
        (SOLVED.replace("'q'", "'r'"), "There is no exercise 'r'"),
        (SOLVED.replace("'q'", "name"), "name itself in quotes"),
        (SOLVED.replace("### END SOLUTION\n", ""), "in pairs"),
        (solution(SOLVED), "in pairs"),
        (":### END SOLUTION\nIt is 42.", "in pairs"),
        (solution("answer = 42\ncheck('q', answer)"), "would not get the call"),
        ("answer = 42\ncheck('q', answer)", "would be given the answer"),
        pytest.param(
            solution("x = 1") + "answer = 42\ncheck('q', answer)",
            "would be given the answer",
            marks=pytest.mark.extended,
        ),
        (SOLVED.replace("answer)", "answer, saved=[[0, 0]])"), "Delete saved="),
        ("check('q', ...)", "in a variable"),
        (f"{SOLVED}\ncheck('r', answer)", "more than once"),
        pytest.param(
            f"define('q', exercise(lambda a: a == 42))\n{SOLVED}",
            "returns a value",
            marks=pytest.mark.extended,
        ),
        (f"define('q', exercise(require, wrong=[(3, '')]))\n{SOLVED}", "lists as wrong"),
    ],
)
def test_a_fault_is_reported_with_its_file_and_cell_and_nothing_is_written(source, cell, words):
    write(source / "my faulty.ipynb", ":Words", DEFINE, cell)
    said = refusal(source.with_name("out"), "--from", source)
    assert "\nmy faulty.ipynb, cell 3: " in said
    assert words in said
    assert [*source.parent.iterdir()] == [source]


@pytest.mark.parametrize(
    ("text", "words"),
    [("{", ": It cannot be read"), ("[]", ": It is not a"), ('{"cells": [3]}', ", cell 1: It")],
)
def test_a_file_that_is_no_notebook_is_named(source, text, words):
    (source / "a.ipynb").write_text(text)
    assert f"a.ipynb{words}" in refusal(source.with_name("out"), "--from", source)


def test_each_notebook_has_its_own_names_and_runs_alone(source):
    write(source / "a.ipynb", DEFINE, SOLVED)
    write(source / "b.ipynb", DEFINE, SOLVED)
    said = refusal(source.with_name("out"), "--from", source)
    assert "b.ipynb, cell 2: The name 'q' is already checked in a.ipynb, cell 2" in said
    write(source / "a.ipynb", DEFINE)
    write(source / "b.ipynb", DEFINE.partition("\n")[0], SOLVED)
    assert "no exercise 'q'" in refusal(source.with_name("out"), "--from", source)


@pytest.mark.extended
def test_a_cell_that_needs_a_solution_is_a_fault_only_for_the_site(source):
    write(source / "a.ipynb", DEFINE, SOLVED, "answer + 1")
    assert "cell 3: The site" in refusal(source.with_name("out"), "--from", source, "--html")
    assert len(built(source)["a.ipynb"]) == 3


def test_the_source_is_never_written_to(source, monkeypatch):
    assert "not a folder with notebooks" in refusal(source.with_name("out"), "--from", source)
    write(source / "a.ipynb", "open('notes', 'w').close()", DEFINE, SOLVED)
    before = (source / "a.ipynb").read_text()
    monkeypatch.chdir(source)
    for folder in (".", "below"):
        assert "holds the course's source" in refusal(folder, "--from", ".", "--force")
    built(source)
    (link := source.with_name("out") / "a.ipynb").unlink()
    link.symlink_to(source / "a.ipynb")
    assert "is a link" in refusal(link.parent, "--from", ".", "--force")
    assert [path.read_text() for path in source.iterdir()] == [before]


@pytest.mark.extended
def test_our_own_lessons_pass_as_anybodys_and_give_the_same_files(tmp_path, monkeypatch):
    """Three are run, which have every kind of exercise. tests/test_notebooks.py runs them all."""
    run = trial.faults_on_running
    monkeypatch.setattr(
        trial, "faults_on_running", lambda one: run(one) if one.number in (1, 8, 10) else []
    )
    main([str(tmp_path / "ours"), "--solutions"])
    no_lecture = shutil.ignore_patterns("lecture.ipynb")
    source = shutil.copytree(ROOT / "notebooks", tmp_path / "source", ignore=no_lecture)
    main([str(tmp_path / "from"), "--solutions", "--from", str(source)])
    ours, theirs = (
        {path.name: path.read_text() for path in (tmp_path / name).iterdir()}
        for name in ("ours", "from")
    )
    assert ours == theirs
