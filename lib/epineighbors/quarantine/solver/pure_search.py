"""The search for pure equilibria, which are the zeros of the regret.

The regret of a pair of days (t1, t2) is the most that either country could gain by moving alone. It is the
Nikaido-Isoda gap function, with the larger of the two gains in place of their sum. The search has three
steps:

1. `_starting_points`: compute the regret on a grid, and keep the local minima that could hide a zero.
2. `_fixed_points`: from each, use Newton's method to find days that are best responses to each other.
3. `_descend`: where that fails, find the bottom of the local minimum by a pattern search.

The choice of minima is a heuristic, which the tests compare with brute force.
A point is a pair (t1, t2), and a list of points is an array with one in each row.
"""

import numpy as np
from scipy import ndimage

from ..._checks import Floats
from ..game import is_symmetric
from .best_response import best_responses, grid_days
from .dynamics import NEGLIGIBLE, Dynamics

PURE_REGRET = 1e-9  # the regret up to which a pair of days counts as an equilibrium, as by default in `solve`

_MAX_NEWTON_STEPS = 8  # a start that needs more is left to the descent
_DAY_TOLERANCE = 1e-4  # the accuracy of a best response at a smooth maximum
_DIFFERENCE_STEP = 1e-2  # days, for the slope of a best response: well above that accuracy
_MIN_SLOPE = 1e-3  # a smaller slope is noise, and is not divided by

_NODES = 21  # on a side of a descent's grid: an odd number keeps the centre, and they are radius / 10 apart
_EDGE = 0.85  # of the radius: beyond it lie the two outer rings of nodes
_SHRINK = 4  # the next grid still reaches 2.5 of the old spacings each way
_MIN_RADIUS = 3e-6  # days: the regret then changes by about 1e-9, the default tolerance, from node to node
_MAX_GRIDS = 100  # ends a long descent along a flat valley


def _gains(model: Dynamics, t1: Floats, t2: Floats) -> tuple[Floats, Floats]:
    """What each country could gain by moving alone. The days broadcast."""
    u1, u2 = model.payoffs(t1, t2)
    best1 = best_responses(model, 0, t2.ravel()).value
    is_mirrored = is_symmetric(model.game) and np.array_equal(t1.ravel(), t2.ravel())
    best2 = best1 if is_mirrored else best_responses(model, 1, t1.ravel()).value
    return best1.reshape(t2.shape) - u1, best2.reshape(t1.shape) - u2


def regret(model: Dynamics, t1: Floats, t2: Floats) -> Floats:
    """The larger of the two gains."""
    larger = np.maximum(*_gains(model, t1, t2))
    return np.where(larger > NEGLIGIBLE, larger, 0)


def _regret_on_grid(model: Dynamics, days1: Floats, days2: Floats) -> tuple[Floats, Floats]:
    """The least regret at or beside each node of a grid, and where it is, by (country, node, node).

    The regret has a narrow valley along the curve on which both countries would gain equally. The nodes alone
    would show that valley as a chain of false minima. So wherever the curve passes between two nodes, we
    interpolate the regret on it, and give that to both nodes if it is lower than theirs.
    """
    gain1, gain2 = _gains(model, days1[:, None], days2)
    difference = gain1 - gain2
    nodes = np.array(np.meshgrid(days1, days2, indexing="ij"))
    lowest, points = np.maximum(gain1, gain2), nodes.copy()
    neighbours_in_t1 = np.s_[..., :-1, :], np.s_[..., 1:, :]
    neighbours_in_t2 = np.s_[..., :-1], np.s_[..., 1:]
    for here, there in (neighbours_in_t1, neighbours_in_t2):
        passes = difference[here] * difference[there] < 0
        drop = np.where(passes, difference[here] - difference[there], 1)
        valley_regret = gain1[here] + (gain1[there] - gain1[here]) * difference[here] / drop
        valley_point = nodes[here] + (nodes[there] - nodes[here]) * difference[here] / drop
        for node in (here, there):
            lower = passes & (valley_regret < lowest[node])
            np.copyto(lowest[node], valley_regret, where=lower)
            np.copyto(points[node], valley_point, where=lower)
    return lowest, points


