"""Nothing of the lecturer's reaches the students unreported, and a site draws what Jupyter does."""

import base64
import json
import re

import pytest

from mec_widget.course.authoring.editions import as_text, students_copy, teachers_copy
from mec_widget.course.authoring.lesson import lessons_in
from tests.course.homework import built, solution, write
from tests.course.test_editions import refusal

IMPORT = "import mec_widget as mec\nfrom mec_widget.course import *"
SOLVED = solution("answer = mec.entropy(p)") + "check('q', answer)"


@pytest.fixture
def source(tmp_path):
    return tmp_path / "source"


def seeded(source, given, seed, name="a"):
    define = f"p, q = random_marginals(2, 3, seed={seed})\ndefine('q', entropy_of(p))"
    write(source / f"{name}.ipynb", IMPORT, given, define, SOLVED)
    return lessons_in(source)[0]


@pytest.mark.parametrize(
    ("given", "seed"),
    [
        ('me: str = "s1234"', "me"),
        ('me = "s1234"', "str(me)"),
        ("me = 1234", "str(me).strip()"),
        ('me = "s1234"\nweek = "two"\nseed = (me, week)', "seed"),
        ('week, me = "two", "s1234"\nseed = me.lower()', "(seed, week)"),
        ('me = str(\n    "s1234"\n)  # yours\nme = me.strip("x")', "me"),
        ('seed = ("s1234", "two")', "seed"),
        ('course = "it"\nstudent = "s1234"', "course + student"),
    ],
)
def test_the_lecturers_id_is_left_out_however_it_reaches_the_seed(student, source, given, seed):
    lesson = seeded(source, given, seed)
    assert "1234" not in "".join(cell["source"] for cell in students_copy(lesson)["cells"])
    said = [student.run(cell["source"])[1] for cell in teachers_copy(lesson)["cells"]]
    assert said[-2].startswith("Right.")
    assert said[-1].endswith("1234")


def test_an_id_that_cannot_be_left_out_is_a_fault(source):
    seeded(source, 'me = {"id": "s1234"}', 'me["id"]')
    said = refusal(source.with_name("out"), "--from", source)
    assert "a.ipynb, cell 3: Every student would get your ID, 's1234'" in said


@pytest.mark.parametrize(
    ("seed", "words"),
    [
        ('"s1234"', "Every student gets the same numbers, of the seed 's1234'"),
        pytest.param('f"{me}-hw1"', "A student who types no ID gets", marks=pytest.mark.extended),
    ],
)
def test_a_seed_that_students_cannot_change_or_need_not_is_reported(source, capsys, seed, words):
    seeded(source, 'me = "s1234"', seed)
    built(source)
    assert f"Warning: a.ipynb, cell 3: {words}" in capsys.readouterr().err


def test_tests_and_mark_schemes_are_only_in_the_teachers_copy(source):
    tests = "\n# begin hidden tests\nassert answer != 'secret'\n# end hidden tests"
    scheme = ":Why?\n=== BEGIN MARK SCHEME ===\nA secret.\n=== END MARK SCHEME ==="
    write(source / "a.ipynb", f"{SOLVED}{tests}", f"x = 1{tests}", scheme, ":A whole secret.")
    notebook = json.loads((source / "a.ipynb").read_text())
    notebook["cells"][-1]["metadata"] = {"nbgrader": {"solution": True}}
    (source / "a.ipynb").write_text(json.dumps(notebook))
    [lesson] = lessons_in(source)
    assert not re.search("secret|HIDDEN", as_text(students_copy(lesson)))
    tested = [cell for cell in teachers_copy(lesson)["cells"] if "HIDDEN" in cell["source"]]
    assert [cell["metadata"]["nbgrader"]["points"] for cell in tested] == [1, 0]


def test_hidden_tests_that_never_end_are_a_fault(source):
    write(source / "a.ipynb", "### BEGIN HIDDEN TESTS\nassert True")
    assert "HIDDEN TESTS must come in pairs" in refusal(source.with_name("out"), "--from", source)


def test_a_site_draws_what_jupyter_draws_and_reports_the_rest(source, capsys):
    write(
        source / "a.ipynb",
        f"{IMPORT}\nfrom IPython.display import *\nimport ipywidgets\n6 * 7;  # hidden",
        "Markdown('**bold**')",
        r"display(Math(r'\frac{1}{2}'), SVG('<svg/>')); print('<i>')",
        "ipywidgets.HBox([mec.MECWidget(views=[], controls=[]) for _ in range(2)])",
        "ipywidgets.IntSlider()",
        "define('small', number(0.004))\n### BEGIN HIDDEN TESTS\nsecret = 1\n### END HIDDEN TESTS",
    )
    built(source, "--html")
    page = (source.with_name("out") / "a.html").read_text()
    assert re.findall('class="printed"[^>]*>(.*?)<', page) == ["&lt;i&gt;"]
    for drawn in ("<strong>bold</strong>", "<mfrac>", '<img src="data:image/svg+xml'):
        assert drawn in page
    assert page.count("data-mec-scenes") == 2
    assert "secret" not in page
    warnings = re.findall(r"Warning: a.ipynb, cell (\d): (\w+ \w+)", capsys.readouterr().err)
    assert warnings == [("6", "A tolerance"), ("6", "Its hidden"), ("5", "The site")]


@pytest.mark.extended
def test_a_lesson_without_an_id_is_judged_beside_one_that_has_one(source):
    seeded(source, 'me = "s1234"', "me")
    write(
        source / "b.ipynb", f"{IMPORT}\ndefine('r', number(2))", "answer = ...\ncheck('r', answer)"
    )
    built(source, "--html", "--live")
    rules = re.search('data-rules="(.*?)"', (source.with_name("out") / "b.html").read_text())[1]
    assert json.loads(base64.b64decode(rules))["refusal"] is None
