"""Where the book's sources are, and which of its pages are chapters."""

import difflib
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import yaml

import epineighbors

from . import contents

TOOLS = Path(__file__).resolve().parent
LIBRARY = Path(epineighbors.__file__).resolve().parent
INSTALLED = (TOOLS / "_bundled").is_dir()  # a wheel carries the book; a checkout has it beside tools/
ROOT = TOOLS / "_bundled" if INSTALLED else TOOLS.parents[1]
BOOK = ROOT / "book"
PAPERS = {
    "eksin": "Eksin et al.",
    "preprint": "The preprint of Eksin et al.",
    "lampert": "Lampert",
    "ours": "Ours",
}

# A code cell of MyST. Its options come first: as lines such as ":tags: [setup]", or as YAML between dashes.
_CODE_CELL = re.compile(
    r"^(?P<fence>`{3,})\{code-cell\}[^\n]*\n"
    r"(?:---\n(?P<block>.*?)^---\n|(?P<lines>(?::[^\n]*\n)*))"
    r"(?P<code>.*?)^(?P=fence)",
    re.M | re.S,
)
_YAML = getattr(yaml, "CSafeLoader", yaml.SafeLoader)


class BookError(Exception):
    """Something that a reader or an author can mend. The message says what."""


def unknown(kind: str, name: str, known: Iterable[str]) -> BookError:
    """The error for a name that does not exist, with the nearest that does."""
    options = list(known)
    nearest = difflib.get_close_matches(name.lower(), options, 1, cutoff=0.5)
    hint = f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from: {', '.join(options)}."
    return BookError(f"There is no {kind} {name!r}. {hint}")


def _read_yaml(file: Path) -> dict[str, Any]:
    try:
        return yaml.load(file.read_text("utf-8"), _YAML)
    except yaml.YAMLError as error:
        raise BookError(f"{file.name}: {error}") from None


def configuration() -> dict[str, Any]:
    """The settings in _config.yml."""
    return _read_yaml(ROOT / "_config.yml")


@cache
def parts() -> list[contents.Part]:
    """The parts of the book, in order."""
    return contents.read_parts(_read_yaml(ROOT / "_toc.yml"), BOOK)


def pages() -> list[str]:
    """Every page in reading order, as a path below book/ without its extension."""
    return list(dict.fromkeys(["index", *(page for part in parts() for page in part.pages)]))


@cache
def chapters() -> dict[str, Path]:
    """The files of the chapters, by name. A chapter is a MyST page with a cell tagged `parameters`."""
    found: dict[str, Path] = {}
    for file in (BOOK / f"{page}.md" for page in pages()):
        if file.is_file() and any("parameters" in tags for tags, _ in _code_cells(file)):
            if file.stem in found:
                raise BookError(f"{found[file.stem]} and {file} are chapters of one name. Rename one.")
            found[file.stem] = file
    return found


def page_of(chapter: str) -> str:
    """A chapter's path below book/, without its extension."""
    return chapters()[chapter].relative_to(BOOK).with_suffix("").as_posix()


def _numbered_pages() -> list[str]:
    return [page for part in parts() for page in part.numbered]


def course() -> list[str]:
    """The names of the numbered chapters. The others are tools and replication notes."""
    return [name for name in chapters() if page_of(name) in _numbered_pages()]


def _file_of(name: str) -> Path:
    if name not in chapters():
        raise unknown("chapter", name, chapters())
    return chapters()[name]


def chapter_text(name: str) -> str:
    """The MyST source of a chapter."""
    return _file_of(name).read_text("utf-8")


def code_cells(name: str) -> list[tuple[set[str], str]]:
    """The tags and the code of each of a chapter's cells. It needs no jupytext, which a notebook may lack."""
    return _code_cells(_file_of(name))


def _code_cells(file: Path) -> list[tuple[set[str], str]]:
    text, cells = file.read_text("utf-8"), []
    for cell in _CODE_CELL.finditer(text):
        try:
            options = yaml.load(cell["block"] or re.sub(r"(?m)^:", "", cell["lines"] or ""), _YAML) or {}
            cells.append((set(options.get("tags", [])), cell["code"].strip()))
        except (yaml.YAMLError, AttributeError, TypeError):
            line = text.count("\n", 0, cell.start()) + 1
            raise BookError(f"{file}:{line}: write a cell's options as in `:tags: [setup]`.") from None
    return cells


def title(name: str) -> str:
    """A chapter's first heading."""
    return next(line[2:] for line in chapter_text(name).splitlines() if line.startswith("# "))


@cache
def claims_file() -> dict[str, Any]:
    """claims.yaml: for each chapter, its claims and its figures in order."""
    return _read_yaml(BOOK / "claims.yaml")


def figure_number(name: str) -> str:
    """Such as "Figure 4.2", or "Figure 2" on a page with no number; empty if the book has no such figure."""
    for chapter in chapters():
        if name in (listed := claims_file().get(chapter, {}).get("figures", [])):
            prefix = f"{_numbered_pages().index(page_of(chapter)) + 1}." if chapter in course() else ""
            return f"Figure {prefix}{listed.index(name) + 1}"
    return ""


def paper_figure(name: str) -> tuple[str, str] | None:
    """The paper and the number behind a name such as eksin-S1 or lampert-2-printed; None for one of ours."""
    match = re.match(r"(\w+)-(S?\d)(-|$)", name)
    return (match[1], match[2]) if match and match[1] in PAPERS else None


def figure_source(name: str) -> str:
    """The same in words, such as "Lampert, Fig. 2"; empty for one of ours."""
    return f"{PAPERS[found[0]]}, Fig. {found[1]}" if (found := paper_figure(name)) else ""
