"""Programs written for a release keep working, and what was stored with it opens whole."""

import gzip
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import mec_widget as mec

from .surface import contents, flags, opened_by, public_surface, settings

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/record.json"))
every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)
since_format_2 = pytest.mark.parametrize("release", RELEASES[1:], ids=lambda path: path.name)
since_format_3 = pytest.mark.parametrize("release", RELEASES[2:], ids=lambda path: path.name)


def recorded(release, part):
    return json.loads((release / "record.json").read_text())[part]


def unpickled(release, name):
    return pickle.loads(gzip.decompress((release / f"{name}.pickle.gz").read_bytes()))


def within(now, then):
    """`now`, less the fields that were added after `then` was recorded."""
    if isinstance(then, dict):
        return {key: within(now[key], value) for key, value in then.items()}
    if isinstance(then, list) and isinstance(now, list) and len(now) == len(then):
        return list(map(within, now, then))
    return now


@every_release
def test_every_public_name_takes_the_arguments_that_it_took(release):
    then = recorded(release, "surface")
    now = public_surface()
    for name, parameters in then.items():
        positional = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name
        assert all(each in now[name] for each in parameters), name
        added = [each for each in now[name] if each not in parameters]
        assert all(default is not None for _, _, default in added), name


@every_release
def test_pickled_results_open_whole_and_show_themselves(release):
    results = unpickled(release, "results")
    for name, then in recorded(release, "results").items():
        for result in (results[name], pickle.loads(pickle.dumps(results[name]))):
            assert within(contents(result), then) == then
            kind = type(result)
            assert kind is getattr(mec, kind.__name__, kind)
            assert repr(result)
    assert "2.4456 bits, proven optimal" in repr(results["coupling"])
    assert results["coupling"].bounds().optimal
    assert "The 12 largest cells" in results["large coupling"]._repr_html_()


@every_release
def test_a_pickle_opens_before_the_package_is_imported(release):
    code = "import gzip, pickle, sys; print(pickle.load(gzip.open(sys.argv[1]))['step'].i)"
    command = [sys.executable, "-c", code, release / "results.pickle.gz"]
    assert subprocess.check_output(command, text=True).strip() == "3"


@every_release
def test_copied_code_rebuilds_the_widget_that_it_came_from(release):
    for code, then in recorded(release, "code").items():
        scope = {}
        exec(code, scope)
        now = settings(scope["w"])
        for offered in ("views", "controls"):
            if f"{offered}=" not in code:  # all of them, and there may be more by now
                assert set(then.pop(offered)) <= set(now[offered])
        assert within(now, then) == then


@since_format_2
def test_every_flag_is_still_offered(release):
    now = flags()
    for command, then in recorded(release, "flags").items():
        assert set(then) <= set(now[command])


@since_format_2
def test_pickled_widgets_open_as_they_were(release):
    for widget, then in zip(
        unpickled(release, "widgets"), recorded(release, "widgets"), strict=True
    ):
        now = settings(widget)
        if widget.views == mec.MECWidget().views:  # all of them, and there may be more by now
            now["views"] = [name for name in now["views"] if name in then["views"]]
        assert within(now, then) == then
        scope = {}
        exec(widget.to_code(), scope)
        assert settings(scope["w"]) == settings(widget)


@since_format_2
def test_a_pickled_certificate_proves_what_it_proved(release):
    results, bound = unpickled(release, "results"), recorded(release, "bound")
    assert results["certificate"].verify() == pytest.approx(bound, abs=1e-7)
    assert results["certified"].bounds().lower == pytest.approx(bound, abs=1e-7)


@since_format_2
def test_pickled_covers_are_read_by_pickled_models_and_by_new_ones(release):
    results = unpickled(release, "results")
    readers = [
        ("cover", results["model"]),
        ("cover", mec.ngram_model()),
        ("finished cover", mec.ngram_model()),
        ("cover of letters", results["model of letters"]),
    ]
    for name, model in readers:
        cover = results[name]
        for form in (cover, cover.text, cover.tokens):
            assert mec.reveal(form, model, "recorded") == b"at noon"
        assert cover.coupling(0).masses.sum() == pytest.approx(1)
        assert cover.chart().to_dict()
        assert "<span" in cover._repr_html_()


@since_format_3
def test_pickles_of_widgets_that_had_functions_open_on_the_table_that_they_showed(release):
    with pytest.warns(UserWarning, match="methods={'Mine': your_function}"):
        widgets = unpickled(release, "functions")
    for widget, then in zip(widgets, recorded(release, "widgets with functions"), strict=True):
        now = settings(widget)
        assert now["coupling"]["masses"] == then["coupling"]["masses"]
        for name in ("marginals", "alpha", "view"):
            assert now[name] == then[name]
        assert (widget.methods, widget.corners) == ({}, None)


@since_format_3
def test_a_kept_file_restores_the_work_and_is_not_changed_by_that(release, tmp_path):
    for number, kept in enumerate(recorded(release, "kept")):
        path = tmp_path / f"{number}.json"
        path.write_text(kept["file"])
        widget = opened_by(kept["call"], path)
        widget.close()
        now, then = settings(widget), kept["settings"]
        for offered in ("views", "controls"):
            if f"{offered}=" not in kept["call"]:
                assert set(then.pop(offered)) <= set(now[offered])
        assert within(now, then) == then, kept["call"]
        assert path.read_text() == kept["file"]
        if now["labels"] == settings(fresh := opened_by(kept["call"], None))["labels"]:
            assert types_of(widget) == types_of(fresh), kept["call"]


def types_of(widget):
    return [list(map(type, each.outcomes)) for each in widget.coupling.marginals]


@every_release
def test_old_pickles_have_their_text_or_their_numbers_as_outcomes(release):
    results = unpickled(release, "results")
    assert results["marginal"].outcomes == ("sun", "rain")
    assert results["coupling"].marginals[0].outcomes == (1, 2, 3, 4, 5, 6)
    assert [each.outcomes for each in results["table"].marginals] == [("a", "b"), (1, 2)]
