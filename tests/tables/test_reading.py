import csv
import gzip
import io
import subprocess
import sys
import unicodedata
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from epineighbors.seir import read_network
from epineighbors_tools.tables.cells import opening

NAMES = ("Malmö", "Lund", "NA")
PEOPLE = [344166, 1240935, 2000]
FLOWS = [[0, 7100.25, 20], [7100.25, 0, 45], [20, 45, 0]]
POPULATIONS = "name,population\nMalmö,344166\nLund,1240935\nNA,2000\n"
ROWS = "Malmö,Lund,1200.5\nLund,Malmö,13000\nLund,NA,50\nNA,Lund,40\nMalmö,NA,40\n"
EDGES = "origin,destination,flow\n" + ROWS
MATRIX = ",Malmö,Lund,NA\nMalmö,0,1200.5,40\nLund,13000,0,50\nNA,0,40,0\n"


@pytest.fixture
def read(tmp_path):
    def read(flows=EDGES, populations=POPULATIONS, **options):
        for name, content in (("f.csv", flows), ("p.csv", populations)):
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return read_network(tmp_path / "f.csv", str(tmp_path / "p.csv"), **options)

    return read


def dense(network):
    matrix = np.zeros((len(network.names),) * 2)
    matrix[network.source, network.target] = network.flow
    return matrix.tolist()


def assert_clean(network, names=NAMES):
    assert (network.names, network.populations.tolist(), dense(network)) == (names, PEOPLE, FLOWS)


def cells(text):
    return [
        [float(c) if c[:1].isdigit() else c or None for c in row] for row in csv.reader(text.splitlines())
    ]


def workbook(formats=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, text in sheets.items():
        page = book.create_sheet(title)
        for row in cells(text):
            page.append(row)
        for cell, pattern in (formats or {}).items():
            page[cell].number_format = pattern
    book.save(stream := io.BytesIO())
    return stream.getvalue()


SAVED = {
    "clean": lambda text: text,
    **{
        name: lambda text, name=name: text.encode(name)
        for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "utf-32-be", "cp1252")
    },
    "decomposed": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "tabs": lambda text: text.replace(",", "\t"),
    "decimal comma": lambda text: text.replace(",", ";").replace(".", ","),
    "sep line": lambda text: "sep=;\n" + text.replace(",", ";"),
    "spaces": lambda text: text.replace(",", " ,\xa0"),
    "quotes": lambda text: "".join('"' + line.replace(",", '" , "') + '" \n' for line in text.splitlines()),
    "title": lambda text: "Population and flows, by county\nYear,2020\nRows,3\n\n" + text,
    "footer": lambda text: text + "Source: Statistics Sweden, 2020\n\nProvisional\n",
    "empty rows": lambda text: text.replace("\n", "\n,,\n \n"),
    "empty columns": lambda text: "".join(f",{line},,\n" for line in text.splitlines()),
    "comments": lambda text: text.replace("\nLund", "\n# checked\nLund"),
    "reversed": lambda text: "".join(",".join(line.split(",")[::-1]) + "\n" for line in text.splitlines()),
    "xlsx": lambda text: workbook(Notes="Read me", Data="A title\n\n" + text),
}


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_files_as_people_save_them(read, save):
    assert_clean(read(save(EDGES)))
    assert_clean(read(save(MATRIX)))
    assert_clean(read(populations=save(POPULATIONS)))
    assert_clean(read(save(EDGES), save(POPULATIONS)))


