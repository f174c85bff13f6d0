"""Nash equilibria in mixed strategies: a government may draw its release day at random.

Only a bounded range of days matters, so such an equilibrium exists wherever payoffs are continuous. They are,
unless there is no delay and a country starts at I_max: its cycle can then shrink to nothing.
`solver.double_oracle` searches for one.
"""

import math
import threading
from dataclasses import dataclass
from itertools import count

from threadpoolctl import threadpool_limits

from .._checks import Floats, number, numbers
from .._progress import Progress
from .equilibria import most_stable
from .game import Game, is_symmetric
from .optimum import efficiency_loss, optimal_days
from .solver.double_oracle import MIXED_REGRET, Search, expected_payoffs
from .solver.dynamics import Dynamics
from .solver.pure_search import PURE_REGRET
from .solver.strategy import pure

_ROUNDS = 800  # of the double oracle algorithm, at an effort of 1
_ROUNDS_IF_IN_DOUBT = 20  # the same for a game that may have no equilibrium
_DAYS_PER_ROUND = 50  # a round is slow if many days are in use, so it counts once for each 50 of them
_TURN = 25  # rounds for which one of two searches runs before the other takes over
_PROGRESS_DELAY = 3  # seconds before the progress shows
_SAME_DAY = 0.01  # two release days that are closer than this count as one
_LISTED = 6  # days of a strategy, when it is printed
_TRY_HARDER = "Try less travel, or a larger effort"
_MAY_BE_NONE = (
    "There may be none: with no delay, a country that starts at i_max can shrink its cycle to nothing, and "
    "its payoff jumps there. Try a delay above 0"
)
_ONE_SEARCH = threading.RLock()  # the limit on BLAS's threads belongs to the process, so searches take turns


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
    game: Game, *, start: tuple[float, float] | None = None, symmetric: bool = False, effort: float = 1
) -> MixedEquilibrium:
    """An equilibrium with a regret under 1e-7: a pure one if the search finds one, or else a mixed one.

    A few days each are usual. A country may also spread over a whole interval, for which hundreds of days
    then stand. A game may have several equilibria, or a continuum of them, and one of them is returned. The
    same call always returns the same one, but other round-off, as on another machine, may select another.
    If a short search finds no exact equilibrium for identical countries, we look for their symmetric one. Of
    two mirror images the result is the one in which country 1 is the earlier on average.

    The search is the double oracle algorithm, for at most 800 rounds. A round counts once for every 50 days
    in use, or part of 50. Most games take under a second, and a rare one up to about a minute, with its
    progress shown. With no delay and a country that starts at I_max there may be no equilibrium, so the
    limit is then 20 rounds.

    The search uses one thread, since several would add numbers in a varying order. That holds for all linear
    algebra in the process until the search ends, so calls from several threads take turns.

    Args:
        game: The two countries and their travel.
        start: To look for another, two release days from which to search. Pure ones then get no preference.
        symmetric: Ask for the equilibrium in which two identical countries use the same strategy.
        effort: A factor on the limit of the rounds, 1 or more.

    Raises:
        ArithmeticError: No equilibrium was reached within the limit. Where one must exist, more `effort`
            or another `start` may reach it.

    >>> print(mixed_equilibrium(Game().with_travel(0.05)))
    Country 1: day 38.1 (53%) or day 46.2 (47%)
    Country 2: day 41.1 (76%) or day 65.3 (24%)
    Efficiency loss: 3.28%
    >>> print(f"{mixed_equilibrium(Game().with_travel(0.05), symmetric=True).efficiency_loss:.2%}")
    3.43%
    """
    model = Dynamics(game)
    if start is not None and numbers("start", start).shape != (2,):
        raise ValueError(f"start is {start!r}; it must be two release days")
    if symmetric and (start is not None or not is_symmetric(game)):
        raise ValueError("symmetric=True needs two identical countries, and takes no start")
    may_have_none = game.delay == 0 and game.i_max in (game.i1, game.i2)
    rounds = round((_ROUNDS_IF_IN_DOUBT if may_have_none else _ROUNDS) * number("effort", effort, 1))
    with _ONE_SEARCH, threadpool_limits(1):  # several would add in another order, and crawl on a busy machine
        optimum = optimal_days(game)
        found = _search(_searches(model, optimum, start, symmetric), rounds)
        if found.regret >= MIXED_REGRET:
            raise ArithmeticError(
                f"no equilibrium was reached in {rounds} rounds: the least regret was {found.regret:.2g}, "
                f"and {MIXED_REGRET:g} is required. {_MAY_BE_NONE if may_have_none else _TRY_HARDER}"
            )
        one, two = found.best
        if is_symmetric(game) and one.days @ one.weights > two.days @ two.weights:
            one, two = two, one
        u = expected_payoffs(model, [one, two])
    loss = float(efficiency_loss(model, u, optimum))
    u1, u2 = u.tolist()
    return MixedEquilibrium(one.days, one.weights, two.days, two.weights, u1, u2, found.regret, loss)


def _searches(
    model: Dynamics, optimum: tuple[float, float], start: tuple[float, float] | None, symmetric: bool
) -> list[Search]:
    """A search for a strategy for each country, one for a strategy that they share, or both."""
    shared_day = model.floor_days[0]
    if start is None:
        closest = most_stable(model, optimum)  # if this is an equilibrium, the first round confirms it
        start = closest.t1, closest.t2
        if closest.regret <= PURE_REGRET and abs(closest.t1 - closest.t2) < _SAME_DAY:
            shared_day = closest.t1  # from elsewhere, the search would creep towards it and stop short
    general, shared = Search(model, [pure(day) for day in start]), Search(model, [pure(shared_day)])
    if symmetric:
        return [shared]
    return [general, shared] if is_symmetric(model.game) else [general]


def _search(searches: list[Search], rounds: int) -> Search:
    """Let the `searches` take turns. Returns the first to finish, or else the one that comes nearest."""
    words = "Searching for an equilibrium: round {n} of at most {total}, after {elapsed}"
    with Progress(total=rounds, miniters=0, bar_format=words, delay=_PROGRESS_DELAY, leave=False) as bar:
        rounds_left = rounds
        for step in count():
            search = searches[step // _TURN % len(searches)]
            days_in_use = search.step()
            # Until the other search has had a turn, only an exact equilibrium will do.
            other_is_waiting = len(searches) > 1 and step < _TURN
            if search.is_done and (search.regret <= PURE_REGRET or not other_is_waiting):
                return search
            counted = math.ceil(days_in_use / _DAYS_PER_ROUND)
            rounds_left -= counted
            if rounds_left <= 0:
                break
            bar.update(counted)
    return min(searches, key=lambda search: search.regret)
