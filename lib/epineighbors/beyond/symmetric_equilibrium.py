"""A symmetric mixed equilibrium of many identical countries: all draw their release day in the same way.

Above the threshold there is often no pure equilibrium. So we let countries reopen only a whole number of
`step`s from the floor day. That game is finite and symmetric, so it has an equilibrium in which all use the
same probabilities. As in the double oracle algorithm, we solve it on a few days, add the best response to
that solution, and repeat.
"""

import math
from dataclasses import dataclass
from itertools import combinations_with_replacement

import numpy as np
from scipy.optimize import least_squares
from scipy.special import factorial

from .._checks import Floats, number
from .._progress import Progress
from ..quarantine.coefficients import relative_loss
from .countries import World, longest_open_days

_REGRET = 1e-9  # promised, among the allowed days
_PAYOFF_SCALE = 1e-3  # about what is at stake; dividing by it makes gains as large as probabilities
_RANDOM_STARTS = 30  # for the equations of one small game
_MAX_RELEASES = 5_000_000  # in one table: draws of the others × own days × countries
_PROGRESS_DELAY = 3  # seconds before the progress shows
_SUBDIVISIONS = 10  # of a step, for `regret_between`


@dataclass(frozen=True, eq=False)
class Lottery:
    """The days among which each country draws, on its own.

    Attributes:
        days: The release days, in rising order.
        weights: Their probabilities.
        payoff: Each country's expected payoff (Eq. 5).
        loss: The relative rise in time under lockdown, over that if all wait for the floor.
        regret_between: What a country could gain if it alone could also reopen between the allowed days, at
            tenths of a step. Unless that is 0, the lottery is no equilibrium of the game with every day.
    """

    days: Floats
    weights: Floats
    payoff: float
    loss: float
    regret_between: float


class _ExpectedPayoff:
    """One country's payoff on its `own` days, as a function of how each of the others draws among `days`.

    The others are identical, so only the number that draw each day matters, and that is multinomial.
    """

    def __init__(self, world: World, own: Floats, days: Floats) -> None:
        others = len(world.rates) - 1
        if math.comb(len(days) + others - 1, others) * len(own) * (others + 1) > _MAX_RELEASES:
            raise ArithmeticError(
                f"a lottery over {len(days)} days is too large to solve for {others + 1} countries; "
                "try a longer step, or fewer countries"
            )
        draws = np.array(list(combinations_with_replacement(days, others)))
        profiles = np.empty((len(own), len(draws), 1 + others))
        profiles[..., 0], profiles[..., 1:] = own[:, None], draws
        self.counts = (draws[..., None] == days).sum(axis=1)
        orders = factorial(others) / factorial(self.counts).prod(axis=1)
        self.table = world.payoffs(profiles)[..., 0] * orders

    def __call__(self, weights: Floats) -> Floats:
        return self.table @ (weights**self.counts).prod(axis=1)


def common_lottery(world: World, *, step: float = 1) -> Lottery:
    """An equilibrium of `World.identical` countries that may reopen every `step` days. There may be others.

    No country can gain more than 1e-9 on any allowed day. The work grows steeply with the countries and
    the days in use, so a long search shows its progress.

    Raises:
        ArithmeticError: None was found, or a table of payoffs would hold over five million release days.

    >>> common_lottery(World.identical(3, 0.01)).days.round(1)
    array([59.9])
    """
    step = number("step", step, 0.1, 100)
    _require_identical(world)
    floor = world.floor_days[0]
    longest_open = longest_open_days(world)[0]
    allowed = floor + step * np.arange(-(floor // step), longest_open // step + 2)
    days, weights = np.array([floor]), np.ones(1)
    words = "Searching for a lottery: round {n}, after {elapsed}"
    for _ in Progress(allowed, miniters=0, bar_format=words, leave=False, delay=_PROGRESS_DELAY):
        used = weights > 0
        payoffs = _ExpectedPayoff(world, allowed, days[used])(weights[used])
        payoff = float(weights[used] @ np.interp(days[used], allowed, payoffs))
        if payoffs.max() <= payoff + _REGRET:
            break
        days = np.append(days, allowed[payoffs.argmax()])
        weights = _nash_weights(_ExpectedPayoff(world, days, days), np.append(weights, 0))
    else:
        raise ArithmeticError("no equilibrium was found; try another step")
    order = days[used].argsort()
    days, weights = days[used][order], weights[used][order]

    # Between the allowed days, a better one can only lie beside a local maximum or a day in use.
    is_maximum = payoffs >= np.maximum(np.roll(payoffs, 1), np.roll(payoffs, -1))
    offsets = step * np.linspace(-1, 1, 2 * _SUBDIVISIONS + 1)
    between = np.union1d(allowed[is_maximum], days)[:, None] + offsets
    between = np.unique(between.clip(0).round(9))
    best_between = _ExpectedPayoff(world, between, days)(weights).max()

    from_waiting = world.payoffs(world.floor_days)[0]
    loss = relative_loss(from_waiting - payoff, from_waiting)
    return Lottery(days, weights, payoff, loss, max(best_between - payoff, 0))


def _require_identical(world: World) -> None:
    if not isinstance(world, World):
        raise ValueError(f"world is {world!r:.60}; it must be a World, such as World.identical(3, 0.01)")
    abroad = world.travellers[~np.eye(len(world.rates), dtype=bool)]
    traits = (world.rates, world.populations, world.levels, abroad)
    if len(world.rates) < 2 or any(trait.min() != trait.max() for trait in traits):
        raise ValueError("world must have two or more identical countries, as from World.identical")


def _nash_weights(expected_payoff: _ExpectedPayoff, start: Floats) -> Floats:
    """Symmetric Nash weights, by the Fischer-Burmeister function.

    In equilibrium each day has a weight w ≥ 0 and falls short of the mean payoff by s ≥ 0, and one of the two
    is 0. That is so exactly when √(w² + s²) − w − s = 0, which we solve by least squares. We use the
    trust-region reflective method, for the reason given in `quarantine.solver.refinement`.
    """

    def residuals(weights: Floats) -> Floats:
        probabilities = weights / weights.sum()
        payoffs = expected_payoff(probabilities)
        shortfall = (probabilities @ payoffs - payoffs) / _PAYOFF_SCALE
        return np.append(np.hypot(weights, shortfall) - weights - shortfall, weights.sum() - 1)

    random_starts = np.random.default_rng(0).dirichlet(np.ones(len(start)), _RANDOM_STARTS)
    for guess in (start, *random_starts):
        weights = least_squares(residuals, guess, method="trf", xtol=1e-14, ftol=1e-14, gtol=1e-14).x
        if abs(residuals(weights)).max() < _REGRET:
            return np.where(weights > _REGRET, weights, 0) / weights[weights > _REGRET].sum()
    raise ArithmeticError("no equilibrium was found; try another step")
