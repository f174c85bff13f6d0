"""An executed chapter as the source of an HTML page."""

import copy
import re
from html import escape
from itertools import groupby

import nbformat
from nbformat import NotebookNode

from ..book import course, figure_number, page_of, unknown
from ..outputs import attached
from . import archives, check, claims, downloads, evidence, laboratory, launch, paper_figures, verdicts
from .execute import outputs
from .notebooks import KEY_RESULT, PARAMETERS_HERE
from .parameter_table import parameter_table

BEHIND_THE_SWITCH = {"setup", "result", "algebra", "claims"}  # tags of the cells whose code book.css hides
SWITCH = '<label class="code-switch"><input type="checkbox"> Show the code for plots and checks</label>'


def way_to_the_top(page: str) -> str:
    """What leads from a page to the top folder of the site, such as "../"."""
    return "../" * page.count("/")


def figure_link(name: str, root: str) -> str:
    """A figure's number, linked to the figure."""
    if name not in claims.figures():
        raise unknown("figure", name, claims.figures())
    return f'<a href="{evidence.of_figure(name, root)}">{figure_number(name)}</a>'


def picture_html(output: NotebookNode, root: str) -> str:
    """A figure's picture. A phone gets its narrow form; the dark theme inverts any without a colour scale."""
    fact, alt = attached(output), escape(output.metadata["image/png"]["alt"])
    file, look = f"{root}figures/{fact['figure']}", "colour-scale" if fact["colour_scale"] else "plot"
    narrow = f'<source media="screen and (max-width: 540px)" srcset="{file}.narrow.png">'
    return (
        f'<div class="picture"><a href="{file}.png"><picture>{narrow if fact["narrow"] else ""}'
        f'<img class="{look}" src="{file}.png" alt="{alt}"></picture></a></div>'
    )


def figure_html(
    output: NotebookNode, root: str, *, picture: str = "", note: str = "", has_code: bool = False
) -> str:
    """A figure with its caption, a `note` and its links. A run may give it another `picture`."""
    fact = attached(output)
    caption = f"{fact['caption']} {note}".strip()
    kinds = ("pdf", "png", "csv") if fact["data"] else ("pdf", "png")
    links = ", ".join(f'<a href="{root}figures/{fact["figure"]}.{kind}">{kind.upper()}</a>' for kind in kinds)
    if has_code:
        links += f', <a href="#code-of-{fact["figure"]}">code</a>'
    return (
        f'<figure id="figure-{fact["figure"]}">{picture or picture_html(output, root)}'
        f'<figcaption>{caption} <span class="downloads">{links}</span></figcaption></figure>'
    )


def in_book(notebook: NotebookNode, chapter: str) -> NotebookNode:
    """The page of a `tidied` notebook in the book. A numbered chapter leaves its claims to the ledger."""
    notebook, root = copy.deepcopy(notebook), way_to_the_top(page_of(chapter))
    files = {
        "Download this chapter as a notebook": (downloads.notebook_address(chapter), f"{chapter}.ipynb"),
        "The same without solutions": (
            downloads.notebook_address(chapter, solutions=False),
            f"{chapter}-without-solutions.ipynb",
        ),
        "The whole course, with its library": (archives.STUDENT, "student.zip"),
    }
    links = [f'<a href="{root}{file}" download="{name}">{words}</a>' for words, (file, name) in files.items()]
    links += [
        f'<a href="{escape(place)}">Run it on {name}</a>' for name, place in launch.links(chapter).items()
    ]
    for cell in (cell for cell in notebook.cells if cell.cell_type == "markdown"):
        cell.source = laboratory.linked(cell.source, root)
    evidence.mark_paragraphs(notebook, chapter)
    gather_claims(notebook, chapter, ledger=root + verdicts.LEDGER if chapter in course() else "")
    lay_out(notebook, parameter_table(chapter, {}), links, root)
    for output in outputs(notebook, "figure"):
        verdict = paper_figures.for_caption(attached(output)["figure"], root)
        output.data = {"text/html": figure_html(output, root, note=verdict, has_code=True)}
    return notebook


def lay_out(notebook: NotebookNode, table: str, links: list[str], root: str) -> None:
    """Arrange a notebook for myst-nb, with the `table` of its parameters and `links` under its title.

    The figures are left to the caller, and to `figure_html`.
    """
    below_title(notebook, f'<p class="downloads">{" · ".join(links)} {SWITCH}</p>')
    _raise_receipt(notebook)
    _move_parameters(notebook, table)
    _wrap(notebook, "solution", '<details class="solution"><summary>Solution</summary>', "</details>")
    _wrap(notebook, "boxed", f'<div class="boxed"><p class="boxed-title">{KEY_RESULT}</p>', "</div>")
    _show_outputs(notebook, root)
    for cell in notebook.cells.copy():
        if anchors := evidence.figure_anchors(cell):
            notebook.cells.insert(notebook.cells.index(cell), markdown(anchors))
    notebook.metadata.mystnb = {"execution_mode": "off"}  # papermill has done that
    # With this, a warning has its line in the author's file. myst-nb and myst-parser each add 1.
    notebook.metadata.source_map = [cell.metadata.pop("line", 2) - 2 for cell in notebook.cells]


