"""Tables whose columns are kept apart by spaces, which labels and headings may hold too.

There are four ways to cut such lines into cells: at wide gaps, at every space, by position, and
around the numbers. Each is tried. Of those that give tidy columns, the best fit to the header wins.
`depth` is always the number of lines above the first line of data.
"""

import re
from collections.abc import Callable
from operator import itemgetter
from typing import NamedTuple

from ...numerals import is_number
from ..cells import Kind, kind_of
from .delimited import is_rule, split
from .page import ALIGNED, SAMPLE, SPACES, Page, Row
from .positions import by_position

Line = tuple[int, str]
_Rows = list[list[str]]

_LONGEST = 2000  # characters in a line that is cut by position
_NUMBERED = re.compile(r" *\d+ +[^\d ]")
_WORD = re.compile(r"[\d.,]+ \([\d.,]+ ?%\)|\S+")  # 45 (60%) is one
_ROW_NUMBER = re.compile(r"^( *\d+):(?= )")  # as data.table prints it


class _Cut(NamedTuple):
    """One way to get cells out of lines. Without a delimiter, it goes by their positions."""

    delimiter: str | None
    cut: Callable[[list[str], int], _Rows]


def aligned_page(lines: list[Line]) -> Page | None:
    lines = [line for line in lines if not is_rule(line[1])]
    title = []
    if _starts_with_title(lines):
        (number, text), *lines = lines
        title = [Row.of(number, re.split(r" +(?=[\d.,% ]+$)", text))]  # any numbers at its end
    texts = [text for _, text in lines]
    if len(texts) < 2:
        return None
    if all(map(_ROW_NUMBER.match, texts[1:])) and not _ROW_NUMBER.match(texts[0]):
        texts = [_ROW_NUMBER.sub(r"\1 ", text) for text in texts]
    numeric = [i for i, text in enumerate(texts[:SAMPLE]) if any(map(is_number, text.split()))]
    depth = next((i for i in numeric if i), 1)  # the first line may be a header of numbers
    end = numeric[-1] + 1 if numeric and len(texts) <= SAMPLE else len(texts)
    if depth >= end or not (way := _best_cut(texts[: min(end, depth + SAMPLE)], depth)):
        return None
    rows = way.cut(texts[:end], depth) + [[text] for text in texts[end:]]
    if len(rows) != len(lines):
        return None
    page = Page(delimiter=way.delimiter, title=title)
    page.add(zip((number for number, _ in lines), rows, strict=True))
    indented = texts[0][0] == " "
    lacks_corner = len(rows[0]) + 1 == len(rows[depth]) or not rows[0][0]
    if depth == 2 and _names_index(texts, rows):
        page.header, page.mark = True, "."
        if way.delimiter is None:
            page.rows[0] = _without_variable(texts, rows)
    elif lacks_corner and any(map(is_number, rows[0])) and (indented or is_number(rows[0][0])):
        page.header = True  # even though it is made of numbers
    elif lacks_corner and depth == 1 and [row[0] for row in rows[1:3]] == ["0", "1"]:
        page.header = True  # however short, above pandas' index
    return page


def _starts_with_title(lines: list[Line]) -> bool:
    """Whether a title comes first: a sentence, a blank line, and then consecutive lines."""
    if len(lines) < 4:
        return False
    (first, title), (second, header), (third, _) = lines[:3]
    if second == first + 1 or third > second + 1 or "  " in title.strip():
        return False
    if re.search("[:,] ", title.strip()):
        return True
    is_header = header[0] == " " or not all(map(is_number, header.split()[1:]))
    return is_header and len(title.split()) != len(lines[-1][1].split())


def _best_cut(texts: list[str], depth: int) -> _Cut | None:
    # Copying often loses the indent of the first line alone.
    indented = texts[0][0] == " " or all(text[0] == " " for text in texts[depth:])
    lengths = {len(text) for text in texts[depth:]}
    indented |= _are_numbered(texts[depth:]) and min(lengths) == max(lengths) > len(texts[0])
    ranked = []
    for way in _ways(texts, depth, indented):
        rows = way.cut(texts, depth)
        if len(rows) != len(texts) or not _is_tidy(rows[depth:]) or any(map(_is_several, rows[0])):
            continue
        is_flush = way.delimiter is not None or by_position(texts, depth)[1]
        ranked.append((_header_fit(rows[:depth], rows[depth:], indented) if is_flush else 0, way))
    return max(ranked, key=itemgetter(0))[1] if ranked else None


def _is_several(cell: str) -> bool:
    """Whether a cut has left numbers together that belong to different columns."""
    parts = cell.split()
    return len(parts) > 1 and all(map(is_number, parts)) and not is_number(cell.strip())


def _ways(texts: list[str], depth: int, indented: bool) -> list[_Cut]:
    """The ways of cutting the lines into cells that could apply. The first wins a tie."""
    gaps = _Cut(ALIGNED, lambda lines, _: _split(lines, ALIGNED))
    spaces = _Cut(SPACES, lambda lines, _: _split(lines, SPACES))
    positions = _Cut(None, lambda lines, top: by_position(lines, top)[0])
    around_numbers = _Cut(SPACES, _around_numbers)
    starts_with_data = is_number(_WORD.findall(texts[0])[-1])
    if indented and _are_numbered(texts[depth:]):
        ways = [positions, gaps, spaces, around_numbers]
    elif indented:
        ways = [gaps, positions, spaces, around_numbers]
    elif starts_with_data:
        ways = [gaps, spaces, around_numbers, positions]
    else:
        ways = [gaps, spaces, positions, around_numbers]
    if _misses_gap(gaps.cut(texts, depth), depth):
        ways.append(ways.pop(ways.index(gaps)))  # it is tried last
    if texts[-1].startswith('"'):
        return [spaces]
    typed_by_hand = "  " not in "".join(texts) and len({x.split()[0] for x in texts[depth:]}) == 1
    if typed_by_hand or max(map(len, texts)) > _LONGEST:
        ways.remove(positions)
    if _splits_labels(spaces.cut(texts, depth)[0 if starts_with_data else depth :]):
        ways.remove(spaces)
    return ways


