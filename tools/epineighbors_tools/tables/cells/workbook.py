"""Choose a sheet of an xlsx workbook, and read its cells as text."""

import io
import re
import zipfile
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any

from ..numerals import Formula, cell_text, has_number
from ..sheet import HEAD, Cells, Sheet, key


def workbook_rows(sheet: Sheet, data: bytes, title: str | None, max_bytes: int) -> Iterator[Cells]:
    """The cells of each row of the sheet asked for; by default, of the one sheet that holds a table."""
    import openpyxl  # slow to load, and most files are text

    parts = zipfile.ZipFile(io.BytesIO(data))
    sheet.limit(sum(part.file_size for part in parts.infolist()), max_bytes, "bytes, once unpacked,")
    try:
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        has_formulas = _mentions(parts, rb"<(\w+:)?f[ >]")
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True) if has_formulas else book
        # Programs that cannot calculate store no value, or store 0 and ask the spreadsheet to calculate.
        stale = has_formulas and _mentions(parts, rb"<(\w+:)?calcPr [^>]*fullCalcOnLoad=.(1|true)")

        def rows(name: str) -> Iterator[Cells]:
            return _rows(book[name], formulas[name] if has_formulas else None, stale)

        titles = _candidates(book, rows, sheet.kind, title)
        if len(titles) == 1:
            sheet.source += f" (sheet {titles[0]})" if len(book.worksheets) > 1 else ""
            yield from rows(titles[0])
    except Exception as error:  # a damaged workbook fails in zip, zlib, XML or openpyxl, each in its own way
        raise sheet.error("this is not a readable xlsx workbook; save it as xlsx or CSV") from error
    if len(titles) > 1 or (title is not None and not titles):
        cause = "several sheets hold tables" if title is None else f"there is no sheet {title!r}"
        options = ", ".join(map(repr, (titles or book.sheetnames)[:20]))
        raise sheet.error(f"{cause}; set {sheet.kind}_sheet to one of {options}")


def _mentions(parts: zipfile.ZipFile, pattern: bytes) -> bool:
    """Whether any part of a workbook has this markup. The format does not fix the names of the parts."""
    return any(re.search(pattern, parts.read(part)) for part in parts.namelist())


def _candidates(book: Any, rows: Callable[[str], Iterator[Cells]], kind: str, title: str | None) -> list[str]:
    """The titles of the sheets that may be meant."""
    if title is not None:
        return [page.title for page in book.worksheets if key(page.title) == key(str(title))]
    visible = [page for page in book.worksheets if page.sheet_state == "visible"]
    with_tables = [page.title for page in visible if any(map(has_number, islice(rows(page.title), HEAD)))]
    named_for_kind = [title for title in with_tables if kind[:3] in key(title)]  # "Flows", "Pop. 2020"
    return named_for_kind or with_tables or [page.title for page in visible[:1]]


def _rows(page: Any, formulas: Any, is_stale: bool) -> Iterator[Cells]:
    """The values of a sheet, with a `Formula` wherever one of its `formulas` has no saved value."""
    page.reset_dimensions()  # some programs record the wrong extent
    if formulas is None:
        return (tuple(map(_text, row)) for row in page.iter_rows())

    def text(cell: Any, source: Any) -> str:
        is_unsaved = cell.value is None or (is_stale and cell.value == 0)
        lacks_value = source.data_type == "f" and is_unsaved and cell.data_type not in ("s", "str")
        return Formula(getattr(source.value, "text", source.value)) if lacks_value else _text(cell)

    formulas.reset_dimensions()
    return (tuple(map(text, *pair)) for pair in zip(page.iter_rows(), formulas.iter_rows(), strict=True))


def _text(cell: Any) -> str:
    text = "" if cell.value is None else cell_text(cell.value)
    is_code = text.isdecimal() and cell.data_type == "n" and set(cell.number_format) == {"0"}  # such as 01001
    return text.zfill(len(cell.number_format)) if is_code else text
