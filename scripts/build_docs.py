"""Builds the manual as a site that needs no network: `python -m scripts.build_docs FOLDER`.

It fails on an undocumented public name, on a warning of Sphinx's and on a broken link. Sphinx also
loads this file as an extension, which puts the live lecture on the first page.
"""

import re
import shutil
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path
from unicodedata import normalize
from urllib.parse import unquote, urlsplit

from docutils import nodes

from mec_widget.widget.widget import page_fragment

from .lecture import shipped_lecture
from .reference import undocumented

ROOT = Path(__file__).parent.parent
LESSONS = "lessons"
_MARK = ".mec-widget-manual"  # a folder without this file is not ours to replace


def _live_widget():
    """It shares its scripts with the live course, so the site holds Python once."""
    return (
        f'<div id="live-widget">{page_fragment(shipped_lecture(), live="only")}</div>'
        f'<script src="{LESSONS}/widget.js"></script>'
        f'<script src="{LESSONS}/python.js" async></script>'
    )


def _make_live(app, page, source):
    """In the repository, a picture stands for the widget, and the course's page for the course."""
    if page != "index":
        return
    widget = f"````{{raw}} html\n{_live_widget()}\n````"
    text = re.sub(r"^!\[.*", lambda _: widget, source[0], count=1, flags=re.MULTILINE)
    link = rf'<a href="{LESSONS}/index.html">\1</a>'
    source[0] = re.sub(r"\[([^]]*)\]\(course\.md#the-course-as-a-site\)", link, text)


def _add_plain_spellings(app, page):
    """So that a search for Renyi finds Rényi."""
    accented = {word for word in re.findall(r"\w+", page.astext()) if not word.isascii()}
    plain = {normalize("NFD", word).encode("ascii", "ignore").decode() for word in accented}
    page.append(nodes.meta(name="keywords", content=", ".join(sorted(filter(str.isalpha, plain)))))


def setup(app):
    app.connect("source-read", _make_live)
    app.connect("doctree-read", _add_plain_spellings)


class _Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.ids, self.addresses = set(), []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        self.ids.add(given.get("id"))
        if address := given.get("href") or given.get("src"):
            self.addresses.append((address, tag != "a"))


def broken_links(site):
    """Those that lead to no file or heading, and whatever a page would load from a network."""
    pages = {path: _Page(path) for path in site.resolve().rglob("*.html")}
    broken = []
    for path, page in pages.items():
        for address, is_loaded in page.addresses:
            parts = urlsplit(address)
            if parts.scheme or parts.netloc:
                works = parts.scheme == "data" or not is_loaded
            else:
                target = (path.parent / unquote(parts.path)).resolve() if parts.path else path
                has_heading = target in pages and unquote(parts.fragment) in pages[target].ids
                works = target.is_file() and (not parts.fragment or has_heading)
            if not works:
                broken.append(f"{path.name}: {address}")
    return broken


def build(site):
    if missing := undocumented():
        sys.exit(f"These public names are not documented: {', '.join(missing)}")
    site = site.resolve()
    if (site / _MARK).exists():
        shutil.rmtree(site)  # a page left from before would hide a broken link
    elif site.exists() and any(site.iterdir()):
        sys.exit(f"{site} holds other files. Choose another folder.")
    site.mkdir(parents=True, exist_ok=True)
    (site / _MARK).touch()
    commands = (
        ["mec_widget.course", site / LESSONS, "--html", "--live"],
        ["sphinx", "--quiet", "--fail-on-warning", "docs", site],
    )
    running = [subprocess.Popen([sys.executable, "-m", *each], cwd=ROOT) for each in commands]
    failed = [process.args[2] for process in running if process.wait()]
    if failed:
        sys.exit(f"The manual was not built, as {' and '.join(failed)} failed.")
    shutil.rmtree(site / ".doctrees")
    if broken := broken_links(site):
        sys.exit("These links are broken:\n" + "\n".join(broken))
    print(f"Open {site / 'index.html'}")


if __name__ == "__main__":
    build(Path(sys.argv[1]))
