"""Every picture that the widget can show live."""

import json

from .bar_sweep import BAR_SWEEP
from .building import BUILDING
from .compare import COMPARE
from .flow import FLOW
from .heatmap import HEATMAP, LOG_HEATMAP
from .information import INFORMATION
from .landscape import LANDSCAPE
from .majorization import MAJORIZATION
from .orders import ORDERS
from .prices import PRICES
from .steps import STEPS
from .strips import STRIPS
from .tree import TREE

PICTURES = (
    *(HEATMAP, LOG_HEATMAP, STEPS, BUILDING, BAR_SWEEP),
    *(INFORMATION, LANDSCAPE, FLOW, ORDERS, MAJORIZATION, COMPARE, STRIPS, TREE, PRICES),
)


def live_specs() -> str:
    """The pictures' Vega-Lite specifications, as JSON. The build puts this by the front end."""
    specs = {picture.name: picture.live_spec() for picture in PICTURES}
    return json.dumps(specs, allow_nan=False, separators=(",", ":"))
