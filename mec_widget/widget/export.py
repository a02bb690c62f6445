"""A widget's state as a file that needs no kernel: a page, or a figure for slides."""

import base64
import html
import importlib.util
import io
import os
from pathlib import Path
from typing import Any

from ..charts.heatmap import heatmap
from ..charts.lazy import alt
from ..core.entropy import entropy_name
from .editor import Editor
from .panels import offered, open_panel
from .ruler import readout
from .runtime import specs, static
from .scene import as_json, panel, scene
from .snapshot import Snapshot

_FORMATS = (".html", ".svg", ".png", ".pdf")

_PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
:root {{ color-scheme: light dark; }}
main {{ max-width: 75rem; margin: 1rem auto; }}
</style>
<main></main>
<script type="application/json" id="saved">{saved}</script>
<script type="module">
const saved = JSON.parse(document.getElementById("saved").textContent);
const source = new Blob([saved.source], {{ type: "text/javascript" }});
const app = await import(URL.createObjectURL(source));
app.showSaved(document.querySelector("main"), saved);
</script>
</html>
"""


def save(editor: Editor, path: str | os.PathLike[str]) -> None:
    target = Path(path).expanduser()
    suffix = target.suffix.lower()
    if suffix not in _FORMATS:
        raise ValueError(f"Cannot save {target.name!r}. End the name in {', '.join(_FORMATS)}.")
    # Made in full before the file is opened, so that a failure cannot destroy an earlier one.
    contents = page(editor).encode() if suffix == ".html" else image(editor.snapshot, suffix[1:])
    target.write_bytes(contents)


def page(editor: Editor) -> str:
    """The front end, with every view and every step computed beforehand."""
    snapshot = editor.snapshot
    looks = {view: snapshot.looking_at(view) for view in offered(snapshot)}
    for each in (snapshot, *looks.values()):
        each.settle()
    last = snapshot.state.last_step if "steps" in looks else 0
    saved = {
        "scene": scene(editor),
        "panels": {view: panel(each) for view, each in looks.items()},
        "steps": [panel(snapshot.looking_at("steps", step)) for step in range(last + 1)],
        "specs": specs(),
        "source": static("app.js"),
        "notices": static("LICENSES.txt"),
    }
    return _PAGE.format(
        title=html.escape(f"Coupling of {', '.join(snapshot.state.names)}"),
        saved=as_json(saved).replace("<", "\\u003c"),  # so that no label can close the script
    )


def stills(snapshot: Snapshot) -> dict[str, str]:
    """What a viewer without widgets shows, by MIME type."""
    text = {"text/plain": repr(snapshot.coupling)}
    try:
        picture = image(snapshot.looking_at(None), "png", scale=1)
    except Exception:  # no vl-convert, or a theme that it cannot draw: the widget must still show
        return {**text, "text/html": snapshot.coupling._repr_html_()}
    return {**text, "image/png": base64.b64encode(picture).decode()}


def image(snapshot: Snapshot, kind: Any, scale: float = 2) -> bytes:
    """The heatmap under its entropy, and beside it the open view."""
    if importlib.util.find_spec("vl_convert") is None:
        raise ImportError(f"Saving as {kind} needs vl-convert: pip install vl-convert-python")
    state = snapshot.state
    words = readout(snapshot.comparison.bounds(state.method, state.family))
    title = alt.Title(
        f"{entropy_name(state.alpha, state.family)}: {words['value']}", subtitle=words["verdict"]
    )
    charts = [heatmap(snapshot.coupling, state.pair, state.sort, state.log_scale)]
    if state.view:
        snapshot.settle()
    if (opened := open_panel(snapshot)) and opened[0]:
        charts.append(opened[0].chart())
    figure = alt.hconcat(*charts, title=title, spacing=40).resolve_scale(
        color="independent", strokeDash="independent"
    )
    file = io.StringIO() if kind == "svg" else io.BytesIO()
    figure.save(file, format=kind, scale_factor=scale if kind == "png" else 1)
    contents = file.getvalue()
    return contents.encode() if isinstance(contents, str) else contents
