"""Run one scenario or many, to a given day or until the outbreak is over everywhere."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from .._checks import Floats, number
from .network import Network
from .solver.model import Model, keeps_moving
from .solver.reader import Equation
from .solver.results import Path, RunningOutcomes
from .solver.segments import LAST_DAY, segments

if TYPE_CHECKING:
    import pandas

MAX_STACKED = 24  # localities in a network that is solved side by side with others
BATCH = 1024  # localities that are solved together; bounds the memory of a sweep


@dataclass(frozen=True, eq=False)
class Outcomes:
    """What an outbreak did: by locality from `simulate`, by (scenario, locality) from `simulate_many`.

    Attributes:
        final_size: 1 − S/N at the end. That is the share ever infected, unless immunity wanes.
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
        infected: I/N, the infectious. The exposed are not among them.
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


def simulate(
    network: Network,
    days: float | None = None,
    *,
    transmission: Equation | None = None,
    derivatives: Equation | None = None,
    start: Outbreak | None = None,
) -> Outbreak:
    """Solve Eqs 1-5 up to day `days` or, by default, until the outbreak is over everywhere.

    Final sizes are good to 1e-6, however late or small an outbreak. One exception: with
    ``kappa_cases="cumulative"`` or ``travel="proportional"`` people can keep moving house after the outbreak,
    so 1 − S/N drifts and has no final value. Give `days` for those.

    Args:
        network: The scenario.
        days: The last day, counted from day 0 even if there is a `start`.
        transmission: Your own Eq. 5, with the arguments of `seir.equations.transmission`.
        derivatives: Your own Eqs 1-4, with the arguments of `seir.equations.derivatives`.
        start: An earlier outbreak in the same localities, to go on from its last day. The network's seed is
            then not used, and the result covers the whole time from day 0. Give your own equations again.

    Raises:
        RuntimeError: No `days` were given, and the outbreak does not end.

    >>> from epineighbors import seir
    >>> outbreak = seir.simulate(seir.two_localities(mobility=1e-4))
    >>> outbreak.peak_day.round(1)
    array([44.8, 82.6])
    >>> first_month = seir.simulate(seir.two_localities(mobility=1e-4), 30)
    >>> seir.simulate(seir.two_localities(mobility=0), start=first_month).peak_day.round(1)
    array([44.8, 84.3])
    """
    _check([network], days)
    return solve(Model([network], transmission, derivatives), days, start)


def solve(model: Model, days: float | None, start: Outbreak | None = None) -> Outbreak:
    """`simulate` for any kind of `Model` of one network."""
    (network,) = model.networks
    outcomes, path, state = RunningOutcomes(len(network.names)), Path(), None
    if start is not None:
        _check_start(start, network, days)
        shares = np.array([start.susceptible, start.exposed, start.infected, start.recovered])
        vars(outcomes).update({name: getattr(start, name).copy() for name in vars(outcomes)})
        path.add(start.days, shares, start.population)
        state = start.days[-1], (shares[:, -1] * start.population[-1]).T
    for segment in segments(model, days, whole_path=True, start=state):
        outcomes.add(segment)
        path.add(segment.days, segment.shares, segment.population)
    return Outbreak(names=network.names, **vars(outcomes), **path.fields())


def simulate_many(
    networks: Iterable[Network],
    days: float | None = None,
    *,
    transmission: Equation | None = None,
    derivatives: Equation | None = None,
) -> Outcomes:
    """`simulate` for many scenarios with the same number of localities, without the paths.

    Under the paper's equations they are solved side by side, which is much faster. Equations of your own get
    one scenario at a time, so they may use its totals, or values of their own for each locality.

    >>> from epineighbors import seir
    >>> sweep = seir.simulate_many(seir.two_localities(alpha2=alpha) for alpha in (0, 1, 5))
    >>> sweep.final_size[:, 1].round(3)
    array([0.893, 0.627, 0.266])
    """
    networks = list(networks)
    _check(networks, days)
    is_own, size = transmission is not None or derivatives is not None, len(networks[0].names)
    results = {name: np.empty((len(networks), size)) for name in Outcomes.__dataclass_fields__}
    waiting = [[index] for index in range(len(networks))] if is_own else _batches(networks, days)
    while waiting:
        batch = waiting.pop()
        model = Model([networks[index] for index in batch], transmission, derivatives)
        outcomes = RunningOutcomes(model.count)
        try:
            for segment in segments(model, days, whole_path=False):
                outcomes.add(segment)
        except RuntimeError:  # scenarios that are too hard together may each be solved alone
            if len(batch) == 1:
                raise
            waiting += [[index] for index in batch]
            continue
        for name, values in vars(outcomes).items():
            results[name][batch] = values.reshape(-1, size)
    return Outcomes(**results)


def _batches(networks: list[Network], days: float | None) -> list[list[int]]:
    """Indices of scenarios with the same rules and a like speed, so that none slows down the rest."""
    size, alike = len(networks[0].names), defaultdict(list)
    for index, each in enumerate(networks):
        rules = each.travel, each.watch, each.kappa > 0, each.kappa_cases
        # Where people move house, a size can depend on the day on which its batch stops.
        is_alone = size > MAX_STACKED or (days is None and keeps_moving(each))
        alike[index if is_alone else (*rules, int(np.log2(1 + each.beta0)))].append(index)
    batches = []
    for members in alike.values():
        if len(members) > 1 and not _can_be_stacked(networks[members[0]]):
            batches += [[index] for index in members]
        else:
            count = min(math.ceil(len(members) * size / BATCH), len(members))
            batches += [part.tolist() for part in np.array_split(members, count)]
    return batches


def _can_be_stacked(network: Network) -> bool:
    """Whether the equations keep two scenarios apart. After an edit that uses a total, they may not."""
    alone, twice = Model([network]), Model([network, network])
    one, other = (
        np.random.default_rng(0).dirichlet(np.ones(4), (2, alone.size)) * network.populations[:, None]
    )
    together = twice(0, np.append(one, other))[: one.size]
    return np.allclose(together, alone(0, one.ravel()), rtol=1e-9, atol=1e-12 * network.populations.min())


def _check_start(start: Outbreak, network: Network, days: float | None) -> None:
    if not isinstance(start, Outbreak):
        raise ValueError(f"start is {start!r:.60}; it must be an Outbreak, as simulate returns")
    if start.names != network.names:
        raise ValueError(
            f"start is of {start.names!r:.60}; it must be of the network's {network.names!r:.60}"
        )
    if not np.allclose(start.population[0], network.populations):
        raise ValueError("start began with other populations than the network has; they must be the same")
    if days is not None and days <= start.days[-1]:
        raise ValueError(
            f"days is {days!r}; it counts from day 0, so it must be after day {start.days[-1]:g} of start"
        )


def _check(networks: list[Network], days: float | None) -> None:
    if not networks:
        raise ValueError("networks is empty; it must hold at least one scenario")
    for network in networks:
        if not isinstance(network, Network):
            raise ValueError(f"network is {network!r:.60}; it must be a Network, such as two_localities()")
    sizes = {len(network.names) for network in networks}
    if len(sizes) > 1:
        raise ValueError(f"networks have {sorted(sizes)} localities; they must all have the same number")
    if days is not None:
        number("days", days, 0, LAST_DAY, strict=True)
