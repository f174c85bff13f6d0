"""Stage 5: doubts. Each comes from the data, and names the option that settles it."""

from ..flows import Flows
from ..places import Places
from ..sheet import key
from .repeats import Rows, check_repeated_pairs, check_repeated_places, check_summed_columns
from .rivals import check_rivals


def check_lists(flows: Flows, places: Places, scale: float, *, add_flows: bool, add_people: bool) -> None:
    """Doubt the rows that were added up, and the columns that were passed over."""
    named = {key(name) for name, total in zip(places.names, flows.linked, strict=True) if total}
    towns = Rows(places.listed)
    check_repeated_places(towns, places, add_people)
    check_summed_columns(towns, 1, add_people)
    check_rivals(towns, named)
    if not flows.listed.selection.is_matrix:  # which has no repeats and no other columns
        trips = Rows(flows.listed)
        check_repeated_pairs(trips, scale, add_flows)
        check_summed_columns(trips, scale, add_flows)
        check_rivals(trips, named)
