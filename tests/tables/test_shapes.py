"""The roles of columns and rows, in files and frames alike."""

import io
import json
import re

import numpy as np
import pandas as pd
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from tests.support import ROOT
from tests.tables.support import cells, heard, held, opened, shares

CASES = json.loads((ROOT / "tests/data/tables.json").read_text(encoding="utf-8"))
A, B = {"tea": 3, "rum": 1}, {"tea": 2, "rum": 6}
EVEN = {"tea": 1, "rum": 1}
THREE_WAY = pd.DataFrame(
    [(a, b, c, n) for n, (a, b, c) in enumerate(np.ndindex(2, 2, 3), 1)], columns=[*"abc", "Freq"]
).replace({"a": {0: "in", 1: "out"}, "b": {0: "f", 1: "m"}, "c": dict(enumerate("PQR"))})


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_a_common_table_is_read_rightly_or_says_how_to_read_it(case):
    contents, options = case["text"].encode(case.get("encoding", "utf-8")), case.get("options", {})
    wanted = [
        shares(dict(zip(x["labels"], x["weights"], strict=True)) if x["labels"] else x["weights"])
        for x in case["expect"]
    ]
    got, said = heard(contents, **options)
    if held(got) != wanted and case["may_ask"] == "encoding":
        assert "give its encoding" in repr(got)
        got, _ = heard(contents, **options, encoding=case["encoding"])
    elif held(got) != wanted:
        argument = case["may_ask"]
        value = re.search(rf"Pass {argument}=(\S+)", said)[1]
        got, _ = heard(contents, **options, **{argument: value == "True" or value.strip("'")})
    assert held(got) == wanted


