"""The built pages joined into one, and printed by Chromium."""

import json
import os
import platform
import posixpath
import shutil
import subprocess
import tempfile
from collections.abc import Mapping
from html import escape
from pathlib import Path
from urllib.parse import urlsplit

from bs4 import BeautifulSoup, Tag
from pypdf import PdfReader

from ..book import BookError, configuration, pages, parts

# Chrome comes first: on GitHub's Ubuntu runners, Chromium is installed but dies for want of a sandbox
# (github.com/actions/runner-images/issues/12096).
NAMES = ("google-chrome", "chromium", "chromium-browser", "chrome", "msedge")
# On macOS and Windows a browser is not on the path. It is below one of the folders for programs.
MACOS = (
    "Google Chrome.app/Contents/MacOS/Google Chrome",
    "Chromium.app/Contents/MacOS/Chromium",
    "Microsoft Edge.app/Contents/MacOS/Microsoft Edge",
)
WINDOWS = (
    "Google/Chrome/Application/chrome.exe",
    "Chromium/Application/chrome.exe",
    "Microsoft/Edge/Application/msedge.exe",
)
# The code behind the switch, and whatever is only for clicking.
UNPRINTED = (
    ".tag_switched .cell_input, .tag_algebra, script[src], source, .headerlink, .downloads, .viewcode-link, "
    ".paper-figure figure"  # each is printed in its chapter
)
SECONDS = 600


def _usual_places() -> list[str]:
    if platform.system() == "Darwin":
        folders = [Path("/Applications"), Path.home() / "Applications"]
        return [str(folder / program) for program in MACOS for folder in folders]
    if platform.system() == "Windows":
        variables = ("PROGRAMFILES", "PROGRAMFILES(X86)", "LOCALAPPDATA")
        folders = [Path(os.environ[name]) for name in variables if name in os.environ]
        return [str(folder / program) for program in WINDOWS for folder in folders]
    return []


def browsers() -> list[str]:
    """The paths of the installed browsers, in the order in which to try them."""
    chosen = os.environ.get("CHROMIUM")
    names = [chosen] if chosen else [*NAMES, *_usual_places()]
    if paths := [path for name in names if (path := shutil.which(name))]:
        return paths
    problem = f"CHROMIUM is {chosen}, which is no program" if chosen else "none was found"
    raise BookError(
        f"The PDF is printed by Chromium, and {problem}. Install Chromium or Google Chrome (on Debian: "
        "`sudo apt install chromium`). If it is in an unusual place, set CHROMIUM to its file."
    )


def _anchor(page: str, fragment: str = "") -> str:
    return f"{page.replace('/', '.')}.{fragment}"


def _article(html: Path, page: str) -> Tag:
    """A page's text, with ids that no other page has and links that stay within the one document."""
    article = BeautifulSoup((html / f"{page}.html").read_text("utf-8"), "html.parser").select("article")[0]
    ledger = f'<p><a href="{"../" * page.count("/")}reference/ledger.html">The ledger</a> lists them all.</p>'
    for claims in article.select("details.claims"):
        claims.replace_with(BeautifulSoup(ledger, "html.parser"))
    for unwanted in article.select(UNPRINTED):
        unwanted.extract()
    for fold in article.select("details"):
        fold["open"] = ""
    for element in article.select("[id]"):
        element["id"] = _anchor(page, str(element["id"]))
    for element in article.select("a[href], img[src]"):
        attribute = "href" if element.name == "a" else "src"
        address = urlsplit(str(element[attribute]))
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page), address.path))
        target = path.removesuffix(".html") if address.path else page
        if address.scheme:
            continue
        if element.name == "img":
            element["src"] = path
        elif address.fragment.startswith("code-"):  # the code is not printed
            element.extract()
        elif target in pages():
            element["href"] = f"#{_anchor(target, address.fragment)}"
        else:  # a file beside the pages
            element.unwrap()
    article["id"] = _anchor(page)
    return article


def _contents(articles: Mapping[str, Tag], numbers: Mapping[str, int]) -> str:
    lines = []
    for part in parts():
        lines.append(f"<p><b>{escape(part.caption)}</b></p>")
        for page in part.pages:
            title, number = escape(articles[page].select("h1")[0].get_text()), numbers.get(_anchor(page), 0)
            lines.append(f'<a href="#{_anchor(page)}"><span>{title}</span><span>{number}</span></a>')
    return f'<nav class="page-list"><h1>Contents</h1>{"".join(lines)}</nav>'


def write(html: Path, file: Path) -> None:
    """Print the book in the folder `html`. It is printed twice: the first time finds the pages' numbers."""
    articles = {page: _article(html, page) for page in pages()}
    head = BeautifulSoup((html / "index.html").read_text("utf-8"), "html.parser").select("head")[0]
    for script in head.select("script"):
        script.extract()
    head.select("title")[0].string = configuration()["title"]
    scripts = "".join(
        f'<script defer src="_static/{name}.js"></script>'
        for name in ("dom", "scale", "finger", "pointer", "plot", "regions", "explorer", "mathjax/tex-chtml")
    )
    mathjax = {
        **configuration()["sphinx"]["config"]["mathjax3_config"],
        "options": {"processHtmlClass": "math"},
    }
    base = f'<script>window.MathJax = {json.dumps(mathjax)}</script><base href="{html.resolve().as_uri()}/">'
    top = f'<!DOCTYPE html><html lang="en" data-theme="light">{base}{head.decode_contents()}{scripts}'
    front, *rest = map(str, articles.values())
    numbers: dict[str, int] = {}
    for _ in range(2):
        text = "".join([front, _contents(articles, numbers), *rest])
        _print(f'{top}<body class="printed"><div class="bd-content">{text}</div></body></html>', file)
        printed = PdfReader(file)
        numbers = {
            name.lstrip("/"): 1 + (printed.get_destination_page_number(place) or 0)
            for name, place in printed.named_destinations.items()
        }


def _print(page: str, file: Path) -> None:
    """Print with the first browser that can."""
    options = [
        "--headless",
        "--disable-background-networking",
        "--disable-component-update",
        "--no-pdf-header-footer",
        "--generate-pdf-document-outline",
        "--virtual-time-budget=60000",
        f"--print-to-pdf={file}",
    ]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        options.append("--no-sandbox")  # it refuses root otherwise
    file.unlink(missing_ok=True)
    complaints = []
    for browser in browsers():
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            source = Path(scratch, "book.html")
            source.write_text(page, "utf-8")
            command = [browser, *options, f"--user-data-dir={scratch}", source.as_uri()]
            try:
                run = subprocess.run(command, capture_output=True, timeout=SECONDS)
            except subprocess.TimeoutExpired:
                raise BookError(f"{browser} had not printed the book after {SECONDS} s.") from None
        if file.is_file():
            return
        complaints.append(f"{browser}: {run.stderr.decode(errors='replace')[-1000:]}")
    raise BookError(
        "No browser could print the book. Set CHROMIUM to one that works.\n" + "\n".join(complaints)
    )
