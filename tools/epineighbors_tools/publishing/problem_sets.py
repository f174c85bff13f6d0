"""The problem sets as notebooks for nbgrader. docs/authoring.md says what each cell tag does."""

import copy
import re
from pathlib import Path

import jupytext
import nbformat
from nbformat import NotebookNode

from ..book import BOOK
from .execute import KERNEL

POINTS = {"check": 1, "hidden": 3, "written": 4}
HIDDEN = "# Hidden tests, on other values, run here when your work is graded."
NUMBERS = "numbers-0"  # the id of the cell that a lecturer may change
CONFIGURATION = """from epineighbors.coursework import configure_nbgrader

c = get_config()  # noqa: F821
c.CourseDirectory.course_id = "outbreaks-next-door"
c.ClearSolutions.code_stub = {"python": "# Your code here\\nraise NotImplementedError"}
c.Execute.timeout = 300  # seconds for a cell, since a student's search may be slow
configure_nbgrader(c)  # keep this line: without it, feedback shows the hidden tests
"""


def sources() -> dict[str, Path]:
    """Each set's MyST file, by its name."""
    return {file.stem: file for file in sorted((BOOK / "course" / "sets").glob("*.md"))}


def id_of(cell: NotebookNode) -> str:
    """The name under which nbgrader knows a cell, such as "check-2"; empty for a student's own."""
    return str(cell.metadata.get("nbgrader", {}).get("grade_id", ""))


def by_id(notebook: NotebookNode) -> dict[str, NotebookNode]:
    """The cells that nbgrader knows, in order."""
    return {id_of(cell): cell for cell in notebook.cells if id_of(cell)}


def with_key(name: str) -> NotebookNode:
    """The lecturer's notebook, with the solutions, the hidden tests and nbgrader's metadata."""
    notebook = jupytext.reads(sources()[name].read_text("utf-8"), "md:myst")
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL})
    problem = 0
    for number, cell in enumerate(notebook.cells, 1):
        (role,) = cell.metadata.pop("tags", ["text"])
        cell.id = f"cell-{number}"
        problem += role == "answer"
        if role == "answer" and cell.cell_type == "markdown":
            role = "written"
        if role == "hidden":
            cell.source = f"{HIDDEN}\n### BEGIN HIDDEN TESTS\n{cell.source}\n### END HIDDEN TESTS"
        is_solution = role in ("answer", "working", "written")
        cell.metadata.nbgrader = nbformat.from_dict(
            {
                "schema_version": 3,
                "grade_id": f"{role}-{number if role == 'text' else problem + (role == 'working')}",
                "solution": is_solution,
                "locked": not is_solution,
                "grade": role in POINTS,
                "task": False,
                **({"points": POINTS[role]} if role in POINTS else {}),
            }
        )
    return notebook


def for_student(key: NotebookNode) -> NotebookNode:
    """The same without the key, as nbgrader would release it, so that the build needs no nbgrader."""
    notebook = copy.deepcopy(key)
    for cell in notebook.cells:
        stub = r"\1# Your code here\n\1raise NotImplementedError"
        cell.source = re.sub(r"( *)### BEGIN SOLUTION.*?### END SOLUTION", stub, cell.source, flags=re.S)
        cell.source = cell.source.partition("\n### BEGIN HIDDEN TESTS")[0]
        if cell.cell_type == "markdown" and cell.metadata.nbgrader.solution:
            cell.source = "YOUR ANSWER HERE"
        cell.metadata.deletable, cell.metadata.editable = False, cell.metadata.nbgrader.solution
    return notebook
