"""Backward differentiation formulas (BDF) for a large network that has turned stiff.

When an outbreak spares almost nobody, the few who may still travel are exchanged thousands of times a day,
and only implicit steps can be long. SciPy's implicit methods factorise the Jacobian, whose factors fill in on
a large network. Here Newton's method knows only the fast terms of the printed equations, and solves its
linear equations by iteration. The solution is still that of the whole equations, or of a reader's own.
"""

# ruff: noqa: E741 (I is the paper's symbol)

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, bicgstab

from ..._checks import Floats
from .model import Model

ORDER = 5
FIRST_STEP, LEAST_STEP = 1e-6, 1e-12  # days
MAX_STEPS = 30_000  # in a segment
MAX_GROWTH = 1.15  # of the step from one to the next; faster growth would make this order unstable
NEWTON_STEPS, NEWTON_TOLERANCE = 5, 0.3  # the tolerance is a share of the allowed error
EMPTIED = 1e-4  # share who may travel; with fewer, E and I are so small that three digits can go


def bdf(model: Model, now: float, state: Floats, days: Floats, rtol: float, atol: Floats) -> Floats | None:
    """The state on each of `days`, or None if the steps get too short."""
    travel = (model.links.T - sparse.diags_array(model.links.sum(axis=1))).tocsr()
    times, states, step = np.array([now]), state[None], FIRST_STEP
    found: list[Floats] = []
    for _ in range(MAX_STEPS):
        if len(found) == len(days) or step < LEAST_STEP:
            break
        # The polynomial through the last states and the new one must have the slope that the equations give.
        day, past = times[-1] + step, times[-ORDER:]
        gain = 1 / np.sum(1 / (day - past))
        known = gain * (_lagrange(past, day) / (day - past)) @ states[-ORDER:]
        guess = _lagrange(times, day) @ states
        relative = rtol * np.abs(guess).reshape(-1, model.width)
        relative[model.may_travel(guess) < EMPTIED * model.people, 1:3] *= 1000
        allowed = relative + atol.reshape(-1, model.width)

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
    return np.reshape(found, (len(days), len(atol))) if len(found) == len(days) else None


def _lagrange(times: Floats, day: float) -> Floats:
    """The weights on the states at these `times` that give their polynomial's value on `day`."""
    is_same = np.eye(len(times), dtype=bool)
    return np.prod((day - times) / np.where(is_same, 1, times[:, None] - times), axis=1, where=~is_same)


def _newton_step(
    model: Model, travel: sparse.sparray, gain: float, state: Floats, residual: Floats, allowed: Floats
) -> Floats:
    """The change of the state that removes the `residual`.

    Travel acts on the exposed share p = E/(S + E). The changes of S, E, I and R follow from that of p in the
    same locality. That leaves one equation for each locality, which the iterative method BiCGSTAB solves.
    """
    S, E, I, R = state.reshape(-1, model.width).T[:4]
    N, may_travel = S + E + I + R, model.may_travel(state)
    change = residual.reshape(-1, model.width).copy()
    added = change[:, 0] + change[:, 1]
    # The rates of the disease, over one step. The model reads an I below 0 as 0, so none then depends on I.
    onset, recovery = gain * model.disease["mu"], gain * model.disease["delta"] * (I > 0)
    infection = gain * model.beta(I, R, N) * S / N * (I > 0) / (1 + recovery)
    decay = np.maximum(1 + onset * (1 - infection), 0.1)  # of E; where cases grow, it must not vanish
    p = np.where(may_travel > S + E, 0, E / may_travel)
    at_same_share, per_share = added * p / (1 + p * onset), may_travel / (1 + p * onset)  # changes of E
    # Each equation is divided by its allowed error, so faint cases count too. This unit makes the diagonal 1.
    unit = allowed[:, 1] / (decay * per_share - gain * travel.diagonal())

    def scaled(x: Floats) -> Floats:
        return (decay * per_share * unit * x - gain * (travel @ (unit * x))) / allowed[:, 1]

    target = (change[:, 1] + infection * change[:, 2] - decay * at_same_share) / allowed[:, 1]
    x, _ = bicgstab(LinearOperator(travel.shape, scaled, dtype=float), target, rtol=0, atol=0.1, maxiter=500)
    change[:, 1] = at_same_share + per_share * unit * x
    change[:, 0] = added - (1 + onset) * change[:, 1]
    change[:, 2] = (change[:, 2] + onset * change[:, 1]) / (1 + recovery)
    change[:, 3] += recovery * change[:, 2]
    return change.ravel()
