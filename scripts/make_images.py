"""Takes the manual's screenshots, and the README's recording, in real JupyterLab: `make images`."""

import io
import tempfile

import numpy as np
from PIL import Image

from tests.browser.hosts import chromium, jupyter, offline_page
from tests.browser.lab import Lab
from tests.browser.view import View
from tests.support import ROOT

IMAGES = ROOT / "docs/images"
FOUR = "[40, 30, 15, 8, 4, 3], [44, 18, 18, 15, 3, 2], [5, 3, 2], [7, 5, 5, 3]"
VIEWS = {
    "orders": "",
    "majorization": "",
    "steps": "step=4",
    "compare": "",
    "build": "moves=[(0, 0), (1, 1), (2, 3)]",
    "strips": FOUR,
    "tree": FOUR,
}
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
    locator.page.wait_for_timeout(600)  # for the marks that wait until the hand rests
    return Image.open(io.BytesIO(locator.screenshot())).convert("RGB")


def save(image, name):
    image.quantize(256).save(IMAGES / f"{name}.png", optimize=True)


def record_drag(view):
    view.page.evaluate(POINTER)
    view.drag("X: 1", 0.4, release=False)
    frames = []
    for value in 0.4 + 0.36 * np.sin(np.linspace(0, 2 * np.pi, 41)):
        view.point_at("X: 1", value)
        frames.append(picture(view.root))
    durations = [700, *[130] * (len(frames) - 1)]
    frames[0].save(
        IMAGES / "drag.gif", save_all=True, append_images=frames[1:], duration=durations, loop=0
    )


if __name__ == "__main__":
    IMAGES.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder, jupyter(folder) as url, chromium() as browser:
        lab = Lab(offline_page(browser, width=1010, height=1600), url, folder)
        for name, arguments in VIEWS.items():
            view = View(
                lab.show(f"mec.MECWidget({arguments}{', ' * bool(arguments)}view={name!r})")
            )
            save(picture(view.panel), name)
            lab.clear()
        view = View(lab.show())
        save(picture(view.root), "widget")
        record_drag(view)
