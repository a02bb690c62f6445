"""The cache of Pyodide and numpy. Programs of the tests' own take the places of npm and pip."""

import dataclasses
import hashlib
import sys

import pytest

import mec_widget as mec
from mec_widget.wasm import fetching, packing

GOOD = b"the right file"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("MEC_WIDGET_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def download(program):
    """`program` is Python, in which `file` is the path to write."""

    def fetch(download, work):
        opening = "import sys, pathlib; file = pathlib.Path(sys.argv[1])"
        work.run(sys.executable, "-c", f"{opening}; {program}", work.folder / download.name)

    return fetching.Download("part-1.tgz", "1", len(GOOD), hashlib.sha256(GOOD).hexdigest(), fetch)


WORKS, FAILS = download(f"file.write_bytes({GOOD})"), download("sys.exit('no route to the mirror')")


def test_it_is_fetched_once_with_a_progress_bar_and_again_if_it_is_damaged(cache, capsys):
    assert fetching.contents_of(WORKS) == GOOD
    assert "Fetching part" in capsys.readouterr().err
    assert (fetching.contents_of(FAILS), capsys.readouterr().err) == (GOOD, "")
    (cache / WORKS.name).write_bytes(GOOD[:5])
    assert fetching.contents_of(WORKS) == GOOD
    assert [each.name for each in cache.iterdir()] == [WORKS.name]


@pytest.mark.parametrize(
    ("broken", "message"),
    [(FAILS, "no route to the mirror"), (download("file.write_bytes(b'x')"), "hash differs")],
)
def test_a_failure_is_explained_and_harms_neither_the_cache_nor_an_older_page(
    cache, tmp_path, monkeypatch, broken, message
):
    monkeypatch.setattr(packing, "PYODIDE", broken)
    (tmp_path / "page.html").write_text("older")
    with pytest.raises(OSError, match=message):
        mec.MECWidget().save(tmp_path / "page.html", live=True)
    assert (list(cache.iterdir()), (tmp_path / "page.html").read_text()) == ([], "older")


def test_an_interrupt_leaves_nothing(cache):
    def fetch(download, work):
        (work.folder / download.name).write_bytes(GOOD[:5])
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fetching.contents_of(dataclasses.replace(WORKS, fetch=fetch))
    assert list(cache.iterdir()) == []


def test_the_licences_of_all_parts_are_in_a_page_of_under_15_megabytes(tmp_path):
    mec.MECWidget(range(1, 65), range(2, 66)).save(tmp_path / "page.html", live=True)
    text = (tmp_path / "page.html").read_text()
    assert len(text.encode()) < 15_000_000
    for words in ("Mozilla Public License Version 2.0", "PYTHON SOFTWARE", "NumPy Developers"):
        assert words in text


def test_only_a_page_of_a_moderate_size_can_be_live(tmp_path):
    with pytest.raises(ValueError, match="Only a page"):
        mec.MECWidget().save(tmp_path / "figure.svg", live=True)
    with pytest.raises(ValueError, match="up to 10,000 outcomes"):
        mec.MECWidget(range(1, 20_000), [1, 1]).save(tmp_path / "page.html", live=True)
