"""Dates, known by their look and not by their heading."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

_DAY = r"\d{4}[-/.]\d\d?[-/.]\d\d?|\d\d?[-/.]\d\d?[-/.]\d\d(?:\d\d)?|20\d\d[01]\d[0-3]\d"
_LONGER = r"(?:19|20)\d\d(?:[-/]\d\d?|-?[MQW]\d\d?|[01]\d)?"  # 2020, 2020-03, 2020Q1, 202003
_MONTH = r"[^\W\d]+"  # its name, in any language
_WORDED = rf"\d\d?\W*{_MONTH}\W*(20)?\d\d|{_MONTH}\W+(\d\d?\W+)?20\d\d|20\d\d(\W*{_MONTH}\W*\d\d?)+\D?"
_DATE = re.compile(rf"({_DAY}|{_LONGER}|{_WORDED})(?:[ T]\d.*)?")
_UNIX_TIME = re.compile(r"(1\d{9})(?:\d{3})?")  # seconds or milliseconds since 1970


def day(cell: str) -> str:
    """The day or the longer period in `cell`, or "" if it has none. The hours of one day do add up.

    >>> day("2021-03-01 08:00"), day("1614556800"), day("2020Q1"), day("Leeds")
    ('2021-03-01', '2021-03-01', '2020Q1', '')
    """
    if seconds := _UNIX_TIME.fullmatch(cell):
        return datetime.fromtimestamp(int(seconds[1]), UTC).date().isoformat()
    return date[1] if (date := _DATE.fullmatch(cell)) else ""


def are_dates(cells: Sequence[str]) -> bool:
    """Whether every cell that is filled holds a date."""
    return any(cells) and all(day(cell) for cell in cells if cell)
