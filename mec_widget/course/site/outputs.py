"""Chooses how the site shows an output, as Jupyter does: both when it is built, and in the page."""

import base64
from collections.abc import Mapping
from typing import Any

Piece = dict[str, Any]
"""One thing that a cell shows. Its `kind` is "text", "error", "result", "prose" or "image", and its
`content` is text, HTML or an image's address. `drawing.py` adds the kinds that a page cannot make.
"""

FORMATS = {
    "text/html": "_repr_html_",
    "text/markdown": "_repr_markdown_",
    "text/latex": "_repr_latex_",
    "image/svg+xml": "_repr_svg_",
    "image/png": "_repr_png_",
    "image/jpeg": "_repr_jpeg_",
}
"""The formats that the site draws, the best first, each with the method that gives it."""


def piece_of(forms: Mapping[str, Any]) -> Piece:
    """The piece for an output that has these forms, by their MIME types."""
    best = next((each for each in FORMATS if forms.get(each)), "text/plain")
    content = forms.get(best, "")
    if best.startswith("image/"):
        data = content.encode() if best == "image/svg+xml" else content
        encoded = base64.b64encode(data).decode() if isinstance(data, bytes) else data
        return {"kind": "image", "content": f"data:{best};base64,{encoded}"}
    if best in ("text/markdown", "text/latex"):
        from .prose import as_html  # a page takes a second to import it

        if best == "text/latex":
            content = " ".join(content.split())
            content = f"$$\n{content}\n$$" if content.startswith("\\begin") else content
        return {"kind": "prose", "content": as_html(content)}
    return {"kind": "result" if best == "text/html" else "text", "content": content}
