"""What consoles print: pandas' Series, the boxes of polars and SQL shells, and R's tables."""

import re
from itertools import pairwise

from ..core.roles.cells import Kind, kind_of, value_of
from ..core.roles.numbers import is_number
from .aligned import Line, aligned_page, by_position
from .page import Page

ABRIDGED = (
    "The printed table is cut short, so some values are not in it. Print all of it, or save it "
    "as CSV."
)

_FENCE = re.compile(r"^```\w*$", re.MULTILINE)  # around a table that was copied from Markdown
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
    r"^\W*(\.\.\.?|…|⋮)[ \t│┆|]+(\.\.\.|…|⋮)|^[ \t]*(\.\.\.?|…)[ \t]*$"
    r"|[ \t┆](\.\.\.|…)[ \t].*[ \t](\d|│)"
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
_R_INDEX = re.compile(r"\[\d*,\d*\]")


def without_console(text: str) -> str:
    """Without the prompts and sizes around printed output. Lines keep their numbers."""
    if "```" in text:
        text = _FENCE.sub("", text)
    if text.lstrip().startswith(("##", "#>")) and not re.search(r"^[^#\n]", text.lstrip(), re.M):
        text = _COMMENTED.sub("", text)
    if _PROMPT.match(text.lstrip()):
        text = _PROMPT.sub("", text)
    return text


def printed_page(text: str) -> Page | None:
    """The table, if the text has the marks of one that a program printed."""
    ends = f"{text[:500]}\n{text[-500:]}"
    sized = bool(_SIZE.search(ends))
    if not sized and "dtype: " not in ends and "│" not in ends and "\t" in ends:
        return None
    if len(text) > 1_000_000 and not sized and "dtype: " not in ends and "│" not in ends:
        return None
    lines = numbered_lines(_SIZE.sub("", text) if sized else text)
    if len(lines) < 2:
        return None
    series = _SERIES.fullmatch(lines[-1][1].strip())
    boxed = "│" in lines[1][1] or "┃" in lines[1][1]
    if _ELLIPSIS.search(text) and (sized or series or boxed or not re.search("[,;]", text)):
        raise ValueError(ABRIDGED)
    if any(line.startswith(", , ") for _, line in lines[:3]):
        raise ValueError("This is R's table of three variables. Print as.data.frame() of it.")
    page: Page | None
    if series:
        page = _series(lines[:-1], series["name"] or "")
    elif boxed or (sized and "|" in text):
        page = _box(lines)
    elif sized and "\t" in text:
        rows = [(n, [cell.strip('"') for cell in line.split("\t")]) for n, line in lines]
        page = Page(delimiter="\t", header=True).add(x for x in rows if not _are_types(x[1]))
    else:
        page = _named_vector(lines) or _r_table(lines) or _typed(lines) or _wrapped(lines)
        page = page or (aligned_page(lines) if sized else None)
    if page:
        page.mark = "."
    return page