def _misses_gap(rows: _Rows, depth: int) -> bool:
    """Whether the first values stand so close to the labels that they were taken with them."""
    labels = [row[0].split() for row in rows[depth:] if row[0]]
    ends = {words[-1] for words in labels}
    numbered = all(len(words) > 1 and is_number(words[-1]) for words in labels)
    varied = len({words[0] for words in labels}) > 1 and len(ends) > 1
    return numbered and varied and " " in rows[0][-1]


def _are_numbered(body: list[str]) -> bool:
    """Whether the rows are numbered as R does it, with only one space before the text."""
    return len(body) > 1 and all(map(_NUMBERED.match, body))


def _split(texts: list[str], delimiter: str) -> _Rows:
    try:
        return [list(cells) for _, cells in split("\n".join(texts) + "\n", delimiter)]
    except ValueError:  # a lone quotation mark
        return []


def _splits_labels(body: _Rows) -> bool:
    """Whether a cut splits labels like "green tea". Real columns of words would both repeat."""
    pairs = [row[:2] for row in body if len(row) > 2 and not any(map(is_number, row[:2]))]
    return bool(pairs) and any(len(set(each)) == len(pairs) for each in zip(*pairs, strict=True))


def _is_tidy(body: _Rows) -> bool:
    """Whether the rows have one length, and no cell looks like several that ran together."""
    rows = [row for row in body if len(row) > 1]
    if len(rows) < len(body) / 2 or len(set(map(len, rows))) != 1:
        return False
    if any(len(row) == 1 and is_number(row[0].split()[-1]) for row in body if row):
        return False
    numeric = False
    for j, column in enumerate(zip(*rows, strict=True)):
        wordy = [cell for cell in column if kind_of(cell) == Kind.WORD]
        numbers = sum(map(is_number, column))
        run_together = any("  " in cell or all(map(is_number, cell.split())) for cell in wordy)
        last = j == len(rows[0]) - 1
        if run_together or (last and numbers and (wordy or not all(column))):
            return False
        numeric |= numbers > 0
    if numeric:
        return True
    # Words alone are several columns only if each row has them all, and each of them varies.
    varied = all(len(set(column)) > 1 for column in zip(*rows, strict=True))
    worded = not any(is_number(word) for row in rows for word in row[-1].split())
    return worded and varied and len(rows) == len(body) and all(map(all, rows))


def _header_fit(head: _Rows, body: _Rows, indented: bool) -> int:
    """2 if a line on top has just the cells that are expected, 1 if it may, and else 0."""
    row = max(body, key=len)
    values = next((j for j, cell in enumerate(row) if j and is_number(cell)), len(row))
    may_lack_corner = values == 1 or row[0].isdecimal()
    best = 0
    for line in head:
        if len(line) == len(row) and all(line):
            # A first line of data, too, can be cut in the wrong place.
            mixed = len({kind_of(cell) == Kind.WORD for cell in line[values:]}) > 1
            best = max(best, 1 if mixed else 2)
        elif len(line) == len(row) and all(line[values:]):
            best = max(best, 2 if indented or len(head) > 1 else 1)
        elif len(line) + 1 == len(row) and may_lack_corner:
            best = max(best, 2 if indented else 1)
    return best


def _around_numbers(texts: list[str], depth: int) -> _Rows:
    """The numbers at the end of each line, or at its start, with the rest as one label."""
    lines = [_WORD.findall(text) for text in texts]
    if all(is_number(line[0]) and not is_number(line[-1]) for line in lines[depth:]):
        return [text.split(None, 1) for text in texts]
    rows = []
    for line in lines:
        label = len(line)
        while label > 1 and kind_of(line[label - 1]) != Kind.WORD:
            label -= 1
        rows.append([" ".join(line[:label]), *line[label:]])
    values = len(rows[depth]) - 1
    for i in range(depth):
        if len(rows[i]) == 1 and len(lines[i]) >= values > 0:
            rows[i] = [" ".join(lines[i][:-values]), *lines[i][-values:]]
    return rows


def _names_index(texts: list[str], rows: _Rows) -> bool:
    """Whether the second line names the labels, as in pandas, under the names of the values."""
    values = [j for j, cell in enumerate(rows[2]) if j and is_number(cell)]
    if not values or any(rows[1][values[-1] :]) or not rows[1][0]:
        return False
    is_header = texts[0][0] == " " or texts[1].endswith(" ")
    is_data = len(values) == 1 and is_number(rows[0][-1])
    return is_header or (len(rows[0]) > 1 and len(rows[0]) >= len(values) and not is_data)


def _without_variable(texts: list[str], rows: _Rows) -> list[str]:
    """R's ftable has the name of the columns' variable one space before the first of them."""
    first = len(list(filter(None, rows[1])))
    name, _, rest = rows[0][first].partition(" ")
    start = len(texts[2].rstrip()) - len(texts[0].strip())
    edge = max(len(texts[1].rstrip()), *(len(text[:start].rstrip()) for text in texts[2:]))
    if not rest or any(rows[0][:first]) or start != edge + 1:
        return rows[0]
    return [name, *rows[0][1:first], rest, *rows[0][first + 1 :]]
