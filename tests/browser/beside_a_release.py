"""`make test-released`. Apart from the other tests, as it needs the repository's history."""

import os
import subprocess

from playwright.sync_api import expect

from tests.support import ROOT, P, Q

from .hosts import TOKEN
from .lab import Lab
from .view import View, with_first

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


def test_an_old_widget_and_a_new_one_look_as_each_does_alone(page, url, folder, tmp_path):
    archive = subprocess.check_output(["git", "archive", os.environ["RELEASE"]], cwd=ROOT)
    subprocess.run(["tar", "--extract"], input=archive, cwd=tmp_path, check=True)
    (tmp_path / "node_modules").symlink_to(ROOT / "node_modules")
    subprocess.run(["node", "js/build.mjs"], cwd=tmp_path, check=True)
    page.set_viewport_size({"width": 1366, "height": 1800})
    new_alone = settled_look(Lab(page, url, folder).show())

    lab = Lab(page, url, folder)
    lab.execute(SWITCH.format(path=str(tmp_path)))
    lab.show("mec.MECWidget(view='compare')")
    lab.save()
    page.goto(f"{url}/lab/tree/{lab.path.name}?token={TOKEN}&reset")
    lab.wait_for_kernel()
    page.evaluate("jupyterapp.shell.collapseLeft()")
    old = page.locator(".mec-widget:not(.mec-screen)")
    expect(old).to_contain_text("Disconnected", timeout=60_000)
    expect(old.locator(".mec-heatmap svg")).to_be_visible()
    old_alone = settled_look(old)

    new = View(lab.show("import mec_widget as mec; mec.MECWidget()"))
    assert settled_look(old) == old_alone
    assert settled_look(new.root) == new_alone
    new.drag("X: 1", 0.7)
    new.expect_coupling(with_first(P, 0.7), Q)
