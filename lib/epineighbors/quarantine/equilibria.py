"""Pure open-loop Nash equilibria, found as the zeros of the regret.

With V₁(t₂) the most that country 1 can get against t₂ on any day, and V₂(t₁) alike, the regret is
R(t₁, t₂) = max(V₁(t₂) − u₁, V₂(t₁) − u₂). Best replies jump, so their curves need not cross, but R is
continuous. Every dip of R on a grid that could hide a zero, or the least value, is refined off the grid.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import ndimage

from .._checks import Floats, number
from .dynamics import Dynamics
from .game import Game, symmetric
from .optimum import optimal_days, population_shares, search_days
from .replies import reply

_EXACT = 1e-12  # a regret below this is round-off, and is reported as 0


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
        closest: The profile with the least regret: the first equilibrium, if there is one.
        tolerance: The regret up to which a profile counts as an equilibrium.
    """

    optimum: Profile
    equilibria: list[Profile]
    closest: Profile
    tolerance: float

    def __repr__(self) -> str:
        found = [f"Equilibrium: {profile}" for profile in self.equilibria]
        none = [f"No pure equilibrium within a regret of {self.tolerance:g}.", f"Closest: {self.closest}"]
        return "\n".join([f"Optimum: {self.optimum}", *(found or none)])


def _gains(model: Dynamics, t1: Floats, t2: Floats) -> Floats:
    """What each country could gain by moving alone, along a new first axis. The days broadcast."""
    u1, u2 = model.payoffs(t1, t2)
    most1, most2 = reply(model, 0, t2.ravel())[1], reply(model, 1, t1.ravel())[1]
    return np.array([most1.reshape(t2.shape) - u1, most2.reshape(t1.shape) - u2])


def _regret(model: Dynamics, t1: Floats, t2: Floats) -> Floats:
    regret = _gains(model, t1, t2).max(axis=0)
    return np.where(regret > _EXACT, regret, 0)


def _survey(model: Dynamics, days1: Floats, days2: Floats) -> Floats:
    """Tables of (regret, t1, t2): the lowest point at each node of a grid, or on the way to the next.

    Low regret lies along the crease where both countries would gain equally. Nodes alone would show the
    crease as a chain of false dips, so it is interpolated wherever it passes between two of them.
    """
    gains = _gains(model, days1[:, None], days2)
    nodes = np.array([gains[0] - gains[1], gains.max(axis=0), *np.meshgrid(days1, days2, indexing="ij")])
    lowest = nodes[1:].copy()
    nodes[1] = gains[0]
    for here, there in ((np.s_[:, :-1], np.s_[:, 1:]), (np.s_[:, :, :-1], np.s_[:, :, 1:])):
        one, two = nodes[here], nodes[there]
        passes = one[0] * two[0] < 0
        crease = (one + (two - one) * one[0] / np.where(passes, one[0] - two[0], 1))[1:]
        for end in (here, there):
            lowest[end] = np.where(passes & (crease[0] < lowest[end][0]), crease, lowest[end])
    return lowest


def _dips(model: Dynamics, tolerance: float) -> Floats:
    """Rows of (t1, t2, step of the grid) for the local minima of the regret that may matter, lowest first."""
    days = search_days(model, 0), search_days(model, 1)
    regret, t1, t2 = _survey(model, *days)
    least = 2 * regret - ndimage.maximum_filter(regret, 3, mode="nearest")
    low = regret <= ndimage.minimum_filter(regret, 3, mode="nearest") + _EXACT
    low &= least <= max(tolerance, regret.min())
    if symmetric(model.game):
        low = np.triu(low | low.T)
    labels, count = ndimage.label(low, np.ones((3, 3)))
    i, j = np.array([np.argwhere(labels == k + 1)[-1] for k in range(count)]).T  # the latest of a plateau
    steps = np.maximum(np.gradient(days[0])[i], np.gradient(days[1])[j])
    return np.column_stack([t1[i, j], t2[i, j], steps])[np.argsort(regret[i, j], kind="stable")]


def _crossings(model: Dynamics, t1: Floats, stride: float) -> Floats:
    """Rows (t1, t2) of the exact equilibria that Newton's method on the best replies reaches from `t1`."""
    nudge, found = 1e-2, np.empty((0, 2))
    for _ in range(8):
        t1 = np.unique(np.maximum(t1, 0).round(5))
        t2 = reply(model, 1, np.concatenate([t1, t1 + nudge]))[0]
        back, nudged = reply(model, 0, t2)[0].reshape(2, -1)
        met = np.abs(back - t1) < 1e-4
        found = np.vstack([found, np.column_stack([back, t2[: len(t1)]])[met]])
        slope = 1 - (nudged - back) / nudge
        t1 = (t1 + np.clip((back - t1) / np.where(abs(slope) > 1e-3, slope, 1), -stride, stride))[~met]
        if met.all():
            break
    found[:, 1] = reply(model, 1, found[:, 0])[0]
    return found[_regret(model, *found.T) == 0]


