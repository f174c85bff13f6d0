"""A reader's own `transmission` and `derivatives`, with an error that names any fault in what they return."""

import inspect
from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from .. import equations

Equation = Callable[..., Any]


def checked(name: str, function: Equation | None, localities: int) -> Equation | None:
    """The `function` that stands in for the one of that `name` in `seir.equations`."""
    if function is None:
        return None
    printed = inspect.signature(getattr(equations, name)).parameters
    try:
        positional = [key for key, item in printed.items() if item.kind < item.KEYWORD_ONLY]
        inspect.signature(function).bind(*positional, **dict.fromkeys(printed.keys() - set(positional)))
    except TypeError as error:
        raise ValueError(
            f"{name} must be a function with the arguments of seir.equations.{name}: {error}"
        ) from None
    own = list(inspect.signature(function).parameters)[: len(positional)]
    if own != positional and set(own) == set(positional):
        raise ValueError(
            f"{name} takes {', '.join(own)}; they are given in the order {', '.join(positional)}"
        )
    shape = (localities,) if name == "transmission" else (4, localities)
    wanted = "β" if name == "transmission" else "dS, dE, dI and dR, each"

    def call(*arguments: Any, **options: Any) -> Any:
        # It gets copies, so that a line such as `I *= 0.5` does not reach into the solver.
        result = function(*map(copy, arguments), **{key: copy(value) for key, value in options.items()})
        try:
            values = np.asarray(result, dtype=float)
        except (TypeError, ValueError):
            values = np.empty(0)
        if values.shape != shape:
            raise ValueError(
                f"{name} returned {result!r:.80}, which has the wrong shape; "
                f"it must return {wanted} with one number for each of the {localities} localities"
            )
        if not np.isfinite(values).all() or (name == "transmission" and values.min() < 0):
            place = (
                ~np.isfinite(values) | (values < 0) if name == "transmission" else ~np.isfinite(values)
            ).argmax()
            where = ", ".join(
                f"{key} = {given[place % localities]:.3g}"
                for key, given in zip(positional, arguments, strict=True)
            )
            fault = "a negative rate" if np.isfinite(values.flat[place]) else "NaN or infinity"
            raise ValueError(f"{name} returned {fault} for locality {place % localities + 1}, at {where}")
        return values

    return call
