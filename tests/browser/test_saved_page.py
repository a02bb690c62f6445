"""What `w.save` computes beforehand, against the library run here."""

from playwright.sync_api import expect

import mec_widget as mec
from mec_widget.widget import export
from mec_widget.widget.widget import page_fragment
from tests.support import AWKWARD_LABELS, P, Q

from .view import View


def test_a_saved_page_needs_no_network_and_keeps_its_views_and_steps(page, tmp_path):
    w = mec.MECWidget(mec.Marginal(P, AWKWARD_LABELS[2:8], "<!--<script>"), Q, choices={3: []})
    w.views = ["compare", "steps"]
    w.save(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    view = View(page.locator(".mec-widget"))
    view.expect_coupling(P, Q)
    expect(view.root).to_contain_text("editing needs Python")
    expect(view.slider("<!--<script>: </script>")).to_be_disabled()
    view.root.locator('.mw-heatmap [aria-label$="probability 0.05"]').hover(force=True)
    expect(view.root.get_by_role("tooltip")).to_contain_text("<unk> Y: 4")
    view.press("Compare")
    expect(view.mark("Exact\nentropy 2.445623")).to_be_visible()
    view.press("Steps")
    for _ in range(4):
        view.press("Next")
    expect(view.caption).to_contain_text("0.15 stays and 0.03 moves")
    assert (page.errors, page.blocked) == ([], [])


def test_method_and_mix_work_with_no_kernel(page, tmp_path):
    mec.MECWidget(views=["information", "steps"]).save(tmp_path / "page.html")
    page.goto((tmp_path / "page.html").as_uri())
    view = View(page.locator(".mec-widget"))
    view.named("Method").select_option(label="Greedy")
    view.expect_coupling(P, Q, method="greedy")
    view.press("Information")
    view.named("Mix").fill("0.32")
    blend = mec.MECWidget(method="greedy", mix=0.3).coupling
    expect(view.entropy).to_have_text(f"{blend.entropy():.3f} bits")
    expect(view.caption).to_contain_text(f"{blend.mutual_information():.3f}")
    view.press("Steps")
    view.press("Next")
    view.press("Steps")
    expect(view.entropy).to_have_text(f"{blend.entropy():.3f} bits")
    view.named("Mix").press("ArrowRight")
    expect(view.named("Mix")).to_have_value("0.4")
    expect(view.root).not_to_contain_text("Run the cell again")
    assert (page.errors, page.blocked) == ([], [])


def test_one_script_beside_a_page_brings_all_of_its_widgets_alive(page, tmp_path):
    (tmp_path / "widget.js").write_text(export.front_end(), encoding="utf-8")
    fragments = [page_fragment(mec.MECWidget(P, q, views=[])) for q in (Q, [1, 1])]
    html = f"<meta charset=utf-8><script src=widget.js></script>{''.join(fragments)}"
    (tmp_path / "page.html").write_text(html, encoding="utf-8")
    page.goto((tmp_path / "page.html").as_uri())
    for position, q in enumerate((Q, [1, 1])):
        View(page.locator(".mec-widget").nth(position)).expect_coupling(P, q)
