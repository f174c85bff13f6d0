"""Save a figure or a table in figures/, beside the notebook."""

import os
import warnings
from pathlib import Path

import matplotlib
import numpy as np
import pandas
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..export import write_csv
from ..outputs import PHONES
from ..plots import plotted_data
from ..plots.labels import name_lines
from ..plots.style import stack
from ..replacing import drafts_for

FOLDER = Path("figures")
DPI = 200


def save_table(name: str, frame: pandas.DataFrame) -> None:
    """Write a table as CSV."""
    with drafts_for(FOLDER) as drafts:
        write_csv(frame, drafts / f"{name}.csv")


def _png(figure: Figure, file: Path) -> None:
    on_screen = figure.dpi
    figure.set_dpi(DPI)
    canvas = FigureCanvasAgg(figure)  # one canvas for the layout and the picture, so text is measured once
    name_lines(figure)
    figure.set_layout_engine(None)  # the names were placed for this layout
    canvas.draw()
    # matplotlib's own PNG has a channel for transparency, and is both larger and twice as slow to compress.
    picture = Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")
    picture.save(file, dpi=(DPI, DPI), compress_level=3)
    figure.set_dpi(on_screen)


def save_figure(name: str, figure: Figure) -> tuple[bytes, bool]:
    """Write a figure as PNG and PDF, and its data as CSV. Returns the PNG, and whether it lacks letters."""
    with drafts_for(FOLDER) as drafts, warnings.catch_warnings(record=True) as raised:
        warnings.filterwarnings("always", "Glyph .* missing")
        _png(figure, drafts / f"{name}.png")
        with matplotlib.rc_context({"pdf.fonttype": 42}):  # text that journals accept and editors can change
            figure.savefig(drafts / f"{name}.pdf", metadata={"CreationDate": None})
        write_csv(plotted_data(figure), drafts / f"{name}.csv")
        if os.environ.get(PHONES):
            stack(figure)
            _png(figure, drafts / f"{name}.narrow.png")
    others = [warning for warning in raised if not str(warning.message).startswith("Glyph")]
    for warning in others:
        warnings.warn(warning.message, stacklevel=3)
    return (FOLDER / f"{name}.png").read_bytes(), len(others) < len(raised)
