import pytest
from playwright.sync_api import expect

from tests.support import AWKWARD_LABELS, P, Q

from .lab import Lab
from .view import View, with_first


def test_a_drag_recomputes_the_coupling_in_the_same_vega_view(lab, view):
    view.expect_coupling(P, Q)
    svg = view.root.locator(".mw-heatmap svg").element_handle()
    view.drag("X: 1", 0.7)
    view.expect_coupling(with_first(P, 0.7), Q)
    assert lab.value("w.marginals[0]") == pytest.approx(with_first(P, 0.7))
    assert svg.evaluate("svg => svg.isConnected")


def test_dragging_to_one_and_back_restores_the_others(view):
    view.drag("X: 1", 1.2, release=False)
    view.expect_coupling([1, 0, 0, 0, 0, 0], Q)
    view.point_at("X: 1", 0.4)
    view.expect_coupling(P, Q)


def test_a_finger_drags_a_column(view):
    box = view.slider("Y: 1").bounding_box()
    touch = view.page.context.new_cdp_session(view.page)
    for kind, value in (("touchStart", 0.4), ("touchMove", 0.6), ("touchMove", 0.75)):
        point = {"x": box["x"] + 5, "y": box["y"] + (1 - value) * box["height"]}
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    view.expect_coupling(P, with_first(Q, 0.75))


def test_the_number_field_takes_every_usual_form(view):
    for text, value in (("0.25", 0.25), ("0,5", 0.5), ("1/8", 0.125), ("30%", 0.3)):
        view.type("Probability of X: 1", text)
        view.expect_coupling(with_first(P, value), Q)


def test_typing_down_a_column_gives_what_was_typed(lab):
    view = View(lab.show("w = mec.MECWidget([0.4, 0.35, 0.25], [1, 1]); w"))
    view.named("Probability of X: 1").click()
    for text in ("0.6", "0.2", "0.3"):
        lab.page.keyboard.type(text)
        lab.page.keyboard.press("ArrowDown")
    lab.page.keyboard.press("Enter")
    expect(view.alert).to_contain_text("sum to 1.1")
    expect(view.named("Probability of X: 3")).to_have_value("0.3")
    view.expect_coupling([0.6, 0.2, 0.2], [1, 1])
    view.type("Probability of X: 1", "0.5")
    view.expect_coupling([0.5, 0.2, 0.3], [1, 1])
    expect(view.alert).to_be_empty()
    assert lab.value("w.marginals[0]") == (0.5, 0.2, 0.3)


def test_mix_moves_the_table_and_the_entropy_but_not_the_bars(lab, view):
    view.named("Mix").press("End")
    view.expect_coupling(P, Q, method="independent")
    view.press("Undo")
    view.expect_coupling(P, Q)
    lab.execute("w.mix = 0.25")
    expect(view.named("Mix")).to_have_value("0.25")


def test_keys_move_a_slider_and_leave_the_notebook_alone(lab, view):
    cells = lab.page.locator(".jp-Cell").count()
    view.drag("X: 1", 0.4)
    for key in (
        "ArrowUp",
        "ArrowRight",
        "Shift+ArrowUp",
        "ArrowDown",
        "a",
        "b",
        "d",
        "d",
        "m",
        "x",
    ):
        lab.page.keyboard.press(key)
    view.expect_coupling(with_first(P, 0.51), Q)
    assert lab.page.locator(".jp-CodeCell").count() == cells
    lab.page.keyboard.press("Control+z")
    view.expect_coupling(P, Q)
    lab.page.keyboard.press("Shift+Enter")
    expect(lab.page.locator(".jp-Cell")).to_have_count(cells + 1)


def test_a_bad_edit_shows_a_message_and_the_last_good_state_stays(lab, view):
    view.type("Probability of X: 1", "lots")
    expect(view.alert).to_contain_text("'lots' is not a number")
    expect(view.named("Probability of X: 1")).to_have_value("0.40")
    view.expect_coupling(P, Q)
    view.type("Probability of X: 1", "0.5")
    expect(view.alert).to_be_empty()


def test_outcomes_can_be_locked_renamed_removed_and_added(lab, view):
    view.press("Lock X: 2")
    expect(view.slider("X: 2")).to_be_disabled()
    view.drag("X: 1", 0.9)
    view.expect_coupling([0.7, 0.3, 0, 0, 0, 0], Q)
    view.type("Label of X: 1", "sun")
    view.press("Remove X: 6")
    expect(view.slider("X: 6")).to_have_count(0)
    expect(view.root.locator(":focus")).to_have_count(1)  # or the next key would act on the cell
    view.press("Add an outcome to Y")
    view.type("Name of the rows", "Sky")
    expect(view.slider("Sky: sun")).to_be_visible()
    assert lab.value("w.labels") == (("sun", *"2345"), tuple("1234567"))


def test_the_menus_set_method_family_and_order(lab, view):
    view.named("Method").select_option(label="Exact")
    expect(view.root).to_contain_text("2.446 bits, proven optimal")
    view.named("Entropy").select_option(label="Tsallis")
    expect(view.entropy).to_have_text("1.695 nats")
    view.named("Order").press("End")
    expect(view.named("Value of the order")).to_have_value("∞")
    assert lab.value("(w.method, w.family, w.alpha == math.inf)") == ("exact", "tsallis", True)


