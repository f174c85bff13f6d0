"""A reader's own equations, an edit of the printed ones, and going on from an earlier outbreak."""

# ruff: noqa: E741 (I is the paper's symbol)

from functools import partial

import numpy as np
import pytest
from scipy.integrate import solve_ivp

from epineighbors import beyond, seir
from epineighbors.seir import equations
from epineighbors.seir.equations import derivatives, transmission
from seir import seir_reference as reference

two = partial(seir.two_localities, alpha1=1, alpha2=3)


def seeing(share):
    return lambda I, R, N, **rest: transmission(share * I, share * R, N, **rest)


def waning(days, births=0):
    def change(S, E, I, R, **rest):
        dS, dE, dI, dR = derivatives(S, E, I, R, **rest)
        return dS + R / days + births * S, dE, dI, dR - R / days

    return change


def by_the_total(I, R, N, *, beta0, alpha, omega):
    return beta0 * (1 - (I + R).sum() / N.sum()) ** alpha


def by_prevalence(I, R, N, *, beta0, alpha, omega):
    return beta0 / (1 + 500 * alpha * (omega @ (I / N)))


def slowly(network, days, monkeypatch, start=None, **own):
    """By `solve_ivp`, in shares by (compartment, locality, time)."""
    with monkeypatch.context() as patch:
        for name, function in own.items():
            patch.setattr(reference, name, function)
        state = reference.start(network) if start is None else start
        span = days[[0, -1]]
        run = solve_ivp(reference.equations(network), span, state, "DOP853", days, rtol=1e-10, atol=1e-40)
    people = run.y.reshape(4, len(network.names), -1)
    return people / people.sum(axis=0)


@pytest.mark.parametrize(
    "own",
    [
        {"transmission": seeing(0.5)},
        {"transmission": by_the_total},
        {"transmission": by_prevalence},
        {"derivatives": waning(365, births=1e-4)},
        {"derivatives": waning(3000)},  # the second wave grows from a trough of under 1e-20
    ],
)
def test_the_path_and_a_sweep_are_those_of_the_readers_equations(own, monkeypatch):
    towns = [two(omega21=0.3), two(1e-3, beta0=0.9, n2=3)]
    outbreak = seir.simulate(towns[0], 3000, **own)
    expected = slowly(towns[0], outbreak.days, monkeypatch, **own)
    np.testing.assert_allclose(outbreak.susceptible.T, expected[0], atol=2e-5)
    assert abs(np.diff(outbreak.susceptible, axis=0)).max() <= 0.1  # no wave falls between two samples
    ends = [1 - slowly(each, np.array([0, 300.0]), monkeypatch, **own)[0, :, -1] for each in towns]
    np.testing.assert_allclose(seir.simulate_many(towns, 300, **own).final_size, ends, atol=1e-6)


def test_a_lull_is_not_taken_for_the_end_of_a_sweep(monkeypatch):
    """People forget at once, so the outbreak smoulders for years, and ends only at herd immunity."""
    town = two(0)
    end = seir.simulate_many([town], transmission=by_prevalence).final_size[0, 0]
    assert end == pytest.approx(
        1 - slowly(town, np.array([0, 2e4]), monkeypatch, transmission=by_prevalence)[0, 0, -1]
    )
    assert end > 1 - 1 / town.r0


def test_the_threshold_under_unseen_cases_has_a_closed_form():
    seen = 0.5
    size = seir.simulate(two(0), transmission=seeing(seen)).final_size[0]
    found = seir.simulated_threshold(size=1e-3, mobility=1e-10, alpha1=1, alpha2=3, transmission=seeing(seen))
    assert found == pytest.approx((1 - 2.5 ** (-1 / 3)) / (seen * size), abs=2e-3)


def test_waning_immunity_settles_at_the_endemic_state_and_says_that_it_never_ends():
    town = seir.two_localities(1e-3)
    infectious = seir.simulate(town, 30_000, derivatives=waning(365)).infected[-1]
    assert infectious == pytest.approx(0.6 / (1 + 3 / 4 + 365 / 4), rel=1e-5)
    for run in (seir.simulate, lambda net, **own: seir.simulate_many([net], **own)):
        with pytest.raises(RuntimeError, match=r"may be endemic.*Give `days`"):
            run(town, derivatives=waning(365))


@pytest.mark.parametrize("rules", [{"kappa": 1}, {"travel": "proportional"}])
def test_a_trough_is_not_taken_for_the_end_where_people_move_house(rules):
    with pytest.raises(RuntimeError, match="may be endemic"):
        seir.simulate(seir.two_localities(1e-3, **rules), derivatives=waning(3000))


def test_a_large_network_is_soon_found_to_be_endemic():
    country = seir.from_flows(np.full((101, 101), 10), np.full(101, 1e5))
    with pytest.raises(RuntimeError, match=r"on day \S+e\+04.*may be endemic"):
        seir.simulate(country, derivatives=waning(365))


def test_a_trough_too_deep_to_follow_is_refused():
    with pytest.raises(ValueError, match="too few to follow"):
        seir.simulate(seir.two_localities(0), 1e6, derivatives=waning(1e5))


def vaccinating_the_absent(S, E, I, R, **rest):
    dS, dE, dI, dR = derivatives(S, E, I, R, **rest)
    return dS - 0.05, dE, dI, dR + 0.05