@pytest.mark.parametrize(
    ("text", "wanted", "warning"),
    [
        ("2010,2019,drink\n3,2,tea\n1,6,rum", [A, B], "header="),
        ("Unnamed: 0,drink,n\n7,tea,3\n2,rum,1", [A], ""),
        ('"drink","n"\n"1","tea",3\n"2","rum",1', [A], ""),
        ("rownames,deaths,Freq\n1,0,9\n2,1,6\n3,2,2", [{0: 9, 1: 6, 2: 2}], ""),
        ("code,name,n\nTE,tea,3\nRU,rum,1", [A], ""),
        ("kind,drink,n\nhot,tea,3\nhot,rum,1", [A], ""),
        ("drink,from,A,B,change\ntea,x,3,2,-1\nrum,x,1,6,5", [A, B], "'change' holds negative"),
        ("drink,A,B,gap\ntea,3,2,-1\nrum,1,6,5", [A, B], "'gap' holds negative"),
        ("drink,year,n\ntea,1990,3\nrum,2001,1", [A], "'year' holds years.*values="),
        ("drink,fips,n\ntea,17,3\nrum,4,1", [A], "'fips' holds codes.*values="),
        ("drink,tag,n\ntea,004,3\nrum,120,1", [A], "'tag' holds codes"),
        ("Jahr;A\n2019;3\n2020;1", [{2019: 3, 2020: 1}], ""),
        ("age,A\n12,3\n13,1\n14+,4", [{12: 3, 13: 1, "14+": 4}], ""),
        ("k,A,B\n,n,n\ntea,3,2\nrum,1,6", [A, B], ""),
        ("who,tea,rum\nA,75%,25%\nB,50%,50%", [A, EVEN], "rows were read.*transpose=False"),
        ("who,tea,rum,Total,n\nA,75%,25%,100%,812\nB,50%,50%,100%,90", [A, EVEN], "transpose"),
        ("tea,rum\n3,1", [A], ""),
        ("drink,n\ntea,2\nrum,1\ntea,1", [A], "added up.*labels=True"),
        ("g,drink,n\nA,tea,2\nA,rum,1\nB,tea,2\nB,rum,6\nA,tea,1", [A, B], "by='drink'"),
        ("drink,group,n\ntea,A,3\ntea,B,2\nrum,A,1\nrum,B,6", [A, B], "by='drink'"),
        ("g,drink,n\nA,tea,3\n,rum,1\nB,tea,2\n,rum,6", [A, B], "by='drink'"),
        ("g,drink,0\nA,tea,3\nA,rum,1\nB,tea,2\nB,rum,6", [A, B], "header=False"),
        ("g,die,n\nA,1,3\nA,2,1\nB,1,2\nB,2,6", [[3, 1], [2, 6]], "by='die'"),
        ("g,d,n,pct\nA,tea,3,1\nA,rum,1,1\nB,tea,2,1\nB,rum,6,1", [A, B], "values='pct'"),
        ("g,d,n\nA,tea,3\nA,rum,1\nA,All,4\nB,tea,2\nB,rum,6\nB,All,8\nTotal,,12", [A, B], "by"),
        ("tea\nrum\ntea\ntea", [A], ""),
        ("tea\nTea\ntea", [{"tea": 2, "Tea": 1}], "written differently"),
        ("g,d\nA,tea\n\nA,tea\nA,rum\nA,tea\nB,tea\nB,rum", [A, EVEN], "by='d'"),
        ("drink\ngreen tea\nrum\ngreen tea", [{"green tea": 2, "rum": 1}], "header=False"),
        ("id,drink,age\n1,tea,34\n2,rum,51\n3,tea,20\n4,tea,22", [A], "counted.*values='age'"),
        (
            "k,n\ntea,1\nrum,2\nSubtotal,3\nx,4\ny,6\nSubtotal,10\nTotal,13",
            [{"tea": 1, "rum": 2, "x": 4, "y": 6}],
            "",
        ),
        ("k,A,B\nBase,500,520\ntea,75,25\nrum,25,75", [A, B], "'Base' looks like a base"),
        ("k,A\ntea,0.75\nrum,0.25\nMean,0.5\nn,n=1020", [A], "'Mean' looks like a base.*row 'n'"),
        ("k,A\ntea,75%\nrum,25%\n(n = 1,020)", [A], "no values and was left out"),
        ("k,A,B,Total\ntea,3,2,5\nrum,1,6,7\nTotal,4,8,12", [A, B], "'Total' is the sum.*values="),
        ("k,A,B,Z\ntea,3,2,5\nrum,1,6,7\nZ,4,8,12", [A, B], r"'Z' are the sums.*drop=\[\]"),
        ("k,p,q\ntea,0.75,NA\nrum,0.25,1", [A, {"tea": 0, "rum": 1}], "'NA' is a missing value"),
        ("k,p\ntea,0.75\nrum,0.25\nx,-2.8e-17", [{**A, "x": 0}], ""),
    ],
)
def test_each_column_and_row_is_read_by_its_role(text, wanted, warning):
    got, said = heard(text)
    assert held(got) == [shares(each) for each in wanted]
    assert re.search(warning, said) if warning else not said


