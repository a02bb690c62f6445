"""What the tests of a live page share."""

from playwright.sync_api import expect

from .view import View


def live(root):
    expect(root).to_have_attribute("data-status", "live", timeout=120_000)
    return View(root)


def copied(view, button, field):
    view.press(button)
    expect(view.named(field)).to_be_visible()  # only once Python has answered
    return view.named(field).input_value()


def hold_back_python(page):
    """Until `startPython()` is called in the page."""
    page.add_init_script(
        """const post = Worker.prototype.postMessage;
        const allowed = new Promise((resume) => { window.startPython = resume; });
        Worker.prototype.postMessage = function (data) {
            allowed.then(() => post.call(this, data));
        };"""
    )
