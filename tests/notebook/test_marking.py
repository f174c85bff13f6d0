"""A small class with every accident that we know, graded by the real nbgrader in one run."""

import copy
import csv
import os
import sqlite3
import subprocess
import sys
from contextlib import closing
from types import SimpleNamespace

import nbformat
import pytest
from bs4 import BeautifulSoup

from epineighbors_tools.book import ROOT
from epineighbors_tools.publishing import problem_sets
from epineighbors_tools.publishing.problem_sets import by_id
from released.records import students_copy
from typical_mistakes import MISTAKES, OTHER_NUMBERS, edit, with_a_mistake

pytestmark = [pytest.mark.thorough, pytest.mark.xdist_group("nbgrader")]
TOWNS, BOUND, GAME, DATA = problem_sets.sources()
# The automatic marks, of 16, or the reason why there are none.
EXPECTED = {
    **{("from-an-old-zip", name): 16 for name in (TOWNS, BOUND, GAME, DATA)},
    ("blank", BOUND): 0,
    ("copied-moved-and-deleted", BOUND): 16,
    ("corrected-below-the-check", BOUND): 16,
    ("damaged", BOUND): "is damaged",
    ("floor-day", GAME): 12,
    ("no-notebook", BOUND): "holds 'answers.pdf'",
    ("one-level-up", BOUND): "there is '2-a-bound.ipynb'",
    ("one-slip", GAME): 12,
    ("renamed", BOUND): 16,
    ("slip-in-a-helper", BOUND): 8,  # which the marker is told of
    ("slip-made-up-for", BOUND): 12,
    ("two-renamed", BOUND): "has no 2-a-bound.ipynb",
    ("warning", TOWNS): 16 + 2.5,  # and those of its essay
    ("wrong-set", BOUND): "NOT GRADED",
}
MARK_AN_ESSAY = """
UPDATE grade SET manual_score = 2.5, needs_manual_grade = 0 WHERE auto_score IS NULL AND notebook_id IN (
    SELECT n.id FROM submitted_notebook n JOIN submitted_assignment a ON a.id = n.assignment_id
    WHERE a.student_id = 'warning')
"""


def filled_in(released, key):
    """The released notebook with the answers of a key, which may have a mistake."""
    notebook = copy.deepcopy(released)
    for name, cell in by_id(notebook).items():
        if name.startswith(("answer", "written")):
            cell.source = "My essay." if name.startswith("written") else by_id(key)[name].source
    return notebook


