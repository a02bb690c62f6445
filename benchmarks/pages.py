"""A live page beside plain Pyodide, and beside JupyterLab: `python -m benchmarks.pages`."""

import statistics
import tarfile
import tempfile
from pathlib import Path

import numpy as np

import mec_widget as mec
from mec_widget.wasm.fetching import NUMPY, PYODIDE, cached
from tests.browser.hosts import chromium, jupyter, offline_page, server
from tests.browser.lab import Lab

from .latency import BLOCKS, EDITS, MEASURE, OURS
from .report import machine, table

STARTS = 15
CASES = ((8, None), (64, None), (8, "landscape"))
WIDGET = "mec.MECWidget(*np.random.default_rng(0).dirichlet(np.ones({}), 2), view={!r})"

# Pyodide as its makers ship it, in a worker, with numpy's own wheel.
PLAIN_WORKER = """
import { loadPyodide } from "./package/pyodide.mjs";
const wheel = fetch("numpy.whl").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide();
pyodide.unpackArchive(await wheel, "wheel");
pyodide.runPython("import numpy");
postMessage("ready");
"""
PLAIN_PAGE = """<body><script>
new Worker("plain.mjs", { type: "module" }).onmessage = () => {
    document.body.dataset.status = "live";
};
</script>"""
NOTE_THE_TIME = """new MutationObserver(() => {
    if (document.querySelector("[data-revision]")) window.firstPicture ??= performance.now();
    if (document.querySelector("[data-status=live]")) window.live ??= performance.now();
}).observe(document, { subtree: true, attributeFilter: ["data-status", "data-revision"] });"""


def write_pages(folder):
    with tarfile.open(cached(PYODIDE)) as archive:
        archive.extractall(folder, filter="data")
    (folder / "numpy.whl").write_bytes(cached(NUMPY).read_bytes())
    (folder / "plain.mjs").write_text(PLAIN_WORKER)
    (folder / "plain.html").write_text(PLAIN_PAGE)
    for size, view in CASES:
        widget = eval(WIDGET.format(size, view), {"mec": mec, "np": np})
        widget.save(folder / f"{size}-{view}.html", live=True)


def opened(browser, address):
    """In a new profile, so that nothing is cached."""
    page = offline_page(browser, 1366, 768)
    page.add_init_script(NOTE_THE_TIME)
    page.goto(address)
    page.wait_for_function("window.live", polling=200)
    return page


def start_rows(browser, url):
    times = {"plain": [], "8-None": []}
    for _ in range(STARTS):
        for name, found in times.items():
            page = opened(browser, f"{url}/{name}.html")
            found.append(page.evaluate("[window.firstPicture ?? 0, live]"))
            page.context.close()
    (_, plain), (picture, live) = (np.median(each, axis=0) / 1000 for each in times.values())
    yield f"{plain:.2f} s", f"{picture:.2f} s", f"{live:.2f} s", f"{live / plain:.2f}×"


def edit_rows(browser, url, lab):
    for size, view in CASES:
        lab.clear()
        lab.show(WIDGET.format(size, view))
        pages = lab.page, opened(browser, f"{url}/{size}-{view}.html")
        times = [], []
        for _ in range(BLOCKS):
            for page, found in zip(pages, times, strict=True):
                page.wait_for_timeout(2000)  # lets the costly marks be filled in first
                found += page.evaluate(MEASURE, [*OURS, EDITS + 1])[1:]
        pages[1].context.close()
        in_lab, in_page = map(statistics.median, times)
        name = f"{size}×{size}" + (f" with `{view}` open" if view else "")
        yield name, f"{in_lab:.1f} ms", f"{in_page:.1f} ms", f"{in_page / in_lab:.2f}×"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        write_pages(Path(folder))
        where = f"{machine()}, Chromium {browser.version}"
        with server(folder, "http.server", "{port}", "--bind", "127.0.0.1") as url:
            header = ["Pyodide and numpy alone", "First picture", "Live", "Ratio"]
            table(f"Median of {STARTS} starts ({where})", header, start_rows(browser, url))
            with jupyter(folder) as lab_url:
                lab = Lab(offline_page(browser, 1366, 768), lab_url, folder)
                header = ["", "JupyterLab", "Live page", "Ratio"]
                table(f"Median of {BLOCKS * EDITS} edits", header, edit_rows(browser, url, lab))
