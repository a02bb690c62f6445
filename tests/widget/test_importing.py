import base64

import pytest

import mec_widget as mec

CROSS = "sky,walk,bike,bus\nsun,4,3,1\nrain,1,1,6"
LONG = "admit,sex,dept,n\nyes,f,A,3\nyes,m,A,1\nno,f,A,2\nno,m,A,2\nyes,f,B,1\nno,m,B,3"


def paste(screen, text, **details):
    screen.send("table", file=base64.b64encode(text.encode()).decode(), **details)
    return screen.scene["reply"]


def test_a_plain_table_is_read_at_once(w, screen):
    assert paste(screen, "k,A,B\nu,1,3\nv,3,1") == {"id": "edit"}
    assert w.marginals == ((0.25, 0.75), (0.75, 0.25))


def test_a_cross_table_is_offered_as_a_joint_table(w, screen):
    before, shown = w.to_code(), paste(screen, CROSS)["preview"]
    assert (w.to_code(), shown["rows"][1]) == (before, ["rain", "1", "1", "6"])
    [offer] = [each for each in shown["readings"] if "joint" in each["caption"]]
    paste(screen, CROSS, options=offer["options"])
    assert w.marginals == ((0.5, 0.5), (5 / 16, 4 / 16, 7 / 16))
    assert screen.marks()["observed"] == f"{mec.entropy([4, 3, 1, 1, 1, 6]):.3f}"
    assert "from_joint" in w.to_code()


def test_the_columns_can_be_picked(w, screen):
    shown = paste(screen, LONG)["preview"]
    picks = {"options": shown["options"], "columns": shown["columns"]}
    assert "Pick" in paste(screen, LONG, roles=["ignored"] * 4, **picks)["error"]
    paste(screen, LONG, roles=["labels", "by", "ignored", "values"], **picks)
    assert w.names == ("f", "m")
    assert w.marginals[0] == pytest.approx([4 / 6, 2 / 6])


def test_one_marginal_replaces_the_rows_and_the_other_keeps_its_lock(w, screen):
    w.locked = [(0, 0), (1, 1)]
    paste(screen, "sun: 3\nrain: 1")
    assert (w.marginals[0], len(w.marginals[1]), w.locked) == ((0.75, 0.25), 6, ((1, 1),))


def test_too_many_marginals_are_refused_before_any_is_converted(w):
    with pytest.raises(ValueError, match="up to 8 marginals, not 100,000"):
        w.marginals = [["not even a number"]] * 100_000


def test_the_account_is_shown_after_a_paste(w, screen):
    paste(screen, "k,A,B\nu,1,3\nv,3,1\nTotal,4,4")
    assert screen.scene["note"] == (
        "Labels: column 'k'. Values: columns 'A' and 'B'. "
        "Row 'Total' is the sum of the others, and was left out."
    )


def test_a_row_that_may_be_an_outcome_is_asked_about_and_can_be_kept(w, screen):
    text = "scope,n\nNational,50\nRegional,30\nLocal,21"
    reply = paste(screen, text)
    assert "'National'" in reply["error"]
    [offer] = [each for each in reply["preview"]["readings"] if each["caption"] == "Keep it"]
    paste(screen, text, options=offer["options"])
    assert w.labels[0] == ("National", "Regional", "Local")
