"""One widget on a page, as a person meets it: by roles and names."""

import numpy as np
from playwright.sync_api import expect

import mec_widget as mec
from mec_widget.widget.examples import EXAMPLES
from mec_widget.widget.views import VIEWS

from .hosts import until

BEHIND_MORE = {"Sorted", "Log colour", "Add marginal", "Copy code", "Open table", "Find prices"}
BEHIND_MORE |= {"Add slide", "Update slide", "Edit caption", "Remove slide"}
BEHIND_MORE |= {example.title for example in EXAMPLES.values()}
TABS = {view.title for view in VIEWS.values()}
READ = """(root) => {
    const values = (side) => [...root.querySelectorAll(`.mw-${side} [role=slider]`)]
        .map((slider) => Number(slider.ariaValueNow));
    const [rows, columns] = [values("rows"), values("columns")];
    const svg = root.querySelector(".mw-heatmap svg");
    const [width, height] = [svg.width.baseVal.value, svg.height.baseVal.value];
    const cells = [...svg.querySelectorAll(".mark-rect path[aria-label]")].map((cell) => {
        const box = cell.getBBox();
        return [
            Math.floor((box.y + box.height / 2) / height * rows.length),
            Math.floor((box.x + box.width / 2) / width * columns.length),
            Number(cell.ariaLabel.split(" ").at(-1)),
        ];
    });
    return { rows, columns, cells, entropy: root.querySelector("output").textContent };
}"""


def matrix_of(drawn):
    matrix = np.zeros((len(drawn["rows"]), len(drawn["columns"])))
    for row, column, mass in drawn["cells"]:
        matrix[row, column] += mass
    return matrix


def shows(drawn, coupling):
    """Assert that what `READ` found is this coupling."""
    assert drawn["entropy"] == f"{coupling.entropy():.3f} bits"
    sliders = drawn["rows"] + drawn["columns"]
    np.testing.assert_allclose(sliders, np.concatenate(coupling.marginals), atol=1e-12)
    np.testing.assert_allclose(matrix_of(drawn), coupling.to_dense(), rtol=1e-3)
    return True


class View:
    def __init__(self, root):
        self.root, self.page = root, root.page
        self.entropy = root.get_by_label("Joint entropy")
        self.alert = root.get_by_role("alert")
        self.panel = root.locator(".mw-panel")
        self.caption = root.locator(".mw-caption")

    def slider(self, name):
        return self.root.get_by_role("slider", name=name, exact=True)

    def named(self, name):
        return self.root.get_by_label(name, exact=True)

    def press(self, name):
        button = self.root.get_by_role("button", name=name, exact=True)
        if name in BEHIND_MORE and not button.is_visible():
            self.press("More")
        if name in TABS:
            expect(self.root.locator(".mw-tabs button", has_text=name)).to_be_attached()
            if not button.is_visible():
                self.press("More views")
        button.click()

    def tabs(self):
        """The titles of the views that are offered, in the row or behind it."""
        return self.root.locator(".mw-tabs button:not([aria-label])").all_text_contents()

    def paste(self, text):
        self.page.evaluate("text => navigator.clipboard.writeText(text)", text)
        self.page.keyboard.press("Control+v")

    def type(self, name, text):
        self.named(name).fill(text)
        self.named(name).press("Enter")

    def point_at(self, name, value, steps=1):
        """Move the pointer to where a row's slider has this value."""
        box = self.slider(name).bounding_box()
        self.page.mouse.move(box["x"] + value * box["width"], box["y"] + 5, steps=steps)

    def drag(self, name, *values, release=True):
        self.slider(name).scroll_into_view_if_needed()
        self.point_at(name, float(self.slider(name).get_attribute("aria-valuenow")))
        self.page.mouse.down()
        for value in values:
            self.point_at(name, value, steps=6)
        if release:
            self.page.mouse.up()

    def picture(self):
        """The open view's chart. Steps and Build have none, and draw in the board."""
        taken = ".mw-stage:has([data-view=steps], [data-view=build]) .mw-heatmap"
        return self.root.locator(f"{taken}, .mw-plot:not([hidden])")

    def mark(self, tip):
        """A mark in the picture, by the start of its tooltip."""
        quoted = tip.replace("\n", "\\a ")
        return self.picture().locator(f'[aria-label^="{quoted}"]')

    def tips(self):
        marks = self.picture().locator(".role-mark [role=graphics-symbol]")
        return marks.evaluate_all("marks => marks.map((mark) => mark.ariaLabel)")

    def expect_coupling(self, p, q, **options):
        """Sliders, heatmap and entropy all show what the library gives, run here."""
        coupling = mec.couple(p, q, **{"method": "cgv", **options})
        expect(self.entropy).to_have_text(f"{coupling.entropy():.3f} bits")
        until(lambda: shows(self.root.evaluate(READ), coupling))

    def wait_for_scene(self, lab):
        """Wait until the newest scene of the kernel's `w` is drawn and laid out."""
        self.page.wait_for_function(
            "([root, revision]) => root.dataset.revision >= revision",
            arg=[self.root.element_handle(), lab.value("json.loads(w._scene)['revision']")],
        )
        self.page.evaluate(
            "new Promise((go) => requestAnimationFrame(() => requestAnimationFrame(go)))"
        )


def with_first(p, value):
    """The marginal after its first outcome is dragged to a value."""
    return [value, *(np.array(p[1:]) * (1 - value) / sum(p[1:]))]
