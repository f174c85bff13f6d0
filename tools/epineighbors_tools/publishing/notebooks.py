"""A chapter as a notebook for a reader. docs/authoring.md says what each cell tag does."""

import base64
import copy
import mimetypes
import re
from collections.abc import Collection, Mapping
from functools import cache, partial
from html import escape
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pybtex.database
from nbformat import NotebookNode

from .. import parameters
from ..book import BOOK, BookError, chapters, figure_number, unknown
from ..outputs import attached
from . import laboratory, launch
from .execute import place

FOLDED = {"setup", "result", "algebra", "solution"}
HOW_TO_USE = (
    "*Run all the cells, and do so again after you change a parameter. Figures are saved in `figures/`. "
    "To read a function of the library, run its name with `??` after it.*"
)
QUOTE = re.compile(r"\{\{ (\w+)(?::(\S+))? \}\}")  # {{ name }} or {{ name:format }}
FIGURE = re.compile(r"\{figure\}`([\w-]+)`")
PICTURE = re.compile(r"!\[([^\[\]\n]*)\]\(([^()\s]+)(?: [^()\n]*)?\)")  # ![words](file "title")
KEY_RESULT = "Key result"  # the title of a cell tagged `boxed`
PARAMETERS_HERE = "<!-- parameters -->"  # where a page shows the cell that opens the notebook


def tidied(
    notebook: NotebookNode,
    chapter: str,
    quoted: Mapping[str, float | str],
    changes: Mapping[str, parameters.Value] | None = None,
    unchanged: Collection[str] = (),
) -> NotebookNode:
    """A copy without papermill's paths and times, and without the cells that check the keys.

    Its conclusions cite the `quoted` values. With any `changes`, the one parameters cell has the new values,
    and a conclusion stays only if all the figures and values that it cites are among the `unchanged`.
    """

    def cited(cell: NotebookNode, match: re.Match[str]) -> str:
        if match[1] not in quoted:
            fault = unknown("quoted value called", match[1], quoted)
            raise BookError(f"{place(chapter, cell, match.start())}: {fault}")
        return format(quoted[match[1]], match[2] or "")

    notebook = copy.deepcopy(notebook)
    notebook.metadata.pop("papermill", None)
    notebook.metadata.pop("widgets", None)
    notebook.metadata.language_info = nbformat.from_dict({"name": "python"})
    dropped = {"injected-parameters", "key"}
    notebook.cells = [cell for cell in notebook.cells if not dropped & set(cell.metadata.get("tags", []))]
    if changes:
        notebook.cells = [cell for cell in notebook.cells if _still_holds(cell, unchanged)]
    for cell in notebook.cells:
        cell.metadata.setdefault("tags", [])
        for timing in ("papermill", "execution"):
            cell.metadata.pop(timing, None)
        if "conclusion" in cell.metadata.tags:
            cell.source = QUOTE.sub(partial(cited, cell), cell.source)
        elif "parameters" in cell.metadata.tags:
            known = parameters.declared(chapter)
            lines = dict(zip(known, cell.source.splitlines(), strict=True))
            for name, value in (changes or {}).items():
                comment = lines[name].removeprefix(f"{name} = {known[name].written}")
                lines[name] = f"{name} = {value!r}{comment}"
            cell.source = "\n".join(lines.values())
    return notebook


def _still_holds(cell: NotebookNode, unchanged: Collection[str]) -> bool:
    if "conclusion" not in cell.metadata.get("tags", []):
        return True
    cited = {match[1] for pattern in (FIGURE, QUOTE) for match in pattern.finditer(cell.source)}
    return bool(cited) and cited <= set(unchanged)


@cache
def _citation(key: str) -> str:
    entry = pybtex.database.parse_file(BOOK / "references.bib", encoding="utf-8").entries.get(key)
    if entry is None:  # Sphinx reports it, with its line
        return key
    names = [" ".join(author.last_names).strip("{}") for author in entry.persons["author"]]
    authors = " and ".join(names) if len(names) <= 2 else f"{names[0]} et al."
    return f"{authors} ({entry.fields['year']})"


