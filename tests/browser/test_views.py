"""What each view draws, against the library run here."""

import numpy as np
import pytest
from playwright.sync_api import expect

import mec_widget as mec
from tests.support import P, Q

from .view import READ, View, matrix_of, with_first

SEEDED = """() => {
    let seed = 1;
    Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
}"""
WATCH_FOR_DOTS = """(panel) => {
    window.sawDots = false;
    new MutationObserver(() => {
        if (panel.querySelector(".mark-symbol path")) window.sawDots = true;
    }).observe(panel, { childList: true, subtree: true });
}"""


def test_less_joint_entropy_is_more_overlap(lab, view):
    view.press("Information")
    widths = []
    for mix in (0.6, 0):
        lab.execute(f"w.mix = {mix}")
        shared = lab.value("w.coupling.mutual_information()")
        expect(view.caption).to_contain_text(f"Knowing X tells you {shared:.3f} of")
        x, y = (
            view.mark(f"H({name})").evaluate("bar => bar.getBoundingClientRect().toJSON()")
            for name in "XY"
        )
        assert (x["right"] - y["left"]) / x["width"] == pytest.approx(
            shared / mec.entropy(P), abs=0.01
        )
        widths.append(x["right"] - y["left"])
    assert widths[0] < widths[1]


def test_samples_run_along_the_ribbons_and_come_out_as_the_marginals(lab, view):
    view.press("Flow")
    view.page.evaluate(SEEDED)
    view.panel.evaluate(WATCH_FOR_DOTS)
    for _ in range(10):
        view.press("Draw 200 samples")
    expect(view.panel).to_contain_text("2,000 drawn")
    assert view.page.evaluate("sawDots")
    expect(view.panel.locator('[aria-label$="of 2000 times"]')).to_have_count(12)
    drawn = [int(tip.split()[-4]) for tip in view.tips() if tip.endswith("times")]
    assert np.divide(drawn, 2000) == pytest.approx([*P, *Q], abs=0.04)
    view.type("Probability of X: 1", "0.7")
    expect(view.panel).not_to_contain_text("drawn")


def test_prove_narrows_the_band_and_a_drag_stops_it(own_lab):
    lab = own_lab
    lab.execute("import mec_widget.widget.proving as proving; proving.SECONDS = 3600")
    view = View(lab.show("mec.MECWidget(*np.random.default_rng(0).dirichlet(np.ones(30), 2))"))
    expect(view.root.locator("[data-key=best]")).not_to_contain_text("…")
    band = view.root.locator(".mw-band")
    before = band.bounding_box()["width"]
    view.press("Prove")
    view.press("Prices")
    expect(view.mark("a cell").first).to_be_visible()
    expect(view.root).to_contain_text("Proving… The optimum is between")
    assert band.bounding_box()["width"] < before
    view.slider("X: 1").press("ArrowUp")
    expect(view.root.get_by_role("button", name="Prove")).to_be_visible()
    expect(view.root.locator("[data-key=prices]")).to_have_count(0)


def test_orders_follows_the_sliders_and_a_click_sets_the_order(lab, view):
    view.press("Orders")
    view.type("Probability of X: 1", "0.7")
    bounds = mec.couple(with_first(P, 0.7), Q, method="cgv").bounds(2)
    figures = f"this coupling {bounds.value:.3f}\nmajor profile {bounds.lower:.3f}"
    view.mark(f"order 2, in bits\n{figures}\nmeet {bounds.meet:.3f}").click()
    expect(view.entropy).to_have_text(f"{bounds.value:.3f} bits")
    assert lab.value("w.alpha") == 2
    expect(view.panel.locator(".role-mark.mark-line")).to_have_count(4)


def test_majorization_draws_every_cumulative_curve(view):
    view.press("Majorization")
    expect(view.caption).to_contain_text("Neither X nor Y majorizes the other")
    curves = {"X": P, "Y": Q, "meet": mec.meet(P, Q), "join": mec.join(P, Q)}
    curves |= {
        "half(meet)": mec.half(curves["meet"]),
        "this coupling": mec.couple(P, Q, method="cgv").masses,
    }
    for name, masses in curves.items():
        total = np.sort(masses)[-2:].sum()
        expect(view.mark(f"{name}\nthe 2 largest total {total:.3f}")).to_have_count(1)
    view.type("Probability of X: 1", "0.9")
    expect(view.caption).to_contain_text("X majorizes Y")


def drawn_matrix(view):
    matrix = np.zeros((6, 6))
    for tip in view.tips():
        _, row, _, column, mass, _ = tip.replace(",", "").split()
        matrix[int(row) - 1, int(column) - 1] = mass
    return matrix


def test_steps_go_forwards_and_backwards_and_take_the_learners_choice(view):
    view.press("Steps")
    for step in range(1, 5):
        view.press("Next")
        expect(view.caption).to_have_text(mec.trace(P, Q).steps[step - 1].caption)
        assert drawn_matrix(view) == pytest.approx(mec.trace(P, Q).matrix(step))
    view.press("none")
    expect(view.caption).to_contain_text("0.15 stays and 0.03 moves")
    assert drawn_matrix(view) == pytest.approx(mec.trace(P, Q, {3: []}).matrix(4))
    view.press("Back")
    expect(view.panel).to_contain_text("i = 4")


