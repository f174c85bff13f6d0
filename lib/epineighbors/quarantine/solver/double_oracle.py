"""The search for a mixed equilibrium, by the double oracle algorithm (McMahan, Gordon and Blum 2003).

1. Allow each country only a few release days, and solve that finite game with `lemke`.
2. For each country, find the days on which it would do better against the other's mixed strategy.
3. Add those days to the finite game, and repeat until neither country has anything to gain.

That closes in on each day only slowly. So once the regret is small, `_refine` tries to finish by solving the
conditions of an equilibrium directly: each day in use is a local maximum of the expected payoff, and a
country is indifferent among its days.

Two best responses may instead chase each other in tiny steps. The search then starts afresh, from a grid.

`search_symmetric` does the same with one strategy for both of two identical countries. That strategy usually
spreads over a whole interval, in which each round doubles the number of days and quarters the regret.
"""

from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import least_squares

from ..._checks import Floats
from . import lemke
from .best_response import grid_days, local_maxima
from .budget import Budget, OverBudget
from .dynamics import NEGLIGIBLE, Dynamics
from .maximise import Maxima
from .pure_search import PURE_REGRET

MIXED_REGRET = 1e-7  # what `mixed_equilibrium` promises
EXACT_REGRET = 1e-10  # among a few days we aim lower, which settles the loss to about four digits
_SMALL_GAME = 60  # days for each country, past which the promise is aim enough
_WORTH_ADDING = 1 / 8  # of the largest gain: days that gain less can wait, to keep a small game small
_LEAST_GAIN = 0.98 * MIXED_REGRET  # a large game takes at once every day that gains this much, and no other
_CREEP = 12  # rounds that end on one day each, after which the search starts afresh from a grid

_REFINE_REGRET, _REFINE_SUPPORT = 1e-5, 12  # the most regret, and days in use, at which to refine
_REFINE_STEPS = 8  # of least squares, in one try
_MERGE_DISTANCE = 0.3  # days: two that are closer than this usually stand for one between them
_PAYOFF_PER_DAY = 1e-3  # in `_refine`, a difference in payoff of this size counts as much as one of a day


class Strategy(NamedTuple):
    """A mixed strategy: release days, and the probability of each."""

    days: Floats
    weights: Floats

    def support(self) -> "Strategy":
        """The same strategy without its unused days, in rising order."""
        used = [k for k in self.days.argsort() if self.weights[k] > NEGLIGIBLE]
        return Strategy(self.days[used], self.weights[used] / self.weights[used].sum())

    def with_days(self, days: Floats) -> "Strategy":
        """The same strategy, with more days that it does not yet use."""
        return Strategy(np.append(self.days, days), np.append(self.weights, np.zeros(len(days))))

    def merged(self) -> "Strategy":
        """Each cluster of nearly equal days replaced by its mean. The days must be in rising order."""
        cluster = np.cumsum(np.diff(self.days, prepend=self.days[0]) > _MERGE_DISTANCE)
        totals = np.bincount(cluster, self.weights).astype(float)
        return Strategy(np.bincount(cluster, self.weights * self.days) / totals, totals)


def expected_payoffs(model: Dynamics, strategies: list[Strategy]) -> Floats:
    """(u₁, u₂) on average over both countries' draws."""
    one, two = strategies
    return model.payoffs(one.days[:, None], two.days) @ two.weights @ one.weights


def search(model: Dynamics, t1: float, t2: float, budget: Budget) -> tuple[list[Strategy], float]:
    """The strategies with the least regret that a search from these days reaches, and that regret."""
    allowed = [Strategy(np.array([day]), np.ones(1)) for day in (t1, t2)]  # the finite game, and its solution
    best_strategies, best_regret = allowed, np.inf
    refine_below, pure_rounds = _REFINE_REGRET, 0
    with suppress(OverBudget):
        while True:
            allowed, payoffs = _solve_finite_game(model, allowed, budget)
            strategies = [strategy.support() for strategy in allowed]
            gains = _gains(model, strategies, payoffs, budget)
            regret = _regret(gains)
            if regret < best_regret:
                best_strategies, best_regret = strategies, regret
            size = max(len(strategy.days) for strategy in allowed)
            if size == 1 and regret <= PURE_REGRET:
                break

            if EXACT_REGRET < regret < refine_below and _is_short(strategies):
                refine_below = regret / 2
                refined = _refine(model, [strategy.merged() for strategy in strategies], budget)
                refined_regret = _regret(_gains(model, refined, expected_payoffs(model, refined), budget))
                if refined_regret < best_regret:
                    best_strategies, best_regret = refined, refined_regret

            if best_regret < (EXACT_REGRET if size < _SMALL_GAME else MIXED_REGRET):
                break
            least_gain = _WORTH_ADDING * regret if size < _SMALL_GAME else _LEAST_GAIN
            for player, (days, gain) in enumerate(gains):
                allowed[player] = allowed[player].with_days(days[gain > least_gain])

            # Two best responses may chase each other in tiny steps, for thousands of rounds.
            if all(len(strategy.days) == 1 for strategy in strategies):
                pure_rounds += 1
                if pure_rounds % _CREEP == 0:
                    allowed = [_on_grid(model, player, pure_rounds) for player in (0, 1)]
                    refine_below = _REFINE_REGRET
    return best_strategies, best_regret


