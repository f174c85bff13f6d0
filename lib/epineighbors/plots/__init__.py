"""One style, and functions that draw results. Nothing here runs a model."""

from .data import plotted_data
from .results import best_responses, cases, cycles, epidemic, heat_map
from .style import BLUE, COLOURS, GREEN, GREY, INK, ORANGE, legend, log_axis, panels, plain, small_panel

__all__ = [
    "BLUE",
    "COLOURS",
    "GREEN",
    "GREY",
    "INK",
    "ORANGE",
    "best_responses",
    "cases",
    "cycles",
    "epidemic",
    "heat_map",
    "legend",
    "log_axis",
    "panels",
    "plain",
    "plotted_data",
    "small_panel",
]
