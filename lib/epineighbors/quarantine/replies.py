"""The best release day of one country, over all days, when the other's is fixed.

A payoff has a kink wherever two events change places: the country reaches I_min, the two are released
together, one is released as the other locks down or stops exporting, or the second lockdown falls as the
exports stop. Local maxima can lie close together on either side of a kink, so each smooth piece is searched
on its own. Once a country is at I_min and the other has stopped exporting, waiting only costs: the search
ends there, which may be after T_max.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._checks import Floats, choice, numbers
from .dynamics import ROUND_OFF, Dynamics
from .game import Game

Indices = NDArray[np.intp]
_SAMPLES = np.linspace(0, 1, 25)


def climb(
    height: Callable[[Indices, Floats], Floats], group: Indices, low: Floats, high: Floats, precision: float
) -> tuple[Floats, Floats]:
    """The place and height of the top of each bracket, by sampling it and closing in on the best sample.

    `height` takes the indices of some brackets and a row of places for each. A bracket is left unfinished
    once it cannot beat another of its `group`.
    """
    places, tops = np.empty(len(low)), np.empty(len(low))
    record = np.full(group.max(initial=0) + 1, -np.inf)
    active = np.arange(len(low))
    while active.size:
        samples = low[:, None] + (high - low)[:, None] * _SAMPLES
        values = height(active, samples)
        rows, best = np.arange(len(active)), values.argmax(axis=1)
        left, right = np.maximum(best - 1, 0), np.minimum(best + 1, len(_SAMPLES) - 1)
        places[active], tops[active] = samples[rows, best], values[rows, best]
        np.maximum.at(record, group[active], tops[active])
        # Between samples, a concave top rises by less than the drop over two of them.
        near = np.clip(best[:, None] + [-2, -1, 1, 2], 0, len(_SAMPLES) - 1)
        rise = tops[active] - values[rows[:, None], near].min(axis=1)
        low, high = samples[rows, left], samples[rows, right]
        go = (tops[active] + rise >= record[group[active]]) & (rise > ROUND_OFF)
        go &= high - low > precision * (1 + high)
        active, low, high = active[go], low[go], high[go]
    return places, tops


def _unaided_lockdown(model: Dynamics, country: int, release: Floats) -> Floats:
    return release + (model.closed(release) / model.rates)[country]


def last_useful_day(model: Dynamics, me: int, other: Floats) -> Floats:
    """The day after which waiting only costs, for each of the other's release days."""
    return np.maximum(model.game.floor_days[me], _unaided_lockdown(model, 1 - me, other) + model.window)


def _kinks(model: Dynamics, me: int, other: Floats) -> Floats:
    """The ends of the smooth pieces, in rising order: one row for each of the other's release days."""
    game, rate = model.game, model.rates[me, 0]
    floor = game.floor_days[me]
    their_lockdown, end = _unaided_lockdown(model, 1 - me, other), last_useful_day(model, me, other)
    kinks = [0 * other, floor + 0 * other, other, their_lockdown, their_lockdown + model.window, end]
    for lockdown in (other, other - model.window):  # release days that lead to these lockdown days
        on_the_way_down = (lockdown * rate - model.start[me, 0]) / (rate - game.r0)
        kinks.append(np.maximum(on_the_way_down, lockdown - model.floor / rate))

    # The lag of our lockdown behind theirs rises with our release day: bracket it twice, then interpolate.
    for lag in {model.window, -model.window}:
        low, high, rows = 0 * end, end, np.arange(len(end))
        for _ in range(2):
            mine = low[:, None] + (high - low)[:, None] * _SAMPLES
            release = np.array([mine.ravel(), other.repeat(len(_SAMPLES))])[:: 1 - 2 * me]
            lockdowns = release + model.stages(release).open
            excess = (lockdowns[me] - lockdowns[1 - me] - lag).reshape(mine.shape)
            after = np.clip((excess < 0).sum(axis=1), 1, len(_SAMPLES) - 1)
            low, high = mine[rows, after - 1], mine[rows, after]
        below, above = excess[rows, after - 1], excess[rows, after]
        kinks.append(low - (high - low) * below / np.maximum(above - below, 1e-100))
    return np.sort(np.clip(kinks, 0, end).T, axis=1)


def reply(model: Dynamics, me: int, other: Floats, weights: Floats | None = None) -> tuple[Floats, Floats]:
    """The best days of the country with index `me`, and what they yield: its payoff, or `weights` · u."""
    counted = np.eye(2)[me] if weights is None else weights

    def value(mine: Floats, theirs: Floats) -> Floats:
        u1, u2 = model.payoffs(theirs, mine) if me else model.payoffs(mine, theirs)
        return counted[0] * u1 + counted[1] * u2

    kinks = _kinks(model, me, other)
    row, piece = np.nonzero(np.diff(kinks) > 0)
    inside, tops = np.zeros(kinks.shape), np.full(kinks.shape, -np.inf)
    inside[row, piece], tops[row, piece] = climb(
        lambda k, days: value(days, other[row[k], None]), row, kinks[row, piece], kinks[row, piece + 1], 1e-10
    )
    # Ties go to a kink, and then to the latest day, so that round-off does not decide them.
    days = np.hstack([kinks[:, ::-1], inside[:, ::-1]])
    values = np.hstack([value(kinks[:, ::-1], other[:, None]), tops[:, ::-1]])
    most = values.max(axis=1)
    return days[np.arange(len(other)), (values >= most[:, None] - ROUND_OFF).argmax(axis=1)], most


def best_response(game: Game, country: int, other_day: ArrayLike) -> Floats:
    """The release day that gives a country its largest payoff. Of equally good days, the latest.

    It is the best of all days, not of a grid, and may lie past `Game.t_max`. A day at a kink is exact to
    round-off, and one on a smooth top to about 1e-4 days.

    Args:
        game: The game.
        country: 1 or 2.
        other_day: The release day of the other country: a number or an array.

    >>> best_response(Game(), 1, [40, 60]).round(2)
    array([59.91, 59.91])
    """
    choice("country", country, (1, 2))
    other = numbers("other_day", other_day)
    return reply(Dynamics(game), int(country) - 1, other.ravel())[0].reshape(other.shape)[()]
