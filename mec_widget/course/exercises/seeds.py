"""Other numbers for each student.

Students' answers depend on the numbers that an ID gives, so those may never change. They come from
SHA-256 and whole numbers alone, and from no solver. tests/course/test_seeds.py records some.
"""

import hashlib
import math
import numbers
import re
import unicodedata
from itertools import accumulate, combinations, count, pairwise, product

from ...core.checks import check_count
from ...core.marginal import Marginal
from ...errors import InputError, InputTypeError

EXAMPLE_ID = "example"
"""The ID whose numbers are shown until the student types one."""
NO_ID = "These numbers are only an example. Type your ID above. In a notebook, then run all cells."

_PLACEHOLDER = re.compile(
    r"(type|enter|put|write|insert)?(your|my)?(student)?(id|number|name)?(here)?|x{3,}|todo"
)
_MOST_OUTCOMES = 6
_LEAST_PERCENT = 4
# Controls, spaces and the like. `str.isprintable` would also leave out each character that is
# newer than this Python, and a page's Python may be newer than the marker's.
_NOT_PART_OF_AN_ID = ("Cc", "Cf", "Co", "Cs", "Zl", "Zp", "Zs")


def draw(rows: int, columns: int, seed: object) -> tuple[tuple[Marginal, Marginal], str]:
    """The marginals that `random_marginals` describes, and the seed's ID."""
    sizes = check_count("rows", rows, 2), check_count("columns", columns, 2)
    if max(sizes) > _MOST_OUTCOMES:
        raise InputError(f"For work by hand, ask for up to {_MOST_OUTCOMES} outcomes, not {sizes}.")
    first, *more = seed if isinstance(seed, tuple) and seed else (seed,)
    student = read_id(first)
    text = " ".join([student or EXAMPLE_ID, *map(_as_text, more)])
    for attempt in count():
        digest = hashlib.sha256(f"{text}\n{sizes[0]} {sizes[1]} {attempt}".encode()).digest()
        p, q = _percentages(digest[: sizes[0] - 1]), _percentages(digest[16 : 15 + sizes[1]])
        if _is_worth_working(p, q):
            break
    return (Marginal(p), Marginal(q)), student


def read_id(typed: object) -> str:
    """The ID without spaces and in lower case, or "" if it is only a placeholder."""
    text = "" if typed is None or typed is ... else _as_text(typed)
    return "" if _PLACEHOLDER.fullmatch(re.sub(r"[\W_]", "", text)) else text


def _as_text(part: object) -> str:
    if isinstance(part, bool) or not isinstance(part, str | numbers.Integral):
        raise InputTypeError(f'Give the ID in quotes, such as "s1234567", and not as {part!r}.')
    text = unicodedata.normalize("NFKC", str(part)).casefold()
    return "".join(each for each in text if unicodedata.category(each) not in _NOT_PART_OF_AN_ID)


def _percentages(cuts: bytes) -> list[int]:
    return [end - start for start, end in pairwise([0, *sorted(cut % 100 for cut in cuts), 100])]


def _is_worth_working(p: list[int], q: list[int]) -> bool:
    """Whether the marginals make a good exercise.

    A coupling can reach the meet only if it cuts no outcome of the longer marginal.
    """
    if min(p + q) < _LEAST_PERCENT or len(set(p)) < len(p) or len(set(q)) < len(q):
        return False
    shorter, longer = sorted((p, q), key=len)
    if len(shorter) == 2:
        groups = (group for size in range(len(longer)) for group in combinations(longer, size))
        return shorter[0] not in map(sum, groups)
    totals = (accumulate(sorted(each, reverse=True)) for each in (p, q))
    gaps = [first - second for first, second in zip(*totals, strict=False)]
    if not min(gaps) < 0 < max(gaps):  # one majorizes the other
        return False
    starts = product(range(len(p)), range(len(q)))
    best = max(_greedy_score(p, q, row, column) for row, column in starts)
    return best >= 2 * _greedy_score(p, q, p.index(max(p)), q.index(max(q)))


def _greedy_score(p: list[int], q: list[int], row: int, column: int) -> int:
    """Π cᶜ over the cells of greedy after this first cell. Twice the score is 0.01 bit less."""
    p, q, cells = [*p], [*q], []
    while mass := min(p[row], q[column]):
        cells.append(mass)
        p[row] -= mass
        q[column] -= mass
        row, column = p.index(max(p)), q.index(max(q))
    return math.prod(mass**mass for mass in cells)
