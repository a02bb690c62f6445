"""What a student does with a lesson, in JupyterLab or on the site."""

import re
from contextlib import contextmanager

from playwright.sync_api import expect

from .hosts import TOKEN, offline_page, server, until, watched
from .view import View

ALIVE = ".mec-widget[data-revision]"
VERDICT, SAVED_WORK = ".mec-verdict", ".mec-saved-work"


def edit(view, action):
    """Do one thing, and wait for the kernel's answer."""
    before = view.root.get_attribute("data-revision")
    action()
    expect(view.root).not_to_have_attribute("data-revision", before)


def click_cells(view, moves):
    table = view.root.locator(".mw-heatmap svg")
    rows, columns = (view.root.locator(f".mw-{side} [role=slider]") for side in ("rows", "columns"))
    for row, column in moves:
        box = table.bounding_box()
        x = (column + 0.5) / columns.count() * box["width"]
        y = (row + 0.5) / rows.count() * box["height"]
        edit(view, lambda x=x, y=y: table.click(position={"x": x, "y": y}))


def type_marginals(view, marginals):
    fields = view.root.get_by_label(re.compile("^Probability of "))
    for field, value in zip(fields.all(), [each for one in marginals for each in one], strict=True):
        if field.is_editable():
            field.fill(str(value))
            field.press("Enter")
    for field, value in zip(fields.all(), [each for one in marginals for each in one], strict=True):
        expect(field).to_have_value(re.compile(rf"^0?{str(value).lstrip('0')}0*$"))


def choose_nothing(view, choices):
    assert not any(choices.values())
    for i in sorted(choices, reverse=True):
        while not view.root.get_by_text(f"i = {i}", exact=True).is_visible():
            edit(view, lambda: view.press("Next"))
        edit(view, view.root.get_by_role("button", name=re.compile("^no", re.I)).click)


def set_prices(view, prices):
    for side, own in zip(("row", "column"), prices, strict=True):
        for tenths, price in enumerate(own, 1):
            view.slider(f"The {side} price of 0.{tenths}").fill(str(price))
    expect(view.root.get_by_role("status")).to_contain_text("no table is below 2.10 bits")


HANDS = {
    "prices": set_prices,
    "moves": click_cells,
    "marginals": type_marginals,
    "choices": choose_nothing,
    "alpha": lambda view, alpha: edit(view, lambda: view.type("Value of the order", str(alpha))),
    "mix": lambda view, mix: edit(view, lambda: view.slider("Mix").fill(str(mix))),
}


@contextmanager
def demo(browser, folder):
    """What `make demo` runs, and a browser on the page that it opens."""
    settings = folder / "settings"  # as on a first run, when JupyterLab asks about news
    for_lab = [
        *("--no-browser", "--allow-root", "--ip=127.0.0.1", "--port={port}"),
        *(f"--IdentityProvider.token={TOKEN}", f"--LabApp.user_settings_dir={settings}"),
        "--LabApp.expose_app_in_browser=True",
    ]
    with (
        server(folder, "mec_widget.course", "course", "--open", "--", *for_lab) as url,
        watched(offline_page(browser, 1366, 768)) as page,
    ):
        page.goto(f"{url}/?token={TOKEN}")
        expect(page.locator(ALIVE).first).to_be_visible(timeout=90_000)
        yield page
    assert not [*settings.rglob("*.jupyterlab-settings"), *folder.rglob("*-workspace")]


def open_lesson(page, name):
    script = "async (path) => { await jupyterapp.commands.execute('docmanager:open', { path }); }"
    page.evaluate(script, name)
    wait_for_lesson(page, name)


def wait_for_lesson(page, name):
    page.wait_for_function(
        """(name) => {
            const context = window.jupyterapp?.shell.currentWidget?.context;
            return context?.path === name && context.isReady && context.sessionContext.isReady;
        }""",
        arg=name,
        timeout=90_000,
    )


def cell_with(page, code):
    """Select the first cell of the open notebook that holds this code, and scroll to it."""
    index = page.evaluate(
        """async (code) => {
            const { content } = jupyterapp.shell.currentWidget;
            const sources = [...content.model.cells].map((cell) => cell.sharedModel.source);
            content.activeCellIndex = sources.findIndex((source) => source.includes(code));
            await content.scrollToItem(content.activeCellIndex, "center");
            return content.activeCellIndex;
        }""",
        code,
    )
    return page.locator(f'.jp-Cell[data-windowed-list-index="{index}"]:visible')


def board(page, variable):
    """While the lesson still runs, outputs above the board can push it out of sight."""
    code = f"{variable} = "
    until(lambda: cell_with(page, code).locator(f"{ALIVE} .mw-heatmap svg").is_visible())
    return View(cell_with(page, code).locator(ALIVE))


def command(page, name):
    page.evaluate("async (name) => { await jupyterapp.commands.execute(name); }", name)


def exercise_cell(page, name, run=False):
    cell = cell_with(page, f'check("{name}"')
    if run:
        command(page, "notebook:run-cell")
    return cell