@pytest.mark.parametrize(
    "flows",
    [
        EDGES.upper(),
        ROWS,
        "From,To,2020\n" + ROWS,
        "hem,arbete,antal\n" + ROWS,
        "homeRegion,work_region,Trips per day\n" + ROWS,
        "origin,destination,flow\n,,people a day\n" + ROWS,
        "origin,destination,flow,source,distance\n" + ROWS.replace("\n", ",census,7\n"),
        EDGES + "Total,,14330.5\n",
        EDGES + ",,14330.5\n",
        EDGES + "Lund,All,13050\n",
        EDGES + "origin,destination,flow\nLund,Lund,9\n",
        "from/to,NA,Malmö,Lund\nLund,50,13000,x\nNA,-,,40\nMalmö,40,99,1200.5\n",
        MATRIX[1:],
        "Malmö,Lund,NA\n0,1200.5,40\n13000,0,50\n0,40,0\n",
        "Trips\n\nLund,0,13000,50\nMalmö,1200.5,0,40\nNA,40,0,0\n",
        ",Lund,Malmö,NA\n0,0,13000,50\n1,1200.5,0,40\n2,40,0,0\n",
        ",V1,V2,V3\nLund,0,13000,50\nMalmö,1200.5,0,40\nNA,40,0,0\n",
        ",0,1,2\n0,0,1200.5,40\n1,13000,0,50\n2,0,40,0\n",
        "0,1,2\n0,1200.5,40\n13000,0,50\n0,40,0\n",
        '"","V1","V2","V3"\n"1",0,1200.5,40\n"2",13000,0,50\n"3",0,40,0\n',
        '"V1" "V2" "V3"\n"1" 0 1200.5 40\n"2" 13000 0 50\n"3" 0 40 0\n',
        ",Malmö,Lund,NA\nMalmö,0,1200.5,40\nLund,13000,0,90\n",
        ",Malmö,Lund\nMalmö,0,1200.5\nLund,13000,0\nNA,40,90\n",
        "2020" + MATRIX,
        "Year,2020\n0,1200.5,40\n13000,0,50\n0,40,0\nSource: a survey\n",
        '"","V1","V2","V3"\n"1",NA,1200.5,40\n"2",13000,NA,50\n"3",0,40,NA\n',
        "# Malmö,Lund,NA\n0,1200.5,40\n13000,0,50\n0,40,0\n",
        "origin,Malmö,Lund,NA\n,0,1200.5,40\n,13000,0,50\n,0,40,0\n",
        "origin,dest,0\n" + ROWS,
        ",,0\n" + ROWS,
        "0,1,2\n" + ROWS,
        ",Malmö,Lund,NA,Total\nMalmö,0,1200.5,40,1\nLund,13000,0,50,2\nNA,0,40,0,3\nTotal,1,2,3,6\n",
        "code,name,Malmö,Lund,NA\n1,Malmö,0,1200.5,40\n2,Lund,13000,0,50\n3,NA,0,40,0\n",
        MATRIX.replace("\n", "\norigin,,,\n", 1),
    ],
)
def test_layouts_of_flows(read, flows):
    assert_clean(read(flows))


@pytest.mark.parametrize(
    "populations",
    [
        POPULATIONS.removeprefix("name,population\n"),
        POPULATIONS.replace("name,population", "region,"),
        POPULATIONS.replace("name,population", ",0"),
        POPULATIONS.replace("name,population", "0,1"),
        "Ort,Jahr,Wert\nMalmö,2020,344166\nLund,2020,1240935\nNA,2020,2000\n",
        POPULATIONS.replace("name,population", "Kommun,2020"),
        POPULATIONS.replace("population\n", "population\n,persons\n"),
        POPULATIONS.replace("\n", ",65\n"),
        POPULATIONS + "Total,1587101\n",
        POPULATIONS + ",1587101\n",
        POPULATIONS + "Skåne total,1585101\nGrand total,1587101\n",
        "id,State,County,Pop. density,POP2020\n1,S,Malmö,5,344166\n2,S,Lund,6,1240935\n3,S,NA,7,2000\n",
        'name,population\nMalmö,"344,166"\nLund,"1,240,935"\nNA,"2,000"\n',
        "name;population\nMalmö;344.166\nLund;1.240.935\nNA;2.000\n",
        "name;population\nMalmö;344 166\nLund;1\u202f240\u202f935\nNA;2'000\n",
    ],
)
def test_layouts_of_populations(read, populations):
    assert_clean(read(populations=populations))


@pytest.mark.parametrize("flows", [EDGES, ROWS, MATRIX])
def test_codes_match_with_or_without_leading_zeros(read, flows):
    def coded(text, *codes):
        for name, code in zip(NAMES, codes, strict=True):
            text = text.replace(name, code)
        return text

    codes = ("01001", "01003", "20005")
    flows, populations = coded(flows, "1001", "1003", "20005"), coded(POPULATIONS, *codes)
    assert_clean(read(flows, populations), codes)
    padded = workbook({"A2": "00000", "A3": "00000"}, Sheet=populations)
    network = read(workbook(Sheet=flows), padded, origin=1003)
    assert_clean(network, codes)
    assert network.seed.tolist() == [0, 1e-3, 0]


@pytest.mark.parametrize(
    "flows",
    [
        ",from,to,flow\n0,1,2,2\n1,2,3,4\n2,3,1,6\n",
        "1,2,2\n2,3,4\n3,1,6\n",
        ",1,2,3\n1,0,2,0\n2,0,0,4\n3,6,0,0\n",
        ",1,2,3\n0,,2,0\n1,0,,4\n2,6,0,\n",
    ],
)
def test_small_codes_are_not_mistaken_for_flows(read, flows):
    options = {"flows_columns": "1,2,3"} if flows[0] == "1" else {}
    network = read(flows, "id,population\n1,100\n2,200\n3,400\n", **options)
    assert dense(network) == [[0, 1, 3], [1, 0, 2], [3, 2, 0]]


