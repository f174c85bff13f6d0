"""Where the book's sources are, and which of its pages are chapters."""

import difflib
import os
import re
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Any

import yaml

import epineighbors

TOOLS = Path(__file__).resolve().parent
LIBRARY = Path(epineighbors.__file__).resolve().parent
INSTALLED = (TOOLS / "_bundled").is_dir()  # a wheel carries the book; a checkout has it beside tools/
ROOT = TOOLS / "_bundled" if INSTALLED else TOOLS.parents[1]
BOOK = ROOT / "book"
# Made absolute now, since Jupyter Book changes the working folder while a kernel may be starting.
_READERS_PATH = [Path(part).resolve() for part in os.environ.get("PYTHONPATH", "").split(os.pathsep) if part]
PAPERS = {"eksin": "Eksin et al.", "preprint": "Eksin et al., preprint", "lampert": "Lampert", "ours": "Ours"}


class BookError(Exception):
    """Something that a reader or an author can mend. The message says what."""


def unknown(kind: str, name: str, known: Iterable[str]) -> BookError:
    """The error for a name that does not exist, with the nearest that does."""
    options = list(known)
    nearest = difflib.get_close_matches(name.lower(), options, 1, cutoff=0.5)
    hint = f"Did you mean {nearest[0]!r}?" if nearest else f"Choose from: {', '.join(options)}."
    return BookError(f"There is no {kind} {name!r}. {hint}")


def import_path() -> str:
    """PYTHONPATH for a process that must import this very code, from whatever folder it runs in."""
    folders = _READERS_PATH if INSTALLED else [LIBRARY.parent, TOOLS.parent, *_READERS_PATH]
    return os.pathsep.join(map(str, folders))


def _read_yaml(file: Path) -> dict[str, Any]:
    try:
        return yaml.load(file.read_text("utf-8"), getattr(yaml, "CSafeLoader", yaml.SafeLoader))
    except yaml.YAMLError as error:
        raise BookError(f"{file.name}: {error}") from None


def configuration() -> dict[str, Any]:
    """The settings in _config.yml."""
    return _read_yaml(ROOT / "_config.yml")


@cache
def parts() -> dict[str, list[str]]:
    """The pages of each part, by its caption. A page is a path below book/ without its extension."""
    toc = _read_yaml(ROOT / "_toc.yml")
    return {part.get("caption", ""): [entry["file"] for entry in part["chapters"]] for part in toc["parts"]}


def pages() -> list[str]:
    """Every page in reading order."""
    return ["index", *(page for members in parts().values() for page in members)]


@cache
def chapters() -> dict[str, Path]:
    """The pages that have code, by name."""
    sources = (BOOK / f"{page}.md" for page in pages())
    return {source.stem: source for source in sources if "\n```{code-cell}" in source.read_text("utf-8")}


@cache
def course() -> list[str]:
    """The names of the numbered chapters. The others are tools and replication notes."""
    numbered = (part for part in _read_yaml(ROOT / "_toc.yml")["parts"] if part.get("numbered"))
    return [Path(entry["file"]).name for part in numbered for entry in part["chapters"]]


def chapter_text(name: str) -> str:
    """The MyST source of a chapter."""
    if name not in chapters():
        raise unknown("chapter", name, chapters())
    return chapters()[name].read_text("utf-8")


def code_cells(name: str) -> list[tuple[set[str], str]]:
    """The tags and the code of each of a chapter's cells. It needs no jupytext, which a notebook may lack."""
    cells = re.findall(
        r"^```\{code-cell\}[^\n]*\n(?::tags: \[(.*?)\]\n)?(.*?)^```", chapter_text(name), re.M | re.S
    )
    return [(set(re.findall(r"[\w-]+", tags)), code.strip()) for tags, code in cells]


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
            prefix = f"{course().index(chapter) + 1}." if chapter in course() else ""
            return f"Figure {prefix}{listed.index(name) + 1}"
    return ""


def figure_source(name: str) -> str:
    """The paper's figure behind a name such as eksin-S1 or lampert-2-printed; empty for one of ours."""
    match = re.match(r"(\w+)-(S?\d)(-|$)", name)
    return f"{PAPERS[match[1]]}, Fig. {match[2]}" if match and match[1] in PAPERS else ""
