"""Judge the executed chapters against the claims file and against the pins.

A verdict says whether we agree with a paper. A pin says whether we still agree with ourselves: it is a value,
or the data of a figure, as it was when an author last looked at it.
"""

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path

import numpy as np
import pandas
from nbformat import NotebookNode

from . import claims
from .book import BOOK, BookError
from .execute import read_executed
from .page import attached

PINS = BOOK / "pins"
RELATIVE, ABSOLUTE = 1e-4, 1e-7  # allowed drift: well above round-off, well below any published digit
PINNED_COLUMNS = ["panel", "series", "x", "y", "z"]

Problem = tuple[str, str, str, str]  # name, what is wrong, expected, found


def outputs(notebook: NotebookNode, kind: str) -> list[NotebookNode]:
    """The notebook's outputs of one kind: "claim" or "figure"."""
    return [out for cell in notebook.cells for out in cell.get("outputs", []) if kind in attached(out)]


def records(notebook: NotebookNode) -> list[claims.Record]:
    """The claims that a notebook displays, judged anew from the values that it shows."""
    facts = map(attached, outputs(notebook, "claim"))
    return [claims.ledger()[fact["claim"]].record(*fact["values"]) for fact in facts]


def judge(folders: Mapping[str, Path], *, renew: bool = False) -> list[claims.Record]:
    """Every claim with its verdict. Raises `BookError` with a table of whatever is not as expected.

    With `renew`, the pins are written instead of compared, provided that nothing else is wrong.
    """
    notebooks = {name: read_executed(folder) for name, folder in folders.items()}
    shown = [record for notebook in notebooks.values() for record in records(notebook)]
    figures = {
        fact["figure"]: folders[name] / "figures" / fact["figure"]
        for name, notebook in notebooks.items()
        for fact in map(attached, outputs(notebook, "figure"))
    }
    values = {record["id"]: [record["computed"], record["computed_with_change"]] for record in shown}
    problems = [*_verdicts(shown), *_missing(figures)]
    if renew and not problems:
        _renew(values, figures)
    elif not renew:
        problems += [*_drifted(values), *_moved(figures)]
    if problems:
        table = pandas.DataFrame(problems, columns=["claim or figure", "problem", "expected", "found"])
        widths = [max(len(name), *table[name].str.len()) for name in table]
        rows = [table.columns, ["-" * width for width in widths], *problems]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        raise BookError(
            "The book disagrees with its ledger.\n\n"
            + "\n".join(lines)
            + "\n\nIf the new results are right, "
            "mend verdicts in book/claims.yaml and renew the pins with `make pins`."
        )
    order = list(claims.ledger())
    return sorted(shown, key=lambda record: order.index(record["id"]))


def _verdicts(shown: list[claims.Record]) -> Iterator[Problem]:
    for name, claim in claims.ledger().items():
        found = [record for record in shown if record["id"] == name]
        if len(found) != 1:
            problem = "recorded more than once" if found else "not recorded"
            yield name, problem, f"once in {claim.chapter}", f"{len(found)} times"
        elif found[0]["verdict"] != claim.expected:
            yield name, "verdict changed", claim.expected, found[0]["verdict"]


def _missing(figures: Mapping[str, Path]) -> Iterator[Problem]:
    for name, chapter in claims.figures().items():
        stem = figures.get(name)
        if stem is None or not all(Path(f"{stem}.{kind}").is_file() for kind in ("png", "pdf", "csv")):
            yield name, "figure missing", f"in {chapter}", "none"
    for name in figures.keys() - claims.figures().keys():
        yield name, "figure not listed", "in claims.yaml", "none"


def _drifted(values: Mapping[str, list[float | None]]) -> Iterator[Problem]:
    file = PINS / "claims.json"
    pinned = json.loads(file.read_text("utf-8")) if file.is_file() else {}
    for name, pair in values.items():
        for pin, value in zip(pinned.get(name, [None, None]), pair, strict=True):
            if value is None:
                continue
            if pin is None:
                yield name, "not pinned", "", f"{value:.7g}"
            elif not math.isclose(pin, value, rel_tol=RELATIVE, abs_tol=ABSOLUTE):
                yield name, "value drifted", f"{pin:.7g}", f"{value:.7g}"


def _plotted(file: Path) -> pandas.DataFrame:
    """A figure's data, without columns that it leaves empty."""
    frame = pandas.read_csv(file, dtype={"panel": str, "series": str}, keep_default_na=False, na_values=[""])
    return frame.filter(PINNED_COLUMNS).dropna(axis=1, how="all")


def _moved(figures: Mapping[str, Path]) -> Iterator[Problem]:
    for name, stem in figures.items():
        if not (PINS / f"{name}.csv").is_file():
            yield name, "not pinned", "", "a figure"
        elif (file := Path(f"{stem}.csv")).is_file() and (
            difference := _difference(_plotted(PINS / file.name), _plotted(file))
        ):
            yield name, *difference


def _difference(pin: pandas.DataFrame, now: pandas.DataFrame) -> tuple[str, str, str] | None:
    """The first point that moved. Drift is measured against the largest value of its series."""
    if pin.shape != now.shape or list(pin) != list(now):
        return "data moved", f"{len(pin)} points of {', '.join(pin)}", f"{len(now)} of {', '.join(now)}"
    for column in pin:
        old, new = pin[column], now[column]
        same = (old.astype(str) == new.astype(str)) | (old.isna() & new.isna())
        if old.dtype.kind in "if" and new.dtype.kind in "if":
            scale = old.abs().replace(np.inf, 0).groupby([pin.panel, pin.series]).transform("max")
            same |= (old - new).abs() <= RELATIVE * scale + ABSOLUTE
        if not same.all():
            row = same.idxmin()
            return f"data moved: {column} of {pin.series[row]:.30}", f"{old[row]!s:.30}", f"{new[row]!s:.30}"
    return None


def _renew(values: Mapping[str, list[float | None]], figures: Mapping[str, Path]) -> None:
    PINS.mkdir(exist_ok=True)
    lines = [
        f"{json.dumps(name)}: {json.dumps([value and float(f'{value:.7g}') for value in pair])}"
        for name, pair in sorted(values.items())
    ]
    (PINS / "claims.json").write_text("{\n" + ",\n".join(lines) + "\n}\n", "utf-8")
    for old in PINS.glob("*.csv"):
        old.unlink()
    for name, stem in figures.items():
        data = _plotted(Path(f"{stem}.csv"))
        data.to_csv(PINS / f"{name}.csv", index=False, float_format="%.6g", lineterminator="\n")
