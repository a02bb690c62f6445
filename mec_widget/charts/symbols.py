"""The one colour and shape that stand for a method, on the ruler and in every picture."""

from collections.abc import Mapping
from typing import TypedDict

from ..solvers.registry import METHODS
from ..teaching.sources import OBSERVED, Source
from .figure import CYAN, GREEN, GREY, PINK, PURPLE


class Symbol(TypedDict):
    """`shape` is an SVG path of radius about 1 around (0, 0), as Vega takes it."""

    colour: str
    shape: str


CIRCLE = "M1 0A1 1 0 0 0-1 0A1 1 0 0 0 1 0Z"
_SQUARE = "M-.85-.85H.85V.85H-.85Z"
_DIAMOND = "M0-1.2 1.2 0 0 1.2-1.2 0Z"
_UP, _DOWN = "M0-1.15 1.1 .8H-1.1Z", "M0 1.15 1.1-.8H-1.1Z"
_LEFT, _RIGHT = "M-1.15 0 .8 1.1V-1.1Z", "M1.15 0-.8 1.1V-1.1Z"
_PLUS = "M-.4-1.1H.4V-.4H1.1V.4H.4V1.1H-.4V.4H-1.1V-.4H-.4Z"
_CROSS = "M0-.5.55-1.05 1.05-.55.5 0 1.05.55.55 1.05 0 .5-.55 1.05-1.05.55-.5 0-1.05-.55-.55-1.05Z"
_HEXAGON = "M0-1.1 .95-.55V.55L0 1.1-.95.55V-.55Z"
_STAR = "M0-1.35 .4-.52 1.3-.4 .65.25 .8 1.15 0 .72-.8 1.15-.65.25-1.3-.4-.4-.52Z"

OPTIMUM = Symbol(colour=GREEN, shape=_STAR)
BEST_FOUND = Symbol(colour=GREEN, shape=CIRCLE)

# Only the methods that the ruler marks have a colour, and no marginal has one of those.
_SYMBOLS = {
    "cgv": Symbol(colour=PURPLE, shape=_SQUARE),
    "greedy": Symbol(colour=PINK, shape=_DOWN),
    "search": Symbol(colour=GREY, shape=_LEFT),
    "exact": Symbol(colour=GREY, shape=_RIGHT),
    "auto": Symbol(colour=GREY, shape=_HEXAGON),
    "maximal": Symbol(colour=GREY, shape=_PLUS),
    "independent": Symbol(colour=GREY, shape=_UP),
    "comonotone": Symbol(colour=GREY, shape=_CROSS),
    OBSERVED.name: Symbol(colour=GREY, shape=_DIAMOND),
}
_OWN_SHAPES = (_DIAMOND, _HEXAGON, _PLUS, _UP, _CROSS, _LEFT, _RIGHT)


def symbol_of(name: str, sources: Mapping[str, Source]) -> Symbol:
    """The symbol of a source. The user's own methods share a colour, and differ in shape."""
    own = [each for each, source in sources.items() if source.method and each not in METHODS]
    if name in own:
        return Symbol(colour=CYAN, shape=_OWN_SHAPES[own.index(name) % len(_OWN_SHAPES)])
    return _SYMBOLS.get(name, Symbol(colour=GREY, shape=CIRCLE))
