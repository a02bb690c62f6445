import csv
import io
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.numerals import parse_number
from mec_widget.tables import sources
from mec_widget.tables.account import Account
from tests.support import AWKWARD_LABELS

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

CLEAN = "drink,Zoë,Max\ncafé,1500,0.25\ntea,400,\nNA,100,0.75\n"
WANTED = [
    mec.Marginal([0.75, 0.2, 0.05], ["café", "tea", "NA"], "Zoë"),
    mec.Marginal([0.25, 0, 0.75], ["café", "tea", "NA"], "Max"),
]


def read(contents, **options):
    file = io.BytesIO(contents) if isinstance(contents, bytes) else io.StringIO(contents)
    return mec.read_marginals(file, **options)


def summary(marginals):
    return {
        each.name: dict(zip(each.labels, each.probabilities, strict=True)) for each in marginals
    }


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
)
def test_encodings_and_line_ends_make_no_difference(tmp_path, encoding, ending):
    (tmp_path / "drinks.csv").write_bytes(CLEAN.replace("\n", ending).encode(encoding))
    got = mec.read_marginals(tmp_path / "drinks.csv")
    assert got == WANTED
    names = [name for name in ("UTF-16", "Windows-1252") if f"read as {name}" in repr(got)]
    assert names == {"utf-8": [], "utf-1": ["UTF-16"], "cp125": ["Windows-1252"]}[encoding[:5]]


@pytest.mark.parametrize(
    "text",
    ["São 2 2 É\nvocê 7/12 1/12 5/12\n", "thé\t179\n", "≥65,91\r\n日本,92", "B,5", "m²,1\n±1,2"],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
def test_short_texts_that_mislead_statistical_detection_are_decoded_rightly(text, encoding):
    contents = text.encode(encoding, "replace")
    assert sources.decode(contents, None, Account()) == contents.decode(encoding)


@pytest.mark.parametrize(
    "text",
    [
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", ";").replace(".", ","),
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.replace("1500", '"1,500"'),
        CLEAN.replace(",", ";").replace(".", ",").replace("1500", "1.500"),
        CLEAN.replace("1500", "1\u202f500"),
        CLEAN.replace("0.25", "25%").replace("0.75", "75 %"),
        CLEAN.replace("0.25", "1/4").replace("0.75", "3/4"),
        CLEAN.replace("\n", "\n\n,,\n"),
        ",drink,,Zoë,Max,\n,café,,1500,0.25,\n,tea,,400,,\n,NA,,100,0.75,\n",
        "What we drank\n" + CLEAN,
        CLEAN.replace("Max\n", "Max\n,-,-\n"),
        "What we drank,,\nin 2024,,\n,,\n" + CLEAN,
        "Drinks, by person, 2024\n\n" + CLEAN,
        CLEAN + "Total,2000,1\n",
        CLEAN.replace("drink", ""),
        f"```csv\n{CLEAN}```",
        "Zoë Max\ncafé 1500 0.25\ntea 400 0\nNA 100 0.75",
        "|drink|Zoë|Max|\n|-|-:|--:|\n|café|1500|.25|\n|tea|400||\n|NA|100|.75|",
    ],
)
def test_every_form_reads_as_the_clean_file(text):
    assert read(text) == WANTED


@pytest.mark.parametrize(
    "line",
    ["0.5 0.3 0.2", "0,5 0,3 0,2", "0.5, 0.3, 0.2", "0.5,0.3,0.2", "[5, 3, 2]", "1/2; 30 %; .2"],
)
def test_a_typed_line_is_a_marginal(line):
    assert read(f"X: {line}\n\nafter 2: 1 3") == [
        mec.Marginal([0.5, 0.3, 0.2], name="X"),
        mec.Marginal([1, 3], name="after 2"),
    ]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("a,1\nb,1\nc,2", {"X": {"a": 0.25, "b": 0.25, "c": 0.5}}),
        ("a,1,\nb,3,2", {"X": {"a": 0.25, "b": 0.75}, "Y": {"a": 0, "b": 1}}),
        ("k,X\n01,1\n1e3,3", {"X": {"01": 0.25, "1e3": 0.75}}),
        ("label,X\n10,1\n2,3", {"X": {"10": 0.25, "2": 0.75}}),
        ("P,Q\n0.5,1\n0.5,3", {"P": {"1": 0.5, "2": 0.5}, "Q": {"1": 0.25, "2": 0.75}}),
        ("k\tX\na\t1,200\nb\t400", {"X": {"a": 0.75, "b": 0.25}}),
        ("k,X\na,1.250\nb,98.750\nc,0", {"X": {"a": 0.0125, "b": 0.9875, "c": 0}}),
        ("p = [1, 3]", {"p": {"1": 0.25, "2": 0.75}}),
        ("P\n1\n3", {"P": {"1": 0.25, "2": 0.75}}),
        (",2019\na,1\nb,3", {"2019": {"a": 0.25, "b": 0.75}}),
        ("party,2019\na,25%\nb,75%", {"2019": {"a": 0.25, "b": 0.75}}),
        ("10:30,1\n11:30,3", {"X": {"10:30": 0.25, "11:30": 0.75}}),
        ("k,X\nnone,\nb,3", {"X": {"none": 0, "b": 1}}),
        (
            "Answer  Votes\nnot sure  1\nquite sure  3",
            {"Votes": {"not sure": 0.25, "quite sure": 0.75}},
        ),
    ],
)
def test_headers_and_labels_are_told_from_values(text, wanted):
    assert summary(read(text)) == wanted


