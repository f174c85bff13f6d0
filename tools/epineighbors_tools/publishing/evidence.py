"""Where a claim's evidence is: its figure or paragraph, and the line of code that records it.

This module makes both the anchors on a chapter's page and the addresses that lead to them.
"""

from docutils.nodes import make_id
from nbformat import NotebookNode
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..book import BookError, page_of
from ..outputs import attached
from . import claims


def address(chapter: str, root: str) -> str:
    """A chapter's page, from one that reaches the top folder by `root`."""
    return f"{root}{page_of(chapter)}.html"


def of_figure(name: str, root: str) -> str:
    """The address of a figure, on its chapter's page."""
    return f"{address(claims.figures()[name], root)}#figure-{name}"


def code_of_figure(name: str, root: str) -> str:
    """The address of the cell that draws a figure."""
    return f"{address(claims.figures()[name], root)}#code-of-{name}"


def links(record: claims.Record, root: str) -> dict[str, str]:
    """The addresses of a claim's evidence, each under the words for its link."""
    page, found = address(record["chapter"], root), {}
    for pointer in record["see"]:
        if pointer not in claims.figures():
            found["The paragraph"] = f"{page}#{_paragraph(pointer)}"
        else:
            found["Another figure" if "The figure" in found else "The figure"] = of_figure(pointer, root)
    found = found or {"The page": page}
    if record["computed"] is not None or record["computed_with_change"] is not None:
        found["The line that computes it"] = f"{page}#code-{record['id']}"
    return found


def _paragraph(words: str) -> str:
    return make_id(f"says {words}")


def mark_paragraphs(notebook: NotebookNode, chapter: str) -> None:
    """Put an anchor before the words that the chapter's claims point to."""
    prose = [cell for cell in notebook.cells if cell.cell_type == "markdown"]
    pointed_to = {words: claim.id for claim in claims.of_chapter(chapter) for words in claim.see}
    for words in sorted(pointed_to.keys() - claims.figures().keys()):
        if (count := sum(cell.source.count(words) for cell in prose)) != 1:
            raise BookError(
                f"claims.yaml, {pointed_to[words]}: see is {words!r}, which is no figure. "
                f"So it must stand once in the text of {chapter}, but it stands there {count} times."
            )
        for cell in prose:
            anchor = f'<span class="evidence" id="{_paragraph(words)}"></span>'
            cell.source = cell.source.replace(words, anchor + words)


def figure_anchors(cell: NotebookNode) -> str:
    """What to put before a cell, so that each figure that it draws can link to it."""
    names = [attached(out)["figure"] for out in cell.get("outputs", []) if "figure" in attached(out)]
    return "".join(f'<div id="code-of-{name}"></div>' for name in names)


def claims_code(cells: list[NotebookNode]) -> str:
    """The `claims` cells as one listing in HTML, with an anchor on the line that records each claim."""
    listings = []
    for cell in cells:
        lines = highlight(cell.source, PythonLexer(), HtmlFormatter(nowrap=True)).splitlines()
        for fact in map(attached, cell.outputs):
            if "claim" in fact and "line" in fact:
                at = fact["line"] - 1
                lines[at] = f'<span class="evidence" id="code-{fact["claim"]}">{lines[at]}</span>'
        listings.append("\n".join(lines))
    code = "\n\n".join(listings)
    return (
        '<div class="cell tag_claims tag_switched"><div class="cell_input">'
        f'<div class="highlight"><pre>{code}</pre></div></div></div>'
    )
