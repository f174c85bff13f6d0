"""News from next door that is late, or too low.

In Eq. 5 a locality still knows its own cases C_i(t). For another's it has only `reported` × C_j(t − `late`).
That makes a delay differential equation, which we solve by the method of steps: `late` days at a time, with
the news read from the solution over the interval before.
"""

# ruff: noqa: E741 (I is the paper's symbol)

from collections.abc import Callable

import numpy as np
from scipy import sparse
from scipy.integrate import solve_ivp

from .._checks import Floats, number
from ..seir import Network, equations
from ._network import Transmission, require_plain

_INTERVAL = 50  # days solved at a time, if the news is not late
_LAST_DAY = 1e5
_AT_REST = 1e-9  # the daily change of a share that no longer matters, once cases cannot grow


def sizes_with_news(network: Network, *, late: float = 0, reported: float = 1, detected: float = 1) -> Floats:
    """The final size in each locality, to about 1e-4, if news from the others is imperfect.

    Its steps are explicit, so it is slow if an outbreak spares almost nobody.

    Args:
        network: Under either rule for watching.
        late: The days that news takes: 0, or from 1 to 365.
        reported: Of the cases that a locality knows of, the share that the others hear of.
        detected: The share of its cases that a locality knows of.

    >>> from epineighbors import seir
    >>> towns = seir.two_localities(alpha1=1, alpha2=3, omega21=0.5)
    >>> sizes_with_news(towns, reported=0.5).round(2)
    array([0.63, 0.26])
    """
    require_plain(network, "sizes_with_news")
    late, reported = number("late", late, 0, 365), number("reported", reported, 0, 1)
    detected = number("detected", detected, 0, 1)
    if 0 < late < 1:
        raise ValueError(f"late is {late!r}; it must be 0, or at least 1 day")
    people, transmission = network.populations, Transmission(network)
    flows = sparse.csr_array((network.flow, (network.source, network.target)), (len(people),) * 2)
    lam = flows.toarray() if len(people) < 200 else flows  # whichever is faster
    exposed, nobody = network.seed * people, np.zeros(len(people))
    state = np.concatenate([people - exposed, exposed, nobody, nobody])  # S, E, I and R
    past: Callable[[float], Floats] | None = None  # the solution over the interval before

    def cases(state: Floats) -> Floats:
        """The shares of each locality that are known to be infectious, and to have recovered."""
        return detected * (state.reshape(4, -1)[2:] / people)[..., None]

    def beta(day: float, state: Floats) -> Floats:
        own = cases(state)
        if late == 0:
            news = own
        elif past is None:
            news = np.zeros_like(own)  # there are no cases before day 0
        else:
            news = cases(past(day - late))
        return transmission(own, reported * news)[:, 0]

    def change(day: float, state: Floats) -> Floats:
        rates = {"beta": beta(day, state), "mu": network.mu, "delta": network.delta, "lam": lam}
        return np.concatenate(equations.derivatives(*state.reshape(4, -1), **rates))

    accuracy = {"rtol": 1e-6, "atol": 1e-14 * np.tile(people, 4)}
    span = late if late > 0 else _INTERVAL
    for day in np.arange(0, _LAST_DAY, span):
        run = solve_ivp(change, (day, day + span), state, dense_output=late > 0, **accuracy)
        if not run.success:
            raise RuntimeError(f"The solver failed on day {run.t[-1]:.4g}. {run.message}")
        state = run.y[:, -1]
        S, E, I, _ = state.reshape(4, -1) / people
        may_grow = (beta(day + span, state) * S >= network.delta) & (E + I != 0)
        speed = np.abs(change(day + span, state).reshape(4, -1) / people).max()
        if speed < _AT_REST and not may_grow.any():
            return 1 - S
        past = run.sol
    raise RuntimeError(f"The outbreak was not over after {_LAST_DAY:g} days. The disease may be endemic.")
