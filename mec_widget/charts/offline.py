"""Charts that draw with no network.

Altair's default renderer fetches Vega from a CDN, although JupyterLab, Notebook and VS Code have
a Vega of their own. Switching the renderer would change every chart of the user's, and a subclass
would be lost in `theirs | ours`. So our charts carry a signature that survives any composition,
and IPython is told how to display an Altair chart that has it somewhere inside.
"""

from __future__ import annotations

import base64
import json
import re
import sys
from collections.abc import Iterator
from typing import Any, TypeVar

from .conversion import CannotConvertError, convert
from .lazy import alt

_Chart = TypeVar("_Chart", bound="alt.TopLevelMixin")
Bundle = tuple[dict[str, Any], dict[str, Any]]

_SIGNATURE = "Drawn by mec-widget"
_VEGA_LITE = "application/vnd.vegalite.v5+json"  # the newest that JupyterLab knows
_VEGA = "application/vnd.vega.v5+json"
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
_NO_CONVERSION = (ImportError, CannotConvertError, ValueError)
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
    """A copy with the signature on its innermost parts, where `properties` cannot replace it."""
    chart = chart.copy(deep=False)
    for key in _PARTS:
        if part := getattr(chart, key, None):
            chart[key] = list(map(_signed, part)) if isinstance(part, list) else _signed(part)
            return chart
    chart.description = _SIGNATURE
    return chart


def _signatures(chart: Any) -> Iterator[bool]:
    """For each innermost part, whether it is ours."""
    for key in _PARTS:
        part = getattr(chart, key, alt.Undefined)
        if part is not alt.Undefined:
            for each in part if isinstance(part, list) else [part]:
                yield from _signatures(each)
            return
    yield getattr(chart, "description", None) == _SIGNATURE


def _display(chart: Any) -> Any:
    ours = list(_signatures(chart))
    if not any(ours) or alt.data_transformers.active == "vegafusion":
        return chart._repr_mimebundle_()
    spec = chart.to_dict()
    if "background" not in spec and "background" not in spec.get("config", {}):
        spec = {**_in_black(spec), "background": "white"}
    # Colab has no Vega of its own, and is never without a network.
    if alt.renderers.active != "default" or "google.colab" in sys.modules:
        return _by_altair(spec)

    # JupyterLab has Vega-Lite 5.6. Our charts keep to that, but the user's may need a newer one.
    # Compiled to Vega here, they need none.
    needs_newer = any(map(_is_newer_than_jupyterlab, _settings(spec)))
    if needs_newer or not all(ours):
        try:
            return _bundle(_VEGA, _compiled(spec), spec)
        except _NO_CONVERSION:
            if needs_newer:
                return _by_altair(spec)
    return _bundle(_VEGA_LITE, spec, spec)


def _by_altair(spec: dict[str, Any]) -> Any:
    render = alt.renderers.get()
    assert render is not None
    return render(spec)


def _compiled(spec: dict[str, Any]) -> dict[str, Any]:
    vega = json.loads(convert(spec, "vega"))
    return {**vega, "$schema": "https://vega.github.io/schema/vega/v5.json"}


def _settings(value: Any) -> Iterator[dict[str, Any]]:
    """Every dictionary in a specification, but for its rows of data."""
    if isinstance(value, dict):
        yield value
        value = [each for key, each in value.items() if key not in ("datasets", "values")]
    if isinstance(value, list):
        for each in value:
            yield from _settings(each)


def _is_newer_than_jupyterlab(setting: dict[str, Any]) -> bool:
    """The newer features on which Vega-Lite 5.6 fails. It ignores most others."""
    is_extent_transform = "extent" in setting and "param" in setting
    has_binned_time = "binned" in str(setting.get("timeUnit"))
    is_animated = "time" in setting.get("encoding", ())
    return is_extent_transform or has_binned_time or is_animated


def _in_black(value: Any, key: str = "") -> Any:
    """Replace the page's text colour with black, since a still chart is on white in any theme."""
    if isinstance(value, dict):
        return {name: _in_black(each, name) for name, each in value.items()}
    if isinstance(value, list):
        return [_in_black(each, key) for each in value]
    if isinstance(value, str) and _MAY_HOLD_INK.search(key):
        return re.sub(r"^currentColor$|(?<=')currentColor(?=')", "black", value)
    return value


def _bundle(mime_type: str, drawn: dict[str, Any], spec: dict[str, Any]) -> Bundle:
    """A MIME bundle: `drawn` for the host's Vega, `spec` as an image. HTML would outrank both."""
    options = {"config": _ON_WHITE, **alt.renderers.options.get("embed_options", {})}
    data = {mime_type: drawn, "text/plain": _UNSEEN}
    metadata: dict[str, Any] = {mime_type: {"embed_options": options}}
    if any("url" in setting for setting in _settings(spec)):
        return data, metadata  # to make the image, the kernel would have to fetch the user's data
    try:
        png = convert(spec, "png", _DENSITY)
    except _NO_CONVERSION:
        return data, metadata
    metadata["image/png"] = {"width": int.from_bytes(png[16:20]) // _DENSITY}  # from its header
    return {**data, "image/png": base64.b64encode(png).decode()}, metadata
