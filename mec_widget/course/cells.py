"""Reads and runs the code of a cell, without IPython."""

import ast
import io
import linecache
import re
from collections.abc import Iterable
from contextlib import redirect_stderr, redirect_stdout, suppress
from itertools import accumulate
from typing import Any

from .exercise import find

# What only IPython understands, each with the Python that stands for it.
_MAGICS = (
    (r"(?s)\A\s*%%(?!time|capture|prun).*", ""),  # a cell in another language
    (r"^([ \t]*)%time ", r"\1if 1: "),  # of equal length, so that the code stays in its columns
    (r"^([ \t]*)(%+\w.*|!(?!=).*|\?+[\w.]+|[\w.]+\?+)$", r"\1pass"),
    (r"^([ \t]*[\w, ]+= *)[%!].*", r"\1None"),
)
_IMPORT_DISPLAY = "from IPython.display import display"


def parsed(source: str) -> ast.Module:
    """The syntax tree of a cell. Lines for IPython only, such as `%pip install`, do nothing."""
    with suppress(SyntaxError):
        return ast.parse(source)
    for magic, python in _MAGICS:
        source = re.sub(magic, python, source, flags=re.MULTILINE)
    return ast.parse(source)


def calls_of(function: str, tree: ast.AST) -> list[ast.Call]:
    """The calls of a function in the tree, including those written `course.function(...)`."""
    calls = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
    return [call for call in calls if ast.unparse(call.func).rpartition(".")[2] == function]


def checks_in(source: str) -> list[ast.Call]:
    """The calls of `check` that give a name in quotes and an answer, as their first two `args`."""
    found = []
    for call in calls_of("check", parsed(source)):
        named = {each.arg: each.value for each in call.keywords}
        call.args += [named[key] for key in ("name", "answer") if key in named]
        call.keywords = [each for each in call.keywords if each.arg not in ("name", "answer")]
        match call.args:
            case [ast.Constant(value=str()), _]:
                found.append(call)
    return found


def id_variables(sources: Iterable[str]) -> set[str]:
    """The variables with the student's ID: the first one in each seed of `random_marginals`."""
    calls = (call for source in sources for call in calls_of("random_marginals", parsed(source)))
    found = set()
    for seed in (each.value for call in calls for each in call.keywords if each.arg == "seed"):
        names = [node for node in ast.walk(seed) if isinstance(node, ast.Name)]
        found |= {node.id for node in names[:1]}
    return found


def id_in(source: str, variables: set[str]) -> tuple[str, ast.Constant] | None:
    """The first of the variables that the cell gives a string or a whole number, and that value."""
    for statement in parsed(source).body:
        match statement:
            case ast.Assign([ast.Name(name)], ast.Constant(value) as given):
                if name in variables and type(value) in (str, int):
                    return name, given
    return None


def check_in(source: str, name: str) -> ast.Call:
    """The cell's call of `check` for this exercise. Raises unless there is exactly one."""
    (call,) = (
        call
        for call in calls_of("check", parsed(source))
        if any(isinstance(each, ast.Constant) and each.value == name for each in ast.walk(call))
    )
    return call


def around(source: str, node: ast.expr) -> tuple[str, str]:
    """The text before a part of the source, and the text after it."""
    assert node.end_lineno
    assert node.end_col_offset is not None
    data = source.encode()  # the parser counts columns in bytes
    starts = [0, *accumulate(map(len, data.splitlines(keepends=True)))]
    start = starts[node.lineno - 1] + node.col_offset
    return data[:start].decode(), data[starts[node.end_lineno - 1] + node.end_col_offset :].decode()


def as_code(work: Any) -> str:
    return re.sub(r"\binf\b", 'float("inf")', repr(work))


def with_saved(source: str, name: str, work: Any) -> str:
    """The source with `saved=work` in the exercise's call of `check`, and no other change.

    If each student has other numbers, that is `saved={ID: work}`, and the work of other IDs stays.
    """
    call, code = check_in(source, name), as_code(work)
    old = next((each.value for each in call.keywords if each.arg == "saved"), None)
    if (student := find(name).student) is not None:
        entries = {**_entries(old), repr(student): code}
        code = "{" + ", ".join(f"{key}: {value}" for key, value in entries.items()) + "}"
    if old:
        return code.join(around(source, old))
    after = around(source, call.keywords[-1].value if call.keywords else call.args[-1])[1]
    return f"{source[: len(source) - len(after)]}, saved={code}{after}"


def _entries(saved: ast.expr | None) -> dict[str, str]:
    """The code of each ID and of its work. Work that names no ID is kept under None."""
    if isinstance(saved, ast.Dict):
        pairs = zip(saved.keys, saved.values, strict=True)
        return {ast.unparse(key) if key else "None": ast.unparse(work) for key, work in pairs}
    return {} if saved is None or isinstance(saved, ast.Constant) else {"None": ast.unparse(saved)}


def last_expression(module: ast.Module) -> ast.expr | None:
    """What the cell shows, if anything. A last `display(x)` shows what `x` alone would."""
    match module.body[-1:]:
        case [ast.Expr(ast.Call(ast.Name("display"), [ast.Name() | ast.Call() as shown], []))]:
            return shown
        case [ast.Expr(shown)]:
            return shown
    return None


def run(
    source: str, scope: dict[str, Any], printed: io.StringIO, shows: bool = True, name: str = "cell"
) -> Any:
    """Run a cell as a notebook does, and give the value of its last expression.

    Unless it `shows` that value, a last expression that is not a call of ours is left out.
    """
    file, module, value = f"<{name}>", parsed(source), None
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file
    scope.setdefault("display", print)  # for any line but the last
    module.body = [each for each in module.body if ast.unparse(each) != _IMPORT_DISPLAY]
    if last := last_expression(module):
        module.body.pop()
    with redirect_stdout(printed), redirect_stderr(io.StringIO()):
        exec(compile(module, file, "exec"), scope)
        if last and (shows or _has_effects(last)):
            value = eval(compile(ast.Expression(last), file, "eval"), scope)
    return value


def _has_effects(last: ast.expr) -> bool:
    """A call of one of the package's own functions, such as a chart, only computes."""
    return not ast.unparse(last).startswith(("mec.", "mec_widget.", "print("))


def names_in(source: str) -> tuple[set[str], set[str]]:
    """The names that a cell may read, and those that it may assign, with exercises among them."""
    tree = parsed(source)
    reads, assigns = variables_in(tree)
    for call in calls_of("define", tree):
        assigns |= {str(each.value) for each in call.args[:1] if isinstance(each, ast.Constant)}
    return reads - {"answer"}, assigns - {"answer"}


def variables_in(tree: ast.AST) -> tuple[set[str], set[str]]:
    """The variables that the code may read, and those that it may assign."""
    reads, assigns = set(), set()
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load):
            reads.add(node.id)
    waiting = [tree]
    while waiting:  # the variables of a function or a comprehension are its own
        node = waiting.pop()
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            assigns.add(node.name)
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            assigns.add(node.id)
        elif not isinstance(node, ast.comprehension):
            waiting += ast.iter_child_nodes(node)
    return reads, assigns
