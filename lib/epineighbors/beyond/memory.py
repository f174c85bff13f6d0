"""People forget. In Eq. 5, the cumulative cases (I + R)/N give way to the remembered cases C:

    C' = μ E/N − C/τ

The memory τ is the mean time for which a case is remembered. An infinite memory is the paper's model.
"""

# ruff: noqa: E741 (I is the paper's symbol)

import math
from collections.abc import Sequence

from .._checks import Floats, number
from ..seir import Network, Outbreak
from ..seir.simulation import solve
from ..seir.solver.model import Model
from ..seir.solver.segments import first_spacing
from ._network import require_plain

_SHORTEST_MEMORY = 0.01  # days
_MAX_SAMPLES = 1_000_000  # of the path; at the paper's rates there is up to one a day


class _Forgetful(Model):
    """The paper's equations, with the remembered cases, in people, as a fifth variable of each locality."""

    width = 5

    def __init__(self, network: Network, memory: float) -> None:
        super().__init__([network])
        self.memory = memory

    def rates(self, *variables: Floats) -> Sequence[Floats]:
        S, E, I, R, remembered = variables
        beta = self.beta(0 * I, remembered, S + E + I + R)  # Eq. 5 sees them in place of I + R
        change = self.derivatives(S, E, I, R, beta=beta, lam=self.lam, **self.disease)
        return *change, self.disease["mu"] * E - remembered / self.memory


def simulate_with_memory(network: Network, *, memory: float, days: float) -> Outbreak:
    """`seir.simulate` for people who forget. There may be many waves, so `final_size` is as of `days`.

    Between waves the equations may carry far less than one person, from which the next wave still grows.
    The peak is that of the highest wave.

    Args:
        network: Under either rule for watching.
        memory: τ in days, from 0.01; ``math.inf`` for people who never forget.
        days: How long to run.

    >>> from epineighbors import seir
    >>> town = seir.two_localities(0, alpha1=3)
    >>> simulate_with_memory(town, memory=90, days=730).final_size.round(3)
    array([0.6, 0. ])
    """
    require_plain(network, "simulate_with_memory")
    if not (isinstance(memory, float) and memory == math.inf):
        memory = number("memory", memory, _SHORTEST_MEMORY)
    days = number("days", days, 0, _MAX_SAMPLES * first_spacing(network), strict=True)
    try:
        return solve(_Forgetful(network, memory), days)
    except ValueError as error:
        raise ValueError(f"memory is {memory:g} days, so long that {error}, or a shorter memory") from None
