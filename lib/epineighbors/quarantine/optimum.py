"""The social optimum: the release days that maximise N₁u₁ + N₂u₂.

For each t₂ the best t₁ is found over all days, and every local maximum along t₂ is then refined. If both
countries waited past T_max, moving both days forward would keep the open days and shorten both cycles. So
the first is released by T_max, and the second no later than the first stops exporting.
"""

from functools import lru_cache

import numpy as np

from .._checks import Floats
from .dynamics import ROUND_OFF, Dynamics
from .game import Game, symmetric
from .replies import climb, reply


def population_shares(game: Game) -> Floats:
    """The weights of the two payoffs in the common good."""
    return np.array([game.n1, game.n2]) / (game.n1 + game.n2)


def search_days(model: Dynamics, me: int) -> Floats:
    """A grid over the days that matter to a country: fine down to its floor, and coarser after that."""
    floor = model.game.floor_days[me]
    end = model.game.t_max + model.floor / model.rates[1 - me, 0] + model.window
    return np.union1d(np.linspace(0, floor, 121), np.linspace(floor, end, 61))


@lru_cache(maxsize=256)
def optimal_days(game: Game) -> tuple[float, float]:
    """(t1, t2) of the optimum. Ties go to the later days, and between mirror images to t1 < t2."""
    model, weights = Dynamics(game), population_shares(game)
    days = search_days(model, 1)
    welfare = reply(model, 0, days, weights)[1]
    around = np.pad(welfare, 1, constant_values=-np.inf)
    peaks = np.flatnonzero((welfare >= around[:-2] - ROUND_OFF) & (welfare > around[2:] + ROUND_OFF))
    # Each side of a peak is a bracket of its own, because the peak may be a kink.
    ends = days[np.clip([peaks - 1, peaks, peaks + 1], 0, len(days) - 1)]
    refined, _ = climb(
        lambda _, t2: reply(model, 0, t2.ravel(), weights)[1].reshape(t2.shape),
        np.zeros(2 * len(peaks), np.intp),
        ends[:2].ravel(),
        ends[1:].ravel(),
        1e-7,
    )
    t2 = np.concatenate([days[peaks][::-1], refined])
    t2 = np.concatenate([t2, reply(model, 1, reply(model, 0, t2, weights)[0], weights)[0]])  # onto a kink
    t1, welfare = reply(model, 0, t2, weights)
    best = (welfare >= welfare.max() - ROUND_OFF).argmax()
    one, two = float(t1[best]), float(t2[best])
    return (two, one) if symmetric(game) and one > two else (one, two)
