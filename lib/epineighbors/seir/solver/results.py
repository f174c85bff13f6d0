"""What is kept of the segments as they pass: the outcomes, and the path of a single scenario."""

import numpy as np
from numpy.polynomial import polynomial

from ..._checks import Floats
from .segments import Segment

ARRIVAL = 1e-4  # the outbreak has arrived when this share is infectious
PATH_LIMIT = 4_000_000  # samples x localities kept of a path; bounds its memory
_REACH = 6  # samples to either side, through which a polynomial is laid
_HALVINGS = 25  # of the time between two samples, in a bisection


def _polynomials(values: Floats, samples: np.ndarray) -> tuple[Floats, Floats]:
    """For each column, a polynomial around one of its `samples`, and the sample from which it counts."""
    reach = min(_REACH, (len(values) - 1) // 2)
    middle, offsets = np.clip(samples, reach, len(values) - 1 - reach), np.arange(-reach, reach + 1)
    nearby = np.take_along_axis(values, middle + offsets[:, None], axis=0)
    return polynomial.polyfit(offsets, nearby, 2 * reach).astype(float), middle


def _turns_positive(curves: Floats, low: Floats, high: Floats) -> Floats:
    """Where each polynomial does so between `low` and `high`, by bisection."""
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        is_positive = polynomial.polyval(middle, curves, tensor=False) > 0
        low, high = np.where(is_positive, low, middle), np.where(is_positive, middle, high)
    return high


def _peaks(values: Floats) -> tuple[Floats, Floats]:
    """The time, in samples, and the height of the highest point of each column."""
    top = values.argmax(axis=0)
    curves, zero = _polynomials(values, top)
    low, high = np.maximum(top - 1, 0) - zero, np.minimum(top + 1, len(values) - 1) - zero
    peak = _turns_positive(-polynomial.polyder(curves).astype(float), low, high)
    highest = values.max(axis=0)
    height = np.maximum(polynomial.polyval(peak, curves, tensor=False), highest)
    # A polynomial overshoots a kink, as where flight drains a locality. Its last derivative then is large.
    is_smooth = np.abs(polynomial.polyder(curves, len(curves) - 1)[0]) < highest
    return np.where(is_smooth, zero + peak, top), np.where(is_smooth, height, highest)


def _arrivals(values: Floats, peak: Floats) -> Floats:
    """The time at which each column first reaches `ARRIVAL`. A low `peak` may do so between two samples."""
    is_above = values >= ARRIVAL
    after = np.where(is_above.any(axis=0), is_above.argmax(axis=0), peak)
    before = np.maximum(np.ceil(after) - 1, 0).astype(int)
    curves, zero = _polynomials(values - ARRIVAL, before)
    return zero + _turns_positive(curves, before - zero, after - zero)


class RunningOutcomes:
    """The fields of `Outcomes` so far, for the localities of all scenarios in a row."""

    def __init__(self, count: int) -> None:
        self.final_size, self.peak_infected = np.zeros((2, count))
        self.peak_day, self.arrival_day = np.full((2, count), np.nan)

    def add(self, segment: Segment) -> None:
        here, days, shares, _ = segment
        self.final_size[here] = np.minimum(shares[1:, -1].sum(axis=0), 1)
        may_be_higher = 2 * shares[2].max(axis=0) > self.peak_infected[here]
        if not may_be_higher.any():
            return
        here, infected, spacing = here[may_be_higher], shares[2][:, may_be_higher], days[1] - days[0]
        peak, height = _peaks(infected)
        is_higher = height > self.peak_infected[here]
        self.peak_day[here[is_higher]] = days[0] + spacing * peak[is_higher]
        self.peak_infected[here[is_higher]] = height[is_higher]
        arrives = np.isnan(self.arrival_day[here]) & (height >= ARRIVAL)
        if arrives.any():
            arrival = _arrivals(infected[:, arrives], peak[arrives])
            self.arrival_day[here[arrives]] = days[0] + spacing * arrival


class Path:
    """The path of one scenario. Whenever it passes `PATH_LIMIT`, every other sample is dropped."""

    def __init__(self) -> None:
        self.days: list[Floats] = []
        self.values: list[Floats] = []  # by (the four shares and the population, time, locality)
        self.stride = 1

    def add(self, days: Floats, shares: Floats, population: Floats) -> None:
        values = np.concatenate([shares, population[None]])
        self.last = days[-1:], values[:, -1:]  # it is also the first sample of the next segment
        self.days.append(days[: -1 : self.stride])
        self.values.append(values[:, : -1 : self.stride].copy())
        if sum(each[0].size for each in self.values) > PATH_LIMIT:
            self.days = [np.concatenate(self.days)[::2]]
            self.values = [np.concatenate(self.values, axis=1)[:, ::2].copy()]
            self.stride *= 2

    def fields(self) -> dict[str, Floats]:
        """Those of `Outbreak` that run over time."""
        values = np.concatenate([*self.values, self.last[1]], axis=1)
        names = "susceptible", "exposed", "infected", "recovered", "population"
        return {"days": np.concatenate([*self.days, self.last[0]]), **dict(zip(names, values, strict=True))}
