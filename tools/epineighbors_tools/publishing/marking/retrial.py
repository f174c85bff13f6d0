"""Notebooks that hold the key, and are run only for their outcome. None of them is ever saved."""

import copy
import re
import textwrap

import nbformat
from nbformat import NotebookNode

from ..problem_sets import by_id, id_of
from .restoring import THEIR_NUMBERS

PASSED_ALONE = (
    "This test passes once the earlier answers are replaced by right ones, so it earns its marks.\n"
)
FOR_THE_MARKER = "for-the-marker"  # the id of the cell that has the key, and is no part of the feedback


def errors(cell: NotebookNode) -> list[NotebookNode]:
    """Those among a cell's outputs."""
    return [output for output in cell.get("outputs", []) if output.output_type == "error"]


def failed_tests(notebook: NotebookNode) -> list[str]:
    """The ids of the checks and hidden tests that failed when the notebook ran."""
    tests = {name: cell for name, cell in by_id(notebook).items() if name.startswith(("check", "hidden"))}
    return [name for name, cell in tests.items() if errors(cell)]


def _code(key: NotebookNode, *roles: str) -> list[NotebookNode]:
    """Plain copies of the key's cells whose ids begin so."""
    return [nbformat.v4.new_code_cell(cell.source) for cell in key.cells if id_of(cell).startswith(roles)]


def each_problem_alone(notebook: NotebookNode, key: NotebookNode) -> NotebookNode:
    """The student's notebook, with the set's own values and right earlier answers before each check."""
    cells, last = [], failed_tests(notebook)[-1]
    for cell in copy.deepcopy(notebook.cells):
        if check := re.fullmatch(r"check-(\d+)", id_of(cell)):
            earlier = [f"answer-{problem}" for problem in range(1, int(check[1]))]
            cells += _code(key, "numbers", "given", *earlier)
        cells.append(cell)
        if id_of(cell) == last:
            break
    return nbformat.v4.new_notebook(cells=cells, metadata=key.metadata)


def credit(notebook: NotebookNode, retried: NotebookNode) -> None:
    """Clear the error of each test that passed when it was `retried`. Nothing else crosses over."""
    for name in set(failed_tests(notebook)) - set(failed_tests(retried)):
        by_id(notebook)[name].outputs = [nbformat.v4.new_output("stream", name="stdout", text=PASSED_ALONE)]


def key_at_their_numbers(notebook: NotebookNode, key: NotebookNode) -> NotebookNode:
    """The key's answers and its calculations for the written question, at this student's numbers."""
    theirs = [nbformat.v4.new_code_cell(cell.source) for cell in notebook.cells if cell.id == THEIR_NUMBERS]
    cells = [*_code(key, "numbers"), *theirs, *_code(key, "given", "answer", "working")]
    return nbformat.v4.new_notebook(cells=cells, metadata=key.metadata)


def key_in_words(executed: NotebookNode, key: NotebookNode) -> str:
    """What the `executed` key printed, and its written answer, in Markdown."""
    last = executed.cells[-1]
    printed = "".join(output.text for output in last.outputs if output.get("name") == "stdout")
    printed += "".join(f"The key fails at these numbers: {error.ename}\n" for error in errors(last))
    written = [cell.source for cell in key.cells if id_of(cell).startswith("written")]
    return "\n\n".join(["The key, at this student's numbers:", textwrap.indent(printed, "    "), *written])
