"""What Python prints is printed here. R's output is laid out as R 4.2 does it."""

import decimal
import fractions
import json
from collections import Counter, OrderedDict, defaultdict

import numpy as np
import pandas as pd
import polars as pl
import pytest

from tests.tables.support import heard, held, shares

A, B = {"green tea": 3, "rum": 1}, {"green tea": 2, "rum": 14}
WIDE = pd.DataFrame({"A": A, "B b": B}).rename_axis("drink")
LONG = WIDE.reset_index().melt("drink", var_name="group", value_name="n")[["group", "drink", "n"]]
SEEN = LONG.loc[LONG.index.repeat(LONG.n), ["group", "drink"]].reset_index(drop=True)
DRINKS = ["green tea"] * 3 + ["rum"]
BITS = pd.DataFrame({"x": [0, 0, 0, 1, 1, 1, 1], "y": [0, 0, 1, 0, 1, 1, 1]})
BY_Y = [{0: 2, 1: 1}, {0: 1, 1: 3}]
MANY = pd.DataFrame(np.arange(1, 25).reshape(2, 12) ** 3, ["a", "b"]).add_prefix("column")
TAIL = np.random.default_rng(0).dirichlet(np.ones(20) / 5)

FROM_PYTHON = [
    *[(each, [A]) for each in (A, Counter(A), OrderedDict(A), defaultdict(int, A))],
    (Counter(A).most_common(), [A]),
    (json.dumps(A, indent=2), [A]),
    (Counter("  a,"), [{" ": 2, "a": 1, ",": 1}]),
    (DRINKS, [A]),
    ([fractions.Fraction(1, 3), decimal.Decimal(2) / 3], [[1, 2]]),
    ([[1, 1], [1, 2, 1]], [[1, 1], [1, 2, 1]]),
    (TAIL, [list(TAIL)]),
    (repr(np.float32([[0.25, 0.75]])), [[1, 3]]),
    (np.array([[1.0], [3.0]]), [[1, 3]]),
    (list(np.array([0.25, 0.75])), [[1, 3]]),
    (np.unique(DRINKS, return_counts=True), [A]),
    (pd.Series(DRINKS).value_counts(), [A]),
    (pd.Series(DRINKS, name="drink").value_counts(normalize=True), [A]),
    (pd.Series(DRINKS), [A]),
    (BITS.x.value_counts(), [{0: 3, 1: 4}]),
    (BITS.x.value_counts().to_frame(), [{0: 3, 1: 4}]),
    (BITS.x.value_counts().reset_index(), [{0: 3, 1: 4}]),
    (pd.cut(pd.Series([1, 2, 9]), [0, 5, 10]).value_counts(), [{"(0, 5]": 2, "(5, 10]": 1}]),
    *[(each, [A, B]) for each in (WIDE, WIDE.reset_index(), LONG, SEEN, WIDE.to_dict())],
    (WIDE.reset_index().to_string(index=False), [A, B]),
    (WIDE.reset_index().to_dict("list"), [A, B]),
    (WIDE.reset_index().to_json(), [A, B]),
    (SEEN.groupby(["group", "drink"]).size(), [A, B]),
    (SEEN.groupby(["group", "drink"]).size().to_frame("n"), [A, B]),
    (SEEN.value_counts(), [B, A]),
    (pd.crosstab(SEEN.drink, SEEN.group, margins=True), [A, B]),
    (pd.crosstab(SEEN.group, SEEN.drink, normalize="index"), [A, B]),
    (pd.crosstab(BITS.x, BITS.y), BY_Y),
    (pd.DataFrame([[2, 1], [1, 3]]), BY_Y),
    (pd.DataFrame({"p": [0.5, 0.5, None]}), [{0: 1, 1: 1, 2: 0}]),
    (MANY.to_string(line_width=60), [MANY[name].to_dict() for name in MANY]),
    (pl.DataFrame(LONG.to_dict("list")), [A, B]),
    (pl.Series(DRINKS).value_counts(), [A]),
    (pl.Series("p", [0.25, 0.75]), [[1, 3]]),
    (pl.DataFrame({"x": [0, 1], "0": [2, 1], "1": [1, 3]}), BY_Y),
    ("tensor([[0.2500, 0.7500]], device='cuda:0', grad_fn=<SoftmaxBackward0>)", [[1, 3]]),
    (">>> p\narray([0.25, 0.75])", [[1, 3]]),
    ("p = [1/4, 3/4]\nq = np.array([1, 2, 1])", [[1, 3], [1, 2, 1]]),
]
FROM_R = [
    ("drink\ngreen tea       rum \n        3         1 \n", [A]),
    ("\ngreen tea       rum       Sum \n        3         1         4 \n", [A]),
    ("\n 1  2  4 \n 7 10  3 \n", [{1: 7, 2: 10, 4: 3}]),
    ("[1] 0.5 0.3\n[3] 0.2\n", [[5, 3, 2]]),
    ("[1] a b a\nLevels: a b\n", [{"a": 2, "b": 1}]),
    ("           group\ndrink        A  B\n  green tea  3  2\n  rum        1 14\n", [A, B]),
    ("   \n    green tea   rum\n  A     0.750 0.250\n  B     0.125 0.875\n", [A, B]),
    ("   y\nx   0 1\n  0 2 1\n  1 1 3\n", BY_Y),
    ("     [,1] [,2]\n[1,]    2    1\n[2,]    1    3\n", [[2, 1], [1, 3]]),
    ("      drink A  B\n1 green tea 3  2\n2       rum 1 14\n", [A, B]),
    ("       drink A  B\n1: green tea 3  2\n2:       rum 1 14\n", [A, B]),
    (
        "          group  A  B\ndrink                \n"
        "green tea        3  2\nrum              1 14\n",
        [A, B],
    ),
    (
        "  group     drink Freq\n1     A green tea    3\n2     B green tea    2\n"
        "3     A       rum    1\n4     B       rum   14\n",
        [A, B],
    ),
    (
        "# A tibble: 2 × 3\n  drink         A     B\n  <chr>     <dbl> <dbl>\n"
        "1 green tea     3     2\n2 rum           1    14\n",
        [A, B],
    ),
    ('"drink" "A" "B"\n"1" "green tea" 3 2\n"2" "rum" 1 14\n', [A, B]),
    ('p <- c("green tea" = 3, rum = 1)', [A]),
    (
        "  a   b   c   d   e   f   g   h   i \n 10  20  30  40  50  60  70  80  90 \n  j \n100 \n",
        [dict(zip("abcdefghij", range(1, 11), strict=True))],
    ),
]


