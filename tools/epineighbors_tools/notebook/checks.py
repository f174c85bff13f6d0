"""What a chapter's `claims` cells hand to the build. These only record values; the build judges them."""

import inspect
import math
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..outputs import show


class PremiseGone(Exception):
    """The claims that follow do not apply at a reader's values."""


def require(premise: object, otherwise: str) -> None:
    """End a chapter's claims here unless the `premise` is true. `otherwise` tells the reader why."""
    if not premise:
        raise PremiseGone(otherwise)


def claim(
    name: str, computed: ArrayLike | None = None, *, changed: ArrayLike | None = None, unless: str = ""
) -> None:
    """Record the measure of a claim in book/claims.yaml.

    Args:
        name: The claim's id.
        computed: Its measure, in its unit; nothing if it cannot be checked. If the claim names an assumption
            of ours, a list: the measure under our usual choice, and then under the others.
        changed: The same under the change that the claim states.
        unless: Why it does not apply at a reader's values; empty if it does. Its measure is then ignored.
    """
    if unless:
        show({"text/plain": f"{name}: {unless}"}, claim=name, values=[None, None], unless=unless)
        return
    first, second = (np.ravel(np.asarray(given, float)) for given in (computed, changed))
    ranges = [first.min(), first.max(), second.min(), second.max()] if len(first) > 1 else []
    values = as_recorded(first[0], second[0], *ranges)
    line = inspect.stack(0)[1].lineno  # of the call, in its cell
    show({"text/plain": f"{name}: {values}"}, claim=name, values=values, line=line)


def extreme(
    worst: Callable[[Any], float], curves: Iterable[ArrayLike], unless: str = "", noise: float = 1e-6
) -> dict[str, Any]:
    """For `claim`: the `worst` difference on these curves, leaving out those within the solver's `noise`.

    The claim is that all are below zero (np.max) or above it (np.min). A flat curve cannot bear that out.
    """
    clear = [np.extract(np.abs(curve) > noise, curve) for curve in curves]
    value = worst(np.concatenate(clear)) if any(map(len, clear)) else 0
    is_refuted = worst([value, 0]) != 0
    if not (is_refuted or all(map(len, clear))):
        unless = unless or "The outbreaks that it compares are too alike to tell apart."
    return {"computed": value, "unless": unless}


def quote(**values: float | str) -> None:
    """Record the values that the chapter's conclusions cite, as in ``{{ delay:.0f }}``."""
    plain = {name: value if isinstance(value, str) else float(value) for name, value in values.items()}
    show({"text/plain": repr(plain)}, quoted=plain)


def as_recorded(*values: float | None) -> list[float | None]:
    """Values as a notebook's JSON can hold them. One that is not finite counts as missing."""
    return [None if value is None or not math.isfinite(value) else float(value) for value in values]
