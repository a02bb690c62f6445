"""Typed lines: `X: 0.5 0.3 0.2` for each marginal, `tea: 5` for each outcome, or bare numbers."""

import re
from collections.abc import Iterator, Sequence

from ...errors import InputError
from ...numerals import is_number, readings
from ..cells import Kind, is_near, kind_of, value_of
from ..grid import MAX_CELLS, Column, Grid
from .page import Page
from .printed import ABRIDGED

# After a digit the colon needs a space, or a table of times (10:30,5,6) would pass for lines.
_LINE = re.compile(
    r"(?P<name>[^:=\t]*?(?:[^:=\t\d]|\d(?=[:=]\s)))(?::|(?<= )=)\s*\[?(?P<values>[-+.,]?\d.*)"
)
_LABEL = r"(?:[-*•] )?(?P<label>[^\t]{1,200}?)"
_OUTCOMES = (  # tea: 5, tea (5), and only in a sentence, tea 5 and 5% tea
    re.compile(
        rf"{_LABEL}(?:(?<!\d):|:(?=\s)| ?=>?| [-–—]| ?->| ?→)\s*(?P<value>[^:=]{{1,40}}?)[,;]?"
    ),
    re.compile(rf"{_LABEL}(?<!\d) \((?P<value>[^()]{{1,20}})\)[,;.]?"),
    re.compile(rf"{_LABEL} (?P<value>\S{{1,20}}?)\.?"),
    re.compile(r"(?P<value>\S{1,20}%) (?P<label>.{1,200}?)\.?"),
)
_STARTS_NUMBER = re.compile(r"[-+<]?\.?\d")
_MOST_BARE = 100  # lines. More of them are a table, which is read more quickly elsewhere
_R_LINE = re.compile(r" *\[\d+\] (.*)")
_POLARS_SERIES = re.compile(r"\s*shape: .*\nSeries: '(.*)' \[.*\]\n\[\n((?s:.*))\]\s*")

Listed = tuple[int, str, Sequence[str]]


def lists_grid(lists: Sequence[Listed], place: str, mark: str | None = None) -> Grid:
    """A grid with a column for each list, from its number, name and entries."""
    length = max(len(entries) for _, _, entries in lists)
    if length * len(lists) > MAX_CELLS:
        raise InputError("The lists differ too much in length to be read together.")
    if any(entry in entries for _, _, entries in lists for entry in ("...", "…")):
        raise InputError(ABRIDGED)
    columns = [
        Column(name, [*entries, *[""] * (length - len(entries))], number)
        for number, name, entries in lists
    ]
    return Grid(columns, range(1, length + 1), place, mark, is_lists=True)


def typed_lines(text: str) -> Grid | Page | None:
    """The table, or None if the text is not of these forms."""
    found = _one_outcome_each(text) or _alternating(text) or _printed_vector(text)
    lists = None if found else _named(text) or _bare(text)
    return lists_grid(lists, "Line {column}, entry {row}") if lists else found


def _lines(text: str) -> Iterator[tuple[int, str]]:
    """Yield the numbered lines lazily, since the first already rules out a large table."""
    for number, line in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if stripped := line[0].strip():
            yield number, stripped


def _named(text: str) -> list[Listed]:
    """The lists, if each line is like `X: 0.5 0.5` and none holds a dictionary."""
    lists: list[Listed] = []
    for number, line in _lines(text):
        if not (match := _LINE.fullmatch(line)) or re.search(r"['\"]?[{(]['\"]", match["name"]):
            return []
        if re.search(r"[{(]", match["name"]) and line.endswith(("}", ")")):
            return []
        lists.append((number, match["name"].strip(), _entries(match["values"].rstrip("] \t"))))
    return lists


