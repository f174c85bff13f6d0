"""Locate peaks and arrivals between samples of the infectious share.

Four neighbouring samples with their slopes fix a polynomial of degree 7, and the landmark is a root of that
polynomial or of its derivative. Arrays are by (time, locality); times are in sample spacings.
"""

import numpy as np
from numpy.polynomial import polynomial

from .._checks import Floats

ARRIVAL = 1e-4  # the outbreak has arrived when this share is infectious

_NODES = np.arange(4) - 1.5
_VALUES = np.vander(_NODES, 8, increasing=True)
_SLOPES = np.hstack([np.zeros((4, 1)), _VALUES[:, :-1] * np.arange(1, 8)])
_FIT = np.linalg.inv(np.vstack([_VALUES, _SLOPES]))


def _locate(values: Floats, slopes: Floats, rows: np.ndarray, columns: np.ndarray, order: int) -> Floats:
    """Time and value where the curve (order 0) or its slope (order 1) is zero, just after each of `rows`."""
    first = np.clip(rows - 1, 0, len(values) - 4)
    near = first + np.arange(4)[:, None]
    curve = _FIT @ np.vstack([values[near, columns], slopes[near, columns]])
    target = polynomial.polyder(curve, order)
    steepness = polynomial.polyder(target)
    left = rows - first - 1.5
    ends = (slopes if order else values)[rows + np.arange(2)[:, None], columns]
    x = left + ends[0] / (ends[0] - ends[1])
    for _ in range(5):  # Newton's method, from the straight line's root and kept between the two samples
        powers = x ** np.arange(len(target))[:, None]
        gradient = (steepness * powers[:-1]).sum(axis=0)
        x = np.clip(
            x - (target * powers).sum(axis=0) / np.where(gradient == 0, np.inf, gradient), left, left + 1
        )
    return np.array([first + 1.5 + x, polynomial.polyval(x, curve, tensor=False)])


def highest(values: Floats, slopes: Floats, to_beat: Floats) -> tuple[Floats, Floats]:
    """Time and height of each locality's highest point. Summits far below `to_beat` are not refined."""
    time, height = values.argmax(axis=0).astype(float), values.max(axis=0)
    rows, columns = np.nonzero((slopes[:-1] > 0) & (slopes[1:] <= 0))
    contends = values[rows, columns] + slopes[rows, columns] >= np.maximum(height, to_beat)[columns]
    rows, columns = rows[contends], columns[contends]
    if len(rows):
        when, top = _locate(values, slopes, rows, columns, 1)
        order = np.argsort(top)  # where a locality has two summits, the higher is written last
        time[columns[order]], height[columns[order]] = when[order], top[order]
    return time, height


def arrival(values: Floats, slopes: Floats, waiting: np.ndarray) -> Floats:
    """Time at which each `waiting` locality first reaches `ARRIVAL`; NaN for the others."""
    time = np.full(values.shape[1], np.nan)
    reached = values[1:] >= ARRIVAL
    (columns,) = np.nonzero(waiting & reached.any(axis=0))
    if len(columns):
        time[columns] = _locate(values - ARRIVAL, slopes, reached.argmax(axis=0)[columns], columns, 0)[0]
    return time
