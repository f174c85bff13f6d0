"""Released problem sets are still graded. tests/notebook/test_marking.py hands them to the real nbgrader."""

import re

import pytest

from epineighbors_tools.publishing import problem_sets
from epineighbors_tools.publishing.problem_sets import by_id
from released.records import PROBLEM_SETS, lecturers_copy, students_copy


def run(cells):
    """Run the code without its plot. A failed check raises."""
    variables = {"__name__": __name__}
    for cell in cells:
        if cell.cell_type == "code":
            exec(re.sub(r"^reported\.plot.*", "", cell.source, flags=re.M), variables)


@pytest.mark.parametrize("name", PROBLEM_SETS)
def test_a_students_copy_passes_todays_tests(name):
    """As nbgrader does, this keeps the student's answers and takes every other cell from today's set."""
    today, homework = by_id(problem_sets.with_key(name)), by_id(students_copy(name))
    assert {key for key, cell in today.items() if cell.metadata.nbgrader.grade} <= homework.keys()
    for key, cell in homework.items():
        assert cell.cell_type == today[key].cell_type
        assert cell.metadata.nbgrader.solution == today[key].metadata.nbgrader.solution
    run(cell if cell.metadata.nbgrader.solution else today[key] for key, cell in homework.items())


@pytest.mark.parametrize("name", PROBLEM_SETS)
def test_a_lecturers_copy_passes_its_own_tests_with_todays_library(name):
    run(lecturers_copy(name).cells)
