"""A graded notebook, as it may go back to its student."""

import ast

import nbformat
from nbformat import NotebookNode

from ..problem_sets import HIDDEN, id_of
from .retrial import FOR_THE_MARKER, PASSED_ALONE, errors


def without_the_key(notebook: NotebookNode) -> NotebookNode:
    """Take out the marker's cell, the hidden tests and every output but the reason for an error.

    A traceback would quote the hidden tests, and what a function prints would show their values.
    """
    notebook.cells = [cell for cell in notebook.cells if cell.get("id") != FOR_THE_MARKER]
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        is_hidden = id_of(cell).startswith("hidden")
        lines = [
            _hint(error, cell) if is_hidden else f"{error.ename}: {error.evalue}" for error in errors(cell)
        ]
        if any(output.get("text") == PASSED_ALONE for output in cell.outputs):
            lines.append(PASSED_ALONE)
        cell.outputs = [nbformat.v4.new_output("stream", name="stdout", text=line) for line in lines]
        if is_hidden:
            cell.source = HIDDEN
    return notebook


def _hint(error: NotebookNode, tests: NotebookNode) -> str:
    """The message of the failed test, if it is one that the set has written out."""
    messages = {node.value for node in ast.walk(ast.parse(tests.source)) if isinstance(node, ast.Constant)}
    if error.ename == "AssertionError" and error.evalue in messages:
        return f"A hidden test failed. {error.evalue}"
    return f"A hidden test ended with {error.ename}."
