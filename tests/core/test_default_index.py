"""A Series with pandas' default index has the outcomes 1, 2, ..., which can surprise."""

import pickle
import warnings

import pandas as pd
import pytest

import mec_widget as mec

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SERIES = pd.Series([6, 3, 1], name="X")
TEXT, NUMBERS = {"a": 6, "b": 3, "c": 1}, {2: 1, 1: 3, 0: 6}
MEETINGS = [
    lambda p: mec.couple(p, TEXT).draw(given={"X": [1, 2]}),
    lambda p: pickle.loads(pickle.dumps(mec.couple(mec.Marginal(p), TEXT))).draw(given={"X": 1}),
    lambda p: mec.couple(p.to_frame(), TEXT).draw(given={"X": ["1"]}),
    lambda p: mec.Coupling.from_joint(pd.DataFrame({"a": p, "b": p})).draw(given={0: [1]}),
    lambda p: mec.couple(p, TEXT).conditional("X", "1"),
    lambda p: mec.couple(p, NUMBERS),
    lambda p: mec.couple(NUMBERS, p, method="maximal"),
    lambda p: mec.certify(p, NUMBERS).agreement(),
    lambda p: mec.contingency_table(p, NUMBERS, "maximal"),
    lambda p: mec.aggregation_bound(p, {0: "low", 1: "low", 2: "high", 3: "high"}),
    lambda p: mec.MECWidget(p, NUMBERS),
    lambda p: mec.MECWidget(p, TEXT, locked=[(0, "1")]),
]


@pytest.mark.parametrize("meeting", MEETINGS)
def test_there_is_a_warning_wherever_it_meets_numbers_and_its_advice_ends_it(meeting):
    with pytest.warns(UserWarning, match=r"came with pandas' default index.*rename_axis"):
        meeting(SERIES)
    meeting(SERIES.rename_axis("X"))


def test_the_numbering_stays_and_a_named_index_is_the_labels():
    with warnings.catch_warnings(action="ignore"):
        assert mec.couple(SERIES, TEXT).draw(given={"X": [1, 2]}).Y.tolist() == ["a", "b"]
    named = mec.couple(SERIES.rename_axis("x"), TEXT)
    assert named.draw(given={"X": [1, 2]}).Y.tolist() == ["b", "c"]


def test_without_numbers_as_labels_there_is_no_warning():
    for other in (TEXT, [6, 3, 1], SERIES):
        assert mec.couple(SERIES, other, method="maximal").agreement() == 1
    assert mec.couple(SERIES, TEXT).draw(given={"Y": ["c"]}).X.tolist() == [3]
    assert mec.couple(SERIES.to_numpy(), NUMBERS, method="maximal").agreement() == 1


def test_the_widget_warns_once_and_not_at_each_change():
    with pytest.warns(UserWarning, match="default index"):
        w = mec.MECWidget(SERIES, NUMBERS, method="maximal", view="compare")
    w._handle_custom_msg({"type": "set", "axis": 1, "index": 0, "value": 0.5, "id": "edit"}, [])
    w.alpha = 2
    assert w.marginals[1][0] == 0.5
