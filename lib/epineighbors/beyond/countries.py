"""Lampert's game for any number of countries. Eq. 3 holds between each pair that is open:

    dI_i/dt = r_i I_i + Σ_j (r_i μ_ji + r_j μ_ij) I_j / N_i

As there, we leave out two visitors who meet in a third country. Between one release or lockdown and the next
the system is linear, and in the variables √N_i I_i it is symmetric. So its eigenvectors give the levels on
any day, and only the day of a lockdown needs a root. The rates are read from `quarantine.equations`, where an
edit of Eq. 3 must keep that symmetry, and leave a country's own growth independent of its partner.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._checks import Floats, number, numbers, whole_number
from .._labels import ByPlace, in_order, names_from
from .._progress import Progress
from ..quarantine import coefficients
from ..quarantine.game import MAX_RATE, MAX_SHARE, Game
from ..quarantine.solver.dynamics import NEGLIGIBLE
from ..quarantine.solver.maximise import maximise

MAX_COUNTRIES = 500  # one set of different release days then takes about ten seconds
MAX_SEARCHED = 50  # countries, for `World.gains`, which tries thousands of such sets
_PROGRESS_DELAY = 3  # seconds before a bar shows
_MAX_CELLS = 200_000  # profiles × countries², solved together; bounds the memory
_INTERVALS = 16  # in the search for a best response, besides those that its kinks make


class _Rates(NamedTuple):
    """The daily rates in Eqs 1, 2 and 3. The last is a symmetric matrix, for the variables √N_i I_i."""

    decline: float
    alone: Floats
    together: Floats


@dataclass(frozen=True, eq=False, kw_only=True)
class World:
    """Countries that are all locked down on day 0, under the rules of `quarantine.payoffs`; 500 at most.

    Attributes:
        rates: Growth rate of each country once released, per day.
        populations: People in each.
        levels: Infected share of each on day 0, from `i_min` to `i_max`.
        travellers: ``[i, j]`` residents of country i are in country j, in the unit of `populations`. The
            diagonal is 0, and at most half of a country is abroad.
        r0: As in `quarantine.Game`, like `i_min`, `i_max` and `delay`.
        names: By default the labels of the first array above that has any. Labelled values, and labelled
            release days, are matched to them.

    >>> World.identical(3, 0.02).payoffs([40, 50, 55]).round(4)
    array([0.3447, 0.3483, 0.3475])
    """

    rates: Floats
    populations: Floats
    levels: Floats
    travellers: Floats
    r0: float = Game.r0
    i_min: float = Game.i_min
    i_max: float = Game.i_max
    delay: float = Game.delay
    names: Sequence[str] = ()

    def __post_init__(self) -> None:
        # Making a game checks the fields that the two have in common.
        Game(r0=self.r0, i_min=self.i_min, i_max=self.i_max, i1=self.i_max, i2=self.i_max, delay=self.delay)
        given = {name: getattr(self, name) for name in ("rates", "populations", "levels", "travellers")}
        object.__setattr__(self, "names", tuple(map(str, self.names)) or names_from(*given.values()) or ())
        given = {name: in_order(name, values, self.names) for name, values in given.items()}
        checked = {
            "rates": numbers("rates", given["rates"], 0, MAX_RATE, strict=True),
            "populations": numbers("populations", given["populations"], strict=True),
            "levels": numbers("levels", given["levels"], self.i_min, self.i_max),
            "travellers": numbers("travellers", given["travellers"]),
        }
        count = max(checked["rates"].size, 1)
        if count > MAX_COUNTRIES:
            raise ValueError(f"rates lists {count:,} countries; at most {MAX_COUNTRIES} are allowed")
        for name, values in checked.items():
            shape = (count, count) if name == "travellers" else (count,)
            if values.shape != shape:
                raise ValueError(f"{name} has shape {values.shape}; for {count} countries it must be {shape}")
            object.__setattr__(self, name, values)
        if self.travellers.diagonal().any():
            raise ValueError("travellers has people on its diagonal; it counts those abroad, so put 0 there")
        abroad = self.travellers.sum(axis=1) / self.populations
        if abroad.max() > MAX_SHARE + NEGLIGIBLE:
            raise ValueError(
                f"travellers has {abroad.max():.3g} times the population of the country at index"
                f" {abroad.argmax()} abroad; at most {MAX_SHARE} is allowed"
            )

    @classmethod
    def identical(cls, count: int, travel: float, *, rate: float = Game.r1, **others: Any) -> "World":
        """`count` countries at the ceiling, each with the share `travel` abroad, spread evenly."""
        count = whole_number("count", count, 2, MAX_COUNTRIES)
        to_each = number("travel", travel, 0, MAX_SHARE) / (count - 1)
        return cls(
            rates=np.full(count, rate),
            populations=np.ones(count),
            levels=np.full(count, others.get("i_max", Game.i_max)),
            travellers=to_each * (1 - np.eye(count)),
            **others,
        )

    @property
    def floor_days(self) -> Floats:
        """The day on which each country reaches `i_min` if it stays closed."""
        return np.log(self.levels / self.i_min) / _decline(self)

    def payoffs(self, days: ByPlace) -> Floats:
        """Eq. 5 for each country, exact to round-off. The last axis of `days` has their release days."""
        release = self._checked(days)
        flat = release.reshape(-1, len(self.rates))
        parts = np.array_split(flat, math.ceil(max(flat.size, 1) * len(self.rates) / _MAX_CELLS))
        progress = Progress(parts, "Payoffs", leave=False, delay=_PROGRESS_DELAY)
        rates = _read_rates(self)
        lockdown = np.concatenate([self._lockdowns(part, rates) for part in progress]).reshape(release.shape)
        length = lockdown + self.delay + np.log(self.i_max / self.levels) / rates.decline
        return coefficients.payoff(lockdown - release, length)

    def gains(self, days: ByPlace) -> Floats:
        """The most that each country could add to its payoff by moving alone, to any day.

        The release `days` are an equilibrium only if all of these are 0. It takes up to 50 countries.
        """
        if len(self.rates) > MAX_SEARCHED:
            raise ValueError(
                f"gains can search at most {MAX_SEARCHED} countries, and there are {len(self.rates)}"
            )
        release = self._checked(days)
        if release.ndim != 1:
            raise ValueError(f"days has shape {release.shape}; it must list one day for each country")
        # Payoffs have kinks at these days. After the last of them, waiting only costs.
        lockdowns = self._lockdowns(release[None], _read_rates(self))[0]
        kinks = np.concatenate([self.floor_days, release, lockdowns, release + longest_open_days(self)])
        ends = np.union1d(kinks, np.linspace(0, kinks.max(), _INTERVALS + 1))
        count = len(release)
        mover = np.arange(count).repeat(len(ends) - 1)  # every country tries every interval
        low, high = np.tile(ends[:-1], count), np.tile(ends[1:], count)

        def payoff_of_mover(intervals: NDArray[np.intp], tried: Floats) -> Floats:
            is_mover = (mover[intervals, None] == np.arange(count))[:, None]  # by (interval, day, country)
            profiles = np.where(is_mover, tried[..., None], release)
            return self.payoffs(profiles).sum(axis=-1, where=is_mover)

        best = maximise(payoff_of_mover, mover, low, high, 1e-9).value.reshape(count, -1).max(axis=1)
        gains = best - self.payoffs(release)
        return np.where(gains > NEGLIGIBLE, gains, 0)

    def _checked(self, days: ByPlace) -> Floats:
        release = numbers("days", in_order("days", days, self.names, by_row=False))
        if release.shape[-1:] != self.rates.shape:
            raise ValueError(f"days has shape {release.shape}; it must list {len(self.rates)} release days")
        return release

    def _lockdowns(self, release: Floats, rates: _Rates) -> Floats:
        """The day on which each country reaches I_max, by (profile, country).

        Each profile goes from one event, a release or a lockdown, to the next. Levels are shares of I_max.
        """
        level = np.maximum(self.levels * np.exp(-rates.decline * release), self.i_min) / self.i_max
        lockdown = np.full(release.shape, np.inf)
        now = release.min(axis=1, keepdims=True)
        while np.isinf(lockdown).any():
            is_open = (release <= now) & np.isinf(lockdown)
            is_finished = np.isfinite(lockdown).all(axis=1, keepdims=True)
            next_release = np.where(release > now, release, np.inf).min(axis=1, keepdims=True)
            next_release = np.where(is_finished, now, next_release)
            days, grown = self._grow(np.where(is_open, level, 0), next_release - now, rates)
            level = np.where(is_open, grown, level)
            now = np.where(days < next_release - now, now + days, next_release)
            lockdown = np.where(is_open & (level > 1 - NEGLIGIBLE), now, lockdown)
        return lockdown

    def _eigenmodes(self, is_open: NDArray[np.bool_], rates: _Rates) -> tuple[Floats, Floats]:
        """By profile, the eigenvalues and eigenvectors of Eq. 2 or 3 for the open countries, in √N_i I_i."""
        # Most profiles have the same open countries as many others, so each such set is solved only once.
        sets, set_of_profile = np.unique(is_open, axis=0, return_inverse=True)
        both_open, is_alone = sets[:, :, None] & sets[:, None, :], sets.sum(axis=1) == 1
        matrices = np.where(is_alone[:, None, None], np.diag(rates.alone), rates.together)
        values, vectors = np.linalg.eigh(np.where(both_open, matrices, 0))
        return values[set_of_profile.ravel()], vectors[set_of_profile.ravel()]  # NumPy 2.0.0 gives a column

    def _grow(self, level: Floats, span: Floats, rates: _Rates) -> tuple[Floats, Floats]:
        """Days until a country reaches I_max, `span` at most, and the levels then. Closed ones are at 0."""
        root = np.sqrt(self.populations)
        exponents, vectors = self._eigenmodes(level > 0, rates)
        # In profile p, the level of country i on day t is Σ_k modes[p, i, k] exp(exponents[p, k] t).
        amplitudes = np.einsum("pik,pi->pk", vectors, level * root)
        modes = vectors * amplitudes[:, None] / root[:, None]

        # While every level is under I_max, no mode's amplitude exceeds ‖√N‖. So the first day on which one is
        # twice that lies past the first lockdown. Every level is convex in time, so from that day Newton's
        # method comes down to the lockdown without overshooting.
        with np.errstate(divide="ignore"):
            latest = np.log(2 * np.linalg.norm(root) / abs(amplitudes)) / np.maximum(exponents, 0)
        days = np.minimum(span, latest.min(axis=1, keepdims=True))
        while True:
            growth = np.exp(exponents * days)
            level = np.einsum("pik,pk->pi", modes, growth)
            slope = np.einsum("pik,pk->pi", modes, exponents * growth)
            steps = np.divide(level - 1, slope, np.zeros_like(level), where=level > 1)
            step = steps.max(axis=1, keepdims=True)
            if (step <= NEGLIGIBLE * (1 + days) / 100).all():
                return days, level
            days = np.maximum(days - step, 0)


def longest_open_days(world: World) -> Floats:
    """The days in which each country would rise from floor to ceiling. Waiting for longer only costs."""
    rates = _read_rates(world)
    days = np.log(world.i_max / world.i_min) / np.minimum(rates.alone, rates.together.diagonal())
    coefficients.check_that_waiting_costs(days.max())
    return days


def _decline(world: World) -> float:
    return coefficients.decline(world.r0, world.i_min, world.i_max, world.delay)


def _read_rates(world: World) -> _Rates:
    r, mu, sizes, limits = world.rates, world.travellers, world.populations, (world.i_min, world.i_max)
    own, cross = coefficients.with_travel(
        "both_open", *limits, r_i=r[:, None], r_j=r, mu_ij=mu, mu_ji=mu.T, N_i=sizes[:, None]
    )
    own = np.broadcast_to(own, mu.shape)
    together = np.where(np.eye(len(r)), own, cross * np.sqrt(sizes[:, None] / sizes))
    if np.ptp(own, axis=1).any() or not np.allclose(together, together.T, rtol=NEGLIGIBLE, atol=0):
        raise coefficients.cannot_follow(
            "both_open",
            "have, for a World, a factor of I_i that is the same whatever the partner and the travel, and a "
            "factor of I_j that is the same in both directions once multiplied by N_i",
        )
    alone = np.array([coefficients.growth(rate, *limits) for rate in r.tolist()])
    return _Rates(_decline(world), alone, together)
