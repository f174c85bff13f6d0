"""From a figure or an equation of a paper to its verdict, its evidence and its code."""

import json
import re
from collections import Counter

import nbformat
import pytest
from bs4 import BeautifulSoup

from epineighbors_tools.book import chapters, page_of
from epineighbors_tools.publishing import claims

expect = pytest.importorskip("playwright.sync_api").expect
FIGURES = {"eksin": [*"123456", "S1", "S2", "S3", "S4", "S5"], "lampert": [*"123"], "preprint": [*"2456"]}
EQUATIONS = {
    "eksin": [*map(str, range(1, 14)), *(f"{part}.{k}" for part in "AC" for k in range(1, 6))],
    "lampert": [*"12345"],
}


def read(html, page):
    return BeautifulSoup((html / f"{page}.html").read_text("utf-8"), "html.parser")


def entry_of(index, paper, number):
    anchor = index.find(id=f"{paper}-figure-{number.lower()}")
    return anchor.find_parent("section").select_one(".paper-figure")


def test_each_figure_has_the_ledgers_verdicts_in_the_index_and_in_its_caption(html):
    index, records = read(html, "reference/equations"), json.loads((html / "claims.json").read_text("utf-8"))
    for paper, number in [(whose, each) for whose in FIGURES for each in FIGURES[whose]]:
        entry = entry_of(index, paper, number)
        names = [link["href"].split("#figure-")[1] for link in entry.select("a[href*='#figure-']")]
        about = [each for each in records if each["paper"] == paper and set(each["see"]) & set(names)]
        listed = [link["href"].split("#claim-")[1] for link in entry.select("a[href*='#claim-']")]
        assert sorted(listed) == sorted(each["id"] for each in about)
        assert bool(about) == ((paper, number) != ("lampert", "1"))
        counts, verdict = Counter(each["verdict"] for each in about), entry.p.get_text()
        if len(counts) > 1:
            assert "Mixed verdicts" in verdict
            assert sorted(map(int, re.findall(r"\d+", verdict))) == sorted([len(about), *counts.values()])
        elif about:
            assert entry.p.b.get_text().lower()[2:] == about[0]["verdict"]
        for name in names:
            assert entry.select(f"img[src$='/{name}.png']") and entry.select(f"a[href$='#code-of-{name}']")
            caption = read(html, page_of(claims.figures()[name])).select_one(f"#figure-{name} figcaption")
            assert not about or verdict in caption.get_text()
            assert ("preprint" in caption.i.get_text()) == (paper == "preprint")


def test_each_line_of_code_that_the_ledger_leads_to_records_its_claim(html):
    ledger = read(html, "reference/ledger")
    for chapter in chapters():
        page = read(html, page_of(chapter))
        for claim in claims.of_chapter(chapter):
            links = [link["href"] for link in ledger.select(f"#claim-{claim.id} a")]
            code = [link for link in links if "#code-" in link]
            assert re.search("#(figure|says)-", links[0]) and len(links) == len(claim.see) + len(code)
            assert bool(code) == (claim.has_test or claim.paper == "ours")
            if code:
                line = page.find(id=code[0].partition("#")[2])
                from_there = line.get_text() + "".join(each.get_text() for each in line.next_siblings)
                written = re.match(r' *claim\(\s*f?"([^"]+)"', from_there)[1]
                assert re.fullmatch(re.sub(r"\{.*?\}", ".+", written), claim.id)


@pytest.mark.parametrize("screen", ["phone", "desk"])
def test_two_clicks_lead_from_the_front_page_to_a_figures_code(html, screen, request):
    tab = request.getfixturevalue(screen)
    tab.goto((html / "index.html").as_uri())
    tab.locator("article").get_by_role("link", name="The papers, figure by figure").click()
    tab.locator("a[href$='#code-of-eksin-5']").click()
    tab.evaluate("window.MathJax?.startup?.promise")
    expect(tab.locator("#code-of-eksin-5 + .cell .code-line").first).to_be_in_viewport()


