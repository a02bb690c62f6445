"""Each stored form gives back every trait, whatever the traits are."""

import copy
import math
import pickle
import tempfile
import warnings
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from hypothesis import Phase, find, given, settings
from hypothesis import strategies as st

import mec_widget as mec
from mec_widget.solvers.registry import METHODS
from mec_widget.widget import slides
from mec_widget.widget.state import CONTROLS, MARKS
from mec_widget.widget.views import VIEWS
from tests.support import AWKWARD_LABELS

FUNCTIONS = {"Mine": lambda p, q: np.outer(p, q), "Outer": np.outer, "another": np.outer}
SOURCES = st.sampled_from([*FUNCTIONS, *FUNCTIONS, *METHODS])
TABLE = [[3, 1, 0], [1, 2, 1], [0, 1, 1]]  # its marginals are both 4, 4, 2
TEXTS = st.sampled_from(AWKWARD_LABELS)


def pairs(first, second):
    return st.lists(st.tuples(first, second), max_size=3)


# In the order in which they are assigned.
TRAITS = {
    "marginals": st.sampled_from([[[4, 4, 2]] * 2, [{0: 4, 1: 4, 2.5: 2}] * 2, [[1, 2, 3]] * 3]),
    "labels": st.lists(st.lists(TEXTS, min_size=3, max_size=3), min_size=2, max_size=2),
    "names": st.lists(TEXTS, min_size=2, max_size=2),
    "method": SOURCES,
    "joint": st.just(TABLE),
    "alpha": st.sampled_from([0, 0.3, 2, math.inf]),
    "family": st.just("tsallis"),
    "mix": st.sampled_from([0.3, 1]),
    "view": st.sampled_from(list(VIEWS)),
    "views": st.lists(st.sampled_from(list(VIEWS))),
    "controls": st.lists(st.sampled_from(CONTROLS)),
    "frozen": st.lists(st.integers(0, 1)),
    "locked": pairs(st.integers(0, 1), st.integers(0, 2)),
    "swept": st.sampled_from([(0, 2), (1, 1)]),
    "pair": st.just((1, 0)),
    "sort": st.just(True),
    "log_scale": st.just(True),
    "step": st.integers(1, 3),
    "choices": st.just({2: []}),
    "moves": pairs(st.integers(0, 2), st.integers(0, 2)),
    "corners": st.tuples(SOURCES, SOURCES | st.sampled_from(["hand", "observed", "certify"])),
    "menu": st.lists(SOURCES),
    "marks": st.lists(st.sampled_from([*MARKS, *FUNCTIONS])),
    "methods": st.sets(st.sampled_from(list(FUNCTIONS))).map(
        lambda names: {name: FUNCTIONS[name] for name in sorted(names)}
    ),
}


def test_every_trait_is_drawn():
    assignable = mec.MECWidget._state_traits().items()
    names = {name for name, trait in assignable if not trait.read_only}
    assert set(TRAITS) == set(slides.TRAITS) == names - {"slides", "slide"}


@pytest.mark.parametrize("name", TRAITS)
def test_assigning_a_trait_changes_it(name):
    def changes(value):
        w = mec.MECWidget([4, 4, 2], [2, 4, 4] if name == "marginals" else [4, 4, 2])
        before = getattr(w, name)
        with suppress(ValueError):
            setattr(w, name, value)
        return getattr(w, name) != before

    assert changes(find(TRAITS[name], changes, settings=settings(phases=[Phase.generate])))


def rebuilt(w):
    scope = {}
    exec(w.to_code(), scope)
    return scope["w"]


@given(values=st.fixed_dictionaries({}, optional=TRAITS), observed=st.booleans())
def test_each_form_has_every_trait_but_those_that_name_a_lost_function(values, observed):
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):

        def call(functions):
            traits = {"methods": functions, "keep": Path(folder, "w.json")}
            if observed:
                return mec.MECWidget.from_joint(TABLE, **traits)
            return mec.MECWidget([4, 4, 2], [4, 4, 2], **traits)

        w = call({"Outer": np.outer})
        w.methods = FUNCTIONS
        for name in filter(values.__contains__, TRAITS):
            with suppress(ValueError):  # such as a move into a full row
                setattr(w, name, values[name])
        forms = [
            (copy.copy(w), set(), True),
            (rebuilt(w), {"Mine"}, True),
            (pickle.loads(pickle.dumps(w)), set(FUNCTIONS), True),
            (call({"Outer": np.outer}), {"Mine", "another"}, False),
        ]
    for other, lost, has_the_table in forms:
        wanted = {name: getattr(w, name) for name in TRAITS}
        wanted["methods"] = {name: f for name, f in w.methods.items() if name not in lost}
        if lost & set(w.methods) & set(w.corners or ()):
            wanted["corners"] = None
        for name in ("menu", "marks"):
            wanted[name] = wanted[name] and tuple(each for each in wanted[name] if each not in lost)
        if w.method in lost:
            wanted["method"] = "cgv"
            del wanted["joint"]
        assert {name: getattr(other, name) for name in wanted} == wanted
        assert other.coupling.marginals == w.coupling.marginals
        if has_the_table or w.method not in lost:
            assert np.array_equal(other.coupling.to_dense(), w.coupling.to_dense())


def traits_of(w):
    return {name: getattr(w, name) for name in TRAITS if name != "methods"}


def assign_what_fits(w, values):
    for name in filter(values.__contains__, TRAITS):
        with suppress(ValueError):
            setattr(w, name, values[name])


SOME_TRAITS = st.fixed_dictionaries({}, optional={k: TRAITS[k] for k in TRAITS if k != "methods"})


@settings(max_examples=25)
@given(st.lists(SOME_TRAITS, min_size=2, max_size=4), st.integers(0, 3))
def test_slides_that_are_made_on_the_screen_show_those_screens_in_each_form(
    screen_of, changes, removed
):
    with tempfile.TemporaryDirectory() as folder:

        def call():
            traits = {"methods": {"Outer": np.outer}, "keep": Path(folder, "w.json")}
            return mec.MECWidget([4, 4, 2], [4, 4, 2], **traits)

        w, screens = call(), []
        for values in changes:
            assign_what_fits(w, values)
            screens.append(traits_of(w))
            screen_of(w).do("add slide")
        w.slide = removed % len(screens)
        del screens[w.slide]
        screen_of(w).do("remove slide")
        screen_of(w).do("restart")
        forms = [copy.copy(w), rebuilt(w), call(), w]
        for other in forms:
            assert other.slides == w.slides
            for other.slide, wanted in enumerate(screens):
                assert traits_of(other) == wanted
            other.close()
