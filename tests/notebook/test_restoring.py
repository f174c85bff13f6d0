"""Putting a submitted notebook back in order. test_marking.py has nbgrader grade such notebooks."""

import copy
import random

import nbformat
import pytest

from epineighbors_tools.publishing import problem_sets
from epineighbors_tools.publishing.marking import folders, restoring
from epineighbors_tools.publishing.problem_sets import by_id, id_of

KEY = problem_sets.with_key("2-a-bound")


@pytest.fixture
def homework():
    notebook = problem_sets.for_student(KEY)
    for name, cell in by_id(notebook).items():
        if cell.metadata.nbgrader.solution:
            cell.source += f"\n# my {name}"
    return notebook


def place(notebook, name):
    return list(map(id_of, notebook.cells)).index(name)


def sources(notebook):
    return [cell.source for cell in notebook.cells]


def test_a_notebook_in_order_gets_no_remark(homework):
    notebook, remarks = restoring.restored(homework, KEY)
    assert not remarks and list(map(id_of, notebook.cells)) == list(by_id(KEY))


@pytest.mark.parametrize("seed", range(40))
def test_after_any_accidents_the_set_is_whole_and_no_work_is_lost(homework, seed):
    chance, cells = random.Random(seed), homework.cells
    for number in range(6):
        at, to = chance.randrange(len(cells)), chance.randrange(len(cells))
        accident = chance.choice(["copy", "move", "delete", "add"])
        if accident == "copy":
            cells.insert(to, copy.deepcopy(cells[at]))
            cells[to].source += f"\n# my copy {number}" * cells[to].metadata.get("editable", True)
        elif accident == "move":
            cells.insert(to, cells.pop(at))
        elif accident == "delete":
            del cells[at]
        else:
            cells.insert(to, nbformat.v4.new_code_cell(f"# my own {number}"))
    notebook, _ = restoring.restored(homework, KEY)
    nbformat.validate(notebook)
    assert [name for name in map(id_of, notebook.cells) if name] == list(by_id(KEY))
    assert {text for text in sources(homework) if "# my" in text} <= set(sources(notebook))
    assert not [text for text in sources(notebook) if "SOLUTION" in text]


def test_the_copy_that_counts_is_the_one_that_the_student_saw_tested(homework):
    mine, backup = by_id(homework)["answer-2"], copy.deepcopy(by_id(homework)["answer-2"])
    backup.source = "def constant_of_motion(S, Y, r0, k): ...  # an old try"
    homework.cells.append(backup)
    homework.cells.insert(place(homework, "check-2"), by_id(problem_sets.for_student(KEY))["answer-2"])
    notebook, remarks = restoring.restored(homework, KEY)
    assert by_id(notebook)["answer-2"].source == mine.source and notebook.cells[-1].source == backup.source
    assert remarks == ["The cell answer-2 was copied. Any copy that differs is kept as a plain cell."]


def test_a_helper_moves_back_with_its_answer(homework):
    answer = homework.cells.pop(place(homework, "answer-1"))
    homework.cells += [nbformat.v4.new_code_cell("helper = 1"), answer]
    notebook, _ = restoring.restored(homework, KEY)
    assert sources(notebook).index("helper = 1") < place(notebook, "answer-1")


def test_an_essay_beside_its_empty_cell_is_left_for_the_marker(homework):
    by_id(homework)["written-5"].source = "YOUR ANSWER HERE"
    assert by_id(restoring.restored(homework, KEY)[0])["written-5"].source == "YOUR ANSWER HERE"
    homework.cells.append(nbformat.v4.new_markdown_cell("My essay."))
    assert "nearby" in by_id(restoring.restored(homework, KEY)[0])["written-5"].source


def test_an_untouched_cell_does_not_overwrite_the_answer_above_it():
    homework = problem_sets.for_student(KEY)
    mine = nbformat.v4.new_code_cell(by_id(KEY)["answer-3"].source)
    homework.cells.insert(place(homework, "answer-3"), mine)
    cells = by_id(restoring.restored(homework, KEY)[0])
    assert "NotImplementedError" not in cells["answer-3"].source
    assert "NotImplementedError" in cells["answer-2"].source


def test_our_copy_of_a_renamed_file_follows_it_and_no_other_file_is_replaced(tmp_path):
    renamed, wanted = tmp_path / "mine (1).ipynb", folders.expected(tmp_path)
    for text in ("first try", "second try"):
        renamed.write_text(text)
        assert folders.copy_an_only_notebook(tmp_path) == renamed and wanted.read_text() == text
    wanted.write_text("mended by the lecturer")
    assert not folders.copy_an_only_notebook(tmp_path) and wanted.read_text() == "mended by the lecturer"
