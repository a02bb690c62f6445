"""What consoles print: pandas' Series, the boxes of polars and SQL shells, and R's tables."""

import re
from itertools import pairwise, takewhile

from ...errors import InputError
from ...numerals import is_number
from ..cells import value_of
from .aligned import Line, aligned_page
from .page import Page
from .positions import by_position

ABRIDGED = (
    "The printed table is cut short, so some values are not in it. Print all of it, or save it "
    "as CSV."
)

_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was copied from Markdown
_COLOUR = re.compile(r"\x1b\[[\d;]*m")
_COMMENTED = re.compile(r"^(##|#>)( |$)", re.MULTILINE)  # as knitr and reprex show output
_PROMPT = re.compile(
    r"^(>>> .*|> [A-Za-z_(].*[^\d%\n]|In ?\[\d+\]:.*|Out ?\[\d+\]: ?|\[\d+\]:$)", re.M
)
_SIZE = re.compile(
    r"^(shape: \([\d_, ]+\)|\[?\d+ rows [x×] \d+ columns\]?|\(\d+ rows?\)|\d+ rows? in set.*"
    r"|# (A tibble|Groups): .*|Categories \(\d+, .*|Key: <.*>)[ \t]*$",
    re.MULTILINE,
)
_ELLIPSIS = re.compile(
    r"^[ \t│|]*(\.\.\.?|…|⋮)[ \t│┆|]+(\.\.\.|…|⋮)|^[ \t│]*(\.\.|…)[. \t│]*$"
    r"|^# [\u2139…i.]+ (with )?[\d,]+ more|^ *\[ reached ",
    re.MULTILINE,
)
_SERIES = re.compile(r"(Freq: \S+, )?(Name: (?P<name>.*?), )?(Length: \d+, )?dtype: \S+")
_BOX = re.compile(r"[│┆┃║|]")
_BORDER = re.compile(r"[-+=:|\s\u2500-\u257f]*")
_TYPE = re.compile(
    r"<\w+(\[.*\]|\+lbl)?>|str|cat|enum|bool(ean)?|[iuf](8|16|32|64|128)|date(time\[.*\])?|null"
    r"|varchar|u?int(8|16|32|64|128)|double|float|decimal.*"
)
_LONGEST = 1_000_000  # characters. Consoles print less, so a longer text is a file
_NARROWEST = 30  # characters in a line that a console has wrapped
_R_INDEX = re.compile(r"\[\d*,\d*\]")


def without_console(text: str) -> str:
    """The printed output without prompts and colours. Lines keep their numbers."""
    if "\x1b[" in text:
        text = _COLOUR.sub("", text)
    if "```" in text:
        text = _FENCE.sub("", text)
    if text.lstrip().startswith(("##", "#>")) and not re.search(r"^[^#\n]", text.lstrip(), re.M):
        text = _COMMENTED.sub("", text)
    if _PROMPT.match(text.lstrip()):
        text = _PROMPT.sub("", text)
    return text


def printed_page(text: str) -> Page | None:
    """The table, if the text has the marks of one that a program printed."""
    ends = f"{text[:500]}\n{text[-500:]}"  # the marks are in the first or the last lines
    sized = bool(_SIZE.search(ends))
    is_marked = sized or "dtype: " in ends or "│" in ends
    if not is_marked and ("\t" in ends or len(text) > _LONGEST):
        return None
    lines = numbered_lines(_SIZE.sub("", text) if sized else text)
    if len(lines) < 2:
        return None
    series = _SERIES.fullmatch(lines[-1][1].strip())
    boxed = "│" in lines[1][1] or "┃" in lines[1][1]
    lacks_columns = (sized or boxed) and re.search(r" (\.\.\.|…) ", lines[0][1] + lines[1][1])
    if lacks_columns or (
        _ELLIPSIS.search(text) and (sized or series or not re.search("[,;]", text))
    ):
        raise InputError(ABRIDGED)
    if any(line.startswith(", , ") for _, line in lines[:3]):
        raise InputError("This is R's table of three variables. Print as.data.frame() of it.")
    page: Page | None
    if series and "\t" in text:  # as Colab shows one
        page = _tabbed_series(lines[:-1])
    elif series:
        page = _series(lines[:-1], series["name"] or "")
    elif boxed or (sized and "|" in text):
        page = _box(lines)
    elif sized and "\t" in text:
        rows = [(n, [cell.strip('"') for cell in line.split("\t")]) for n, line in lines]
        page = Page(delimiter="\t", header=True).add(x for x in rows if not _are_types(x[1]))
    else:
        page = _named_vector(lines) or _r_table(lines) or _tibble(lines) or _wrapped(lines)
        page = page or (aligned_page(lines) if sized else None)
    if page:
        page.mark = "."
    return page


