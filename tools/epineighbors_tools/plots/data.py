"""Read the data back out of a figure, so that what is saved and checked is what was drawn."""

import re
from typing import Any

import numpy as np
import pandas
from matplotlib.collections import PathCollection, PolyCollection, QuadMesh
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from .places import Regions
from .words import as_label, from_label

COLUMNS = ["panel", "series", "x", "y", "z", "x_label", "y_label"]


def coordinates(line: Line2D) -> tuple[np.ndarray | None, np.ndarray | None]:
    """A line's x and y. A horizontal rule has no x, and a vertical one no y."""
    x, y = (np.asarray(values).ravel() for values in line.get_data())
    ax: Any = line.axes
    horizontal, vertical = (
        line.get_transform() is t for t in (ax.get_yaxis_transform(), ax.get_xaxis_transform())
    )
    return None if horizontal else x, None if vertical else y


def plotted_data(figure: Figure) -> pandas.DataFrame:
    """One row for each point of each line, scatter, heat map and map, in the units of its axes.

    The columns are `COLUMNS`, where z is a value shown by colour, or a disc's area.
    A series is named by its label. A vertical or horizontal rule has only one coordinate. A filled band
    is given by its outline.
    """
    parts = []
    for number, ax in enumerate(ax for ax in figure.axes if ax.get_label() != "<colorbar>"):
        found: list[tuple[Any, ...]] = []
        for line in ax.lines:
            found.append((line.get_label(), *(np.nan if z is None else z for z in coordinates(line)), np.nan))
        for item in ax.collections:
            if isinstance(item, QuadMesh):
                corners = np.asarray(item.get_coordinates())
                middles = ax.transScale.transform(corners[:-1, :-1].reshape(-1, 2)) / 2
                middles += ax.transScale.transform(corners[1:, 1:].reshape(-1, 2)) / 2
                values = np.ma.getdata(np.asanyarray(item.get_array())).ravel()
                found.append((item.get_label(), *ax.transScale.inverted().transform(middles).T, values))
            elif isinstance(item, Regions):
                values = np.asarray(item.get_array())
                labels = map(as_label, item.names)
                found += [(label, np.nan, np.nan, [z]) for label, z in zip(labels, values, strict=True)]
            elif isinstance(item, PolyCollection):
                found += [
                    (item.get_label(), *np.asarray(path.vertices).T, np.nan) for path in item.get_paths()
                ]
            elif isinstance(item, PathCollection):
                x, y = np.asarray(item.get_offsets()).T
                found.append((item.get_label(), x, y, np.resize(item.get_sizes(), len(x))))
        for label, *columns in found:
            named = re.sub(r"^_child(\d+)$", r"unnamed \1", str(label))  # matplotlib's stand-in for a label
            panel, series = chr(ord("A") + number), from_label(named)
            row = (panel, series, *np.broadcast_arrays(*columns), ax.get_xlabel(), ax.get_ylabel())
            parts.append(pandas.DataFrame(dict(zip(COLUMNS, row, strict=True))))
    return pandas.concat(parts, ignore_index=True) if parts else pandas.DataFrame(columns=COLUMNS)
