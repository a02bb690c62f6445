"""Tables whose columns are kept apart by spaces, which labels and headings may hold too."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from ..core.roles.cells import Kind, kind_of
from ..core.roles.numbers import is_number
from .delimited import ALIGNED, SPACES, split
from .page import SAMPLE, Page

Line = tuple[int, str]
_Rows = list[list[str]]
_Span = tuple[int, int]

_WORD = re.compile(r"\S+")
_LONGEST = 2000  # characters in a line that is cut by position


def aligned_page(lines: list[Line]) -> Page | None:
    """By the first way of cutting that gives tidy columns, with a heading for each if possible."""
    texts = [text for _, text in lines]
    numeric = [i for i, text in enumerate(texts[:SAMPLE]) if any(map(is_number, text.split()))]
    # The first line may be a header of numbers, or have lost its indent on the way.
    depth = next((i for i in numeric if i), 1)
    end = numeric[-1] + 1 if numeric and len(texts) <= SAMPLE else len(texts)
    if depth >= end:
        return None
    best = None
    for delimiter, rows in _cuts(texts[:end], depth):
        if _is_tidy(rows[depth : depth + SAMPLE]):
            fits = _fits(rows[:depth], rows[depth : depth + SAMPLE])
            best = (delimiter, rows) if fits or not best else best
            if fits:
                break
    if best is None:
        return None
    delimiter, rows = best
    footer = [[text] for text in texts[end:]]
    page = Page(delimiter=delimiter).add(zip((n for n, _ in lines), rows + footer, strict=True))
    lacks_corner = len(rows[0]) + 1 == len(rows[depth]) or not rows[0][0]
    names_index = depth == 2 and len(list(filter(None, rows[1]))) == 1
    set_apart = names_index or (lacks_corner and (texts[0][0] == " " or is_number(rows[0][0])))
    if set_apart and len(rows[0]) > 1 and any(map(is_number, rows[0][1:])):
        page.header = True  # even though it is made of numbers
    if delimiter is None or (texts[0][0] == " " and lacks_corner):
        page.mark = "."  # as a program printed it
    return page


def _cuts(texts: list[str], depth: int) -> Iterator[tuple[str | None, _Rows]]:
    for delimiter in (ALIGNED, SPACES):
        try:
            rows = [list(cells) for _, cells in split("\n".join(texts) + "\n", delimiter)]
        except ValueError:  # a lone quotation mark
            continue
        if len(rows) == len(texts) and (delimiter == ALIGNED or not _splits_labels(rows[depth:])):
            yield delimiter, rows
    if max(map(len, texts)) <= _LONGEST:
        yield None, by_position(texts, depth)
    yield SPACES, _around_numbers(texts, depth)


def _splits_labels(body: _Rows) -> bool:
    """Two columns of words are two only if both repeat, unlike "green tea" and "black tea"."""
    pairs = [row[:2] for row in body if len(row) > 2 and not any(map(is_number, row[:2]))]
    return bool(pairs) and any(len(set(each)) == len(pairs) for each in zip(*pairs, strict=True))


def _is_tidy(body: _Rows) -> bool:
    rows = [row for row in body if len(row) > 1]
    if len(rows) < len(body) / 2 or len(set(map(len, rows))) != 1:
        return False
    numeric = False
    for j, column in enumerate(zip(*rows, strict=True)):
        wordy = [cell for cell in column if kind_of(cell) == Kind.WORD]
        numbers = sum(map(is_number, column))
        run_together = any(all(map(is_number, cell.split())) for cell in wordy)
        last = j == len(rows[0]) - 1
        if run_together or (j and last and numbers and (wordy or not all(column))):
            return False
        numeric |= numbers > 0
    return numeric or not any(is_number(word) for row in rows for word in row[-1].split())


def _fits(head: _Rows, body: _Rows) -> bool:
    width = max(map(len, body))
    row = next(row for row in body if len(row) == width)
    labels = next((j for j, cell in enumerate(row) if j and is_number(cell)), width)
    lacks_corner = labels == 1 or row[0].isdecimal()
    return any(len(each) == width or (len(each) + 1 == width and lacks_corner) for each in head)


def by_position(texts: list[str], depth: int) -> _Rows:
    """Cut where every line of the body has a space."""
    body = texts[depth:]
    used = "".join(
        "x" if "".join(each).strip() else " " for each in zip_longest(*body, fillvalue="")
    )
    found = [match.span() for match in _WORD.finditer(used)]
    head = texts[:depth]
    if head and head[0][0] != " " and len({len(text) for text in body}) == 1:
        same = len(head[0].split()) == len(found) or depth > 1 or is_number(head[0].split()[-1])
        head[0] = head[0] if same else head[0].rjust(len(body[0]))
    spans = found[:1]
    for span in found[1:]:
        if span[0] - spans[-1][1] == 1 and _is_one_column(head, body[:SAMPLE], spans[-1], span):
            spans[-1] = spans[-1][0], span[1]
        else:
            spans.append(span)
    cut = [[text[start:stop].strip() for start, stop in spans] for text in body]
    return [_placed(text, spans) for text in head] + cut


def _is_one_column(head: list[str], body: list[str], left: _Span, right: _Span) -> bool:
    """Whether a gap of one space lies inside the labels."""
    sides = [[text[start:stop].strip() for text in body] for start, stop in (left, right)]
    if any(all(kind_of(cell) != Kind.WORD for cell in side) and all(side) for side in sides):
        return False
    headed = (
        all(_placed(text, [(-2, left[0] - 1), left, right, (right[1] + 1, _LONGEST)])[1:3])
        for text in head
    )
    return not any(headed) or (
        len(head) == 1 and is_number(head[0].split()[-1]) and not all(sides[1])
    )


def _placed(text: str, spans: list[_Span]) -> list[str]:
    """Each word goes with the column that it overlaps most, or else that the next word has."""
    cells = [""] * len(spans)
    following: tuple[int, int] | None = None
    for word in reversed(list(_WORD.finditer(text))):
        overlaps = [min(stop, word.end()) - max(start, word.start()) for start, stop in spans]
        column = overlaps.index(max(overlaps))
        if max(overlaps) <= 0 and following and following[0] == word.end() + 1:
            before = text[: word.start()]
            column = (
                following[1]
                if not before.strip() or before.endswith("  ") or column > 0
                else column
            )
        cells[column] = f"{word[0]} {cells[column]}".strip()
        following = word.start(), column
    return cells


def _around_numbers(texts: list[str], depth: int) -> _Rows:
    """The numbers at the end of each line, or at its start, with the rest as one label."""
    lines = [text.split() for text in texts]
    if all(is_number(line[0]) and not is_number(line[-1]) for line in lines[depth:]):
        return [text.split(None, 1) for text in texts]
    rows = []
    for line in lines:
        label = len(line)
        while label > 1 and kind_of(line[label - 1]) not in (Kind.WORD, Kind.EMPTY):
            label -= 1
        rows.append([" ".join(line[:label]), *line[label:]])
    values = len(rows[depth]) - 1
    for i in range(depth):
        if len(rows[i]) == 1 and len(lines[i]) >= values > 0:
            rows[i] = [" ".join(lines[i][:-values]), *lines[i][-values:]]
    return rows
