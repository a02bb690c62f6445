import gc
import signal
from collections import defaultdict
from pathlib import Path

import pytest
from hypothesis import settings

# All the tests in these are `extended`: they need other browsers, hosts, frameworks or
# environments, the whole manual, or what the releases stored. Some tests elsewhere have the mark.
EXTENDED = [
    *("frameworks", "releases", "test_packaging.py", "course/test_nbgrader.py"),
    *("course/test_released_notebooks.py", "course/test_released_work.py"),
    *("browser/engines.py", "browser/pilot.py", "browser/test_engines.py"),
    *("browser/test_hosts.py", "browser/test_frames.py", "browser/test_contrast.py"),
    *("browser/test_saved_notebook.py", "browser/test_beside_a_release.py"),
    *("browser/test_manual.py", "browser/test_class.py", "browser/test_live_site.py"),
]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A shell starts background jobs deaf to interrupts, and some tests interrupt a solver.
signal.signal(signal.SIGINT, signal.default_int_handler)


def pytest_addoption(parser):
    meaning = "run each test on a few of its cases, which is enough to try other versions"
    parser.addoption("--few-cases", action="store_true", help=meaning)


def pytest_configure(config):
    if config.option.few_cases:
        settings.register_profile("few", settings.get_profile("seeded"), max_examples=10)
        settings.load_profile("few")


def pytest_collection_modifyitems(config, items):
    """Keep each test's first, middle and last case, except where all are quick or all differ."""
    if config.option.few_cases:
        cases = defaultdict(list)
        for item in items:
            is_kept_whole = item.path.parent.name in ("core", "releases", "tables", "wasm")
            cases[item.nodeid if is_kept_whole else item.nodeid.partition("[")[0]].append(item)
        kept = {each[at] for each in cases.values() for at in (0, len(each) // 2, -1)}
        items[:] = [item for item in items if item in kept]


def is_extended(path):
    return any(path.is_relative_to(Path(__file__).parent / name) for name in EXTENDED)


def pytest_ignore_collect(collection_path, config):
    """Those files are not even imported by `make test`, whose environment lacks their packages."""
    return (config.option.markexpr == "not extended" and is_extended(collection_path)) or None


def pytest_itemcollected(item):
    if is_extended(item.path) or item.get_closest_marker("exhaustive"):
        item.add_marker(pytest.mark.extended)


def pytest_collection_finish():
    """The libraries loaded so far stay for good, so the garbage collector need not search them."""
    gc.collect()
    gc.freeze()
