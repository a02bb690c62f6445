"""Every method side by side."""

from collections.abc import Collection
from typing import Any

from ..core.checks import Family, check_family
from ..core.coupling import Coupling, agreement_of
from ..core.entropy import entropy_name
from ..solvers import maximal
from ..solvers.registry import METHODS
from ..teaching.comparison import Comparison
from ..teaching.sources import MIX, SEARCHES
from .figure import INK, TIP, AnyChart, Figure, Picture, Rows, Source, name_axis, positions
from .heatmap import check_coupling
from .lazy import alt
from .symbols import symbol_of

_ROW_HEIGHT = 32
_LEAST_ROW_FOR_BOTH = 27  # pixels, for a line of text and a bar under it
_AGREEMENT_WIDTH = 76  # pixels, at the right of each row
_FULL_TEXT_WIDTH, _SHORT_TEXT_WIDTH = 270, 192  # pixels; the short text leaves out the cells


def compare_chart(coupling: Coupling, family: Family = "renyi") -> AnyChart:
    """Solve a coupling's marginals by every method, and show the results beside the coupling.

    Each has its entropy, its mutual information, its cells and how often the variables agree.
    """
    comparison = Comparison.of(check_coupling(coupling).marginals, coupling.alpha)
    comparison = comparison.including(coupling.method, coupling).trying(comparison.unasked())
    return compare_figure(comparison, coupling.method, check_family(family)).chart()


def compare_figure(
    comparison: Comparison,
    chosen: str,
    family: Family,
    methods: Collection[str] | None = None,
    names_optimum: bool = True,
) -> Figure:
    """A row for each of the methods, by default all, and for each table that is no method's."""
    names = [name for name in comparison.methods if methods is None or name in methods]
    names += [name for name in comparison.solved if name not in comparison.methods]
    sources = comparison.sources
    titles = {name: sources[name].title if name in sources else name for name in names}
    own = comparison.bounds(chosen, family)
    can_agree = maximal.label_refusal(comparison.marginals) is None
    rows: Rows = []
    bars: Rows = []
    for row, (name, title) in enumerate(titles.items()):
        if name in comparison.solved:
            entry = _solved_entry(comparison, name, family, can_agree, names_optimum)
            value = comparison.bounds(name, family).value
            symbol = symbol_of(name, sources)
            bars.append({"row": row, "lower": own.profile, "value": value, **symbol})
        else:
            entry = _unsolved_entry(comparison, name)
        tip = f"{title}\n{entry['tip']}"
        if name in comparison.methods and (names_optimum or name not in SEARCHES):
            tip += f"\n{sources[name].help}"
        can_be_chosen = name in comparison.solved or not comparison.refusal(name)
        pick = name if can_be_chosen and name != MIX.name else None
        rows.append({**entry, "row": row, "chosen": name == chosen, "pick": pick, "tip": tip})
    signals = {
        "methods": list(titles.values()),
        "quantity": f"{entropy_name(comparison.alpha, family)}, {own.unit}",
        "range": [own.profile, max(own.ceiling, *(bar["value"] for bar in bars))],
    }
    data = {"rows": rows, "bars": bars}
    return Figure(COMPARE, data, signals, len(rows) * _ROW_HEIGHT, (240, 680), pick="method")


def _solved_entry(
    comparison: Comparison, name: str, family: Family, can_agree: bool, names_optimum: bool
) -> dict[str, str]:
    coupling, bounds = comparison.solved[name], comparison.bounds(name, family)
    information, cells = coupling.mutual_information(), len(coupling.masses)
    entropy = f"{bounds.value:.3f}"
    if names_optimum and comparison.is_optimal(name):
        entropy += ", optimal"
    entry = {
        "text": f"{entropy} · I = {information:.3f} bits · {cells:,} cells",
        "short": f"{entropy} · I = {information:.3f} bits",
        "agreement": "",
        "tip": f"entropy {bounds.value:.6f} {bounds.unit}\n"
        f"mutual information {information:.6f} bits\n{cells:,} cells",
    }
    if can_agree:
        agreement = agreement_of(coupling)
        entry["agreement"] = f"agree {_percent(agreement)}"
        entry["tip"] += f"\nthe variables agree with probability {agreement:.6g}"
    return entry


def _unsolved_entry(comparison: Comparison, name: str) -> dict[str, str]:
    if reason := comparison.refusal(name):
        text = "does not take these marginals" if name in METHODS else "failed on these marginals"
    else:
        text = "…" if comparison.runs_unasked(name) else "slow here: runs if chosen"
    return {"text": text, "short": text, "agreement": "", "tip": reason or text}


def _percent(share: float) -> str:
    """The share in whole per cent. Only exactly 0 and 1 are written as 0% and 100%."""
    if 0 < share < 0.01:
        return "<1%"
    return ">99%" if 0.99 < share < 1 else f"{share:.0%}"


def _draw(source: Source) -> AnyChart:
    methods = source.expr("methods")
    scale = alt.Scale(domain=source.ref("range"), zero=False, nice=False)
    x = alt.X("value:Q", scale=scale).axis(title=source.title("quantity"), tickCount=5, grid=False)
    has_agreement = f"datum.agreement && {source.width} >= {_SHORT_TEXT_WIDTH + _AGREEMENT_WIDTH}"
    room = f"({source.width} - ({has_agreement} ? {_AGREEMENT_WIDTH} : 6))"
    text = f"{room} < {_FULL_TEXT_WIDTH} ? datum.short : datum.text"
    # A row has its text above its bar. If it is too low for that, the bar is pale and lies behind.
    row_height = f"{source.height} / length({methods})"

    def by_height(usual: object, if_low: object) -> Any:
        return alt.ExprRef(f"{row_height} < {_LEAST_ROW_FOR_BOTH} ? {if_low} : {usual}")

    style: dict[str, Any] = {"dy": by_height(-6, 0), "fontSize": 12, "color": INK, "aria": False}
    colour, shape = alt.ExprRef("datum.colour"), alt.ExprRef("datum.shape")
    bar: dict[str, Any] = {"yOffset": by_height(9, 0), "aria": False}
    return alt.layer(
        source.chart("bars")
        .mark_rule(color=colour, strokeWidth=by_height(3, f"{row_height} - 3"), opacity=0.4, **bar)
        .encode(x=x, x2="lower:Q"),
        source.chart("bars")
        .mark_point(fill=colour, shape=shape, stroke=None, opacity=by_height(1, 0), size=110, **bar)
        .encode(x=x),
        source.chart("rows")
        .transform_calculate(shown=text)
        .mark_text(align="left", x=4, limit=alt.ExprRef(room), **style)
        .encode(text="shown:N"),
        source.chart("rows")
        .transform_filter(has_agreement)
        .mark_text(align="right", x=alt.ExprRef(f"{source.width} - 4"), **style)
        .encode(text="agreement:N"),
        source.chart("rows")
        .mark_rect(
            color=INK,
            fillOpacity=alt.ExprRef("datum.chosen ? 0.09 : 0"),
            cursor=alt.ExprRef("datum.pick ? 'pointer' : 'default'") if source.live else "default",
        )
        .encode(**TIP),
    ).encode(y=alt.Y("row:O", scale=positions(methods), axis=name_axis(source, methods, 92)))


COMPARE = Picture("compare", _draw, margin=94)