@pytest.mark.parametrize(
    ("own", "words"),
    [
        ({"transmission": 0.5}, "transmission must be a function with the arguments of"),
        ({"transmission": lambda I, R: I}, "transmission must be a function with the arguments of"),
        ({"transmission": lambda I, R, N, **_: 0.5}, "transmission returned 0.5, which has the wrong shape"),
        ({"transmission": lambda R, I, N, **_: N}, "given in the order I, R, N"),
        ({"transmission": lambda I, R, N, **_: None}, "wrong shape"),
        (
            {"transmission": lambda I, R, N, **_: 1 - 5 * R},
            "transmission returned a negative rate for locality 1",
        ),
        ({"transmission": lambda I, R, N, **_: I / R}, "NaN or infinity for locality 1, at I = 0, R = 0"),
        ({"derivatives": lambda S, E, I, R, **_: (S, E, I)}, "derivatives returned .* wrong shape"),
        ({"derivatives": lambda S, E, I, R, **_: (S, E, I, 0)}, "derivatives returned .* wrong shape"),
        ({"derivatives": lambda S, E, I, R, **_: (0 * S, 0 * E / E, I, R)}, "NaN or infinity for locality 2"),
        ({"derivatives": vaccinating_the_absent}, "take S below 0 by day"),
    ],
)
def test_a_fault_in_a_readers_function_is_named(own, words):
    for run in (
        partial(seir.simulate, two()),
        partial(seir.simulate_many, [two()]),
        seir.simulated_threshold,
    ):
        with pytest.raises(ValueError, match=words.replace(".*", "(?s:.*)")):
            run(**own)


def test_an_edit_of_eq_5_reaches_every_model_that_uses_it(monkeypatch):
    """Twice the exponent in the equation is twice the α in the network."""
    towns = partial(seir.two_localities, 1, omega21=0.3, n1=1e4, n2=1e4)
    models = [
        lambda net: seir.simulate(net).final_size,
        lambda net: seir.simulate_many([net, net]).final_size,
        lambda net: beyond.simulate_with_memory(net, memory=90, days=200).final_size,
        lambda net: beyond.sizes_with_news(net, late=7),
        lambda net: beyond.ensemble(net, 20, rng=0).final_size,
    ]
    expected = [model(towns(alpha1=2, alpha2=4)) for model in models]
    monkeypatch.setattr(
        equations, "transmission", lambda *a, alpha, **k: transmission(*a, alpha=2 * alpha, **k)
    )
    for model, sizes in zip(models, expected, strict=True):
        np.testing.assert_allclose(model(towns(alpha1=1, alpha2=2)), sizes, atol=1e-7)


@pytest.mark.thorough
def test_a_response_that_jumps_gets_an_error():
    with pytest.raises(RuntimeError, match="replace a step by a steep curve"):
        seir.simulate(two(), transmission=lambda I, R, N, **_: np.where(I / N > 0.01, 0, 0.625))


def test_a_function_may_change_its_arguments():
    def in_place(I, R, N, *, beta0, alpha, omega):
        I *= 0.5
        R *= 0.5
        alpha *= 2
        return transmission(I, R, N, beta0=beta0, alpha=alpha / 2, omega=omega)

    expected = seir.simulate(two(), 150, transmission=seeing(0.5)).final_size
    assert seir.simulate(two(), 150, transmission=in_place).final_size == pytest.approx(expected)


def test_an_edit_that_lets_immunity_wane_is_followed_through_its_troughs(monkeypatch):
    town = seir.two_localities()
    expected = 1 - slowly(town, np.array([0, 3650.0]), monkeypatch, derivatives=waning(3650))[0, :, -1]
    monkeypatch.setattr(equations, "derivatives", waning(3650))
    assert seir.simulate_many([town, town], 3650).final_size[0] == pytest.approx(expected, abs=1e-5)


def test_a_faint_trace_that_crossed_before_a_ban_still_starts_its_outbreak():
    banned = seir.simulate(two(0), start=seir.simulate(two(1e-20), 1))
    assert banned.final_size[1] == pytest.approx(seir.simulate(two(1e-12)).final_size[1], abs=1e-6)


def test_an_edit_that_uses_a_total_does_not_mix_the_scenarios_of_a_sweep(monkeypatch):
    towns = [two(), two(0, seed=0), two(1e-2)]
    expected = seir.simulate_many(towns, transmission=by_the_total).final_size
    monkeypatch.setattr(equations, "transmission", by_the_total)
    np.testing.assert_allclose(seir.simulate_many(towns).final_size, expected, atol=1e-7)


@pytest.mark.parametrize("day", [0.5, 30, 44.8, 500])
def test_going_on_in_the_same_network_changes_nothing(day):
    towns = two(1e-4, omega21=0.2)
    whole, joined = seir.simulate(towns), seir.simulate(towns, start=seir.simulate(towns, day))
    np.testing.assert_allclose(joined.table(), whole.table(), rtol=1e-4)
    assert joined.days[0] == 0 and (np.diff(joined.days) > 0).all() and day in joined.days


def test_a_travel_ban_on_a_chosen_day(monkeypatch):
    before = slowly(two(1e-4), np.array([0, 30.0]), monkeypatch)[..., -1]
    banned = seir.simulate(two(0), 120, start=seir.simulate(two(1e-4), 30))
    after = banned.days >= 30
    expected = slowly(two(0), banned.days[after], monkeypatch, start=before.ravel())
    np.testing.assert_allclose(banned.infected[after].T, expected[2], atol=1e-7)
    assert banned.days[-1] == 120


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"start": 30}, "must be an Outbreak"),
        (
            {"start": seir.simulate(seir.from_flows(np.ones((3, 3)), [9, 9, 9]), 1)},
            "must be of the network's",
        ),
        ({"start": seir.simulate(two(n1=5), 1)}, "other populations"),
        ({"start": seir.simulate(two(), 30), "days": 20}, "must be after day 30"),
    ],
)
def test_a_bad_start_is_named(options, words):
    with pytest.raises(ValueError, match=words):
        seir.simulate(two(), **options)
