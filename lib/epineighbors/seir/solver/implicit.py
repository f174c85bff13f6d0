"""Backward differentiation formulas (BDF) for a large network in which travel has turned stiff.

When an outbreak spares almost nobody, the few who may still travel are exchanged thousands of times a day,
and only implicit steps can be long. SciPy's implicit methods factorise the Jacobian, whose factors fill in on
a large network. Here Newton's method knows only the stiff part of the Jacobian, which is travel, and solves
its linear equations by iteration. The solution is still that of the whole equations.
"""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, bicgstab

from ..._checks import Floats
from .model import Model

ORDER = 5
FIRST_STEP, LEAST_STEP = 1e-6, 1e-12  # days
MAX_GROWTH = 1.15  # of the step from one to the next; faster growth would make this order unstable
NEWTON_STEPS, NEWTON_TOLERANCE = 5, 0.3  # the tolerance is a share of the allowed error
EMPTIED = 1e-4  # share who may travel; with fewer, E and I are so small that three digits can go


def bdf(model: Model, now: float, state: Floats, days: Floats, rtol: float, atol: Floats) -> Floats | None:
    """The state on each of `days`, or None if the steps get too short."""
    travel = (model.links.T - sparse.diags_array(model.links.sum(axis=1))).tocsr()
    times, states, step = np.array([now]), state[None], FIRST_STEP
    found: list[Floats] = []
    while len(found) < len(days):
        if step < LEAST_STEP:
            return None
        # The polynomial through the last states and the new one must have the slope that the equations give.
        day, past = times[-1] + step, times[-ORDER:]
        gain = 1 / np.sum(1 / (day - past))
        known = gain * (_lagrange(past, day) / (day - past)) @ states[-ORDER:]
        guess = _lagrange(times, day) @ states
        allowed = (atol + rtol * np.abs(guess)).reshape(-1, model.width)
        allowed[model.may_travel(guess) < EMPTIED * model.people, 1:3] *= 1000

        state, error = guess.copy(), np.inf
        for _ in range(NEWTON_STEPS):
            residual = known + gain * model(day, state) - state
            change = _newton_step(model, travel, gain, state, residual, allowed)
            state += change
            if (np.abs(change) < NEWTON_TOLERANCE * allowed.ravel()).all():
                error = np.max(np.abs(state - guess) / allowed.ravel()) * gain / (day - times[0])
                break
        step *= np.clip(0.8 / (error + 1e-9) ** (1 / (ORDER + 1)), 0.5, MAX_GROWTH)
        if error <= 1 or len(times) == 1:  # the first step is tiny, and has no estimate of its error
            times, states = np.append(past, day), np.vstack([states[-ORDER:], state])
            found += [_lagrange(times, each) @ states for each in days[len(found) :] if each <= day]
    return np.reshape(found, (len(days), len(atol)))


def _lagrange(times: Floats, day: float) -> Floats:
    """The weights on the states at these `times` that give their polynomial's value on `day`."""
    is_same = np.eye(len(times), dtype=bool)
    return np.prod((day - times) / np.where(is_same, 1, times[:, None] - times), axis=1, where=~is_same)


def _newton_step(
    model: Model, travel: sparse.sparray, gain: float, state: Floats, residual: Floats, allowed: Floats
) -> Floats:
    """The change of the state that removes the `residual`, if only `travel` responds to it.

    Travel leaves S + E alone, and acts on the exposed share p = E/(S + E). So there is one equation for each
    locality, in the change of p, which the iterative method BiCGSTAB solves.
    """
    S, E = state.reshape(-1, model.width).T[:2]
    change = residual.reshape(-1, model.width).copy()
    may_travel, added = model.may_travel(state), change[:, 0] + change[:, 1]
    at_same_share = np.where(may_travel > S + E, 0, added * E / may_travel)
    # Each equation is divided by its allowed error, so faint cases count too. This unit makes the diagonal 1.
    unit = allowed[:, 1] / (may_travel - gain * travel.diagonal())

    def scaled(x: Floats) -> Floats:
        return (may_travel * unit * x - gain * (travel @ (unit * x))) / allowed[:, 1]

    target = (change[:, 1] - at_same_share) / allowed[:, 1]
    x, _ = bicgstab(LinearOperator(travel.shape, scaled, dtype=float), target, rtol=0, atol=0.1, maxiter=500)
    change[:, 1] = at_same_share + may_travel * unit * x
    change[:, 0] = added - change[:, 1]
    return change.ravel()