@pytest.mark.parametrize(("thing", "wanted"), FROM_PYTHON + FROM_R, ids=lambda x: str(x)[:24])
def test_printed_output_is_read_however_it_was_copied(thing, wanted):
    text = str(thing)
    knitted = "".join(f"## {line}" for line in text.splitlines(keepends=True))
    for copied in (text, text.strip(), text.replace("\n", "\r\n"), knitted):
        assert held(heard(copied)[0]) == [shares(each) for each in wanted]


@pytest.mark.parametrize(
    "text",
    [
        "green tea: 3\nrum: 1",
        "Drinks:\n- green tea: 75%\n- rum: 25%\nTotal: 100%",
        "green tea = 0,75\nrum = 0,25",
        "green tea: 3,600\nrum: 1,200",
        "green tea - 3\nrum - 1",
        "green tea: 3, rum: 1",
        "75% green tea, 25% rum",
        "green tea (75%)\nrum (25%)",
        "green tea 30 (75%)\nrum 10 (25%)",
        "green tea\n3\nrum\n1",
        "      3 green tea\n      1 rum",
        "drink n\ngreen tea 3\nrum 1",
        "count\ndrink\t\ngreen tea\t3\nrum\t1\n\ndtype: int64",
        "drink\tn\n0\tgreen tea\t3\n1\trum\t1",
        "| k | n |\n|---|--:|\n| green tea | 3 |\n| rum | 1 |\n| **Total** | **4** |",
        "+-----------+---+\n| k         | n |\n+-----------+---+\n| green tea | 3 |\n"
        "| rum       | 1 |\n+-----------+---+\n2 rows in set (0.00 sec)",
        "Rank\tDrink\tCups\tDate\tSource\tNotes\n–\tWorld\t8,000,000\t13 Jun 2025\tUN[3]\t\n"
        "1\t green tea[a]\t6,000,000[4]\t1 Mar 2025\tCensus\t[b]\n"
        "2\t rum†\t2,000,000*\t2024\tGuess\t",
        "Drink\tSales\t+/–\n\tgreen tea\t$9,000,000\t+211\n\trum\t$3,000,000\t−25\n"
        "Total\t$12,000,000\t0\nSource: a shop",
    ],
)
def test_a_paste_from_a_page_or_a_shell_is_read(text):
    assert held(heard(text)[0]) == [shares(A)]


@pytest.mark.parametrize(
    "text",
    ["5,3,2", "5;3;2", "5\t3\t2", "0,5 0,3 0,2", "50% 30% 20%", "0,5\n0,3\n0,2", "(5, 3, 2)"],
)
def test_bare_numbers_are_one_marginal(text):
    got, said = heard(text)
    assert (held(got), said) == ([shares([5, 3, 2])], "")


@pytest.mark.parametrize(
    "thing",
    [
        np.ones(2000),
        pd.Series(range(100)),
        pd.DataFrame(np.ones((100, 2), int)),
        MANY.to_string(max_cols=4, show_dimensions=True),
        pl.DataFrame({"n": range(100)}),
        pl.DataFrame(np.ones((2, 20))),
        pl.Series(range(100)),
        "# A tibble: 26 × 2\n  k         n\n  <chr> <int>\n1 a         1\n# … with 25 more rows",
    ],
    ids=lambda thing: type(thing).__name__,
)
def test_output_that_was_cut_short_is_refused(thing):
    with pytest.raises(ValueError, match="cut short"):
        heard(str(thing))


@pytest.mark.parametrize("form", ["[{}, 1]", "{{'a': {}}}", "p = array({})"])
def test_nothing_is_evaluated(form, tmp_path):
    with pytest.raises(ValueError, match="never run"):
        heard(form.format(f"open({str(tmp_path / 'made')!r}, 'w')"))
    assert list(tmp_path.iterdir()) == []


def test_printed_logarithms_get_their_hint():
    with pytest.raises(ValueError, match="log-probabilities"):
        heard(str(np.log([0.25, 0.75])))
