"""The search for a mixed equilibrium, by the double oracle algorithm (McMahan, Gordon and Blum 2003).

1. Allow each country only a few release days, and solve that finite game with `lemke`.
2. For each country, find the days on which it would do better against the other's mixed strategy.
3. Add those days to the finite game, and repeat until neither country has anything to gain.

That closes in on each day only slowly, so once the regret is small, `refinement` tries to finish the job. A
strategy may instead spread over a whole interval, in which each round doubles the number of days and quarters
the regret. Or the regret may stall, as when two best responses chase each other in tiny steps. The search
then starts afresh, from a random grid.
"""

import math

import numpy as np

from ..._checks import Floats
from ..game import is_symmetric
from . import lemke
from .best_response import grid_days, local_maxima, lockdown_without_travel
from .dynamics import NEGLIGIBLE, Dynamics
from .maximise import Maxima
from .pure_search import PURE_REGRET
from .refinement import refine
from .strategy import Strategy

MIXED_REGRET = 1e-7  # the regret under which two mixed strategies count as an equilibrium
_FEW_DAYS = 20  # in a strategy; one with more is taken to spread over an interval
_WORTH_ADDING = 1 / 8  # of the regret: days that gain less can wait, which keeps the finite game small
_LEAST_GAIN = 0.98 * MIXED_REGRET  # for which a day is added to an interval
_REFINE_REGRET = 1e-4  # the most at which to try `refine`
_STALLED = 16  # rounds in which the regret has not halved
_CHASING = 3  # the same, if each country uses only one day
_CREEPING = 2  # such rounds, after which steps of one day at a time count as creeping
_RUNGS = 8  # to each side in a ladder, for each of those rounds
_LOWEST_RUNG = 0.7  # as a share of the first day in use
_GRID_DAYS = 20, 80  # the fewest and the most in a fresh start


