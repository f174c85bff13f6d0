"""Could another column have been the name, the population or the flow?"""

import numpy as np

from ..header import Column
from ..headings import fit, is_other_measure
from ..numerals import size_of
from ..places import Places
from ..sheet import HEAD, ROLES, key, listing
from .repeats import Rows


def check_rivals(people: Rows, pairs: Rows, places: Places) -> None:
    """Doubt the columns that we chose ourselves, in either table."""
    named = {key(places.names[place]) for place in np.unique(pairs.listed.names)}  # the places in the flows
    for rows in (people, pairs):
        columns = [] if rows.selection.choice.columns else [c for c in rows.unused if c not in rows.dated]
        taken = f"{rows.sheet.kind}_columns={','.join(rows.selection.labels())!r}"
        for role, could_be in (("names", _could_name), (ROLES[rows.sheet.kind][-1], _could_count)):
            if rivals := [column for column in columns if could_be(column, rows, named)]:
                problem = f"column {listing(rivals)} could also hold the {role}"
                rows.sheet.doubt(problem, f"we took {taken}, so set that or your own choice")


def _could_name(column: Column, rows: Rows, named: set[str]) -> bool:
    """Whether `column` names the same places, but not in the same rows."""
    values = set(map(key, rows.unused[column].unique()))
    if rows.sheet.kind == "flows":
        return not column.numeric and 2 * len(named & values) > len(values)
    taken = rows.selection.roles[0][0].cells(rows.selection.rows)
    return bool(named) and named <= values and list(map(key, taken)) != list(map(key, rows.unused[column]))


def _could_count(column: Column, rows: Rows, _: set[str]) -> bool:
    """Whether `column` could be a count of people, and is no category or row number."""
    cells = rows.unused[column]
    values = np.array([size_of(cell) for cell in cells[:HEAD]])
    most_rows = rows.amounts.groupby(rows.names).size().max()
    is_category = 1 < cells.nunique() <= most_rows or cells.nunique() == 1 < rows.amounts.nunique()
    is_index = not (column.position or column.heading) and rows.selection.roles[-1][0].heading  # as in pandas
    is_row_number = is_index or (values[0] <= 1 and (np.diff(values) == 1).all())
    too_few = rows.sheet.kind == "populations" and 100 * values.sum() < rows.amounts[:HEAD].sum()
    is_guess = rows.sheet.kind == "flows" and not fit(rows.selection.roles[-1][0].heading, "flow")
    is_count = min(values) >= 0 and any(values) and (is_guess or not is_other_measure(column.heading))
    return bool(is_count and not (is_category or is_row_number or too_few))
