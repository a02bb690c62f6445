"""A notebook that a release saved, beside a new widget. It needs the repository's history."""

import os
import subprocess
import sys

import pytest
from playwright.sync_api import expect

from tests.support import ROOT, P, Q

from .hosts import TOKEN, offline_page, watched
from .lab import Lab
from .view import View, with_first

BUNDLE, SPECS = ["node", "js/build.mjs"], [sys.executable, "scripts/build_specs.py"]
RELEASES = {"7d5297b": [BUNDLE]} | dict.fromkeys(("37df8c7", "2c3d12d", "e7537f2"), (BUNDLE, SPECS))
SIZE = 1366, 1800
SWITCH = """
import sys
for name in [name for name in sys.modules if name.startswith("mec_widget")]:
    del sys.modules[name]
sys.path.insert(0, {path!r})
import mec_widget as mec
"""
# Where each part lies within the widget, and how it is painted.
LOOK = """(root) => [root, ...root.querySelectorAll("*")].map((part) => {
    const [box, origin] = [part.getBoundingClientRect(), root.getBoundingClientRect()];
    const { color, backgroundColor, font } = getComputedStyle(part);
    const place = [box.left - origin.left, box.top - origin.top, box.width, box.height];
    return box.width ? [part.tagName, ...place.map(Math.round), color, backgroundColor, font] : [];
})"""


def settled_look(root):
    root.page.mouse.move(0, 0)
    looks = [None, root.evaluate(LOOK)]
    while looks[-1] != looks[-2]:
        root.page.wait_for_timeout(700)
        looks.append(root.evaluate(LOOK))
    return looks[-1]


def build(commit, folder):
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, capture_output=True)
    if archive.returncode:
        pytest.fail(f"This clone's history does not reach {commit}. Run `git fetch --unshallow`.")
    subprocess.run(["tar", "--extract"], input=archive.stdout, cwd=folder, check=True)
    (folder / "node_modules").symlink_to(ROOT / "node_modules")
    environment = {**os.environ, "PYTHONPATH": str(folder)}
    for command in RELEASES[commit]:
        subprocess.run(command, cwd=folder, env=environment, check=True)


@pytest.fixture(scope="module")
def prepared(browser, url, folder, tmp_path_factory):
    """How a new widget looks alone, and then the notebook that each release saves, in one page."""
    with watched(offline_page(browser, *SIZE)) as page:
        first = Lab(page, url, folder)
        look, saved = settled_look(first.show()), {}
        for commit in RELEASES:
            build(commit, checkout := tmp_path_factory.mktemp(commit))
            with first.another() as saved[commit]:
                saved[commit].execute(SWITCH.format(path=str(checkout)))
                saved[commit].show("mec.MECWidget(view='compare')")
                saved[commit].save()
    return look, saved


@pytest.mark.parametrize("commit", RELEASES)
def test_an_old_widget_and_a_new_one_look_as_each_does_alone(page, url, prepared, commit):
    new_alone, lab = prepared[0], prepared[1][commit]
    lab.page = page
    page.set_viewport_size(dict(zip(("width", "height"), SIZE, strict=True)))
    page.goto(f"{url}/lab/tree/{lab.path.name}?token={TOKEN}&reset")
    lab.wait_for_kernel()
    page.evaluate("jupyterapp.shell.collapseLeft()")
    old = page.locator(".mec-widget").first
    expect(old).to_contain_text("Disconnected", timeout=60_000)
    expect(old.locator(":is(.mec-heatmap, .mw-heatmap) svg")).to_be_visible()
    old_alone = settled_look(old)

    new = View(lab.show("import mec_widget as mec; mec.MECWidget()"))
    assert settled_look(old) == old_alone
    assert settled_look(new.root) == new_alone
    new.drag("X: 1", 0.7)
    new.expect_coupling(with_first(P, 0.7), Q)
    page.evaluate("notebook.sessionContext.shutdown()")
