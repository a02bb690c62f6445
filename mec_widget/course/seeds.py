"""Other numbers for each student.

Students' answers depend on the numbers that an ID gives, so those may never change. They come from
SHA-256 and whole numbers alone, and from no solver. tests/course/test_seeds.py records some.
"""

import hashlib
import math
import numbers
import re
import unicodedata
from collections.abc import Sequence
from itertools import accumulate, combinations, count, pairwise, product

from ..core.checks import check_count
from ..core.marginal import Marginal
from ..errors import InputError, InputTypeError

EXAMPLE_ID = "example"
"""The ID whose numbers are shown until the student types one."""
NO_ID = "These numbers are only an example. Type your ID above. In a notebook, then run all cells."

_PLACEHOLDER = re.compile(
    r"(type|enter|put|write|insert)?(your|my)?(student)?(id|number|name)?(here)?|x{3,}|todo"
)
_MOST_OUTCOMES = 6
_LEAST_PERCENT = 4

drawn: list[tuple[set[bytes], str]] = []
"""The marginals and the ID of each call so far, the newest last."""


def random_marginals(rows: int, columns: int, *, seed: object) -> tuple[Marginal, Marginal]:
    """Two marginals that can be worked by hand. A seed gives the same ones in every release.

    Each probability is a whole percentage of at least 4, and no marginal has one twice. The least
    joint entropy is above the meet's, and the independent coupling does not reach it. If both have
    3 or more outcomes, the meet is neither of them, and the greedy coupling is at least 0.01 bit
    above the least. Two seeds seldom give the same numbers, but they can.

    Args:
        rows, columns: The numbers of outcomes, each from 2 to 6.
        seed: The student's ID, as text or a whole number. Spaces and letter case do not matter.
            For more numbers from one ID, give a tuple that starts with it: `(student_id, "q2")`.
            An empty ID, or one like "your ID here", gives an example, for which no answer counts.

    >>> p, q = random_marginals(3, 4, seed="s1234567")
    >>> (p, q) == random_marginals(3, 4, seed=" S123 4567")
    True
    """
    sizes = check_count("rows", rows, 2), check_count("columns", columns, 2)
    if max(sizes) > _MOST_OUTCOMES:
        raise InputError(f"For work by hand, ask for up to {_MOST_OUTCOMES} outcomes, not {sizes}.")
    first, *more = seed if isinstance(seed, tuple) and seed else (seed,)
    if not (student := read_id(first)):
        print(NO_ID)
    text = " ".join([student or EXAMPLE_ID, *map(_as_text, more)])
    for attempt in count():
        digest = hashlib.sha256(f"{text}\n{sizes[0]} {sizes[1]} {attempt}".encode()).digest()
        p, q = _percentages(digest[: sizes[0] - 1]), _percentages(digest[16 : 15 + sizes[1]])
        if _is_worth_working(p, q):
            break
    marginals = Marginal(p), Marginal(q)
    drawn.append((_key(marginals), student))
    return marginals


def read_id(typed: object) -> str:
    """The ID without spaces and in lower case, or "" if it is only a placeholder."""
    text = "" if typed is None or typed is ... else _as_text(typed)
    return "" if _PLACEHOLDER.fullmatch(re.sub(r"[\W_]", "", text)) else text


def id_for(marginals: Sequence[Marginal]) -> str | None:
    """The ID that gave these marginals, or else the last one used. None if none has been."""
    key = _key(marginals)
    students = [each for given, each in drawn if given == key] or [each for _, each in drawn]
    return students[-1] if students else None


def _key(marginals: Sequence[Marginal]) -> set[bytes]:
    return {each.probabilities.round(9).tobytes() for each in marginals}


def _as_text(part: object) -> str:
    if isinstance(part, bool) or not isinstance(part, str | numbers.Integral):
        raise InputTypeError(f'Give the ID in quotes, such as "s1234567", and not as {part!r}.')
    text = unicodedata.normalize("NFKC", str(part)).casefold()
    return "".join(each for each in text if each.isprintable() and not each.isspace())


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
