"""Solve one segment of time after another, and drop each scenario when its outbreak is over.

Nothing here relies on the paper's equations. The spacing of the samples follows the solution, and an outbreak
is over when the solution has come to rest.
"""

import itertools
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from ..._checks import Floats
from ..network import Network
from .integration import advance
from .model import Model

LAST_DAY = 1e12  # even an outbreak at its very threshold is over by then
MAX_SEGMENTS = 60  # for each locality, since they may have their outbreaks one after another
ENDEMIC = 20  # infections per head in one segment, which show that an outbreak will not end
FIRST_SAMPLES, LATER_SAMPLES, MIN_SAMPLES = 192, 64, 8  # in a segment
FIRST_SPACING = 0.6  # of samples, in units of the fastest time scale: close enough to interpolate a peak
MAX_RISE, MAX_SHIFT = 0.4, 0.05  # between later samples: in the logarithm of the cases, and in any share
STILL_TO_COME = 1e-8  # an outbreak is over when no share has further than this to move
DEEPEST_TROUGH = 1e-100  # share; the integrators square its error, which must not underflow


class Segment(NamedTuple):
    localities: np.ndarray  # numbered through all the scenarios
    days: Floats
    shares: Floats  # by (compartment, time, locality)
    population: Floats  # by (time, locality)


