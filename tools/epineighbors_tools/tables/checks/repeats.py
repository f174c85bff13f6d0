"""Why do several rows have the same names? Adding them up is right only if they are parts of a whole."""

import math

from pandas import Series

from ..header import ONE_TRIP_A_ROW, Column
from ..headings import is_total
from ..numerals import are_dates, day
from ..places import Listed, Places
from ..sheet import HEAD, listing

_ROUNDING = 0.02  # by which a total may miss the sum of its parts
_ALIKE = 0.1  # numbers that differ by less are one population at several times, and not its parts
_JOIN = "for namesakes, join a region's column to the name, as 'a+b', in the options that choose columns"
_PARTS = "if they are parts of one day's flow, set flows_repeats='sum'"
_AVERAGE = "to average flows of one day each, set scale=1/{}; for longer totals, use 1 over all their days"


class Rows:
    """A list as pandas Series. `unused` leaves out what only describes a place, as a latitude does."""

    def __init__(self, listed: Listed) -> None:
        self.listed, self.selection, self.sheet = listed, listed.selection, listed.selection.sheet
        self.names, self.amounts = list(map(Series, listed.names)), Series(listed.amounts.sum(axis=0))
        self.unused: dict[Column, Series] = {}
        self.dated: list[Column] = []  # those with several dates, which `unused` has without their hours
        self.times: list[Series] = []
        for column in self.selection.others:
            cells = Series(column.cells(self.selection.rows), dtype=object)
            if is_dated := are_dates(cells[:HEAD].tolist()):
                self.times.append(cells)
                cells = cells.map({cell: day(cell) for cell in cells.unique()})
            varies = (own.is_unique or cells.groupby(own).nunique().max() > 1 for own in self.names)
            if all(varies) or self.amounts.nunique() == 1:
                self.unused[column] = cells
                self.dated += [column] if is_dated and cells.nunique() > 1 else []

    def combinations(self, columns: list[Column]) -> int:
        """How many different combinations of values `columns` have."""
        return len(set(zip(*(self.unused[column] for column in columns), strict=True)))

    def differing(self, keys: list[Series]) -> tuple[list[Column], list[Column]]:
        """The columns that differ among rows with the same `keys`; and of those, the ones with few values."""
        columns = [column for column, cells in self.unused.items() if cells.groupby(keys).nunique().max() > 1]
        few = 2 * self.amounts.groupby(keys).size().max()
        return columns, [column for column in columns if self.unused[column].nunique() < few]

    def largest_part(self, columns: list[Column]) -> tuple[str, Series]:
        """The option that keeps the largest part by `columns`, the last among equals; and its rows."""
        parts = self.amounts.groupby([self.unused[column] for column in columns])
        row = parts.transform("sum")[::-1].idxmax()
        conditions = (f"{column.label}={self.unused[column][row]}" for column in columns)
        return self.selection.keeping(*conditions), parts.ngroup() == parts.ngroup()[row]

    def total_among(self, categories: list[Column]) -> tuple[str, str] | None:
        """If a category is called a total, or is the sum of two or more others: the problem and advice."""
        for column in (column for column in categories if column not in self.dated):
            cells, (option, inside) = self.unused[column], self.largest_part([column])
            misses = self.amounts.where(inside, -self.amounts).groupby(self.names).sum().abs().sum()
            parts = cells[self.amounts > 0].nunique()
            adds_up = parts > 2 and misses < _ROUNDING * self.amounts[inside].sum()
            if is_total(label := cells[inside].iloc[0]) or adds_up:
                problem = f"the rows with {label!r:.60} in column {column.label!r} are totals of the others"
                return f"{problem}, which counts everyone twice", f"set {option}"
        return None


def check_repeated_pairs(rows: Rows, scale: float, summed: bool) -> None:
    """Doubt flows that were added up across totals, namesakes, dates or anything else."""
    _check_summed_columns(rows, scale, summed)
    sheet, dated = rows.sheet, rows.dated
    if doubt := rows.total_among(rows.differing(rows.names)[1]) or (not summed and _namesakes(rows)):
        return sheet.doubt(*doubt)
    if dated:  # a scale of 2 only adds the trip home, so it settles nothing here
        count = rows.combinations(dated)
        problem = f"{count:,} days or periods were added up, from column {listing(dated)}"
        advice = f"{_AVERAGE.format(count)}; to keep one, set {rows.largest_part(dated)[0]}"
        advice += ", with a scale if it is longer than a day"
        advice += "; if your scale allows for them, set flows_repeats='sum'" if scale not in (1, 2) else ""
        sheet.doubt(problem, advice, settled=_averages(scale, count) or (summed and scale not in (1, 2)))
    keys = rows.names + rows.times
    if not (repeats := len(rows.amounts) - rows.amounts.groupby(keys).ngroups):
        return None
    differing, categories = rows.differing(keys)
    problem = f"rows that repeat an earlier pair ({repeats:,}) were added up"
    problem += f" across column {listing(categories or differing)}" if differing else ""
    sizes = rows.amounts.groupby(rows.names).size()
    count = rows.combinations(dated + categories) if categories else sizes.max()
    advice = _PARTS
    if not dated and (categories or 2 * sizes.median() > count):
        periods = f"if they are {count:,} days or periods, {_AVERAGE.format(count)}"
        are_steps = categories and all(column.numeric for column in categories)
        advice = f"{periods}; {_PARTS}" if are_steps else f"{_PARTS}; {periods}"
    advice += f"; to keep the largest part, set {rows.largest_part(categories)[0]}" if categories else ""
    advice += f"; {ONE_TRIP_A_ROW}" if differing != categories else ""
    sheet.doubt(problem, advice, settled=summed or _averages(scale, count))


