"""Cuts lines into columns by where their words stand, as consoles print them.

A span is a range of positions in a line. Spans are cut where every line of data has a space, and
joined again where that space is inside the labels.
"""

import re
from itertools import zip_longest

from ...numerals import is_number
from ..cells import Kind, kind_of
from .page import SAMPLE

Span = tuple[int, int]

_WORD = re.compile(r"\S+")


def by_position(texts: list[str], depth: int) -> tuple[list[list[str]], bool]:
    """The cells, and whether the `depth` lines on top are flush with every column but the first."""
    head, body = texts[:depth], texts[depth:]
    used = ("x" if "".join(each).strip() else " " for each in zip_longest(*body, fillvalue=""))
    found = _words("".join(used))
    if head[0][0] != " ":  # copying often loses the indent of the first line
        indented = head[0].rstrip().rjust(found[-1][1])
        head[0] = max(
            head[0], indented, key=lambda text: sum(_is_headed([text], x) for x in found[1:])
        )
    sample = body[:SAMPLE]
    spans = found[-1:]
    for span in reversed(found[:-1]):  # text that is flush right grows to the left
        grows = (
            span is not found[0]
            and not _is_headed(head, span)
            and not _has_word_at(head, spans[0][0])
        )
        if grows and _is_one_column(head, sample, span, spans[0]):
            spans[0] = span[0], spans[0][1]
        else:
            spans.insert(0, span)
    found, spans = spans, spans[:1]
    for span in found[1:]:
        if _is_one_column(head, sample, spans[-1], span):
            spans[-1] = spans[-1][0], span[1]
        else:
            spans.append(span)
    rows = [[text[start:stop].strip() for start, stop in spans] for text in body]
    flush = all(_is_headed(head, span) for span in spans[1:])
    return [_placed(text, spans) for text in head] + rows, flush


def _words(text: str) -> list[Span]:
    return [word.span() for word in _WORD.finditer(text)]


def _has_word_at(head: list[str], place: int) -> bool:
    return any(text[place : place + 1].strip() and not text[:place][-1:].strip() for text in head)


def _is_headed(head: list[str], span: Span) -> bool:
    """Whether a word above starts or ends just where the column does."""
    start, stop = span
    ends = (text[stop - 1 : stop].strip() and not text[stop : stop + 1].strip() for text in head)
    return _has_word_at(head, start) or any(ends)


def _is_one_column(head: list[str], body: list[str], left: Span, right: Span) -> bool:
    """Whether the gap between two spans is only a space inside the labels."""
    if right[0] - left[1] > 1:
        return False
    before, after = ([text[start:stop].strip() for text in body] for start, stop in (left, right))
    word_crosses = any(text[left[1] : right[0]].strip() for text in head)
    both_headed = _is_headed(head, left) and _is_headed(head, right) and not word_crosses
    if all(before) and all(kind_of(cell.rstrip(":")) != Kind.WORD for cell in before):
        return False
    if all(kind_of(cell) != Kind.WORD for cell in after):
        return len(set(before)) == 1 < len(before) and not both_headed  # Class 1, Class 2
    if len(head) == 1 and is_number(head[0].split()[-1]):  # there is no header to go by
        return not all(after) or len(body) in (len(set(before)), len(set(after)))
    return not both_headed


def _placed(text: str, spans: list[Span]) -> list[str]:
    """A line's cells. A word joins the column that it is flush with, or else the word beside it."""
    words = _words(text)
    starts, stops = ({span[side]: j for j, span in enumerate(spans)} for side in (0, 1))
    columns = [stops.get(stop, starts.get(start)) for start, stop in words]
    for i in reversed(range(len(words) - 1)):
        if columns[i] is None and words[i][1] + 1 == words[i + 1][0]:
            columns[i] = columns[i + 1]
    cells = [""] * len(spans)
    for i, (start, stop) in enumerate(words):
        if columns[i] is None and i and words[i - 1][1] + 1 == start:
            columns[i] = columns[i - 1]
        if (column := columns[i]) is None:
            overlaps = [min(b, stop) - max(a, start) for a, b in spans]
            column = columns[i] = overlaps.index(max(overlaps))
        cells[column] = f"{cells[column]} {text[start:stop]}".strip()
    return cells
