"""The claims file, and the verdict that follows from a computed value."""

import math
from collections import Counter
from dataclasses import dataclass
from functools import cache
from typing import Any

from ..book import PAPERS, BookError, claims_file

REPRODUCED = "reproduced"
CHANGED = "reproduced with a stated change"
NOT_REPRODUCED = "not reproduced"
UNCHECKABLE = "cannot be checked"
OURS = "our own result"
OVERRIDDEN = "not at the paper's parameters"
MARKS = {REPRODUCED: "✓", CHANGED: "≈", NOT_REPRODUCED: "✗", UNCHECKABLE: "?", OURS: "◆", OVERRIDDEN: "–"}

BASIS = {  # what a verdict on each paper rests on
    "eksin": "We read the authors' manuscript, without its figure images.",
    "preprint": "We measured the figures of the preprint.",
    "lampert": "We read preprints, without their figures or code.",
}

Record = dict[str, Any]  # one entry of claims.json


@dataclass(frozen=True, kw_only=True)
class Claim:
    """One entry of book/claims.yaml, whose header explains the fields."""

    id: str
    paper: str
    chapter: str
    where: str
    statement: str
    expected: str
    published: float | None = None
    tolerance: float | None = None
    above: float | None = None
    below: float | None = None
    measure: str = ""
    unit: str = ""
    change: str = ""
    contradicts: str = ""
    assumption: str = ""
    central: str = ""
    reason: str = ""
    fixed: str = ""
    see: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "see", (self.see,) if isinstance(self.see, str) else tuple(self.see))
        numbers = (self.published, self.tolerance, self.above, self.below)
        rules = {
            f"its paper must be one of {', '.join(PAPERS)}": self.paper in PAPERS,
            "its expected verdict is not one of ours": self.expected in MARKS.keys() - {OVERRIDDEN},
            "write its numbers as 0.001 or 1.0e-3": not any(isinstance(value, str) for value in numbers),
            "a published number and a tolerance go together": (numbers[0] is None) == (numbers[1] is None),
            "it needs a test": self.has_test or self.expected in (UNCHECKABLE, OURS),
            "it needs a reason": bool(self.reason) or self.expected in (REPRODUCED, OURS),
            "it needs its change stated": bool(self.change) or self.expected != CHANGED,
        }
        for rule, holds in rules.items():
            if not holds:
                raise BookError(f"claims.yaml, {self.id}: {rule}.")

    @property
    def has_test(self) -> bool:
        """Whether a computed value could contradict it."""
        return any(limit is not None for limit in (self.published, self.above, self.below))

    @property
    def needs(self) -> list[bool]:
        """Which values its chapter must compute: as printed, with the change, and any range of each."""
        printed, changed = self.has_test or self.paper == "ours", bool(self.change)
        return [printed, changed, *([printed, printed, changed, changed] if self.assumption else [])]

    def holds(self, value: float | None) -> bool:
        """Whether a computed value bears the claim out."""
        if value is None or not math.isfinite(value):
            return False
        if self.published is not None and self.tolerance is not None:
            return abs(value - self.published) <= self.tolerance
        return (self.above is None or value > self.above) and (self.below is None or value < self.below)

    def in_doubt(self, low: float | None, high: float | None) -> bool:
        """Whether some values from `low` to `high` bear the claim out, and others do not."""
        if low is None or high is None:
            return False
        limits = [limit for limit in (self.published, self.above, self.below) if limit is not None]
        between = min(max(sum(limits) / len(limits), low), high)  # both ends may miss, on either side
        return len({self.holds(value) for value in (low, between, high)}) > 1

    def verdict(self, computed: float | None, changed: float | None, *ranges: float | None) -> str:
        """The verdict, from the values alone. One that turns on our assumption is no verdict."""
        if not self.has_test:
            return OURS if self.paper == "ours" else UNCHECKABLE
        attempts = [(computed, ranges[:2], OURS if self.paper == "ours" else REPRODUCED)]
        if self.change and not self.contradicts:
            attempts.append((changed, ranges[2:], CHANGED))
        for value, ends, verdict in attempts:
            if ends and self.in_doubt(*ends):
                return UNCHECKABLE
            if self.holds(value):
                return verdict
        return NOT_REPRODUCED

    def record(
        self, computed: float | None = None, changed: float | None = None, *ranges: float | None
    ) -> Record:
        """The claim with its values and verdict. A claim made in words is published as its statement."""
        in_words = self.published is None and self.paper != "ours"
        return {
            **vars(self),
            "published": self.statement if in_words else self.published,
            "computed": computed,
            "computed_with_change": changed,
            "range": list(ranges[:2]) or None,
            "range_with_change": list(ranges[2:]) if ranges and self.change else None,
            "verdict": self.verdict(computed, changed, *ranges),
            "basis": BASIS.get(self.paper, ""),
        }


@cache
def ledger() -> dict[str, Claim]:
    """Every claim, by id."""
    claims = []
    for chapter, section in claims_file().items():
        for entry in section.get("claims", []):
            try:
                claims.append(Claim(chapter=chapter, paper=entry["id"].split("-")[0], **entry))
            except (KeyError, TypeError) as error:
                raise BookError(f"claims.yaml, {entry.get('id', chapter)}: {error}") from None
    if repeated := [name for name, count in Counter(claim.id for claim in claims).items() if count > 1]:
        raise BookError(f"claims.yaml lists {', '.join(repeated)} more than once.")
    return {claim.id: claim for claim in claims}


def of_chapter(chapter: str) -> list[Claim]:
    """The claims that a chapter must record."""
    return [claim for claim in ledger().values() if claim.chapter == chapter]


def figures() -> dict[str, str]:
    """The figures that the book must draw, each with its chapter."""
    return {
        name: chapter for chapter, section in claims_file().items() for name in section.get("figures", [])
    }


def drifts() -> dict[str, float]:
    """The figures and values that may move by more than the pins usually allow, and by what share."""
    return {
        name: share for section in claims_file().values() for name, share in section.get("drift", {}).items()
    }
