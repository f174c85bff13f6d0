"""What a chapter uses to show results. Whatever the build checks travels in the output that displays it."""

import base64
import math
import re
import warnings
from collections.abc import Callable, Mapping
from html import escape
from pathlib import Path
from typing import Any

import pandas
from IPython.display import display
from matplotlib.figure import Figure

from .. import plots
from ..export import write_csv
from . import claims, explorer, parameters
from .book import BOOK, BookError, unknown

KEY = "epineighbors"  # our entry in an output's metadata


def _show(kind: str, content: str, **facts: object) -> None:
    display({kind: content}, raw=True, metadata={KEY: facts} if facts else None)


def attached(output: Mapping[str, Any]) -> dict[str, Any]:
    """What a `Page` attached to one output of a notebook; empty for any other output."""
    return output.get("metadata", {}).get(KEY, {})


def figure_label(name: str) -> str:
    """Whose figure this is, from its name: eksin-S1, lampert-2-printed, or anything else for ours."""
    paper, number, *_ = [*name.split("-"), ""]
    if paper in claims.PAPERS and re.fullmatch(r"S?\d", number):
        return f"{claims.PAPERS[paper]}, Fig. {number}, recomputed"
    return "Our figure"


class Page:
    """One run of a chapter.

    It checks the chapter's parameters in `namespace` and turns text such as "0.001%" into numbers there, so
    they behave alike under the command line, plain papermill and JupyterLab.

    Attributes:
        at_defaults: Whether every parameter has the book's value. Claims are judged only then.
    """

    def __init__(self, chapter: str, namespace: dict[str, Any]) -> None:
        known = parameters.declared(chapter)
        values = parameters.resolve(chapter, {name: namespace[name] for name in known})
        namespace.update(values)
        self._claims = {claim.id: claim for claim in claims.of_chapter(chapter)}
        changes = [f"{name} = {value!r}" for name, value in values.items() if value != known[name].default]
        self.at_defaults = not changes
        if changes:
            unjudged = "".join(
                f"<li>{claims.badge(claims.OVERRIDDEN)} {escape(claim.statement)}</li>"
                for claim in self._claims.values()
            )
            _show(
                "text/html",
                f'<div class="overridden"><p><b>This run is {claims.OVERRIDDEN}:</b> '
                f"{self.text(', '.join(changes))}. Figures and numbers are yours; any closing lessons "
                "and the exercises keep the book's values.</p>"
                f"<details><summary>{len(self._claims)} claims are therefore not judged"
                f"</summary><ul>{unjudged}</ul></details></div>",
            )

    @staticmethod
    def data(name: str) -> Path:
        """A data file that comes with the book."""
        return BOOK / "data" / name

    @staticmethod
    def text(words: object) -> str:
        """A reader's words, made safe for Markdown and HTML: never markup, never math."""
        plain = re.sub(r"[!-+\-/:-@\[-`{-~\n\r]", lambda mark: f"&#{ord(mark[0])};", str(words))
        return re.sub(r"&#(36|92);", r"<span>\g<0></span>", plain)

    @staticmethod
    def say(*sentences: str) -> None:
        """Show a paragraph of Markdown."""
        _show("text/markdown", " ".join(sentences))

    def table(self, frame: pandas.DataFrame, save_as: str = "", rows: int = 60) -> None:
        """Show the first `rows` of a table. With `save_as`, all of it goes to figures/ as CSV."""

        def cell(value: object) -> str:
            if isinstance(value, float):
                return "–" if math.isnan(value) else f"{value:.4g}".replace("-", "−").replace("inf", "∞")
            return self.text(value)

        flat = frame.reset_index() if frame.index.name else frame
        if save_as:
            write_csv(flat, self._folder() / f"{save_as}.csv")
        head = "".join(
            f'<th scope="col">{self.text(name)}</th>' for name in flat.columns.str.replace("_", " ")
        )
        body = "".join(
            f"<tr>{''.join(f'<td>{cell(value)}</td>' for value in row)}</tr>"
            for row in flat.head(rows).itertuples(index=False)
        )
        more = f"<p>The first {rows} of {len(flat):,} rows.</p>" if len(flat) > rows else ""
        table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
        _show("text/html", f'<div class="results" tabindex="0">{table}</div>{more}', table=save_as)

    def figure(self, name: str, figure: Figure, *, caption: str, alt: str) -> None:
        """Show a figure, and save it in figures/ as PNG and PDF with its plotted data as CSV."""
        plots.legend(figure)
        stem = self._folder() / name
        with warnings.catch_warnings(record=True) as raised:
            warnings.filterwarnings("always", "Glyph .* missing")
            figure.savefig(f"{stem}.png", dpi=200)
            figure.set_layout_engine("none")
            figure.savefig(f"{stem}.pdf", metadata={"CreationDate": None})
        others = [warning for warning in raised if not str(warning.message).startswith("Glyph")]
        for warning in others:
            warnings.warn(warning.message, stacklevel=2)
        if len(others) < len(raised):
            caption += " No font here has all the letters of these names; the CSV has them in full."
        write_csv(plots.plotted_data(figure), Path(f"{stem}.csv"))
        caption = f"<b>{figure_label(name)}.</b> {escape(caption)}"
        display(
            {"image/png": base64.b64encode(Path(f"{stem}.png").read_bytes()).decode(), "text/plain": alt},
            raw=True,
            metadata={"image/png": {"width": 720, "alt": alt}, KEY: {"figure": name, "caption": caption}},
        )
        _show("text/html", f"<p>{caption}</p>", notebook_only=True)

    def claim(self, name: str, computed: float | None = None, *, changed: float | None = None) -> None:
        """Judge a claim of book/claims.yaml and show the verdict. Call it only when `at_defaults`.

        Args:
            name: The claim's id.
            computed: Its measure, in its unit; nothing if it cannot be checked.
            changed: The same measure under the change that the claim states.
        """
        if name not in self._claims:
            raise unknown("claim of this chapter called", name, self._claims)
        claim = self._claims[name]
        values = [None if value is None else float(value) for value in (computed, changed)]
        needed = [claim.has_test or claim.paper == "ours", bool(claim.change)]
        if [value is not None and math.isfinite(value) for value in values] != needed:
            raise BookError(f"{name} needs {sum(needed)} finite value(s), and got {values}.")
        _show("text/html", claims.html(claim.record(*values)), claim=name, values=values)

    @staticmethod
    def explorer(draw: Callable[..., str], alt: str, **sliders: explorer.Slider) -> None:
        """Show a plot with sliders: live widgets in Jupyter, frames made in advance on the book's page.

        Args:
            draw: Takes the axes and one value for each slider, draws lines, and returns a one-line read-out.
            alt: What the plot shows, for readers who cannot see it.
            **sliders: By the name of the argument of `draw` that each one sets.
        """
        bundle = explorer.bundle(draw, alt, sliders)
        display(bundle, raw=True, metadata={"image/png": {"width": 560, "alt": alt}, KEY: {"explorer": alt}})

    @staticmethod
    def _folder() -> Path:
        folder = Path("figures")
        folder.mkdir(exist_ok=True)
        return folder
