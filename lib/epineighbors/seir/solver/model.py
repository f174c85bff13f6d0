"""Networks and equations, as the right-hand side of one differential equation.

Several scenarios make one network, in which no link joins two of them. The state lists S, E, I and R, in
people, for one locality after another, so that its Jacobian is banded.
"""

# ruff: noqa: E741 (I is the paper's symbol)

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import sparse

from ..._checks import Floats
from .. import equations
from ..network import Network
from .reader import Equation, checked

MAX_DENSE = 100  # localities: up to here `lam` and `omega` are NumPy's arrays, which are then faster
DRAINED = 1e-6  # share who may travel, at which flight fades out, before it could overdraw a locality


def worst_off(links: sparse.csr_array, cases: Floats) -> np.ndarray:
    """For each locality, the index of its neighbour with the most `cases`; its own if it has no neighbour.

    Row i of `links` lists the neighbours of i. `cases` is by locality, and may have a second axis.
    """
    index = np.indices(cases.shape)[0]
    counts = np.diff(links.indptr)
    linked, first_links = counts > 0, links.indptr[:-1][counts > 0]
    most = np.maximum.reduceat(cases[links.indices], first_links)
    is_worst = cases[links.indices] == most.repeat(counts[linked], axis=0)
    index[linked] = np.maximum.reduceat(is_worst * index[links.indices], first_links)
    return index


def keeps_moving(network: Network) -> bool:
    """Whether people may move house for ever, as under Appendix C, so that S never comes to rest."""
    return network.kappa > 0 or network.travel == "proportional"


class Model:
    """Networks of one size and one kind of travel, under the paper's equations or a reader's own."""

    width = 4  # variables of a locality

    def __init__(
        self,
        networks: Sequence[Network],
        transmission: Equation | None = None,
        derivatives: Equation | None = None,
    ) -> None:
        self.networks, first = networks, networks[0]
        self.size = len(first.names)  # localities in one network,
        self.count = self.size * len(networks)  # and in all
        printed = equations.derivatives_per_head if first.travel == "proportional" else equations.derivatives
        self.transmission = checked("transmission", transmission, self.size) or equations.transmission
        self.derivatives = checked("derivatives", derivatives, self.size) or printed
        self.has_flight, self.flees_cumulative = first.kappa > 0, first.kappa_cases == "cumulative"
        self.keeps_moving = keeps_moving(first)

        def joined(field: str) -> Any:
            return np.concatenate([getattr(network, field) for network in networks])

        def by_locality(field: str) -> Any:
            """One number if the networks agree on it."""
            values = [getattr(network, field) for network in networks]
            return values[0] if len(set(values)) == 1 else np.repeat(values, self.size)

        self.beta0, self.kappa = by_locality("beta0"), by_locality("kappa")
        self.disease = {name: by_locality(name) for name in ("mu", "delta", "exposed_infectiousness")}
        self.alpha, self.seed, self.people = joined("alpha"), joined("seed"), joined("populations")

        offsets = np.repeat(self.size * np.arange(len(networks)), [len(each.flow) for each in networks])
        ends = joined("source").astype(np.intp) + offsets, joined("target").astype(np.intp) + offsets
        self.links = sparse.csr_array((joined("flow"), ends), (self.count, self.count))
        to_others = sparse.csr_array((joined("attention"), ends), self.links.shape)
        self.given_away, self.watches_worst = np.minimum(to_others.sum(axis=1), 1), first.watch == "worst"
        self.lam = self._matrix(self.links)
        self.omega = self._matrix(to_others + sparse.diags_array(1 - self.given_away))

    def _matrix(self, matrix: sparse.sparray) -> Any:
        return matrix.toarray() if self.count <= MAX_DENSE else matrix.tocsr()

    def start(self) -> Floats:
        """The state on day 0, by (locality, variable)."""
        state = np.zeros((self.count, self.width))
        state[:, 0], state[:, 1] = (1 - self.seed) * self.people, self.seed * self.people
        return state

    def __call__(self, _day: float, state: Floats) -> Floats:
        """The rate of change of the flattened state."""
        columns = state.reshape(-1, self.width).T
        # Round-off can take I below 0, where it would grow into a negative outbreak.
        return np.array(self.rates(*columns[:2], *np.maximum(columns[2:], 0))).T.ravel()

    def rates(self, *variables: Floats) -> Sequence[Floats]:
        """Eqs 1-5."""
        S, E, I, R = variables
        N = S + E + I + R
        lam = self.flows(S, E, I, R) if self.has_flight else self.lam
        return self.derivatives(S, E, I, R, beta=self.beta(I, R, N), lam=lam, **self.disease)

    def beta(self, I: Floats, R: Floats, N: Floats) -> Floats:
        """Eq. 5, under the networks' rule for watching."""
        omega = self._watching_the_worst((I + R) / N) if self.watches_worst else self.omega
        return self.transmission(I, R, N, beta0=self.beta0, alpha=self.alpha, omega=omega)

    def _watching_the_worst(self, cases: Floats) -> Any:
        """The ω_ij of localities that watch their worst-off neighbour, if it is worse off than they are."""
        own, worst = np.arange(self.count), worst_off(self.links, cases)
        given = np.where(cases[worst] > cases, self.given_away, 0)
        if self.count <= MAX_DENSE:
            return np.diag(1 - given) + given[:, None] * (worst[:, None] == own)
        shares, watched = np.column_stack([1 - given, given]), np.column_stack([own, worst])
        return sparse.csr_array((shares.ravel(), watched.ravel(), 2 * np.arange(self.count + 1)))

    def flows(self, S: Floats, E: Floats, I: Floats, R: Floats) -> Any:
        """Eq. C.1, in which nobody leaves once nobody is left."""
        N = S + E + I + R
        lam = equations.flight(I + R if self.flees_cumulative else I, N, lam=self.lam, kappa=self.kappa)
        left = np.maximum(S + E, 0) / (DRAINED * N)
        return lam * (left**2 / (1 + left**2))[:, None]

    def may_travel(self, state: Floats) -> Floats:
        """S + E in the flattened state, with the lower limit that Eqs 1 and 2 give it."""
        return np.maximum(state[0 :: self.width] + state[1 :: self.width], 1e-9 * self.people)

    def may_grow(self, state: Floats) -> np.ndarray:
        """By locality, whether a few cases would multiply: their Jacobian has a positive eigenvalue."""
        few = 1e-12 * self.may_travel(state.ravel())  # the same share of all travellers, so travel cancels

        def change(exposed: Floats | float, infectious: Floats | float) -> Floats:
            trial = state.copy()
            trial[:, 1], trial[:, 2] = exposed, infectious
            return self(0, trial.ravel()).reshape(state.shape).T[1:3]

        (ee, ie), (ei, ii) = change(few, 0) - change(0, 0), change(0, few) - change(0, 0)
        return (ee + ii > 0) | (ee * ii < ei * ie)