def search_symmetric(model: Dynamics, budget: Budget) -> tuple[list[Strategy], float]:
    """The same for one strategy that two identical countries share, starting from the floor day."""
    allowed = Strategy(np.array([model.game.t_max]), np.ones(1))
    best_strategy, best_regret = allowed, np.inf
    with suppress(OverBudget):
        while best_regret >= MIXED_REGRET:
            (allowed,), payoffs = _solve_finite_game(model, [allowed], budget)
            strategy = allowed.support()
            days, values = _local_maxima(model, 0, strategy, budget)
            gains = Maxima(days, values - payoffs[0])
            regret = _regret([gains])
            if regret < best_regret:
                best_strategy, best_regret = strategy, regret
            allowed = allowed.with_days(days[gains.value > _LEAST_GAIN])
    return [best_strategy, best_strategy], best_regret


def _on_grid(model: Dynamics, player: int, count: int) -> Strategy:
    """Equal probabilities on `count` days, spread over all that matter."""
    days = np.quantile(grid_days(model, player), np.linspace(0, 1, count))
    return Strategy(days, np.full(count, 1 / count))


def _solve_finite_game(
    model: Dynamics, allowed: list[Strategy], budget: Budget
) -> tuple[list[Strategy], Floats]:
    """An equilibrium among the `allowed` days, and its payoffs. Given one strategy, a symmetric one."""
    sizes = [len(strategy.days) for strategy in allowed]
    budget.spend(steps=20, payoffs=sizes[0] * sizes[-1])
    u = model.payoffs(allowed[0].days[:, None], allowed[-1].days)
    u1, u2 = u
    if len(allowed) == 1:
        payoffs = u1
    else:
        payoffs = np.block([[np.zeros((sizes[0], sizes[0])), u1], [u2.T, np.zeros((sizes[1], sizes[1]))]])
    owner = np.repeat(np.eye(len(allowed)), sizes, axis=0)
    last = np.concatenate([strategy.weights for strategy in allowed])
    weights = lemke.equilibrium(payoffs, owner, last, budget)
    if weights is None:  # too many days are nearly alike: go on from those that were last in use
        solution = [strategy.support() for strategy in allowed]
        return solution, u @ allowed[-1].weights @ allowed[0].weights
    parts = np.split(weights, np.cumsum(sizes)[:-1])
    solution = [Strategy(strategy.days, part) for strategy, part in zip(allowed, parts, strict=True)]
    return solution, u @ parts[-1] @ parts[0]


def _local_maxima(model: Dynamics, player: int, other: Strategy, budget: Budget) -> Maxima:
    count = len(other.days)
    budget.spend(steps=100, payoffs=count * (1500 + count))  # each of its days brings some kinks
    return local_maxima(model, player, *other)


def _gains(model: Dynamics, strategies: list[Strategy], payoffs: Floats, budget: Budget) -> list[Maxima]:
    """For each country, the days to which it might move alone, and what it would gain over its `payoffs`."""
    gains = []
    for player, payoff in enumerate(payoffs):
        days, values = _local_maxima(model, player, strategies[1 - player], budget)
        gains.append(Maxima(days, values - payoff))
    return gains


def _regret(gains: list[Maxima]) -> float:
    largest = max(gain.value.max() for gain in gains)
    return float(largest) if largest > NEGLIGIBLE else 0.0


def _is_short(strategies: list[Strategy]) -> bool:
    """Whether they are a few clusters of two or three days, and not spread over an interval."""
    return all(
        len(strategy.days) <= 3 * len(strategy.merged().days) <= 3 * _REFINE_SUPPORT
        for strategy in strategies
    )


def _refine(model: Dynamics, strategies: list[Strategy], budget: Budget) -> list[Strategy]:
    """The strategies, moved by least squares towards the conditions of an equilibrium."""
    one, two = strategies

    def from_vector(unknowns: Floats) -> list[Strategy]:
        halves = np.split(np.abs(unknowns), [2 * len(one.days)])
        return [Strategy(*half.reshape(2, -1)) for half in halves]

    @cache  # a finite difference moves one country's strategy, which leaves its own maxima as they were
    def maxima_against(player: int, days: tuple[float, ...], weights: tuple[float, ...]) -> Maxima:
        return _local_maxima(model, player, Strategy(np.array(days), np.array(weights)), budget)

    def residuals(unknowns: Floats) -> Floats:
        trial, parts = from_vector(unknowns), []
        for player, own in enumerate(trial):
            other = trial[1 - player]
            maxima = maxima_against(player, tuple(other.days), tuple(other.weights))
            nearest = np.abs(maxima.day - own.days[:, None]).argmin(axis=1)
            parts.append(maxima.day[nearest] - own.days)  # each day is a local maximum,
            parts.append(np.diff(maxima.value[nearest]) / _PAYOFF_PER_DAY)  # all pay the same,
            parts.append(np.array([own.weights.sum() - 1]))  # and the probabilities add up to 1
        return np.concatenate(parts)

    start = np.concatenate([one.days, one.weights, two.days, two.weights])
    solved = least_squares(residuals, start, diff_step=1e-6, x_scale="jac", max_nfev=_REFINE_STEPS)
    return [strategy.support() for strategy in from_vector(solved.x)]