@given(st.permutations(range(3)), st.permutations(range(3)), st.permutations(range(3)))
def test_a_matrix_is_matched_by_name(tmp_path_factory, down, across, listed):
    folder = tmp_path_factory.mktemp("order")
    rows = [["", *(NAMES[j] for j in across)], *([NAMES[i], *(FLOWS[i][j] for j in across)] for i in down)]
    (folder / "f").write_text("\n".join(",".join(map(str, row)) for row in rows), "utf-8")
    (folder / "p").write_text(
        "name,population\n" + "".join(f"{NAMES[k]},{PEOPLE[k]}\n" for k in listed), "utf-8"
    )
    network = read_network(folder / "f", folder / "p")
    assert network.names == tuple(NAMES[k] for k in listed)
    assert dense(network) == [[FLOWS[i][j] for j in listed] for i in listed]


def test_names_stay_as_they_are_written(read):
    names = ("=SUM(A1), <b>$x$</b>", "#2 Zone: east", "Total")
    flows, populations = EDGES, POPULATIONS
    for old, new in zip(NAMES, names, strict=True):
        flows, populations = flows.replace(old, f'"{new}"'), populations.replace(old, f'"{new}"')
    assert_clean(read(flows, populations), names)


def test_parameters_reach_the_network(read):
    rates = {"beta0": 0.5, "mu": 0.25, "delta": 0.2, "exposed_infectiousness": 1}
    network = read(origin=" lund", alpha=2, omega=0.5, scale=2, seed=0.01, **rates)
    assert dense(network) == (2 * np.array(FLOWS)).tolist()
    assert (network.seed.tolist(), network.alpha.tolist()) == ([0, 0.01, 0], [2, 2, 2])
    assert np.bincount(network.source, network.attention) == pytest.approx(0.5)
    assert {name: getattr(network, name) for name in rates} == rates


@pytest.mark.parametrize(
    ("flows", "options", "value"),
    [
        ("from;to;flow\nLund;NA;1,234\n", {"decimal": ","}, 1.234),
        ("from;to;flow\nLund;NA;1,234\n", {"decimal": "."}, 1234),
        ("from;to;flow\nLund;NA;1.234\nLund;Malmö;0,5\n", {}, 1234),
        ("from;to;flow;lat\nLund;NA;1,234;55,7047\n", {}, 1.234),
        ("from,to,flow\nLund,NA,1.234\n", {}, 1.234),
        ('from,to,flow\nLund,NA,"1,234"\n', {}, 1234),
        ("from,to,flow\nLund,NA,1.2E+03\n", {}, 1200),
        (workbook(Sheet="from,to,flow\nLund,NA,1.234\n"), {"decimal": ","}, 1.234),
        ("from,to,2019,2020\nLund,NA,1,2\n", {"flows_columns": ["From", "to", 2020]}, 2),
        ("a,b,c,d\nLund,NA,1,2\n", {"flows_columns": "a, b, c"}, 1),
        ("Lund,NA,1,2\n", {"flows_columns": "1,2,4"}, 2),
        ("Lund,NA,0,1\nLund,Malmö,5,6\n", {"flows_columns": "1,2,4"}, 1),
        (workbook(May=EDGES, June="from,to,flow\nLund,NA,3"), {"flows_sheet": "june"}, 3),
    ],
    ids=lambda value: "xlsx" if isinstance(value, bytes) else None,
)
def test_what_settles_an_ambiguity(read, flows, options, value):
    assert 2 * dense(read(flows, places="all", flows_unit="counts", **options))[1][2] == value


def test_one_workbook_for_both(read):
    both = workbook(Populations=POPULATIONS, Flows=MATRIX)
    assert_clean(read(both, both))


@pytest.mark.parametrize(("name", "encoding"), [("Łódź", "cp1250"), ("Москва", "cp1251")])
def test_other_code_pages_need_encoding(read, name, encoding):
    flows, populations = EDGES.replace("Malmö", name), POPULATIONS.replace("Malmö", name).encode(encoding)
    with pytest.raises(ValueError, match=r"p\.csv, line 2: .* encoding"):
        read(flows, populations)
    assert_clean(read(flows, populations, encoding=encoding), (name, "Lund", "NA"))


