"""Notebooks that hold the key, and are run only for their outcome. None of them is ever saved."""

import copy
import re
import textwrap

import nbformat
from nbformat import NotebookNode

from ..problem_sets import by_id, id_of
from .restoring import THEIR_NUMBERS, functions, versions

PASSED_ALONE = (
    "This test earns its marks on a second try, with right answers to the earlier problems "
    "or with your last version of this one.\n"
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


def with_last_versions(notebook: NotebookNode, key: NotebookNode) -> NotebookNode | None:
    """The notebook with each failed answer's last version copied above its check; None if none is below."""
    other, ids = copy.deepcopy(notebook), list(map(id_of, notebook.cells))
    for problem in _failed_problems(notebook):
        below = notebook.cells[ids.index(f"check-{problem}") :]
        if later := versions(by_id(key)[f"answer-{problem}"], below):
            check = list(map(id_of, other.cells)).index(f"check-{problem}")
            other.cells.insert(check, nbformat.v4.new_code_cell(later[-1].source))
    return other if len(other.cells) > len(ids) else None


def _failed_problems(notebook: NotebookNode) -> list[str]:
    return sorted({name.split("-")[1] for name in failed_tests(notebook)})


def shared_helpers(notebook: NotebookNode, key: NotebookNode) -> list[str]:
    """A remark for each failed problem that may have inherited a slip, through a student's own function.

    The key has no right version of such a function, so a second try cannot tell.
    """
    remarks = []
    for problem in _failed_problems(notebook)[1:]:
        answer = by_id(notebook)[f"answer-{problem}"]
        helpers = set(functions(*notebook.cells)) - set(functions(answer, *key.cells))
        if used := sorted(helpers & set(re.findall(r"\w+", answer.source))):
            names = ", ".join(f"`{name}`" for name in used)
            remarks.append(
                f"Problem {problem} fails after an earlier one, and uses the student's own {names}. "
                "If one slip was charged twice, override the mark."
            )
    return remarks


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
    printed += "".join(f"The key fails at these numbers: {error.evalue}\n" for error in errors(last))
    written = [cell.source for cell in key.cells if id_of(cell).startswith("written")]
    return "\n\n".join(["The key, at this student's numbers:", textwrap.indent(printed, "    "), *written])
