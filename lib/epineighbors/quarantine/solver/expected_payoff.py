"""The expected payoff against a mixed strategy of hundreds of days, without summing over all of them.

Cut the player's own days into short stretches. In one stretch, the payoff against most of the opponent's days
is smooth, so Chebyshev interpolation gives their sum from a few nodes. Only the days that put a kink in the
stretch are added one by one.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.polynomial import chebyshev

from ..._checks import Floats

_NODES = chebyshev.chebpts1(10)  # in a stretch, which is mapped to -1..1
_TOLERANCE = 1e-10  # a larger last coefficient shows that interpolation is not accurate in that stretch


def interpolated_sum(
    payoff: Callable[[Floats, Floats], Floats], other: Floats, weights: Floats, kinks: Floats, days: Floats
) -> Callable[[Floats], Floats]:
    """The sum of `weights` times `payoff(own, other)`, as a function of own days.

    `kinks` has a row for each of the `other` days. The function will be called near the rising `days`.
    """
    # Short stretches need many nodes, and long ones have many kinks. A square root balances the two.
    edges = np.union1d(days[:: math.isqrt(len(days))], days[-1])
    low, high = edges[:-1], edges[1:]
    centres, half_widths = (low + high) / 2, (high - low) / 2
    has_kink = ((kinks > low[:, None, None]) & (kinks < high[:, None, None])).any(axis=2)  # (stretch, other)

    nodes = centres + half_widths * _NODES[:, None]
    smooth_sums = (payoff(nodes[..., None], other) * ~has_kink) @ weights
    coefficients = chebyshev.chebfit(_NODES, smooth_sums, len(_NODES) - 1)
    inaccurate = np.abs(coefficients[-1]) > _TOLERANCE
    coefficients[:, inaccurate] = 0
    one_by_one = has_kink | inaccurate[:, None]

    def expected(own: Floats) -> Floats:
        stretch = np.searchsorted(high[:-1], own)
        position = (own - centres[stretch]) / half_widths[stretch]
        smooth = chebyshev.chebval(position, coefficients[:, stretch], tensor=False)
        i, j = np.nonzero(one_by_one[stretch])
        return smooth + np.bincount(i, payoff(own[i], other[j]) * weights[j], minlength=len(own))

    return expected
