"""The frame of `sweep` as a figure: a line for each method, or a row for each."""

import itertools
import json
import math
from functools import partial
from typing import TYPE_CHECKING, Any, Literal

from ..applications.sweep import COLUMNS
from ..core.checks import check_choice
from ..core.entropy import entropy_name, order_text, unit
from ..core.foreign import library_of
from ..errors import InputError, InputTypeError
from .figure import (
    ACCENTS,
    DASHES,
    GREY,
    INK,
    TIP,
    AnyChart,
    Figure,
    Picture,
    Rows,
    Source,
    captioned,
    line_styles,
    name_axis,
    positions,
)
from .lazy import alt
from .orders import USUAL_TICKS, order_axis, position
from .symbols import symbol_of

if TYPE_CHECKING:
    import pandas as pd

_MOST_METHODS = len(DASHES)  # lines that can be told apart, also in grey
_SHAPES = [
    "circle",
    "square",
    "triangle-up",
    "diamond",
    "triangle-down",
    "cross",
    "circle",
    "square",
]
_MOST_DOTS = 40  # on a line. With more points it has none.
_MOST_TICKS = 10
_LOGARITHMIC_FROM = 100  # the largest key over the least
_ROW_HEIGHT = 30


def sweep_chart(
    frame: "pd.DataFrame", above: Literal["meet", "best"] | None = None, *, keys: str | None = None
) -> AnyChart:
    """The entropies in a frame from `sweep`, or in some of its rows.

    With several orders it draws each method's mean against the order. With one, it draws against
    the inputs' keys if they are numbers, and otherwise gives each method's range and mean. Methods
    are compared on the inputs that all of them took.

    Args:
        frame: The result of `sweep`.
        above: Show each entropy less that of the `"meet"`, or less the `"best"` in the frame for
            its input and order. The axis calls that the optimum only if it is proven throughout.
        keys: What the inputs' keys stand for, as the title of their axis. With it, keys may also
            be tuples such as (size, trial). The mean is then drawn against their first entry.
    """
    values, quantity = _values(_checked(frame), above)
    absent = [name for name, each in values.groupby("method", sort=False) if each.y.isna().all()]
    values = values[~values.method.isin(absent)]
    names = list(values.method.unique())
    notes = [f"No result: {', '.join(absent)}."] if absent else []
    if not names:
        raise InputError("No method has a result in this frame.")
    if values.alpha.nunique() > 1:
        values, inputs = _taken_by_all(values)
        figure = _by_order(values, names, quantity)
        notes.insert(0, f"Means of {inputs}." if values.input.nunique() > 1 else "")
    elif keys is not None or _has_numbers_as_keys(frame):
        figure = _by_key(values, names, quantity, "input" if keys is None else str(keys))
    else:
        values, inputs = _taken_by_all(values)
        figure = _by_method(values, names, quantity)
        spread = f"Mean, middle half and range of {inputs}."
        notes.insert(0, spread if values.input.nunique() > 1 else "")
    return captioned(figure.chart(), " ".join(notes).strip())


def _checked(frame: Any) -> "pd.DataFrame":
    if library_of(frame, "DataFrame") != "pandas":
        raise InputTypeError(f"Give the pandas frame from sweep, not {type(frame).__name__}.")
    if lacking := [name for name in COLUMNS[:4] if name not in frame]:
        raise InputError(f"The frame lacks the column {lacking[0]!r}. Give the one from sweep.")
    frame = frame.reset_index(drop=True).astype({"method": str})
    # The meet follows from the input, the order and the family.
    meets = frame.groupby(["input", "alpha"], sort=False).meet if "meet" in frame else None
    is_mixed = meets is not None and (meets.max() - meets.min() > 1e-9 * (1 + meets.max())).any()
    if is_mixed or frame.duplicated(list(COLUMNS[:3])).any():
        raise InputError(
            "The frame has different inputs or families under one key, or a row twice. Before "
            "you join two sweeps, give their inputs different keys."
        )
    return frame


