"""The infection levels over one cycle: fall, release, rise to I_max, delay, and fall to the initial level."""

from dataclasses import dataclass

import numpy as np

from .._checks import Floats, number
from .dynamics import Dynamics
from .game import Game


@dataclass(frozen=True, eq=False)
class Cycle:
    """Paths of both countries, as on the right of Fig. 2.

    Attributes:
        days: Shape (time,), from 0 to the end of the longer cycle. Every day with a kink is among them.
        infected: Shape (time, 2): infected shares; NaN after a country's own cycle has ended.
        release_day: T_i of each country.
        lockdown_day: The day on which each reaches I_max.
        length: T_tot of each.
        mean_infected: The time average of each country's level over its own cycle.
        at_release: Shape (2, 2): row k holds both levels on the day on which country k + 1 is released.
            A country whose cycle has ended by then is still closed, and falling towards I_min.
    """

    days: Floats
    infected: Floats
    release_day: Floats
    lockdown_day: Floats
    length: Floats
    mean_infected: Floats
    at_release: Floats


def cycle(game: Game, t1: float, t2: float) -> Cycle:
    """Follow both countries through one cycle, under the rules listed at `payoffs`.

    Args:
        game: The game.
        t1: Release day of country 1.
        t2: Release day of country 2.

    >>> cycle(Game(), 40, 50).lockdown_day.round(1)
    array([68.5, 85.5])
    """
    model = Dynamics(game)
    release = np.array([[number("t1", t1)], [number("t2", t2)]])
    stages = model.stages(release)
    meet = release.max()
    part = meet + stages.together
    lockdown = release + stages.open
    length = model.length(release, stages.open)

    def levels(days: Floats) -> Floats:
        depth = model.closed(np.minimum(days, release))
        depth = depth - model.rates * np.clip(days - release, 0, stages.alone)
        depth = model.together(depth, np.clip(days - meet, 0, stages.together))
        depth = model.importing(depth, np.clip(days - part, 0, stages.importing))
        depth = depth - model.rates * np.clip(days - part - stages.importing, 0, stages.alone_again)
        falling = np.clip(-game.r0 * (days - lockdown - game.delay), 0, model.floor)
        return game.i_max * np.exp(-np.where(days < lockdown, depth, falling))

    floors = np.minimum(game.floor_days, release[:, 0])
    kinks = np.unique(np.concatenate([[0], floors, release, lockdown, lockdown + game.delay, length], None))
    kinks = kinks[kinks <= length.max()]
    days = np.union1d(np.linspace(0, length.max(), 401), kinks)

    # Between kinks a path is a sum of two exponentials, which Gauss's rule integrates to round-off.
    nodes, weights = np.polynomial.legendre.leggauss(32)
    half = np.diff(kinks)[:, None] / 2
    times = (kinks[:-1, None] + half * (nodes + 1)).ravel()
    area = (levels(times) * (times <= length)) @ (half * weights).ravel()
    return Cycle(
        days=days,
        infected=np.where(days <= length, levels(days), np.nan).T,
        release_day=release[:, 0],
        lockdown_day=lockdown[:, 0],
        length=length[:, 0],
        mean_infected=np.divide(area, length[:, 0], out=np.full(2, game.i_max), where=length[:, 0] > 0),
        at_release=levels(release[:, 0]).T,
    )
