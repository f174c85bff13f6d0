"""Judged claims as HTML."""

from collections import Counter
from collections.abc import Mapping
from functools import partial
from html import escape

from ..book import PAPERS, paper_figure
from .claims import MARKS, REPRODUCED, Record

LEDGER = "reference/ledger.html"
MIXED = '<b class="verdict verdict-1">± Mixed verdicts</b>'  # the badge of a figure whose claims differ


def badge(verdict: str) -> str:
    """A verdict as HTML. Its mark and its words carry the meaning; colour only repeats it."""
    return (
        f'<b class="verdict verdict-{list(MARKS).index(verdict)}">{MARKS[verdict]} {verdict.capitalize()}</b>'
    )


def in_unit(value: float, unit: str) -> str:
    """A measure to four digits, with its unit."""
    digits = f"{value + 0.0:.4g}".replace("e-0", "e-").replace("-", "−")
    return f"{digits} {unit}".replace(" %", "%").strip()


def limits(record: Record) -> str:
    """The test of a claim in words, such as "above 0"; empty for any other."""
    sides = [side for side in ("above", "below") if record[side] is not None]
    return " and ".join(f"{side} {in_unit(record[side], record['unit'])}" for side in sides)


def as_links(addresses: Mapping[str, str]) -> str:
    """A row of links, each under its words."""
    return " · ".join(f'<a href="{escape(to)}">{escape(words)}</a>' for words, to in addresses.items())


def source(record: Record) -> str:
    """Whose claim it is and where it stands, with any figure of the paper that it is about."""
    if record["paper"] == "ours":
        return record["where"]
    numbers = dict.fromkeys(figure[1] for figure in map(paper_figure, record["see"]) if figure)
    figures = [] if "Fig" in record["where"] else [f"Fig. {number}" for number in numbers]
    return ", ".join([PAPERS[record["paper"]], record["where"], *figures])


def entry(record: Record, evidence: Mapping[str, str] | None = None) -> str:
    """A judged claim as HTML. With the links to its `evidence`, it is an entry of the ledger page.

    In a chapter, the details of a claim in words stay folded if it simply holds.
    """
    amount = partial(in_unit, unit=record["unit"])
    facts = []
    if record["computed"] is not None:
        facts.append(f"{record['measure'] or 'Computed'}: {amount(record['computed'])}.")
    if test := limits(record):
        facts.append(f"To pass, it must be {test}.")
    if record["tolerance"] is not None:
        facts.append(f"Published: {amount(record['published'])}; we allow ± {amount(record['tolerance'])}.")
    if record["computed_with_change"] is not None:
        conflict = f", which contradicts {record['contradicts']}" if record["contradicts"] else ""
        facts.append(f"With {record['change']}{conflict}: {amount(record['computed_with_change'])}.")
    if record["range"]:
        ends = [record["range"], record["range_with_change"]]
        spans = [f"from {amount(low)} to {amount(high)}" for low, high in filter(None, ends)]
        facts.append(f"Over {record['assumption']}: {'; with the change, '.join(spans)}.")
    facts.append(record["reason"])
    claimed = f"{record['statement']} ({source(record)})"
    back = f" {as_links(evidence)}" if evidence else ""
    folded = test and record["verdict"] == REPRODUCED and not (evidence or record["reason"])
    return (
        f'<details class="claim" id="claim-{record["id"]}"{"" if folded else " open"}>'
        f"<summary>{badge(record['verdict'])} {escape(claimed)}</summary>"
        f"<small>{escape(' '.join(facts).strip())}{back}</small></details>"
    )


def summary(records: list[Record]) -> str:
    """A page's claims, folded under the count of each verdict."""
    counts = Counter(record["verdict"] for record in records)
    tally = " ".join(
        f"<span>{badge(verdict)} {counts[verdict]}</span>" for verdict in MARKS if counts[verdict]
    )
    heading = f"<summary><u>Show all the claims</u><br>{tally}</summary>"
    return f'<details class="claims">{heading}{"".join(map(entry, records))}</details>'


def central(records: list[Record], ledger: str) -> str:
    """One paper's central claims as a list of sentences, each linked to its entry on the page `ledger`."""
    items = [
        f'<li><a href="{ledger}#claim-{record["id"]}">{badge(record["verdict"])}</a> '
        f"{escape(record['central'])}</li>"
        for record in records
        if record["central"]
    ]
    return f'<ul class="central">{"".join(items)}</ul>'
