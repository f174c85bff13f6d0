"""Run one scenario or many, to a given day or until the outbreak is over everywhere."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._checks import Floats, number
from . import integration, landmarks
from .dynamics import Equations, migrates
from .network import Network

if TYPE_CHECKING:
    import pandas

CHUNK = 1024  # localities solved together; bounds the memory of a sweep
FIRST_STRETCH = 192  # samples up to the first look at whether it is over
STRETCH = 64  # samples between later looks
PATH_LIMIT = 4_000_000  # samples x localities kept of a path; a longer one is thinned
LAST_DAY = 1e12


@dataclass(frozen=True, eq=False)
class Outcomes:
    """What an outbreak did: by locality from `simulate`, by (scenario, locality) from `simulate_many`.

    Attributes:
        final_size: The share ever infected, 1 − S/N, at the end.
        peak_day: When the infectious share was highest; NaN if nobody was ever infectious.
        peak_infected: The infectious share, I/N, on that day.
        arrival_day: When one person in 10,000 was first infectious; NaN if never.
    """

    final_size: Floats
    peak_day: Floats
    peak_infected: Floats
    arrival_day: Floats


@dataclass(frozen=True, eq=False)
class Outbreak(Outcomes):
    """The `Outcomes` of one scenario, and its path by (time, locality) in shares of each population.

    Attributes:
        names: The localities.
        days: The time of each row. The spacing widens once nothing fast can happen any more.
        susceptible: S/N.
        exposed: E/N.
        infected: I/N.
        recovered: R/N.
        population: N, in people. It changes only under the mobility of Appendix C.
    """

    names: tuple[str, ...]
    days: Floats
    susceptible: Floats
    exposed: Floats
    infected: Floats
    recovered: Floats
    population: Floats

    def table(self) -> "pandas.DataFrame":
        """Size, peak and arrival day, one row for each locality."""
        import pandas

        columns = {name: getattr(self, name) for name in Outcomes.__dataclass_fields__}
        return pandas.DataFrame(columns, pandas.Index(self.names, name="locality"))


def simulate(network: Network, days: float | None = None) -> Outbreak:
    """Solve Eqs 1-5 for `days` days or, by default, until the outbreak is over everywhere.

    Final sizes are good to 1e-6, however late or small an outbreak. One exception: with
    ``kappa_cases="cumulative"`` or ``travel="proportional"`` people can keep moving house after the outbreak,
    so 1 − S/N drifts and has no final value. Give `days` for those.

    >>> from epineighbors import seir
    >>> outbreak = seir.simulate(seir.two_localities(mobility=1e-4))
    >>> outbreak.peak_day.round(1)
    array([44.8, 82.6])
    """
    found = np.empty((4, 1, len(_checked([network])[0].names)))
    times, states, stride, kept = [], [], 1, 0
    for stretch_days, stretch in _run([network], days, found, whole_path=True):
        times.append(stretch_days[:-1:stride])
        states.append(stretch[:-1:stride].copy())
        kept += states[-1][..., 0].size
        if kept > PATH_LIMIT:
            times, states = [np.concatenate(times)[::2]], [np.concatenate(states)[::2].copy()]
            stride, kept = 2 * stride, kept // 2
    path = np.concatenate([*states, stretch[-1:]])
    susceptible, exposed = _uninfectious(path)
    cases = np.clip(1 - susceptible - exposed, 0, 1)
    infected = np.clip(path[..., 2], 0, cases + 1e-15)
    size, peak_day, peak, arrival = found[:, 0]
    return Outbreak(
        size,
        peak_day,
        peak,
        arrival,
        names=network.names,
        days=np.concatenate([*times, stretch_days[-1:]]),
        susceptible=susceptible,
        exposed=exposed,
        infected=infected,
        recovered=np.maximum(cases - infected, 0),
        population=network.populations * (path[..., 3] if migrates(network) else np.ones_like(cases)),
    )


def simulate_many(networks: Iterable[Network], days: float | None = None) -> Outcomes:
    """`simulate` for many scenarios with the same number of localities: much faster, and without the paths.

    >>> from epineighbors import seir
    >>> sweep = seir.simulate_many(seir.two_localities(alpha2=alpha) for alpha in (0, 1, 5))
    >>> sweep.final_size[:, 1].round(3)
    array([0.893, 0.627, 0.266])
    """
    networks = _checked(list(networks))
    size = len(networks[0].names)
    # Scenarios of like speed share a solver, so that a fast one does not shorten the steps of all.
    groups = defaultdict(list)
    for index, network in enumerate(networks):
        alone = size > integration.SMALL or (migrates(network) and days is None)
        groups[index if alone else -1, migrates(network), int(np.log2(1 + network.beta0))].append(index)
    found = np.empty((4, len(networks), size))
    for members in groups.values():
        for chunk in np.array_split(members, min(len(members), -(-len(members) * size // CHUNK))):
            part = np.empty((4, len(chunk), size))
            for _ in _run([networks[index] for index in chunk], days, part, whole_path=False):
                pass
            found[:, chunk] = part
    return Outcomes(*found)


def _checked(networks: list[Network]) -> list[Network]:
    if not networks:
        raise ValueError("networks is empty; it must hold at least one scenario")
    for network in networks:
        if not isinstance(network, Network):
            raise ValueError(f"network is {network!r:.60}; it must be a Network, such as two_localities()")
    if len(sizes := {len(network.names) for network in networks}) > 1:
        raise ValueError(f"networks have {sorted(sizes)} localities; they must all have the same number")
    return networks


def _uninfectious(states: Floats) -> tuple[Floats, Floats]:
    """S/N and E/N."""
    m, p = np.exp(np.minimum(states[..., 0], 0)), np.clip(states[..., 1], 0, 1)
    return m * (1 - p), m * p


def _run(
    networks: Sequence[Network], days: float | None, found: Floats, *, whole_path: bool
) -> Iterator[tuple[Floats, Floats]]:
    """Yield days and states stretch by stretch, and keep the four `Outcomes` up to date in `found`.

    A scenario leaves the stack as soon as it is over, unless its whole path up to `days` is wanted.
    """
    end = LAST_DAY if days is None else number("days", days, 0, LAST_DAY, strict=True)
    equations = Equations(networks)
    running, state, now = np.arange(len(networks)), equations.start(), 0.0
    may_stop = days is None or not (whole_path or equations.migrates)
    found[:] = np.array([0, np.nan, 0, np.nan])[:, None, None]
    fastest = max(equations.mu.max(), equations.delta.max(), 2.5 * equations.growth_rate(state).max())
    step = 2.0 ** np.floor(np.log2(0.6 / fastest))
    while now < end:
        samples = int(np.clip(np.ceil((end - now) / step), 8, STRETCH if now else FIRST_STRETCH))
        times = np.linspace(now, min(now + samples * step, end), samples + 1)
        states = integration.advance(equations, state, times)
        found[:, running] = _update(found[:, running], equations, times, states)
        yield times, states

        over = integration.is_over(equations, states, times[1] - now)
        if may_stop and over.all():
            return
        # The spacing may double, as long as it would have caught any outbreak that could still start.
        exposed_to_it = (equations.leaving > 0) | (equations.seed > 0)
        growth = equations.growth_rate(state)[exposed_to_it & ~np.repeat(over, equations.size)]
        if over.all() and not equations.migrates:
            step *= 8
        elif 2 * step * growth.max(initial=0) < 0.4:
            step *= 2
        now, state = times[-1], states[-1].ravel()
        if may_stop and over.any():
            running, state = running[~over], state.reshape(len(over), -1)[~over].ravel()
            equations = Equations([networks[index] for index in running])
    if days is None:
        raise RuntimeError(f"The outbreak was not over after {end:g} days. Give `days` to stop earlier.")


def _update(found: Floats, equations: Equations, times: Floats, states: Floats) -> Floats:
    """The outcomes so far, after one more stretch."""
    _, peak_day, peak, arrival = found.reshape(4, -1)
    step = times[1] - times[0]
    infected, slopes = np.ascontiguousarray(states[..., 2]), step * equations.infected_slope(states)
    when, height = landmarks.highest(infected, slopes, peak)
    arrived = times[0] + step * landmarks.arrival(infected, slopes, np.isnan(arrival))
    return np.reshape(
        [
            1 - _uninfectious(states[-1])[0],
            np.where(height > peak, times[0] + step * when, peak_day),
            np.maximum(height, peak),
            np.fmin(arrival, arrived),
        ],
        found.shape,
    )
