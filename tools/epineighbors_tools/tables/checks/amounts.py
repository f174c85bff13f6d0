"""Could these numbers be the people of separate places, and the trips between them in a day?"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from ..flows import Flows
from ..headings import SHARE
from ..places import Places, subtotals
from ..sheet import listing

WHOLE = {"shares": 1, "percent": 100}  # a whole population, in each of these units
_ROUNDING = 0.02  # by which shares may miss their whole
_LITTLE = 1e-6  # of all people a day: a tenth of the paper's rare travel
_CROWD = 100  # people: smaller populations may be shares themselves
_LARGE = 0.1  # of all people


def check_places(places: Places, flows: Flows, which: str) -> None:
    """Doubt places that look like regions or totals: they have no flows, or are sums of others."""
    people, idle = places.people, flows.linked == 0
    is_total = subtotals(people) | _totals_by_flows(places, flows)
    is_total |= np.isclose(2 * people, people.sum(), 1e-4, 0) & (len(people) > 3)
    share = people[idle].sum() / people.sum()
    if which == "linked":
        is_total &= ~idle
    elif (share > _LARGE or is_total[idle].any()) and len(people) > 1:
        names = [places.names[k] for k in np.argsort(-people, kind="stable") if idle[k]]
        problem = f"places with no flows hold {share:.0%} of the people ({len(names):,}: {listing(names)})"
        problem += ", and look like totals of the rows next to them" if is_total[idle].any() else ""
        advice = "to keep them, set places='all'"
        if share < 1:
            advice = f"to leave them out, as for totals or regions, set places='linked'; {advice}"
        return places.sheet.doubt(problem, advice, settled=which == "all")
    if people[is_total].sum() > _LARGE * people.sum():
        names, selection = [places.names[k] for k in np.flatnonzero(is_total)], places.listed.selection
        advice = "if they are totals, take them out of both tables"
        if len(names) <= 3 and len(selection.roles[0]) == 1:
            without = selection.keeping(*(f"{selection.labels()[0]}!={name}" for name in names))
            advice = f"to leave totals out, set {without} and unknown='skip'"
        problem = f"the people or the flows of {listing(names)} are the sum of other rows"
        places.sheet.doubt(problem, f"{advice}; if it is chance, set places='all'", settled=which == "all")


def _totals_by_flows(places: Places, flows: Flows) -> NDArray[np.bool_]:
    """A place whose flows are the others' sum; or regions that are linked only to each other."""
    matrix, people = flows.matrix.tocsr(), places.people
    largest, part = matrix.sum(axis=1).argmax(), connected_components(matrix, directed=False)[1]
    own, sizes = matrix[[largest]].toarray()[0], np.bincount(part, people)
    is_margin = np.count_nonzero(own) > 2 and np.allclose(2 * own, matrix.sum(axis=0), _ROUNDING / 10)
    is_copy = len(sizes) == 2 and abs(sizes[0] / sizes[1] - 1) < 1e-4 and len(people) > 4
    return (np.arange(len(people)) == largest) & is_margin | (part == np.bincount(part).argmin()) & is_copy


def check_amounts(flows: Flows, places: Places, unit: str, scale: float) -> None:
    """Doubt flows that look like shares, or that are far too few or too many for the people."""
    sheet, matrix, everyone = flows.listed.selection.sheet, flows.matrix, places.people.sum()
    most, sums, trips = matrix.data.max(initial=0), matrix.sum(axis=1), scale * flows.linked.sum() / 2
    if unit in WHOLE and most > WHOLE[unit] * (1 + _ROUNDING):
        other = "percent" if sums.max() <= 100 * (1 + _ROUNDING) else "people"
        problem = f"flows_unit is {unit!r}, but there is a flow of {most:g}"
        raise sheet.error(f"{problem}; if that is in {other}, set flows_unit={other!r}")
    if unit in WHOLE or (places.people.mean() < _CROWD and trips < everyone):
        return
    possible = [name for name, whole in WHOLE.items() if sums.max() <= whole * (1 + _ROUNDING)]
    exact = [name for name in possible if np.allclose(sums[sums > 0], WHOLE[name], _ROUNDING) and most > 0]
    said = SHARE.search(flows.listed.selection.roles[-1][0].heading)
    possible = possible[-1:] if said and "%" in said.string else possible
    at_home = matrix.diagonal().any()
    confirm, counted = "if they are people a day, set flows_unit='counts'", unit == "counts"
    if possible and ((matrix.data % 1).any() or said or (exact and at_home)):
        units = " or ".join(f"flows_unit={name!r}" for name in exact or possible)
        advice = f"if they are of the origin's people, set {units}"
        advice += ", and make scale the share of them who travel in a day" if exact and not at_home else ""
        problem = f"the flows look like shares, as those from a place add up to at most {sums.max():.3g}"
        sheet.doubt(problem, f"{advice}; {confirm}", settled=counted or scale > 1)
    elif len(sums) > 1 and not _LITTLE * everyone < trips < everyone:
        problem = f"there are {trips:,.0f} trips a day among {everyone:,.0f} people"
        advice = f"if either table is in thousands, multiply it; for longer than a day, set scale; {confirm}"
        sheet.doubt(problem, advice, settled=counted or (scale != 1 and trips < everyone))
