"""Advance the equations one stretch of days at a time, and tell when an outbreak is over.

Small networks go through LSODA, many in one call. Its error test takes the largest error over all
variables, so no scenario hides behind the others, and it turns implicit by itself when travel gets stiff.
Its Jacobian is too big for a large network, which gets DOP853 and, if it turns stiff, sparse BDF. That pair
also takes over on the rare occasions when LSODA gives up.
"""

import warnings
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.integrate import BDF, ODEintWarning, odeint, solve_ivp
from scipy.sparse.linalg import splu

from .._checks import Floats
from .dynamics import EMPTY, Equations

RTOL = 2e-8
SMALL = 24  # localities: up to here networks are stacked, with a banded Jacobian
STILL_TO_COME = 1e-8  # an outbreak is over when no locality has a larger share of cases ahead of it
STIFF = 10.0  # travel per day, as a multiple of those who may travel, past which explicit steps are too short


def error_floor(equations: Equations) -> Floats:
    """The absolute tolerance by locality: far below `STILL_TO_COME` and the cases on the weakest link."""
    weakest = np.full(equations.count // equations.size, 1e-5)
    used = equations.link_share > 0
    np.minimum.at(weakest, equations.link_network[used], equations.link_share[used])
    seed = equations.seed.reshape(-1, equations.size).max(axis=1).clip(max=1e-3)
    return np.repeat(np.maximum(10 * RTOL * seed * weakest, 1e-120), equations.size)


def advance(equations: Equations, state: Floats, days: Floats) -> Floats:
    """The state on each of `days` (evenly spaced, from the present), by (time, locality, variable)."""
    atol = np.full((equations.count, equations.width), RTOL / 100)
    atol[:, 1:3] = error_floor(equations)[:, None]
    problem = equations, state, days - days[0], atol.ravel()
    with np.errstate(all="ignore"):  # a trial step may overflow, and be rejected
        states = _small(*problem) if equations.size <= SMALL else None
        if states is None or not np.isfinite(states).all():
            states = _large(*problem)
    return states.reshape(len(days), equations.count, equations.width)


def _small(equations: Equations, state: Floats, days: Floats, atol: Floats) -> Floats | None:
    band = equations.size * equations.width - 1 if equations.count > equations.size else None
    with warnings.catch_warnings():
        warnings.simplefilter("error", ODEintWarning)
        try:
            return odeint(
                equations.fastest_form(),
                state,
                days,
                rtol=RTOL,
                atol=atol,
                ml=band,
                mu=band,
                mxstep=3000,
                tfirst=True,
            )
        except (ODEintWarning, OverflowError):
            return None


def _large(equations: Equations, state: Floats, days: Floats, atol: Floats) -> Floats:
    def turns_stiff(_day: float, state: Floats) -> float:
        may_travel = np.exp(state[0 :: equations.width]) + EMPTY
        return STIFF - (equations.leaving / may_travel).max()

    turns_stiff.terminal = True  # type: ignore[attr-defined]
    # These methods test a root mean square, so one locality's error could be √count times the tolerance.
    accuracy = {"rtol": RTOL / np.sqrt(equations.count), "atol": atol}
    done, now = np.empty((0, len(state))), 0.0
    if days[1] < 30 and turns_stiff(0, state) > 0:
        run = solve_ivp(equations, (0, days[-1]), state, "DOP853", days, events=turns_stiff, **accuracy)
        if run.status == 0:
            return run.y.T
        if run.status == 1:
            done, now, state = np.reshape(run.y, (len(state), -1)).T, run.t_events[0][0], run.y_events[0][0]
    jacobian = None if equations.migrates else _jacobian(equations)
    method = "BDF" if equations.migrates else _SparseBDF
    run = solve_ivp(equations, (now, days[-1]), state, method, days[len(done) :], jac=jacobian, **accuracy)
    if not run.success:
        raise RuntimeError(f"The solver failed. {run.message} Check that rates and flows are per day.")
    return np.concatenate([done, run.y.T])


class _SparseBDF(BDF):  # type: ignore[misc]
    """SciPy's BDF, told that links run both ways. Its default ordering fills in several times as much."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.lu = partial(
            splu, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}
        )


def _jacobian(equations: Equations) -> Callable[[float, Floats], sparse.sparray]:
    """The fast terms of the Jacobian. BDF uses it only to converge, so the rest costs no accuracy."""
    mixing, width = equations.mixing.matrix(), equations.width

    def block(row: int, column: int, values: sparse.sparray) -> sparse.sparray:
        return sparse.kron(values, sparse.coo_array(([1.0], ([row], [column])), (width, width)), "csc")

    def jacobian(_day: float, state: Floats) -> sparse.sparray:
        m, p, i = np.exp(state[0::width]), state[1::width], state[2::width]
        beta, mu, diagonal = equations.beta(m), equations.mu, sparse.diags_array
        local = (1 - p) * (beta * equations.early * m - mu) - beta * i + mu * p
        return (
            block(0, 1, diagonal(-mu))
            + block(1, 1, diagonal(local) + diagonal(1 / (m + EMPTY)) @ mixing)
            + block(1, 0, diagonal(-(mixing @ p) * m / (m + EMPTY) ** 2))
            + block(1, 2, diagonal((1 - p) * beta))
            + block(2, 1, diagonal(mu * m))
            + block(2, 2, diagonal(-equations.delta))
        )

    return jacobian


def is_over(equations: Equations, states: Floats, step: float) -> np.ndarray:
    """For each network, whether its outbreak is over, judged from the last two states, `step` days apart.

    Few cases is not enough: they may be the start of a late second outbreak. Cases must be falling
    everywhere. Since transmission only ever weakens, they then go on falling at least as fast as the slowest
    of them, at some rate g, and at most μE/g cases are still to come.
    """
    before, now = states[-2, :, 1:3], states[-1, :, 1:3]
    resolved = (np.minimum(before, now) > 100 * error_floor(equations)[:, None]).all(axis=1)
    decay = np.full(equations.count, np.inf)
    decay[resolved] = np.log(before[resolved] / now[resolved]).min(axis=1) / step
    # A trace too faint to show its trend counts as growing wherever it could grow.
    decay[~resolved & (now != 0).any(axis=1) & (equations.growth_rate(states[-1].ravel()) >= 0)] = 0
    slowest = decay.reshape(-1, equations.size).min(axis=1)
    onsets = (equations.mu * np.abs(now[:, 0])).reshape(-1, equations.size).max(axis=1)
    return onsets < STILL_TO_COME * slowest