@pytest.mark.parametrize(
    ("claim", "words", "found"),
    [
        ("eksin-crossing", "The figure", "Eksin et al., Fig. 5"),
        ("eksin-day-t", "The paragraph", "We suppose that travel is so rare"),
        ("lampert-early-case3", "The line that computes it", "lampert-early-case"),
    ],
)
def test_a_link_from_the_ledger_lands_on_its_evidence(html, phone, claim, words, found):
    phone.goto((html / "reference/ledger.html").as_uri())
    phone.locator(f"#claim-{claim}").get_by_role("link", name=words, exact=True).click()
    phone.wait_for_load_state()
    phone.evaluate("window.MathJax?.startup?.promise")
    target = phone.locator("figure:target, :is(p, .code-line):has(> :target)")
    expect(target).to_contain_text(found)
    expect(target).to_be_in_viewport()


def test_every_number_of_the_papers_is_known_to_the_search(html):
    known = {each["words"] for each in json.loads(read(html, "search").find(id="numbered").string)}
    for paper, name in (("eksin", "Eksin et al."), ("lampert", "Lampert")):
        assert {f"{name}, Fig. {number}" for number in FIGURES[paper]} <= known
        assert {f"{name}, Eq. {number}" for number in EQUATIONS[paper]} <= known


@pytest.mark.parametrize(
    ("words", "anchor"),
    [
        ("Eksin Fig. 5", "eksin-figure-5"),
        ("figure 5", "eksin-figure-5"),
        ("preprint fig 5", "preprint-figure-5"),
        ("Lampert Figure 2A", "lampert-figure-2"),
        ("fig. S3", "eksin-figure-s3"),
        ("Eq. (12)", "eksin-equation-12"),
        ("equation A.5", "eksin-equation-a5"),
        ("eq 4 lampert", "lampert-equation-4"),
    ],
)
def test_a_search_by_number_finds_it_first(html, desk, words, anchor):
    desk.goto((html / "search.html").as_uri() + f"?q={words}")
    first = desk.locator("ul.search a").first
    expect(first).to_have_attribute("href", f"reference/equations.html#{anchor}")
    assert read(html, "reference/equations").find(id=anchor)


def test_both_notebooks_download_from_a_file_under_names_of_their_own(html, desk):
    desk.goto((html / "eksin/distancing.html").as_uri())
    for words, name, has_solutions in (
        ("Download this chapter", "distancing.ipynb", True),
        ("without solutions", "distancing-without-solutions.ipynb", False),
    ):
        with desk.expect_download() as download:
            desk.get_by_role("link", name=words).click()
        assert download.value.suggested_filename == name
        cells = nbformat.read(download.value.path(), 4).cells
        assert any("solution" in cell.metadata.tags for cell in cells) == has_solutions
    assert desk.url.endswith("distancing.html")


def test_the_front_page_opens_on_an_epidemic_that_can_be_stopped(html, phone):
    phone.goto((html / "index.html").as_uri())
    slider, readout = phone.locator(".explorer input").first, phone.locator(".explorer .readout")
    expect(slider).to_be_in_viewport()
    sizes = []
    for key in ("Home", "End"):
        slider.press(key)
        sizes.append(float(re.search(r"([\d.]+)%", readout.inner_text())[1]))
    assert sizes[0] > 20 and sizes[1] < 1


def test_on_a_phone_the_contents_close_and_the_code_wraps_unchanged(html, phone):
    phone.goto((html / "eksin/distancing.html").as_uri())
    phone.locator(".secondary-toggle").tap()
    phone.locator("dialog[open]").get_by_role("link", name="Build it yourself").tap()
    expect(phone.locator("dialog[open]")).to_have_count(0)
    expect(phone.get_by_role("heading", name="Build it yourself")).to_be_in_viewport()
    as_written = [listing.get_text() for listing in read(html, "eksin/distancing").select(".cell_input pre")]
    assert phone.locator(".cell_input pre").all_text_contents() == as_written
