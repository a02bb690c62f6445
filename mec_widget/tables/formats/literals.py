"""Lists and dictionaries, as they are printed or typed, to a table."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...errors import InputError
from ..cells import Kind, kind_of
from ..grid import Grid
from .lines import lists_grid
from .page import Page
from .printed import ABRIDGED
from .syntax import NotLiteralError, Pairs, Quoted, Value, statements

_WHOLE = re.compile(r"0|[1-9]\d*")  # 01 is a label
_OPENS = re.compile(r"\s*([^\n=:\[({]{1,40}(=|<-|:) *)?([A-Za-z_][\w.]*\(|[\[({])")
_TOO_DEEP = "These lists are nested too deeply for a table. Give one list for each marginal."


def literal_table(text: str) -> Grid | Page | None:
    """The table, or None if the text is no list or dictionary."""
    if not _OPENS.match(text) or not re.search(r"[\])}][,;]?( *#.*)?$", text[-200:].rstrip()):
        return None
    try:
        found = statements(text)
    except NotLiteralError as error:
        if text.strip().count("\n") and re.search(r"[\])] *[,;\t ] *\d", text.split("\n")[0]):
            return None  # labels such as [0, 10), and a footnote at the very end
        raise InputError(
            f"This looks like a list or a dictionary, but {error}. It is read, never run."
        ) from None
    return _table(*found[0]) if len(found) == 1 else _several(found)


def _table(name: str, value: Value) -> Grid | Page:
    """One value: a dictionary, a flat list, a list of records or rows, or a list of marginals."""
    while isinstance(value, list | tuple) and len(value) == 1 and not isinstance(value[0], str):
        value = value[0]  # a batch of one
    if isinstance(value, Pairs):
        if all(isinstance(held, str) for _, held in value.items):
            rows = [[*_key(key), _text(held)] for key, held in value.items]
            return _page([""] * (len(rows[0]) - 1) + [name], rows, labels=len(rows[0]) - 1)
        return _several([(_label(key), held) for key, held in value.items], is_mapping=True)
    if not value:
        raise InputError("The list is empty: it has no numbers and no labels.")
    if all(isinstance(each, list | tuple) and len(each) == 1 for each in value):
        value = [each[0] for each in value if isinstance(each, list | tuple)]  # a column
    if all(isinstance(each, str) for each in value):
        entries = _texts(value)
        if all(map(_is_label, entries)):
            return _page([name], [[entry] for entry in entries], labels=1)
        return lists_grid([(1, name, entries)], "Entry {row}", ".")
    if all(isinstance(each, Pairs) for each in value):
        records = [_record(each) for each in value]
        if any(map(_is_label, records[0].values())):
            header = list(dict.fromkeys(key for record in records for key in record))
            return _page(header, [[record.get(key, "") for key in header] for record in records])
    elif isinstance(value[0], tuple | list) and all(isinstance(x, tuple | list) for x in value):
        rows = list(map(_flattened if isinstance(value[0], tuple) else _texts, value))
        if any(map(_is_label, rows[0])) or _are_tallies(value, rows):
            labels = 1 if all(isinstance(row[0], Quoted) for row in rows if row) else 0
            return Page(mark=".", labels=labels).add(enumerate(rows, 1))
    is_pair = isinstance(value, tuple) and [type(each) for each in value] == [list, list]
    if is_pair and _may_be_unique(*map(_texts, value)):
        return Page(mark=".", header=False).add(enumerate(zip(*map(_texts, value), strict=True), 1))
    return _several([("", each) for each in value])


def _may_be_unique(values: list[str], counts: list[str]) -> bool:
    """Whether two arrays may be from `numpy.unique`, whose values ascend."""
    if len(values) != len(counts) or not all(map(_WHOLE.fullmatch, values + counts)):
        return False
    return all(float(a) < float(b) for a, b in pairwise(values))


def _are_tallies(value: Sequence[Value], rows: list[list[str]]) -> bool:
    """Whether the rows may be pairs of whole numbers from `most_common`, so the reader must ask."""
    pairs = isinstance(value, list) and isinstance(value[0], tuple) and len(rows) > 2
    return pairs and all(len(row) == 2 and row[0].isdecimal() for row in rows)


def _several(named: list[tuple[str, Value]], is_mapping: bool = False) -> Grid | Page:
    """One list or one dictionary for each marginal, or for each column of a frame."""
    names = [name for name, _ in named]
    if all(isinstance(value, Pairs) for _, value in named):
        records = [_record(value) for _, value in named]
        labels = dict.fromkeys(label for record in records for label in record)
        rows = [[label, *(record.get(label, "") for record in records)] for label in labels]
        return _page(["", *names], rows, labels=0 if any(map(_is_label, rows[0][1:])) else 1)
    lists = [_texts(value) for _, value in named]
    wordy = any(_is_label(entries[0]) for entries in lists if entries)
    if (is_mapping or wordy) and len(set(map(len, lists))) == 1 and any(names):
        return _page(names, [list(row) for row in zip(*lists, strict=True)])
    listed = [(i + 1, name, lists[i]) for i, name in enumerate(names)]
    return lists_grid(listed, "List {column}, entry {row}", ".")


def _page(header: list[str], rows: list[list[str]], labels: int = 0) -> Page:
    if any(cell in ("...", "…") and not isinstance(cell, Quoted) for row in rows for cell in row):
        raise InputError(ABRIDGED)
    page = Page(header=any(header), labels=labels, mark=".", is_frame=True)
    return page.add(enumerate([header, *rows]))


def _is_label(text: str) -> bool:
    return kind_of(text) == Kind.WORD and (isinstance(text, Quoted) or text in ("True", "False"))


def _text(value: Value) -> str:
    if not isinstance(value, str):
        raise InputError(_TOO_DEEP)
    return value


def _texts(value: Value) -> list[str]:
    while isinstance(value, list) and len(value) == 1 and isinstance(value[0], list):
        value = value[0]
    if isinstance(value, str | Pairs):
        raise InputError(
            "Give every marginal in the same way: all as lists, or all as dictionaries."
        )
    return list(map(_text, value))


def _key(value: Value) -> list[str]:
    return [value] if isinstance(value, str) else _texts(value)


def _flattened(row: Value) -> list[str]:
    """A row such as (("sun", "walk"), 3), whose first part may be several labels."""
    assert isinstance(row, tuple | list)
    return [cell for part in row for cell in _key(part)]


def _label(key: Value) -> str:
    return key if isinstance(key, str) else ", ".join(_texts(key))


def _record(value: Value) -> dict[str, str]:
    assert isinstance(value, Pairs)
    record = {_label(key): _text(held) for key, held in value.items}
    if len(record) < len(value.items):
        raise InputError("A dictionary has the same key twice, so one value would be lost.")
    return record
