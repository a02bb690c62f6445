"""A change of slide beside the same change as an edit: `python -m benchmarks.slides`.

Both are timed in Python, from the browser's message to the scene's JSON. They take turns.
"""

import json
import statistics
import time

import numpy as np

import mec_widget as mec
from mec_widget.widget.pages.opening import opening_of
from mec_widget.widget.pages.saved import start_of_page
from mec_widget.widget.pages.session import serve

from .report import machine, seconds, table

SLIDES, ROUNDS = 200, 3


def slides_for(p, q):
    """Each has another first probability, as if its bar had been dragged."""
    firsts = np.linspace(0.05, 0.6, SLIDES).tolist()
    rest = p[1:] / p[1:].sum()
    return [{"marginals": [[first, *(rest * (1 - first))], q]} for first in firsts]


def in_a_kernel(widget):
    return lambda edit: widget._handle_custom_msg(edit, [])


def in_a_page(widget):
    """A page also writes its state at each edit, for the browser's storage."""
    handle = serve(lambda name, text: None)

    def call(name, **given):
        handle(json.dumps({"call": name, "given": {"name": "w", **given}}))

    call("add", opening=opening_of(start_of_page(widget._editor)))
    return lambda edit: call("edit", edit=edit)


def row(size, view, host):
    p, q = np.random.default_rng(0).dirichlet(np.ones(size), 2)
    slides, times = slides_for(p, q), ([], [])
    giving = seconds(lambda: mec.MECWidget(p, q, view=view, slides=slides))
    for _ in range(ROUNDS):
        plain, lecture = (host(mec.MECWidget(p, q, view=view, slides=x)) for x in ((), slides))
        lecture({"type": "sort", "value": True})  # so that no slide is as it was written
        plain({"type": "sort", "value": True})
        for position, slide in enumerate(slides[1:], 1):
            edit = {"type": "set", "axis": 0, "index": 0, "value": slide["marginals"][0][0]}
            turns = (plain, edit), (lecture, {"type": "slide", "value": position})
            for (send, message), found in zip(turns, times, strict=True):
                start = time.perf_counter()
                send(message)
                found.append(1000 * (time.perf_counter() - start))
    edit, turn = map(statistics.median, times)
    name = f"{size}×{size}, {view or 'no view'}, {host.__name__.replace('_', ' ')}"
    return name, f"{edit:.2f} ms", f"{turn:.2f} ms", f"{turn / edit:.2f}×", f"{giving:.2f} s"


if __name__ == "__main__":
    cases = (8, None), (8, "landscape"), (64, None)
    header = ["", "An edit", "A slide", "Ratio", f"Giving {SLIDES} slides"]
    rows = (row(*case, host) for host in (in_a_kernel, in_a_page) for case in cases)
    table(f"Medians over a lecture of {SLIDES} slides ({machine()})", header, rows)
