"""A mixed strategy: a list of release days, with a probability for each."""

from typing import NamedTuple

import numpy as np

from ..._checks import Floats
from .dynamics import NEGLIGIBLE

_SAME_DAY = 1e-10  # days


class Strategy(NamedTuple):
    """Release days, and the probability of each."""

    days: Floats
    weights: Floats

    def support(self) -> "Strategy":
        """The same strategy without its unused days, in rising order."""
        used = [k for k in self.days.argsort() if self.weights[k] > NEGLIGIBLE]
        return Strategy(self.days[used], self.weights[used] / self.weights[used].sum())

    def with_days(self, days: Floats) -> "Strategy":
        """The same strategy, with more days that it does not yet use."""
        new = days[np.abs(days[:, None] - self.days).min(axis=1) > _SAME_DAY]
        return Strategy(np.append(self.days, new), np.append(self.weights, np.zeros(len(new))))

    def merged(self, gap: float) -> "Strategy":
        """Each cluster of days within a relative `gap` replaced by its mean. They must be in rising order."""
        cluster = np.cumsum(np.diff(self.days, prepend=self.days[0]) > gap * self.days)
        totals = np.bincount(cluster, self.weights).astype(float)
        return Strategy(np.bincount(cluster, self.weights * self.days) / totals, totals)


def pure(day: float) -> Strategy:
    """One day, for certain."""
    return Strategy(np.array([day], dtype=float), np.ones(1))
