import itertools
import math

import numpy as np
import pytest

from epineighbors import quarantine as q
from quarantine.random_games import random_game


def gain_from_moving(game, share):
    """The most that either country gains by not waiting for I_min, over a fine grid of days."""
    game = game.with_travel(share)
    f1, f2 = game.floor_days
    shifts = np.concatenate([np.linspace(-200, 200, 8001), np.linspace(-0.2, 0.2, 801)])
    u1, u2 = q.payoffs(game, f1, f2)
    most1 = q.payoffs(game, np.maximum(f1 + shifts, 0), f2)[0].max()
    return max(most1 - u1, q.payoffs(game, f1, np.maximum(f2 + shifts, 0))[1].max() - u2)


def test_values_from_a_separate_implementation():
    assert q.closed_form_threshold(q.Game()) == pytest.approx(0.011905, abs=5e-7)
    assert q.closed_form_threshold(q.Game(coupling="full")) == pytest.approx(0.0145, abs=5e-5)


@pytest.mark.parametrize("travel_stops", ["at_lockdown", "after_delay"])
@pytest.mark.parametrize("coupling", ["approximate", "full"])
def test_closed_form_and_search_agree_over_the_papers_ranges(coupling, travel_stops):
    for r, delay, (i_min, start) in itertools.product([0.05, 0.15], [14, 21], [(5e-6, 1e-4), (5e-4, 1e-3)]):
        common = {"r1": r, "r2": r, "i1": start, "i2": start, "n1": 3, "n2": 3}
        game = q.Game(delay=delay, i_min=i_min, coupling=coupling, travel_stops=travel_stops, **common)
        assert q.travel_threshold(game) == pytest.approx(q.closed_form_threshold(game), rel=1e-6)


@pytest.mark.parametrize("seed", [*range(30), 171])
def test_waiting_holds_below_the_threshold_and_fails_above(seed):
    game = random_game(seed)
    share = q.travel_threshold(game)
    assert max(gain_from_moving(game, part * min(share, 0.5)) for part in (0.3, 0.7, 0.9999)) < 1e-13
    assert share == math.inf or gain_from_moving(game, 1.01 * share) > 1e-12


def test_without_a_delay_any_travel_is_too_much():
    assert q.travel_threshold(q.Game(delay=0)) == q.closed_form_threshold(q.Game(delay=0)) == 0


def test_no_threshold():
    game = q.Game(r1=0.05, r2=0.05, i_min=5e-4, coupling="full")
    assert q.travel_threshold(game) == q.closed_form_threshold(game) == math.inf


@pytest.mark.parametrize("changes", [{"r1": 0.09}, {"n1": 2}, {"i1": 5e-4}, {"i1": 5e-5, "i2": 5e-5}])
def test_closed_form_refuses_what_it_does_not_cover(changes):
    with pytest.raises(ValueError, match=f"^{next(iter(changes))} is"):
        q.closed_form_threshold(q.Game(**changes))
