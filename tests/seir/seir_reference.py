"""Eqs 1-5 and C.1-C.5 as the paper prints them, in people, for `solve_ivp`. Shares no library code."""

import numpy as np
from scipy.integrate import solve_ivp


def equations(net):
    n = len(net.names)
    flows, watch = np.zeros((n, n)), np.zeros((n, n))
    flows[net.source, net.target] = net.flow
    watch[net.source, net.target] = net.attention
    watch += np.diag(1 - watch.sum(axis=1))

    def rhs(_, y):
        s, e, i, r = y.reshape(4, n)
        people = s + e + i + r
        beta = net.beta0 * np.maximum(1 - watch @ ((i + r) / people), 0) ** net.alpha
        infections = beta * s * (i + net.exposed_infectiousness * e) / people
        rates, s_out, e_out = flows, s / (s + e), e / (s + e)
        if net.kappa:
            cases = 1 + (i + r if net.kappa_cases == "cumulative" else i) / people
            rates = flows * (cases[:, None] / cases) ** net.kappa
        if net.travel == "proportional":
            s_out, e_out = s_out * s, e_out * e
        leaving = rates.sum(axis=1)
        return np.concatenate(
            [
                -infections + s_out @ rates - s_out * leaving,
                infections - net.mu * e + e_out @ rates - e_out * leaving,
                net.mu * e - net.delta * i,
                net.delta * i,
            ]
        )

    return rhs


def start(net):
    return np.concatenate([1 - net.seed, net.seed, 0 * net.seed, 0 * net.seed]) * np.tile(net.populations, 4)


def solve(net, days, rtol=1e-10, atol=1e-26, method="LSODA", **options):
    run = solve_ivp(equations(net), (0, days), start(net), method, rtol=rtol, atol=atol, **options)
    assert run.success, run.message
    return run


def final_size(net, days, **options):
    compartments = solve(net, days, **options).y[:, -1].reshape(4, -1)
    return 1 - compartments[0] / compartments.sum(axis=0)
