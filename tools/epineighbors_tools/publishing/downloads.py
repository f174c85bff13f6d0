"""The files that the book offers beside its pages."""

import json
import shutil
from pathlib import Path

import nbformat

from ..book import BOOK, chapters
from . import archives, check, claims, laboratory, notebooks


def notebook_address(chapter: str, *, solutions: bool = True) -> str:
    """Where a chapter's notebook is, from the top of the site."""
    return f"notebooks/{'' if solutions else 'without-solutions/'}{chapter}.ipynb"


def save(file: Path, content: str | nbformat.NotebookNode | list[claims.Record]) -> None:
    """Write a text, a notebook, or claims as JSON."""
    file.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, list):
        content = json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False)
    file.write_text(content if isinstance(content, str) else nbformat.writes(content), "utf-8")


def copy_figures(executed: Path, out: Path) -> None:
    """Add the figures and tables that a chapter saved in the folder `executed` to figures/ in `out`."""
    (out / "figures").mkdir(exist_ok=True)
    for file in executed.glob("figures/*"):
        shutil.copyfile(file, out / "figures" / file.name)


def write(out: Path, store: Path, records: list[claims.Record]) -> None:
    """Write the downloads of the chapters that were executed in `store`.

    The figures, notebooks and claims go into `out`, and also into its html/, which can be published alone.
    """
    html = out / "html"
    executed = {name: check.as_published(store / name, name) for name in chapters()}
    for name, notebook in executed.items():
        for solutions, form in ((True, notebook), (False, notebooks.without_solutions(notebook))):
            save(out / notebook_address(name, solutions=solutions), notebooks.for_download(form, name))
        copy_figures(store / name, out)
    for folder in ("figures", "notebooks"):
        shutil.copytree(out / folder, html / folder)
    for file in list((html / "notebooks").rglob("*.ipynb")):  # _static/downloads.js says why
        save(file.with_suffix(".ipynb.js"), f"Downloads.receive({json.dumps(file.read_text('utf-8'))});\n")
    save(out / "claims.json", records)
    save(html / "claims.json", records)
    archives.write_student_archive(html / archives.STUDENT, executed)
    archives.write_figure_archive(html / archives.FIGURES, out / "figures")
    laboratory.copy_scripts(html)
    shutil.copyfile(BOOK / "references.bib", html / "references.bib")
