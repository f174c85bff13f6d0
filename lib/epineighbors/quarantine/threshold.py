"""The threshold of Fig. 3: the travelling share up to which both countries wait for I_min.

The book's chapter "travel-threshold" derives a closed form for identical countries. Let A = [[a, c], [c, a]],
ρ = −r₀ and L = ln(I_max / I_min). If both wait, each is open for n = L / (a + c) days. A slightly earlier
release pays if

    (ρ + r) (1 + exp(−2cn)) / (2 (a + c)) < 1 + n / (L / ρ + T_delay).

The left side, K, is the number of days by which the cycle shortens for each day of earlier release, so the
country loses K − 1 open days. The right side comes from Eq. 5.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from .coefficients import payoff
from .game import MAX_SHARE, Game, check_game
from .solver.dynamics import Dynamics
from .solver.pure_search import regret

_SHARES = np.concatenate([[1e-8], np.geomspace(1e-3, MAX_SHARE, 19)])  # tried in turn, to bracket a root
_STEP = 1e-3  # days, for the slope of a payoff
_SHIFT = 1e-4  # the same for the closed form, as a share of the open days
_NOISE = 1e-11  # in that slope: the round-off in a payoff, divided by the step


def travel_threshold(game: Game) -> float:
    """The least travelling share at which waiting for I_min stops being an equilibrium.

    Every move counts: small or large, and also a later release, which a country may prefer when its
    neighbour is about to lock down. The game's own `mu12` and `mu21` are ignored; see `Game.with_travel`.

    Returns:
        The share, to about 1e-6 of itself; 0 if waiting fails even at a share of 1e-8, and ``math.inf`` if
        it holds up to a share of 0.5. Shares are first tried in steps of 41%, so a narrower range in which
        waiting fails, and above which it holds again, can be missed.

    >>> print(f"{travel_threshold(Game()):.4%}")
    1.1905%
    """
    check_game(game)
    return _first_root(lambda share: _temptation(Dynamics(game.with_travel(share))))


def _temptation(model: Dynamics) -> float:
    """A number that is positive if a country can gain by not waiting for its floor, and negative if not.

    Its size is the steepest slope of a payoff at the floor. Unlike the gain, that crosses 0 at an angle.
    """
    floors, slopes = model.floor_days, []
    for player in (0, 1):
        for step in (-_STEP, _STEP) if floors[player] >= 2 * _STEP else (_STEP,):
            days = floors + np.outer([0, step, 2 * step], np.eye(2)[player])
            waiting, one_step, two_steps = model.payoffs(*days.T)[player]
            slopes.append((4 * one_step - two_steps - 3 * waiting) / (2 * _STEP))  # a second-order difference
    slope = max(slopes) - _NOISE
    a_large_move_pays = slope < 0 and regret(model, floors[:1], floors[1:]).item() > 0
    return -slope if a_large_move_pays else slope


def closed_form_threshold(game: Game) -> float:
    """The share at which a slightly earlier release starts to pay, for identical countries.

    It is the root of the condition at the top of this module, with a = r and c = 2rμ under Eq. 3,
    a = r − c and c = 2rμ(1 − μ) under Eq. 4, and a = r and c = μ under the rate reading. The country that
    moves is the first to lock down, so `travel_stops` makes no difference.
    `travel_threshold` is the same unless a large move pays first.

    Args:
        game: A game whose countries have the same rate, population and initial level, above I_min.

    Returns:
        The share; 0 without a delay, and ``math.inf`` if there is no root up to 0.5.

    >>> print(f"{closed_form_threshold(Game(coupling='full')):.2%}")
    1.45%
    """
    model = Dynamics(game)
    for one, two in (("r1", "r2"), ("n1", "n2"), ("i1", "i2")):
        if getattr(game, one) != getattr(game, two):
            values = f"{one} is {getattr(game, one)!r} and {two} is {getattr(game, two)!r}"
            raise ValueError(f"{values}; the closed form needs them equal, but travel_threshold does not")
    if game.i1 == game.i_min:
        raise ValueError(f"i1 is {game.i1!r}; it must be above i_min, or no earlier release is possible")
    rho, r, span = model.decline, model.rates[0, 0], model.floor_depth

    def gain(share: float) -> float:
        a, c = game.with_travel(share).matrix[0]
        n = span / (a + c)
        k = (rho + r) * (1 + math.exp(-2 * c * n)) / (2 * (a + c))
        # Ask Eq. 5 itself, by a central difference. For the printed one, its sign is exactly the condition.
        shifts = np.array([-1, 1]) * _SHIFT * n / max(k, 1)
        earlier, later = payoff(n + (k - 1) * shifts, n + span / rho + game.delay + k * shifts)
        return float(earlier - later)

    return _first_root(gain)


def _first_root(gain: Callable[[float], float]) -> float:
    """The least share at which `gain` turns positive, or infinity if it never does. By Brent's method."""
    for k, share in enumerate(_SHARES):
        if gain(share) > 0:
            return brentq(gain, _SHARES[k - 1], share, xtol=1e-14, rtol=1e-9) if k else 0.0
    return math.inf