@pytest.mark.parametrize(
    ("text", "cause", "options", "wanted"),
    [
        ("k,n\nEU27,1234\nDE,800\nFR,434", "'EU27' is the sum", {"drop": ["EU27"]}, [800, 434]),
        ("k,n\nx,17\nUK,40\ny,12\nz,11", "'UK' is the sum", {"drop": ["UK"]}, [17, 12, 11]),
        ("k,n\nWorld,100\na,20\nb,30", "'World' is not the sum", {"drop": ["World"]}, [2, 3]),
        ("k,n\nN,7\nx,3\ny,4\nS,5\nz,2\nw,3", "next to it", {"drop": ["N", "S"]}, [3, 4, 2, 3]),
        ("k,n\na,3\nb,4\nTotal,7\nVoters,20", "below", {"drop": ["Total", "Voters"]}, [3, 4]),
        ("k,p\nyes,60\nno,40\nAsked,1020", "base or a mean", {"drop": ["Asked"]}, [6, 4]),
        ("k,p\nyes,60%\nno,40%\nAsked,1020", "no % sign", {"drop": ["Asked"]}, [6, 4]),
        ("age,18,19,20\nm,5,4,3\nf,1,7,2", "like a scale", {"header": True}, [5, 1]),
        ("dose,0,5,10,20\nx,9,4,3,1\ny,8,2,5,1", "like a scale", {"header": True}, [9, 8]),
        ("dose,10,20\nx,3,4\ny,5,1", "like a scale", {"header": True}, [3, 5]),
        ("age,18,21,65\nx,3,4,9\ny,5,1,2", "like a scale", {"header": True}, [3, 5]),
        ("speed,30,50\nx,3,4\ny,5,1", "like a scale", {"header": True}, [3, 5]),
        ("k,founded,n\na,1990,5\nb,2001,3", "years or codes", {"values": ["n"]}, [5, 3]),
        ("k,x,y\na,40,60\nb,70,30", "Each row sums to 100", {"transpose": True}, [4, 6]),
        (",cyl,hp\n1,4,90\n2,6,85\n3,8,29", "'cyl' holds numbers", {"labels": "cyl"}, [90, 85, 29]),
        ("k,X\na,1\nb,2\na,3", "kept apart", {"labels": "k"}, [4, 2]),
        ("roll\n" + "1\n2\n2\n" * 7, "like observations", {"labels": "roll"}, [1, 2]),
        ("1 2 4\n7 9 3", "could name the columns", {"header": True}, [7, 9, 3]),
    ],
)
def test_a_doubt_names_its_cause_and_the_argument_that_settles_it(text, cause, options, wanted):
    try:
        _, said = heard(text)
    except ValueError as error:
        said = str(error)
    [(argument, value)] = options.items()
    assert cause in said
    assert f"{argument}={value!r}" in said
    got, _ = heard(text, **options)
    assert got[0].probabilities == pytest.approx(np.divide(wanted, sum(wanted)))


@pytest.mark.parametrize(
    "text",
    [
        "k,n\na,5\nb,3\nc,2",
        "k,n\na,8\nb,4\nc,2\nd,2",
        "k,n\nAverage,30\nGood,45\nPoor,25\nn/a,1",
        "k,p\nm,0.49\nn,0.01\no,0.5",
        "k,n\nAll of them,2\nx,1\ny,1",
        "k,A,B,C\na,1,1,2\nb,1,1,2",
        "k,n\nrow[1],1\nrow[2],2\nA*,4",
    ],
)
def test_outcomes_that_only_look_like_totals_or_notes_stay(text):
    got, said = heard(text)
    assert list(got[0].labels) == [line.split(",")[0] for line in text.split("\n")[1:]]
    assert (len(got), said) == (text.split("\n")[0].count(","), "")


@pytest.mark.parametrize(
    ("encoding", "label"),
    [
        *[("cp1250", each) for each in ("Gdańsk", "Plzeň", "Dvořák", "Győr", "Petrović", "Braşov")],
        *[("cp1251", "Уфа"), ("cp1254", "Muğla"), ("mac_roman", "München"), ("cp850", "café")],
    ],
)
def test_the_account_names_the_code_page_that_was_assumed_and_an_argument_corrects_it(
    encoding, label
):
    contents = f"k,n\n{label},1\nb,2".encode(encoding)
    assert "read as Windows-1252" in repr(heard(contents)[0])
    got, said = heard(contents, encoding=encoding)
    assert (got[0].labels[0], said, len(got.account)) == (label, "", 1)


