"""Read a pandas DataFrame, or a Parquet file, as rows of text."""

import importlib.util
import io
from collections.abc import Iterator
from typing import Any

import pandas

from ..numerals import cell_text
from ..sheet import Sheet, tidy


def parquet_frame(sheet: Sheet, data: bytes, max_cells: int, max_bytes: int) -> Any:
    """The DataFrame in a Parquet file."""
    try:
        if importlib.util.find_spec("pyarrow"):  # pandas may have another engine, which cannot look first
            facts = importlib.import_module("pyarrow.parquet").read_metadata(io.BytesIO(data))
            size = sum(facts.row_group(k).total_byte_size for k in range(facts.num_row_groups))
            if facts.num_rows * facts.num_columns > max_cells or size > max_bytes:
                raise ValueError(f"it has over {max_cells:,} cells, or {max_bytes:,} bytes once unpacked")
        return pandas.read_parquet(io.BytesIO(data))
    except ImportError:
        raise sheet.error("this is a Parquet file; to read it, run `pip install pyarrow`") from None
    except (OSError, ValueError) as error:
        raise sheet.error(f"this Parquet file cannot be read: {error}") from None


def frame_rows(sheet: Sheet, frame: Any, max_cells: int) -> Iterator[tuple[str, ...]]:
    """The headings, unless they only count from 0, and then each row. An index of names is a column."""
    frame = pandas.DataFrame(frame)
    sheet.limit(frame.size, max_cells, "cells")
    sheet.has_header = list(frame.columns) != list(range(frame.shape[1])) or frame.shape[1] == 1
    if sheet.kind == "flows" and not sheet.has_header and set(frame.index) == set(frame.columns):
        frame = frame.sort_index()  # a matrix whose rows have been sorted, but not its columns
    headings = set(map(str, frame)) if sheet.has_header else set()
    is_long = len(frame) > len(headings) and list(frame.index[:3]) == [0, 1, 2]  # as a list is
    is_coded = set(map(str, frame.index[:9])) <= headings or ("".join(headings).isdecimal() and not is_long)
    if any(frame.index.names) or frame.index.dtype.kind not in "iu" or frame.shape[1] == 1 or is_coded:
        names = [name or "" for name in frame.index.names]
        frame = frame.copy().reset_index(names=names, allow_duplicates=True)  # or pandas warns if it is wide
    if sheet.has_header:
        parts = (name if isinstance(name, tuple) else (name,) for name in frame.columns)
        yield tuple(tidy(" ".join(map(cell_text, name))) for name in parts)
    for row in frame.astype(object).where(frame.notna(), None).to_numpy():
        yield tuple(map(cell_text, row))
