"""Stages 2 and 3 for a matrix of flows, which may have names on two sides, on one, or on none."""

import itertools
import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from typing import NamedTuple

from .header import check_widths
from .numerals import is_number, size_of
from .places import Places
from .selection import Selection, implied, without_remarks
from .sheet import HEAD, Row, Sheet, listing

_SAMPLE = 10  # rows that are enough to tell a matrix from a list
_NO_FLOW = ("0", "0.0", "", "-", "–", "—")
_WORD = re.compile(r"[^\W\d]{3}")
_DEFAULT_LABEL = re.compile(r"[VX\[,]*(\d+)[,\]]*")  # as pandas and R give them: 0, 1, V1, X1, [,1]

_Matrix = tuple[Row, list[str], list[Row]]  # a name over each column of flows, a name for each row, the rows


class _Reading(NamedTuple):
    """One way to divide a table into labels and numbers. A side without labels has an empty list."""

    top: list[str]
    side: list[str]
    body: list[Row]
    columns: range


def matrix_as_list(sheet: Sheet, places: Places, max_links: int, *, counted: bool) -> Selection | None:
    """If `sheet` is a matrix, a list with a row for each of its cells that is not zero."""
    if not (found := _named_on_both_sides(sheet, places) or _named_by_position(sheet, places, counted)):
        return None
    header, origins, body = found
    columns: dict[int, int] = {}
    for column, name in enumerate(header.cells):
        if (place := places.find(name)) is not None and columns.setdefault(place, column) != column:
            raise sheet.error(f"{name!r} heads two columns", header)
    check_widths(sheet, header, body)
    rows: dict[int, Row] = {}
    entries = []
    for start, row in zip(origins, body, strict=True):
        if (place := places.find(start)) is not None and rows.setdefault(place, row) is not row:
            raise sheet.error(f"{start!r} is also in row {rows[place].number}", row)
        if place is not None and sheet.separator and len(row.cells) <= max(columns.values()):
            raise sheet.error(f"{len(row.cells)} cells where {len(header.cells)} are expected", row)
        for end, text in zip(header.cells, row.cells, strict=False):
            if end and text not in _NO_FLOW and (places.find(end) != place or is_number(text)):
                entries.append(Row(row.number, (start, end, text)))
        sheet.limit(len(entries), max_links, "links")
    if _count_up(origins) and rows.keys() == columns.keys() and list(rows) != list(columns):
        sheet.doubt("its first column could be row numbers", "drop it, or if it has codes, sort the columns")
    sheet.note("read as a matrix from row to column, in which a blank or a dash is no flow")
    return implied(sheet, entries, ["row", "column", "cell"], is_matrix=True)


def _named_on_both_sides(sheet: Sheet, places: Places) -> _Matrix | None:
    """Find a row of names with a column of names under it. They may be in any order and number."""
    in_r = {re.sub(r"^(?=\d)", "X", re.sub(r"\W", ".", name)): name for name in places.names}  # R's headings
    for k, header in enumerate(sheet.rows[:-1][:HEAD]):
        top, below = [in_r.get(cell, cell) for cell in header.cells], sheet.rows[k + 1 : k + 1 + _SAMPLE]
        if places.count(top) < 2:
            continue
        if sheet.separator and all(top) and len(below[0].cells) == len(top) + 1:
            top.insert(0, "")  # R writes no corner cell
        named = {c for c, name in enumerate(top) if places.find(name) is not None}
        if places.count(row.at(c) for row in below for c in named if not is_number(row.at(c))):
            return None  # a list without a header has more names there, where a matrix has numbers
        names_down = {c: places.count(row.at(c) for row in below) for c in range(len(top)) if c not in named}
        side, numbers = max(names_down, key=names_down.__getitem__, default=0), sum(map(is_number, top))
        is_bare = len(sheet.rows) == len(top) == len(places.names) > places.count(top) + 1
        holds_flows = numbers > 1 and (is_number(top[side]) or is_bare)  # some only look like codes
        if names_down.get(side) and not holds_flows:
            return _with_names(sheet, places, Row(header.number, tuple(top)), side, sheet.rows[k + 1 :])
        if numbers:
            return None  # the data have begun, whereas a title that names two places is passed over
    return None


