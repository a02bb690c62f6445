"""Rows and columns that look like outcomes and marginals, and are something else."""

import itertools
import random

import pandas as pd
import pytest

import mec_widget as mec
from tests.tables.support import heard, held, shares

PETS = "pets,n,Cumulative frequency\nnone,5,5\none,3,8\ntwo,2,10\n"
PASSENGERS = (
    "id,outcome,class,name,sex,age,ticket\n1,0,3,Ann A,female,22,B/2 101\n"
    "2,1,1,Bob B,male,38,55012\n3,1,3,Cy C,male,26,77310\n4,0,2,Di D,female,35,31002\n"
    "5,1,2,Ed E,male,,90001\n6,0,3,Flo F,female,54,12345\n"
)
BY_QUESTION = {"by": "question", "labels": "answer", "values": "all"}


def table(*columns):
    """A table with the labels a, b, … and the headings Ann and Bo."""
    lines = [",".join(["k", "Ann", "Bo"][: len(columns) + 1])]
    lines += [",".join(map(str, row)) for row in zip("abcdefgh", *columns, strict=False)]
    return "\n".join(lines)


def names(marginals):
    return [each.name for each in marginals]


def test_a_running_total_is_left_out_and_named_and_can_be_kept():
    got, said = heard(PETS)
    assert held(got) == [shares({"none": 5, "one": 3, "two": 2})]
    assert "'Cumulative frequency' is the running total of another, and was left out" in said
    for options in ({"drop": []}, {"values": ["n", "Cumulative frequency"]}):
        got, said = heard(PETS, **options)
        assert (names(got), said) == (["n", "Cumulative frequency"], "")
    assert heard(PETS, drop="Cumulative frequency")[1] == ""


@pytest.mark.parametrize("last", ["", "Total,20,,1.0,\n", "Total,20,20,1.0,1.0\n"])
def test_a_textbooks_frequency_table_loses_both_running_totals(last):
    got, said = heard(
        "nota,fi,Fi,hi,Hi\nmal,4,4,0.2,0.2\nregular,6,10,0.3,0.5\nbien,7,17,0.35,0.85\n"
        f"muy bien,3,20,0.15,1.0\n{last}"
    )
    assert names(got) == ["fi", "hi"]
    assert held(got) == [shares({"mal": 20, "regular": 30, "bien": 35, "muy bien": 15})] * 2
    assert "'Fi' is the running total" in said
    assert "'Hi'" in said


@pytest.mark.parametrize("form", ["{count}", "{share:.3f}", "{share:.1%}", "{percent:.0f}"])
@pytest.mark.parametrize("step", [1, -1])
def test_running_totals_are_found_in_any_unit_and_from_either_end(form, step):
    rng = random.Random(form)
    for _ in range(10):
        counts = rng.sample(range(1, 90), rng.randint(3, 8))
        sums = list(itertools.accumulate(counts[::step]))[::step]
        cells = [
            form.format(count=x, share=x / sum(counts), percent=100 * x / sum(counts)) for x in sums
        ]
        assert names(heard(table(counts, cells))[0]) == ["Ann"], (counts, cells)


def test_a_running_total_is_still_named_when_a_row_is_dropped():
    assert "running total of another, but was kept" in heard(PETS, drop="one")[1]


@pytest.mark.parametrize(
    ("first", "second", "warns"),
    [
        ([1, 1], [1, 2], False),
        ([0, 0, 20], [0, 0, 20], False),
        ([0.01, 0.01, 0.98], [0.0, 0.01, 0.99], False),
        ([5, 3, 2], [5, 8, 11], False),
        ([2, 1, 1], [2, 3, 4], True),
        ([30, 20], [30, 50], True),
        ([10] * 6, [10, 20, 30, 40, 50, 60], True),
    ],
)
def test_two_marginals_that_may_look_like_a_running_total_by_chance_both_stay(first, second, warns):
    got, said = heard(table(first, second))
    assert names(got) == ["Ann", "Bo"]
    assert ("running total of another, but was kept" in said) == warns == bool(said)


def test_numbers_without_labels_have_no_running_total():
    assert len(heard("X: 5 3 2\nY: 5 8 10")[0]) == 2
    assert mec.couple(pd.DataFrame({"p": [5, 3, 2], "q": [5, 8, 10]})).shape == (3, 3)


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("answer,count\nSex,\n  female,6\n  male,4\nAge,\n  young,3\n  old,7\n", "'Sex' and 'Age'"),
        ("k,A,B\nTea?,,\nyes,6,1\nno,4,2\nRum?,,\nyes,3,2\nno,5,2\n", "'Tea?' and 'Rum?'"),
        ("Sex,\nfemale,6\nmale,4\nAge,\nyoung,3\nold,7\n", "row 'Age'"),
    ],
)
def test_variables_that_are_stacked_under_headings_get_a_warning(text, headings):
    said = heard(text)[1]
    assert "look like the headings of variables" in said
    assert headings in said


