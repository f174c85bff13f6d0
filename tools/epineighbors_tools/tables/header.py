"""Stage 2: the header of a list, which may have two rows or none, and the rows under it."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from .headings import EXACT, REMARK, fit
from .numerals import has_count, has_number, is_number
from .sheet import HEAD, ROLES, Known, Row, Sheet, key

ONE_TRIP_A_ROW = "if each row is one trip, count them with pandas"
_THOUSANDS = re.compile(r"\d{3}(\.\d+)?")  # what is left of 1,234.5 when it is cut at the comma


class Column(NamedTuple):
    position: int
    heading: str
    label: str | int  # for messages and options: the heading, or else the position from 1
    empty: bool = False
    numeric: bool = True  # at least half of its filled cells are numbers, so a few faults do not hide it
    short: tuple[str, ...] = ()  # the keys of its own cells in a header of two rows

    def __repr__(self) -> str:
        return repr(self.label)

    def cells(self, rows: list[Row]) -> list[str]:
        """Its cell in each of `rows`."""
        return [row.at(self.position) for row in rows]


class Table(NamedTuple):
    sheet: Sheet
    columns: list[Column]
    rows: list[Row]


def find_table(sheet: Sheet, asked: list[str], known: Known) -> Table:
    """The columns and the rows of `sheet`. The columns that were `asked` for help to find the header."""
    head, roles = sheet.rows[:HEAD], ROLES[sheet.kind]
    start = _under_headings(head, roles, asked) or _start_of_data(head, roles, known)
    if sheet.has_header and start == 0 and all(head[0].cells) and not _ages(head[0]):
        sheet.doubt("its headings look like a row of data", "read it with header=None, or rename its columns")
    start = start if sheet.has_header is None else int(sheet.has_header)
    upper = lower = Row(0, ())
    if start and len(head[start - 1].cells) > 1:  # a single cell is a title
        lower = head[start - 1]
    headings = list(filter(None, lower.cells))
    if lower.cells and start < len(head) and _spans(lower, head[start], known):
        upper, lower, start = lower, head[start], start + 1
    elif start > 1 and len(set(headings)) < len(headings) and _spans(head[start - 2], lower, known):
        upper = head[start - 2]
    rows = [row for row in sheet.rows[start:] if row.cells not in (lower.cells, upper.cells)]  # joined files
    if not rows:
        raise sheet.error("there are no rows under the header")
    one_more = all(len(row.cells) == len(lower.cells) + 1 and row.cells[-1] for row in rows)
    if sheet.separator == "\t" and lower.cells and one_more:
        lower = Row(lower.number, ("", *lower.cells))  # R writes no heading over its row names
    width = max(len(row.cells) for row in [lower, *rows[:HEAD]])
    if width < len(roles):
        advice = ONE_TRIP_A_ROW if width == 2 else "divide them by commas, semicolons, tabs or spaces"
        raise sheet.error(f"it must have {len(roles)} columns ({', '.join(roles)}); {advice}")
    check_widths(sheet, max(lower, upper, key=lambda row: len(row.cells)), rows)

    columns, above = [], ""
    for k in range(width):
        above = upper.at(k) or above  # a heading that is followed by blanks covers those too
        heading, cells = f"{above} {lower.at(k)}".strip(), [row.at(k) for row in rows[:HEAD] if row.at(k)]
        numeric = 2 * sum(map(is_number, cells)) >= len(cells) > 0
        is_unique = above or lower.cells.count(heading) == 1
        label = heading if is_unique and re.fullmatch(r"[^,;=]{1,60}", heading) else k + 1
        columns.append(Column(k, heading, label, not cells, numeric, (key(upper.at(k)), key(lower.at(k)))))
    return Table(sheet, columns, rows)


def check_widths(sheet: Sheet, header: Row, rows: list[Row]) -> None:
    """Refuse a row that a separator inside a name or a number has cut into too many cells."""
    width = len(header.cells or rows[0].cells)
    usual = max(width, min(len(row.cells) for row in rows[:HEAD]))  # every row may end in a separator
    for row in rows if sheet.separator else ():
        if len(row.cells) > width and not REMARK.match(row.cells[0]):
            cut_number = is_number(row.cells[width - 2]) and _THOUSANDS.fullmatch(row.cells[width - 1])
            if any(row.cells[width:]) or (len(row.cells) > usual and cut_number):
                advice = f"put quotes round any name or number that holds {sheet.separator!r}"
                raise sheet.error(f"{len(row.cells)} cells where {width} are expected; {advice}", row)


def _spans(upper: Row, lower: Row, known: Known) -> bool:
    """Whether `lower` holds headings too, several under one of `upper`, which covers the blanks after it."""
    has_names = any(key(cell) in known and not fit(cell, "name") for cell in lower.cells)
    if has_count(lower) or has_count(upper) or has_names or sum(map(bool, upper.cells)) < 2:
        return False
    above = [next(filter(None, upper.cells[k::-1]), "") for k, cell in enumerate(lower.cells) if cell]
    return any(heading and above.count(heading) > 1 for heading in above)


def _ages(row: Row) -> bool:
    """Whether the whole numbers in `row` count up from 0, as headings of ages do."""
    ages = [float(cell) for cell in row.cells if cell.isdecimal()]
    return len(ages) > 2 and ages[0] == 0 and ages == sorted(set(ages))


def _under_headings(head: list[Row], roles: Sequence[str], asked: list[str]) -> int | None:
    """The index under the row that has the headings `asked` for, or two usual words, or one above data."""
    scores, wanted = {}, {key(entry) for entry in asked if not key(entry).isdecimal()}
    for k, row in enumerate(head):
        if wanted and wanted <= set(map(key, row.cells)):
            return k + 1
        names_every_role = set(roles) <= set(map(key, row.cells))
        if len(row.cells) < 2 or (has_count(row) and not (names_every_role or _ages(row))):
            continue
        fits = [[fit(cell, role) for cell in row.cells] for role in roles]
        roles_named, cells_that_fit = sum(map(any, fits)), sum(map(any, zip(*fits, strict=True)))
        matches = min(roles_named, cells_that_fit)  # "from/to" alone is one match, not two
        exact = sum(EXACT in by_cell for by_cell in fits)
        above_data = k + 1 < len(head) and has_number(head[k + 1].cells)
        if matches > 1 or (exact and above_data):
            scores[k + 1] = (matches, exact, above_data)
    return max(scores, key=scores.__getitem__, default=None)


def _start_of_data(head: list[Row], roles: Sequence[str], known: Known) -> int:
    """The index of the first row of data: find a row with a number and a known name, and go up from it."""
    labels = tuple(map(str, range(sum(map(is_number, head[0].cells)))))
    has_text = not all(is_number(cell) for row in head[:2] for cell in row.cells)
    has_name = any(key(cell) in known for cell in head[0].cells if not is_number(cell))
    if has_text and not has_name and len(head) > 1 and head[0].cells[-len(labels) :] == labels:
        return 1  # pandas numbers the columns that have no heading, as in "origin,destination,0"
    known_names = [sum(key(cell) in known for cell in row.cells) for row in head]
    numeric = [k for k, row in enumerate(head) if has_number(row.cells)]
    start = min([k for k in numeric if known_names[k]] or numeric, default=0)
    counted = [k for k in numeric if has_count(head[k])]
    # A row that names both ends of a flow is data, even if its number is faulty.
    while start - 1 in counted or (start and "origin" in roles and known_names[start - 1] == 2):
        start -= 1
    return start