def submissions(released):
    """What each student hands in, by the name of the file."""

    def right(name):
        return filled_in(released[name], problem_sets.with_key(name))

    def mistaken(name, problem):
        mistake = next(each for each in MISTAKES[name] if each[0] == problem)
        return filled_in(released[name], with_a_mistake(name, mistake))

    untidy = right(BOUND)
    cells = by_id(untidy)
    untidy.cells = [cell for cell in untidy.cells if cell not in (cells["hidden-3"], cells["answer-2"])]
    untidy.cells += [cells["answer-2"], {**cells["answer-1"], "id": "copy"}]
    noise = "    np.log(np.zeros(1))\n    print('a private note', towns)\n    ### BEGIN"
    made_up_for = edit(mistaken(BOUND, 3), "answer-4", {"lower_bound(r0, k1)": "(1 - lower_bound(r0, k1))"})
    corrected = mistaken(BOUND, 3)
    below = corrected.cells.index(by_id(corrected)["check-3"]) + 1
    corrected.cells.insert(below, nbformat.from_dict({**cells["answer-3"], "id": "copy"}))
    shared = right(BOUND)
    by_id(shared)["answer-3"].source = "def guess(): return 0.5\ndef lower_bound(r0, k): return guess()"
    by_id(shared)["answer-4"].source = "def attention_needed(r0, k1, k2): return (r0 - 1) / k2 / guess()"
    whole = {
        **{("from-an-old-zip", name): students_copy(name) for name in released},
        ("blank", BOUND): released[BOUND],
        ("copied-moved-and-deleted", BOUND): nbformat.from_dict(untidy),
        ("corrected-below-the-check", BOUND): corrected,
        ("floor-day", GAME): mistaken(GAME, 3),
        ("one-slip", GAME): mistaken(GAME, 2),
        ("slip-in-a-helper", BOUND): shared,
        ("slip-made-up-for", BOUND): made_up_for,
        ("warning", TOWNS): edit(right(TOWNS), "answer-3", {"    ### BEGIN": noise}),
        ("wrong-set", BOUND): right(DATA),
    }
    text = nbformat.writes(right(BOUND))
    return {
        **{f"{who}/{name}/{name}.ipynb": nbformat.writes(each) for (who, name), each in whole.items()},
        f"damaged/{BOUND}/{BOUND}.ipynb": text[:999],
        f"no-notebook/{BOUND}/answers.pdf": "",
        f"one-level-up/{BOUND}.ipynb": text,
        f"renamed/{BOUND}/{BOUND} (1).ipynb": text,
        f"two-renamed/{BOUND}/draft.ipynb": text,
        f"two-renamed/{BOUND}/final.ipynb": text,
    }


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """The steps of the lecturer's page, in an environment that had nothing. Set 3 has new numbers."""
    folder = tmp_path_factory.mktemp("lecturer")
    subprocess.run([sys.executable, "-m", "venv", "--without-pip", folder / "env"], check=True)
    install = [sys.executable, "-m", "uv", "pip", "install", "--quiet", "--compile-bytecode"]
    subprocess.run([*install, "--python", folder / "env", ROOT, "nbgrader==0.9.6"], check=True)
    settings = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    settings["PATH"] = f"{folder / 'env/bin'}{os.pathsep}{settings['PATH']}"
    (folder := folder / "course").mkdir()

    def run(command, status=0):
        done = subprocess.run(command.split(), cwd=folder, env=settings, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stderr

    run("epineighbors course --out .")
    source = folder / f"source/{GAME}/{GAME}.ipynb"
    numbers = OTHER_NUMBERS[GAME] | {"0.05  # the": "0.02  # the"}  # a floor within reach of the key's search
    nbformat.write(edit(nbformat.read(source, 4), "numbers-0", numbers), source)
    log = run("nbgrader generate_assignment *")
    released = {file.stem: nbformat.read(file, 4) for file in folder.glob("release/*/*.ipynb")}
    for name, text in submissions(released).items():
        (folder / "submitted" / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / "submitted" / name).write_text(text, "utf-8")
    log += run("nbgrader autograde *", status=1)  # some cannot be graded
    # The lecturer marks one essay, and then grades that student again.
    with closing(sqlite3.connect(folder / "gradebook.db")) as gradebook, gradebook:
        gradebook.execute(MARK_AN_ESSAY)
    run(f"nbgrader autograde {TOWNS} --student warning --force")
    log += run("nbgrader generate_feedback *") + run("nbgrader export")
    rows = csv.DictReader((folder / "grades.csv").read_text("utf-8-sig").splitlines())
    marks = {(row["student_id"], row["assignment"]): row for row in rows}
    return SimpleNamespace(folder=folder, log=log, released=released, marks=marks)


def test_each_student_gets_fair_marks_or_a_reason(course):
    for (student, name), expected in EXPECTED.items():
        row = course.marks[student, name]
        if isinstance(expected, str):
            assert row["score"] == "" and expected in row["remark"], row
            assert f"{student}, {name}: NOT GRADED" in course.log
        else:
            assert (float(row["score"]), float(row["max_score"])) == (expected, 20), row
            assert ("not yet marked" in row["remark"]) == (student not in ("blank", "warning")), row
    assert (course.marks["blank", GAME]["score"], course.marks["blank", GAME]["remark"]) == (
        "",
        "Nothing was handed in.",
    )


def test_the_log_names_the_student_and_the_cause(course):
    for words in (
        "copied-moved-and-deleted: The cell answer-1 was copied",
        "copied-moved-and-deleted: The cell hidden-3 was deleted",
        "copied-moved-and-deleted: Cells were moved",
        "damaged is NOT GRADED: 2-a-bound.ipynb is damaged",
        "from-an-old-zip: Its numbers are not yours",
        "renamed: '2-a-bound (1).ipynb' is graded as",
        "slip-in-a-helper: Problem 4 fails after an earlier one, and uses the student's own `guess`",
        "two-renamed is NOT GRADED: the folder has no",
        "wrong-set is NOT GRADED: it is another notebook",
        f"{GAME} has your own numbers",
    ):
        assert course.log.count(words) == 1, words
    assert course.log.count("charged twice") == 1 and "not recognized" not in course.log


def test_a_release_is_the_zips_copy_unless_it_says_that_it_differs(course):
    for name, notebook in course.released.items():
        in_the_zip = [cell.source for cell in problem_sets.for_student(problem_sets.with_key(name)).cells]
        assert ([cell.source for cell in notebook.cells] == in_the_zip) == (name != GAME)
        assert ("your lecturer's own numbers" in notebook.cells[0].source) == (name == GAME)


def test_the_marker_sees_the_key_at_each_students_own_numbers(course):
    for student, has_the_books in (("from-an-old-zip", True), ("one-slip", False)):
        graded = nbformat.read(course.folder / f"autograded/{student}/{GAME}/{GAME}.ipynb", 4)
        assert "open days gained" in graded.cells[-1].source
        assert ("[58.9 49.8]" in graded.cells[-1].source) == has_the_books


def test_feedback_explains_the_marks_and_shows_neither_the_key_nor_a_hidden_test(course):
    pages = {
        (file.parts[-3], file.stem): BeautifulSoup(file.read_text("utf-8"), "html.parser").get_text()
        for file in course.folder.glob("feedback/*/*/*.html")
    }
    assert pages.keys() == {key for key, marks in EXPECTED.items() if not isinstance(marks, str)}
    for words in ("Row i of A", "countries of other sizes", "on a second try"):
        assert words in pages["one-slip", GAME]
    assert "people[:, None]" not in pages["one-slip", GAME] and "SOLUTION" not in pages["blank", BOUND]
    assert "Towns(beta0=" not in pages["warning", TOWNS]  # the values with which its function was tested
    for (_, name), text in pages.items():
        assert "The key, at" not in text
        cells = by_id(problem_sets.with_key(name))
        shown = "\n".join(cell.source for key, cell in cells.items() if not key.startswith("hidden"))
        hidden = "\n".join(cell.source for key, cell in cells.items() if key.startswith("hidden"))
        lines = [line.strip() for line in hidden.splitlines() if "=" in line and line.strip() not in shown]
        assert lines and not [line for line in lines if line in text]