@pytest.mark.parametrize("counts", [["", 3, 1, 5], [6, 1, "", 3, 9], ["", 3, "", 4], [1, 2, ""]])
def test_an_empty_count_is_no_heading(counts):
    assert heard(table(counts))[1] == ""


@pytest.mark.parametrize("options", [{}, {"labels": "symbol"}])
@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("space", ['" "', " "])
def test_a_space_and_a_line_break_are_labels_that_can_be_seen(space, delimiter, options):
    text = f'symbol,count\ne,12\n{space},18\n"\n",3\nt,9\n'.replace(",", delimiter)
    got, said = heard(text, **options)
    assert (held(got), said) == ([shares({"e": 12, "' '": 18, r"'\n'": 3, "t": 9})], "")


def test_a_space_is_still_an_empty_value_and_no_label_of_a_total():
    got, _ = heard('k,A,B\nx,3," "\ny,4,2\n" ",7,2')
    assert held(got) == [shares({"x": 3, "y": 4}), shares({"x": 0, "y": 2})]


@pytest.mark.parametrize("code", ["Nr OKW", "szavazókör"])
def test_small_numbers_before_large_counts_are_named_as_codes(code):
    text = f"Gmina;{code};Kowal;Nowak\nAlfa;1;120;340\nBeta;1;410;95\n"
    text += "Gamma;2;77;230\nDelta;3;150;160\n"
    assert (
        f"'{code}' looks like years or codes, but was kept. Pass drop=['{code}']" in heard(text)[1]
    )
    assert names(heard(text, drop=code)[0]) == ["Kowal", "Nowak"]


def test_a_small_party_after_the_large_ones_is_no_code():
    assert heard(table([120, 410, 77, 150], [1, 1, 2, 3]))[1] == ""


def test_observations_with_a_mixed_column_are_told_how_to_name_the_columns():
    with pytest.raises(ValueError, match=r"'B/2 101' is not.*labels, by and values.*values=\[\]"):
        heard(PASSENGERS)
    got, _ = heard(PASSENGERS, labels="class", by="sex", values=[])
    assert held(got) == [shares([0, 1, 2]), shares([1, 1, 1])]


def test_where_no_row_or_column_is_complete_the_warning_names_transpose():
    text = "language,a,b,c,d,e\nalpha,8.1,1.5,2.8,4.3,12.7\nbeta,6.5,1.9,3.1,5.1,17.4\n"
    assert "Pass transpose=True (read each row as a marginal)" in heard(text)[1]
    assert names(heard(text, transpose=True)[0]) == ["alpha", "beta"]
    assert "transpose" not in heard(text, transpose=False)[1]
    assert "transpose" not in heard(table([0.5, 0.5], [0.2, 0.3]))[1]


@pytest.mark.parametrize(
    "rows",
    [
        "Tea?,Unweighted n,300\n,Yes,0.6\n,No,0.4\nWhy?,Unweighted n,280\n,Taste,0.7\n,Price,0.5",
        "Tea?,Yes,60%\n,No,40%\n,Unweighted n,300\nWhy?,Taste,70%\n,Price,50%\n,Unweighted n,280",
    ],
)
def test_a_base_is_left_out_beside_a_question_with_several_answers(rows):
    got, said = heard(f"question,answer,all\n{rows}", **BY_QUESTION)
    assert held(got)[0] == shares({"Yes": 6, "No": 4, "Taste": 0, "Price": 0})
    assert "'Unweighted n' looks like a base or a mean, and was left out" in said


@pytest.mark.parametrize(
    ("base", "numbers"), [("Befragte", (0.6, 0.4, 0.7, 0.5)), ("Base", (60, 40, 70, 50))]
)
def test_a_base_that_is_less_certain_stays_with_advice_to_drop_it(base, numbers):
    rows = "Tea?,{0},300\n,Yes,{1}\n,No,{2}\nWhy?,{0},280\n,Taste,{3}\n,Price,{4}"
    said = heard(f"question,answer,all\n{rows.format(base, *numbers)}", **BY_QUESTION)[1]
    assert f"but was kept. Pass drop=['{base}']" in said