def numbered_lines(text: str) -> list[Line]:
    return [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _series(lines: list[Line], name: str) -> Page:
    """Labels on the left, perhaps in levels and under their names, and one value on the right."""
    parts = [re.split(r"\s{3,}(?=\S+(?: \S+)*$)", text.rstrip()) for _, text in lines]
    word_above_number = len(parts) > 1 and is_number(parts[1][-1]) and not is_number(parts[0][-1])
    names = []
    if len(parts[0]) == 1 or word_above_number:
        names, lines, parts = re.split(r"\s{2,}", lines[0][1].strip()), lines[1:], parts[1:]
    if not lines or any(len(each) == 1 for each in parts):
        raise InputError("This looks like a printed Series, but a line has no label and value.")
    labels = [[each[0]] for each in parts]
    if len(names) > 1 or (not names and "  " in parts[0][0].strip()):
        starts = [word.start() for word in re.finditer(r"\S+( \S+)*", parts[0][0])]
        labels = [[each[0][a:b] for a, b in pairwise([*starts, None])] for each in parts]
    levels = len(labels[0])
    if levels == 1 and names and name in ("", "count", "proportion"):
        name, names = names[0], []
    header = [*names, *[""] * (levels - len(names)), name]
    rows = [(n, [*left, each[-1]]) for (n, _), left, each in zip(lines, labels, parts, strict=True)]
    label_count = levels if is_number(parts[0][-1]) else 0  # else its values are observations
    return Page(header=any(header), labels=label_count, is_frame=True).add([(0, header), *rows])


def _tabbed_series(lines: list[Line]) -> Page:
    rows = [(number, text.rstrip().split("\t")) for number, text in lines]
    names = [cells[-1].strip() for _, cells in rows[:2] if len(list(filter(None, cells))) == 1]
    header = [names[1] if len(names) > 1 else "", *names[:1]]  # the values' name is printed first
    return Page(header=bool(names), labels=1).add([(0, header), *rows[len(names) :]])


def _are_types(cells: list[str]) -> bool:
    return any(cells) and all(_TYPE.fullmatch(cell.strip()) for cell in cells if cell.strip())


def _box(lines: list[Line]) -> Page:
    rows = [
        (number, [cell.strip() for cell in _BOX.split(text.strip().strip("│┃║|"))])
        for number, text in lines
        if not _BORDER.fullmatch(text)
    ]
    typed = [row for row in rows[1:2] if _are_types(row[1])]
    return Page(header=True).add(row for row in rows if row not in typed)


def _named_vector(lines: list[Line]) -> Page | None:
    """R's one-way table: perhaps a name, then lines of labels, each above a line of values."""
    name = lines[0][1].rstrip() if len(lines) % 2 else ""
    body = lines[1:] if name else lines
    pairs = list(zip(body[::2], body[1::2], strict=True))
    if " " in name or any(len(above) < _NARROWEST for (_, above), _ in pairs[:-1]):
        return None
    rows = []
    for (_, above), (number, below) in pairs:
        values = list(re.finditer(r"\S+", below))
        if not all(is_number(value[0]) or value[0] == "NA" for value in values) or "," in below:
            return None
        labels = above.split()
        if len(labels) != len(values):  # some hold spaces, and each ends where its value does
            edges = [0, *(value.end() for value in values)]
            above = above.rstrip().rjust(edges[-1])
            labels = [above[start:stop].strip() for start, stop in pairwise(edges)]
            if not all(labels) or any(above[edge : edge + 1].strip() for edge in edges[1:]):
                return None
        rows += [(number, [label, value[0]]) for label, value in zip(labels, values, strict=True)]
    labels = [cells[0] for _, cells in rows]
    if len(set(labels)) < len(labels) or len(pairs[0][1][1].split()) < 2:
        return None
    if any(map(is_number, labels)) and not _are_numeric_labels(pairs, labels, bool(name)):
        return None
    return Page(header=bool(name), labels=1).add([(0, ["", name]), *rows])


def _are_numeric_labels(pairs: list[tuple[Line, Line]], labels: list[str], named: bool) -> bool:
    """Whether lines of numbers are labels: they ascend, and are laid out as R does it."""
    numbers = list(takewhile(is_number, labels))
    steps = {b - a for a, b in pairwise(map(value_of, numbers))}
    if len(labels) - len(numbers) > 1 or min(steps, default=0) <= 0:  # the last may be Sum or <NA>
        return False
    (_, above), (_, below) = pairs[0]
    padded = above.endswith(" ") and len(above.rstrip()) <= len(below.rstrip())
    is_long = (len(numbers) > 2 and named) or (len(numbers) > 3 and steps == {1})
    return padded or len(pairs) > 1 or is_long


def _r_table(lines: list[Line]) -> Page | None:
    """R's matrix, and its two-way table with the name of the columns' variable on top."""
    texts = [text for _, text in lines]
    if "[,1]" in texts[0] or texts[1].lstrip().startswith("[1,]"):
        rows = [[word for word in text.split() if not _R_INDEX.fullmatch(word)] for text in texts]
        if sum("[," in text for text in texts) > 1:
            raise InputError("The printed matrix is wrapped. Widen the console, or save it as CSV.")
        numbers = (number for number, _ in lines)
        return Page(header=bool(rows[0]), is_frame=True).add(zip(numbers, rows, strict=True))
    if len(lines) < 4 or len(texts[0].split()) > 1 or not all(x[0] == " " for x in texts[2:]):
        return None
    if not (texts[0][0] == " " or texts[1][0] != " ") or not is_number(texts[2].split()[-1]):
        return None
    rows, flush = by_position(texts[1:], 1)
    if not flush or len(rows[0]) < 3 or not all(rows[0][1:]):
        return None
    page = Page(header=True, labels=1, across=texts[0].strip())
    return page.add(zip((number for number, _ in lines[1:]), rows, strict=True))


def _tibble(lines: list[Line]) -> Page | None:
    """A tibble or a data.table, whose second line gives the columns' types."""
    if len(lines) < 3 or not _are_types(lines[1][1].split()) or "<" not in lines[1][1]:
        return None
    return aligned_page([lines[0], *lines[2:]])


def _wrapped(lines: list[Line]) -> Page | None:
    """A frame that was too wide for the console, and goes on below under the same labels."""
    texts = [text.rstrip().removesuffix("\\") for _, text in lines]
    firsts = [text.split()[:1] for text in texts]
    height = firsts.index(firsts[1], 2) - 1 if firsts[1] in firsts[2:] else 0
    if height < 2 or len(lines) % height or not texts[height].startswith("  "):
        return None
    blocks = [by_position(texts[i : i + height], 1)[0] for i in range(0, len(lines), height)]
    if len({tuple(row[0] for row in block[1:]) for block in blocks}) > 1 or blocks[1][0][0]:
        return None
    rows = [
        [parts[0][0], *(x for part in parts for x in part[1:])]
        for parts in zip(*blocks, strict=True)
    ]
    return Page(header=True).add(zip((number for number, _ in lines), rows, strict=False))
