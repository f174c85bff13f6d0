"""The jobs behind the command line: build the book, run one chapter, prepare notebooks for JupyterLab."""

import json
import shutil
from collections.abc import Mapping
from pathlib import Path

import nbformat
import yaml

from . import check, claims, inserts, notebooks, parameters, site
from .book import BOOK, INSTALLED, ROOT, BookError, chapters, pages
from .cache import executed_chapters
from .execute import execute, read_executed, source_notebook
from .output import STATE, staging


def _write(file: Path, content: str | nbformat.NotebookNode | list[claims.Record]) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, list):
        content = json.dumps(content, indent=1, ensure_ascii=False, allow_nan=False)
    file.write_text(content if isinstance(content, str) else nbformat.writes(content), "utf-8")


def _copy_figures(folder: Path, stage: Path) -> None:
    (stage / "figures").mkdir(exist_ok=True)
    for file in folder.glob("figures/*"):
        shutil.copyfile(file, stage / "figures" / file.name)


def build(out: Path, *, renew_pins: bool = False) -> Path:
    """Execute what changed, check every claim and figure, and write the book. Returns its front page."""
    if renew_pins and INSTALLED:
        raise BookError("The pins belong to the sources. Renew them in a checkout, with `make pins`.")
    for chapter in chapters():
        parameters.declared(chapter)  # a slip in a parameters cell shows now, not after the other chapters
    with staging(out, "build", front="html/index.html") as stage:
        folders = executed_chapters(out.resolve() / STATE / "cache")
        records = check.judge(folders, renew=renew_pins)
        print(f"{len(records)} claims and {len(claims.figures())} figures match the ledger.", flush=True)

        executed = {
            name: notebooks.tidied(read_executed(folder), name, {}) for name, folder in folders.items()
        }
        for page in pages():
            name, root = Path(page).name, "../" * page.count("/")
            if name in executed:
                source = notebooks.for_site(executed[name], root, f"{root}notebooks/{name}.ipynb")
                _write(stage / "source" / f"{page}.ipynb", source)
                _write(stage / "notebooks" / f"{name}.ipynb", notebooks.for_jupyter(executed[name]))
                _copy_figures(folders[name], stage)
            else:
                _write(stage / "source" / f"{page}.md", inserts.filled(page, records, executed))
        print("Writing the pages.", flush=True)
        site.render(stage / "source", stage / "html", ROOT / "_toc.yml")
        for folder in ("figures", "notebooks"):  # so that html/ can be published on its own
            shutil.copytree(stage / folder, stage / "html" / folder)
        for folder in (".", "html"):
            _write(stage / folder / "claims.json", records)
        shutil.copyfile(BOOK / "references.bib", stage / "html" / "references.bib")
    return out / "html" / "index.html"


def run(chapter: str, chosen: Mapping[str, parameters.Value], out: Path) -> Path:
    """Execute one chapter with a checked value for every parameter. Returns its page."""
    known, values, inputs = parameters.declared(chapter), dict(chosen), {}
    for name in (name for name in known if known[name].unit == "file" and values[name]):
        path = Path(str(values[name]))
        values[name] = f"inputs/{name}/{path.name}"  # a copy stays with the run, so that it can be repeated
        inputs[str(values[name])] = path
    changes = {name: value for name, value in values.items() if value != known[name].default}

    with staging(out, "run", front="index.html") as stage:
        work = stage / "work"
        for copy, path in inputs.items():
            for folder in (stage, work):
                (folder / copy).parent.mkdir(parents=True)
                shutil.copyfile(path, folder / copy)
        print(f"Running {chapter}.", flush=True)
        for _, seconds in execute({chapter: work}, changes, strict=False):
            print(f"{chapter}: executed in {seconds:.0f} s", flush=True)
        notebook = notebooks.tidied(read_executed(work), chapter, changes)
        _copy_figures(work, stage)
        shutil.rmtree(work)

        _write(stage / f"{chapter}.ipynb", notebooks.for_jupyter(notebook))
        unjudged = [{**claim.record(), "verdict": claims.OVERRIDDEN} for claim in claims.of_chapter(chapter)]
        _write(stage / "claims.json", unjudged if changes else check.records(notebook))
        heading = f"# Repeat this run with: epineighbors run {chapter} -f parameters.yaml\n"
        _write(
            stage / "parameters.yaml", heading + yaml.safe_dump(values, sort_keys=False, allow_unicode=True)
        )
        _write(
            stage / "source" / "index.ipynb", notebooks.for_site(notebook, "", f"{chapter}.ipynb", alone=True)
        )
        _write(stage / "source" / "_toc.yml", "format: jb-book\nroot: index\n")
        site.render(stage / "source", stage, stage / "source" / "_toc.yml")
    return out / "index.html"


def prepare_lab(out: Path) -> list[Path]:
    """Write every chapter as a notebook, in reading order. A notebook that the reader changed is kept."""
    names = {chapter: f"{number:02}-{chapter}.ipynb" for number, chapter in enumerate(chapters(), 1)}
    with staging(out, "lab", keep_edits=True) as stage:
        for chapter, name in names.items():
            notebook = notebooks.for_jupyter(notebooks.tidied(source_notebook(chapter), chapter, {}))
            opening = notebook.cells[0]
            opening.source += "\n\n*Choose Run → Run All Cells, and again after changing a parameter.*"
            _write(stage / name, notebook)
    return [out / name for name in names.values()]
