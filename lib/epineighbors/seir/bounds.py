"""The paper's closed results: Eqs 6-7 and 10-13, and the threshold of adopted awareness by simulation.

Throughout, `r0` is the basic reproduction number β₀/δ, and a size is the share ever infected, 1 − S(∞).
"""

import math
from bisect import bisect_left
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.optimize import brentq

from .._checks import Floats, number, numbers
from .network import two_localities
from .simulation import simulate_many
from .solver.reader import Equation


def size_relation(susceptible: ArrayLike, r0: float, alpha: float = 0) -> Floats:
    """The left side of Eq. 6, S − (1 + α R₀ (1 − S))^(−1/α); at α = 0 its limit, S − exp(−R₀ (1 − S))."""
    share = numbers("susceptible", susceptible, 0, 1)
    return share - np.exp(-_exposure(1 - share, number("r0", r0), number("alpha", alpha)))


def _exposure(size: Floats | float, r0: float, alpha: float) -> Floats | float:
    """The cumulative force of infection, −ln S, that Eq. 6 gives for an outbreak of this size."""
    return np.log1p(alpha * r0 * size) / alpha if alpha > 1e-100 else r0 * size


def origin_bound(r0: float, alpha: float = 0) -> float:
    """Eqs 6-7: a lower bound on the size of the outbreak at the origin.

    S = 1 always solves Eq. 6; this takes the other root, and returns 0 when R₀ ≤ 1 and there is none.
    At α = 0 it is the size of a plain SEIR outbreak, which is the root of Eq. 10.

    >>> round(origin_bound(2.5, alpha=1), 9)  # Eq. 7: 1 − 1/R₀
    0.6
    """
    r0, alpha = number("r0", r0), number("alpha", alpha)
    if r0 <= 1:
        return 0.0

    def excess(size: float) -> float:  # Eq. 6 divided by the size, which removes the trivial root
        return -math.expm1(-_exposure(size, r0, alpha)) / size - 1 if size > 1e-100 else r0 - 1

    return brentq(excess, 0, 1, xtol=1e-15)


def neighbour_r0(r0: float, alpha1: float, alpha2: float, omega21: float) -> float:
    """Eq. 11: the most that locality 2's reproduction number can be once the origin's outbreak is past."""
    awareness = number("omega21", omega21, 0, 1) * origin_bound(r0, number("alpha1", alpha1))
    return r0 * (1 - awareness) ** number("alpha2", alpha2)


def neighbour_bound(r0: float, alpha1: float, alpha2: float, omega21: float) -> float:
    """Eqs 10-11: an upper bound on the size of the outbreak in locality 2, as mobility goes to 0.

    >>> round(neighbour_bound(2.5, alpha1=1, alpha2=1, omega21=0.5), 3)
    0.713
    """
    return origin_bound(neighbour_r0(r0, alpha1, alpha2, omega21))


def awareness_threshold(r0: float, alpha1: float, alpha2: float) -> float:
    """Eqs 12-13: adopted awareness above this value stops the outbreak in locality 2.

    It is 0 when R₀ ≤ 1, since there is nothing to stop. From 1 up (infinity when α₂ = 0) no weight passes it.
    The condition is only sufficient, so a lower weight may stop the outbreak too: see `simulated_threshold`.

    >>> round(awareness_threshold(2.5, alpha1=1, alpha2=3), 4)
    0.4387
    """
    size, alpha2 = origin_bound(r0, number("alpha1", alpha1)), number("alpha2", alpha2)
    if size == 0:
        return 0.0
    return -math.expm1(-math.log(r0) / alpha2) / size if alpha2 else math.inf


def simulated_threshold(
    *,
    size: float = 0.01,
    days: float | None = None,
    transmission: Equation | None = None,
    derivatives: Equation | None = None,
    **scenario: Any,
) -> float:
    """The least ω₂₁ at which the final size in locality 2 is below `size`; infinity if there is none.

    The definition is ours: with any travel at all the size is never exactly 0, so a cut-off is needed. The
    search scans ω₂₁ in steps of 0.05 and narrows the first crossing to 1e-5 by bisection.

    Args:
        size: The largest outbreak that counts as stopped.
        days: The day on which to read the size; by default when the outbreak is over.
        transmission: Your own Eq. 5, as for `simulate`.
        derivatives: Your own Eqs 1-4.
        **scenario: Arguments of `two_localities`, other than `omega21`.
    """
    size = number("size", size, 0, 1, strict=True)

    def are_stopped(weights: Iterable[float]) -> list[bool]:
        towns = [two_localities(omega21=weight, **scenario) for weight in weights]
        sweep = simulate_many(towns, days, transmission=transmission, derivatives=derivatives)
        return (sweep.final_size[:, 1] < size).tolist()

    scanned = are_stopped(np.linspace(0, 1, 21))
    if not any(scanned):
        return math.inf
    if scanned[0]:
        return 0.0
    first = scanned.index(True)
    fine = np.linspace((first - 1) / 20, first / 20, 8001)
    return float(fine[bisect_left(fine, True, 1, len(fine) - 1, key=lambda weight: are_stopped([weight])[0])])
