"""Lay a submitted notebook out as it was handed out, whatever was copied, moved or deleted in it."""

import ast
import copy
import re

import nbformat
from nbformat import NotebookNode

from ..problem_sets import by_id, for_student, id_of

THEIR_NUMBERS = "their-numbers"  # the id of the cell that holds them, if they are not the lecturer's
_DELETED = "This cell was deleted, and has been put back. The answer may be in a cell nearby."
_LEFT_EMPTY = "This cell was left as it came. The answer may be in a cell nearby."


class CannotBeGraded(Exception):
    """The message says why."""


def restored(handed_in: NotebookNode, key: NotebookNode) -> tuple[NotebookNode, list[str]]:
    """The set with the student's answers and own cells in it, and a sentence for each repair."""
    _refuse_another_notebook(handed_in, key)
    blank, order = by_id(for_student(key)), list(by_id(key))
    kept, remarks = _originals(handed_in, blank)
    own = _own_cells(handed_in, kept, blank)
    all_own = [cell for near in own for cell in near]

    cells = []
    for place, (name, original) in enumerate(by_id(key).items()):
        cell, theirs = copy.deepcopy(original), kept.get(name)
        if cell.metadata.nbgrader.solution and theirs is None:
            cell.source = f"# {_DELETED}" if cell.cell_type == "code" else _DELETED
        elif cell.metadata.nbgrader.solution and theirs is not None:
            cell.source = theirs.source
            if "attachments" in theirs and cell.cell_type == "markdown":
                cell.attachments = theirs.attachments
        # nbgrader would give an untouched cell 0 and no second look, though the essay may be beside it.
        has_text_nearby = any(each.cell_type == "markdown" for near in own[place - 1 :] for each in near)
        if name.startswith("written") and cell.source == blank[name].source and has_text_nearby:
            cell.source = _LEFT_EMPTY
        if name.startswith("answer") and cell.source == blank[name].source and versions(cell, all_own):
            cell.source = f"# {_LEFT_EMPTY}"  # or it would overwrite an answer in a cell above it
        # A check and its hidden tests see the same version of an answer.
        cells += [cell, *own[place]] if name.startswith("hidden") else [*own[place], cell]
        if name.startswith("numbers") and theirs is not None and not same_code(theirs.source, cell.source):
            cells.append(nbformat.v4.new_code_cell(theirs.source, id=THEIR_NUMBERS))
            remarks.append(
                "Its numbers are not yours: the student changed them, or worked from student.zip. The tests "
                "are the same, but judge the written answer on the student's own numbers."
            )
    if list(kept) != sorted(kept, key=order.index):
        remarks.append("Cells were moved, and have been put back in order.")
    return nbformat.v4.new_notebook(cells=cells + own[-1], metadata=key.metadata), remarks


def same_code(one: str, other: str) -> bool:
    """Whether two cells differ at most in their comments and layout."""
    try:
        return ast.dump(ast.parse(one)) == ast.dump(ast.parse(other))
    except SyntaxError:
        return one == other


def functions(*cells: NotebookNode) -> list[str]:
    """The names of those that the cells define, even if they have a syntax error."""
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    return re.findall(r"^def (\w+)", code, re.M)


def versions(answer: NotebookNode, cells: list[NotebookNode]) -> list[NotebookNode]:
    """Those of the `cells` that define the function of an `answer` too."""
    return [cell for cell in cells if set(functions(answer)) & set(functions(cell))]


def _refuse_another_notebook(handed_in: NotebookNode, key: NotebookNode) -> None:
    asked = functions(*(cell for name, cell in by_id(key).items() if name.startswith("answer")))
    text = "\n".join(cell.source for cell in handed_in.cells)
    if asked and not any(f"def {function}(" in text for function in asked):
        raise CannotBeGraded(f"it is another notebook, with none of the functions {', '.join(asked)}")


def _originals(
    handed_in: NotebookNode, blank: dict[str, NotebookNode]
) -> tuple[dict[str, NotebookNode], list[str]]:
    """Of the cells that claim each id, the one that counts, in the student's order; and the remarks."""
    ids = [id_of(cell) for cell in handed_in.cells]
    chosen, remarks = {}, []
    for name, original in blank.items():
        places = [place for place, each in enumerate(ids) if each == name]
        if not places and not name.startswith(("text", "working")):
            remarks.append(f"The cell {name} was deleted, and has been put back.")
        if len(places) > 1:
            remarks.append(f"The cell {name} was copied. Any copy that differs is kept as a plain cell.")
        if places and original.metadata.nbgrader.solution:
            # The last version that was worked on, before its check: the one that the student saw tested.
            worked_on = [at for at in places if handed_in.cells[at].source != original.source] or places
            check = name.replace("answer", "check")
            tested = [at for at in worked_on if check != name and check in ids[at:]]
            chosen[(tested or worked_on)[-1]] = name
        elif places:
            chosen[places[0]] = name
    return {chosen[place]: handed_in.cells[place] for place in sorted(chosen)}, remarks


def _own_cells(
    handed_in: NotebookNode, kept: dict[str, NotebookNode], blank: dict[str, NotebookNode]
) -> list[list[NotebookNode]]:
    """For each cell of the set, the student's own cells to put before it; and last, those for the end.

    Such a cell stays after the set's cell above it or before the one below it, whichever comes sooner.
    So a helper is defined in time, even if its answer was moved or deleted.
    """
    order = list(blank)
    own: list[list[NotebookNode]] = [[] for _ in range(len(order) + 1)]
    waiting: list[NotebookNode] = []
    after = 0
    for number, cell in enumerate(handed_in.cells):
        name = id_of(cell)
        if kept.get(name) is cell:
            own[min(after, order.index(name))] += waiting
            after, waiting = order.index(name) + 1, []
        elif name not in kept or cell.source not in (kept[name].source, blank[name].source):
            waiting.append(nbformat.from_dict({**cell, "id": f"own-{number}", "metadata": {}}))
    own[after] += waiting
    return own
