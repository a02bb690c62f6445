"""The Copy button and the numbers of a cover, in JupyterLab."""

import pytest
from playwright.sync_api import expect

# Its text has whitespace at both ends, and characters that matter in HTML.
SHOW_COVER = """
model = lambda tokens: [1, 1, 1]
model.vocabulary = [" <a'> ", '\\n"é&amp;\\n', "\\t$b$ "]
cover = mec.hide("", model, "k", 0)
cover
"""


@pytest.mark.parametrize("has_clipboard", [True, False], ids=["https", "plain http"])
def test_copy_puts_the_exact_text_on_the_clipboard(lab, has_clipboard):
    page = lab.page
    lab.run(SHOW_COVER)
    page.evaluate("navigator.clipboard.writeText('old')")
    if not has_clipboard:
        page.evaluate("Object.defineProperty(navigator, 'clipboard', { configurable: true }), 0")
    button = page.locator(".mec-copy")
    try:
        button.click()
        expect(button).to_have_text("Copied")
    finally:
        page.evaluate("delete navigator.clipboard")
    assert page.evaluate("navigator.clipboard.readText()") == lab.value("cover.text")


def test_each_token_shows_its_number_which_is_not_selected_with_the_text(lab):
    lab.run('cover = mec.hide("Hi", mec.ngram_model(), "k", 0)\ncover')
    tokens = lab.page.locator("[data-mec-step]")
    expect(tokens.first).to_be_visible()
    drawn = tokens.evaluate_all("all => all.map((x) => getComputedStyle(x, '::before').content)")
    assert drawn == [f'"{step}"' for step in range(lab.value("len(cover.tokens)"))]
    select = "(x) => (getSelection().selectAllChildren(x.parentNode), String(getSelection()))"
    assert tokens.first.evaluate(select).strip() == lab.value("cover.text")
