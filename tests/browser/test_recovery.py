"""What the screen shows after a lost edit, a failed proof or method, and a new kernel."""

from playwright.sync_api import expect

from tests.support import P, Q

from .view import View, with_first


def test_an_edit_that_never_reaches_the_widget_does_not_block_the_next(lab, view):
    lab.execute(
        "def lose_one(edit): del w._store.receive\n"  # the next edit finds the real method
        "w._store.receive = lose_one"
    )
    view.type("Probability of X: 1", "0.7")
    expect(view.alert).to_contain_text("did not answer")
    view.expect_coupling(P, Q)
    view.type("Probability of X: 1", "0.6")
    view.expect_coupling(with_first(P, 0.6), Q)


def test_a_failed_proof_is_shown(lab, view):
    lab.execute(
        "from mec_widget.proofs import certifying\n"
        "improving, certifying.improving = certifying.improving, lambda *_: 1 / 0"
    )
    try:
        view.press("Find prices")
        expect(view.alert).to_contain_text("The proof failed", timeout=30_000)
    finally:
        lab.execute("certifying.improving = improving")
    expect(view.root.get_by_role("button", name="Stop")).to_be_hidden()


def test_a_slow_method_that_fails_puts_the_bars_back_and_shows_its_line(lab):
    code = (
        "def mine(p, q):\n"
        "    time.sleep(0.1)\n"
        "    assert p[0] < 0.41\n"
        "    return np.outer(p, q)\n"
        "mec.MECWidget(method=mine)"
    )
    view = View(lab.show(code))
    view.slider("X: 1").press("PageUp")
    expect(view.alert).to_contain_text("Line 3, in mine: assert p[0] < 0.41")
    view.expect_coupling(P, Q, method="independent")
    view.type("Probability of X: 1", "0.9")  # refused again, and this time not in the background
    view.type("Probability of X: 1", "0.3")
    view.expect_coupling(with_first(P, 0.3), Q, method="independent")
    assert "Line 3" in view.alert.inner_text()  # there has been no time to read it
    expect(view.alert).to_be_empty()


def test_a_kept_widget_outlives_its_kernel_and_can_be_reset(own_lab):
    lab, code = own_lab, "import mec_widget as mec; mec.MECWidget(keep='kept.json')"
    view = View(lab.show(code))
    view.drag("X: 1", 0.7)
    view.expect_coupling(with_first(P, 0.7), Q)
    lab.page.evaluate("notebook.sessionContext.restartKernel()")
    expect(view.root).to_contain_text("Disconnected", timeout=60_000)
    again = View(lab.show(code))
    again.expect_coupling(with_first(P, 0.7), Q)
    expect(again.root).to_contain_text("Restored from kept.json.")
    again.press("Reset to the code")
    again.expect_coupling(P, Q)
