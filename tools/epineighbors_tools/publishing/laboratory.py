"""The laboratories' place in the book. A page links to one with ``[words](laboratory:towns?alpha1=2)``."""

import re
import shutil
from html import escape
from pathlib import Path

from ..book import BOOK

LINK = re.compile(r"\[([^\[\]]+)\]\(laboratory:(\w+)(\?\S*?)?\)")
MODELS = ("solver", "seir", "quarantine", "replies", "checks")
SCRIPTS = (*MODELS, "controls", "address", "task", "panels", "exports", "laboratory")  # in loading order


def linked(markdown: str, root: str) -> str:
    """The text with its links to laboratories as HTML, for a page that reaches the top folder by `root`."""
    return LINK.sub(
        lambda to: f'<a href="{root}laboratory/{to[2]}.html{escape(to[3] or "")}">{to[1]}</a>', markdown
    )


def unlinked(markdown: str) -> str:
    """The text with blank lines for the paragraphs that lead to a laboratory, for use outside the book."""
    paragraphs = markdown.split("\n\n")
    return "\n\n".join("\n" * text.count("\n") if LINK.search(text) else text for text in paragraphs)


def script_tags(name: str) -> str:
    """What starts the laboratory `name`, on its own page."""
    return "\n".join(f'<script defer src="{script}.js"></script>' for script in (*SCRIPTS, name))


def copy_scripts(html: Path) -> None:
    """Put the scripts beside the laboratories' pages, so that no other page loads them."""
    shutil.copytree(
        BOOK / "laboratory", html / "laboratory", ignore=shutil.ignore_patterns("*.md"), dirs_exist_ok=True
    )
