"""Programs written for a release keep working, and what was stored with it opens whole."""

import gzip
import json
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

import mec_widget as mec

from .surface import contents, public_surface, settings

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/record.json"))
pytestmark = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


def recorded(release, part):
    return json.loads((release / "record.json").read_text())[part]


def within(now, then):
    """`now`, less the fields that were added after `then` was recorded."""
    if isinstance(then, dict):
        return {key: within(now[key], value) for key, value in then.items()}
    return now


def test_every_public_name_takes_the_arguments_that_it_took(release):
    then = recorded(release, "surface")
    now = public_surface([name for name in then if "." not in name])
    for name, parameters in then.items():
        positional = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
        assert now[name][: len(positional)] == positional, name
        assert all(each in now[name] for each in parameters), name
        added = [each for each in now[name] if each not in parameters]
        assert all(default is not None for _, _, default in added), name


def test_pickled_results_open_whole_and_show_themselves(release):
    results = pickle.loads(gzip.decompress((release / "results.pickle.gz").read_bytes()))
    for name, then in recorded(release, "results").items():
        for result in (results[name], pickle.loads(pickle.dumps(results[name]))):
            assert within(contents(result), then) == then
            assert type(result) is getattr(mec, type(result).__name__)
            assert repr(result)
    assert "2.4456 bits, proven optimal" in repr(results["coupling"])
    assert results["coupling"].bounds().optimal
    assert "The 12 largest cells" in results["large coupling"]._repr_html_()


def test_a_pickle_opens_before_the_package_is_imported(release):
    code = "import gzip, pickle, sys; print(pickle.load(gzip.open(sys.argv[1]))['step'].i)"
    command = [sys.executable, "-c", code, release / "results.pickle.gz"]
    assert subprocess.check_output(command, text=True).strip() == "3"


def test_copied_code_rebuilds_the_widget_that_it_came_from(release):
    for code, then in recorded(release, "code").items():
        scope = {}
        exec(code, scope)
        now = settings(scope["w"])
        for offered in ("views", "controls"):
            if f"{offered}=" not in code:  # all of them, and there may be more by now
                assert set(then.pop(offered)) <= set(now[offered])
        assert within(now, then) == then
