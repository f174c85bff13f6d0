"""Maximise a function of one variable in many intervals at once, by grid refinement.

Sample each interval evenly, keep the stretch between the two neighbours of the best sample, and repeat. This
needs no derivative, so it also finds a maximum at a kink. Unlike SciPy's scalar methods, it makes one call of
the function for all intervals together.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._checks import Floats
from .dynamics import ROUND_OFF

Indices = NDArray[np.intp]
SAMPLES = 25  # in an interval, so each round narrows it twelvefold or more
_FRACTIONS = np.linspace(0, 1, SAMPLES)


class Maxima(NamedTuple):
    """The days on which a function has a maximum, and its values there."""

    day: Floats
    value: Floats


def sample(low: Floats, high: Floats) -> Floats:
    """A row of evenly spaced points for each interval."""
    return low[:, None] + (high - low)[:, None] * _FRACTIONS


def maximise(
    function: Callable[[Indices, Floats], Floats], group: Indices, low: Floats, high: Floats, precision: float
) -> Maxima:
    """The maximum in each interval from `low` to `high`.

    Args:
        function: Takes the indices of some intervals and a row of days for each, and returns the values.
        group: A number for each interval. Only the best of each group is wanted, so the search in an
            interval stops once it cannot beat another of its group.
        low: The left ends.
        high: The right ends.
        precision: The relative width at which an interval is narrow enough.
    """
    days, values = np.empty(len(low)), np.empty(len(low))
    best_of_group = np.full(group.max(initial=0) + 1, -np.inf)
    active = np.arange(len(low))
    while active.size:
        samples = sample(low, high)
        sampled = function(active, samples)
        rows, best = np.arange(len(active)), sampled.argmax(axis=1)
        days[active], values[active] = samples[rows, best], sampled[rows, best]
        np.maximum.at(best_of_group, group[active], values[active])
        low = samples[rows, np.maximum(best - 1, 0)]
        high = samples[rows, np.minimum(best + 1, SAMPLES - 1)]

        possible_rise = _possible_rise(sampled, best)
        may_win = values[active] + possible_rise >= best_of_group[group[active]]
        go_on = may_win & (possible_rise > ROUND_OFF) & (high - low > precision * (1 + high))
        active, low, high = active[go_on], low[go_on], high[go_on]
    return Maxima(days, values)


def _possible_rise(sampled: Floats, best: Indices) -> Floats:
    """How far the maximum may exceed the `best` sample of each row, if the function is concave near it.

    It does so by at most the largest drop within two samples. If the best is at an end, as at a kink, the
    second difference there is a much closer bound.
    """
    rows = np.arange(len(best))
    nearby = np.clip(best[:, None] + np.array([-2, -1, 1, 2]), 0, SAMPLES - 1)
    rise = sampled[rows, best] - sampled[rows[:, None], nearby].min(axis=1)
    for end, three_at_end in ((0, sampled[:, :3]), (SAMPLES - 1, sampled[:, -3:])):
        rise = np.where(best == end, np.abs(three_at_end @ [1, -2, 1]), rise)
    return rise