def numbered_lines(text: str) -> list[Line]:
    return [(number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip()]


def _series(lines: list[Line], name: str) -> Page:
    """Labels on the left, perhaps in levels and under their names, and one value on the right."""
    parts = [re.split(r"\s{3,}(?=\S+( \S+)*$)|\t(?=[^\t]*$)", text.rstrip()) for _, text in lines]
    has_names = len(parts[0]) == 1 or (
        len(parts) > 1 and is_number(parts[1][-1]) > is_number(parts[0][-1])
    )
    names = re.split(r"\s{2,}", lines[0][1].strip()) if has_names else []
    lines, parts = lines[has_names:], parts[has_names:]
    if not lines or any(len(each) == 1 for each in parts):
        raise ValueError("This looks like a printed Series, but a line has no label and value.")
    labels = [[each[0]] for each in parts]
    if len(names) > 1 or (not names and "  " in parts[0][0].strip()):
        starts = [word.start() for word in re.finditer(r"\S+( \S+)*", parts[0][0])]
        labels = [[each[0][a:b] for a, b in pairwise([*starts, None])] for each in parts]
    levels = len(labels[0])
    if levels == 1 and names and name in ("", "count", "proportion"):
        name, names = names[0], []
    header = [*names, *[""] * (levels - len(names)), name]
    rows = [(n, [*left, each[-1]]) for (n, _), left, each in zip(lines, labels, parts, strict=True)]
    counted = is_number(parts[0][-1])
    return Page(header=any(header), labels=levels * counted, is_frame=True).add(
        [(0, header), *rows]
    )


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
    name = lines[0][1].strip() if len(lines) % 2 else ""
    pairs = list(zip(lines[bool(name) :: 2], lines[bool(name) + 1 :: 2], strict=True))
    rows = []
    for (_, above), (number, below) in pairs:
        values = list(re.finditer(r"\S+", below))
        if any(kind_of(value[0]) == Kind.WORD for value in values) or "," in below:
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
    if len(set(labels)) < len(labels) or len(pairs[0][1][1].split()) < 2 or " " in name:
        return None
    if is_number(labels[0]):
        steps = [b - a for a, b in pairwise(map(value_of, filter(is_number, labels)))]
        padded = all(above.endswith(" ") for (_, above), _ in pairs)
        counts_up = len(steps) > 1 and set(steps) == {1} and len(pairs) == 1
        if not (
            counts_up or (min(steps, default=1) > 0 and (padded or (name and len(pairs) == 1)))
        ):
            return None
    return Page(header=bool(name), labels=1).add([(0, ["", name]), *rows])


def _r_table(lines: list[Line]) -> Page | None:
    """R's matrix, and its two-way table with the name of the columns' variable on top."""
    texts = [text for _, text in lines]
    if "[,1]" in texts[0] or texts[1].lstrip().startswith("[1,]"):
        rows = [[word for word in text.split() if not _R_INDEX.fullmatch(word)] for text in texts]
        if sum("[," in text for text in texts) > 1:
            raise ValueError("The printed matrix is wrapped. Widen the console, or save it as CSV.")
        numbers = (number for number, _ in lines)
        return Page(header=bool(rows[0]), is_frame=True).add(zip(numbers, rows, strict=True))
    if len(lines) < 4 or len(texts[0].split()) > 1 or not all(x[0] == " " for x in texts[2:]):
        return None
    if not (texts[0][0] == " " or texts[1][0] != " ") or not is_number(texts[2].split()[-1]):
        return None
    rows = by_position(texts[1:], 1)
    if len(rows[0]) < 3 or not all(rows[0][1:]):
        return None
    page = Page(header=True, labels=1, across=texts[0].strip())
    return page.add(zip((number for number, _ in lines[1:]), rows, strict=True))


def _typed(lines: list[Line]) -> Page | None:
    """A tibble or a data.table, whose second line gives the columns' types."""
    if len(lines) < 3 or not _are_types(lines[1][1].split()) or "<" not in lines[1][1]:
        return None
    lines = [lines[0], *lines[2:]]
    texts = [re.sub(r"^( *\d+):", r"\1 ", text) for _, text in lines]
    numbers = (number for number, _ in lines)
    return Page(header=True).add(zip(numbers, by_position(texts, 1), strict=True))


def _wrapped(lines: list[Line]) -> Page | None:
    """A frame that was too wide for the console, and goes on below under the same labels."""
    height = (
        next(
            (
                i
                for i, (_, x) in enumerate(lines)
                if i > 1 and x.split()[0] == lines[1][1].split()[0]
            ),
            1,
        )
        - 1
    )
    if (
        height < 2
        or len(lines) % height
        or not (lines[0][1].rstrip().endswith("\\") or lines[height][1].startswith("  "))
    ):
        return None
    blocks = [
        by_position(
            [text.rstrip().removesuffix("\\") for _, text in lines[start : start + height]], 1
        )
        for start in range(0, len(lines), height)
    ]
    if len({tuple(row[0] for row in block[1:]) for block in blocks}) > 1:
        return None
    rows = [
        [each[0][0], *(x for row in each for x in row[1:])] for each in zip(*blocks, strict=True)
    ]
    return Page(header=True).add(zip((number for number, _ in lines), rows, strict=False))
