"""The manual's examples run, and what it points to exists."""

import doctest
import re

import pytest
from IPython.core.interactiveshell import InteractiveShell

import mec_widget as mec
from tests.support import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def blocks(page):
    return re.findall(r"^```(pycon|python|ipython)\n(.*?)^```", page.read_text(), re.M | re.S)


@pytest.mark.parametrize("page", list(filter(blocks, PAGES)), ids=lambda page: page.name)
def test_the_examples_run_and_print_what_they_show(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    scope, shell = {}, None
    for language, code in blocks(page):
        if language == "pycon":
            example = doctest.DocTestParser().get_doctest(code, scope, page.name, None, 0)
            assert doctest.DocTestRunner().run(example, clear_globs=False).failed == 0
            scope = example.globs
        elif language == "python":
            exec(code, scope)
        else:
            shell = shell or InteractiveShell()
            shell.run_cell(code).raise_error()


@every_page
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_tests_that_the_mathematics_names_exist():
    named = set(re.findall(r"`(test_\w+)`", (ROOT / "docs/mathematics.md").read_text()))
    source = "".join(path.read_text() for path in ROOT.glob("tests/*/test_*.py"))
    assert len(named) > 15
    assert named <= set(re.findall(r"def (test_\w+)", source))


def test_every_public_function_is_in_the_manual():
    manual = "".join(page.read_text() for page in PAGES)
    assert [name for name in mec.__all__ if name.islower() and name not in manual] == []