@pytest.mark.parametrize(
    ("text", "option", "first"),
    [
        ("die,X\n1,1\n3,3\n4,12", {"labels": True}, 1 / 16),
        ("die,X\n1,1\n3,3\n4,12", {"labels": False}, 1 / 8),
        ("k\tX\na\t1,234\nb\t766", {"decimal": "."}, 0.617),
        ("k;X\na;1.251\nb;3753", {"decimal": ","}, 0.25),
        ("party,2019\na,1\nb,3", {"header": True}, 0.25),
        ("party,2019/20\na,1\nb,3", {"header": True}, 0.25),
        ("sun 0,25\nrain 0,75", {"delimiter": " "}, 0.25),
    ],
)
def test_an_ambiguous_table_names_the_argument_that_settles_it(text, option, first):
    [(name, value)] = option.items()
    with pytest.raises(ValueError, match=f"{name}={value!r}") as caught:
        read(text)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    assert read(text, **option)[0].probabilities[0] == first


@pytest.mark.parametrize(
    ("text", "warning", "outcomes"),
    [
        ("k,X\na,0.5\nb,0.2", "'X' sums to 0.7, not 1", 2),
        ("k,X\na,50%\nb,20%", "'X' sums to 70%, not 100%", 2),
        ("k,X (%)\na,50\nb,20", "sums to 70", 2),
        ("k,X\na,5\nb,2\nTotal,9", "'Total' is not the sum", 3),
        ("k,X\nTotal,8\na,5\nb,2", "'Total' is not the sum.*drop=", 3),
        ("k,X,Y,Total\na,1,2,3\nb,3,4,7", "Column 'Total'", 2),
        (CLEAN + "Yhteensä,,1.0\n", "'Yhteensä' is the sum.*left out", 3),
        ("k,X\na,33\nb,33\nc,33\n,100", "is the sum of the others", 4),
        ("k,X,Y\na,1,2\nb,3,4\nN,4,6", "is the sum of the others", 3),
        ("k,X\na,5\nb,2\nc,4\nd,11", "is the sum of the others, but was kept", 4),
        ("k,X\na,5\nb,2\n\nSource: a survey", "from row 5 on has no values", 2),
    ],
)
def test_a_doubtful_table_gets_a_warning(text, warning, outcomes):
    with pytest.warns(UserWarning, match=warning):
        assert len(read(text)[0]) == outcomes