def _with_names(sheet: Sheet, places: Places, header: Row, side: int, body: list[Row]) -> _Matrix | None:
    """The names down column `side` and along the `header`. Unknown places are among them."""
    for labels in (header.cells[side + 1 :], [row.at(side) for row in body if is_number(row.at(side))]):
        if len(labels) == len(places.names) > places.count(labels) and _count_up(labels):
            return None  # these are default labels, though most are also codes of places
    named = {column for column, name in enumerate(header.cells) if places.find(name) is not None}
    body = without_remarks(sheet, body, [side], min(named), places.index)
    origins = [row.at(side) or row.cells[0] for row in body]  # the word "Total" may stand further left
    with_column = {None, *map(places.find, header.cells)}
    lacking = [name for place, name in enumerate(places.names) if place not in with_column]
    has_lone_row = any(places.find(name) not in with_column for name in origins)
    top = [""] * len(header.cells)
    for column, name in enumerate(header.cells):
        is_place = column in named or (column != side and name and name in origins)
        if is_place or (column > side and (has_lone_row or get_close_matches(name, lacking, cutoff=0.75))):
            top[column] = name or f"column {column + 1}"  # what may be a misspelt place is not passed over
    if skipped := [name for c, name in enumerate(header.cells) if name and not top[c] and c != side]:
        sheet.note(f"skipped columns that name no locality ({listing(skipped)})")
    return Row(header.number, tuple(top)), origins, body


def _named_by_position(sheet: Sheet, places: Places, counted: bool) -> _Matrix | None:
    """A square of numbers in which a side lacks names. It takes the other side's, or the populations'."""
    if not (readings := list(_readings(sheet, places))):
        return None
    squares = [reading for reading in readings if len(reading.body) == len(reading.columns)]
    top, side, body, columns = reading = (squares or readings)[0]
    names = next((labels for labels in (top, side) if _are_names(labels, places)), places.names)
    fits = len(body) == len(columns) == len(names)
    if 2 < columns.stop < 6:  # it may be a short list of codes, without a header
        known = [sum(places.find(row.at(k)) is not None for row in body) for k in range(columns.stop)]
        second_best = min(known[:2]) if fits and not side else sorted(known)[-2]
        has_two_ends = second_best == len(body) if fits else second_best > len(body) / 2
        if has_two_ends or not (squares or top or side):
            return None
    if not fits:
        shape = f"{len(body):,} filled rows and {len(columns):,} columns"
        problem = f"it is a matrix of {shape}, and {places.sheet.source} has {len(places.names):,} places"
        raise sheet.error(f"{problem}; unless both sides have their names, each needs a row and a column")
    has_diagonal = any(size_of(row.at(k)) for row, k in zip(body, columns, strict=True))
    if reading is not readings[0] and (len(body) > 3 or has_diagonal):
        advice = "if so, the matrix needs names on both sides; if they are people, set flows_unit='counts'"
        sheet.doubt("the first row or column of flows could be labels", advice, settled=counted)
    sheet.note(f"its rows and columns are both in the order {listing(names)}")
    return Row(0, ("",) * columns.start + tuple(names)), names, body


def _readings(sheet: Sheet, places: Places) -> Iterator[_Reading]:
    """Each way to take labels off the top and the side so that only numbers are left; most labels first."""
    width = max(len(row.cells) for row in sheet.rows[:HEAD])
    if len(sheet.rows) > 2 * width + _SAMPLE:
        return
    remarks = [row for row in sheet.rows if sum(map(bool, row.cells)) < 3 and _WORD.search(row.cells[0])]
    rows = [row for row in sheet.rows if row not in remarks or places.count(row.cells[:1])] or sheet.rows
    filled = [k for k in range(width) if any(row.at(k) for row in rows)]
    header = [cell.removeprefix("# ") for cell in rows[0].cells if cell]  # NumPy writes it as a comment
    for has_top, has_side in itertools.product((True, False), repeat=2):
        body, columns = rows[has_top:], range(filled[0] + has_side, filled[-1] + 1)
        corner, top = (header[: -len(columns)], header[-len(columns) :]) if has_top else ([], [])
        side = [row.at(filled[0]) for row in body] if has_side else []
        is_corner = not (any(map(is_number, corner)) or places.count(corner) or 0 < len(top) < len(columns))
        are_labels = all(_count_up(own) or _are_names(own, places) for own in (top, side) if any(own))
        texts = {row.at(k) for row in body[:_SAMPLE] for k in columns} - set(_NO_FLOW)
        are_flows = sum(not is_number(text) for text in texts) <= 1  # there may be a sign such as NA
        if len(body) > 1 and len(columns) > 1 and is_corner and are_labels and are_flows:
            yield _Reading(top, side, body, columns)


def _are_names(labels: Sequence[str], places: Places) -> bool:
    """Whether most `labels` name different places. If they are numbers, all must."""
    return places.count(labels) > (len(labels) - 1 if any(map(is_number, labels)) else len(labels) / 2)


def _count_up(labels: Sequence[str]) -> bool:
    numbers = [int(found[1]) if (found := _DEFAULT_LABEL.fullmatch(label)) else -1 for label in labels]
    return numbers in (list(range(len(labels))), list(range(1, len(labels) + 1)))