def _descend(model: Dynamics, point: Floats, radius: float, ceiling: float, seen: Floats) -> Floats:
    """The path to the nearest minimum of the regret, by grids that shrink around their lowest point.

    It ends early if it cannot get below `ceiling`, or if it runs downhill into a row of `seen`.
    """
    floors, path = np.array(model.game.floor_days)[:, None], [point]
    while len(path) < 100 and radius > 3e-6:
        days = np.maximum(path[-1][:, None] + radius * np.linspace(-1, 1, 21), 0)
        table = _survey(model, *np.where(np.abs(days - floors) < radius / 20, floors, days)).reshape(3, -1)
        path.append(table[1:, table[0].argmin()])
        if table[0].min() <= _EXACT:
            break
        if np.abs(path[-1] - path[-2]).max() > 0.85 * radius:  # at the edge: move on without shrinking
            if (np.abs(seen - path[-1]).max(axis=1) < radius).any():
                break
        elif table[0].min() - np.ptp(table[0]) / 4 > ceiling:
            break
        else:
            radius /= 4
    return np.array(path)


def _candidates(model: Dynamics, tolerance: float) -> Floats:
    """Rows (t1, t2): the exact equilibria, and the bottom of each dip that holds none."""
    dips = _dips(model, tolerance)
    around = dips[:, :1] + dips[:, 2:] * np.arange(-2, 3)  # one dip may hold several equilibria
    found = seen = exact = _crossings(model, around.ravel(), 4 * dips[:, 2].max())
    for dip in dips:
        point, step = dip[:2], dip[2]
        if (np.abs(exact - point).max(axis=1) < 3 * step).any():
            continue
        ceiling = max(tolerance, _regret(model, *found.T).min(initial=np.inf))
        path = _descend(model, point, 2 * step, ceiling, seen)
        found, seen = np.vstack([found, path[-1]]), np.vstack([seen, path])
        if _regret(model, *path[-1:].T) < 1e-7:
            found = np.vstack([_crossings(model, path[-1:, 0], step), found])
    return found


def _profiles(model: Dynamics, points: Floats) -> list[Profile]:
    weights, u = population_shares(model.game), model.payoffs(*points.T)
    best = weights @ model.payoffs(*optimal_days(model.game))
    shortfall = best - weights @ u
    loss = np.where(np.abs(shortfall) > _EXACT, shortfall, 0) / (1 - best)
    return [Profile(*row) for row in np.column_stack([points, *u, _regret(model, *points.T), loss]).tolist()]


def _first(profiles: list[Profile]) -> Profile:
    """Least regret, then least loss, then latest, then least t1. Differences within the error are ties."""
    keys = np.array([(p.regret, p.efficiency_loss, -p.t1 - p.t2, p.t1) for p in profiles])
    tied = np.arange(len(profiles))
    for key, error in zip(keys.T, (_EXACT, 1e-6, 1e-2, 0), strict=True):
        tied = tied[key[tied] <= key[tied].min() + error]
    return profiles[tied[0]]


def assess(game: Game, t1: float, t2: float) -> Profile:
    """The payoffs, regret and efficiency loss of one pair of release days.

    Args:
        game: The game.
        t1: Release day of country 1.
        t2: Release day of country 2.

    >>> print(assess(Game(), 40, 50))
    days (40.00, 50.00), regret 0.019, efficiency loss 2.29%
    """
    return _profiles(Dynamics(game), np.array([[number("t1", t1), number("t2", t2)]]))[0]


def solve(game: Game, *, tolerance: float = 1e-9) -> Solution:
    """The social optimum and the pure equilibria, with release days past `Game.t_max` allowed.

    Profiles are ranked by regret, then by efficiency loss, then by the later release; of two mirror images
    the one with t1 < t2 comes first. Two equilibria are distinct if the regret rises above `tolerance` on
    the line between them. So a continuum of equilibria, as without a delay, is shown by only a few.

    Args:
        game: The game.
        tolerance: The regret up to which a profile counts as an equilibrium; at least 1e-12.

    >>> solve(Game())
    Optimum: days (59.91, 59.91), regret 0, efficiency loss 0.00%
    Equilibrium: days (59.91, 59.91), regret 0, efficiency loss 0.00%
    """
    tolerance = number("tolerance", tolerance, _EXACT, 1)
    model = Dynamics(game)
    optimum, *left = _profiles(model, np.vstack([optimal_days(game), _candidates(model, tolerance)]))
    if symmetric(game):
        left += [replace(p, t1=p.t2, t2=p.t1, u1=p.u2, u2=p.u1) for p in left if p.t1 != p.t2]
    closest = _first(left)
    left = [p for p in left if p.regret <= tolerance]
    equilibria = []
    while left:
        equilibria.append(best := _first(left))
        left.remove(best)
        ends = np.array([(p.t1, p.t2) for p in left]).reshape(-1, 2)
        between = np.linspace((best.t1, best.t2), ends, 7)[1:-1]
        apart = _regret(model, between[..., 0], between[..., 1]).max(axis=0) > tolerance
        left = [p for p, distinct in zip(left, apart, strict=True) if distinct]
    return Solution(optimum, equilibria, closest, tolerance)