def test_rounded_percentages_have_their_total_dropped_without_a_warning():
    assert len(read("k,X\na,33.3%\nb,33.3%\nc,33.3%\nTotal,100%")[0]) == 3


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("k,X,Y\na,1,2\n\nb,3,n/a", "Row 4, column 3: 'n/a' is not a number"),
        ("k,X\na,oops\nb,3", "Row 2, column 2: 'oops'"),
        ("k,X\na,-1\nb,3", "Row 2, column 2: '-1' is negative"),
        ("k,X\na,1e999\nb,3", "too large"),
        ("k,X\na,50%\nb,50", "Row 3, column 2: '50' has no % sign"),
        ("k,X\na,0,5\nb,0,5", "Row 2 has a value in column 3"),
        ('k,X\na,1\n"b,2\nc,3\n', "Row 3 cannot be read: a quotation mark"),
        ("X: 1 2\nY: 1 two", "Line 2, entry 2: 'two'"),
        ("drink  Ann  Bo\ntea  2\nrum  3  4", "Row 2 has 2 cells, not 3"),
        ("k X Y\nOption 1 5 2\nOption 2 3 4", "Every label is 'Option'"),
        ("k,X\na,0\nb,0", "'X' is all zeros"),
        ("", "no numbers"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x81", "not text"),
        ("Ѓорче,1".encode("cp1251"), "pass its encoding"),
        (b"\xd0\xcf\x11\xe0", "old or encrypted Excel"),
        (b"PK\x03\x04 and no more", "not an xlsx workbook"),
    ],
)
def test_errors_say_where(contents, message):
    with pytest.raises(ValueError, match=message):
        read(contents)


def test_a_file_past_the_limit_is_refused_unparsed(monkeypatch):
    monkeypatch.setattr(sources, "decode", lambda *_: pytest.fail("it was decoded"))
    with pytest.raises(ValueError, match="limit of 20 MB"):
        read(bytes(sources.MAX_BYTES + 1))


@pytest.mark.parametrize("text", ["0.25", "0,25", "1/4", "25%", " 25 % ", ".25", "2.5e-1", "0,250"])
def test_a_number_field_takes_every_usual_form(text):
    assert parse_number(text) == 0.25


@given(
    labels=st.lists(st.sampled_from([*AWKWARD_LABELS, "a,b", "a;b", "NA", "1e3"]), max_size=8),
    delimiter=st.sampled_from(",;\t"),
    mark=st.sampled_from(".,"),
    style=st.sampled_from(["count", "decimal", "percent", "fraction"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
    title=st.booleans(),
    totals=st.booleans(),
    seed=st.integers(0, 999),
)
def test_a_written_table_reads_back(labels, delimiter, mark, style, encoding, title, totals, seed):
    rng, labels = np.random.default_rng(seed), ["first", *labels, "last"]
    counts = rng.multinomial(10**7, rng.dirichlet(np.ones(len(labels))), rng.integers(1, 4))

    def written(count):
        forms = {"count": f"{count:,}", "decimal": f"{count / 10**7:.7f}"}
        forms |= {"percent": f"{count / 10**5:.5f}%", "fraction": f"{count}/{10**7}"}
        return forms[style].translate(str.maketrans(".,", ".," if mark == "." else ",."))

    rows = [["A title"], []] * title + [["kind", *"PQR"[: len(counts)]]]
    rows += [[label, *map(written, row)] for label, row in zip(labels, counts.T, strict=True)]
    rows += [["Total", *[written(10**7)] * len(counts)]] * totals
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    repeats = len(set(labels)) < len(labels)
    got = read(text.getvalue().encode(encoding), labels=repeats or None)
    assert [(each.name, list(each.labels)) for each in got] == [
        (n, labels) for n in "PQR"[: len(counts)]
    ]
    assert np.array(got) == pytest.approx(counts / 10**7, abs=1e-15)
