"""What the view Sweep costs: `python -m benchmarks.sweep`.

Edits are timed inside the page, as in `latency.py`.
"""

import json
import statistics
import tempfile
from pathlib import Path

import mec_widget as mec
from tests.browser.hosts import chromium, jupyter, offline_page
from tests.browser.lab import Lab
from tests.browser.live_page import live
from tests.browser.view import View

from .inputs import marginals
from .latency import MEASURE, OURS
from .report import machine, seconds, table

BLOCKS, EDITS = 8, 15
SHAPES = [(3, 3), (6, 6), (8, 8), (12, 12), (3, 3, 3), (64, 64), (64,) * 8]
# In ms between edits. The filling goes on in them, and each edit meets it at another moment.
LONG_PAUSES = range(330, 400, 7)
HEADLINE = (OURS[0], ".mw-readout output", "none")  # the filling makes new scenes too


def in_python(shape):
    w = mec.MECWidget(*marginals("flat Dirichlet", shape, 1)[0])

    def send(kind, **details):
        return seconds(lambda: w._handle_custom_msg({"type": kind, "id": "edit", **details}, []))

    send("idle")
    quick, parts = send("view", value="sweep"), []
    while json.loads(w._scene)["working"]:
        parts.append(send("idle"))
    return (
        "×".join(map(str, shape)),
        f"{1000 * quick:.0f} ms",
        f"{sum(parts):.1f} s",
        f"{1000 * max(parts):.0f} ms",
    )


def in_a_browser(host, view):
    def edits(contender, count, *pause):
        return view.page.evaluate(MEASURE, [*contender, count + 1, *pause])[1:]

    times = {"Information": [], "Sweep": []}
    for _ in range(BLOCKS):
        for name, taken in times.items():
            view.press(name)
            view.page.wait_for_timeout(600)
            view.root.get_by_text("Filling in…").wait_for(state="hidden", timeout=120_000)
            taken += edits(OURS, EDITS)
    for name in times:
        view.press(name)
    while_filling = [each for pause in LONG_PAUSES for each in edits(HEADLINE, 2, pause)]
    assert view.root.get_by_text("Filling in…").is_visible()
    usual, ours = map(statistics.median, times.values())
    waits = f"{statistics.median(while_filling):.0f} ms, at most {max(while_filling):.0f}"
    return host, f"{usual:.1f} ms", f"{ours:.1f} ms, {ours / usual:.2f}×", waits


def browser_rows():
    pair = [each.tolist() for each in marginals("flat Dirichlet", (8, 8), 1)[0]]
    with tempfile.TemporaryDirectory() as folder, jupyter(folder) as url, chromium() as browser:
        lab = Lab(offline_page(browser, width=1366, height=768), url, folder)
        yield in_a_browser("JupyterLab", View(lab.show(f"mec.MECWidget(*{pair})")))
        lab.page.close()
        mec.MECWidget(*pair).save(file := Path(folder, "page.html"), live=True)
        page = offline_page(browser, width=1366, height=768)
        page.goto(file.as_uri())
        yield in_a_browser("A live page", live(page.locator(".mec-widget")))


if __name__ == "__main__":
    header = ["Marginals", "Quick curves", "The others", "Longest part of that"]
    table(f"Opening Sweep, in Python ({machine()})", header, map(in_python, SHAPES))
    header = ["Host", "With Information", "With Sweep", "While Sweep fills in"]
    table(f"A step of a drag at 8×8, median of {BLOCKS * EDITS}", header, browser_rows())