class Search:
    """A search that goes one round at a time, from a `start` for each country.

    Given only one, it looks for a strategy that two identical countries can share.

    Attributes:
        best: Both countries' strategies, in the round with the least regret so far.
        regret: That regret.
        is_done: Whether they are an equilibrium, and as exact as they will get.
    """

    def __init__(self, model: Dynamics, start: list[Strategy]) -> None:
        self.best, self.regret, self.is_done = start, math.inf, False
        self._model, self._random = model, np.random.default_rng(0)
        self._start_from(start)

    def _start_from(self, allowed: list[Strategy]) -> None:
        self._allowed = allowed  # the days of the finite game, and its last solution
        self._to_halve, self._idle_rounds, self._refine_below = math.inf, 0, _REFINE_REGRET

    def step(self) -> int:
        """Do one round. Returns the number of days in its longer strategy."""
        payoffs = self._solve_finite_game()
        strategies = [strategy.support() for strategy in self._allowed]
        gains, regret = self._assess(strategies, payoffs)
        size = max(len(strategy.days) for strategy in strategies)
        is_shared, is_spread = len(strategies) == 1, size > _FEW_DAYS
        aims_at_exact = not is_shared and not is_spread
        if aims_at_exact and size > 1 and PURE_REGRET < regret < self._refine_below:
            self._refine_below = regret / 2
            refined = refine(self._model, strategies)
            self._assess(refined, expected_payoffs(self._model, refined))

        is_stalled = self._has_stalled(regret, size)
        enough = PURE_REGRET if aims_at_exact and not is_stalled else MIXED_REGRET
        self.is_done = self.regret < enough

        # Identical countries that spread over an interval are left to the search for a shared strategy.
        gives_way = is_spread and not is_shared and is_symmetric(self._model.game)
        if gives_way or (is_stalled and not is_spread):
            self._start_from(self._random_grid())
        elif is_stalled:
            self._start_from(strategies)
        elif aims_at_exact:
            self._add_days([days[gain > _WORTH_ADDING * regret] for days, gain in gains])
        else:
            least_gain = max(_WORTH_ADDING * self.regret, _LEAST_GAIN)
            better = [days[gain > least_gain] for days, gain in gains]
            if is_shared and 0 < len(better[0]) <= 2 and self._idle_rounds >= _CREEPING:
                better = [self._ladders(better[0], strategies[0].days[0])]
            self._add_days(better)
        return size

    def _has_stalled(self, regret: float, size: int) -> bool:
        """Count a round that ended with this `regret` on `size` days. Has progress stopped?"""
        self._idle_rounds += 1
        if regret < self._to_halve / 2:
            self._to_halve, self._idle_rounds = regret, 0
        return self._idle_rounds >= (_CHASING if size == 1 else _STALLED)

    def _add_days(self, better: list[Floats]) -> None:
        """Allow each country its `better` days, and its opponent the day on which each one's exports end.

        Waiting for that day is often the opponent's best response, so adding it now saves many rounds.
        """
        for player, days in enumerate(better):
            opponent = len(better) - 1 - player
            waited = lockdown_without_travel(self._model, player, days) + self._model.export_days
            self._allowed[player] = self._allowed[player].with_days(days)
            self._allowed[opponent] = self._allowed[opponent].with_days(waited)

    def _ladders(self, days: Floats, first_in_use: float) -> Floats:
        """The `days`, and around each a ladder in which every rung is the lockdown after the one before.

        A shared strategy can be such a ladder, which the rounds would otherwise climb one rung at a time.
        """
        reach = _RUNGS * self._idle_rounds
        ratios = lockdown_without_travel(self._model, 0, days) / np.maximum(days, 1e-9)
        with np.errstate(all="ignore"):  # rungs that overflow are out of range anyway
            rungs = days * ratios ** np.arange(-reach, reach + 1)[:, None]
        in_range = (rungs > _LOWEST_RUNG * min(days.min(), first_in_use)) & (
            rungs <= self._model.floor_days[0]
        )
        return np.union1d(days, rungs[in_range])

    def _random_grid(self) -> list[Strategy]:
        """A random number of days, spread over all that matter, with random probabilities."""
        count, grids = self._random.integers(*_GRID_DAYS), []
        for player in range(len(self._allowed)):
            shares = (np.arange(count) + self._random.random()) / count
            days = np.quantile(grid_days(self._model, player), shares)
            grids.append(Strategy(days, self._random.dirichlet(np.ones(count))))
        return grids

    def _solve_finite_game(self) -> Floats:
        """Give the allowed days the probabilities of an equilibrium among them, and return its payoffs."""
        allowed = self._allowed
        sizes = [len(strategy.days) for strategy in allowed]
        u = self._model.payoffs(allowed[0].days[:, None], allowed[-1].days)
        u1, u2 = u
        if len(allowed) == 1:
            payoffs = u1
        else:
            payoffs = np.block([[np.zeros((sizes[0], sizes[0])), u1], [u2.T, np.zeros((sizes[1], sizes[1]))]])
        owner = np.repeat(np.eye(len(allowed)), sizes, axis=0)
        last = np.concatenate([strategy.weights for strategy in allowed])
        weights = lemke.equilibrium(payoffs, owner, last)
        if weights is None:  # too many days are nearly alike: go on from those that were last in use
            self._allowed = [strategy.support() for strategy in allowed]
            return u @ allowed[-1].weights @ allowed[0].weights
        parts = np.split(weights, np.cumsum(sizes)[:-1])
        self._allowed = [Strategy(strategy.days, part) for strategy, part in zip(allowed, parts, strict=True)]
        return u @ parts[-1] @ parts[0]

    def _assess(self, strategies: list[Strategy], payoffs: Floats) -> tuple[list[Maxima], float]:
        """The days to which each country might move alone, with its gain there; and the regret.

        The strategies become the `best` if they are.
        """
        gains = []
        for player, other in enumerate(strategies[::-1]):
            days, values = local_maxima(self._model, player, *other)
            gains.append(Maxima(days, values - payoffs[player]))
        largest = max(gain.value.max() for gain in gains)
        regret = float(largest) if largest > NEGLIGIBLE else 0.0
        if regret < self.regret:
            self.best, self.regret = [strategies[0], strategies[-1]], regret
        return gains, regret


def expected_payoffs(model: Dynamics, strategies: list[Strategy]) -> Floats:
    """(u₁, u₂) on average over both countries' draws."""
    one, two = strategies
    return model.payoffs(one.days[:, None], two.days) @ two.weights @ one.weights