FAULTY_FLOWS = {
    "f.csv, row 6: the flow is '-50'": "Title\n\n" + EDGES.replace("50", "-50"),
    "row 3: the flow is '-50'": MATRIX.replace("50", "-50"),
    "row 7: the flow is blank": EDGES + "Lund,NA,\n",
    "row 2: the flow is 'n/a'": EDGES.replace("1200.5", "n/a"),
    "row 1: the flow is 'n/a'": ROWS.replace("1200.5", "n/a"),
    "row 2: the flow is '1e999'": EDGES.replace("1200.5", "1e999"),
    "row 7: 'Lunt' is not in p.csv; the nearest name is 'Lund'": EDGES + "NA,Lunt,1\n",
    "row 2: 'Oslo' is not in p.csv": "from,to,flow\nOslo,Bergen,1\n",
    "'Lunt' is not in p.csv": MATRIX.replace("Lund", "Lunt", 1),
    "row 2: 'Lunt' is not in p.csv": MATRIX.replace("Lund", "Lunt"),
    "row 3: 'Lunt' is not in p.csv": MATRIX.replace("\nLund", "\nLunt"),
    "row 2: 'column 3' is not in p.csv": MATRIX.replace("Lund", "", 1),
    "if it is a matrix, spell its names as in the populations": ",Oslo,Bergen\nOslo,0,1\nBergen,2,0\n",
    "row 2: a locality's name is blank": EDGES.replace("Malmö,Lund", ",Lund"),
    "row 3: 4 cells where 3 are expected": EDGES.replace("13000", "13,000"),
    "row 2: 5 cells where 4 are expected": "from,to,flow,note\nLund,NA,1,234,\nNA,Lund,5,\n",
    "row 3: 3 cells where 4 are expected": MATRIX.replace("13000,", ""),
    "row 4: a quotation mark": EDGES.replace("Lund,NA", '"Lund,NA'),
    "row 2: '1,234' could be 1234 (decimal='.') or 1.234 (decimal=',')": "from;to;flow\nLund;NA;1,234\n",
    "row 3: '2.5' and '1,5' in row 2": "from;to;flow\nLund;NA;1,5\nNA;Lund;2.5\n",
    "could be any of 'trips', 'people'; set flows_columns": "from,to,trips,people\nLund,NA,1,2\n",
    "the flow column is none of": "from,to,distance\nLund,NA,1\n",
    "'Mlmö' is not in p.csv": ",Mlmö,Lund,NA\nLund,13000,0,50\nNA,0,40,0\n",
    "a matrix of 4 filled rows and 4 columns, and p.csv has 3 places": "0 5 5 5\n" * 4,
    "a matrix of 2 filled rows and 3 columns": "origin,Malmö,Lund,NA\n,0,40,10\n,40,0,25\n",
    "it is a matrix of 2 filled rows and 3 columns": "Malmö,Lund,NA\n0,40,10\n40,0,25\n",
    "f.csv: it is a matrix of 2 filled rows and 3 columns": "Malmö,0,40,10\nLund,40,0,25\n",
    "a matrix of 3 filled rows and 2 columns": ",Malmö,Lund\n0,0,40\n1,40,0\n2,10,25\n",
    "it is a matrix of 3 filled rows and 2 columns": ",V1,V2\n1,0,40\n2,40,0\n3,10,25\n",
    "f.csv: it is a matrix of 2 filled rows and 3": "Malmö,Lund,NA\n,40,10\n,,25\n,,\n",
    "row 2: 2 cells where 3 are expected": "0,40,10\n40,25\n10,25,0\n",
    "this is JSON, which we do not read": '[{"from": "Lund", "to": "NA", "n": 5}]',
    "this is HTML or XML": "<!DOCTYPE html><table><tr><td>Lund,NA,5",
    "this is one of R's own files": gzip.compress(b"X\n\0\0\0\3"),
    "this is a Git LFS pointer": "version https://git-lfs.github.com/spec/v1\nsize 12",
    "row 5: 'lund' is also in row 3": MATRIX + "lund,1,2,3\n",
    "row 1: 'NA' heads two columns": MATRIX.replace("Lund", "NA", 1),
    "it must have 3 columns": "from,to\nLund,NA\n",
    "no rows under the header": "origin,destination,flow\n",
    "f.csv: the file is empty": " \n",
    "old .xls": b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1",
    "not a readable xlsx": workbook(Sheet=EDGES)[:-200],
    "set flows_sheet to one of 'May', 'June'": workbook(May=EDGES, June=EDGES),
}
FAULTY_POPULATIONS = {
    "it lists no locality with a population": "0\n",
    "'Malmö' is not in p.csv": "name,population\nLund,0\nLund,5\n",
    "p.csv, row 5: 'Lund' is also in row 3": POPULATIONS + "LUND,5\n",
    "row 4: the population is blank": POPULATIONS.replace("2000", ""),
    "row 4: the population is 'NaN'": POPULATIONS.replace("2000", "NaN"),
    "row 4: the population is '0'": POPULATIONS.replace("2000", "0"),
    "row 2: the population is 'n/a'": POPULATIONS.replace("344166", "n/a"),
    "row 5: a locality's name is blank": POPULATIONS + ",5\n",
    "row 2: '344.166' could be": POPULATIONS.replace("344166", "344.166"),
    "any of 'pop 2010', 'pop 2020'; set populations_columns": "name,pop 2010,pop 2020\nLund,1,2\n",
}
FAULTY_OPTIONS = {
    "origin 'Malmo' is not in p.csv; the nearest name is 'Malmö'": {"origin": "Malmo"},
    "scale is 0": {"scale": 0},
    "decimal is ';'": {"decimal": ";"},
    "encoding is 'ansi-ish'": {"encoding": "ansi-ish"},
    "it must list the columns for origin": {"flows_columns": "origin"},
    "it must list different columns": {"flows_columns": "origin,origin,flow"},
    "'trips' in flows_columns is none of": {"flows_columns": "origin,destination,trips"},
    "with '.' as its decimal mark": {"flows": "a;b;n\nLund;NA;1,234\nNA;Lund;2,5\n", "decimal": "."},
    "no row leads": {"flows": "from,to,n,x\nTotal,Lund,5,7\n", "populations": "name,n\nLund,900\n"},
    "there is no sheet 'June'": {"flows": workbook(May=EDGES), "flows_sheet": "June"},
}
FAULTS = (
    {message: {"flows": flows} for message, flows in FAULTY_FLOWS.items()}
    | {message: {"populations": people} for message, people in FAULTY_POPULATIONS.items()}
    | FAULTY_OPTIONS
)


