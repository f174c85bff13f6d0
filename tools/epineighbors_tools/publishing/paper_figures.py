"""A figure of a paper as a whole: its verdict, and its entry on the page that goes through the papers."""

import re
from collections import Counter
from collections.abc import Mapping
from html import escape

from ..book import BOOK, PAPERS, paper_figure, title
from . import claims, evidence, verdicts

PAGE = "reference/equations"
Figure = tuple[str, str]  # its paper and its number there

# How to say that one claim has a verdict, and that several have.
_IN_WORDS = {
    claims.REPRODUCED: ("holds", "hold"),
    claims.CHANGED: ("holds only with a stated change", "hold only with a stated change"),
    claims.NOT_REPRODUCED: ("does not hold", "do not hold"),
    claims.UNCHECKABLE: ("cannot be checked", "cannot be checked"),
}


def ours() -> dict[Figure, list[str]]:
    """For each figure of the papers, the names of ours that redraw it."""
    found: dict[Figure, list[str]] = {}
    for name in claims.figures():
        if figure := paper_figure(name):
            found.setdefault(figure, []).append(name)
    return found


def claims_about(figure: Figure) -> list[claims.Claim]:
    """What its own paper claims about it. The build has ended by now unless each verdict is as `expected`."""
    return [
        claim
        for claim in claims.ledger().values()
        if claim.paper == figure[0] and figure in map(paper_figure, claim.see)
    ]


def anchor(figure: Figure) -> str:
    """The label of its entry."""
    return f"{figure[0]}-figure-{figure[1].lower()}"


def verdict(figure: Figure) -> tuple[str, str]:
    """Its badge, and a sentence that counts the verdicts. The badge is empty if there are none."""
    counts = Counter(claim.expected for claim in claims_about(figure))
    whose, total = "preprint" if figure[0] == "preprint" else "paper", counts.total()
    if not total:
        return "", f"It is an illustration, and the {whose} rests no claim on it."
    if len(counts) == 1:
        (only,) = counts
        one, several = _IN_WORDS[only]
        words = f"The {whose}'s claim about it {one}."
        return verdicts.badge(only), words if total == 1 else f"All {total} claims about it {several}."
    *first, last = (
        f"{counts[kind]} {words[counts[kind] > 1]}" if counts[kind] else "none holds as printed"
        for kind, words in _IN_WORDS.items()
        if counts[kind] or kind == claims.REPRODUCED
    )
    return verdicts.MIXED, f"Of the {whose}'s {total} claims about it, {', '.join(first)} and {last}."


def for_caption(name: str, root: str) -> str:
    """The verdict to end a figure's caption with, as a link to its reasons; empty if it has none."""
    if not (figure := paper_figure(name)) or not claims_about(figure):
        return ""
    badge, words = verdict(figure)
    return f'<a class="to-verdict" href="{root}{PAGE}.html#{anchor(figure)}">{badge}</a> {words}'


def overview(paper: str) -> str:
    """A paper's figures in order, each with its verdict, as a list in HTML."""
    items = []
    for figure in sorted(figure for figure in ours() if figure[0] == paper):
        badge, about = verdict(figure)[0] or "An illustration", claims_about(figure)
        if badge == verdicts.MIXED:
            counts = Counter(claim.expected for claim in about)
            badge += f" As printed, {counts[claims.REPRODUCED]} of {len(about)} claims hold"
            badge += f"; with a change, {counts[claims.CHANGED]} more" * (claims.CHANGED in counts)
        items.append(f'<li><a href="#{anchor(figure)}">Fig. {figure[1]}</a> {badge}</li>')
    return f'<ul class="overview">{"".join(items)}</ul>'


def entry(
    figure: Figure, pictures: Mapping[str, tuple[str, str]], records: list[claims.Record], root: str
) -> str:
    """Its verdict, our `pictures` of it, each with its caption and links, and its claims, in HTML."""
    parts = [f"<p>{' '.join(verdict(figure))}</p>"]
    for name in ours()[figure]:
        picture, caption = pictures[name]
        words = re.sub(r"^<b>.*?</b>|<i>.*?</i>$", "", caption)  # our number for it would only confuse here
        links = {
            f"In its chapter, “{title(claims.figures()[name])}”": evidence.of_figure(name, root),
            "The data (CSV)": f"{root}figures/{name}.csv",
            "The code": evidence.code_of_figure(name, root),
        }
        parts.append(f"<figure>{picture}<figcaption>Our picture. {words}</figcaption></figure>")
        parts.append(f'<p class="downloads">{verdicts.as_links(links)}</p>')
    ids = {claim.id for claim in claims_about(figure)}
    held = [each for each in records if each["id"] in ids and each["verdict"] == claims.REPRODUCED]
    others = [each for each in records if each["id"] in ids and each not in held]
    if others:
        parts.append(_listed(others, root))
    if held:
        parts.append(f"<details><summary><u>What holds</u></summary>{_listed(held, root)}</details>")
    return f'<div class="paper-figure">{"".join(parts)}</div>'


def _listed(records: list[claims.Record], root: str) -> str:
    items = []
    for record in records:
        facts = [record["reason"]]
        if record["verdict"] == claims.CHANGED:
            facts.insert(0, f"The change: {record['change']}.")
        if record["tolerance"] is not None:
            facts.insert(0, f"We get {verdicts.in_unit(record['computed'], record['unit'])}.")
        link = (
            f'<a href="{root}{verdicts.LEDGER}#claim-{record["id"]}">{verdicts.badge(record["verdict"])}</a>'
        )
        items.append(
            f"<li>{link} {escape(record['statement'])} <small>{escape(' '.join(facts))}</small></li>"
        )
    return f'<ul class="central">{"".join(items)}</ul>'


def numbered() -> list[dict[str, str]]:
    """Each figure and equation that has an anchor on the page, for the search to find by its number."""
    file = BOOK / f"{PAGE}.md"
    text = file.read_text("utf-8") if file.is_file() else ""
    found = []
    for label in re.finditer(r"\b(eksin|lampert|preprint)-(figure|equation)-([a-z]?\d+)\b", text):
        paper, kind, number = label.groups()
        name = f"Fig. {number}" if kind == "figure" else "Eq. " + re.sub(r"^(\D)", r"\1.", number)
        words = f"{PAPERS[paper]}, {name.title()}"
        found.append(
            {"paper": paper, "kind": kind, "number": number, "words": words, "to": f"{PAGE}.html#{label[0]}"}
        )
    return found
