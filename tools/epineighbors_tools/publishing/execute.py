"""Run chapters through papermill, side by side, each in a folder of its own."""

import logging
import os
import time
from collections.abc import Collection, Generator, Mapping
from concurrent.futures import FIRST_COMPLETED, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import jupytext
import nbformat
import papermill
from jupyter_core.utils import ensure_event_loop
from jupytext.myst import MystMetadataParsingError
from nbformat import NotebookNode

from ..book import BookError, chapter_text, chapters
from ..outputs import attached
from ..parameters import Value, in_command_line_syntax
from .kernel import LOG, BaselineKernel, BookKernel, Kernel, RerunKernel
from .progress import borrowed, log

EXECUTED = "executed.ipynb"
KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
# What a chapter is executed for: the book, a reader's run, or the book's figures to set beside that run's.
BOOK, RERUN, BASELINE = "book", "rerun", "baseline"
KERNELS = {BOOK: BookKernel, RERUN: RerunKernel, BASELINE: BaselineKernel}
SILENT_SECONDS = 15  # after so long without news, the log says how far each chapter has come
START_SECONDS, CELL_SECONDS = 120, 1800
CORES = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
WORKERS = min(4, CORES + 1)  # one to spare, since a kernel waits as it starts and as it ends


@dataclass(frozen=True)
class Job:
    """One execution of a chapter, which leaves its notebook and figures in a folder."""

    chapter: str
    folder: Path
    purpose: str = BOOK
    changes: Mapping[str, Value] = field(default_factory=dict)
    begun: list[NotebookNode] = field(default_factory=list, compare=False)  # its cells so far

    def notebook(self) -> NotebookNode:
        """The cells that it needs. A `key` cell asserts what is true only at the book's values."""
        if self.purpose == BASELINE:
            return source_notebook(self.chapter, without={"algebra", "solution", "claims"})
        return source_notebook(self.chapter, without={"key"} if self.changes else ())


def source_notebook(chapter: str, *, without: Collection[str] = ()) -> NotebookNode:
    """A chapter as a notebook that has not run, `without` the cells that have any of these tags.

    Each cell's metadata has the `line` of the chapter's file on which its text begins.
    """
    text, position = chapter_text(chapter), 0
    try:
        notebook = jupytext.reads(text, "md:myst")
    except MystMetadataParsingError as error:
        raise BookError(f"{chapters()[chapter]}: {error}") from None
    notebook.metadata.pop("jupytext", None)
    notebook.metadata.kernelspec = nbformat.from_dict(KERNEL)
    for number, cell in enumerate(notebook.cells, 1):
        position = f"\n{text}".index(f"\n{cell.source}", position)  # at the start of a line
        cell.id, cell.metadata.line = f"cell-{number}", text.count("\n", 0, position) + 1
        position += len(cell.source)
    notebook.cells = [cell for cell in notebook.cells if not _tags(cell).intersection(without)]
    return notebook


def _tags(cell: NotebookNode) -> set[str]:
    return set(cell.metadata.get("tags", []))


def place(chapter: str, cell: NotebookNode, position: int = 0) -> str:
    """A `position` in a cell's text as the file and line that the author wrote, in the form of Sphinx's."""
    line = cell.metadata.line + cell.source.count("\n", 0, position)
    return f"{chapters()[chapter]}:{line}"


def read_executed(folder: Path) -> NotebookNode:
    """The notebook that `execute` left in a folder."""
    return nbformat.read(folder / EXECUTED, 4)


def outputs(notebook: NotebookNode, kind: str) -> list[NotebookNode]:
    """The outputs of one kind: "claim", "quoted", "figure", "explorer" or "receipt"."""
    return [out for cell in notebook.cells for out in cell.get("outputs", []) if kind in attached(out)]


def first_error(notebook: NotebookNode) -> tuple[NotebookNode, NotebookNode] | None:
    """The cell that ended a notebook, if one did, and its error."""
    for cell in notebook.cells:
        for output in cell.get("outputs", []):
            if output.output_type == "error" and "raises-exception" not in _tags(cell):
                return cell, output
    return None


