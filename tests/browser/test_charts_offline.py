"""Still charts in a JupyterLab that can reach no CDN."""

import io

import numpy as np
from PIL import Image
from playwright.sync_api import expect

import mec_widget as mec

SETUP = """
import altair as alt
p, q = [0.5, 0.3, 0.2], [0.4, 0.35, 0.25]
c = mec.couple(p, q)
theirs = alt.Chart(alt.InlineData([{"a": 1}])).mark_point().encode(size="a:Q")
"""
CHARTS = [
    "mec.heatmap(c)",
    "mec.heatmap(c, marginals=True, colors=['white', 'navy'], number_size=20)",
    "mec.orders_chart(c)",
    "mec.majorization_chart(c)",
    "mec.steps_chart(mec.trace(p, q), 2)",
    "mec.compare_chart(c)",
    "mec.building_chart(p, q, [(1, 1)])",
    "mec.strips_chart(c)",
    "mec.tree_chart(mec.couple(p, q, p))",
    "mec.noise_chart(mec.functional_representation([[9, 1], [1, 9]]))",
    "mec.distances_chart(mec.pairwise_distances([p, q]))",
    "mec.information_chart(c)",
    "mec.flow_chart(c)",
    "mec.sweep_chart(mec.sweep([(p, q), (q, q)]))",
    "mec.sweep_chart(mec.sweep([(p, q)], alphas=[0, 1, 2]), above='meet')",
    "mec.landscape_chart(c)",
    "mec.tradeoff_chart(mec.tradeoff([[8, 2, 0], [1, 7, 2]]))",
    "mec.nearby_chart(mec.nearby(p, q))",
    "mec.prices_chart(mec.certify(*np.random.default_rng(0).dirichlet(np.ones(6), 2)))",
    "theirs | mec.heatmap(c).properties(width=200)",
    "mec.heatmap(c) & mec.strips_chart(c)",
    # Newer than JupyterLab's Vega-Lite.
    "theirs.transform_extent(extent='a', param='ends').transform_filter('datum.a >= ends[0]')"
    " | mec.heatmap(c)",
]


def drawn(lab, code):
    lab.run(code)
    chart = lab.page.locator(".jp-Cell").last.locator(".vega-embed .marks")
    expect(chart).to_be_visible()
    return chart


def test_every_chart_is_drawn_by_jupyterlabs_own_vega(lab):
    functions = [name for name in mec.__all__ if name.endswith("_chart")]
    assert [name for name in functions if f"mec.{name}(" not in " ".join(CHARTS)] == []
    lab.execute(SETUP)
    for code in CHARTS:
        pixels = np.asarray(Image.open(io.BytesIO(drawn(lab, code).screenshot())).convert("L"))
        assert (pixels < 200).mean() > 0.005, code


def test_a_chart_looks_the_same_on_a_dark_page(lab):
    lab.execute(SETUP)
    pictures = []
    for theme in ("dark", "light"):
        lab.theme(theme)
        chart = drawn(lab, "mec.strips_chart(c) & mec.steps_chart(mec.trace(p, q), 2)")
        pictures.append(chart.evaluate("canvas => canvas.toDataURL()"))
    assert len(set(pictures)) == 1
