"""Eqs 1-5 and C.1-C.5, for several networks at once.

The equations are solved in other variables than the paper's. For each locality the state holds

- ``log m``, where m = (S + E)/N is the share of people who may travel,
- ``p`` = E/(S + E), the share of those who are exposed,
- ``i`` = I/N,
- and ``N``/N(0), only if flows can be unbalanced (Appendix C).

Balanced travel swaps people one for one, so it leaves m alone and Eqs 1-4 become::

    (log m)' = −μ p
    p'       = (1 − p)(β i − μ p) + Σ_j λ_ji (p_j − p) / (N m)
    i'       = μ m p − δ i

S = N m (1 − p), E = N m p and R = N (1 − m − i) then add up to N by construction, and m keeps its relative
accuracy when an outbreak leaves almost nobody uninfected. The state vector runs locality by locality and
network by network, so its Jacobian is banded.
"""

import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from .._checks import Floats
from .network import Network

# The travel term divides by m plus this share, which caps the stiffness and moves no size by as much as 1e-7.
EMPTY = 1e-9
# Unbalanced travel can drain a locality. Departures fade out around this share, before it would go negative.
DRAINED = 1e-6


def migrates(network: Network) -> bool:
    """Whether travel can change the size of a locality."""
    return network.kappa > 0 or network.travel == "proportional"


def transmission(beta0: Any, alpha: Any, watched: Any) -> Any:
    """Eq. 5. Since (I + R)/N = 1 − m and the weights add up to 1, its bracket is `watched` = Σ_j ω_ij m_j."""
    return beta0 * watched**alpha


def rates(
    m: Any, p: Any, i: Any, beta: Any, swapped: Any, mu: Any, delta: Any, early: Any
) -> tuple[Any, ...]:
    """Eqs 1-4 as (log m)', p' and i', for floats or arrays.

    `swapped` is Σ_j λ_ji (p_j − p)/N, and `early` is the infectiousness of the exposed.
    """
    # Both uses of abs keep a compartment that round-off took below zero from running away.
    exposed, spared = m * p, 1 - p
    force = beta * abs(i + early * exposed)
    onset = -mu * p
    return onset, spared * force + abs(spared) * onset + swapped / (m + EMPTY), mu * exposed - delta * i


class LinkMatrix:
    """A matrix with a diagonal and one entry for each link. `times` multiplies a vector by it."""

    def __init__(self, diagonal: Floats, weights: Floats, source: np.ndarray, target: np.ndarray) -> None:
        own = np.arange(len(diagonal))
        self._entries = np.concatenate([weights, diagonal]), (np.append(source, own), np.append(target, own))
        self.times: Callable[[Floats], Floats]
        if np.array_equal(source, own):  # one link each, as in a sweep over pairs
            self.times = lambda values: diagonal * values + weights * values[target]
        elif len(own) ** 2 <= 1000 + 4 * len(weights):
            self.times = self.matrix().toarray().dot
        else:
            self.times = self.matrix().dot

    def matrix(self) -> sparse.csr_array:
        """The matrix itself."""
        return sparse.csr_array(self._entries)


