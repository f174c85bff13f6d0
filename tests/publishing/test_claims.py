import json
import re

import nbformat
import pytest

from epineighbors_tools.book import ROOT, BookError, chapters, paper_figure
from epineighbors_tools.notebook import checks
from epineighbors_tools.publishing import claims, evidence, notebooks, pins, verdicts


def claim(**fields):
    basics = {"id": "eksin-x", "paper": "eksin", "chapter": "c", "where": "§1", "statement": "A <b>."}
    return claims.Claim(**{**basics, "expected": claims.REPRODUCED, **fields})


@pytest.mark.parametrize(
    ("fields", "values", "verdict"),
    [
        ({"published": 10, "tolerance": 0.5}, (10.4, None), claims.REPRODUCED),
        ({"published": 10, "tolerance": 0.5}, (9.4, None), claims.NOT_REPRODUCED),
        ({"above": 0}, (0, None), claims.NOT_REPRODUCED),
        ({"above": 0}, (float("inf"), None), claims.NOT_REPRODUCED),
        ({"below": 1, "change": "more"}, (2, 0), claims.CHANGED),
        ({"below": 1, "change": "more", "contradicts": "Eq. 3"}, (2, 0), claims.NOT_REPRODUCED),
        ({"below": 1, "paper": "ours"}, (0, None), claims.OURS),
        ({"below": 1, "paper": "ours"}, (2, None), claims.NOT_REPRODUCED),
        ({"below": 1, "change": "more"}, (0, 2), claims.REPRODUCED),
        ({"below": 1, "change": "more"}, (2, 2), claims.NOT_REPRODUCED),
        ({"below": 1}, (2, 0), claims.NOT_REPRODUCED),
        ({"expected": claims.UNCHECKABLE, "reason": "No data."}, (None, None), claims.UNCHECKABLE),
    ],
)
def test_the_verdict_follows_from_the_values_alone(fields, values, verdict):
    assert claim(**fields).record(*values)["verdict"] == verdict


@pytest.mark.parametrize(
    ("printed", "changed", "verdict"),
    [
        ([1, 0.6, 1.4], [9, 9], claims.REPRODUCED),
        ([1, 2], [1, 1], claims.UNCHECKABLE),
        ([2, 1], [1, 1], claims.UNCHECKABLE),
        ([0, 2], [9, 9], claims.UNCHECKABLE),  # it holds somewhere between the two
        ([2, 3], [1, 1.1], claims.CHANGED),
        ([2, 3], [1, 2], claims.UNCHECKABLE),
        ([2, 3], [2, 4], claims.NOT_REPRODUCED),
    ],
)
def test_a_verdict_that_turns_on_our_assumption_is_no_verdict(printed, changed, verdict, monkeypatch):
    recorded = {}
    monkeypatch.setattr(checks, "show", lambda _, **facts: recorded.update(facts))
    checks.claim("eksin-x", printed, changed=changed)
    record = claim(published=1, tolerance=0.5, change="more", assumption="our levels").record(
        *recorded["values"]
    )
    assert record["verdict"] == verdict
    assert f"Over our levels: from {min(printed)} to {max(printed)}; with the change" in verdicts.entry(
        record
    )


def test_a_saved_verdict_says_what_we_read():
    assert "preprints, without their figures or code" in claim(paper="lampert", below=1).record(2)["basis"]


def test_the_readmes_numbers_are_the_pinned_ones():
    pinned = json.loads((ROOT / "book/pins/claims.json").read_text("utf-8"))
    text = (ROOT / "README.md").read_text("utf-8")
    assert f"{pinned['ours-threshold'][0]:.2f}% by his approximate Eq. 3" in text
    assert f"the threshold is {pins.quoted('travel-threshold')['threshold_eq4']:.2%}" in text
    assert f"to {pinned['ours-race-ends'][0]:.1f}% of people abroad" in text
    assert f"under {pinned['ours-unseen-limit'][0]:.0f}% of the cases" in text


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ({}, "needs a test"),
        ({"published": 1}, "go together"),
        ({"below": "1e-6"}, "1.0e-3"),
        ({"below": 1, "expected": claims.NOT_REPRODUCED}, "needs a reason"),
        ({"below": 1, "expected": claims.CHANGED, "reason": "Why."}, "change stated"),
    ],
)
def test_an_incomplete_entry_is_refused(fields, message):
    with pytest.raises(BookError, match=message):
        claim(**fields)


def test_an_entry_gives_the_values_with_and_without_the_change():
    entry = verdicts.entry(claim(below=1, change="more").record(2, 0.5))
    assert "Computed: 2." in entry and "With more: 0.5." in entry


def test_a_statement_stays_text():
    assert "A &lt;b&gt;." in verdicts.entry(claim(below=1).record(0))


def test_every_figure_of_both_papers_is_required():
    wanted = {f"eksin-{number}" for number in [*"123456", "S1", "S2", "S3", "S4", "S5"]}
    wanted |= {"lampert-1", "lampert-2-printed", "lampert-2-more-travel", "lampert-3"}
    assert wanted <= claims.figures().keys()
    assert set(claims.figures().values()) == chapters().keys()


def test_each_claim_points_to_its_evidence_and_to_any_figure_under_which_it_stands():
    for each in claims.ledger().values():
        assert each.see, each.id
        if each.paper != "ours" and each.where.startswith("Fig"):
            numbers = {figure[1] for figure in map(paper_figure, each.see) if figure}
            assert numbers == set(re.findall(r"S?\d", each.where)), each.id


@pytest.mark.parametrize("text", ["Other words.", "The words. The words."])
def test_words_that_do_not_name_one_paragraph_are_refused(text, monkeypatch):
    monkeypatch.setattr(claims, "of_chapter", lambda _: [claim(below=1, see="The words")])
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_markdown_cell(text)])
    with pytest.raises(BookError, match="eksin-x: see is 'The words'"):
        evidence.mark_paragraphs(notebook, "c")


def test_no_series_in_the_figures_data_is_without_a_name():
    for file in (ROOT / "book/pins").glob("*.csv"):
        assert not re.search(r"child\d|unnamed", file.read_text("utf-8")), file.name


def test_a_notebook_names_both_of_two_authors():
    text = notebooks.standalone("{cite:t}`kermack1927`, {cite:t}`eksin2021`", "distancing")
    assert text == "Kermack and McKendrick (1927), Eksin et al. (2021)"
