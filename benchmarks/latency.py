"""From an edit in real JupyterLab to the redrawn page: `python -m benchmarks.latency`.

Each contender is timed inside the page, from a key press to the moment its answer is in the DOM
and laid out. They take turns in blocks, so that all of them meet the same conditions.
"""

import statistics
import tempfile

from tests.browser.hosts import chromium, jupyter, offline_page
from tests.browser.lab import Lab

from .report import machine, table

BLOCKS, EDITS = 4, 15

CONTENDERS = '''
import altair as alt, anywidget, traitlets
alt.JupyterChart.enable_offline()
p, q = np.random.default_rng(0).dirichlet(np.ones({n}), 2)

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
ipywidgets.VBox([bare, slider, plain, w])
'''

MEASURE = """async ([pressed, watched, done, edits]) => {
    const times = [];
    for (let edit = 0; edit < edits; edit++) {
        await new Promise((resume) => setTimeout(resume, 80));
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
            const changes = watched === ".mec-widget"
                ? { attributeFilter: ["data-revision"] }
                : { childList: true, subtree: true };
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


def rows(lab):
    for n in (8, 64):
        lab.clear()
        lab.show(CONTENDERS.format(n=n))
        lab.page.locator(".plain svg").wait_for()
        times = {name: [] for name in ("bare", "ours", "orders", "plain")}
        for _ in range(BLOCKS):
            for name, contender in zip(times, (BARE, OURS, OURS, PLAIN), strict=True):
                lab.execute(f"w.view = {'orders' if name == 'orders' else None!r}")
                lab.page.wait_for_timeout(1500)  # lets the costly marks be filled in first
                times[name] += lab.page.evaluate(MEASURE, [*contender, EDITS + 1])[1:]
        bare, ours, orders, plain = map(statistics.median, times.values())
        figures = (f"{each:.1f} ms" for each in (bare, ours, plain))
        yield f"{n}×{n}", *figures, f"{ours / bare:.2f}", f"{plain / ours:.2f}", f"{orders:.1f} ms"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder, jupyter(folder) as url, chromium() as browser:
        header = ["Size", "Bare trait", "Widget", "`JupyterChart`", "Widget / bare"]
        header += ["`JupyterChart` / widget", "Widget with Orders open"]
        title = f"Median of {BLOCKS * EDITS} edits ({machine()}, Chromium {browser.version})"
        table(title, header, rows(Lab(offline_page(browser, height=1800), url, folder)))
