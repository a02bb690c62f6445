"""Finds where a notebook writes the ID, by following the seed back through its variables.

That can miss. So `trial.py` runs the students' copy, and sees which IDs are really used.
"""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ..notebook import cells

_LIKELY_NAME = re.compile(r"student|user|^(s|my)?_?id$", re.IGNORECASE)


@dataclass(frozen=True)
class WrittenId:
    """A constant that gives the ID, and the assignment that it is in."""

    constant: ast.Constant
    statement: ast.stmt


def seeds_in(source: str) -> list[ast.expr]:
    """The ID's part of the seed, in each call of `random_marginals`."""
    calls = cells.calls_of(cells.parsed(source), "random_marginals")
    return [_first(each.value) for call in calls for each in call.keywords if each.arg == "seed"]


def written_ids(sources: Sequence[str]) -> dict[int, WrittenId]:
    """The ID in each of the code cells that has one, by the cell's position among them."""
    assigned = defaultdict(list)
    for position, source in enumerate(sources):
        for statement in cells.parsed(source).body:
            for name, value in _assignments(statement):
                assigned[name].append((position, statement, _first(value)))

    def variables(value: ast.expr) -> list[str]:
        names = [node.id for node in ast.walk(value) if isinstance(node, ast.Name)]
        known = [name for name in names if name in assigned]
        return sorted(known, key=lambda name: not _LIKELY_NAME.search(name))

    found: dict[int, WrittenId] = {}
    waiting = [
        name for source in sources for seed in seeds_in(source) for name in variables(seed)[:1]
    ]
    for name in waiting:  # it grows
        for position, statement, value in assigned[name]:
            constants = [node for node in ast.walk(value) if isinstance(node, ast.Constant)]
            if names := variables(value):
                waiting += {names[0]} - {*waiting}
            elif len(constants) == 1 and type(constants[0].value) in (str, int):
                found.setdefault(position, WrittenId(constants[0], statement))
    return found


def _first(value: ast.expr) -> ast.expr:
    return value.elts[0] if isinstance(value, ast.Tuple) and value.elts else value


def _assignments(statement: ast.stmt) -> Iterator[tuple[str, ast.expr]]:
    match statement:
        case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
            ast.Name(name), _, ast.expr() as value
        ):
            yield name, value
        case ast.Assign([ast.Tuple(targets)], ast.Tuple(values)):
            yield from zip(map(ast.unparse, targets), values, strict=False)
