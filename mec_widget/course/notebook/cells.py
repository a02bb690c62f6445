"""Reads and rewrites the code of a cell, without IPython."""

import ast
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from typing import Any

# What only IPython understands, each with the Python that stands for it.
_MAGICS = (
    (r"(?s)\A\s*%%(?!time|capture|prun).*", ""),  # a cell in another language
    (r"^([ \t]*)%time ", r"\1if 1: "),  # of equal length, so that the code stays in its columns
    (r"^([ \t]*)(%+\w.*|!(?!=).*|\?+[\w.]+|[\w.]+\?+)$", r"\1pass"),
    (r"^([ \t]*[\w, ]+= *)[%!].*", r"\1None"),
)


def parsed(source: str) -> ast.Module:
    """The syntax tree of a cell. Lines for IPython only, such as `%pip install`, do nothing."""
    with warnings.catch_warnings(action="ignore"):  # running the cell will give them
        with suppress(SyntaxError):
            return ast.parse(source)
        for magic, python in _MAGICS:
            source = re.sub(magic, python, source, flags=re.MULTILINE)
        return ast.parse(source)


def calls_of(tree: ast.AST, *functions: str) -> list[ast.Call]:
    """The calls of these functions, including those written `course.function(...)`."""
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if ast.unparse(call.func).rpartition(".")[2] in functions]


def checks_in(source: str) -> list[ast.Call]:
    """The calls of `check` that give a name in quotes and an answer, as their first two `args`."""
    found = []
    for call in calls_of(parsed(source), "check"):
        named = {each.arg: each.value for each in call.keywords}
        call.args += [named[key] for key in ("name", "answer") if key in named]
        call.keywords = [each for each in call.keywords if each.arg not in ("name", "answer")]
        match call.args:
            case [ast.Constant(value=str()), _]:
                found.append(call)
    return found


def check_in(source: str, name: str) -> ast.Call:
    """The cell's call of `check` for this exercise. Raises unless there is exactly one."""
    (call,) = (
        call
        for call in calls_of(parsed(source), "check")
        if any(isinstance(each, ast.Constant) and each.value == name for each in ast.walk(call))
    )
    return call


def around(source: str, node: ast.expr | ast.stmt) -> tuple[str, str]:
    """The text before a part of the source, and the text after it."""
    assert node.end_lineno
    assert node.end_col_offset is not None
    data = source.encode()  # the parser counts columns in bytes
    starts = [0, *accumulate(map(len, data.splitlines(keepends=True)))]
    start = starts[node.lineno - 1] + node.col_offset
    return data[:start].decode(), data[starts[node.end_lineno - 1] + node.end_col_offset :].decode()


def as_code(work: Any) -> str:
    """Plain values as code. An infinite number has no literal."""
    return re.sub(r"(?<![^ [])inf(?![^],}])", 'float("inf")', repr(work))


def around_saved(source: str, name: str) -> tuple[str, str]:
    """The text before and after the value of `saved=` in the exercise's call, which may lack it."""
    call = check_in(source, name)
    for each in call.keywords:
        if each.arg == "saved":
            return around(source, each.value)
    after = around(source, call.keywords[-1].value if call.keywords else call.args[-1])[1]
    return f"{source[: len(source) - len(after)]}, saved=", after


def variables_in(tree: ast.AST) -> tuple[set[str], set[str]]:
    """The variables that the code may read, and those that it may assign."""
    names = (node for node in ast.walk(tree) if isinstance(node, ast.Name))
    reads, assigns = {node.id for node in names if isinstance(node.ctx, ast.Load)}, set()
    for node in at_top_level(tree):
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            assigns.add(node.name)
        elif isinstance(node, ast.alias):
            assigns.add(node.asname or node.name.partition(".")[0])
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            assigns.add(node.id)
    return reads, assigns


def at_top_level(tree: ast.AST) -> Iterator[ast.AST]:
    """The nodes outside functions, classes and comprehensions, whose variables are their own."""
    waiting = [tree]
    while waiting:
        yield (node := waiting.pop())
        if not isinstance(node, ast.FunctionDef | ast.ClassDef | ast.comprehension):
            waiting += ast.iter_child_nodes(node)
