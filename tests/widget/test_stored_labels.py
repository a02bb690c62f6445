"""Every stored form keeps a label's type."""

import copy
import datetime as dt
import enum
import http
import json
import math
import pickle
import sys
import uuid
from decimal import Decimal
from fractions import Fraction
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import polars as pl
import pytest

import mec_widget as mec
from mec_widget.widget.code import to_code
from mec_widget.widget.pages.opening import editor_from, opening_of
from mec_widget.widget.state import State
from mec_widget.widget.stored import from_plain, to_plain

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

ROME, DAY = ZoneInfo("Europe/Rome"), dt.date(2024, 2, 29)
GRADES = ["low", "mid", "high"]
LABELS = {
    "plain": [1, 2.5, "a", False, 2**70],
    "numbers as text": ["1", "2"],
    "missing": [None, math.nan, pd.NA, pd.NaT, "None"],
    "numbers": [Fraction(1, 3), Decimal("0.50"), math.inf, -math.inf, 2 + 1j, np.float32(0.1)],
    "dates": [DAY, dt.time(9, 30), dt.timedelta(-1, 5), dt.datetime(2024, 1, 2, 3, 4, 5, 6)],
    "zones": [
        *(dt.datetime(2024, 10, 27, 2, 30, tzinfo=ROME, fold=fold) for fold in (0, 1)),
        dt.datetime(2024, 1, 1, tzinfo=dt.UTC),
    ],
    "containers": [(0, "it's"), (DAY,), (), (np.int64(1), (None, np.True_)), [1], frozenset([2])],
    "others": [b"\xff'", uuid.UUID(int=7), np.datetime64("2024-02"), np.timedelta64(3, "h")],
    "timestamps": [*pd.date_range("2024-10-27 01:00", periods=4, freq="h", tz=ROME)],
    "pandas": [pd.Timestamp(1), pd.Timedelta("1D2ns"), pd.Period("2024Q1"), pd.Interval(0, 1.5)],
    "ordered": pd.Categorical(["high", "low"], GRADES, ordered=True),
    "bins": pd.cut([1, 5, 9], [0, 4, 8, 12, 16]),
    "polars": pl.Series(["high", "low"], dtype=pl.Enum(GRADES)),
}


def marginal(labels):
    return mec.Marginal(range(1, len(labels) + 1), labels)


def described(w):
    """Each label's type and text, and the type of the column that `draw` gives."""
    outcomes = w.coupling.marginals[0].outcomes
    # A time in the hour that comes twice is stored with its offset alone.
    times = [each for each in outcomes if getattr(each, "fold", 1) == 0]
    zones = [each.tzinfo for each in times if isinstance(each.tzinfo, ZoneInfo)]
    return [(type(x), str(x)) for x in outcomes], zones, repr(w.coupling.draw(0).dtypes.iloc[0])


def rebuilt(code):
    scope = {}
    exec(code, scope)
    return scope["w"]


@pytest.mark.parametrize("name", LABELS)
def test_each_form_gives_back_the_labels(name, tmp_path):
    path, own = tmp_path / "w.json", marginal(LABELS[name])
    w = mec.MECWidget(keep=path)  # so that the code has none of these labels
    w.marginals = [own, [1, 1]]
    observed = mec.MECWidget.from_joint(mec.couple(own, [1, 1]))
    assert described(w) == described(observed)
    assert [type(each) for each in own.outcomes] == [kind for kind, _ in described(w)[0]]
    for other in (
        mec.MECWidget(keep=path),
        rebuilt(w.to_code()),
        rebuilt(observed.to_code()),
        pickle.loads(pickle.dumps(w)),
        copy.copy(w),
    ):
        assert described(other) == described(w)
    json.loads(path.read_text(), parse_constant=pytest.fail)


