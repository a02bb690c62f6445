import random
import re
from contextlib import suppress

import pytest

from mec_widget.core.marginal import Limit
from mec_widget.tables.options import Options
from mec_widget.tables.preview import ROLES, preview, with_roles
from mec_widget.tables.reader import read
from tests.tables.generated import sample

CROSS = b"sex,tea,coffee,milk\nf,3,1,2\nm,1,4,1\n"
LONG = b",group,drink,n,note\n0,A,tea,3,\n1,A,coffee,1,ok\n2,B,tea,2,\n3,B,coffee,6,\n"
THREE_WAY = b"a,b,c,n\n" + b"".join(
    b"%c,%c,%c,%d\n" % (a, b, c, a + 2 * b - 3 * c + 40)
    for a in b"pq"
    for b in b"rs"
    for c in b"tu"
)
NUMBERED = b"die,A,B\n1,1,1\n2,3,1\n"


def test_a_plain_table_raises_no_question():
    shown = preview(b"k;A;B\nsun;1;2\nrain;3;2", Options())
    assert (shown.columns, shown.size) == (["k", "A", "B"], (2, 3))
    assert shown.rows == [["sun", "1", "2"], ["rain", "3", "2"]]
    assert shown.roles == ["labels", "values", "values"]
    assert (shown.question, len(shown.result.marginals)) == (None, 2)
    assert shown.offers[0] == ({}, "read it as 2 marginals: A, B")


@pytest.mark.parametrize(
    ("contents", "counts"),
    [
        (CROSS, [[3, 1, 2], [1, 4, 1]]),
        (LONG, [[3, 1], [2, 6]]),
        (b"sky,trip\nsun,walk\nsun,bus\nrain,bus\nrain,bus", [[2, 0], [1, 1]]),
    ],
)
def test_a_cross_table_long_form_and_observations_are_offered_as_a_joint_table(contents, counts):
    shown = preview(contents, Options())
    [offer] = [
        arguments for arguments, meaning in shown.offers if meaning == "read it as a joint table"
    ]
    assert shown.question
    assert read(contents, Options(**offer)).joint.counts.tolist() == counts


@pytest.mark.parametrize(
    "contents", [CROSS, LONG, THREE_WAY, NUMBERED, b"party,2019\na,1\nb,3", b"k\tX\na\t1,234\nb\t7"]
)
def test_taking_any_offer_leads_to_a_reading(contents):
    def follow(options, depth):
        shown = preview(contents, options)
        assert shown.offers
        if not shown.question:
            assert shown.result.marginals
            return
        assert depth < 4
        for arguments, _ in shown.offers:
            # An answer is final, so the widget does not offer the way back to an earlier one.
            if arguments and not arguments.keys() & options.given().keys():
                follow(Options(**options.updated(arguments).given()), depth + 1)

    assert preview(contents, Options()).question
    follow(Options(), 0)


def test_picked_roles_are_the_roles_that_are_read():
    shown = preview(LONG, Options())
    assert shown.columns == ["column 1", "group", "drink", "n", "note"]
    assert shown.roles == ["ignored", "by", "labels", "values", "ignored"]
    roles = ["ignored", "labels", "by", "values", "ignored"]
    options = with_roles(Options(), shown.columns, roles)
    assert preview(LONG, options).roles == roles
    tea, coffee = read(LONG, options).marginals
    assert (tea.name, tea.labels, tea.probabilities.tolist()) == ("tea", ("A", "B"), [0.6, 0.4])
    assert coffee.probabilities.tolist() == [1 / 7, 6 / 7]


def test_with_no_values_picked_the_rows_are_counted():
    options = with_roles(Options(), ("group", "n"), ("labels", "ignored"))
    assert read(LONG, options).marginals[0].probabilities.tolist() == [0.5, 0.5]


@pytest.mark.parametrize(
    ("roles", "message"),
    [(["by", "by"], "one column"), (["ignored"] * 2, "Pick a column"), (["x", "by"], "role")],
)
def test_picks_that_make_no_table_are_refused(roles, message):
    with pytest.raises(ValueError, match=message):
        with_roles(Options(), ["a", "b"], roles)


def test_a_bad_cell_leaves_the_columns_to_pick_from():
    contents = b"k,A,B\nx,1,?\ny,3,1"
    shown = preview(contents, Options())
    assert "Row 2, column 3" in str(shown.result)
    options = with_roles(Options(), shown.columns, ["labels", "values", "ignored"])
    assert read(contents, options).marginals[0].probabilities.tolist() == [0.25, 0.75]


def test_too_many_marginals_leave_the_other_readings_on_offer():
    shown = preview(CROSS, Options(), Limit(2, "Up to {most}, not {count}."))
    assert str(shown.result) == "Up to 2, not 3."
    assert [len(read(CROSS, Options(**x)).marginals) for x, _ in shown.offers] == [2, 2]


PYTHON = re.compile(
    r"\b[Pp]ass\b|\w=|named in|read_marginals|joint_counts|x and y|labels(,| and) by"
)


def said_in_the_dialog(contents, options):
    """Every sentence and caption, and the preview if there is one."""
    try:
        shown = preview(contents, options)
    except ValueError as error:
        return [str(error)], None
    if isinstance(shown.result, ValueError):
        said = [shown.question or str(shown.result)]
    else:
        said = [shown.question or "", *shown.result.account.sentences()]
    return said + [meaning for _, meaning in shown.offers], shown


@pytest.mark.parametrize(
    "tables",
    [
        [b"k,n\nx,17\nEU,40\ny,12\nz,11"],
        [b"k,p\nyes,60%\nasked,300\nno,40%\nmaybe,7"],
        [b"id,group,won,ticket\n1,a,0,K 17\n2,b,1,204\n3,a,1,311\n4,b,1,415\n5,a,0,520"],
        [b"k,A,B\nx,1,?\ny,3,1", b"k,p\nx,-1\ny,-1"],
        [b"a,b,c\n1,1,5\n1,2,6\n2,1,7\n2,2,9"],
        [b"k,n\n\xcc\xee\xf1\xea\xe2\xe0,1", b"k,n\na\xb1\xa4b\xf7c,1\nd,2"],
        [sample(seed).text().encode() for seed in range(40)],
    ],
)
def test_the_dialog_names_no_argument_whichever_button_or_roles_are_picked(tables):
    rng = random.Random(0)
    for contents in tables:
        said, shown = said_in_the_dialog(contents, Options())
        answers = [Options(**arguments) for arguments, _ in shown.offers] if shown else []
        for _ in range(60 // len(tables) + 2 if shown else 0):
            roles = rng.choices(ROLES, k=len(shown.columns))
            with suppress(ValueError):  # such picks are refused before anything is read
                answers.append(with_roles(Options(joint=rng.random() < 0.5), shown.columns, roles))
        for options in answers:
            said += said_in_the_dialog(contents, options)[0]
        assert [each for each in said if PYTHON.search(each)] == []


def test_a_count_among_percentages_can_be_left_out_with_a_button():
    contents = b"k,p\nyes,75%\nasked,300\nno,25%"
    [answer] = [
        x for x, meaning in preview(contents, Options()).offers if meaning == "leave it out"
    ]
    reading = read(contents, Options(**answer))
    assert reading.marginals[0].probabilities.tolist() == [0.75, 0.25]
    assert "Row 'asked' is not wanted, and was left out." in reading.account.facts
