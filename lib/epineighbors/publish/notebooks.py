"""Two views of an executed chapter: a notebook for Jupyter, and a source for an HTML page.

Cell tags decide what is folded:

========== =====================================================
setup      imports; the code is folded
result     draws, reports and judges; the code is folded
algebra    a SymPy check; code and output are folded
solution   answers an exercise; code and output are folded
conclusion prose that holds at the defaults; dropped otherwise
========== =====================================================
"""

import copy
import re
from collections.abc import Mapping
from functools import cache
from html import escape

import nbformat
import pybtex.database
from nbformat import NotebookNode

from . import parameters
from .book import BOOK
from .execute import KERNEL
from .page import attached

FOLDS = {
    "setup": ("hide-input", "the imports"),
    "result": ("hide-input", "the code"),
    "algebra": ("hide-cell", "the algebra, checked with SymPy"),
    "solution": ("hide-cell", "the solution"),
}


def tidied(notebook: NotebookNode, chapter: str, values: Mapping[str, parameters.Value]) -> NotebookNode:
    """A copy without papermill's paths and times, whose one parameters cell has the overriding `values`."""
    notebook = copy.deepcopy(notebook)
    notebook.metadata = nbformat.from_dict({"kernelspec": KERNEL, "language_info": {"name": "python"}})
    known = parameters.declared(chapter)
    dropped = {"injected-parameters", "conclusion"} if values else {"injected-parameters"}
    notebook.cells = [cell for cell in notebook.cells if not dropped & set(cell.metadata.get("tags", []))]
    for cell in notebook.cells:
        cell.metadata = nbformat.from_dict({"tags": cell.metadata.get("tags", [])})
        if "parameters" in cell.metadata.tags:
            lines = dict(zip(known, cell.source.splitlines(), strict=True))
            for name, value in values.items():
                lines[name] = f"{name} = {value!r}" + lines[name].removeprefix(
                    f"{name} = {known[name].written}"
                )
            cell.source = "\n".join(lines.values())
    return notebook


@cache
def _citation(key: str) -> str:
    entry = pybtex.database.parse_file(BOOK / "references.bib").entries[key]
    first, *others = entry.persons["author"]
    name = " ".join(first.last_names).strip("{}")
    return f"{name}{' et al.' if others else ''} ({entry.fields['year']})"


def standalone(markdown: str) -> str:
    """MyST as plain Markdown: labels, roles and links into the rest of the book become text."""
    markdown = re.sub(r"^\([\w.-]+\)=\n", "", markdown, flags=re.M)
    markdown = re.sub(r"\{obj\}`\.([\w.]+)`", r"`\1`", markdown)
    markdown = re.sub(r"\{cite:t\}`(\w+)`", lambda match: _citation(match[1]), markdown)
    return re.sub(r"\[([^\[\]]+)\]\(#[\w.-]+\)", r"\1", markdown)


def for_jupyter(notebook: NotebookNode) -> NotebookNode:
    """A notebook that reads well outside the book. An explorer is a still picture until its cell runs."""
    notebook = copy.deepcopy(notebook)
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = standalone(cell.source)
            continue
        for tag in FOLDS.keys() & cell.metadata.tags:
            cell.metadata.jupyter = {"source_hidden": True, "outputs_hidden": tag == "solution"}
        for output in list(cell.outputs):
            if "explorer" in attached(output):
                del output.data["text/html"]
                note = (
                    f"<p>{escape(output.data['text/plain'])} <i>Run the notebook to get the sliders.</i></p>"
                )
                cell.outputs.append(nbformat.v4.new_output("display_data", {"text/html": note}))
    return notebook


def figure_html(output: NotebookNode, root: str) -> str:
    """A figure with its caption and downloads, for a page that reaches the top folder by `root`."""
    name, caption = attached(output)["figure"], attached(output)["caption"]
    file = f"{root}figures/{name}"
    links = ", ".join(f'<a href="{file}.{kind}">{kind.upper()}</a>' for kind in ("pdf", "png", "csv"))
    return (
        f'<figure id="figure-{name}"><a href="{file}.png"><img class="plot" src="{file}.png" '
        f'alt="{escape(output.metadata["image/png"]["alt"])}"></a>'
        f'<figcaption>{caption} <span class="downloads">{links}</span></figcaption></figure>'
    )


def for_site(notebook: NotebookNode, root: str, download: str, *, alone: bool = False) -> NotebookNode:
    """The source of a page, which links to the notebook at `download`. If `alone`, no book is around it."""
    notebook = copy.deepcopy(notebook)
    link = f'<p class="downloads"><a href="{download}" download>Download this chapter as a notebook</a></p>'
    opening = notebook.cells[0]
    opening.source = re.sub(
        r"^# .*", lambda title: f"{title[0]}\n\n{link}", opening.source, count=1, flags=re.M
    )
    for cell in notebook.cells:
        if cell.cell_type == "markdown":
            cell.source = standalone(cell.source) if alone else cell.source
            continue
        for tag in FOLDS.keys() & cell.metadata.tags:
            fold, what = FOLDS[tag]
            cell.metadata.tags.append(fold)
            cell.metadata.mystnb = {"code_prompt_show": f"Show {what}", "code_prompt_hide": f"Hide {what}"}
        cell.outputs = [output for output in cell.outputs if "notebook_only" not in attached(output)]
        for output in cell.outputs:
            fact = attached(output)
            if "figure" in fact:
                output.data = {"text/html": figure_html(output, root)}
            elif "explorer" in fact:
                output.data = {"text/html": output.data["text/html"]}
            elif fact.get("table"):
                file = f"{root}figures/{fact['table']}.csv"
                output.data["text/html"] += f'<p class="downloads"><a href="{file}">The table as CSV</a></p>'
    return notebook