def test_hovering_a_cell_lights_its_bars_and_shows_a_tooltip(view):
    view.root.locator('.mw-heatmap [aria-label$="probability 0.05"]').hover(force=True)
    expect(view.root.get_by_role("tooltip")).to_have_text("X: 3 Y: 4 probability 0.05")
    lit = view.root.locator(".mw-highlighted [role=slider]")
    assert lit.evaluate_all("bars => bars.map((bar) => bar.ariaLabel)") == ["X: 3", "Y: 4"]


def test_two_views_and_the_kernel_stay_in_step(lab, view):
    second = View(lab.show("w"))
    second.type("Probability of Y: 1", "0.1")
    view.expect_coupling(P, with_first(Q, 0.1))
    lab.run("w.marginals = [[1, 1, 2], [3, 1]]; w.method = 'greedy'")
    for each in (view, second):
        each.expect_coupling([1, 1, 2], [3, 1], method="greedy")
        expect(each.named("Method")).to_have_value("greedy")


@pytest.mark.extended
def test_it_comes_back_alive_after_a_reload(page, url, folder):
    lab = Lab(page, url, folder)
    view = View(lab.show())
    view.drag("X: 1", 0.7)
    view.expect_coupling(with_first(P, 0.7), Q)
    lab.command("docmanager:save")
    page.reload()
    lab.wait_for_kernel()
    view.expect_coupling(with_first(P, 0.7), Q)
    view.drag("X: 1", 0.2)
    view.expect_coupling(with_first(P, 0.2), Q)
    assert page.blocked == []


def test_labels_are_only_ever_text(lab):
    marginal = f"mec.Marginal(range(1, 19), {AWKWARD_LABELS!r}, '<img src=x>')"
    view = View(lab.show(f"w = mec.MECWidget({marginal}, [1], view='build'); w"))
    sliders = view.root.locator(".mw-rows [role=slider]")
    names = [f"<img src=x>: {label}" for label in AWKWARD_LABELS]
    assert sliders.evaluate_all("all => all.map((each) => each.ariaLabel)") == names
    expect(view.mark("<img")).to_have_count(18)
    assert [tip.split("\n")[0] for tip in view.tips()] == names
    assert view.root.locator("img, b, unk, script, mjx-container").count() == 0


def test_copied_code_rebuilds_the_widget(lab, view):
    view.drag("X: 1", 0.7)
    view.press("Copy code")
    expect(view.root).to_contain_text("Copied.")
    View(lab.show(lab.page.evaluate("navigator.clipboard.readText()"))).expect_coupling(
        with_first(P, 0.7), Q
    )


def test_an_author_can_choose_what_is_shown_and_freeze_a_marginal(lab):
    view = View(lab.show("mec.MECWidget(controls=['method'], views=['steps'], frozen=['Y'])"))
    assert view.root.get_by_role("button").all_inner_texts() == ["Steps"]
    expect(view.root.get_by_role("combobox")).to_have_count(1)
    expect(view.slider("Y: 1")).to_be_disabled()
    expect(view.slider("X: 1")).to_be_enabled()


def paste(view, text):
    view.entropy.click()
    view.paste(text)


def test_a_pasted_table_replaces_the_marginals(lab, view):
    paste(view, "kind\tA\tB\r\nsun\t0,5\t1\r\nrain\t0,2\t3\r\n")
    view.expect_coupling([5, 2], [1, 3])
    expect(view.root).to_contain_text("'A' sums to 0.7")
    view.press("Undo")
    view.expect_coupling(P, Q)


def test_an_ambiguous_paste_asks_how_to_read_it(view):
    paste(view, "die\tA\tB\n1\t1\t1\n2\t3\t1")
    expect(view.root.get_by_role("dialog")).to_contain_text("How should this table be read?")
    assert view.root.inner_text().count("could be labels or counts") == 1
    view.press("Read them as labels")
    view.expect_coupling([1, 3], [1, 1])


def test_a_cross_table_is_previewed_and_its_columns_can_be_picked(lab, view):
    table = "sky\t<b>walk\tbike\tbus\nsun\t4\t3\t1\nrain\t1\t1\t6"
    paste(view, table)
    expect(view.root.get_by_role("columnheader", name="<b>walk")).to_be_visible()
    view.press("Read it as a joint table")
    view.expect_coupling([8, 8], [5, 4, 7])
    expect(view.root.locator("[data-key=observed]")).to_be_visible()
    paste(view, table)
    view.named("Role of bike").select_option(label="Ignore")
    view.press("Read these columns")
    view.expect_coupling([4, 1], [1, 6])
    expect(view.root.get_by_role("dialog")).to_have_count(0)
    paste(view, table)
    expect(view.root.get_by_role("dialog")).to_be_visible()
    view.press("Undo")
    expect(view.root.get_by_role("dialog")).to_have_count(0)


def test_a_dropped_file_is_read_unless_it_is_too_large(view):
    def drop(contents):
        script = f"""() => {{
            const transfer = new DataTransfer();
            transfer.items.add(new File([{contents}], "table.csv"));
            return transfer;
        }}"""
        view.root.dispatch_event("drop", {"dataTransfer": view.page.evaluate_handle(script)})

    encoded = "k;A;B\ncafé;1;2\nthé;3;2".encode("cp1252")
    drop(f"new Uint8Array({list(encoded)})")
    expect(view.slider("A: café")).to_have_attribute("aria-valuenow", "0.25")
    drop("new Uint8Array(5_000_001)")
    expect(view.alert).to_contain_text("more than 5 MB")
