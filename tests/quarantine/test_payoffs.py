import itertools
import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from epineighbors import quarantine as q
from quarantine import game_reference as reference
from quarantine.random_games import random_game

quick = settings(max_examples=60, derandomize=True, deadline=None, database=None)
games, days = st.integers(0, 10_000).map(random_game), st.floats(0, 200)


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({}, (0.34584233, 0.35658900)),
        ({"travel": 0.02}, (0.34413181, 0.34324670)),
        ({"travel": 0.02, "travel_stops": "after_delay"}, (0.34413181, 0.33648531)),
        ({"travel": 0.02, "coupling": "full"}, (0.34999581, 0.34797199)),
    ],
)
def test_values_from_a_separate_implementation(changes, expected):
    assert q.payoffs(q.paper_case(1, **changes), 40, 50) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("travel_stops", ["at_lockdown", "after_delay"])
@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"coupling": "full", "n1": 0.3, "r1": 0.11, "mu21": 0.1},
        {"mu12": 0, "mu21": 0},
        {"mu12": 1e-14, "mu21": 0},
        {"delay": 0},
        {"i1": 5e-5},
        {"coupling": "full", "mu12": 0.5, "mu21": 0.5},
    ],
)
def test_every_order_of_events_matches_the_reference(changes, travel_stops):
    # Released on day 10, country 1 locks down on day 17.1: before, between and after these days.
    game = q.paper_case(1, 0.03, travel_stops=travel_stops, **changes)
    for t1, t2 in [*itertools.product([0, 10], [0, 5, 10, 12, 16, 18, 30, 40]), (55, 59), (70, 100)]:
        assert q.payoffs(game, t1, t2) == pytest.approx(reference.payoffs(game, t1, t2, 1e-12), abs=1e-10)


@quick
@given(games, days, st.floats(-30, 30))
def test_random_games_match_the_reference(game, t1, shift):
    t2 = abs(t1 + shift)
    assert q.payoffs(game, t1, t2) == pytest.approx(reference.payoffs(game, t1, t2, 1e-12), abs=1e-10)


@quick
@given(games, days, days)
def test_swapping_the_countries_swaps_the_payoffs(game, t1, t2):
    pairs = [("r1", "r2"), ("i1", "i2"), ("n1", "n2"), ("mu12", "mu21")]
    swapped = replace(game, **{a: getattr(game, b) for pair in pairs for a, b in (pair, pair[::-1])})
    assert q.payoffs(swapped, t2, t1)[::-1] == pytest.approx(q.payoffs(game, t1, t2), abs=1e-13)


@quick
@given(games, days, days)
def test_under_eq_3_travel_never_helps(game, t1, t2):
    stops = replace(game, coupling="approximate", travel_stops="at_lockdown")
    ranked = [stops.with_travel(0), stops, replace(stops, travel_stops="after_delay")]
    assert (np.diff([q.payoffs(each, t1, t2) for each in ranked], axis=0) < 1e-13).all()


def test_a_lone_country_without_a_delay_gains_nothing_by_waiting():
    u1, _ = q.payoffs(q.paper_case(1, 0, delay=0), [1e-9, 1, 30, 59], 20)
    assert u1 == pytest.approx(0.05 / 0.12, abs=1e-13)


def test_broadcasting_agrees_with_single_calls():
    game, grid = q.paper_case(3, 0.02), np.linspace(0, 70, 90)
    u1, u2 = q.payoffs(game, grid[:, None], grid)
    for i, j in [(0, 89), (45, 46), (89, 3)]:
        assert (u1[i, j], u2[i, j]) == pytest.approx(q.payoffs(game, grid[i], grid[j]), abs=1e-13)
    assert q.payoffs(game, [], 3)[0].shape == (0,)


@pytest.mark.parametrize("seed", range(16))
def test_cycle_follows_the_reference(seed):
    game = random_game(seed)
    release = np.random.default_rng(seed).uniform(0.4, 1.2, 2) * game.t_max
    path = q.cycle(game, *release)
    lockdown, steps = reference.simulate(game, *release, 1e-12)
    steps = np.array(steps)
    assert path.lockdown_day == pytest.approx(lockdown, abs=1e-8)
    assert (path.lockdown_day - release) / path.length == pytest.approx(q.payoffs(game, *release))
    for k, start in enumerate((game.i1, game.i2)):
        assert path.at_release[k] == pytest.approx(steps[steps[:, 0] == release[k]][0, 1:], rel=1e-8)
        own = path.days <= path.length[k]
        assert np.isnan(path.infected[~own, k]).all()
        day, level = path.days[own], path.infected[own, k]
        assert level[[0, -1]] == pytest.approx(start)
        assert level[day == path.lockdown_day[k]] == pytest.approx([game.i_max])
        inside = steps[steps[:, 0] <= day[-1]]
        assert np.interp(inside[:, 0], day, level) == pytest.approx(inside[:, 1 + k], rel=5e-3)
        assert path.mean_infected[k] == pytest.approx(np.trapezoid(level, day) / day[-1], rel=1e-3)


def test_mean_level_of_a_lone_country_is_exact():
    span = math.log(20)
    area = (1e-3 - 5e-5) * (1 / 0.05 + 1 / 0.07) + 5e-5 * (80 - span / 0.05) + 1e-3 * 14
    path = q.cycle(q.paper_case(1, 0), 80, 10)
    assert path.mean_infected[0] == pytest.approx(area / (80 + span / 0.07 + 14), rel=1e-12)


def test_a_cycle_of_no_length():
    path = q.cycle(q.Game(delay=0), 0, 0)
    assert path.infected.tolist() == [path.mean_infected.tolist()] == [[1e-3, 1e-3]]
