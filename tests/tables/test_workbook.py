"""Formulas in a workbook, whatever its parts are called."""

import io
import re
import zipfile

import openpyxl
import pandas as pd
import pytest

from epineighbors.seir import read_network

PEOPLE = pd.DataFrame({"name": ["Ayr", "Bath"], "population": [46000, 94000]})
RENAMINGS = [{}, {"workbook.xml": "workbook2.xml"}, {"worksheets/": "pages/"}]


def workbook(file, stored, renamed):
    """One flow is a formula with this `stored` value. openpyxl marks the file as never calculated."""
    book = openpyxl.Workbook()
    for row in (["origin", "destination", "flow"], ["Ayr", "Bath", "=60*2"], ["Bath", "Ayr", 100]):
        book.active.append(row)
    book.save(stream := io.BytesIO())
    with zipfile.ZipFile(stream) as old, zipfile.ZipFile(file, "w") as new:
        for name in old.namelist():
            text = re.sub(r"</f><v ?/>|</f><v></v>", f"</f><v>{stored}</v>", old.read(name).decode())
            for before, after in renamed.items():
                name, text = name.replace(before, after), text.replace(before, after)
            new.writestr(name, text)
    return file


@pytest.mark.parametrize("renamed", RENAMINGS)
def test_a_formula_counts_as_its_stored_value(tmp_path, renamed):
    assert read_network(workbook(tmp_path / "f.xlsx", 120, renamed), PEOPLE).flow.tolist() == [110, 110]


@pytest.mark.parametrize("renamed", RENAMINGS)
@pytest.mark.parametrize("stored", ["", 0])
def test_a_formula_that_was_never_calculated_is_refused(tmp_path, stored, renamed):
    with pytest.raises(ValueError, match="with no stored value"):
        read_network(workbook(tmp_path / "f.xlsx", stored, renamed), PEOPLE)


def test_a_formula_that_was_calculated_may_be_zero(tmp_path):
    calculated = workbook(tmp_path / "f.xlsx", 0, {'fullCalcOnLoad="1"': ""})
    assert read_network(calculated, PEOPLE).flow.tolist() == [50, 50]


def test_a_hidden_sheet_is_passed_over(tmp_path):
    book = openpyxl.load_workbook(workbook(tmp_path / "f.xlsx", 120, {}), data_only=True)
    book.copy_worksheet(book.active).sheet_state = "hidden"
    book.save(tmp_path / "f.xlsx")
    assert read_network(tmp_path / "f.xlsx", PEOPLE).flow.tolist() == [110, 110]
