"""Charts that draw with no network.

Altair's default renderer fetches Vega from a CDN, although JupyterLab, Notebook and VS Code have
a Vega of their own. Switching the renderer would change every chart of the user's, and a subclass
would be lost in `theirs | ours`. So our charts carry a signature that survives any composition,
and IPython is told how to display an Altair chart that has it somewhere inside.
"""

from __future__ import annotations

import base64
import re
import sys
from typing import Any, TypeVar

from .lazy import alt

_Chart = TypeVar("_Chart", bound="alt.TopLevelMixin")
Bundle = tuple[dict[str, Any], dict[str, Any]]

_SIGNATURE = "Drawn by mec-widget"
_VEGA_LITE = "application/vnd.vegalite.v5+json"  # the newest that JupyterLab knows
_PARTS = ("layer", "hconcat", "vconcat", "concat", "spec")
_MAY_HOLD_INK = re.compile(r"colou?r$|^(fill|stroke|range|value|expr|calculate)$", re.IGNORECASE)
# Vega's defaults for all that JupyterLab's dark theme sets. A chart's own settings outrank them.
_ON_WHITE = {
    "title": {"color": "#000", "subtitleColor": "#000"},
    "view": {"stroke": "#ddd"},
    "style": {"guide-label": {"fill": "#000"}, "guide-title": {"fill": "#000"}},
    "axis": {"domainColor": "#888", "gridColor": "#ddd", "tickColor": "#888"},
}
_DENSITY = 2  # pixels of the image to one of the page
_UNSEEN = (
    'A chart. If it does not show, install vl-convert-python or enable Altair\'s "html" renderer.'
)


def offline(chart: _Chart) -> _Chart:
    """The same chart, signed so that it and whatever is made of it display with no network."""
    ipython = sys.modules.get("IPython")
    if shell := ipython and ipython.get_ipython():
        formatter = shell.display_formatter.mimebundle_formatter
        if alt.TopLevelMixin not in formatter:
            formatter.for_type(alt.TopLevelMixin, _display)
    signed: _Chart = _signed(chart)
    return signed


def _signed(chart: Any) -> Any:
    """The signature goes on an innermost part, where `properties` cannot replace it."""
    chart = chart.copy(deep=False)
    for key in _PARTS:
        if part := getattr(chart, key, None):
            chart[key] = [_signed(part[0]), *part[1:]] if isinstance(part, list) else _signed(part)
            return chart
    chart.description = _SIGNATURE
    return chart


def _is_signed(part: Any) -> bool:
    if isinstance(part, list):
        return any(map(_is_signed, part))
    inner = (getattr(part, key) for key in _PARTS if hasattr(part, key))
    return getattr(part, "description", None) == _SIGNATURE or any(map(_is_signed, inner))


def _display(chart: Any) -> Any:
    if not _is_signed(chart) or alt.data_transformers.active == "vegafusion":
        return chart._repr_mimebundle_()
    spec = chart.to_dict()
    if "background" not in spec and "background" not in spec.get("config", {}):
        spec = {**_in_black(spec), "background": "white"}
    render = alt.renderers.get()
    # Colab has no Vega of its own, and is never without a network.
    if render and (alt.renderers.active != "default" or "google.colab" in sys.modules):
        return render(spec)
    return _bundle(spec)


def _in_black(value: Any, key: str = "") -> Any:
    """A still chart lies on white in any theme, where a dark page's text colour would vanish."""
    if isinstance(value, dict):
        return {name: _in_black(each, name) for name, each in value.items()}
    if isinstance(value, list):
        return [_in_black(each, key) for each in value]
    if isinstance(value, str) and _MAY_HOLD_INK.search(key):
        return re.sub(r"^currentColor$|(?<=')currentColor(?=')", "black", value)
    return value


def _bundle(spec: dict[str, Any]) -> Bundle:
    """For the host's own Vega, and as an image for exports. HTML would outrank both."""
    options = {"config": _ON_WHITE, **alt.renderers.options.get("embed_options", {})}
    data = {_VEGA_LITE: spec, "text/plain": _UNSEEN}
    metadata: dict[str, Any] = {_VEGA_LITE: {"embed_options": options}}
    try:
        import vl_convert

        png = vl_convert.vegalite_to_png(spec, scale=_DENSITY, allowed_base_urls=[])
    except (ImportError, ValueError):  # not installed, or the user's part has data at a URL
        return data, metadata
    metadata["image/png"] = {"width": int.from_bytes(png[16:20]) // _DENSITY}  # from its header
    return {**data, "image/png": base64.b64encode(png).decode()}, metadata
