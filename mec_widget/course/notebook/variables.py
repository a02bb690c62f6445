"""Keeps the names that a student uses away from the lesson's own cells.

A notebook has one namespace. So an edition ends each cell that an exercise depends on with `OWN`.
While such a cell runs, the variables of the earlier ones have the values that those gave them.
Afterwards the student's values are back. Their own code keeps its variables too, except that a
`for` loop takes one of the lesson's only until its cell ends.
"""

import ast
import builtins
import sys
from collections.abc import Mapping
from typing import Any

from ..exercises.own_data import copy_of, is_unchanged
from . import cells

OWN = "# Keep this line. With it, your own variables cannot change this cell."
SET_EXERCISES = "define", "random_marginals"
MAKE_BOARDS = "exercise_board", "price_board"


class Variables:
    """Call `before` and `after` around each cell that runs in `scope`."""

    def __init__(self, scope: dict[str, Any], boards: Mapping[str, Any]) -> None:
        self._scope, self._boards = scope, boards
        self._lessons: dict[str, Any] = {}  # copies of its variables, since a student may sort one
        self._board_names: dict[str, set[str]] = {}  # by exercise, the variables of its board
        self._students: dict[str, dict[str, Any]] = {}  # by running cell, what to put back

    def before(self, source: str) -> None:
        tree, lent = _tree(source), {}
        assigns = cells.variables_in(tree)[1]
        if OWN in source:
            hidden = (name for name in self._scope.keys() & vars(builtins).keys() if name[0] != "_")
            lent = {name: getattr(builtins, name) for name in {*hidden} - self._lessons.keys()}
            for name, value in self._lessons.items():
                if name not in self._scope or not is_unchanged(self._scope[name], value):
                    lent[name] = copy_of(value)
        checks = cells.checks_in(source) if tree.body else []
        for name in (ast.literal_eval(call.args[0]) for call in checks):
            lent |= dict.fromkeys(self._board_names.get(name, ()), self._boards.get(name))
            lent |= {"check": self._lessons["check"]} if "check" in self._lessons else {}
        put_back = lent.keys() - assigns
        if not _is_the_lessons(source, tree):
            # Nobody who writes `for p in` means to replace the lesson's `p` in later cells.
            answers = {name for call in checks for name in cells.variables_in(call)[0]}
            put_back |= (_loop_variables(tree) & self._lessons.keys()) - answers
        self._students[source] = {name: self._scope[name] for name in put_back & self._scope.keys()}
        self._scope.update(lent)

    def after(self, source: str) -> None:
        tree = _tree(source)
        assigns = cells.variables_in(tree)[1]
        for node in tree.body:
            if isinstance(node, ast.ImportFrom) and node.names[0].name == "*":
                assigns.update(getattr(sys.modules.get(node.module or ""), "__all__", ()))
        values = {name: self._scope[name] for name in assigns & self._scope.keys()}
        if _is_the_lessons(source, tree):
            # A cell that had the lesson's values may also have changed them in place.
            had = self._lessons.keys() if OWN in source and source in self._students else set()
            self._lessons |= {name: copy_of(self._scope.get(name)) for name in had | values.keys()}
        if cells.calls_of(tree, *MAKE_BOARDS):
            for exercise, board in self._boards.items():
                if names := {name for name, value in values.items() if value is board}:
                    self._board_names[exercise] = names
        self._scope.update(self._students.pop(source, {}))


def _tree(source: str) -> ast.Module:
    try:
        return cells.parsed(source)
    except (SyntaxError, ValueError):  # running the cell will report it
        return ast.Module([], [])


def _is_the_lessons(source: str, tree: ast.AST) -> bool:
    sets_exercises = cells.calls_of(tree, *SET_EXERCISES) and not cells.calls_of(tree, "check")
    return OWN in source or bool(sets_exercises)


def _loop_variables(tree: ast.AST) -> set[str]:
    """The variables that only `for` statements assign."""
    nodes = [*cells.at_top_level(tree)]
    targets = {
        each for loop in nodes if isinstance(loop, ast.For) for each in ast.walk(loop.target)
    }
    stored = [node for node in nodes if isinstance(node, ast.Name) and type(node.ctx) is ast.Store]
    others = {node.id for node in stored if node not in targets}
    return {node.id for node in stored} - others
