"""Nash equilibria in mixed strategies: a government may draw its release day at random.

Only a bounded range of days matters, so such an equilibrium exists wherever payoffs are continuous. They are,
unless there is no delay and a country starts at I_max: its cycle can then shrink to nothing.
`solver.double_oracle` searches for one.
"""

import math
from dataclasses import dataclass

from threadpoolctl import threadpool_limits
from tqdm import tqdm

from .._checks import Floats, numbers
from .equilibria import first_found
from .game import Game, is_symmetric
from .optimum import efficiency_loss
from .solver.budget import Budget
from .solver.double_oracle import MIXED_REGRET, Strategy, expected_payoffs, search, search_symmetric
from .solver.dynamics import Dynamics
from .solver.pure_search import PURE_REGRET

# The searches to try in turn, each with its limit on work. An "exact" one must end with next to no regret.
_SEARCHES = [("any", 20.0)]
_SEARCHES_FOR_TWINS = [("exact", 1.2), ("symmetric", 2.6), ("any", 7.2), ("symmetric", 9.0)]
_SYMMETRIC_SEARCH = [("symmetric", 20.0)]
_PROGRESS_DELAY = 5  # seconds before the progress shows
_LISTED = 6  # days of a strategy, when it is printed


@dataclass(frozen=True, eq=False)
class MixedEquilibrium:
    """The days among which each country draws, on its own. With one day each, it is a pure equilibrium.

    Attributes:
        days1: The release days of country 1, in rising order.
        weights1: Their probabilities.
        days2: The release days of country 2.
        weights2: Their probabilities.
        u1: The expected payoff of country 1 (Eq. 5).
        u2: The same for country 2.
        regret: The most that either country could add to it by moving alone, to any day.
        efficiency_loss: As for a `Profile`, from the expected payoffs.
    """

    days1: Floats
    weights1: Floats
    days2: Floats
    weights2: Floats
    u1: float
    u2: float
    regret: float
    efficiency_loss: float

    def __str__(self) -> str:
        one, two = _in_words(self.days1, self.weights1), _in_words(self.days2, self.weights2)
        return f"Country 1: {one}\nCountry 2: {two}\nEfficiency loss: {self.efficiency_loss:.2%}"


def _in_words(days: Floats, weights: Floats) -> str:
    if len(days) > _LISTED:
        return f"one of {len(days)} days from {days[0]:.1f} to {days[-1]:.1f}"
    return " or ".join(f"day {day:.1f} ({weight:.0%})" for day, weight in zip(days, weights, strict=True))


def mixed_equilibrium(
    game: Game, *, start: tuple[float, float] | None = None, symmetric: bool = False
) -> MixedEquilibrium:
    """An equilibrium with a regret under 1e-7: a pure one if the search finds one, or else a mixed one.

    A few days each are usual. A country may also spread over a whole interval, for which hundreds of days
    then stand. Identical countries often have many equilibria. If a short search finds no exact one for them,
    the result is their symmetric equilibrium. Of two mirror images it gives the one in which country 1 is the
    earlier on average.

    Most games take under a second. One that spreads over an interval takes a few seconds. The search shows
    its progress after five, and is limited to about twenty seconds' work. It uses one thread, so that its
    round-off and its result are the same every time.

    Args:
        game: It may have several equilibria.
        start: To look for another, two release days from which to search. Pure ones then get no preference.
        symmetric: Ask for the equilibrium in which two identical countries use the same strategy.

    Raises:
        ArithmeticError: No equilibrium was reached within the limit. We have seen that only where imports
            rival a country's own growth. Another `start` may reach one.

    >>> print(mixed_equilibrium(Game().with_travel(0.05)))
    Country 1: day 38.1 (53%) or day 46.2 (47%)
    Country 2: day 41.1 (76%) or day 65.3 (24%)
    Efficiency loss: 3.28%
    >>> print(f"{mixed_equilibrium(Game().with_travel(0.05), symmetric=True).efficiency_loss:.2%}")
    3.43%
    """
    if start is not None and numbers("start", start).shape != (2,):
        raise ValueError(f"start is {start!r}; it must be two release days")
    if symmetric and (start is not None or not is_symmetric(game)):
        raise ValueError("symmetric=True needs two identical countries, and takes no start")
    searches = _SEARCHES_FOR_TWINS if is_symmetric(game) else _SEARCHES
    if symmetric:
        searches, start = _SYMMETRIC_SEARCH, game.floor_days
    model = Dynamics(game)
    with threadpool_limits(1):  # several threads would add in another order, and crawl on a busy machine
        if start is None:
            closest = first_found(game)  # if this is an equilibrium, the search's first round confirms it
            start = closest.t1, closest.t2
        strategies, regret = _search(model, searches, float(start[0]), float(start[1]))
        if is_symmetric(game):
            strategies.sort(key=lambda strategy: strategy.days @ strategy.weights)
        one, two = strategies
        u = expected_payoffs(model, strategies)
    loss = float(efficiency_loss(game, u))
    return MixedEquilibrium(one.days, one.weights, two.days, two.weights, u.item(0), u.item(1), regret, loss)


def _search(
    model: Dynamics, searches: list[tuple[str, float]], t1: float, t2: float
) -> tuple[list[Strategy], float]:
    """The strategies and the regret of the first of the `searches` that reaches an equilibrium."""
    least, total = math.inf, sum(work for _, work in searches)
    words = "Searching for an equilibrium: {percentage:.0f}% of the allowed work"
    with tqdm(total=total, bar_format=words, delay=_PROGRESS_DELAY, leave=False) as bar:
        for kind, work in searches:
            if kind == "symmetric":
                strategies, regret = search_symmetric(model, Budget(work, bar))
            else:
                strategies, regret = search(model, t1, t2, Budget(work, bar))
            if regret < (PURE_REGRET if kind == "exact" else MIXED_REGRET):
                return strategies, regret
            least = min(least, regret)
    raise ArithmeticError(
        f"no equilibrium was reached within the limit on the search's work: the least regret was "
        f"{least:.1g}, and {MIXED_REGRET:g} is required. Try less travel, or another start"
    )