class Equations:
    """The right-hand side for networks of one size, stacked side by side. All migrate, or none does."""

    def __init__(self, networks: Sequence[Network]) -> None:
        self.size = len(networks[0].names)
        self.migrates = migrates(networks[0])
        self.width = 4 if self.migrates else 3
        self.count = self.size * len(networks)

        def joined(field: str) -> Floats:
            return np.concatenate([getattr(network, field) for network in networks])

        def spread(field: str) -> Floats:
            return np.repeat([getattr(network, field) for network in networks], self.size)

        self.beta0, self.mu, self.delta = (spread(name).astype(float) for name in ("beta0", "mu", "delta"))
        self.early = spread("exposed_infectiousness").astype(float)
        self.alpha, self.seed, self.people = joined("alpha"), joined("seed"), joined("populations")

        self.link_network = np.repeat(np.arange(len(networks)), [len(network.flow) for network in networks])
        self.source = joined("source").astype(np.intp) + self.size * self.link_network
        self.target = joined("target").astype(np.intp) + self.size * self.link_network
        self.flow = joined("flow")
        self.link_share = self.flow / self.people[self.source]
        if self.migrates:
            self.kappa = spread("kappa")[self.source]
            self.cumulative = spread("kappa_cases") == "cumulative"
            self.proportional = (spread("travel") == "proportional")[self.source]
            self.link_share = np.where(self.proportional, self.flow, self.link_share)
        self.leaving = np.bincount(self.source, self.link_share, self.count).astype(float)
        given_away = np.bincount(self.source, attention := joined("attention"), self.count)
        self.mixing = LinkMatrix(-self.leaving, self.link_share, self.source, self.target)
        self.watching = LinkMatrix(np.maximum(1 - given_away, 0), attention, self.source, self.target)

    def start(self) -> Floats:
        """The state on day 0."""
        state = np.zeros((self.count, self.width))
        state[:, 1] = self.seed
        state[:, 3:] = 1
        return state.ravel()

    def beta(self, m: Floats) -> Floats:
        """Each locality's transmission rate."""
        return transmission(self.beta0, self.alpha, self.watching.times(m))

    def __call__(self, _day: float, state: Floats) -> Floats:
        """The rate of change of the state."""
        width = self.width
        m, p, i = np.exp(state[0::width]), state[1::width], state[2::width]
        swapped = 0 if self.migrates else self.mixing.times(p)
        change = np.zeros(len(state))
        change[0::width], change[1::width], change[2::width] = rates(
            m, p, i, self.beta(m), swapped, self.mu, self.delta, self.early
        )
        return change + self.migration(m, p, i, state[3::width]) if self.migrates else change

    def fastest_form(self) -> Callable[[float, Floats], Any]:
        """The same function. For a single pair of localities it uses floats, which beat arrays that short."""
        if self.count != 2 or self.migrates:
            return self
        (own1, other2), (other1, own2) = (self.watching.times(unit).tolist() for unit in np.eye(2))
        flow1, flow2 = self.leaving.tolist()
        (beta1, beta2), (alpha1, alpha2) = self.beta0.tolist(), self.alpha.tolist()
        first, second = np.transpose([self.mu, self.delta, self.early]).tolist()

        def change(_day: float, state: Floats) -> tuple[float, ...]:
            log_m1, p1, i1, log_m2, p2, i2 = state.tolist()
            m1, m2 = math.exp(log_m1), math.exp(log_m2)
            rate1 = transmission(beta1, alpha1, own1 * m1 + other1 * m2)
            rate2 = transmission(beta2, alpha2, own2 * m2 + other2 * m1)
            return rates(m1, p1, i1, rate1, flow1 * (p2 - p1), *first) + rates(
                m2, p2, i2, rate2, flow2 * (p1 - p2), *second
            )

        return change

    def migration(self, m: Floats, p: Floats, i: Floats, grown: Floats) -> Floats:
        """Eqs C.1-C.3: what unbalanced travel adds to the rate of change."""
        source, target, people = self.source, self.target, self.people * grown
        cases = 1 + np.where(self.cumulative, 1 - m, i)
        flow = self.flow * (cases[source] / cases[target]) ** self.kappa  # Eq. C.1
        flow *= (m**2 / (m**2 + DRAINED**2))[source]  # nobody leaves once nobody is left

        def net_arrivals(part: Floats) -> Floats:
            head_count = np.where(self.proportional, (people * m * part)[source], 1)  # Eqs C.2-C.3
            moving = flow * head_count * part[source]
            return (
                np.bincount(target, moving, self.count) - np.bincount(source, moving, self.count)
            ) / people

        susceptible, exposed = net_arrivals(1 - p), net_arrivals(p)
        growth = susceptible + exposed
        mixing = (exposed - p * growth) / (m + EMPTY)
        added = [growth / (m + 1e-200) - growth, mixing, -i * growth, grown * growth]
        return np.stack(added, axis=-1).ravel()

    def infected_slope(self, states: Floats) -> Floats:
        """i' by (time, locality), for states by (time, locality, variable)."""
        if self.migrates:
            return np.array([self(0, state.ravel())[2::4] for state in states])
        return self.mu * np.exp(states[..., 0]) * states[..., 1] - self.delta * states[..., 2]

    def growth_rate(self, state: Floats) -> Floats:
        """How fast a few cases would multiply in each locality on its own, per day; negative if they fade."""
        m = np.exp(state[0 :: self.width])
        infection = self.beta(m) * m
        exposed, infected = infection * self.early - self.mu, -self.delta
        return (exposed + infected + np.sqrt((exposed - infected) ** 2 + 4 * infection * self.mu)) / 2
