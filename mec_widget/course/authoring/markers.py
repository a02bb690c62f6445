"""nbgrader's markers around what students must not see, and what they get in its place."""

import re
import textwrap

from ..notebook import cells

_KINDS = "SOLUTION|HIDDEN TESTS|MARK SCHEME"
_BETWEEN = r"(?ms)^[ \t]*[#=]{{3}} BEGIN (?:{0})[ =]*\n(.*?)^[ \t]*[#=]{{3}} END (?:{0})[ =]*\n"
_LOOSE = re.compile(rf"(?im)^([ \t]*)[#=]+ *(BEGIN|END) +({_KINDS})[ #=\t]*$\n?")

SOLUTION = re.compile(_BETWEEN.format("SOLUTION"))
HIDDEN_TESTS = re.compile(_BETWEEN.format("HIDDEN TESTS"))
MARK_SCHEME = re.compile(_BETWEEN.format("MARK SCHEME"))


def tidied(source: str) -> str:
    """The source with each marker written in the one way that the patterns here expect."""

    def usual(line: re.Match[str]) -> str:
        words = f"{line[2]} {line[3]}".upper()
        return f"{line[1]}=== {words} ===\n" if "SCHEME" in words else f"{line[1]}### {words}\n"

    return _LOOSE.sub(usual, source)


def unpaired(source: str) -> str:
    """The kind of marker that does not come in pairs, if any."""
    for kind, pair in zip(_KINDS.split("|"), (SOLUTION, HIDDEN_TESTS, MARK_SCHEME), strict=True):
        if len(re.findall(f"(BEGIN|END) {kind}", source)) != 2 * len(pair.findall(source)):
            return kind
    return ""


def as_solution(code: str) -> str:
    return f"### BEGIN SOLUTION\n{code}\n### END SOLUTION\n"


def hidden_tests(source: str) -> str:
    return "".join(map(textwrap.dedent, HIDDEN_TESTS.findall(source)))


def removed(source: str) -> str:
    """The source without anything that is between markers, as nbgrader hands it out."""
    return SOLUTION.sub("", _without_tests(source))


def blanked(source: str) -> str:
    """A cell as the students get it."""
    return SOLUTION.sub(_blank, _without_tests(source))


def with_blanks(source: str) -> str:
    """A cell with blanks and solutions. nbgrader removes the solutions, which gives `blanked`."""
    return SOLUTION.sub(lambda solution: _blank(solution) + solution[0], source)


def _without_tests(source: str) -> str:
    return MARK_SCHEME.sub("", HIDDEN_TESTS.sub("", source))


def _blank(solution: re.Match[str]) -> str:
    """What is left to fill in: `name = ...` for each variable that only the solution gives."""
    indent, rest = solution[0].partition("#")[0], removed(solution.string)
    try:
        reads, assigns = cells.variables_in(cells.parsed(rest))
    except SyntaxError:  # the solution is the whole of a block, or the cell is not code
        return f"{indent}...\n" if indent else ""
    try:
        its_reads, its_assigns = cells.variables_in(cells.parsed(textwrap.dedent(solution[1])))
    except SyntaxError:  # it is part of a statement
        return ""
    if indent:  # in a function or a loop, where the code around it is the students' start
        return ""
    if not cells.checks_in(rest):  # a later cell may read any of its results
        reads |= its_assigns - its_reads
    return "".join(f"{name} = ...\n" for name in sorted(its_assigns & reads - assigns))
