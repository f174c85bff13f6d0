"""Our part in Jupyter Book's build: a Sphinx extension. `_connect_the_steps` lists its steps in order."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from docutils import nodes
from nbformat import NotebookNode
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.builders import Builder
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util.typing import ExtensionMetadata

from .. import parameters
from ..book import BOOK, INSTALLED, ROOT, BookError, chapters, configuration
from . import check, claims, downloads, evidence, inserts, laboratory, launch, output, paper_figures, webpage
from .cache import executed_chapters, store
from .progress import log

ENTRY = "jupyter_book_entry"  # the local extension that loads this one
BUILDERS = ("html", "linkcheck")


@contextmanager
def _ending_the_build_on_a_fault() -> Iterator[None]:
    """End with the message alone. Jupyter Book would bury it between two tracebacks."""
    try:
        yield
    except (BookError, OSError) as error:
        raise SystemExit(str(error)) from None


def _out(app: Sphinx) -> Path:
    """The folder above html/, which is _build/ by default."""
    return Path(app.outdir).parent


@_ending_the_build_on_a_fault()
def _take_the_pages_from_book(app: Sphinx, config: Config) -> None:
    """Make book/ the source folder, so that a page's address does not begin with "book/".

    Jupyter Book has no setting for this. Its source folder is always the one that holds _config.yml.
    """
    if Path(app.srcdir) != ROOT:
        raise BookError(
            f"This book is built whole, with `jupyter-book build {ROOT}`. "
            "For one chapter alone, use `epineighbors run CHAPTER`."
        )
    config.external_toc_path = (ROOT / config.external_toc_path).as_posix()  # as --toc means it
    app.srcdir = app.srcdir / (config.folder_of_a_run or BOOK.name)
    for setting in ("html_logo", "html_favicon"):  # may be named from book/, as the pages are
        if config[setting] and (BOOK / config[setting]).is_file():
            config[setting] = str(BOOK / config[setting])


@_ending_the_build_on_a_fault()
def _give_the_chapters_a_reader(app: Sphinx, config: Config) -> None:
    """Have myst-nb call `read_chapter` for each chapter's file. It reads every other page by itself."""
    readers = {
        str(file): (f"{__name__}.read_chapter", {"chapter": name, "folder": str(store(_out(app)) / name)})
        for name, file in chapters().items()
    }
    config.nb_custom_formats = {**config.nb_custom_formats, **readers}


def read_chapter(_text: str, chapter: str, folder: str) -> NotebookNode:
    """A chapter's page, made from the notebook that papermill left in `folder`."""
    return webpage.in_book(check.as_published(Path(folder), chapter), chapter)


@_ending_the_build_on_a_fault()
def _execute_and_judge(app: Sphinx) -> None:
    """Nothing has been written yet, so a book that disagrees with its ledger publishes nothing."""
    if app.builder.name not in BUILDERS:
        raise BookError(
            f"This book cannot be built as {app.builder.name}: its figures, sliders and downloads are made "
            "for ordinary HTML pages. Leave out --builder. For a PDF, use `epineighbors pdf`."
        )
    if app.config.renew_pins and INSTALLED:
        raise BookError("The pins belong to the sources. Renew them in a checkout.")
    launch.repository()  # a slip in it, or in a parameters cell, shows now and not after the run
    for chapter in chapters():
        parameters.declared(chapter)
    output.refuse_if_foreign(_out(app), "build", "html/index.html")

    folders = executed_chapters(_out(app))
    records = check.judge(folders, renew=app.config.renew_pins)
    log.info(f"{len(records)} claims and {len(claims.figures())} figures match the ledger.")
    notebooks = {name: check.as_published(folder, name) for name, folder in folders.items()}
    for name, notebook in notebooks.items():  # a slip in a claim's `see` shows now, before any page is read
        evidence.mark_paragraphs(notebook, name)
    inserts.remember(app.env, records, notebooks)


def _every_page(_: Sphinx, environment: BuildEnvironment, *_changes: set[str]) -> set[str]:
    """A page can show results of the library or of another chapter, which Sphinx cannot know."""
    return environment.found_docs


def _link_the_laboratories(_: Sphinx, page: str, source: list[str]) -> None:
    source[0] = laboratory.linked(source[0], webpage.way_to_the_top(page))


def _give_the_search_the_numbers(app: Sphinx, page: str, *_context: object) -> None:
    if page == "search":  # for _static/lookup.js
        numbered = json.dumps(paper_figures.numbered())
        app.add_js_file(None, body=numbered, type="application/json", id="numbered")


@_ending_the_build_on_a_fault()
def _write_the_downloads(app: Sphinx, builder: Builder) -> None:
    if builder.name == "html":
        log.info("Writing the pages.")
        pages = [f"html/{page}.html" for page in app.env.found_docs]
        with output.staging(_out(app), "build", in_place=pages) as stage:
            downloads.write(stage, store(_out(app)), inserts.results(app.env).records)


def _note_the_pages(app: Sphinx, _: Exception | None) -> None:
    if app.builder.name == "html":
        output.note_written_in_place(_out(app), "build")


def _find_the_chapters_files(app: Sphinx, page: nodes.document) -> None:
    """The page of a run is not where its chapter is, from which pictures and downloads are named."""
    for kind, attribute in ((nodes.image, "uri"), (addnodes.download_reference, "reftarget")):
        for node in page.findall(kind):
            name = node[attribute]
            file = BOOK / name[1:] if name.startswith("/") else Path(app.config.folder_of_its_chapter, name)
            if ":" not in name and file.is_file():
                node[attribute] = Path(shutil.copy(file, app.srcdir)).name


def _connect_the_steps(app: Sphinx, config: Config) -> None:
    if config.folder_of_a_run:  # its one page is ready, and has no old addresses
        config.redirects = {}
        app.connect("doctree-read", _find_the_chapters_files, priority=400)  # before Sphinx collects them
        return
    _give_the_chapters_a_reader(app, config)
    app.connect("builder-inited", _execute_and_judge)
    app.connect("env-get-outdated", _every_page)
    app.connect("source-read", _link_the_laboratories)
    app.connect("write-started", _write_the_downloads)
    app.connect("html-page-context", _give_the_search_the_numbers)
    app.connect("build-finished", _note_the_pages)


def setup(app: Sphinx) -> ExtensionMetadata:
    """Called by Sphinx."""
    # Jupyter Book skips these, since _config.yml replaces its list of extensions.
    settings = configuration()["sphinx"]
    for name in [*settings["extra_extensions"], *settings["local_extensions"].keys() - {ENTRY}]:
        app.setup_extension(name)
    app.setup_extension(f"{__package__}.theme")
    app.add_config_value("renew_pins", False, "")
    app.add_config_value("folder_of_a_run", "", "")  # built in place of book/, by `epineighbors run`
    app.add_config_value("folder_of_its_chapter", "", "")
    app.add_directive("insert", inserts.Insert)
    app.add_role("figure", inserts.FigureNumber())
    app.connect("config-inited", _take_the_pages_from_book, priority=100)  # before anything looks for a page
    # After myst-nb's turn, or it would register each chapter's path as a type of file.
    app.connect("config-inited", _connect_the_steps, priority=600)
    return {"parallel_read_safe": True}
