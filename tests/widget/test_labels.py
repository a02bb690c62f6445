"""Labels that are not text, on the widget and in what it stores."""

import datetime
import json
import math
from collections import Counter

import pandas as pd
import pytest

import mec_widget as mec
from mec_widget.widget.fingerprint import fingerprint

BY_POSITION = "Outcomes are matched by position."


def test_the_screen_says_when_outcomes_are_matched_by_position(screen_of):
    screen = screen_of(mec.MECWidget({"a": 3, "b": 1}, [1, 3], method="maximal", view="compare"))
    assert BY_POSITION in screen.scene["note"]
    assert BY_POSITION in screen.scene["panel"]["caption"]
    screen.do("label", axis=1, index=1, value="a")
    assert BY_POSITION not in str(screen.scene)
    assert screen.widget.coupling.agreement() == 0.75


def test_edits_keep_the_outcomes_as_they_were_given(screen_of):
    screen = screen_of(mec.MECWidget({0: 1, 2.5: 1, 7: 2}, [1, 1]))
    for kind, details in [("remove", {"index": 0}), ("label", {"index": 1, "value": "x"})]:
        screen.do(kind, axis=0, **details)
    for axis in (0, 1):
        screen.do("add", axis=axis)
    w = screen.widget
    w.labels = w.labels
    assert w.coupling.marginals[0].outcomes == (2.5, "x", 3)
    assert w.coupling.marginals[1] == mec.Marginal([1, 1, 0], name="Y")


def test_counted_pairs_of_numbers_can_be_the_table():
    x, y = [10, 10, 20, 20], [5, 7, 7, 7]
    w = mec.MECWidget(Counter(x), Counter(y), joint=Counter(zip(x, y, strict=True)))
    assert w.joint == ((0.25, 0.25), (0, 0.5))


@pytest.mark.filterwarnings("error::UserWarning")
def test_labels_of_any_kind_come_back_from_code_and_from_the_kept_file(tmp_path):
    p, q = {datetime.date(2020, 1, 2): 1, math.nan: 1}, {1: 1, 0: 1}
    w, scope = mec.MECWidget(p, q, keep=tmp_path / "w.json"), {}
    w.joint = [[0.4, 0.1], [0.1, 0.4]]
    exec(w.to_code(), scope)
    for other in (scope["w"], mec.MECWidget(p, q, keep=tmp_path / "w.json")):
        assert (other.labels, other.joint) == (w.labels, w.joint)
        assert other.coupling.marginals[1].outcomes == (1, 0)


def test_work_on_a_frame_whose_column_numbers_were_once_labels_is_found(tmp_path):
    path, table = tmp_path / "w.json", [[5, 1], [2, 7]]
    old = mec.MECWidget.from_joint(table, labels=[["1", "2"], ["0", "1"]], keep=path)
    arguments, old.alpha = fingerprint(old._editor.state), 2
    old.close()
    contents = json.loads(path.read_text())
    assert contents["arguments"] == arguments
    del contents["checksums"], contents["types"]  # which that release did not write
    path.write_text(json.dumps(contents))
    assert mec.MECWidget.from_joint(pd.DataFrame(table), keep=path).alpha == 2