def test_western_text_is_read_without_a_warning():
    labels = "café Zürich São España Niccolò Tromsø bœuf limões Genève août você Nº1 m² £5 AÇÃO"
    got, said = heard("".join(f"{each},1\n" for each in labels.split()).encode("cp1252"))
    assert (list(got[0].labels), said) == (labels.split(), "")


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("k,p\na,99.9%\nb,<0.1%", {}, "Row 3, column 2: '<0.1%'.*a bound"),
        ("a\t<0.1%\nb\t99.9%", {}, "Row 1, column 2: '<0.1%'"),
        ("k,n\na,5 kg\nb,3 kg", {}, "'5 kg' is not a number. Write the number alone"),
        ("p,q\n0.5,1\n0.3x,2\n0.2,3", {}, "'0.3x' is not a number"),
        ("k,n\na,1\nb,2", {"by": "kk"}, "no column 'kk'. Did you mean 'k'"),
        ("k,n\na,1\nb,2", {"labels": "k", "by": "k"}, "only one role"),
        ("k,n\na,1\nb,2", {"drop": "c"}, "no row or column 'c'"),
        ("k,n\na,1\nb,2", {"drop": ["a", "b"]}, "Nothing is left"),
        ("k,n\na,1\na,-1\nb,2", {"labels": "k"}, "Row 3, column 2: '-1' is negative"),
        (THREE_WAY.to_csv(), {}, "by='a'.*by='b'.*by='c'"),
        (THREE_WAY.to_csv(), {"by": "b"}, "labels='a'.*labels='c'"),
    ],
)
def test_a_refusal_is_true_and_its_advice_loses_nothing(text, options, message):
    with pytest.raises(ValueError, match=message) as caught:
        heard(text, **options)
    assert not re.search("no numbers|[Ll]eave it empty", str(caught.value))


@pytest.mark.parametrize(
    "source", [THREE_WAY, pl.DataFrame(THREE_WAY.to_dict("list")), THREE_WAY.to_csv()]
)
def test_columns_that_are_not_named_are_summed_over(source):
    wanted = THREE_WAY.pivot_table("Freq", "c", "b", "sum")
    got, said = heard(source, by="b", labels="c")
    assert (held(got), said) == ([shares(wanted[name].to_dict()) for name in "fm"], "")
    joint = mec.read_joint(opened(source), "c", "b")
    assert joint.counts.tolist() == wanted.to_numpy().tolist()


def test_observations_are_counted_as_joint_counts_counts_them():
    rng = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "kind": rng.choice(["z", "a", None], 60),
            "mass": rng.random(60),
            "eggs": rng.integers(0, 4, 60),
        }
    )
    wanted = mec.joint_counts(frame.kind, frame.eggs)
    for source in (frame, frame.to_csv(na_rep="NA")):
        got, said = heard(source, mec.read_joint, x="kind", y="eggs", values=[])
        assert (cells(got), got.marginals) == (cells(wanted), wanted.marginals)
        assert got.missing == wanted.missing > 0
        assert f"missing label: {wanted.missing} of 60" in said


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("x,0,1\n0,4,1\n1,2,3", {}),
        ("x,y,n\n0,0,4\n0,1,1\n1,0,2\n1,1,3", {}),
        ("n,y,x\n4,0,0\n1,1,0\n2,0,1\n3,1,1", {"x": "x", "y": "y"}),
        ("y,x,n\n0,0,4\n1,0,1\n0,1,2\n1,1,3", {"y": "y"}),
        ("x,y\n" + "0,0\n" * 4 + "0,1\n" + "1,0\n" * 2 + "1,1\n" * 3, {}),
        (",0,1,All\n0,4,1,5\n1,2,3,5\nAll,6,4,10", {}),
        (",Both,0,1\nBoth,10,6,4\n0,5,4,1\n1,5,2,3", {}),
        ("{(0, 0): 4, (0, 1): 1, (1, 0): 2, (1, 1): 3}", {}),
        ("   y\nx   0 1\n  0 4 1\n  1 2 3", {}),
    ],
)
def test_every_shape_gives_the_same_joint_table(text, options):
    got, _ = heard(text, mec.read_joint, **options)
    assert cells(got) == {("0", "0"): 4, ("0", "1"): 1, ("1", "0"): 2, ("1", "1"): 3}


