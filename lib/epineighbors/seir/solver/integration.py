"""Advance the equations over one segment of time.

Up to a hundred localities go through LSODA (Petzold 1983), as do many small scenarios in one call. Its error
test takes the largest error over all variables, so no scenario hides behind the others, and it turns implicit
by itself when travel gets stiff. Its Jacobian is too big for a large network. That gets the explicit
Runge-Kutta method DOP853 and, if it turns stiff, the steps of `implicit`.
"""

import re
import warnings

import numpy as np
from scipy import sparse
from scipy.integrate import BDF, ODEintWarning, odeint, solve_ivp

from ..._checks import Floats
from . import implicit
from .model import MAX_DENSE, Model

RTOL = 2e-8  # keeps final sizes well within the 1e-6 that `simulate` promises
MAX_STEPS = 5000  # between two samples, past which LSODA is stuck
MAX_IMPLICIT_STEPS = 3000  # in a segment, past which BDF is stuck too, as at a jump in the equations
STIFF = 1000  # the fastest rate times the length of a segment, past which explicit steps are too short

# odeint warns of a failure as well as reporting it, and `advance` deals with that failure. This filter
# matches only calls from this module. It is set once, as `catch_warnings` would swap every thread's filters.
warnings.filterwarnings("ignore", category=ODEintWarning, module=re.escape(__name__))


def advance(model: Model, state: Floats, days: Floats, faintest: Floats) -> Floats:
    """The state on each of `days`, from the present on, by (time, locality, variable).

    E and I keep their relative accuracy down to the share `faintest` of each locality.
    """
    atol = np.full(state.shape, RTOL / 100)
    atol[:, 1] = atol[:, 2] = 10 * RTOL * faintest
    method = _lsoda if model.size <= MAX_DENSE else _explicit_then_implicit
    with np.errstate(all="ignore"):  # a trial step may overflow, and be rejected
        states = method(model, state.ravel(), days - days[0], (atol * model.people[:, None]).ravel())
    if states is None or not np.isfinite(states).all():
        raise RuntimeError(
            f"The solver failed between days {days[0]:g} and {days[-1]:g}. Check that rates and flows are "
            "per day. Equations of your own must not lose the whole population, nor jump: replace a step by "
            "a steep curve."
        )
    return states.reshape(len(days), *state.shape)


def _lsoda(model: Model, state: Floats, days: Floats, atol: Floats) -> Floats | None:
    band = model.size * model.width - 1 if model.count > model.size else None
    options = {"rtol": RTOL, "atol": atol, "ml": band, "mu": band, "mxstep": MAX_STEPS}
    try:
        states, report = odeint(model, state, days, tfirst=True, full_output=True, **options)
    except ODEintWarning:  # the caller has made all warnings errors
        return _bdf(model, state, days, atol)
    return states if report["message"] == "Integration successful." else _bdf(model, state, days, atol)


def _bdf(model: Model, state: Floats, days: Floats, atol: Floats) -> Floats | None:
    """For the rare segment that LSODA gives up: at rest, it may not notice that the equations are stiff."""
    blocks = sparse.block_diag([np.ones((model.size * model.width,) * 2)] * (model.count // model.size))
    solver = BDF(model, 0, state, days[-1], rtol=RTOL / np.sqrt(model.count), atol=atol, jac_sparsity=blocks)
    found = [state]
    for _ in range(MAX_IMPLICIT_STEPS):
        solver.step()
        if solver.status == "failed":
            break
        path = solver.dense_output()
        found += [path(day) for day in days[len(found) :] if day <= solver.t]
        if solver.status == "finished":
            return np.array(found)
    return None


def _explicit_then_implicit(model: Model, state: Floats, days: Floats, atol: Floats) -> Floats | None:
    leaving = model.links.sum(axis=1)

    def turns_stiff(_day: float, state: Floats) -> float:
        fastest = (leaving / model.may_travel(state)).max() + model.disease["mu"]
        return STIFF - fastest * days[-1]

    turns_stiff.terminal = True  # type: ignore[attr-defined]
    done, now = np.empty((0, len(state))), 0.0
    if turns_stiff(0, state) > 0:
        # DOP853 tests a root mean square, so one locality's error could be √count times the tolerance.
        accuracy = {"rtol": RTOL / np.sqrt(model.count), "atol": atol}
        run = solve_ivp(model, (0, days[-1]), state, "DOP853", days, events=turns_stiff, **accuracy)
        if run.status != 1:  # it has not turned stiff
            return run.y.T if run.success else None
        done, now, state = run.y.T, run.t_events[0][0], run.y_events[0][0]
    rest = implicit.bdf(model, now, state, days[len(done) :], RTOL, atol)
    return None if rest is None else np.concatenate([done, rest])
