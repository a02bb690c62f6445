"""Every method side by side."""

from typing import Any

from ..core.checks import Family, check_family
from ..core.coupling import Coupling
from ..core.entropy import entropy_name
from ..solvers.registry import METHODS
from ..teaching import glossary
from ..teaching.comparison import Comparison
from .figure import ACCENTS, INK, TIP, AnyChart, Figure, Picture, Source, name_axis, positions
from .heatmap import check_coupling
from .lazy import alt

_ROW_HEIGHT = 36


def compare_chart(coupling: Coupling, family: Family = "renyi") -> AnyChart:
    """Solve a coupling's marginals by every method: entropy, mutual information and cells."""
    comparison = Comparison(check_coupling(coupling).marginals, coupling.alpha)
    for method in filter(comparison.runs_unasked, METHODS):
        comparison.coupling(method)
    comparison.solved[coupling.method] = coupling
    return compare_figure(comparison, coupling.method, check_family(family)).chart()


def compare_figure(comparison: Comparison, chosen: str, family: Family) -> Figure:
    own = comparison.bounds(chosen, family)
    rows, bars = [], []
    for row, (name, method) in enumerate(METHODS.items()):
        entry: dict[str, Any] = {"row": row, "chosen": name == chosen, "pick": name, "short": ""}
        detail = comparison.refusal(name)
        if name in comparison.solved:
            coupling, bounds = comparison.solved[name], comparison.bounds(name, family)
            information, cells = coupling.mutual_information(), len(coupling.masses)
            entropy = f"{bounds.value:.3f}{', optimal' if comparison.is_optimal(name) else ''}"
            entry["text"] = f"{entropy} · I = {information:.3f} bits · {cells:,} cells"
            detail = (
                f"entropy {bounds.value:.6f} {bounds.unit}\n"
                f"mutual information {information:.6f} bits\n{cells:,} cells"
            )
            entry["short"] = f"{entropy} · I = {information:.3f}"
            bars.append({"row": row, "lower": own.profile, "value": bounds.value})
        elif detail:
            entry["text"], entry["pick"] = "does not take these marginals", None
        else:
            entry["text"] = "…" if comparison.runs_unasked(name) else "slow here: runs if chosen"
        tip = f"{method.title}\n{detail or entry['text']}\n{glossary.METHODS[name]}"
        rows.append({**entry, "tip": tip})
    signals = {
        "methods": [method.title for method in METHODS.values()],
        "quantity": f"{entropy_name(comparison.alpha, family)}, {own.unit}",
        "range": [own.profile, max(own.ceiling, *(bar["value"] for bar in bars))],
    }
    data = {"rows": rows, "bars": bars}
    return Figure(COMPARE, data, signals, len(rows) * _ROW_HEIGHT, (240, 680), pick="method")


def _draw(source: Source) -> AnyChart:
    methods = source.expr("methods")
    scale = alt.Scale(domain=source.ref("range"), zero=False, nice=False)
    x = alt.X("value:Q", scale=scale).axis(title=source.title("quantity"), tickCount=6, grid=False)
    text = f"{source.width} < 290 && datum.short || datum.text"
    limit = alt.ExprRef(f"{source.width} - 6")
    return alt.layer(
        source.chart("bars")
        .mark_rule(color=ACCENTS[0], strokeWidth=5, yOffset=9, aria=False)
        .encode(x=x, x2="lower:Q"),
        source.chart("bars")
        .mark_circle(color=ACCENTS[0], opacity=1, size=90, yOffset=9, aria=False)
        .encode(x=x),
        source.chart("rows")
        .transform_calculate(shown=text)
        .mark_text(align="left", x=4, dy=-6, fontSize=12, color=INK, limit=limit, aria=False)
        .encode(text="shown:N"),
        source.chart("rows")
        .mark_rect(
            color=INK,
            fillOpacity=alt.ExprRef("datum.chosen ? 0.09 : 0"),
            cursor=alt.ExprRef("datum.pick ? 'pointer' : 'default'") if source.live else "default",
        )
        .encode(**TIP),
    ).encode(y=alt.Y("row:O", scale=positions(methods), axis=name_axis(source, methods, 92)))


COMPARE = Picture("compare", _draw, margin=94)
