"""The manual's examples run, and what it points to exists. browser/test_manual.py builds it."""

import doctest
import re
from dataclasses import dataclass
from types import SimpleNamespace

import pytest
from IPython.core.interactiveshell import InteractiveShell

import mec_widget as mec
from mec_widget.widget.traits import StateTrait
from scripts.build_docs import broken_links, build
from scripts.reference import undocumented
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


def test_every_public_name_member_field_and_trait_is_documented():
    assert undocumented() == []


def test_a_name_member_field_or_trait_without_text_is_found():
    @dataclass
    class Bare:
        pass

    @dataclass
    class Partly:
        """It mentions size.

        Attributes:
            low, high: Described.
        """

        low: int
        high: int
        size: int
        colour = StateTrait(len, "")

        @property
        def width(self):
            pass

    names = {"join": lambda: None, "meet": mec.meet, "Bare": Bare, "Partly": Partly}
    missing = undocumented([SimpleNamespace(__all__=list(names), **names)])
    assert missing == ["join", "Bare", "Partly.size", "Partly.width", "Partly.colour"]


def test_a_missing_file_or_heading_and_a_script_from_elsewhere_are_found(tmp_path):
    good = "b.html", "b.html#there", "#here", "https://example.org/"
    bad = "c.html", "b.html#here", "#there"
    links = "".join(f'<a href="{address}">' for address in (*good, *bad))
    loads = '<img src="gone.png"><script src="https://example.org/"></script>'
    (tmp_path / "a.html").write_text(f'<p id="here">{links}{loads}')
    (tmp_path / "b.html").write_text('<p id="there">')
    found = broken_links(tmp_path)
    assert found == [f"a.html: {each}" for each in (*bad, "gone.png", "https://example.org/")]


def test_the_build_leaves_a_folder_of_other_files_alone(tmp_path):
    (tmp_path / "notes.txt").write_text("mine")
    with pytest.raises(SystemExit, match="other files"):
        build(tmp_path)
    assert [path.name for path in tmp_path.iterdir()] == ["notes.txt"]


@pytest.mark.parametrize("page", ["docs/cite.md", "docs/changes.md", "CITATION.cff"])
def test_the_page_has_the_present_version(page):
    assert mec.__version__ in (ROOT / page).read_text()