def _bare(text: str) -> list[Listed]:
    """One line of numbers, or lines that are too unequal to be a table."""
    lists: list[Listed] = []
    for number, line in _lines(text):
        entries = _entries(line)
        if not _STARTS_NUMBER.match(line) or any(kind_of(x) == Kind.WORD for x in entries):
            return []
        if lists and (re.search(r"[\t;]|,\S", line) or len(lists) > _MOST_BARE):
            return []
        lists.append((number, "", entries))
    lengths = [len(entries) for _, _, entries in lists]
    if len(lists) < 2 or len(set(lengths)) == 1 or min(lengths) == 1:
        return lists if len(lists) == 1 else []
    shares = all(is_near(sum(map(value_of, entries))) for _, _, entries in lists)
    lacks_corner = set(lengths[1:]) == {lengths[0] + 1} and len(lists) > 2
    return lists if shares or not (lacks_corner or "  " in text or text[0] == " ") else []


def _entries(values: str) -> list[str]:
    joined = re.sub(r" (?=[%/])|(?<=/) ", "", values)
    entries = [each for each in re.split(r",?[\s;]+|,$", joined) if each]
    # A comma with no space after it is a decimal comma, unless nothing else separates entries.
    return entries[0].split(",") if len(entries) == 1 else entries


def _one_outcome_each(text: str) -> Page | None:
    """Two or more of `label: count`, on lines of their own or along one, perhaps under a name."""
    rows, name = [], ""
    alone = "\n" not in text.strip()
    for position, (number, line) in enumerate(_lines(text)):
        several = alone or len(re.findall("[:=]", line)) > 1
        items = re.split(r"[,;] +(?=[^\W\d]|[\d.]+% [^\W\d])", line) if several else [line]
        found = [(number, pair) for item in items if (pair := _outcome(item, alone))]
        if len(found) == len(items):
            rows += found
        elif position == 0 and not _LINE.fullmatch(line) and not re.search("[,;\t|]", line):
            name = line.rstrip(":")
        else:
            return None
    values = [value for _, (_, value) in rows]
    if len(rows) < 2 or not any(map(is_number, values)) or rows[0][1][0][0] in "{[(":
        return None
    if all(re.fullmatch(r"\d+([, ]\d+)+", value) for value in values):  # or lists such as X: 1,3
        total = sum(map(value_of, values))
        thousands = all("." in readings(value) and "," in value for value in values)
        if not thousands and not is_near(total) and not is_near(total, 100):
            return None
    return Page(header=bool(name), labels=1).add([(0, ["", name]), *rows])


def _outcome(item: str, in_sentence: bool) -> list[str] | None:
    for pattern in _OUTCOMES if in_sentence else _OUTCOMES[:2]:
        if (match := pattern.fullmatch(item)) and kind_of(match["value"]) != Kind.WORD:
            return [match["label"], match["value"]]
    return None


def _alternating(text: str) -> Page | None:
    """The table, if lines of a label and of its number alternate, as in a copied web chart."""
    lines: list[tuple[int, str]] = []
    for number, line in _lines(text):
        expects_number = len(lines) % 2 == 1
        if is_number(line) != expects_number or re.search("\t" if lines else "[\t,;|]", line):
            return None
        lines.append((number, line))
    if len(lines) < 4 or len(lines) % 2:
        return None
    pairs = zip(lines[::2], lines[1::2], strict=True)
    return Page(header=False, labels=1).add((n, [label, x]) for (_, label), (n, x) in pairs)


def _printed_vector(text: str) -> Grid | Page | None:
    """The table, if the text is a vector as R prints it, or a Series as polars does."""
    name, entries = "", []
    if series := _POLARS_SERIES.fullmatch(text):
        name, entries = series[1], [line.strip() for line in series[2].strip().split("\n")]
    else:
        for _, line in _lines(text):
            if line.startswith("Levels: "):
                break
            match = _R_LINE.fullmatch(line)
            if not match or not line.startswith(f"[{len(entries) + 1}]"):
                return None
            entries += re.findall(r'"[^"]*"|\S+', match[1])
    if not entries:
        return None
    if any(kind_of(entry) == Kind.WORD for entry in entries):
        rows = ([entry.strip('"')] for entry in (name, *entries))
        return Page(header=bool(name), labels=1).add(enumerate(rows))
    return lists_grid([(1, name, entries)], "Entry {row}", ".")
