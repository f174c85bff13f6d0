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

from collections.abc import Sequence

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
        self.exposed_transmit = bool(self.early.any())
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
        self.leaving = np.bincount(self.source, self.link_share, self.count)
        self.mixing = self._operator(self.link_share, 0)
        self.watching = self._operator(joined("attention"), 1)

    def _operator(self, weights: Floats, row_sum: float) -> Floats | sparse.csr_array:
        """A matrix with `weights` on the links, and the diagonal that gives each row this sum."""
        diagonal = row_sum - np.bincount(self.source, weights, self.count)
        if row_sum:
            diagonal = np.maximum(diagonal, 0)  # weights that add up to 1 may pass it by round-off
        if self.count**2 <= 1000 + 4 * len(weights):
            matrix = np.diag(diagonal.astype(float))
            matrix[self.source, self.target] = weights
            return matrix
        own = np.arange(self.count)
        places = np.concatenate([self.source, own]), np.concatenate([self.target, own])
        return sparse.csr_array((np.concatenate([weights, diagonal]), places))

    def start(self) -> Floats:
        """The state on day 0."""
        state = np.zeros((self.count, self.width))
        state[:, 1] = self.seed
        state[:, 3:] = 1
        return state.ravel()

    def beta(self, m: Floats) -> Floats:
        """Eq. 5. Since (I + R)/N = 1 − m and the weights add up to 1, its bracket is Σ_j ω_ij m_j."""
        return self.beta0 * self.watching.dot(m) ** self.alpha

    def __call__(self, _day: float, state: Floats) -> Floats:
        """Eqs 1-4: the rate of change of the state."""
        width = self.width
        m, p, i = np.exp(state[0::width]), state[1::width], state[2::width]
        # Both uses of abs keep a compartment that round-off took below zero from running away.
        contagious = np.abs(i + self.early * m * p if self.exposed_transmit else i)
        force = self.beta(m) * contagious
        onset, spared = self.mu * p, 1 - p
        change = np.zeros(len(state))
        change[0::width] = -onset
        change[1::width] = spared * force - np.abs(spared) * onset
        change[2::width] = m * onset - self.delta * i
        if self.migrates:
            change += self.migration(m, p, i, state[3::width])
        else:
            change[1::width] += self.mixing.dot(p) / (m + EMPTY)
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
        return np.stack([growth / (m + 1e-200) - growth, mixing, -i * growth, grown * growth], axis=-1).ravel()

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
