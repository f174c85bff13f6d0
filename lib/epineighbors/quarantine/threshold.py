"""The threshold of Fig. 3: the travelling share up to which both countries wait for I_min.

For identical countries, let A = [[a, c], [c, a]], ρ = −r₀ and L = ln(I_max / I_min). If both wait, each is
open for n = L / (a + c) days and closed for L / ρ + T_delay, whatever the initial level. A country that is
released ε days early starts the joint stage higher by the factor 1 + (ρ + r) ε. Half of that excess is
common to both countries and grows with them, at a + c; half is a difference, which grows at a − c. So the
country locks down Kε days sooner, with

    K = (ρ + r) (1 + exp(−2cn)) / (2 (a + c)).

It gains (1 − K) ε open days and saves ε closed ones, which pays if K < 1 + n / (L / ρ + T_delay).
"""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from .dynamics import ROUND_OFF, Dynamics
from .game import MAX_SHARE, Game
from .replies import last_useful_day, reply

_SHARES = np.concatenate([[1e-8], np.geomspace(1e-3, MAX_SHARE, 19)])
_STEP = 1e-3  # days, for the slope of a payoff
_NOISE = 1e-11  # in that slope


def _first_root(gain: Callable[[float], float], below: float = math.inf) -> float:
    """The least share at which `gain` turns positive, or `below` if it has not by then."""
    shares = np.unique(np.minimum(_SHARES, below))
    for k, share in enumerate(shares):
        if gain(share) > 0:
            return brentq(gain, shares[k - 1], share, xtol=1e-14, rtol=1e-9) if k else 0.0
    return below


def travel_threshold(game: Game) -> float:
    """The least travelling share at which waiting for I_min stops being an equilibrium.

    Every move counts: small or large, and also a later release, which a country may prefer when its
    neighbour is about to lock down. The game's own `mu12` and `mu21` are ignored; see `Game.with_travel`.

    Args:
        game: Any game.

    Returns:
        The share, to about 1e-6 of itself; 0 if waiting fails even at a share of 1e-8, and ``math.inf`` if
        it holds up to a share of 0.5. Shares are first tried in steps of 41%, so a narrower range in which
        waiting fails, and above which it holds again, can be missed.

    >>> print(f"{travel_threshold(Game()):.4%}")
    1.1905%
    """
    floors = np.array(game.floor_days)
    # Rows of (country, shift in days): two short steps each way for the slope, then a grid of longer moves.
    short = [(k, way * _STEP) for k in (0, 1) for way in (-1, 1) if floors[k] + 2 * way * _STEP >= 0]
    listed = short + [(k, 2 * shift) for k, shift in short]
    for k in (0, 1):
        for end in (0, last_useful_day(Dynamics(game), k, floors[[1 - k]])[0]):
            listed += [(k, shift) for shift in np.linspace(0, end - floors[k], 101) if abs(shift) > _STEP]
    moves = np.array(listed)

    def gain(share: float) -> float:
        """The largest gain per day moved. Unlike the gain itself, it crosses zero at an angle."""
        mover, shift = np.vstack([(0, 0), moves]).T
        u = Dynamics(game.with_travel(share)).payoffs(*(floors[:, None] + shift * (mover == [[0], [1]])))
        per_day = np.choose(mover.astype(int), u - u[:, :1])[1:] / np.abs(shift[1:])
        one, two, longer = np.split(per_day, [len(short), 2 * len(short)])
        return float(np.concatenate([2 * one - two, longer]).max()) - _NOISE

    # While some other move pays at the share found, add it to the list and look again below that share.
    share = _first_root(gain)
    while share > 0:
        model = Dynamics(game.with_travel(min(share, MAX_SHARE)))
        waiting = model.payoffs(*floors)
        for k in (0, 1):
            day, most = reply(model, k, floors[[1 - k]])
            if most[0] > waiting[k] + 100 * ROUND_OFF:
                moves = np.vstack([moves, (k, day[0] - floors[k])])
        share, before = _first_root(gain, share), share
        if share >= before * (1 - 1e-7):
            break
    return share


def closed_form_threshold(game: Game) -> float:
    """The share at which a slightly earlier release starts to pay, for identical countries.

    It is the root of the condition at the top of this module, with a = r and c = 2rμ under Eq. 3, or
    a = r − c and c = 2rμ(1 − μ) under Eq. 4. The country that moves is the first to lock down, so
    `travel_stops` makes no difference. `travel_threshold` is the same unless a large move pays first.

    Args:
        game: A game whose countries have the same rate, population and initial level, above I_min.

    Returns:
        The share; 0 without a delay, and ``math.inf`` if there is no root up to 0.5.

    >>> print(f"{closed_form_threshold(Game(coupling='full')):.2%}")
    1.45%
    """
    for one, two in (("r1", "r2"), ("n1", "n2"), ("i1", "i2")):
        if getattr(game, one) != getattr(game, two):
            values = f"{one} is {getattr(game, one)!r} and {two} is {getattr(game, two)!r}"
            raise ValueError(f"{values}; the closed form needs them equal, but travel_threshold does not")
    if game.i1 == game.i_min:
        raise ValueError(f"i1 is {game.i1!r}; it must be above i_min, or no earlier release is possible")
    rho, r, span = -game.r0, game.r1, math.log(game.i_max / game.i_min)

    def gain(share: float) -> float:
        a, c = game.with_travel(share).matrix[0]
        n = span / (a + c)
        return 1 + n / (span / rho + game.delay) - (rho + r) * (1 + math.exp(-2 * c * n)) / (2 * (a + c))

    return _first_root(gain)
