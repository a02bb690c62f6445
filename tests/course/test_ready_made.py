"""The ready-made exercises, against brute force in whole numbers and fractions."""

import itertools
import math
import random
from fractions import Fraction

import numpy as np
import pytest

from mec_widget import course
from mec_widget.course.exercises.judging import FAULT, judge
from tests import oracles
from tests.test_notebooks import NONSENSE

# Of equal totals. They have ties, zeros, equal marginals, and one outcome alone.
PAIRS = [
    ([6, 4], [4, 3, 3]),
    ([2, 2, 2], [2, 2, 2]),
    ([3, 3, 2], [2, 4, 2]),
    ([4, 4], [2, 2, 2, 2]),
    ([3, 0, 4], [1, 3, 3]),
    ([5, 3, 2], [4, 3, 3]),
    ([4, 2], [4, 2]),
    ([6], [1, 2, 3]),
    ([3, 3, 1], [2, 2, 2, 1]),
]
TABLES = course.any_coupling, course.greedy_coupling, course.maximal_coupling, course.best_coupling


def all_tables(p, q):
    if not p:
        yield ()
        return
    for row in itertools.product(*(range(each + 1) for each in q)):
        if sum(row) == p[0]:
            left = [each - used for each, used in zip(q, row, strict=True)]
            yield from ((row, *rest) for rest in all_tables(p[1:], left))


def greedy_tables(p, q):
    if not any(p):
        yield np.zeros((len(p), len(q)), int)
        return
    for row, column in itertools.product(range(len(p)), range(len(q))):
        if (p[row], q[column]) == (max(p), max(q)):
            step = np.zeros((len(p), len(q)), int)
            step[row, column] = min(p[row], q[column])
            rest = greedy_tables([*(p - step.sum(axis=1))], [*(q - step.sum(axis=0))])
            yield from (step + each for each in rest)


def with_most(score, tables):
    most = max(map(score, tables))
    return {each for each in tables if score(each) == most}


@pytest.mark.parametrize(("p", "q"), PAIRS)
def test_of_all_tables_of_counts_exactly_the_right_ones_are_accepted(p, q):
    tables = set(all_tables(p, q))
    right = [
        tables,
        {tuple(map(tuple, each.tolist())) for each in greedy_tables(p, q)},
        with_most(np.trace, tables),
        with_most(lambda rows: math.prod(cell**cell for row in rows for cell in row), tables),
    ]
    for make, wanted in zip(TABLES, right, strict=True):
        exercise = make(p, q)
        for scale in (1, Fraction(1, sum(p))):
            accepted = {each for each in tables if judge(exercise, np.array(each) * scale).is_right}
            assert accepted == wanted, make.__name__


@pytest.mark.parametrize("make", TABLES)
def test_the_usual_mistakes_in_a_table_are_named(make):
    exercise, independent = make([6, 4], [4, 3, 3]), np.outer([6, 4], [4, 3, 3])
    assert "transposed" in judge(exercise, independent.T).sentence
    assert "row “1” holds 0.4" in judge(exercise, independent[::-1]).sentence
    said = judge(exercise, independent)
    assert said.is_right if make is course.any_coupling else "independent" in said.sentence
    assert judge(make([1], [1, 2]), [[1, 2]]).is_right  # here the independent table is the only one


def test_a_hint_says_where_a_table_goes_wrong():
    p, q, greedy = [6, 4], [4, 3, 3], [[4, 0, 2], [0, 3, 1]]
    assert "greedy coupling" in judge(course.best_coupling(p, q), greedy).sentence
    assert "step 2" in judge(course.greedy_coupling(p, q), [[4, 1, 1], [0, 2, 2]]).sentence
    assert "step 1" in judge(course.greedy_coupling(p, q), [[0, 3, 3], [4, 0, 0]]).sentence


def test_a_maximal_coupling_matches_outcomes_by_their_labels():
    exercise = course.maximal_coupling({"a": 1, "b": 1}, {"b": 1, "a": 1})
    assert judge(exercise, [[0, 1], [1, 0]]).is_right
    assert "“a”" in judge(exercise, [[1, 0], [0, 1]]).sentence


def test_a_right_entropy_or_meet_is_accepted_even_if_a_mistake_gives_it_too():
    rng = random.Random(0)
    drawn = [[rng.randint(1, 9) for _ in range(rng.randint(1, 5))] for _ in range(120)]
    for counts in [*PAIRS, ([1], [1]), *zip(drawn[::2], drawn[1::2], strict=True)]:
        p, q = map(oracles.fractions, counts)
        bits, exercise = oracles.renyi(p, 1), course.entropy_of(counts[0])
        assert all(judge(exercise, each).is_right for each in (bits, round(bits, 2)))
        assert not any(judge(exercise, each).is_right for each in (bits + 0.01, bits - 0.01))
        meet, exercise = oracles.meet(p, q), course.meet_of(*counts)
        for right in (meet, [*meet, 0], [round(float(each), 3) for each in meet if each]):
            assert judge(exercise, right).is_right
        for other in (p, q, sorted(meet), [*meet, Fraction(1, 100)]):
            is_meet = np.trim_zeros(other, "b") == np.trim_zeros(meet, "b")
            assert judge(exercise, other).is_right == is_meet


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        *[(1.21, "nats"), (0.53, "base 10"), (-1.75, "sign"), (2, "equally likely")],
        *[(2.25, "plain average"), (9, "sum of the surprises"), (1.76, "Very close")],
        ([0.5, 0.75, 0.9, 1], "running totals"),
        ([0.1, 0.5, 0.3, 0.1], "Sort each"),
        ([0.6, 0.3, 0.1], "higher"),
        ([0.5, 0.15, 0.1], "smaller entry"),
        ([50, 25, 15, 10], "percentage"),
        ([0.1, 0.15, 0.25, 0.5], "Write those from largest"),
        ([0.5, 0.25, 0.25], "entry 3"),
    ],
)
def test_the_usual_mistakes_in_an_entropy_or_a_meet_are_named(answer, words):
    meet, entropy = course.meet_of([60, 15, 15, 10], [10, 50, 40]), course.entropy_of([4, 2, 1, 1])
    assert words in judge(meet if isinstance(answer, list) else entropy, answer).sentence


@pytest.mark.parametrize("make", [*TABLES, course.meet_of, lambda p, q: course.entropy_of(p)])
def test_nonsense_gets_a_hint(make):
    exercise = make([5, 3, 2], [4, 3, 3])
    for answer in NONSENSE:
        said = judge(exercise, answer)
        assert not said.is_right, answer
        assert FAULT not in said.sentence, answer


def test_a_table_too_large_for_work_by_hand_is_refused():
    with pytest.raises(ValueError, match="up to 16 outcomes"):
        course.best_coupling([1] * 9, [1] * 8)
