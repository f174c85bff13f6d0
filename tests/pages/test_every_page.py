"""Every page, on a phone and with a screen reader. Typesetting is slow, so one visit makes all checks."""

from pathlib import Path
from urllib.parse import unquote, urlparse

import pytest

from epineighbors_tools.book import ROOT, chapters, pages

expect = pytest.importorskip("playwright.sync_api").expect
AXE = ROOT / "tools/javascript/node_modules/axe-core/axe.min.js"
GENERATED = ["search", "genindex", "py-modindex", "_modules/index", "_modules/epineighbors/seir/bounds"]


def visit(tab, html, name):
    tab.goto((html / f"{name}.html").as_uri())
    tab.evaluate("window.MathJax?.startup?.promise")


def unfold(tab):
    tab.evaluate("document.querySelectorAll('article details').forEach(fold => fold.open = true)")
    tab.evaluate("document.querySelectorAll('.code-switch input').forEach(box => box.checked = true)")
    tab.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    tab.evaluate("document.getAnimations().forEach(fading => fading.finish())")


def assert_it_fits_and_has_its_mathematics_and_pictures(phone):
    assert phone.locator(".math mjx-container").count() == phone.locator(".math").count()
    assert phone.locator("mjx-merror, mjx-mtext[style*=red]").count() == 0
    assert phone.evaluate("document.documentElement.scrollWidth") <= 375
    assert phone.evaluate("[...document.images].every(image => image.naturalWidth && image.alt)")


def assert_its_links_lead_somewhere(tab):
    for link in set(tab.eval_on_selector_all("article a[href]", "links => links.map(a => a.href)")):
        address = urlparse(link)
        if address.scheme == "file":
            target = Path(unquote(address.path))
            assert target.is_file(), link
            assert not address.fragment or f'id="{address.fragment}"' in target.read_text("utf-8"), link


def assert_each_slider_moves_its_plot(phone):
    for explorer in phone.locator(".explorer").all():
        plot, readout = explorer.locator("svg.canvas"), explorer.locator("[role=status]").last
        for slider in explorer.locator("input[type=range]").all():
            seen = []
            for key in ("Home", "End"):
                slider.press(key)
                seen.append((plot.inner_html(), readout.inner_text(), slider.get_attribute("aria-valuetext")))
            assert all(left != right for left, right in zip(*seen, strict=True))
            slider.tap()
        assert "NaN" not in plot.inner_html()
        assert 250 < plot.bounding_box()["width"] < 375
        phone.emulate_media(media="print")
        expect(slider).to_be_hidden()
        expect(plot).to_be_visible()
        phone.emulate_media(media="screen")


def assert_nothing_is_cut_off_without_a_cue(phone):
    wide = """[...document.querySelectorAll('article *')].filter(box =>
        box.scrollWidth > box.clientWidth + 2 && /auto|scroll/.test(getComputedStyle(box).overflowX)
        && !box.previousElementSibling?.matches('.scroll-cue:not([hidden])')
    ).map(box => [box.className, box.scrollWidth, box.textContent.slice(0, 80)])"""
    assert phone.evaluate(wide) == []
    scrolls = "listings => listings.filter(code => code.scrollWidth > code.clientWidth + 2).length"
    assert phone.eval_on_selector_all(".cell_input pre", scrolls) == 0
    # Figures are drawn at 200 dots an inch, with no text under 8.5 points.
    scales = "[...document.querySelectorAll('.picture img')].map(image => image.width / image.naturalWidth)"
    assert all(scale * 200 * 8.5 / 72 > 11 for scale in phone.evaluate(scales))


def assert_axe_finds_nothing_serious(tab):
    tab.add_script_tag(path=AXE)
    options = {
        "preload": False,
        "resultTypes": ["violations"],
        "rules": {"label-content-name-mismatch": {"enabled": True}},
    }
    found = tab.evaluate("options => axe.run(options).then(result => result.violations)", options)
    serious = [fault for fault in found if fault["impact"] in ("serious", "critical")]
    assert not [
        (fault["id"], node["html"], node["failureSummary"]) for fault in serious for node in fault["nodes"]
    ]


@pytest.mark.parametrize("name", pages())
def test_a_page_works_offline_on_a_phone_in_the_dark(html, phone, name, request):
    assert (html / f"{name}.html").stat().st_size < 1e6
    phone.emulate_media(color_scheme="dark")
    visit(phone, html, name)
    assert_it_fits_and_has_its_mathematics_and_pictures(phone)
    assert_its_links_lead_somewhere(phone)
    if Path(name).name in chapters():
        assert phone.locator("a[download][href$='.ipynb']").count() == 2
        assert_each_slider_moves_its_plot(phone)
    phone.set_viewport_size({"width": 390, "height": 800})
    unfold(phone)
    assert_nothing_is_cut_off_without_a_cue(phone)
    if request.config.getoption("--thorough"):
        assert_axe_finds_nothing_serious(phone)


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("screen", "name"),
    [*(("desk", name) for name in pages() + GENERATED), *(("phone", name) for name in GENERATED)],
)
def test_axe_finds_nothing_serious_elsewhere(html, screen, name, request):
    tab = request.getfixturevalue(screen)
    tab.emulate_media(color_scheme="dark" if screen == "phone" else "light")
    visit(tab, html, name)
    unfold(tab)
    assert_axe_finds_nothing_serious(tab)
