"""Pure open-loop Nash equilibria, found as the zeros of the regret.

With V₁(t₂) the most that country 1 can get against t₂ on any day, and V₂(t₁) alike, the regret is
R(t₁, t₂) = max(V₁(t₂) − u₁, V₂(t₁) − u₂). Best responses jump, so their curves need not cross, but R is
continuous. `solver.pure_search` searches for its zeros.
"""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from .._checks import Floats, choice, number, numbers
from .game import Game, is_symmetric
from .optimum import efficiency_loss, optimal_days
from .solver.best_response import best_responses
from .solver.dynamics import NEGLIGIBLE, Dynamics
from .solver.pure_search import PURE_REGRET, candidates, regret

_SAME_LOSS, _SAME_DAYS = 1e-6, 1e-2  # differences below these are within the error of the search
_PROBES = 5  # points tried on the line between two equilibria, to see whether they are one


@dataclass(frozen=True)
class Profile:
    """A pair of release days, and how good it is.

    Attributes:
        t1: Release day of country 1.
        t2: Release day of country 2.
        u1: Payoff of country 1 (Eq. 5).
        u2: Payoff of country 2.
        regret: The most that either country could add to its payoff by moving alone, to any day.
        efficiency_loss: The relative rise, over the optimum, in the population-weighted share of time
            under a restrictive quarantine (Fig. 3).
    """

    t1: float
    t2: float
    u1: float
    u2: float
    regret: float
    efficiency_loss: float

    def __str__(self) -> str:
        loss = f"efficiency loss {self.efficiency_loss:.2%}"
        return f"days ({self.t1:.2f}, {self.t2:.2f}), regret {self.regret:.2g}, {loss}"


@dataclass(frozen=True, repr=False)
class Solution:
    """What `solve` found.

    Attributes:
        optimum: The profile with the largest N₁u₁ + N₂u₂.
        equilibria: The distinct profiles with a regret of at most `tolerance`, best first; may be empty.
        closest: The profile with the least regret that was found: the first equilibrium, if there is one.
            If not, `mixed_equilibrium` finds a true one.
        tolerance: The regret up to which a profile counts as an equilibrium.
    """

    optimum: Profile
    equilibria: list[Profile]
    closest: Profile
    tolerance: float

    def __repr__(self) -> str:
        lines = [f"Optimum: {self.optimum}", *(f"Equilibrium: {profile}" for profile in self.equilibria)]
        if not self.equilibria:
            lines += [
                f"No pure equilibrium within a regret of {self.tolerance:g}.",
                f"Closest: {self.closest}",
            ]
        return "\n".join(lines)


def best_response(game: Game, country: int, other_day: ArrayLike) -> Floats:
    """The release day that gives `country` (1 or 2) its largest payoff if the other opens on `other_day`.

    It is the best of all days, not of a grid, and may lie past `Game.t_max`; of equally good days, the
    latest. A day at a kink is exact to round-off, and one at a smooth maximum to about 1e-4 days. `other_day`
    may be an array.

    >>> best_response(Game(), 1, [40, 60]).round(2)
    array([59.91, 59.91])
    """
    choice("country", country, (1, 2))
    other = numbers("other_day", other_day)
    days = best_responses(Dynamics(game), int(country) - 1, other.ravel()).day.reshape(other.shape)
    return days[()]  # a number, if `other_day` was one


def assess(game: Game, t1: float, t2: float) -> Profile:
    """The payoffs, regret and efficiency loss if country 1 is released on day `t1` and country 2 on `t2`.

    >>> print(assess(Game(), 40, 50))
    days (40.00, 50.00), regret 0.019, efficiency loss 2.29%
    """
    point = np.array([[number("t1", t1), number("t2", t2)]])
    return _profiles(Dynamics(game), point, optimal_days(game))[0]


def solve(game: Game, *, tolerance: float = 1e-9) -> Solution:
    """The social optimum and the pure equilibria, with release days past `Game.t_max` allowed.

    A profile counts as an equilibrium if its regret is at most `tolerance`, which must be 1e-12 or more.
    Profiles are ranked by regret, then by efficiency loss, then by the later release; of two mirror images
    the one with t1 < t2 comes first. Two equilibria are distinct if the regret rises above `tolerance` on
    the line between them. So a continuum of equilibria, as without a delay, is shown by only a few.

    >>> solve(Game())
    Optimum: days (59.91, 59.91), regret 0, efficiency loss 0.00%
    Equilibrium: days (59.91, 59.91), regret 0, efficiency loss 0.00%
    """
    tolerance = number("tolerance", tolerance, NEGLIGIBLE, 1)
    model, best_days = Dynamics(game), optimal_days(game)
    optimum, *found = _profiles(model, np.vstack([best_days, candidates(model, tolerance)]), best_days)
    if is_symmetric(game):  # the search covered one of each two mirror images
        found += [replace(p, t1=p.t2, t2=p.t1, u1=p.u2, u2=p.u1) for p in found if p.t1 != p.t2]
    equilibria = _distinct(model, [p for p in found if p.regret <= tolerance], tolerance)
    return Solution(optimum, equilibria, _preferred(found), tolerance)


def most_stable(model: Dynamics, best_days: tuple[float, float]) -> Profile:
    """The optimum if it is an equilibrium, and otherwise the `closest` profile of `solve`."""
    (optimum,) = _profiles(model, np.array([best_days]), best_days)
    if optimum.regret == 0:
        return optimum
    return _preferred(_profiles(model, candidates(model, PURE_REGRET), best_days))


def _distinct(model: Dynamics, equilibria: list[Profile], tolerance: float) -> list[Profile]:
    """The preferred equilibrium of each group that no rise in the regret divides, best first."""
    distinct, remaining = [], equilibria
    while remaining:
        best = _preferred(remaining)
        distinct.append(best)
        others = [p for p in remaining if p is not best]
        ends = np.array([(p.t1, p.t2) for p in others]).reshape(-1, 2)
        between = np.linspace((best.t1, best.t2), ends, _PROBES + 2)[1:-1]
        barriers = regret(model, between[..., 0], between[..., 1]).max(axis=0)
        remaining = [p for p, barrier in zip(others, barriers, strict=True) if barrier > tolerance]
    return distinct


def _profiles(model: Dynamics, points: Floats, best_days: tuple[float, float]) -> list[Profile]:
    """Assess each row (t1, t2) of `points`, against the optimum's `best_days`."""
    t1, t2 = points.T
    u = model.payoffs(t1, t2)
    loss = efficiency_loss(model, u, best_days)
    return [Profile(*row) for row in np.column_stack([t1, t2, *u, regret(model, t1, t2), loss]).tolist()]


def _preferred(profiles: list[Profile]) -> Profile:
    """Least regret, then least loss, then latest, then least t1."""
    least_regret = min(p.regret for p in profiles)
    tied = [p for p in profiles if p.regret <= least_regret + NEGLIGIBLE]
    least_loss = min(p.efficiency_loss for p in tied)
    tied = [p for p in tied if p.efficiency_loss <= least_loss + _SAME_LOSS]
    latest = max(p.t1 + p.t2 for p in tied)
    return min((p for p in tied if p.t1 + p.t2 >= latest - _SAME_DAYS), key=lambda p: p.t1)
