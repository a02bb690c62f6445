"""What hosts do to a widget in Python: display it, follow its references, copy and pickle it."""

import copy
import pickle
import subprocess
import sys

import numpy as np
import pytest
from IPython.core.interactiveshell import InteractiveShell
from ipywidgets.embed import dependency_state

import mec_widget as mec
from mec_widget.widget.runtime import static
from tests.support import P, Q

COPIERS = [copy.copy, copy.deepcopy, lambda w: pickle.loads(pickle.dumps(w))]


class Lecture(mec.MECWidget):
    def __init__(self):
        super().__init__(Q, P, alpha=2)


def test_ipython_displays_the_widget_with_its_still_picture(w):
    data, _ = InteractiveShell.instance().display_formatter.format(w)
    assert data["application/vnd.jupyter.widget-view+json"]["model_id"] == w.model_id
    assert {"image/png", "text/html"} & set(data)


def carriers(w):
    """The models that hold the code, of those that the widget refers to."""
    models = dependency_state([w]).items()
    return [key for key, model in models if model["state"].get("_source") == static("app.js")]


def test_the_code_is_shared_by_a_standard_reference(w):
    other = mec.MECWidget()
    assert carriers(w) == carriers(other) == [w._runtime.model_id]
    assert w.get_state()["_runtime"] == f"IPY_MODEL_{w._runtime.model_id}"


def test_in_colab_each_widget_carries_the_code(monkeypatch):
    monkeypatch.setitem(sys.modules, "google.colab", sys)
    w = mec.MECWidget()
    assert carriers(w) == [w.model_id]


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_is_a_widget_of_its_own_in_the_same_state(copier):
    p = mec.Marginal(P, list("abcdef"), "Weather")
    traits = {"alpha": np.inf, "view": "steps", "step": 2, "choices": {3: []}, "moves": [(0, 0)]}
    w = mec.MECWidget(p, Q, locked=[(0, 1)], frozen=[1], **traits)
    twin = copier(w)
    assert twin.to_code() == w.to_code()
    assert twin.model_id != w.model_id
    twin.marginals = [[1, 1], [1, 3]]
    assert w.marginals[0] == pytest.approx(P)


@pytest.mark.parametrize("copier", COPIERS)
def test_a_copy_keeps_its_class_and_its_observed_table(copier):
    assert isinstance(copier(Lecture()), Lecture)
    assert "from_joint" in copier(mec.MECWidget.from_joint([[3, 1], [1, 5]])).to_code()


def test_a_pickle_holds_no_front_end_and_opens_in_another_process(w):
    w.alpha = 2
    pickled = pickle.dumps(w)
    script = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    shown = subprocess.check_output([sys.executable, "-c", script], input=pickled)
    assert b"alpha=2" in shown
    assert len(pickled) < 10_000
