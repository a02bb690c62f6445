"""Draws the chart in docs/mathematics.md of the hardest cases found for the paper's method."""

import itertools
import math
from concurrent.futures import ProcessPoolExecutor

import altair as alt

import mec_widget as mec
from mec_widget.charts.orders import order_axis, position
from tests.support import ROOT

SIZES = (12, 8, 6, 4, 3)
ORDERS = (0, 0.1, 0.25, 0.5, 1, 2, 4, 10, math.inf)
COLOURS = ("#3b1470", "#6a35b0", "#9160d1", "#b48be0", "#cdb0ee")


def point(size, alpha):
    gap = mec.worst_case("cgv", (size, size), alpha).gap
    return {"size": f"{size}×{size}", "at": position(alpha), "gap": gap}


def chart(points):
    axis = order_axis(ORDERS, title="Rényi order α")
    x = alt.X("at:Q", scale=alt.Scale(domain=[0, 1]), axis=axis)
    y = alt.Y(
        "gap:Q", scale=alt.Scale(domain=[0, 1.08], nice=False), title="bits above the optimum"
    )
    sizes = alt.Scale(domain=[f"{size}×{size}" for size in SIZES], range=COLOURS)
    lines = alt.Chart(alt.InlineData(points)).mark_line(point=True)
    limit = alt.Chart(alt.InlineData([{"gap": 1}])).encode(y=y)
    return alt.layer(
        lines.encode(x, y, alt.Color("size:N", scale=sizes, title=None)),
        limit.mark_rule(strokeDash=[8, 3, 2, 3]),
        limit.mark_text(text="the guarantee", align="right", x=516, dy=-9, fontSize=12),
    ).properties(width=520, height=280)


if __name__ == "__main__":
    with ProcessPoolExecutor() as executor:
        found = list(executor.map(point, *zip(*itertools.product(SIZES, ORDERS), strict=True)))
    print(*found, sep="\n")
    chart(found).save(ROOT / "docs/images/guarantee.png", scale_factor=1.5)