@pytest.mark.parametrize("message", FAULTS)
def test_faults_are_named(read, message):
    with pytest.raises(ValueError) as refusal:
        read(**FAULTS[message])
    assert message in str(refusal.value)


def test_a_missing_file(tmp_path):
    with pytest.raises(ValueError, match=r"populations is '.*p\.csv'; No such file"):
        read_network(tmp_path / "f.csv", tmp_path / "p.csv")


@pytest.mark.parametrize("save", [str, lambda text: workbook(Sheet=text)], ids=["csv", "xlsx"])
@pytest.mark.parametrize(
    ("module", "limit", "message"),
    [
        (opening, "MAX_BYTES", "100 bytes"),
        (opening, "MAX_CELLS", "100 cells"),
        (opening, "MAX_ROWS", "100 rows"),
    ],
)
def test_limits(read, monkeypatch, save, module, limit, message):
    monkeypatch.setattr(module, limit, 100)
    with pytest.raises(ValueError, match=f"f.csv: too large; at most {message}"):
        read(save(EDGES + ROWS * 50))


def test_a_clean_balanced_network_needs_no_notes(read):
    assert read("from,to,flow\nA,B,1\nB,A,1\n", "name,population\nA,10\nB,10\n").notes == ()


def test_notes_say_what_was_done(read):
    flows = "from,to,flow\nLund,Lund,5\nLund,NA,4000\nLund,NA,2000\nEnd of report\n"
    notes = "\n".join(read(flows, POPULATIONS.encode("cp1252"), places="all", flows_repeats="sum").notes)
    for expected in (
        "p.csv: not Unicode, so read as Western European",
        "f.csv: skipped rows that hold no data ('5: End of report')",
        "within a locality were dropped (1 of them)",
        "rows that repeat an earlier pair (1) were added up",
        "imbalance was 100.0%",
        "one direction only: 1 of 1",
        "double scale",
        "watch only themselves (1): 'Malmö'",
        "than live in 'NA'",
    ):
        assert expected in notes


def test_the_books_default_network():
    data = Path(__file__).parents[2] / "book" / "data"
    network = read_network(data / "us_air_flows.csv", data / "us_air_populations.csv")
    assert (len(network.names), network.populations.sum(), network.flow.sum()) == (52, 326_538_820, 6_074_261)
    assert [network.names[k] for k in np.flatnonzero(network.mobility == 0)] == [
        "Delaware",
        "District of Columbia",
    ]


def test_importing_loads_no_spreadsheet_library():
    code = "import sys, epineighbors.seir; assert not {'pandas', 'openpyxl'} & set(sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
