"""A run's one page: a chapter with its report on top, or the report on a whole paper."""

import copy
from collections.abc import Mapping
from html import escape

import nbformat
from nbformat import NotebookNode

from ... import parameters
from ...book import PAPERS, figure_source, title
from ...outputs import attached
from .. import webpage
from ..execute import outputs
from ..notebooks import standalone
from ..parameter_table import parameter_table
from . import figures, report
from .outcomes import Outcome
from .request import Request

SCALES = {
    figures.SAME_SCALES: "This caption is of yours. Both have the same scales.",
    figures.OWN_SCALES: "This caption is of yours. Mind the axes: one scale would not suit both.",
}


def of_chapter(
    request: Request, notebook: NotebookNode, results: list[Outcome], compared: Mapping[str, str]
) -> NotebookNode:
    """The page of a `tidied` notebook, with no book around it. `compared` is as `figures.draw` found."""
    notebook, chapter = copy.deepcopy(notebook), request.name
    for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
        cell.source = standalone(cell.source, chapter)
    if request.changes:
        top = [
            parameters.notice(chapter, request.changes),
            *report.answer(request, results),
            "## The chapter",
        ]
        webpage.below_title(notebook, "\n\n".join(top))
        notebook.cells = [cell for cell in notebook.cells if "claims" not in cell.metadata.tags]
    else:
        webpage.gather_claims(notebook, chapter, ledger="")
    notebook.cells.append(webpage.markdown("\n\n".join(report.how_to_repeat(request))))
    webpage.lay_out(notebook, parameter_table(chapter, request.changes), [_its_notebook(chapter)], "")
    for output in outputs(notebook, "figure"):
        output.data = {"text/html": _figure(output, compared, changed=bool(request.changes))}
    return notebook


def of_paper(
    request: Request,
    notebooks: Mapping[str, NotebookNode],
    results: list[Outcome],
    compared: Mapping[str, str],
) -> NotebookNode:
    """The report on a paper, from the `tidied` notebooks of its chapters."""
    blocks = [f"# {PAPERS[request.name]}, at your values", *report.answer(request, results), "## The figures"]
    for chapter, notebook in notebooks.items():
        blocks += [f"### {title(chapter)}", f'<p class="downloads">{_its_notebook(chapter)}</p>']
        drawn = outputs(notebook, "figure")
        blocks += [
            _figure(each, compared, changed=bool(request.changes)) for each in drawn if _runs_a_model(each)
        ]
    text = "\n\n".join([*blocks, *report.how_to_repeat(request)])
    return nbformat.v4.new_notebook(cells=[webpage.markdown(text)])


def _its_notebook(chapter: str) -> str:
    """The reader has the file already, and a link to it would only show its JSON."""
    return f"This chapter at your values is the notebook <code>{chapter}.ipynb</code>, in this page's folder."


def _runs_a_model(output: NotebookNode) -> bool:
    """Sketches and the data of 2020 are left to the notebooks."""
    return not attached(output)["fixed"] or bool(figure_source(attached(output)["figure"]))


def _figure(output: NotebookNode, compared: Mapping[str, str], *, changed: bool) -> str:
    fact = attached(output)
    if compared[fact["figure"]] == figures.UNCHANGED:
        note = "Your changes leave it as it is in the book." if changed and not fact["fixed"] else ""
        return webpage.figure_html(output, "", note=note)
    look, stem = "colour-scale" if fact["colour_scale"] else "plot", f"figures/{fact['figure']}"
    sides = [
        ("Yours", f"{stem}.narrow.png", escape(output.metadata["image/png"]["alt"])),
        ("The book's", f"{stem}.book.png", "The same figure at the book's values."),
    ]
    pair = "".join(
        f'<div><b>{whose}</b><a href="{file}"><img class="{look}" src="{file}" alt="{alt}"></a></div>'
        for whose, file, alt in sides
    )
    note = SCALES[compared[fact["figure"]]]
    return webpage.figure_html(output, "", picture=f'<div class="pair">{pair}</div>', note=note)
