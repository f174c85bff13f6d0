"""The linear algebra of implicit steps on a large network with balanced travel.

Only p, the exposed share of those who may travel, couples localities quickly. Each locality's other two
variables can be eliminated by a division, which leaves one equation for each locality.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse
from scipy.integrate import BDF
from scipy.linalg import lu_factor, lu_solve
from scipy.sparse.linalg import splu

from .._checks import Floats
from .dynamics import EMPTY, Equations

DENSE = 0.02  # share of all pairs that are linked, past which the factors are nearly full anyway


def fast_jacobian(equations: Equations) -> Callable[[float, Floats], sparse.sparray]:
    """The fast terms of the Jacobian. BDF uses it only to converge, so the rest costs no accuracy."""
    mixing, mu, at = equations.mixing.matrix().tocoo(), equations.mu, 3 * np.arange(equations.count)

    def jacobian(_day: float, state: Floats) -> sparse.sparray:
        m, p, i = np.exp(state[0::3]), state[1::3], state[2::3]
        beta = equations.beta(m)
        entries = [  # value, row, column
            (-mu, at, at + 1),
            (-(mixing @ p) * m / (m + EMPTY) ** 2, at + 1, at),
            ((1 - p) * (beta * equations.early * m - mu) - beta * i + mu * p, at + 1, at + 1),
            (mixing.data / (m + EMPTY)[mixing.row], 3 * mixing.row + 1, 3 * mixing.col + 1),
            ((1 - p) * beta, at + 1, at + 2),
            (mu * m, at + 2, at + 1),
            (-equations.delta, at + 2, at + 2),
        ]
        values, rows, columns = map(np.concatenate, zip(*entries, strict=True))
        return sparse.csc_array((values, (rows, columns)))

    return jacobian


def factorise(matrix: sparse.sparray) -> Callable[[Floats], Floats]:
    """The function that solves `matrix` x = b, for a matrix with the pattern of `fast_jacobian`."""
    own, above, below = matrix.diagonal(), matrix.diagonal(1), matrix.diagonal(-1)
    from_m, from_i = below[0::3] / own[0::3], above[1::3] / own[2::3]
    reduced = matrix[1::3, 1::3] - sparse.diags_array(from_m * above[0::3] + from_i * below[1::3])
    if reduced.nnz > DENSE * len(from_m) ** 2:
        solve_p = partial(lu_solve, lu_factor(reduced.toarray(), check_finite=False), check_finite=False)
    else:  # Links run both ways, and SciPy's default ordering would fill in several times as much.
        solve_p = splu(reduced.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}).solve

    def solve(b: Floats) -> Floats:
        p = solve_p(b[1::3] - from_m * b[0::3] - from_i * b[2::3])
        m, i = (b[0::3] - above[0::3] * p) / own[0::3], (b[2::3] - below[1::3] * p) / own[2::3]
        return np.column_stack([m, p, i]).ravel()

    return solve


class NetworkBDF(BDF):  # type: ignore[misc]
    """SciPy's BDF, with `factorise` for its linear systems."""

    def __init__(self, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.lu = factorise
        self.solve_lu = lambda solve, b: solve(b)