@pytest.mark.parametrize("text", ["[[1, 2, 3], [4, 5, 7]]", "1 2 3\n4 5 7", "a: 1 2 3\nb: 4 5 7"])
def test_a_bare_matrix_has_x_in_its_rows(text):
    assert mec.read_joint(io.StringIO(text)).counts.tolist() == [[1, 2, 3], [4, 5, 7]]


def test_a_joint_table_reads_back_from_its_own_display():
    table = mec.joint_counts(
        pd.Series(list("aab"), name="sky"), pd.Series(list("uvv"), name="trip")
    )
    assert mec.read_joint(io.StringIO(repr(table))).marginals == table.marginals


def test_one_variable_or_conditionals_are_not_passed_off_as_a_joint_table():
    with pytest.raises(ValueError, match="one variable"):
        heard("k,n\na,1\nb,2", mec.read_joint)
    assert "equally likely" in heard("k,u,v\na,60%,40%\nb,30%,70%", mec.read_joint)[1]


@given(
    seed=st.integers(0, 10**6),
    shape=st.sampled_from(["wide", "long", "observed"]),
    form=st.sampled_from(["csv", "indexed", "tsv", "printed", "polars", "json", "frame"]),
)
def test_counts_survive_every_shape_in_every_form(seed, shape, form):
    rng = np.random.default_rng(seed)
    drinks, groups = ["green tea", "rum", "café au lait"], ["young", "not so young"]
    counts = pd.DataFrame(rng.integers(1, 9, (3, 2)), drinks, groups).rename_axis("drink")
    long = counts.reset_index().melt("drink", var_name="group", value_name="n")
    observed = long.loc[long.index.repeat(long.n), ["drink", "group"]]
    frame = {"wide": counts.reset_index(), "long": long, "observed": observed}[shape]
    frame = frame.sample(frac=1, random_state=seed).reset_index(drop=True)
    frame = frame[rng.permutation(frame.columns)]
    with pl.Config(tbl_rows=-1):
        source = {
            "csv": frame.to_csv(index=False),
            "indexed": frame.to_csv(),
            "tsv": frame.to_csv(sep="\t", index=False),
            "printed": frame.to_string(),
            "polars": str(pl.DataFrame(frame.to_dict("list"))),
            "json": frame.to_json(orient="records"),
            "frame": frame,
        }[form]
    got, _ = heard(source)
    assert dict(zip((each.name for each in got), held(got), strict=True)) == {
        group: shares(counts[group].to_dict()) for group in groups
    }


@pytest.mark.parametrize(
    "values", [["3", "0.5", "1e-05"], ["1.234", "0.5"], ["1.200", "5"], ["2.000", "30"], ["1", ""]]
)
def test_a_long_column_is_read_as_a_short_one_is(values):
    def outcome(copies):
        rows = "".join(f"k{i};{value}\n" for i, value in enumerate(values))
        try:
            return heard("k;n\n" + rows * copies, labels="k")[0][0].probabilities
        except ValueError as error:
            return str(error)

    assert outcome(30_000) == pytest.approx(outcome(2))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    ("text", "labels", "weights"),
    [
        ("k\tscore\n1\t87\n2\t29\n\nSource: a survey\n", ("1", "2"), [87, 29]),
        ("type,Votes,Seats\nAll,2,2\nn/a,2,2", ("All", "n/a"), [1, 1]),
        (",tokens,types\n$20,1,2\n$5,4,2", ("$20", "$5"), [1, 4]),
        ("True  3 12\nFalse 6  2\n", ("True", "False"), [3, 6]),
        ("   tokens  types\n0  1512    2729\n1  553     2122\n", ("0", "1"), [1512, 553]),
        ("11   47812\n01   110395\n", ("11", "01"), [47812, 110395]),
        ("answer n\nyes 3\nno 5\n 8", ("yes", "no"), [3, 5]),
    ],
)
def test_labels_are_not_lost_to_a_footer_a_chance_sum_or_the_spacing(text, labels, weights):
    first = mec.read_marginals(io.StringIO(text))[0]
    assert first == mec.Marginal(weights, labels, first.name)
