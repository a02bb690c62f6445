"""Columns of numbers that are labels, and counts that only look like labels."""

import pytest

from .support import heard, held, shares

FROM_R = '"","k","p","q"\n"1",0,0.5,0.2\n"2",1,0.3,0.3\n"3",2,0.2,0.5\n'
NUMBERED = "i,hours,n\n1,1,4\n2,2,7\n3,5,3\n4,8,2\nTotal,-,16\n"
DISTRICTS = (
    "place,Nr. Bezirk,left,right\nNorth,2,210,95\nEast,2,130,340\nWest,5,88,170\nSouth,8,300,120\n"
)
PLACES = ["North", "East", "West", "South"]


@pytest.mark.parametrize(
    ("text", "advice", "wanted"),
    [
        (FROM_R, {"labels": "k"}, [{0: 5, 1: 3, 2: 2}, {0: 2, 1: 3, 2: 5}]),
        (NUMBERED, {"labels": "hours"}, [{1: 4, 2: 7, 5: 3, 8: 2}]),
        (
            DISTRICTS,
            {"drop": ["Nr. Bezirk"]},
            [dict(zip(PLACES, x, strict=True)) for x in ([210, 130, 88, 300], [95, 340, 170, 120])],
        ),
    ],
)
def test_the_warning_names_the_column_and_its_advice_gives_the_right_reading(text, advice, wanted):
    [(argument, answer)] = advice.items()
    assert f"{argument}={answer!r}" in heard(text)[1]
    assert held(heard(text, **advice)[0]) == list(map(shares, wanted))


@pytest.mark.parametrize(
    "text", ["class,0,1,2\nn,412,1750,93\n", "class,no,few,many\nn,412,1750,93\n"]
)
def test_one_count_that_looks_like_a_year_gets_no_warning(text):
    [marginal], warned = heard(text)
    assert (marginal.probabilities * 2255).round().tolist() == [412, 1750, 93]
    assert warned == ""


def test_long_form_with_a_count_and_a_share_has_numbers_as_its_groups():
    text = "trials,side,count,share\n4,1,3,0.75\n4,2,1,0.25\n10,1,4,0.4\n10,2,6,0.6\n"
    assert held(heard(text)[0]) == [shares([3, 1]), shares([4, 6])]
