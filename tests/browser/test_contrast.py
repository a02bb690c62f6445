"""Every piece of text against the pixels that are really behind it."""

import io

import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

import mec_widget as mec
from mec_widget.widget.views import VIEWS

from .view import View

HOSTS = {
    "plain": "",
    "dark": "background: #111; color: #eee",
    "Colab, dark": "background: #383838; --jp-ui-font-color1: #ddd; --jp-layout-color0: #fff",
    "a transparent frame": "color: #d5d5d5; --jp-layout-color0: #fff",
    "VS Code, dark": "background: #fff; color: #ccc; --jp-ui-font-color1: #ccc; "
    "--jp-layout-color0: #1e1e1e",
    "mid grey": "background: #777; color: #888",
}
TEXTS = """(root) => {
    const pen = document.createElement("canvas").getContext("2d", { willReadFrequently: true });
    const frame = root.getBoundingClientRect();
    const owners = [...root.querySelectorAll("*:not(option)")].filter((part) =>
        part.matches("select, input[type=text]") ||
        [...part.childNodes].some((node) => node instanceof Text && node.data.trim()));
    return owners.flatMap((part) => {
        const range = document.createRange();
        range.selectNode([...part.childNodes].find((node) => node instanceof Text) ?? part);
        const box = (part instanceof SVGElement ? part : range).getClientRects()[0];
        if (!box?.width || !part.checkVisibility({ opacityProperty: true })) return [];
        const style = getComputedStyle(part);
        pen.fillStyle = part instanceof SVGElement ? style.fill : style.color;
        pen.fillRect(0, 0, 1, 1);
        const at = [box.left - frame.left, box.top - frame.top, box.width, box.height];
        return [[part.value || part.textContent, [...pen.getImageData(0, 0, 1, 1).data], at]];
    });
}"""
NO_TEXT = "* { -webkit-text-fill-color: transparent !important } text { visibility: hidden }"


def luminance(colour):
    share = np.array(colour[:3]) / 255
    linear = np.where(share <= 0.04045, share / 12.92, ((share + 0.055) / 1.055) ** 2.4)
    return linear @ [0.2126, 0.7152, 0.0722]


def contrasts(root):
    texts = root.evaluate(TEXTS)
    pixels = np.asarray(Image.open(io.BytesIO(root.screenshot(style=NO_TEXT))).convert("RGB"))
    for text, colour, (x, y, width, height) in texts:
        behind = pixels[round(y) : round(y + height), round(x) : round(x + width)].reshape(-1, 3)
        low, high = sorted([luminance(colour), luminance(np.median(behind, axis=0))])
        yield (high + 0.05) / (low + 0.05), text


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    """The cells of this blend cover the whole range of colours."""
    path = tmp_path_factory.mktemp("contrast") / "page.html"
    traits = {"method": "independent", "mix": 0.5, "step": 4, "view": "sweep"}  # or it has no tab
    mec.MECWidget(range(3, 11), range(4, 12), **traits).save(path)
    return path


@pytest.mark.parametrize("host", HOSTS)
def test_all_text_has_a_contrast_of_4_5_on_any_page(page, saved, host):
    styled = saved.with_name("styled.html")
    styled.write_text(saved.read_text().replace("<main>", f'<body style="{HOSTS[host]}"><main>', 1))
    page.goto(styled.as_uri())
    view = View(page.locator(".mec-widget"))
    expect(view.entropy).to_be_visible()
    assert len(view.tabs()) == len(VIEWS) - 3
    for title in view.tabs():
        view.press(title)
        expect(view.root.locator(".mw-tabs > [aria-expanded=true]")).to_have_text(title)
        page.mouse.move(0, 0)
        found = list(contrasts(view.root))
        assert len(found) > 50
        assert min(found)[0] >= 4.5, (title, min(found))


def test_a_dark_theme_over_a_white_container_gets_no_black_slab(page, saved):
    page.goto(saved.as_uri())
    page.evaluate("(style) => { document.body.style = style; }", HOSTS["VS Code, dark"])
    expect(page.locator(".mec-widget")).to_have_css("background-color", "rgb(255, 255, 255)")
    page.evaluate("(style) => { document.body.style = style; }", HOSTS["dark"])
    expect(page.locator(".mec-widget")).to_have_css("background-color", "rgb(17, 17, 17)")
