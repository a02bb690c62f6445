"""The recorded results that may differ today, each with the words that name it in docs/changes.md.

A correction excuses only the releases before its own version.
"""

import json
import re
from pathlib import Path
from typing import NamedTuple

from .calls import is_same, result_of

RESULTS = {
    path.parent.name: json.loads(path.read_text())
    for path in sorted(Path(__file__).parent.glob("*/calls.json"))
}


class Correction(NamedTuple):
    """`after` is the last release without it, and `calls` is a pattern for a part of a call."""

    after: str
    words: str
    calls: str


BARE = (  # the containers that have no labels
    r"\[53|\(0\.53|range|iter|np\.|\[Fraction|\[Decimal|sparse|torch|jax"
    r"|p[dl]\.Series\(('n', )?\[53, 29, 18\]\)"
)
CORRECTIONS = [
    Correction(
        "format-1",
        "Two columns of whole numbers that repeat are counted as observations",
        r"^mec\.causal_direction\(.*legs.*bags'?\]*\)*(\.query.*)?\)\.forward",
    ),
    Correction("format-3", "float32 `[0.3, 0.7]`", r"float32\(\[0\.3, 0\.7\]\)"),
    Correction("format-3", "`Marginal([1, 1]) != Marginal({1: 1, 2: 1})`", r"\) == mec\.Marginal"),
    Correction("format-3", "labelled from 1", r"\(pd\.DataFrame\(COUNTS\)\)"),
    Correction("format-3", "`auto` gives other, optimal tables", r"causal_direction\(.*sky.*way"),
    Correction(
        "format-3",
        "`maximal` raises where it matched by position",
        r"\{7: 61|(\[1, 2, 3\], dtype|legs\.value_counts).*nan: 14",
    ),
    Correction(
        "format-3",
        "Labels match by value",
        rf"couple\(({BARE}).*\{{1: 61, 0: 25"
        r"|(\{2: 53|\{3\.0: 53|sort_values|binom).*\[14, 25, 61\]",
    ),
    Correction(
        "format-4",
        "A frame's index is never read as weights",
        r"\(trips\[\['sky', 'way'\]\]\.(tail|sort_values)|\(wide\.sort_values|\(pd\.concat",
    ),
    Correction(
        "format-4", "as it would be after `reset_index(drop=True)`", r"7\]\}\)\.tail|so far"
    ),
    Correction(
        "format-4",
        "All missing values are one outcome",
        r"\{None: 53.*nan: 14|'None': 53|Counter\(zip\(np\.array\(\[1, nan",
    ),
    Correction("format-4", "is counted by the values", r"Fraction\(1, 2\): 53.*\[14, 25, 61\]"),
    Correction("format-4", "`draw` keeps", r"graded.*\.draw|\.draw.*\[1, None\]"),
    Correction("format-4", "Bounds in text are rounded outwards", r"^str\(mec\.Interval"),
]


def corrections_of(call, release):
    return [each for each in CORRECTIONS if release <= each.after and re.search(each.calls, call)]


def releases_that_differ(call):
    try:
        now = result_of(call)
    except Exception as error:
        now = f"raises {error!r}"
    recorded = {release: results[call] for release, results in RESULTS.items() if call in results}
    return [release for release, then in recorded.items() if not is_same(now, then)]


def unexplained(differing):
    """`differing` has the `releases_that_differ` of some calls."""
    pairs = ((call, release) for call, releases in differing.items() for release in releases)
    return [pair for pair in pairs if not corrections_of(*pair)]