def execute(jobs: list[Job]) -> Generator[tuple[Job, float], None, None]:
    """Execute the jobs, and yield each with the seconds that it took as it finishes.

    The work is done in the kernels. Each has a thread here, in which papermill waits for it.
    """
    import matplotlib.font_manager  # noqa: F401  # makes the font cache now, so that no kernel reports doing it

    with borrowed("papermill") as papermills_log, ThreadPoolExecutor(WORKERS) as threads:
        papermills_log.setLevel(logging.CRITICAL)  # we report a failed chapter ourselves, and more briefly
        running = {threads.submit(_run, job): job for job in jobs}
        last_news = time.monotonic()
        try:
            while running:
                for future in wait(
                    running, 0.5, FIRST_COMPLETED
                ).done:  # Windows heeds Ctrl-C only between waits
                    yield running.pop(future), future.result()
                    last_news = time.monotonic()
                if running and time.monotonic() - last_news > SILENT_SECONDS:
                    log.info(_how_far(running.values()))
                    last_news = time.monotonic()
        finally:
            threads.shutdown(wait=False, cancel_futures=True)
            while not all(
                future.done() for future in running
            ):  # again and again, as one may be just starting
                Kernel.kill_all()
                time.sleep(0.1)


def _how_far(jobs: Collection[Job]) -> str:
    lines = {job.chapter: job.begun[-1].metadata.get("line", 1) for job in reversed([*jobs]) if job.begun}
    places = [f"{chapter} at line {line}" for chapter, line in lines.items()]
    return f"Still running: {', '.join(places) or 'the start of a kernel'}."


def _run(job: Job) -> float:
    """Execute one chapter, and return the seconds that it took."""
    started = time.monotonic()
    job.folder.mkdir(parents=True, exist_ok=True)
    executed: list[
        NotebookNode
    ] = []  # papermill returns no notebook after an error, so we note it at the start
    try:
        with suppress(papermill.PapermillExecutionError):
            papermill.execute_notebook(
                job.notebook(),
                output_path=None,
                parameters=dict(job.changes),
                progress_bar=False,
                start_timeout=START_SECONDS,
                execution_timeout=CELL_SECONDS,
                kernel_manager_class=KERNELS[job.purpose],
                resources={"metadata": {"path": str(job.folder.resolve())}},  # the kernel's working folder
                on_notebook_start=lambda notebook: executed.append(notebook),
                on_cell_execute=lambda cell, cell_index: job.begun.append(cell),
                shutdown_kernel="immediate",  # it has nothing left to save
            )
    except (RuntimeError, TimeoutError) as error:  # the kernel died or hung
        problem = str(error).partition("\n")[0]
        if not job.begun:
            last_words = (job.folder / LOG).read_text("utf-8", errors="replace")[-1000:]
            raise BookError(f"{job.chapter} could not be started: {problem}\n{last_words}".strip()) from None
        raise _failure(job.chapter, job.begun[-1], problem) from None
    finally:
        ensure_event_loop().close()  # papermill has made one for this thread
    (notebook,) = executed
    notebook.cells = [cell for cell in notebook.cells if "papermill-error-cell-tag" not in _tags(cell)]
    _refuse_faults(job, notebook)
    nbformat.write(notebook, job.folder / EXECUTED)
    return time.monotonic() - started


def _refuse_faults(job: Job, notebook: NotebookNode) -> None:
    """Raise for a cell that failed. At a reader's values, a chapter's claims may end early."""
    if error := first_error(notebook):
        cell, output = error
        if job.changes and "claims" in _tags(cell):
            return
        if job.purpose == RERUN and output.ename in (
            "ValueError",
            "BookError",
        ):  # the reader's input is at fault
            raise BookError(f"{job.chapter}: {in_command_line_syntax(output.evalue, job.chapter)}")
        raise _failure(job.chapter, cell, f"{output.ename}: {output.evalue}")
    for cell in notebook.cells if job.purpose == BOOK else []:
        for output in cell.get("outputs", []):
            if output.get("name") == "stderr":
                raise _failure(job.chapter, cell, f"warnings are errors: {output.text.strip()}")


def _failure(chapter: str, cell: NotebookNode, problem: str) -> BookError:
    """An error that names the cell, and its line in the chapter's file."""
    first = cell.source.partition("\n")[0]
    return BookError(f"{place(chapter, cell)}: the cell that begins `{first:.50}` failed.\n{problem}")
