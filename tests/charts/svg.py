"""What Vega drew, read back from its SVG."""

import re
from xml.etree import ElementTree

import numpy as np
import vl_convert
from PIL import ImageColor


def svg_of(chart):
    return ElementTree.fromstring(vl_convert.vegalite_to_svg(chart.to_dict()))


def marks(svg, kind):
    """For each layer of this kind of mark, its elements. Axes and legends are left out."""
    groups = [x for x in svg.iter() if f"mark-{kind} role-mark" in x.get("class", "")]
    return [list(group) for group in groups if len(group)]


def texts(svg):
    return [node.text for node in svg.iter() if node.text]


def position(node):
    return [float(each) for each in re.findall(r"-?[\d.]+", node.get("transform"))[:2]]


def luminance(colour):
    """As the Web Content Accessibility Guidelines define it."""
    channels = np.array(ImageColor.getrgb(colour)) / 255
    linear = np.where(channels <= 0.04045, channels / 12.92, ((channels + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def contrast(cell, number):
    dark, light = sorted(luminance(each.get("fill")) for each in (cell, number))
    return (light + 0.05) / (dark + 0.05)


def bars(svg):
    """For the rows and then the columns: each bar's whole and dark part, as shares of its track."""

    def lengths(layer):
        return [abs(float(line.get("x2"))) + abs(float(line.get("y2"))) for line in layer]

    layers = list(map(lengths, marks(svg, "rule")[:6]))
    return [
        [[length / layers[side][0] for length in layers[part + side]] for part in (2, 4)]
        for side in (0, 1)
    ]
