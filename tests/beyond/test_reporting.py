"""Late and low news, against the library's solver and against small plain steps."""

import numpy as np
import pytest

from epineighbors import beyond, seir

FLOWS, PEOPLE = [[0, 20, 0], [20, 0, 300], [0, 300, 0]], np.array([1e5, 2e5, 5e4])


def chain(watch, **options):
    return seir.from_flows(FLOWS, PEOPLE, **{"alpha": [1, 2, 1], "omega": 0.4, "watch": watch, **options})


def by_small_steps(watch, late, reported, detected, step):
    s, e, i = np.array([[0.999, 1, 1], [0.001, 0, 0], [0, 0, 0]])
    flows, history = np.array(FLOWS), [np.zeros(3)] * round(late / step)
    for _ in range(round(600 / step)):
        history.append(own := detected * (1 - s - e))
        news, p = reported * history.pop(0), e / (s + e)
        away = (
            flows @ news / flows.sum(axis=1)
            if watch == "flows"
            else np.maximum(own, ((flows > 0) * news).max(1))
        )
        new = (
            0.625 * (1 - 0.6 * own - 0.4 * away) ** [1, 2, 1] * s * i
            + (flows @ p - flows.sum(1) * p) / PEOPLE
        )
        s, e, i = s - step * new, e + step * (new - e / 3), i + step * (e / 3 - i / 4)
    return 1 - s


@pytest.mark.parametrize("watch", ["flows", "worst"])
def test_perfect_news_is_the_papers_model(watch):
    assert beyond.sizes_with_news(chain(watch)) == pytest.approx(
        seir.simulate(chain(watch)).final_size, abs=1e-4
    )


@pytest.mark.parametrize("watch", ["flows", "worst"])
@pytest.mark.parametrize(("late", "reported", "detected"), [(10, 1, 1), (0, 0.6, 1), (25, 0.8, 0.7)])
def test_it_agrees_with_small_steps(watch, late, reported, detected):
    coarse, fine = (by_small_steps(watch, late, reported, detected, step) for step in (0.2, 0.1))
    found = beyond.sizes_with_news(chain(watch), late=late, reported=reported, detected=detected)
    assert found == pytest.approx(2 * fine - coarse, abs=1e-4)


def test_with_no_news_the_worst_is_oneself():
    inward = seir.simulate(chain("flows", omega=0)).final_size
    assert beyond.sizes_with_news(chain("worst"), reported=0) == pytest.approx(inward, abs=1e-4)


def test_a_late_second_outbreak_is_waited_for():
    towns = seir.two_localities(1e-11, alpha1=1, alpha2=1, omega21=0.9)
    assert beyond.sizes_with_news(towns) == pytest.approx(seir.simulate(towns).final_size, abs=1e-4)


@pytest.mark.parametrize("options", [{"late": -1}, {"late": 0.1}, {"reported": 1.5}, {"detected": -1}])
def test_bad_news_is_refused(options):
    with pytest.raises(ValueError, match=f"{next(iter(options))} is"):
        beyond.sizes_with_news(chain("flows"), **options)


def test_a_solver_that_gives_up_is_not_taken_for_an_answer(monkeypatch):
    """dS/dt = S² has no solution past day 1, and `solve_ivp` says so only in its result."""
    monkeypatch.setattr(seir.equations, "derivatives", lambda s, e, i, r, **_: (s**2, 0 * e, 0 * i, 0 * r))
    with pytest.raises(RuntimeError, match="The solver failed on day 1"):
        beyond.sizes_with_news(seir.two_localities())


def test_a_trough_is_not_taken_for_the_end_if_an_edit_lets_immunity_wane(monkeypatch):
    printed = seir.equations.derivatives

    def waning(s, e, i, r, **rest):
        ds, de, di, dr = printed(s, e, i, r, **rest)
        return ds + r / 3000, de, di, dr - r / 3000

    monkeypatch.setattr(seir.equations, "derivatives", waning)
    monkeypatch.setattr(beyond.reporting, "_LAST_DAY", 1000)
    with pytest.raises(RuntimeError, match="may be endemic"):
        beyond.sizes_with_news(seir.two_localities())