def test_the_worked_run_plays_to_the_printed_matrix_and_stops(lab, view):
    view.press("The paper's worked run")
    expect(view.panel).to_contain_text("i runs from 6 to 1")
    lab.execute("w.step = 4")
    expect(view.panel).to_contain_text("i = 3")
    view.press("Play")
    expect(view.entropy).to_have_text("2.635 bits")
    expect(view.root.get_by_role("button", name="Play")).to_be_visible()
    assert drawn_matrix(view) == pytest.approx(mec.trace(P, Q, {3: []}).matrix(6))


def test_compare_fills_in_every_method_and_a_click_adopts_one(view):
    view.press("Compare")
    view.type("Probability of X: 1", "0.7")
    for method in ("greedy", "search", "exact", "independent", "comonotone"):
        coupling = mec.couple(with_first(P, 0.7), Q, method=method)
        figures = (
            f"{coupling.entropy():.6f} bits\nmutual information {coupling.mutual_information():.6f}"
        )
        expect(view.mark(f"{method.title()}\nentropy {figures}")).to_have_count(1)
    best = mec.couple(with_first(P, 0.7), Q).entropy()
    expect(view.root.locator("[data-key=best]")).to_have_text(f"optimum {best:.3f}")
    view.mark("Greedy").click()
    view.expect_coupling(with_first(P, 0.7), Q, method="greedy")


def test_a_coupling_is_built_by_clicks_or_menus_and_scored(lab):
    view = View(lab.show("w = mec.MECWidget([8, 7, 5], [7, 5, 4, 4], view='build'); w"))
    view.mark("X: 1\nY: 1\nwould get 0.35").click()
    expect(view.mark("X: 1\nY: 2\nwould get 0.05")).to_be_visible()
    expect(view.entropy).to_have_text("35% of the probability")
    view.press("Take back")
    for row, column, mass in ((2, 1, 0.35), (3, 2, 0.25), (1, 3, 0.2)):
        view.mark(f"X: {row}\nY: {column}\nwould get {mass}").click()
        expect(view.mark(f"X: {row}\nY: {column}\nprobability {mass}")).to_be_visible()
    view.press("Place")
    expect(view.caption).to_contain_text("0.300 below greedy, level with the optimum")
    expect(view.entropy).to_have_text(f"{mec.entropy([7, 5, 4, 4]):.3f} bits")
    assert lab.value("w.built.indices.tolist()") == [[1, 0], [2, 1], [0, 2], [0, 3]]


@pytest.mark.parametrize("pair", [(0, 1), (1, 0)])
def test_in_a_large_table_any_open_cell_says_what_it_would_get_and_takes_a_click(lab, pair):
    code = f"w = mec.MECWidget(range(1, 41), range(1, 41)[::-1], view='build', pair={pair}); w"
    view = View(lab.show(code))
    table = view.root.locator(".mw-heatmap svg")
    box = table.bounding_box()
    x, y = 29, 35  # with 30 and 5 of the 820 counts
    row, column = (x, y) if pair == (0, 1) else (y, x)
    at = {"x": (column + 0.5) / 40 * box["width"], "y": (row + 0.5) / 40 * box["height"]}
    table.hover(position=at)
    expect(view.root.get_by_role("tooltip")).to_contain_text(f"would get {5 / 820:.4g}")
    table.click(position=at)
    expect(table.locator(f'[aria-label$="probability {5 / 820:.4g}"]')).to_have_count(1)
    assert lab.value("w.moves") == ((x, y),)


def test_a_third_marginal_brings_a_choice_of_pair_strips_and_the_tree(view):
    coupling = mec.couple(P, Q, [5, 3, 2], method="cgv")
    view.press("Add marginal")
    view.named("Rows").select_option(label="Y")
    expect(view.root.locator(".mw-rows")).to_have_accessible_name("Marginal Y")
    assert matrix_of(view.root.evaluate(READ)) == pytest.approx(coupling.to_dense().sum(axis=0))

    view.press("Strips")
    expect(view.mark("Z: ")).to_have_count(len(coupling.masses))
    cells = zip(coupling.indices[:, 2], coupling.masses, strict=True)
    wanted = sorted(f"Z: {z + 1}\nprobability {mass:g}" for z, mass in cells)
    assert sorted(tip for tip in view.tips() if tip.startswith("Z")) == wanted

    view.press("Merge tree")
    expect(view.mark(f"X, Y, Z\n{coupling.entropy():.4f} bits")).to_be_visible()
    expect(view.mark("X, Y\n2.6962 bits")).to_be_visible()
    view.press("Remove marginal Z")
    view.expect_coupling(Q, P)


def test_sorting_and_log_colour_change_the_picture_only(lab):
    view = View(lab.show("mec.MECWidget([1, 90, 9], [1, 90, 9])"))
    middling = view.root.locator('.mw-heatmap [aria-label$="probability 0.09"]')
    linear = middling.get_attribute("fill")
    view.press("Sorted")
    view.press("Log colour")
    view.expect_coupling([90, 9, 1], [90, 9, 1])
    expect(middling).not_to_have_attribute("fill", linear)


def test_a_million_outcomes_show_their_largest_and_say_so(lab):
    view = View(lab.show("w = mec.MECWidget(np.arange(1, 10**6 + 1), [1, 2]); w"))
    expect(view.root).to_contain_text("the 20 largest of 1,000,000 outcomes")
    expect(view.slider("X: other")).to_be_disabled()
    expect(view.entropy).to_have_text(f"{lab.value('w.coupling.entropy()'):.3f} bits")
    expect(view.root.locator("[data-key=greedy]")).not_to_contain_text("…", timeout=90_000)