def _values(frame: "pd.DataFrame", above: object) -> tuple["pd.DataFrame", str]:
    """The frame with what is drawn in its column `y`, and the title of that."""
    family, orders = frame.attrs.get("family"), frame.alpha.unique()
    name, units = "Entropy", ""
    if family and len(orders) == 1:
        name, units = entropy_name(orders[0], family), f", {unit(orders[0], family)}"
    elif family:
        name = "Rényi entropy" if family == "renyi" else "Tsallis entropy"
        units = ", bits" if family == "renyi" else " (nats at order 1)"
    if above is None:
        return frame.assign(y=frame.entropy), name + units
    needed = "meet" if check_choice("baseline", above, ("meet", "best")) == "meet" else "optimal"
    if needed not in frame:
        raise InputError(f"above={above!r} needs the column {needed!r}.")
    if above == "meet":
        return frame.assign(y=frame.entropy - frame.meet), f"{name} above the meet{units}"
    problems = frame.groupby(["input", "alpha"], sort=False, dropna=False)
    best = "optimum" if problems.optimal.any().all() else "best found"
    gaps = frame.entropy - problems.entropy.transform("min")
    return frame.assign(y=gaps), f"{name} above the {best}{units}"


def _has_numbers_as_keys(frame: "pd.DataFrame") -> bool:
    """A frame that was read from a file has lost its `attrs`. There 0, 1, ... are positions."""
    keys = frame.input.unique().tolist()
    has_keys = frame.attrs.get("has_keys", keys != list(range(len(keys))))
    return bool(has_keys) and _are_numbers(frame.input) and len(keys) > 1


def _are_numbers(keys: "pd.Series") -> bool:
    return keys.dtype.kind in "iuf" and all(map(math.isfinite, keys))


def _taken_by_all(values: "pd.DataFrame") -> tuple["pd.DataFrame", str]:
    """The rows of the inputs that every method took, so that the means can be compared."""
    is_gap = values.y.isna().groupby(values.input, sort=False, dropna=False).transform("any")
    kept, count = values[~is_gap], values.input.nunique(dropna=False)
    if kept.empty:
        raise InputError("No input was taken by every method. Leave a method out of the frame.")
    if is_gap.any():
        return kept, f"the {kept.input.nunique():,} of {count:,} inputs that every method took"
    return kept, f"{count:,} inputs"


def _by_order(values: "pd.DataFrame", names: list[str], quantity: str) -> Figure:
    orders = sorted(values.alpha.unique().tolist())
    shown = orders if len(orders) <= _MOST_TICKS else USUAL_TICKS
    axis = order_axis(shown, ".3~g", labelOverlap="greedy", labelSeparation=6)
    scale = alt.Scale(domain=[position(orders[0]), position(orders[-1])], nice=False)
    points = _points(values, names, "alpha")
    rows = [{**row, "x": position(row["x"])} for row in points]
    return _lines(rows, names, quantity, alt.X("x:Q", scale=scale, axis=axis))