def _starting_points(model: Dynamics, tolerance: float) -> tuple[Floats, Floats]:
    """The local minima of the regret that may matter, lowest first, and the spacing of the grid at each."""
    days1, days2 = grid_days(model, 0), grid_days(model, 1)
    lowest, points = _regret_on_grid(model, days1, days2)
    is_minimum = lowest <= ndimage.minimum_filter(lowest, size=3, mode="nearest") + NEGLIGIBLE
    # Between nodes, the regret is taken to fall by no more than it rises to the highest neighbour.
    lower_bound = 2 * lowest - ndimage.maximum_filter(lowest, size=3, mode="nearest")
    is_minimum &= lower_bound <= max(tolerance, lowest.min())
    if is_symmetric(model.game):  # keep one of two mirror images
        is_minimum = np.triu(is_minimum | is_minimum.T)
    # Minima that touch form one plateau, and its latest node stands for it.
    plateaus, _ = ndimage.label(is_minimum, np.ones((3, 3)))
    latest = [(i[-1], j[-1]) for i, j in ndimage.value_indices(plateaus, ignore_value=0).values()]
    i, j = np.transpose(sorted(latest, key=lambda node: lowest[node]))
    return points[:, i, j].T, np.maximum(np.gradient(days1)[i], np.gradient(days2)[j])


def _fixed_points(model: Dynamics, t1: Floats, max_step: float) -> Floats:
    """The exact equilibria that Newton's method reaches from the days `t1`.

    With B₁ and B₂ the two best responses, it solves B₁(B₂(t₁)) = t₁.
    """
    solved: list[float] = []
    for _ in range(_MAX_NEWTON_STEPS):
        t1 = np.unique(np.maximum(t1, 0).round(5))  # merge starts that agree to a tenth of the tolerance
        t2 = best_responses(model, 1, np.append(t1, t1 + _DIFFERENCE_STEP)).day
        response, shifted_response = best_responses(model, 0, t2).day.reshape(2, -1)  # B₁(B₂(t₁))
        converged = np.abs(response - t1) < _DAY_TOLERANCE
        solved.extend(response[converged])
        if converged.all():
            break
        # This is the slope of t₁ − B₁(B₂(t₁)). Where it is too flat, take a plain best-response step.
        slope = 1 - (shifted_response - response) / _DIFFERENCE_STEP
        step = (response - t1) / np.where(abs(slope) > _MIN_SLOPE, slope, 1)
        t1 = (t1 + np.clip(step, -max_step, max_step))[~converged]
    points = np.column_stack([solved, best_responses(model, 1, np.array(solved)).day])
    return points[regret(model, *points.T) == 0]


def _descend(model: Dynamics, point: Floats, radius: float) -> Floats:
    """The minimum of the regret that is nearest to `point`, by a pattern search.

    It lays a small grid around the point, moves to the lowest node, and repeats with a smaller grid.
    """
    floors = model.floor_days[:, None]
    for _ in range(_MAX_GRIDS):
        days = np.maximum(point[:, None] + radius * np.linspace(-1, 1, _NODES), 0)
        days = np.where(np.abs(days - floors) < radius / (_NODES - 1), floors, days)  # a node on each kink
        regrets, points = _regret_on_grid(model, *days)
        centre, point = point, points.reshape(2, -1)[:, regrets.argmin()]
        if np.abs(point - centre).max() <= _EDGE * radius:  # or else the minimum may lie outside this grid
            radius /= _SHRINK
        if radius < _MIN_RADIUS or regrets.min() <= NEGLIGIBLE:
            break
    return point


def candidates(model: Dynamics, tolerance: float) -> Floats:
    """The exact equilibria, and the bottom of each local minimum of the regret that holds none."""
    minima, spacings = _starting_points(model, tolerance)
    # One minimum may hold several equilibria, so Newton's method starts up to two nodes to either side.
    starts = minima[:, :1] + spacings[:, None] * np.arange(-2, 3)
    exact = _fixed_points(model, starts.ravel(), max_step=4 * spacings.max())
    found = [exact]
    for minimum, spacing in zip(minima, spacings, strict=True):
        if not (np.abs(exact - minimum).max(axis=1) < 3 * spacing).any():
            bottom = _descend(model, minimum, 2 * spacing)  # which may lie beside an exact equilibrium
            found += [_fixed_points(model, bottom[:1], max_step=spacing), bottom]
    return np.vstack(found)
