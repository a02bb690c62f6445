"""From an edit in real JupyterLab to the redrawn page: `python -m benchmarks.latency`.

Each contender is timed inside the page, from a key press to the moment its answer is in the DOM
and laid out. They take turns in blocks, so that all of them meet the same conditions. One
is the widget of the last release, which is built from git's history.
"""

import statistics
import tempfile
from pathlib import Path

from jupyter_client import run_kernel

from tests.browser.hosts import chromium, jupyter, offline_page
from tests.browser.lab import Lab
from tests.browser.test_beside_a_release import RELEASES, build

from .report import machine, table

BLOCKS, EDITS = 6, 15
RELEASE = list(RELEASES)[-1]
VIEWS = (
    None,
    "information",
    "landscape",
    "flow",
    "orders",
    "majorization",
    "compare",
    "strips",
    "steps",
    "build",
)

CONTENDERS = '''
import altair as alt, anywidget, mec_released, traitlets
alt.JupyterChart.enable_offline()
rng = np.random.default_rng(0)
p, q = (rng.dirichlet(np.ones(n)) for n in {shape})

class Bare(anywidget.AnyWidget):
    _esm = """export default {{ render({{ model, el }}) {{
        el.className += " bare";
        el.addEventListener("keydown", () => {{
            model.set("sent", model.get("sent") + 1);
            model.save_changes();
        }});
        model.on("change:echoed", () => {{ el.textContent = model.get("echoed"); }});
    }} }}"""
    sent = traitlets.Int().tag(sync=True)
    echoed = traitlets.Int().tag(sync=True)

bare = Bare()
traitlets.dlink((bare, "sent"), (bare, "echoed"))

def plain_heatmap(first):
    c = mec.couple([first, *(p[1:] / p[1:].sum() * (1 - first))], q, method="cgv")
    cells = [dict(x=j, y=i, p=m) for (i, j), m in zip(c.indices.tolist(), c.masses.tolist())]
    chart = alt.Chart(alt.InlineData(cells), width=400, height=400).mark_rect()
    return chart.encode(x="x:O", y="y:O", color="p:Q", tooltip="p:Q")

slider = ipywidgets.FloatSlider(p[0], max=1, step=0.01).add_class("plain-slider")
plain = alt.JupyterChart(plain_heatmap(p[0]), embed_options=dict(renderer="svg", actions=False))
plain.add_class("plain")
slider.observe(lambda change: setattr(plain, "chart", plain_heatmap(change.new)), "value")
w = mec.MECWidget(p, q)
released = mec_released.MECWidget(p, q).add_class("released")
ipywidgets.VBox([bare, slider, plain, w, released])
'''

MEASURE = """async ([pressed, watched, done, edits, pause = 80]) => {
    const times = [];
    for (let edit = 0; edit < edits; edit++) {
        await new Promise((resume) => setTimeout(resume, pause));
        const [control, output] = [pressed, watched].map((each) => document.querySelector(each));
        const before = output.querySelector(done);
        const start = performance.now();
        await new Promise((resume) => {
            const observer = new MutationObserver(() => {
                const after = output.querySelector(done);
                if (done !== "none" && (!after || after === before)) return;
                observer.disconnect();
                resume();
            });
            const changes = watched.endsWith(".mec-widget")
                ? { attributeFilter: ["data-revision"] }
                : { childList: true, characterData: true, subtree: true };
            observer.observe(output, changes);
            const key = edit % 2 ? "ArrowLeft" : "ArrowRight";
            control.dispatchEvent(new KeyboardEvent("keydown", { key, cancelable: true }));
        });
        output.getBoundingClientRect();
        times.push(performance.now() - start);
    }
    return times;
}"""

# What receives the key, what changes in answer, and an element that must be new by then.
BARE = (".bare", ".bare", "none")
PLAIN = (".plain-slider .noUi-handle", ".plain", ".mark-rect.role-mark path")
OURS = (".mw-slider", ".mec-widget", "none")
HANDLE = (".mw-handle", ".mec-widget", "none")
OLD = (".released .mw-slider", ".released .mec-widget", "none")


FIRST = """
import time
start = time.perf_counter()
import mec_widget
mec_widget.MECWidget()._repr_mimebundle_()
seconds = time.perf_counter() - start
"""


def install_release(folder):
    """As the package `mec_released`, so that one kernel can import both."""
    build(RELEASE, folder)
    runtime = (folder / "mec_widget").rename(folder / "mec_released") / "widget/runtime.py"
    runtime.write_text(runtime.read_text().replace('"mec_widget"', '"mec_released"'))


def medians(lab, shape, contenders):
    lab.clear()
    lab.show(CONTENDERS.format(shape=shape))
    lab.page.locator(".plain svg").wait_for()
    times = {name: [] for name in contenders}
    for block in range(BLOCKS):
        turns = reversed(contenders.items()) if block % 2 else contenders.items()
        for name, contender in turns:
            widget, view = name if isinstance(name, tuple) else ("w", None)
            lab.execute(f"w.view = released.view = None; {widget}.view = {view!r}")
            lab.page.locator(contender[1]).first.scroll_into_view_if_needed()
            if contender is HANDLE:  # from the middle, so that no key press meets an edge
                lab.page.locator(HANDLE[0]).first.press("Home")
            lab.page.wait_for_timeout(1200)  # lets the costly marks be filled in first
            times[name] += lab.page.evaluate(MEASURE, [*contender, EDITS + 1])[1:]
    return {name: statistics.median(each) for name, each in times.items()}


def rows(lab):
    contenders = {"bare": BARE, "plain": PLAIN}
    for view in VIEWS:
        contenders |= {("w", view): OURS, ("released", view): OLD}
    sizes = [medians(lab, (n, n), contenders) for n in (8, 64)]

    def figures(*names):
        for times in sizes:
            for name in names:
                yield f"{times[name]:.1f} ms, {times[name] / times['bare']:.2f}×" if name else ""

    yield "A bare trait", *figures("bare", None)
    yield "Altair's `JupyterChart`", *figures("plain", None)
    for view in VIEWS:
        title = f"with `{view}` open" if view else "The widget"
        yield title, *figures(("w", view), ("released", view))


def landscape_rows(lab):
    for shape in ((2, 2), (2, 3), (6, 6), (8, 8), (20, 20)):
        times = medians(lab, shape, {"bare": BARE, ("w", "landscape"): HANDLE})
        bare, ours = times.values()
        yield "{}×{}".format(*shape), f"{bare:.1f} ms", f"{ours:.1f} ms", f"{ours / bare:.2f}×"


def first_widget():
    """Seconds to import the package, make a widget and display it, in a new kernel."""
    with run_kernel() as kernel:
        reply = kernel.execute_interactive(FIRST, user_expressions={"taken": "seconds"})
    return float(reply["content"]["user_expressions"]["taken"]["data"]["text/plain"])


if __name__ == "__main__":
    firsts = [first_widget() for _ in range(5)]
    print(
        f"The first widget: median {statistics.median(firsts):.2f} s, at most {max(firsts):.2f} s"
    )
    with tempfile.TemporaryDirectory() as folder, jupyter(folder) as url, chromium() as browser:
        title = f"Median of {BLOCKS * EDITS} edits ({machine()}, Chromium {browser.version})"
        install_release(Path(folder))
        lab = Lab(offline_page(browser, width=1366, height=768), url, folder)
        table(title, ["", "8×8", f"in {RELEASE}", "64×64", f"in {RELEASE}"], rows(lab))
        header = ["Table", "A bare trait", "Moving the table", "Ratio"]
        table("The landscape's handle", header, landscape_rows(lab))