def _by_key(values: "pd.DataFrame", names: list[str], quantity: str, title: str) -> Figure:
    firsts = values.input.map(lambda key: key[0] if isinstance(key, tuple) and key else key)
    if not _are_numbers(firsts):
        raise InputError("With keys=, each input's key must be a number, or begin with one.")
    values, keys = values.assign(input=firsts), sorted(firsts.unique().tolist())
    is_log = 0 < _LOGARITHMIC_FROM * keys[0] <= keys[-1] and keys[len(keys) // 2] < keys[-1] / 4
    scale = alt.Scale(type="log" if is_log else "linear", domain=[keys[0], keys[-1]], nice=False)
    ticks: dict[str, Any] = {"tickCount": 6}
    if len(keys) <= _MOST_TICKS:
        ticks = {"values": keys, "format": ".6~g", "labelOverlap": "greedy", "labelSeparation": 6}
    x = alt.X("x:Q", scale=scale, axis=alt.Axis(title=title, **ticks))
    return _lines(_points(values, names, "input"), names, quantity, x)


def _points(values: "pd.DataFrame", names: list[str], column: str) -> Rows:
    """The mean for each method and value of the column. It is None at a gap, to break the line."""
    rows: Rows = []
    for (name, x), y in (
        values.groupby(["method", column]).y.agg(lambda ys: ys.mean(skipna=False)).items()
    ):
        tip = f"{name}\n{column} {order_text(x)}: {y:.4f}"
        y = None if math.isnan(y) else float(y)
        rows.append({"series": names.index(name), "x": float(x), "y": y, "tip": tip})
    return rows


def _colours(names: list[str]) -> list[str]:
    """A method keeps its colour in the widget, unless that is the grey that several share."""
    others, own = itertools.cycle(ACCENTS), (symbol_of(name, {})["colour"] for name in names)
    return [next(others) if colour == GREY else colour for colour in own]


def _lines(rows: Rows, names: list[str], quantity: str, x: "alt.X") -> Figure:
    if len(names) > _MOST_METHODS:
        raise InputError(f"This chart shows up to {_MOST_METHODS} methods, not {len(names)}.")
    has_dots = len(rows) <= _MOST_DOTS * len(names)
    draw = partial(_draw_lines, x, _colours(names), has_dots)
    signals = {"names": names, "quantity": quantity}
    return Figure(Picture("sweep", draw), {"points": rows}, signals, height=280)


def _draw_lines(x: "alt.X", colours: list[str], has_dots: bool, source: Source) -> AnyChart:
    series, label = list(range(len(colours))), f"{source.expr('names')}[datum.value]"
    styles = line_styles(source, series, colours, list(DASHES[: len(series)]), labelExpr=label)
    # As encodings, these two would put their shapes in the legend in place of the dashes.
    fill, shape = (alt.ExprRef(f"{json.dumps(each)}[datum.series]") for each in (colours, _SHAPES))
    y = alt.Y("y:Q", scale=alt.Scale(zero=False)).axis(title=source.title("quantity"), tickCount=6)
    points = source.chart("points").encode(x=x, y=y)
    return alt.layer(
        points.mark_line(strokeWidth=2, aria=False).encode(**styles),
        points.mark_point(
            fill=fill, shape=shape, size=50, stroke=None, opacity=int(has_dots)
        ).encode(**TIP),
    )


def _by_method(values: "pd.DataFrame", names: list[str], quantity: str) -> Figure:
    rows: Rows = []
    for row, (name, colour) in enumerate(zip(names, _colours(names), strict=True)):
        ys = values.y[values.method == name]
        least, low, high, most = ys.quantile([0, 0.25, 0.75, 1]).tolist()
        spread = {"least": least, "low": low, "high": high, "most": most, "mean": float(ys.mean())}
        tip = f"{name}\nmean {ys.mean():.4f}\nfrom {least:.4f} to {most:.4f}"
        rows.append(
            {**spread, "row": row, "colour": colour, "text": f"{ys.mean():.3f}", "tip": tip}
        )
    signals = {"names": names, "quantity": quantity}
    return Figure(Picture("sweep", _draw_rows), {"rows": rows}, signals, len(rows) * _ROW_HEIGHT)


def _draw_rows(source: Source) -> AnyChart:
    names, colour = source.expr("names"), alt.ExprRef("datum.colour")
    x = alt.X("least:Q", scale=alt.Scale(zero=False, padding=10, nice=False))
    rows = source.chart("rows")
    return alt.layer(
        rows.mark_rule(color=colour, strokeWidth=1.5, aria=False).encode(
            x=x.axis(title=source.title("quantity"), tickCount=6), x2="most:Q"
        ),
        rows.mark_rule(color=colour, strokeWidth=12, opacity=0.45, aria=False).encode(
            x="low:Q", x2="high:Q"
        ),
        rows.mark_circle(color=INK, size=60, opacity=1).encode(x="mean:Q", **TIP),
        rows.mark_text(
            align="left", x=alt.ExprRef(f"{source.width} + 8"), color=INK, aria=False
        ).encode(text="text:N"),
    ).encode(y=alt.Y("row:O", scale=positions(names), axis=name_axis(source, names, None)))
