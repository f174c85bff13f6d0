"""Could these numbers be the people of separate places, and the trips between them in a day?"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse.csgraph import connected_components

from ..flows import Flows
from ..headings import SHARE
from ..places import Places, subtotals
from ..sheet import HEAD, listing

WHOLE = {"shares": 1, "percent": 100}  # a whole population, in each of these units
_MOST = 1.02  # of its whole: the largest share that is allowed
_ROUNDING = 0.05  # by which a sum of rounded shares may miss its whole
_LITTLE = 1e-6  # of all people a day: a tenth of the paper's rare travel
_CROWD = 100  # people: smaller populations may be shares themselves
_LARGE = 0.1  # of all people
_COUNTS = "if they are people a day, set flows_unit='counts'"


def check_places(places: Places, flows: Flows, which: str) -> None:
    """Doubt places that look like regions or totals: they have no flows, or are sums of others."""
    people, idle = places.people, flows.linked == 0
    is_total = _totals(places, flows)
    share = people[idle].sum() / people.sum()
    if which == "linked":
        is_total &= ~idle
    elif (share > _LARGE or is_total[idle].any()) and len(people) > 1:
        names = [places.names[k] for k in np.argsort(-people, kind="stable") if idle[k]]
        problem = f"places with no flows hold {share:.0%} of the people ({len(names):,}: {listing(names)})"
        problem += ", and look like totals of other rows" if is_total[idle].any() else ""
        advice = "to keep them, set places='all'"
        if share < 1:
            advice = f"to leave them out, as for totals or regions, set places='linked'; {advice}"
        return places.sheet.doubt(problem, advice, settled=which == "all")
    # Round numbers often add up by chance, so among them the totals must hold half of the people.
    are_round = 1000 * np.gcd.reduce(people.clip(0, 1e15).astype(int)) > people.mean()
    if people[is_total].sum() > (0.49 if are_round else _LARGE) * people.sum():
        names, selection = [places.names[k] for k in np.flatnonzero(is_total)], places.listed.selection
        advice = "if they are totals, take them out of both tables"
        if len(names) <= 3 and len(selection.roles[0]) == 1:
            without = selection.keeping(*(f"{selection.labels()[0]}!={name}" for name in names))
            advice = f"to leave totals out, set {without} and unknown='skip'"
        problem = f"the people or the flows of {listing(names)} are the sum of other rows"
        places.sheet.doubt(problem, f"{advice}; if it is chance, set places='all'", settled=which == "all")


def _totals(places: Places, flows: Flows) -> NDArray[np.bool_]:
    """The places that look like sums of others, by their people or by their flows."""
    matrix, people = flows.matrix.tocsr(), places.people
    is_total, order = subtotals(people), np.argsort(-people)
    # A total, or a few regions, hold as many people as all the other places.
    for count, held in enumerate(people[order[: len(people) // 4]].cumsum(), 1):
        is_total[order[:count]] |= np.isclose(2 * held, people.sum(), 1e-4 if count == 1 else 0)
    # A total sends each place about as many people as the others do together; a few may be left out.
    own, sums = (np.delete(line, order[0]) for line in (matrix[order[:1]].toarray(), matrix.sum(axis=0)))
    is_total[order[0]] |= np.count_nonzero(own) > 2 and np.allclose(2 * own, sums, 0.06)
    # Regions that are linked only to each other hold as many people as their towns.
    parts, part = connected_components(matrix, directed=False)
    if parts == 2 and len(people) > 4 and np.isclose(2 * people[part == 0].sum(), people.sum(), 1e-4):
        is_total |= part == np.bincount(part).argmin()
    return is_total


def check_amounts(flows: Flows, places: Places, unit: str, scale: float) -> None:
    """Doubt flows that look like shares, or that are far too few or too many for the people."""
    sheet, most = flows.listed.selection.sheet, flows.matrix.data.max(initial=0)
    everyone, trips = places.people[flows.linked > 0].sum(), scale * flows.linked.sum() / 2
    if unit in WHOLE and most > WHOLE[unit] * _MOST:
        other = "percent" if flows.matrix.sum(axis=1).max() <= 100 * _MOST else "people"
        problem = f"flows_unit is {unit!r}, but there is a flow of {most:g}"
        raise sheet.error(f"{problem}; if that is in {other}, set flows_unit={other!r}")
    if unit in WHOLE or not most or (places.people.mean() < _CROWD and trips < everyone):
        return
    if advice := _if_shares(flows):
        problem = f"the flows look like shares (the largest is {most:.3g})"
        advice += f"; if they are in thousands, multiply scale by 1000; {_COUNTS}"
        sheet.doubt(problem, advice, settled=unit == "counts" or scale > 2)  # 2 only adds the trip home
    elif len(places.names) > 1 and not _LITTLE * everyone < trips < everyone:
        problem = f"the linked places have {trips:,.0f} trips a day among {everyone:,.0f} people"
        advice = f"if either table is in thousands, multiply it; for longer than a day, set scale; {_COUNTS}"
        sheet.doubt(problem, advice, settled=unit == "counts" or (scale not in (1, 2) and trips < everyone))


def _if_shares(flows: Flows) -> str:
    """The advice for flows that add up to a round whole at each place, or are small fractions; else none."""
    matrix, heading = flows.matrix, flows.listed.selection.roles[-1][0].heading
    sent, received, at_home = matrix.sum(axis=1), matrix.sum(axis=0), matrix.diagonal().any()
    units = [unit for unit, whole in WHOLE.items() if sent.max() <= whole * (1 + _ROUNDING)]
    are_varied = at_home or len(set(matrix.data[:HEAD])) > 3  # a few equal flows add up alike in any unit
    for sums in (sent, received):
        if are_varied and any(np.allclose(sums[sums > 0], whole, _ROUNDING) for whole in (1, 100, 1000)):
            if sums is received or not units:
                return "turn them into people with pandas"
            rest = "" if at_home else ", and make scale the share of them who travel in a day"
            return f"if they are of the origin's people, set flows_unit={units[0]!r}{rest}"
    if not (units and (SHARE.search(heading) or (matrix.data % 1).any())):
        return ""
    choices = " or ".join(f"flows_unit={unit!r}" for unit in (["percent"] if "%" in heading else units))
    return f"if they are of the origin's people, set {choices}"
