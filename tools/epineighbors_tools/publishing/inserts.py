"""What a page can ask of the build: the directive ``{insert} NAME``, and the role ``{figure}``."""

import inspect
import platform
from collections import Counter
from collections.abc import Callable, Mapping
from functools import partial
from importlib import import_module, metadata
from typing import NamedTuple

from docutils import nodes
from docutils.statemachine import StringList
from nbformat import NotebookNode
from sphinx.environment import BuildEnvironment
from sphinx.util.docutils import SphinxDirective, SphinxRole

from epineighbors import __version__

from ..book import PAPERS, BookError, chapters, configuration, title, unknown
from ..outputs import attached
from . import claims, evidence, laboratory, launch, paper_figures, verdicts
from .execute import outputs
from .webpage import figure_link, picture_html, way_to_the_top

VERDICTS = (claims.REPRODUCED, claims.CHANGED, claims.NOT_REPRODUCED, claims.UNCHECKABLE)
TOOLS = "epineighbors numpy scipy sympy pandas matplotlib papermill jupytext jupyter-book sphinx myst-nb"


class Results(NamedTuple):
    """What the pages show of the executed chapters."""

    records: list[claims.Record]
    pictures: dict[str, NotebookNode]  # by the figure's name: its output, without the image
    explorers: dict[str, str]  # by the chapter's name: its first, in HTML


def remember(
    environment: BuildEnvironment, records: list[claims.Record], notebooks: Mapping[str, NotebookNode]
) -> None:
    """Keep the results in Sphinx's environment, where a directive can find them."""
    pictures = {
        attached(output)["figure"]: NotebookNode(metadata=output.metadata)
        for notebook in notebooks.values()
        for output in outputs(notebook, "figure")
    }
    explorers = {
        chapter: output.data["text/html"]
        for chapter, notebook in notebooks.items()
        for output in outputs(notebook, "explorer")[:1]
    }
    environment.epineighbors_results = Results(records, pictures, explorers)  # type: ignore[attr-defined]


def results(environment: BuildEnvironment) -> Results:
    """What `remember` kept."""
    return environment.epineighbors_results  # type: ignore[attr-defined]


class Insert(SphinxDirective):
    """Puts a part that the build has made into a page."""

    required_arguments = 1
    final_argument_whitespace = True

    def run(self) -> list[nodes.Node]:
        """Called by docutils."""
        name, known = self.arguments[0], _inserts(self.env.docname, results(self.env))
        if name not in known:
            raise self.error(str(unknown("insert called", name, known)))
        part = nodes.Element()
        self.state.nested_parse(StringList(known[name]().splitlines()), 0, part, match_titles=True)
        return part.children


class FigureNumber(SphinxRole):
    """Gives the number of a chapter's figure, as a link to it."""

    def run(self) -> tuple[list[nodes.Node], list[nodes.system_message]]:
        """Called by docutils."""
        try:
            link = figure_link(self.text, way_to_the_top(self.env.docname))
        except BookError as error:
            return [], [self.inliner.reporter.error(str(error), line=self.lineno)]
        return [nodes.raw("", link, format="html")], []


def _inserts(page: str, results: Results) -> dict[str, Callable[[], str]]:
    """By its name, what makes the MyST of each insert for a page."""
    root = way_to_the_top(page)
    pictures = {
        name: (picture_html(output, root), attached(output)["caption"])
        for name, output in results.pictures.items()
    }
    return {
        "tally": partial(_tally, results.records),
        "central": partial(_central, results.records, root),
        "ledger": partial(_ledger, results.records, root),
        "citation": _citation,
        "versions": versions,
        "repository": _repository,
        "scripts": partial(laboratory.script_tags, page.rpartition("/")[2]),
        "equations seir": partial(_equations, "seir"),
        "equations quarantine": partial(_equations, "quarantine"),
        **{f"picture {name}": partial(str, html) for name, (html, _) in pictures.items()},
        **{f"explorer {chapter}": partial(str, html) for chapter, html in results.explorers.items()},
        **{f"overview {paper}": partial(paper_figures.overview, paper) for paper in PAPERS},
        **{
            f"paper-figure {' '.join(figure)}": partial(
                paper_figures.entry, figure, pictures, results.records, root
            )
            for figure in paper_figures.ours()
        },
    }


def _central(records: list[claims.Record], root: str) -> str:
    blocks = []
    for paper in ("eksin", "lampert"):
        own = [record for record in records if record["paper"] == paper]
        blocks += [f"**{PAPERS[paper]}**", verdicts.central(own, f"{root}{verdicts.LEDGER}")]
    return "\n\n".join(blocks)


def _tally(records: list[claims.Record]) -> str:
    rows = ["| Claims | Eksin et al. | Lampert |", "|---|--:|--:|"]
    for verdict in VERDICTS:
        found = Counter(record["paper"] for record in records if record["verdict"] == verdict)
        rows.append(
            f"| {verdicts.badge(verdict)} | {found['eksin'] + found['preprint']} | {found['lampert']} |"
        )
    return "\n".join(rows)


def _ledger(records: list[claims.Record], root: str) -> str:
    blocks = []
    for chapter in chapters():
        own = [record for record in records if record["chapter"] == chapter]
        if entries := [verdicts.entry(record, evidence.links(record, root)) for record in own]:
            blocks += [f'## {title(chapter)}\n\n<div id="claims-of-{chapter}"></div>', *entries]
    return "\n\n".join(blocks)


def _citation() -> str:
    """The book's own reference, in words and for BibTeX."""
    settings, url = configuration(), launch.repository()
    author, name, year = settings["author"], settings["title"], settings["copyright"]
    author = author[0].upper() + author[1:]
    fields = {"author": f"{{{author}}}", "title": f"{{{name}}}", "year": year}
    fields |= {"note": f"Version {__version__}", **({"url": url} if url else {})}
    lines = "".join(f"  {field} = {{{value}}},\n" for field, value in fields.items())
    reference = f"> {author} ({year}). *{name}*, version {__version__}. {url}"
    return f"{reference}\n\n```bibtex\n@misc{{outbreaksnextdoor,\n{lines}}}\n```"


def _equations(model: str) -> str:
    """A model's equations.py, with each function under a heading that a chapter can link to."""
    module = import_module(f"epineighbors.{model}.equations")
    blocks = [f"```{{eval-rst}}\n.. automodule:: {module.__name__}\n```"]
    for name, function in vars(module).items():
        if inspect.isfunction(function):
            code = f"```{{code-block}} python\n:class: equations\n\n{inspect.getsource(function)}```"
            blocks.append(f"````{{py:function}} {name}\n\n{code}\n````")
    return "\n\n".join(blocks)


def _repository() -> str:
    if url := launch.repository():
        return f"The repository is at <{url}>."
    return "This copy of the book was built without the repository's address, so ask whoever gave it to you."


def versions() -> str:
    """The versions of the book, Python and the libraries, as a table."""
    rows = [f"| {name} | {metadata.version(name)} |" for name in TOOLS.split()]
    python = f"| Python | {platform.python_version()}, on {platform.system()} {platform.machine()} |"
    return "\n".join(["| Software | Version |", "|---|---|", python, *rows])
