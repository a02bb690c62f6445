"""Parses lists and dictionaries as Python, numpy, torch, JSON and R write them.

It is a recursive-descent parser, and evaluates nothing. `ast` would not do, because numpy prints
no commas.
"""

import ast
import re
import warnings
from dataclasses import dataclass
from typing import TypeAlias

from ...errors import InputError
from ..cells import Verbatim


class Quoted(Verbatim):
    """Text that stood in quotation marks, and so is a label even if it looks like a number."""

    __slots__ = ()


@dataclass(frozen=True)
class Pairs:
    """A dictionary's keys and values."""

    items: list[tuple["Value", "Value"]]


Value: TypeAlias = "str | list[Value] | tuple[Value, ...] | Pairs"


class NotLiteralError(InputError):
    """The text is no literal. It may still be a table whose first label starts with a bracket."""


_TOKEN = re.compile(
    r"""\s*(?:\#[^\n]*\s*)*('(?:[^'\\\n]|\\.)*'|"(?:[^"\\\n]|\\.)*"|<-|<[^<>\n]*>|\.\.\."""
    r"|[-+]?[\d.][\d._]*(?:[eE][-+]?\d+)?(?: ?/ ?\d+|%|L)?|-?[^\W\d][\w.]*|\S)"
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_WRAPPERS = re.compile(
    r"(\w+\.)*(array|asarray|tensor|Array|DeviceArray|matrix|Series|DataFrame|list|tuple|Decimal"
    r"|b?float\d*|u?int\d*|str_?|bool_?|dict_values|dict_items|defaultdict|FreqDist)"
)
_MAPPINGS = re.compile(r"(\w+\.)*(c|dict|Counter|OrderedDict)")
_DEEPEST = 12  # brackets. No table needs more, and Python's stack is limited


def statements(text: str) -> list[tuple[str, Value]]:
    """The values in the text, each with the name that it is assigned to, if any."""
    parser, found = _Parser(text), []
    while parser.ahead():
        name = ""
        if parser.ahead(1) in ("=", "<-", ":") and parser.ahead()[0] not in "[({":
            name, _ = parser.take().strip("'\""), parser.take()
        found.append((name, parser.value(0)))
        if isinstance(found[-1][1], str):
            raise NotLiteralError(f"{found[-1][1]!r} stands outside the brackets")
        parser.skip_comma()
    return found


class _Parser:
    def __init__(self, text: str) -> None:
        self._tokens: list[str] = _TOKEN.findall(text.rstrip() + "\n;")[:-1]
        self._position = 0

    def ahead(self, offset: int = 0) -> str:
        position = self._position + offset
        return self._tokens[position] if position < len(self._tokens) else ""

    def take(self) -> str:
        if not (token := self.ahead()):
            raise NotLiteralError("a bracket is never closed")
        self._position += 1
        return token

    def skip_comma(self) -> bool:
        if found := self.ahead() in (",", ";"):
            self.take()
        return found

    def value(self, depth: int) -> Value:
        token = self.take()
        if depth > _DEEPEST:
            raise NotLiteralError("the brackets go too deep")
        if token in _CLOSERS:
            plain, keyed = self._items(_CLOSERS[token], depth)
            if keyed and plain:
                raise NotLiteralError("only some entries have a key")
            if keyed:
                return Pairs(keyed)
            return tuple(plain) if token == "(" else plain
        if len(token) > 1 and token[0] in "'\"":
            return Quoted(_unescaped(token))
        if token[0].isalpha() and self.ahead() == "(":
            self.take()
            return _called(token, *self._items(")", depth))
        if len(token) == 1 and not token.isalnum() and token != "…":
            raise NotLiteralError(f"{token!r} is not part of a number or a list")
        return token.removesuffix("L").replace("_", "") if token[0].isdigit() else token

    def _items(self, closer: str, depth: int) -> tuple[list[Value], list[tuple[Value, Value]]]:
        plain, keyed, commas = [], [], set()
        while self.ahead() != closer:
            item = self.value(depth + 1)
            if self.ahead() in (":", "="):
                self.take()
                keyed.append((item, self.value(depth + 1)))
            else:
                plain.append(item)
            if self.ahead() != closer:
                commas.add(self.skip_comma())
        self.take()
        if len(commas) > 1:
            raise NotLiteralError("only some entries have a comma between them")
        return plain, keyed


def _unescaped(token: str) -> str:
    if "\\" not in token:
        return token[1:-1]
    try:
        with warnings.catch_warnings(action="ignore"):  # about escapes that Python does not know
            text: str = ast.literal_eval(token)
        return text.encode("utf-16", "surrogatepass").decode("utf-16")  # JSON splits emoji in two
    except (SyntaxError, ValueError):
        return token[1:-1]


def _called(name: str, plain: list[Value], keyed: list[tuple[Value, Value]]) -> Value:
    """What a constructor holds. Keywords such as dtype and grad_fn say nothing about that."""
    if name.endswith("Fraction") and plain and all(isinstance(each, str) for each in plain):
        return "/".join(map(str, plain))
    if name == "c" and not (plain and keyed):
        return Pairs(keyed) if keyed else plain
    arguments = [*plain, Pairs(keyed)] if keyed else plain
    if _MAPPINGS.fullmatch(name) and len(arguments) == 1:
        [held] = arguments
        if isinstance(held, Pairs):
            return held
        if isinstance(held, list) and all(isinstance(x, tuple) and len(x) == 2 for x in held):
            return Pairs([(each[0], each[1]) for each in held if isinstance(each, tuple)])
    if _WRAPPERS.fullmatch(name) and plain and not any(key == "index" for key, _ in keyed):
        held = plain[-1] if name.endswith("defaultdict") else plain[0]
        return str(held) if name.endswith("Decimal") and isinstance(held, str) else held
    raise NotLiteralError(f"{name}(…) would have to be run")