def _averages(scale: float, count: int) -> bool:
    """Whether `scale` turns the sum of `count` days, weeks, months, quarters or years into one day."""
    return any(math.isclose(scale * count * days, 1, rel_tol=0.04) for days in (1, 7, 30.4, 91.3, 365.25))


def _namesakes(rows: Rows) -> tuple[str, str] | None:
    """Find a name in several regions: values of a column of text in which most names have just one."""
    for column in (column for column in rows.unused if not column.numeric and column not in rows.dated):
        filled = rows.unused[column].where(rows.unused[column] != "")
        for parts, names in zip(rows.selection.roles, rows.names, strict=False):
            split = filled.groupby(names).transform("nunique") > 1
            if 0 < 2 * names[split].nunique() <= names[names.duplicated()].nunique():
                name = rows.selection.rows[split.argmax()].at(parts[0].position)
                problem = f"{name!r:.60} stands under several values of column {column.label!r}"
                return problem, f"{_JOIN}; if it is one place, set flows_repeats='sum'"
    return None


def check_repeated_places(rows: Rows, places: Places, summed: bool) -> None:
    """Refuse a name with several populations, unless the reader has had them `summed`; then doubt the sum."""
    _check_summed_columns(rows, 1, summed)
    sheet, (place,), people = rows.sheet, rows.names, rows.amounts
    if place.is_unique:
        return
    categories = rows.differing([place])[1]
    dated = [column for column in categories if column in rows.dated]
    keep, kept = rows.largest_part(dated or categories) if categories else ("", place < 0)
    keeps_every_place = place[kept].nunique() == len(places.names)
    change = (people - people.groupby(place).transform("first")).abs().sum() / people.sum()
    lists_flows = any(places.find(rows.unused[column][0]) is not None for column in categories)
    if change == 0 and (lists_flows or not keeps_every_place):
        problem = f"each name repeats one population, which was {'added up' if summed else 'taken once'}"
        return sheet.doubt(problem, "to take it once, set populations_repeats='check'", settled=not summed)
    total = rows.total_among(categories)
    if summed and (doubt := total or (dated and ("several dates were added up", f"set {keep}"))):
        return sheet.doubt(*doubt)
    if summed:
        return sheet.note("added up the rows of each name")
    has_sets = keeps_every_place and len(place) >= 2 * len(places.names)
    advice = f"to keep some, set {keep}; {_JOIN}" if has_sets else _JOIN
    if lists_flows and any(people.groupby(rows.unused[c]).nunique().max() == 1 for c in categories):
        advice = f"if the rows are flows, populations_columns must name the end with these people; {_JOIN}"
    elif not dated and not (change < _ALIKE and len(place) > 2 * len(places.names)):
        advice = f"for parts, of {people.sum():,.0f} in all, set populations_repeats='sum'; {advice}"
    again = place.duplicated().argmax()
    first = rows.selection.rows[(place == place[again]).argmax()]
    problem = f"{places.names[place[again]]!r:.60} is also in row {first.number}"
    problem += f"; they differ in column {listing(categories)}" if categories else ""
    raise sheet.error("; ".join(total or (problem, advice)), rows.selection.rows[again])


def _check_summed_columns(rows: Rows, scale: float, summed: bool) -> None:
    """The same doubts, where the reader has asked for the sum of several columns."""
    sheet, columns, sums = rows.sheet, rows.selection.roles[-1], rows.listed.amounts.sum(axis=1)
    if len(columns) == 1:
        return
    largest, problem = columns[sums.argmax()], f"the columns {listing(columns)} were added up"
    alone = ",".join([*rows.selection.labels()[:-1], str(largest.label)])
    advice = f"to take the largest alone, set {sheet.kind}_columns={alone!r}"
    is_half = (sums > 0).sum() > 2 and math.isclose(2 * sums.max(), sums.sum(), rel_tol=_ROUNDING / 10)
    if is_total(largest.heading) or is_half:
        sheet.doubt(f"{problem}, but {largest.label!r} looks like their total", advice, settled=summed)
    elif sheet.kind == "flows":
        advice = f"if they are days or periods, {_AVERAGE.format(len(columns))}; {_PARTS}"
        sheet.doubt(problem, advice, settled=summed or scale < 1)
    else:
        sheet.doubt(problem, advice, settled=summed or not are_dates([column.heading for column in columns]))
