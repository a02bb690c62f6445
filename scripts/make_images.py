"""Takes the manual's screenshots, and the README's recording, in real JupyterLab: `make images`.

A how-to's picture is made by its own code. The citation's needs pdflatex, bibtex and pdftoppm.
"""

import doctest
import io
import re
import subprocess
import tempfile
from contextlib import chdir
from pathlib import Path

import numpy as np
from PIL import Image, ImageOps

from mec_widget.course.__main__ import main
from tests.browser.hosts import chromium, jupyter, offline_page
from tests.browser.lab import Lab
from tests.browser.view import View
from tests.support import ROOT

from .lecture import lecture_code

IMAGES = ROOT / "docs/images"
FOUR = "[40, 30, 15, 8, 4, 3], [44, 18, 18, 15, 3, 2], [5, 3, 2], [7, 5, 5, 3]"
VIEWS = {
    "information": "",
    "landscape": "",
    "flow": "",
    "steps": "step=4",
    "build": "moves=[(0, 0), (1, 1), (2, 3)]",
    "compare": "",
    "sweep": "[55, 25, 20], [45, 40, 15]",
    "majorization": "",
    "orders": "",
    "strips": FOUR,
    "tree": FOUR,
}
COMMUTE = """mec.MECWidget(
    mec.Marginal({"sun": 45, "cloud": 30, "rain": 20, "snow": 5}, name="Weather"),
    mec.Marginal({"bike": 40, "walk": 25, "bus": 25, "car": 10}, name="Journey"),
    view="information",
)"""
HILL = """mec.MECWidget(
    mec.Marginal({"dry": 55, "wet": 45}, name="Weather"),
    mec.Marginal({"bike": 40, "walk": 35, "bus": 25}, name="Journey"),
    joint=[[0.05, 0.31, 0.19], [0.35, 0.04, 0.06]],
    view="landscape",
)"""
REFERENCES = r"""\documentclass{article}\pagestyle{empty}
\begin{document}\nocite{*}\bibliographystyle{unsrt}\bibliography{cite}\end{document}"""
# Screenshots leave the pointer out, so the recording draws one.
POINTER = """() => {
    const dot = document.body.appendChild(document.createElement("div"));
    dot.style.cssText = `position: fixed; z-index: 9999; width: 18px; height: 18px; margin: -9px;
        border-radius: 50%; background: #0006; border: 2px solid white; pointer-events: none`;
    addEventListener("pointermove", ({ x, y }) => {
        Object.assign(dot.style, { left: `${x}px`, top: `${y}px` });
    });
}"""


def picture(locator):
    locator.page.wait_for_timeout(600)  # for the marks that wait until the dragging stops
    return Image.open(io.BytesIO(locator.screenshot())).convert("RGB")


def save(image, name):
    image.save(IMAGES / f"{name}.png", optimize=True)  # a palette of 256 colours tints the greys


def record_drag(view):
    """Mix out and back, and then a bar."""
    view.page.evaluate(POINTER)
    swing, frames = np.sin(np.linspace(0, np.pi, 17)), []
    box = view.named("Mix").bounding_box()
    view.page.mouse.move(box["x"] + 8, box["y"] + box["height"] / 2)
    view.page.mouse.down()
    for share in swing:
        view.page.mouse.move(box["x"] + 8 + share * (box["width"] - 16), box["y"] + 8)
        frames.append(picture(view.root))
    view.page.mouse.up()
    view.drag("Weather: sun", 0.45, release=False)
    for value in 0.45 + 0.35 * swing:
        view.point_at("Weather: sun", value)
        frames.append(picture(view.root))
    durations = [700, *[150] * (len(swing) - 1)] * 2
    frames[0].save(
        IMAGES / "drag.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


def blocks_of(page, language):
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


def save_chart(code, variable, name):
    scope = {}
    exec(code, scope)
    scope[variable].save(f"{name}.png", scale_factor=1.5)
    save(Image.open(f"{name}.png").convert("RGB"), name)


def save_citation():
    Path("cite.bib").write_text(blocks_of("cite.md", "bibtex")[0])
    Path("cite.tex").write_text(REFERENCES)
    latex = "pdflatex -halt-on-error cite"
    for command in (latex, "bibtex cite", latex, "pdftoppm -png -r 130 -singlefile cite.pdf cite"):
        subprocess.run(command.split(), check=True, capture_output=True)
    sheet = Image.open("cite.png").convert("RGB")
    save(ImageOps.expand(sheet.crop(ImageOps.invert(sheet).getbbox()), 16, "white"), "cite")


def save_how_tos(lab):
    save_chart(blocks_of("figures.md", "python")[0], "figure", "figure")
    save_chart(doctest.script_from_examples(blocks_of("draws.md", "pycon")[0]), "chart", "draws")
    save_chart("\n".join(blocks_of("compare.md", "python")), "chart", "orders-compared")
    save_citation()
    save(picture(lab.show(blocks_of("compare.md", "python")[0])), "own")
    lab.clear()
    exec(blocks_of("pages.md", "python")[0], {})
    page = offline_page(lab.page.context.browser, width=1000, height=640)
    page.goto(Path("coupling.html").resolve().as_uri())
    save(picture(page.locator(".mec-widget[data-status=live]")), "page")
    main(["homework", "--from", str(ROOT / "notebooks/homework"), "--html", "--live"])
    page.goto(Path("homework/homework-1.html").resolve().as_uri())
    page.get_by_label("Your ID").fill("s1234567")
    page.get_by_role("button", name="Use it").click()
    page.locator("[data-id][data-python=ready]").wait_for()
    page.get_by_label("Your answer").first.fill("1.01")
    page.keyboard.press("Enter")
    page.get_by_text("nats").wait_for()
    page.locator("#reader").evaluate("(form) => form.scrollIntoView()")
    save(Image.open(io.BytesIO(page.screenshot())).convert("RGB"), "homework")
    page.context.close()


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, jupyter(folder) as url, chromium() as browser:
        lab = Lab(offline_page(browser, width=1366, height=768), url, folder)
        save(picture(lab.show(HILL)), "hill")
        lab.clear()
        lab.page.evaluate("jupyterapp.shell.expandLeft()")
        save(picture(lab.show(f"{lecture_code()}.slide = 7\nlecture")), "lecture")
        lab.clear()
        for name, arguments in VIEWS.items():
            view = View(lab.show(f"w = mec.MECWidget({arguments}); w.view = {name!r}; w"))
            if name == "flow":
                view.press("Draw 200 samples")
                lab.page.mouse.move(0, 0)  # or a later picture would have a tooltip
                lab.page.wait_for_timeout(2000)
            lab.page.get_by_text("Filling in…").wait_for(state="hidden")
            whole = name in ("steps", "build", "landscape", "sweep")
            save(picture(view.root if whole else view.root.locator(".mw-side")), name)
            lab.clear()
        with chdir(folder):
            save_how_tos(lab)
        view = View(lab.show(COMMUTE))
        save(picture(view.root), "widget")
        record_drag(view)
