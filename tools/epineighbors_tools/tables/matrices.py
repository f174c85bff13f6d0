"""Stages 2 and 3 for a matrix of flows, which may have names on two sides, on one, or on none."""

import difflib
import re
from collections.abc import Sequence

from .header import check_widths
from .headings import is_total
from .numerals import has_count, is_number
from .places import Places
from .selection import Selection, implied, without_remarks
from .sheet import HEAD, Row, Sheet, listing

_SAMPLE = 10  # rows under a header that are enough to tell a matrix from a list
_NO_FLOW = ("", "-", "–", "—")
_COUNTING = re.compile(r"[VX\[,]*(\d+)[,\]]*")  # the labels that pandas and R give: 0, 1, V1, X1, [,1]

_Matrix = tuple[Row, int, list[Row]]  # the names along the top, the column with those of the side, the rows


def matrix_as_list(sheet: Sheet, places: Places, max_links: int) -> Selection | None:
    """If `sheet` is a matrix, a list with a row for each of its cells that is not zero."""
    if not (found := _named_by_position(sheet, places) or _named_on_both_sides(sheet, places)):
        return None
    across, down = _axes(sheet, places, found)
    entries, blanks = [], 0
    for start, row in down.items():
        for end, column in across.items():
            if (text := row.at(column)) in ("0", "0.0"):
                continue
            diagonal = places.find(start) == places.find(end)
            if text in _NO_FLOW or (diagonal and not is_number(text)):
                blanks += not diagonal
            else:
                entries.append(Row(row.number, (start, end, text)))
        sheet.limit(len(entries), max_links, "links")
    if blanks:
        sheet.note(f"took blank cells and dashes as no flow ({blanks:,})")
    return implied(sheet, entries, ["row", "column", "cell"], is_matrix=True)


def _named_by_position(sheet: Sheet, places: Places) -> _Matrix | None:
    """A square of numbers in which a side lacks names. It takes the other side's, or the populations'."""

    def mostly_names(labels: Sequence[str]) -> bool:
        count = sum(places.find(label) is not None for label in labels)
        return 2 * count > len(labels) and (count == len(labels) or not only_counts(labels))

    def only_counts(labels: Sequence[str]) -> bool:
        numbers = [int(found[1]) if (found := _COUNTING.fullmatch(label)) else -1 for label in labels]
        return numbers in (list(range(len(labels))), list(range(1, len(labels) + 1)))

    filled = [k for k in range(len(sheet.rows[-1].cells)) if any(row.at(k) for row in sheet.rows[-HEAD:])]
    for columns in (filled[1:], filled):  # with labels down the side, and without
        size = len(columns)
        if not 2 <= size <= len(sheet.rows):
            continue
        above, body = sheet.rows[:-size], sheet.rows[-size:]
        header = list(filter(None, above[-1].cells)) if above else []
        top, titles = (header[-size:], above[:-1]) if len(header) >= size else ([], above)
        side = [row.at(filled[0]) for row in body] if columns != filled else []
        named = [own for own in (top, side) if mostly_names(own)]
        cells = [row.at(k) for row in body[:_SAMPLE] for k in columns]
        if len(named) == 2:
            return None
        has_labels = all(mostly_names(labels) or only_counts(labels) for labels in (top, side))
        has_data = any(has_count(row) and sum(map(bool, row.cells)) > 2 for row in titles)
        if has_data or not has_labels or not all(is_number(cell) or cell in _NO_FLOW for cell in cells):
            continue
        ends = [row.at(k) for row in body for k in filled[:2]]
        fits = size == len(places.names)
        if len(filled) > 2 and (None not in map(places.find, ends) or (not fits and mostly_names(ends))):
            return None  # it is a short list of codes
        if not (named or fits):
            sizes = f"{size:,} places, but {places.sheet.source} has {len(places.names):,}"
            raise sheet.error(f"it is a matrix for {sizes}; without names, each needs a row and a column")
        names = named[0] if named else places.names
        order = "both sides in the same order" if named else f"in the order of {places.sheet.source}"
        sheet.note(f"took the numbers for a matrix from row to column, {order}")
        rows = [Row(row.number, (name, *map(row.at, columns))) for name, row in zip(names, body, strict=True)]
        return Row(0, ("", *names)), 0, rows
    return None


def _named_on_both_sides(sheet: Sheet, places: Places) -> _Matrix | None:
    in_r = {re.sub(r"^(?=\d)", "X", re.sub(r"\W", ".", name)): name for name in places.names}  # R's headings
    for k, header in enumerate(sheet.rows[:HEAD]):
        header = Row(header.number, tuple(in_r.get(cell, cell) for cell in header.cells))
        if len(set(map(places.find, header.cells)) - {None}) < 2:
            continue
        below = sheet.rows[k + 1 : k + 1 + _SAMPLE]
        if sheet.separator and below and all(header.cells) and len(below[0].cells) == len(header.cells) + 1:
            header = Row(header.number, ("", *header.cells))  # R writes no corner cell
        named = {c for c, cell in enumerate(header.cells) if places.find(cell) is not None}
        under_names = (row.at(c) for row in below for c in named)
        if any(places.find(cell) is not None and not is_number(cell) for cell in under_names):
            return None  # a list without a header has more names there, where a matrix has numbers
        others = [c for c in range(len(header.cells) + 1) if c not in named]
        names_down = {c: len({places.find(row.at(c)) for row in below} - {None}) for c in others}
        side = max(others, key=names_down.__getitem__)
        numbers = sum(map(is_number, header.cells))
        two_codes_and_a_flow = is_number(header.at(side)) and numbers > 1
        if names_down[side] and not two_codes_and_a_flow:
            return header, side, sheet.rows[k + 1 :]
        if numbers:
            return None  # the data have begun, whereas a title that names two places is passed over
    return None


def _axes(sheet: Sheet, places: Places, matrix: _Matrix) -> tuple[dict[str, int], dict[str, Row]]:
    """The column of each place that has one, and likewise the row. Unknown places are among them."""
    header, side, body = matrix
    columns: dict[int, int] = {}
    for column, name in enumerate(header.cells):
        if (place := places.find(name)) is not None and columns.setdefault(place, column) != column:
            raise sheet.error(f"{name!r} heads two columns", header)
    check_widths(sheet, header, body)
    down: dict[str, Row] = {}
    for row in without_remarks(sheet, body, [side], min(columns.values(), default=1), places.index):
        name = row.at(side) if (place := places.find(row.at(side))) is None else places.names[place]
        if place is None and is_total(name or row.cells[0]):
            sheet.note(f"skipped the totals in row {row.number}")
        elif down.setdefault(name, row) is not row and place is not None:
            raise sheet.error(f"{row.at(side)!r} is also in row {down[name].number}", row)
        elif place is not None and sheet.separator and len(row.cells) <= max(columns.values()):
            raise sheet.error(f"{len(row.cells)} cells where {len(header.cells)} are expected", row)
    across = {places.names[place]: column for place, column in columns.items()}
    lacking, skipped = [name for name in places.names if name not in across], []
    for column, name in enumerate(header.cells):
        if not name or column == side or column in across.values():
            continue
        misspelt = down.keys() & lacking or difflib.get_close_matches(name, lacking, cutoff=0.75)
        if name in down or (misspelt and column > side and not is_total(name)):
            across[name] = column
        else:
            skipped.append(name)
    if skipped:
        sheet.note(f"skipped columns that name no locality ({listing(skipped)})")
    return across, down