def _show_outputs(notebook: NotebookNode, root: str) -> None:
    """Show explorers as HTML, and leave out what only a notebook or the build needs."""
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        if BEHIND_THE_SWITCH.intersection(cell.metadata.tags):
            cell.metadata.tags.append("switched")
        cell.outputs = [
            out for out in cell.outputs if not attached(out).keys() & {"notebook_only", "claim", "quoted"}
        ]
        for output in cell.outputs:
            fact = attached(output)
            if "explorer" in fact:
                output.data = {"text/html": output.data["text/html"]}
            elif fact.get("table"):
                file = f"{root}figures/{fact['table']}.csv"
                output.data["text/html"] += f'<p class="downloads"><a href="{file}">The table as CSV</a></p>'


def markdown(text: str) -> NotebookNode:
    """A cell of our own, which has no line in the author's file."""
    return nbformat.v4.new_markdown_cell(text, metadata={"tags": []})


def _insert(notebook: NotebookNode, cell: NotebookNode, position: int, cells: list[NotebookNode]) -> None:
    """Cut a cell in two at a `position` in its text, and put `cells` between. Both keep their lines."""
    rest = markdown(cell.source[position:])
    rest.metadata.line = cell.metadata.line + cell.source.count("\n", 0, position)
    cell.source = cell.source[:position]
    at = notebook.cells.index(cell) + 1
    notebook.cells[at:at] = [*cells, rest]


def below_title(notebook: NotebookNode, html: str) -> None:
    """Put something right under the title, above whatever was put there before."""
    opening = notebook.cells[0]
    if title := re.search(r"^# .*", opening.source, re.M):
        _insert(notebook, opening, title.end(), [markdown(html)])


def _raise_receipt(notebook: NotebookNode) -> None:
    """Move what was read from a reader's tables, with its doubts, to the top. Their raw warnings can go."""
    for cell in [cell for cell in notebook.cells if cell.cell_type == "code"]:
        receipts = [out for out in cell.outputs if "receipt" in attached(out)]
        for receipt in receipts:
            below_title(notebook, receipt.data["text/html"])
        cell.outputs = [out for out in cell.outputs if out not in receipts and not _is_doubt(out)]


def _is_doubt(output: NotebookNode) -> bool:
    return output.get("name") == "stderr" and "ReadingDoubt" in output.text


def _move_parameters(notebook: NotebookNode, table: str) -> None:
    """A notebook needs its parameters first. A page has them once the chapter has given them a meaning."""
    for cell in [cell for cell in notebook.cells if PARAMETERS_HERE in cell.source]:
        setup = [each for each in notebook.cells if "setup" in each.metadata.tags]
        notebook.cells = [
            each for each in notebook.cells if not {"parameters", "setup"} & {*each.metadata.tags}
        ]
        position = cell.source.index(PARAMETERS_HERE)
        cell.source = cell.source.replace(PARAMETERS_HERE, "")
        _insert(notebook, cell, position, [markdown(table), *setup])


def _wrap(notebook: NotebookNode, tag: str, opening: str, closing: str) -> None:
    """Put each run of cells that have a `tag` into one HTML element."""
    cells: list[NotebookNode] = []
    for is_tagged, run in groupby(notebook.cells, lambda cell: tag in cell.metadata.tags):
        if is_tagged:
            cells += [markdown(opening), *run, markdown(closing)]
        else:
            cells += run
    notebook.cells = cells


def gather_claims(notebook: NotebookNode, chapter: str, ledger: str) -> None:
    """End the page with its verdicts, or a link to them, and one cell with the code that measures them."""
    records = check.records(notebook, chapter)
    checking = [cell for cell in notebook.cells if "claims" in cell.metadata.tags]
    notebook.cells = [cell for cell in notebook.cells if "claims" not in cell.metadata.tags]
    if records and ledger:
        link = f'<a href="{ledger}#claims-of-{chapter}">The claims that this chapter checks</a>'
        notebook.cells.append(markdown(f'<p class="downloads">{link}</p>'))
    elif records:
        notebook.cells.append(markdown(f"## Verdicts\n\n{verdicts.summary(records)}"))
    if records and checking:
        notebook.cells.append(markdown(f"````{{raw}} html\n{evidence.claims_code(checking)}\n````"))
