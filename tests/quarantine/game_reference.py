"""Lampert's Eqs 1-5 integrated numerically, one profile at a time. It uses only the fields of `Game`."""

import math

from scipy.integrate import solve_ivp


def coefficients(game, i):
    """The factors of I_i and I_j in Eq. 3 or Eq. 4."""
    r, n, mu = (game.r1, game.r2), (game.n1, game.n2), (game.mu12, game.mu21)
    r_i, r_j, n_i, n_j, mu_ij, mu_ji = r[i], r[1 - i], n[i], n[1 - i], mu[i], mu[1 - i]
    if game.coupling == "approximate":
        return r_i, (r_i * mu_ji + r_j * mu_ij) / n_i
    in_i, in_j = n_i - mu_ij + mu_ji, n_j - mu_ji + mu_ij
    own = r_i * (n_i - mu_ij) ** 2 / in_i + r_j * mu_ij**2 / in_j
    cross = r_i * (n_i - mu_ij) * mu_ji / in_i + r_j * mu_ij * (n_j - mu_ji) / in_j
    return own / n_i, cross / n_i


def simulate(game, t1, t2, rtol=1e-10):
    """The lockdown days, and (day, I_1, I_2) at every step until the later of them."""
    release, lockdown = (t1, t2), [math.inf, math.inf]
    level, day = [game.i1, game.i2], 0.0
    exports = game.delay if game.travel_stops == "after_delay" else 0
    steps = [(day, *level)]

    def reaches(i, target):
        def event(_, y):
            return y[i] - target

        event.terminal = True
        return event

    while True:
        for i in (0, 1):
            if release[i] <= day < lockdown[i] and level[i] >= game.i_max * (1 - 1e-13):
                lockdown[i] = day
        if max(lockdown) < math.inf:
            return lockdown, steps

        rows, events = [], []
        for i, rate in enumerate((game.r1, game.r2)):
            if release[i] <= day < lockdown[i]:
                linked = release[1 - i] <= day < lockdown[1 - i] + exports
                rows.append(coefficients(game, i) if linked else (rate, 0))
                events.append(reaches(i, game.i_max))
            elif (day < release[i] or day >= lockdown[i] + game.delay) and level[i] > game.i_min * (
                1 + 1e-13
            ):
                rows.append((game.r0, 0))
                events.append(reaches(i, game.i_min))
            else:
                rows.append((0, 0))

        def slopes(_, y, rows=rows):
            return [rows[0][0] * y[0] + rows[0][1] * y[1], rows[1][0] * y[1] + rows[1][1] * y[0]]

        until = min(t for t in (*release, *(t + game.delay for t in lockdown), day + 1000) if t > day)
        run = solve_ivp(
            slopes, (day, until), level, "DOP853", events=events, rtol=rtol, atol=rtol * game.i_min
        )
        day, level = run.t[-1], run.y[:, -1]
        steps += zip(run.t[1:], *run.y[:, 1:], strict=True)


def payoffs(game, t1, t2, rtol=1e-10):
    """(u1, u2) of Eq. 5."""
    shares = []
    for start, release, lockdown in zip(
        (game.i1, game.i2), (t1, t2), simulate(game, t1, t2, rtol)[0], strict=True
    ):
        total = lockdown + game.delay + math.log(start / game.i_max) / game.r0
        shares.append((lockdown - release) / total if total else 0.0)
    return tuple(shares)
