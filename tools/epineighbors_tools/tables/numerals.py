"""Numbers as people write them: a decimal point or comma, and thousands set off by the other or by spaces."""

import math
import re
from collections.abc import Sequence
from itertools import chain
from typing import Any

import numpy as np
from numpy.typing import NDArray

from epineighbors._checks import Floats

from .sheet import HEAD, ROLES, Row, Sheet, listing

_MARKS = ".,"
_MOST_SIGNS = 5  # ways of marking a suppressed number; with more, the column holds something else
_IF_SUPPRESSED = {
    "flows": "; if such cells are suppressed, set missing=0, or another value",
    "populations": "; to leave such places out, with their flows, set unknown='skip'",
}


class Stored(str):
    """A workbook's numeric cell, whose value does not depend on a decimal mark."""


class Formula(str):
    """A workbook's formula whose value was not saved. It counts as a number, until that number is needed."""


def number_text(value: Any) -> str:
    """A number from a workbook or a DataFrame, as the text of a cell."""
    return str(int(value)) if math.isfinite(value) and not value % 1 else Stored(value)


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    thousands = rf"[1-9]\d{{0,2}}([{other} '’])\d{{3}}(\1\d{{3}})*"  # 1,234,567
    lakhs = rf"[1-9]\d?([{other}]\d\d)+[{other}]\d{{3}}"  # 12,34,567
    return re.compile(rf"[-+−]?(?:(?:{thousands}|{lakhs}|\d+)(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d+)?")


_PATTERNS = {".": _pattern(".", ","), ",": _pattern(",", ".")}
_PLAIN = {".": str.maketrans("−", "-", ", '’"), ",": str.maketrans("−,", "-.", ". '’")}


def parse(text: str, mark: str) -> float | None:
    """The value of `text` if `mark` is the decimal mark, or None if it is then no number.

    >>> parse("1.234", "."), parse("1.234", ","), parse("1 234,5", ","), parse("12,5", ".")
    (1.234, 1234.0, 1234.5, None)
    """
    if text.isdecimal() or isinstance(text, Stored):
        return float(text)
    if isinstance(text, Formula):
        return math.nan
    return float(text.translate(_PLAIN[mark])) if _PATTERNS[mark].fullmatch(text) else None


def is_number(text: str) -> bool:
    """Whether `text` is a number with either decimal mark."""
    return parse(text, ".") is not None or parse(text, ",") is not None


def has_number(cells: Sequence[str]) -> bool:
    """Whether there are several `cells` and one is a number, as in a row of data."""
    return len(cells) > 1 and any(map(is_number, cells))


def has_count(row: Row) -> bool:
    """Whether `row` holds a number that is not a year, as no header does."""
    return any(is_number(cell) and not re.fullmatch(r"(19|20)\d\d", cell) for cell in row.cells)


def read_numbers(
    sheet: Sheet, rows: list[Row], columns: list[list[str]], needed: NDArray[np.bool_], missing: float | None
) -> Floats:
    """The values in `columns`, by (column, row). A faulty one is 0, unless its row is `needed`."""
    texts, rows, needed = [*chain(*columns)], rows * len(columns), np.tile(needed, len(columns))
    mark, role = _decimal_mark(sheet, rows, texts), ROLES[sheet.kind][-1]
    values = np.array([parse(text, mark) for text in texts], float)  # NaN for what is no number
    valid = (values >= 0) & (values < math.inf)
    faulty = np.flatnonzero(needed & ~valid)
    signs = [*dict.fromkeys(texts[k] for k in faulty)]
    for k in faulty:
        text, advice = texts[k], ""
        is_suppressed = values[k] < 0 or not is_number(text)
        if isinstance(text, Formula):
            advice = "; it is a formula with no stored value, so open the workbook and save it again"
        elif is_suppressed and missing is not None:
            continue
        elif is_suppressed and len(signs) <= _MOST_SIGNS and valid.any():
            advice = _IF_SUPPRESSED[sheet.kind]
        elif not is_suppressed and np.isnan(values[k]):
            advice = f", with {mark!r} as its decimal mark"
        found = f"{text!r:.60}" if text else "blank"
        raise sheet.error(f"the {role} is {found}; it must be a number, at least 0{advice}", rows[k])
    if signs:
        sheet.note(f"took suppressed cells as {missing:g} ({len(faulty):,}: {listing(signs)})")
    return np.where(valid, values, np.where(needed, missing or 0, 0)).reshape(len(columns), -1)


def _marks_allowed(text: str) -> str:
    """The decimal marks that make sense of the points and commas in `text`: "," for 12,5; both for 1,234."""
    if isinstance(text, Stored | Formula) or not ("." in text or "," in text):
        return ""
    return "".join(mark for mark in _MARKS if parse(text, mark) is not None)


def _decimal_mark(sheet: Sheet, rows: list[Row], texts: list[str]) -> str:
    """The decimal mark of `texts`. The reader's is heeded only if one of them can be read both ways."""
    example: dict[str, int] = {}  # the first text of each sort
    for k, text in enumerate(texts):
        if not text.isdecimal():
            example.setdefault(_marks_allowed(text), k)
    proven = example.keys() & set(_MARKS)
    if len(proven) == 2:
        one, other = sorted(example[mark] for mark in _MARKS)
        clash = f"{texts[other]!r} and {texts[one]!r} in row {rows[one].number}"
        raise sheet.error(f"{clash} need different decimal marks; write them alike", rows[other])
    if _MARKS not in example:
        return proven.pop() if proven else "."
    if sheet.decimal:
        return sheet.decimal
    row, text = rows[example[_MARKS]], texts[example[_MARKS]]
    if not proven:  # Other columns may tell, such as latitudes. A short cell such as 1.2 may be only a label.
        cells = (cell for line in rows[:HEAD] for cell in line.cells if len(cell) > len("1.234"))
        proven = set(map(_marks_allowed, cells)) & set(_MARKS)
    # A comma-separated file has decimal points, but a fraction of a person casts doubt on that.
    if not proven and sheet.separator == "," and not (sheet.kind == "populations" and "." in text):
        proven = {"."}
    if len(proven) != 1:
        readings = (f"{parse(text, mark):g} (decimal={mark!r})" for mark in _MARKS)
        raise sheet.error(f"{text!r} could be {' or '.join(readings)}; set decimal", row)
    (mark,) = proven
    sheet.note(f"read {text!r} in row {row.number} as {parse(text, mark):g}; if not so, set decimal")
    return mark