@pytest.mark.parametrize("name", ["missing", "timestamps", "pandas", "ordered", "bins"])
def test_a_page_without_pandas_shows_the_labels_and_hands_them_on(name, monkeypatch):
    own = marginal(LABELS[name])
    w = mec.MECWidget(own, own, method="maximal")
    opening = opening_of(w._editor)
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "pandas", None)
        in_page = editor_from(opening).after({"type": "set", "axis": 1, "index": 0, "value": 0.0})
        in_page = in_page.after({"type": "undo"})
        assert in_page.state.marginals[0].labels == own.labels
        assert in_page.snapshot.coupling.agreement() == 1
        link = json.dumps(to_plain(in_page.state, State()))
    assert from_plain(json.loads(link), State()).marginals[0].labels == own.labels
    assert described(rebuilt(to_code(in_page.snapshot))) == described(w)


def test_fractions_agree_with_floats_after_a_restore(tmp_path):
    def call():
        p, q = {Fraction(1, 2): 1, Fraction(1, 4): 3}, {0.25: 3, 0.5: 1}
        return mec.MECWidget(p, q, keep=tmp_path / "w.json")

    call().method = "maximal"
    for w in (call(), rebuilt(call().to_code())):
        assert (w.method, w.coupling.agreement()) == ("maximal", 1)


def test_a_label_of_the_users_own_class_comes_back_from_the_call(tmp_path):
    side = enum.Enum("Side", "heads tails")
    mec.MECWidget(marginal(side), [1, 1], keep=tmp_path / "w.json").alpha = 2
    w = mec.MECWidget(marginal(side), [1, 1], keep=tmp_path / "w.json")
    assert (w.alpha, w.coupling.marginals[0].outcomes) == (2, tuple(side))
    assert "# Labels of the type 'Side' are written as text." in w.to_code()
    assert rebuilt(w.to_code()).labels == w.labels


def test_code_names_an_enum_that_can_be_imported():
    w = rebuilt(mec.MECWidget({http.HTTPStatus.OK: 1}, [1]).to_code())
    assert w.coupling.marginals[0].outcomes[0] is http.HTTPStatus.OK


def test_labels_that_differ_only_in_type_are_another_call_and_another_state(tmp_path):
    path = tmp_path / "w.json"
    w = mec.MECWidget({str(DAY): 1}, [1], keep=path)
    w.alpha = 2
    assert mec.MECWidget({DAY: 1}, [1], keep=path).alpha == 1
    w.labels = [[DAY], ["1"]]
    for each in (w, mec.MECWidget({str(DAY): 1}, [1], keep=path)):
        assert each.coupling.marginals[0].outcomes == (DAY,)


def test_edits_keep_the_order_of_categories(screen_of):
    screen = screen_of(mec.MECWidget(marginal(LABELS["ordered"]), [1, 1]))
    screen.do("set", axis=0, index=0, value=0.5)
    screen.do("add", axis=0)
    screen.do("label", axis=0, index=2, value="top")
    screen.do("remove", axis=0, index=1)
    drawn = screen.widget.coupling.draw(1).X
    assert drawn.dtype == pd.CategoricalDtype([*GRADES, "top"], ordered=True)


@pytest.mark.parametrize(
    "stored",
    [
        {"call": "os.mkdir", "arguments": ["made"]},
        {"call": "tuple", "arguments": [[{"call": "eval", "arguments": ["1"]}]]},
        {"call": "bytes", "arguments": [10**12]},
        {"call": "fractions.Fraction", "arguments": ["1e999999999"]},
        {"call": "fractions.Fraction", "arguments": [1, 0]},
        {"call": "pandas.Timestamp", "arguments": ["2024", "dateutil/made"]},
        {"call": "datetime.date", "arguments": [2024, 13, 1]},
        {"call": "float", "arguments": []},
        {"arguments": []},
    ],
    ids=str,
)
def test_a_file_can_make_no_other_call(tmp_path, monkeypatch, stored):
    monkeypatch.chdir(tmp_path)
    path = tmp_path / "w.json"
    w = mec.MECWidget({DAY: 1}, [1], keep=path)
    w.alpha = 2
    w.close()
    contents = json.loads(path.read_text())
    contents["state"]["marginals"][0]["typed"]["0"] = stored
    path.write_text(json.dumps(contents))
    with pytest.warns(UserWarning, match="cannot be restored"):
        assert mec.MECWidget({DAY: 1}, [1], keep=path).alpha == 1
    assert not (tmp_path / "made").exists()