def segments(
    model: Model, days: float | None, *, whole_path: bool, start: tuple[float, Floats] | None = None
) -> Iterator[Segment]:
    """Solve to `days`, or to the end, from day 0 or from the day and the state of a `start`.

    A scenario that is over stops early, unless the `whole_path` is wanted.
    """
    now, state = start or (0.0, model.start())
    faintest = _faintest(model.networks, state[:, 1:3].sum(axis=1) / model.people)
    end, closest = float(days or LAST_DAY), min(map(first_spacing, model.networks))
    spacing, is_first = closest, True
    localities, had_cases = np.arange(model.count), np.zeros(model.count, bool)
    for count in itertools.count(1):
        most = FIRST_SAMPLES if is_first else LATER_SAMPLES
        samples = int(np.clip(np.ceil((end - now) / spacing), MIN_SAMPLES, most))
        times = np.linspace(now, min(now + samples * spacing, end), samples + 1)
        states = advance(model, state, times, faintest)
        shares, population = _in_shares(states, times)
        cases = shares[1] + shares[2]

        # Two things make us solve a segment again: a wave that the samples miss, and a trough that matters.
        coarseness = _coarseness(shares[:, samples // 2 :] if is_first else shares, faintest)
        if coarseness > 2 and spacing > closest:
            spacing = max(spacing / 4, closest)
            continue
        has_had_cases = had_cases | np.logical_or.accumulate(cases > faintest)
        settling = states[..., 1:] if model.keeps_moving else states
        is_changing = np.abs(np.diff(settling, axis=0)).max(axis=2) > STILL_TO_COME * population[1:]
        is_faint = has_had_cases & (cases < faintest / 100)
        in_trough = is_faint[:-1] & is_faint[1:] & is_changing
        if in_trough.any() and faintest.max() > DEEPEST_TROUGH:
            faintest = np.full_like(faintest, DEEPEST_TROUGH)  # as when immunity wanes: a wave may follow
            continue
        yield Segment(localities, times, shares, population)

        now, state, is_first, had_cases = times[-1], states[-1], False, has_had_cases[-1]
        spacing *= 2 if coarseness < 0.5 else 1
        could_grow = model.may_grow(state)
        if (in_trough[-1] & could_grow & (faintest == DEEPEST_TROUGH)).any():
            raise ValueError(
                f"by day {now:g} the next wave would grow from a share under {DEEPEST_TROUGH:g}, "
                "which is too few to follow; give fewer days"
            )
        moving = shares[:, -2:]
        if model.keeps_moving and days is None:  # leave out S, and what it does to the other shares
            moving = moving[1:] * population[-2:] / population[-1]
        over = _is_over(cases[-2:], moving, faintest, could_grow, model.size)
        over &= days is None or not whole_path
        if over.all() or (days is not None and now >= end):
            return
        infections = model.disease["delta"] * np.trapezoid(shares[2], times, axis=0)
        if days is None and (infections.max() > ENDEMIC or count >= MAX_SEGMENTS * model.size or now >= end):
            raise RuntimeError(
                f"The outbreak does not end: on day {now:.3g}, a share {cases[-1].max():.2g} of a locality "
                "is infected. The disease may be endemic. Give `days` to stop on a chosen day."
            )
        if over.any():  # there are several scenarios, so the equations are the printed ones
            model = Model(list(itertools.compress(model.networks, ~over)))
            kept = np.repeat(~over, model.size)
            localities, state = localities[kept], state[kept]
            faintest, had_cases = faintest[kept], had_cases[kept]


def first_spacing(network: Network) -> float:
    """The days between samples at the start: a power of two, so that they add exactly."""
    onset, recovery, early = network.mu, network.delta, network.beta0 * network.exposed_infectiousness
    growth = (
        early - onset - recovery + np.sqrt((early - onset + recovery) ** 2 + 4 * network.beta0 * onset)
    ) / 2
    # An outbreak turns at its peak faster than it grows, so its growth counts for more.
    return float(2 ** np.floor(np.log2(FIRST_SPACING / max(onset, recovery, 2.5 * growth))))


def _faintest(networks: Sequence[Network], cases: Floats) -> Floats:
    """By locality, the share of cases that must still be accurate.

    That is the seed's once it has crossed the weakest link, or the share of `cases` at the start if less.
    """
    faintest = []
    for each in networks:
        crossing = each.flow / (1 if each.travel == "proportional" else each.populations[each.source])
        faintest += [min(each.seed.max(), 1e-3) * crossing[crossing > 0].min(initial=1e-5)] * len(each.names)
    return np.minimum(faintest, np.where(cases > 0, cases, 1)).clip(DEEPEST_TROUGH)


def _in_shares(states: Floats, times: Floats) -> tuple[Floats, Floats]:
    people = states[..., :4].transpose(2, 0, 1)
    population = people.sum(axis=0)
    if (is_negative := people < -1e-5 * population).any():
        compartment, sample, _ = np.argwhere(is_negative)[0]
        raise ValueError(f"the equations take {'SEIR'[compartment]} below 0 by day {times[sample]:g}")
    people = np.maximum(people, 0)
    return people / people.sum(axis=0), population


def _coarseness(shares: Floats, faintest: Floats) -> float:
    """The largest change between two samples, as a multiple of the one that we aim at."""
    rise = np.diff(np.log(np.maximum(shares[1] + shares[2], faintest)), axis=0).max()
    return float(max(rise / MAX_RISE, np.abs(np.diff(shares, axis=1)).max() / MAX_SHIFT))


def _is_over(
    cases: Floats, shares: Floats, faintest: Floats, could_grow: np.ndarray, size: int
) -> np.ndarray:
    """For each scenario, whether it has come to rest, judged from the last two samples.

    Few cases is not enough, since they may be the start of a late outbreak. Nor are falling cases, since
    people may be losing their immunity. So cases must be falling everywhere, by at least some fraction from
    one sample to the next. If everything slows at that pace, a share has its last change divided by that
    fraction still to go.
    """
    before, now = cases
    fall = np.divide(before - now, before, out=np.ones_like(now), where=before > 0)
    is_noise = cases.max(axis=0) < 1e-4 * faintest
    fall[is_noise & ~could_grow] = 1
    change = np.abs(shares[:, 1] - shares[:, 0]).max(axis=0)
    return change.reshape(-1, size).max(axis=1) < STILL_TO_COME * fall.reshape(-1, size).min(axis=1)