def _embedded(folder: Path, picture: re.Match[str]) -> str:
    words, address = picture[1], unquote(picture[2])
    file = BOOK / address[1:] if address.startswith("/") else folder / address
    if not file.is_file():  # it is on the web, or else Sphinx reports it
        return picture[0]
    data = base64.b64encode(file.read_bytes()).decode()
    return f'<img src="data:{mimetypes.guess_type(file)[0]};base64,{data}" alt="{escape(words)}">'


def standalone(markdown: str, chapter: str) -> str:
    """A chapter's MyST as plain Markdown, line for line, that needs no other file.

    Labels, roles and links into the rest of the book become text, and pictures are embedded.
    """
    markdown = re.sub(r"^\([\w.-]+\)=$", "", laboratory.unlinked(markdown), flags=re.M)
    markdown = PICTURE.sub(partial(_embedded, chapters()[chapter].parent), markdown)
    markdown = FIGURE.sub(lambda match: figure_number(match[1]), markdown)
    markdown = re.sub(r"\{obj\}`\.([\w.]+)`", r"`\1`", markdown)
    markdown = re.sub(r"\{term\}`([^`<]+?)(?: <[^`]+>)?`", r"*\1*", markdown)
    markdown = re.sub(r"\{cite:t\}`(\w+)`", lambda match: _citation(match[1]), markdown)
    return re.sub(r"(?<!!)\[([^\[\]]+)\]\([^():\s]+\)", r"\1", markdown)  # no colon: not on the web


def _as_quotation(conclusion: str) -> str:
    """A conclusion, set apart as the book's: it stays put when the reader changes a parameter."""
    heading, text = conclusion.split("\n\n", 1) if conclusion.startswith("#") else ("", conclusion)
    return f"{heading}\n\n" + _indented(f"*With the book's values:* {text}")


def _indented(text: str) -> str:
    return re.sub(r"^", "> ", text, flags=re.M)


def for_jupyter(notebook: NotebookNode, chapter: str) -> NotebookNode:
    """A `tidied` notebook without its claims, to be read outside the book."""
    notebook = copy.deepcopy(notebook)
    notebook.cells = [cell for cell in notebook.cells if "claims" not in cell.metadata.tags]
    for cell in notebook.cells:
        cell.metadata.pop("line", None)
        if cell.cell_type == "markdown":
            text = re.sub(r"\n{3,}", "\n\n", standalone(cell.source, chapter)).strip()
            if "boxed" in cell.metadata.tags:
                text = f"**{KEY_RESULT}.** {text}"
            if "conclusion" in cell.metadata.tags:
                cell.source = _as_quotation(text).strip()
            else:
                cell.source = _indented(text) if "boxed" in cell.metadata.tags else text
            if "solution" in cell.metadata.tags:  # folded, it shows only its first line
                cell.source, cell.metadata.jupyter = f"**Solution**\n\n{text}", {"source_hidden": True}
            continue
        for tag in FOLDED.intersection(cell.metadata.tags):
            cell.metadata.jupyter = {"source_hidden": True, "outputs_hidden": tag == "solution"}
        for output in [output for output in cell.outputs if "explorer" in attached(output)]:
            del output.data["text/html"]  # a still picture is left
            note = f"<p>{escape(output.data['text/plain'])} <i>Run the notebook to get the sliders.</i></p>"
            cell.outputs.append(nbformat.v4.new_output("display_data", {"text/html": note}))
    notebook.cells[0].source += f"\n\n{HOW_TO_USE}"
    return notebook


def without_solutions(notebook: NotebookNode) -> NotebookNode:
    """A notebook for a class, with an empty cell in place of each solution."""
    notebook, kept = copy.deepcopy(notebook), []
    for cell in notebook.cells:
        if "solution" not in cell.metadata.tags:
            kept.append(cell)
        elif cell.cell_type == "code":
            kept.append(nbformat.v4.new_code_cell("# Your answer", id=cell.id, metadata={"tags": []}))
    notebook.cells = kept
    return notebook


def for_download(notebook: NotebookNode, chapter: str) -> NotebookNode:
    """`for_jupyter`, for a machine that may not have the library."""
    notebook = for_jupyter(notebook, chapter)
    if code := launch.installer():
        notebook.cells.insert(
            1, nbformat.v4.new_code_cell(code, id="install", metadata={"tags": ["install"]})
        )
    else:
        opening = notebook.cells[0]
        opening.source += " *The cells need that library, which is in the book's `course/student.zip`.*"
    return notebook
