"""Advance the equations one stretch of days at a time, and tell when an outbreak is over.

Small networks go through LSODA, many in one call. Its error test takes the largest error over all
variables, so no scenario hides behind the others, and it turns implicit by itself when travel gets stiff.
Its Jacobian is too big for a large network, which gets DOP853 and, if it turns stiff, sparse BDF. That pair
also takes over on the rare occasions when LSODA gives up.
"""

import warnings

import numpy as np
from scipy.integrate import ODEintWarning, odeint, solve_ivp

from .._checks import Floats
from .dynamics import EMPTY, Equations
from .implicit import NetworkBDF, fast_jacobian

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
    method, jacobian = ("BDF", None) if equations.migrates else (NetworkBDF, fast_jacobian(equations))
    run = solve_ivp(equations, (now, days[-1]), state, method, days[len(done) :], jac=jacobian, **accuracy)
    if not run.success:
        raise RuntimeError(f"The solver failed. {run.message} Check that rates and flows are per day.")
    return np.concatenate([done, run.y.T])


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
