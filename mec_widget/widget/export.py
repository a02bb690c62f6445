"""A widget's state as a file that needs no kernel: a page, or a figure for slides."""

import html
import os
from dataclasses import replace
from pathlib import Path

from ..charts.style import Style
from ..core.checks import check_flag
from ..display.sheet import rounded_up
from ..errors import InputError
from ..files import write_whole
from .editor import Editor
from .figure_file import image
from .fingerprint import fingerprint
from .lecture import as_written
from .pages.opening import opening_of
from .pages.saved import packed, saved_scenes, start_of_page
from .runtime import specs, static
from .scene import as_json
from .solving import solved
from .still import IN_A_PAGE, stills

_FORMATS = (".html", ".svg", ".png", ".pdf")

_MOST_LIVE_BYTES = 16_000_000
_MOST_LIVE_OUTCOMES = 10_000

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark; }}
main {{ max-width: 75rem; margin: 0 auto; }}
h1 {{ position: absolute; margin: 0; clip-path: inset(50%); }} /* for screen readers */
</style>
<main data-mec-page><h1>{title}</h1>{fragment}</main>
<script>{front_end}</script>
{python}</html>
"""
# Last, so that the first picture does not wait for it.
_PYTHON = """<script>{script}</script>
<script type="text/plain" id="licences">
{licences}</script>
"""

# A classic script, since a page that is opened from a file may not load a module beside it.
_FRONT_END = """globalThis.mecApp = (async ({{ source, specs }}) => {{
  const url = URL.createObjectURL(new Blob([source], {{ type: "text/javascript" }}));
  const app = await import(url).catch((error) => {{
    for (const advice of document.querySelectorAll("[data-mec-scenes] em")) {{
      advice.textContent = "This is a still picture, as the site's policy refuses our scripts.";
    }}
    throw error;
  }});
  return app.showPage(specs);
}})({carried});
"""


def save(editor: Editor, path: str | os.PathLike[str], live: bool, style: Style) -> None:
    target = Path(path).expanduser()
    suffix = target.suffix.lower()
    if suffix not in _FORMATS:
        raise InputError(f"Cannot save {target.name!r}. End the name in {', '.join(_FORMATS)}.")
    if check_flag("live", live) and suffix != ".html":
        raise InputError("Only a page can be live. End the name in .html.")
    if suffix == ".html" and style != Style():
        raise InputError("colors, legend and number_size are for a figure, not for a page.")
    contents = (
        _page(editor, live) if suffix == ".html" else image(editor.snapshot, suffix[1:], style)
    )
    write_whole(target, contents)


def front_end() -> str:
    """The script that a page needs once, however many fragments it has."""
    carried = {"source": static("app.js"), "specs": specs(), "notices": static("LICENSES.txt")}
    return _FRONT_END.format(carried=as_json(carried).replace("<", "\\u003c"))


def fragment_of(editor: Editor, live: str | None = None) -> str:
    """HTML for one widget, which shows a still picture until the script `front_end` runs.

    `live` is the widget's name in a page that has Python.
    """
    if not live and (lecture := editor.state.lecture):  # a small page has the slides as written
        editor = Editor(solved(as_written(replace(lecture, seen={})), editor.snapshot))
    start = start_of_page(editor)
    data = {"scenes": packed(saved_scenes(start))}
    if live:
        opening = packed(opening_of(start))
        data |= {"name": live, "opening": opening, "fingerprint": fingerprint(start.state)[:16]}
    attributes = " ".join(f'data-mec-{name}="{value}"' for name, value in data.items())
    return f"<div {attributes}>{stills(start.snapshot, IN_A_PAGE)['text/html']}</div>"


def _page(editor: Editor, live: bool) -> bytes:
    python = ""
    if live:
        from ..wasm.packing import licences, python_script  # most widgets never need it

        if sum(map(len, editor.state.marginals)) > _MOST_LIVE_OUTCOMES:
            raise InputError(f"A live page takes up to {_MOST_LIVE_OUTCOMES:,} outcomes in all.")
        python = _PYTHON.format(script=python_script(), licences=licences().replace("</", "< /"))
    title = html.escape(f"Coupling of {', '.join(editor.state.names)}")
    fragment = fragment_of(editor, "only" if live else None)
    page = _PAGE.format(title=title, fragment=fragment, front_end=front_end(), python=python)
    contents = page.encode(errors="replace")
    if live and len(contents) > _MOST_LIVE_BYTES:
        raise InputError(
            f"This live page would have {rounded_up(len(contents) / 1e6, 1)} MB, and the limit is "
            f"{_MOST_LIVE_BYTES / 1e6:.0f}. Give the widget fewer views, outcomes or slides."
        )
    return contents
