import itertools
from unittest.mock import Mock

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse
from scipy.integrate import cumulative_simpson
from scipy.optimize import brentq
from scipy.special import lambertw

from epineighbors import seir
from epineighbors.seir import simulation
from epineighbors.seir.solver import implicit, integration, model, results
from seir import seir_reference as reference

two = seir.two_localities
LINEAR = {"alpha1": 1, "alpha2": 1}


def ring(count, flow=50.0, **options):
    own = np.arange(count)
    flows = sparse.coo_array((flow * (1 + own % 3), (own, (own + 1) % count)), (count, count))
    return seir.from_flows(flows, 1e4 * (1 + own % 5), **options)


@pytest.mark.parametrize(
    ("network", "long_enough"),
    [
        (two(1e-2), 2e3),
        (two(0), 2e3),
        (two(1e-12), 2e3),
        (two(0.05, alpha1=3, alpha2=1, omega21=0.5, omega12=0.2), 2e3),
        (two(omega21=0.9, **LINEAR), 1e4),  # a late second outbreak
        (two(1e-12, omega21=0.955, **LINEAR), 1e6),  # one that peaks after 170 years
        (two(1e-12, omega21=0.95585, **LINEAR), 1e9),  # at the threshold itself
        (two(1e-2, beta0=4.5), 2e3),  # stiff
        (two(0, beta0=25), 2e3),  # S/E falls below round-off
        (two(beta0=0.25), 1e7),  # R0 = 1
        (two(0.05, alpha1=8, beta0=0.3), 1e5),  # locality 2 could sustain cases, but travel drains them
        (
            two(0.1, alpha1=7.6, alpha2=1, omega12=0.4, beta0=0.47, mu=0.17, seed=0.1, n1=33, n2=0.2),
            2e3,
        ),  # fast
        (two(1e-4, beta0=0.5, mu=0.5, delta=0.33, exposed_infectiousness=1, omega21=0.3, **LINEAR), 2e3),
        (two(1e-3, n1=20, n2=0.5, **LINEAR), 2e3),
        (two(1e-3, kappa=5, omega21=0.5, **LINEAR), 2e3),
        (ring(5, alpha=[0, 1, 2, 3, 1], omega=0.5), 5e3),
        (ring(30, alpha=1, omega=0.5), 5e3),  # past the size that is stacked
    ],
)
def test_final_means_final(network, long_enough):
    expected = reference.final_size(network, long_enough)
    assert seir.simulate(network).final_size == pytest.approx(expected, abs=1e-7)


@pytest.mark.parametrize(
    "network",
    [
        two(1e-3, alpha1=1, alpha2=3, omega21=0.2),
        two(1e-2, beta0=4.5),
        two(1e-4, kappa=5, kappa_cases="cumulative", omega21=0.5, **LINEAR),
        two(1e-3, travel="proportional", n1=10, **LINEAR),
        ring(30, flow=1e-3, travel="proportional", kappa=2),
    ],
)
def test_paths_peaks_and_arrivals_match_the_equations_as_printed(network):
    outbreak = seir.simulate(network, days=300.5)
    run = reference.solve(network, 300.5, method="LSODA" if network.r0 > 5 else "DOP853", dense_output=True)

    def shares(days):
        people = run.sol(days).reshape(4, len(network.names), -1)
        return (people / people.sum(axis=0)).transpose(0, 2, 1), people.sum(axis=0).T

    path, population = shares(outbreak.days)
    ours = [outbreak.susceptible, outbreak.exposed, outbreak.infected, outbreak.recovered]
    assert outbreak.days[[0, -1]].tolist() == [0, 300.5]
    np.testing.assert_allclose(ours, path, atol=1e-6)
    np.testing.assert_allclose(outbreak.population, population, rtol=1e-6)
    for place in (0, 1):
        fine = outbreak.peak_day[place] + np.linspace(-0.01, 0.01, 201)
        infected = shares(fine)[0][2, :, place]
        assert fine[infected.argmax()] == pytest.approx(outbreak.peak_day[place], abs=2e-4)
        assert outbreak.peak_infected[place] == pytest.approx(infected.max(), rel=1e-6)
        assert outbreak.peak_infected[place] >= outbreak.infected[:, place].max()
        assert shares([outbreak.arrival_day[place]])[0][2, 0, place] == pytest.approx(1e-4, rel=1e-4)


def test_an_arrival_after_the_first_segment_is_counted_from_day_0():
    network = two(1e-12, omega21=0.5, **LINEAR)
    arrival = seir.simulate(network).arrival_day[1]
    assert arrival > 192  # the first segment's last day
    _, _, infected, _ = reference.solve(network, arrival).y[:, -1].reshape(4, -1) / network.populations
    assert infected[1] == pytest.approx(1e-4, rel=1e-3)


@pytest.fixture
def as_if_large(monkeypatch):
    """Small networks then get sparse arrays, and explicit and implicit steps."""
    monkeypatch.setattr(model, "MAX_DENSE", 1)
    monkeypatch.setattr(integration, "MAX_DENSE", 1)


@pytest.mark.usefixtures("as_if_large")
def test_a_large_stiff_network(monkeypatch):
    monkeypatch.setattr(implicit, "bdf", Mock(wraps=implicit.bdf))
    network = seir.from_flows(np.full((30, 30), 10), np.linspace(1e4, 2e4, 30), beta0=1.9)
    expected = reference.final_size(network, 110, method="DOP853")
    assert (network.mobility / (1 - expected)).max() > 20  # exchanges a day
    assert 1 - seir.simulate(network, 110).final_size == pytest.approx(1 - expected, rel=1e-4)
    assert implicit.bdf.called


def test_plain_seir_size_is_lamberts_w():
    exact = 1 + lambertw(-2.5 * 0.999 * np.exp(-2.5)).real / 2.5
    outbreak = seir.simulate(two(0))
    assert outbreak.final_size == pytest.approx([exact, 0], abs=1e-8)
    assert np.isnan([outbreak.peak_day[1], outbreak.arrival_day[1]]).all()


def test_without_transmission_the_peak_has_a_closed_form():
    outbreak = seir.simulate(two(0, beta0=0))
    assert outbreak.peak_day[0] == pytest.approx(np.log(4 / 3) / (1 / 3 - 1 / 4), abs=1e-5)


def test_a_run_cut_short_peaks_on_its_last_day():
    assert seir.simulate(two(), days=20).peak_day.tolist() == [20, 20]


def test_an_outbreak_that_spares_nobody():
    assert seir.simulate(two(0.05, beta0=25)).final_size == pytest.approx([1, 1], abs=1e-8)


def test_flight_can_drain_a_locality_but_not_overdraw_it():
    outbreak = seir.simulate(two(kappa=20, kappa_cases="cumulative", omega21=0.875, **LINEAR), 1000)
    assert 0 <= outbreak.susceptible[-1, 0] < 1e-4
    np.testing.assert_allclose(outbreak.population.sum(axis=1), 2, atol=1e-6)


def test_a_drained_locality_can_be_followed_long_after_it_has_come_to_rest():
    towns = two(1e-3, kappa=5, kappa_cases="cumulative", alpha1=2, alpha2=2, omega21=1, seed=1e-5)
    outbreak = seir.simulate(towns, 1400)
    assert outbreak.final_size == pytest.approx(seir.simulate(towns, 250).final_size, abs=1e-6)


@pytest.mark.parametrize("kappa", [1, 5])
def test_an_outbreak_ends_though_people_go_on_returning_to_an_emptied_locality(kappa):
    towns = two(0.01, beta0=10, alpha2=30, omega21=0.95, kappa=kappa)
    assert seir.simulate(towns).peak_day[0] == pytest.approx(seir.simulate(towns, 100).peak_day[0], abs=1e-4)


def test_a_peak_at_a_kink_is_not_overshot():
    """Flight drains the origin, whose infectious share rises steeply until nobody is left to flee."""
    towns = two(1e-3, beta0=0.45, delta=0.025, mu=0.5, kappa=20)
    outbreak = seir.simulate(towns, 120)
    days = outbreak.peak_day[0] + np.linspace(-1, 1, 9)
    highest = max(seir.simulate(towns, day).infected[-1, 0] for day in days)
    assert highest - 0.02 < outbreak.peak_infected[0] < highest + 1e-4


def test_no_seed_no_outbreak():
    assert seir.simulate(two(seed=0)).final_size.tolist() == [0, 0]


def test_an_outbreak_crosses_a_chain_of_faint_links_and_a_place_that_resists_it():
    flows = np.diag([1e-12, 1e-12], 1)
    network = seir.from_flows(flows, [1, 1, 1], alpha=[0, 9, 0], omega=[0, 1, 0])
    assert seir.simulate(network).final_size[2] == pytest.approx(seir.origin_bound(2.5), abs=1e-6)


def test_a_long_chain_of_outbreaks_is_not_taken_for_an_endemic_disease():
    outbreak = seir.simulate(seir.from_flows(np.diag([1e-6] * 89, 1), np.ones(90)))
    assert outbreak.final_size[1:] == pytest.approx(seir.origin_bound(2.5), abs=1e-5)


@given(
    mobility=st.sampled_from([0, 1e-12, 1e-8, 1e-5, 1e-2, 0.08]),
    beta0=st.sampled_from([0.1, 0.3, 0.625, 2.5, 4.5, 25]),
    alpha1=st.floats(0, 5),
    alpha2=st.floats(0, 5),
    omega21=st.floats(0, 1),
    kappa=st.sampled_from([0, 0, 5]),
)
def test_nobody_is_lost_or_negative(**scenario):
    outbreak = seir.simulate(two(**scenario))
    parts = np.array([outbreak.susceptible, outbreak.exposed, outbreak.infected, outbreak.recovered])
    assert parts.min() >= 0
    np.testing.assert_allclose(parts.sum(axis=0), 1, atol=1e-12)
    np.testing.assert_allclose(outbreak.population.sum(axis=1), 2, atol=1e-8)
    assert outbreak.recovered[-1] == pytest.approx(outbreak.final_size, abs=1e-6)
    # Shares are divided by their sum, so they cannot show a leak. Eq. 4 can.
    infected, recovered = (part * outbreak.population for part in (outbreak.infected, outbreak.recovered))
    by_eq_4 = two().delta * cumulative_simpson(infected, x=outbreak.days, axis=0, initial=0)
    np.testing.assert_allclose(recovered, by_eq_4, atol=1e-3 * recovered.max())


@pytest.mark.parametrize("excess", [-1e-4, 1e-6, 1e-4, 1e-2])
def test_a_peak_that_barely_reaches_the_arrival_level(excess):
    def infected(day):  # per head of the seed, without transmission
        return 4 * (np.exp(-day / 4) - np.exp(-day / 3))

    peak = 12 * np.log(4 / 3)
    seed = 1e-4 * (1 + excess) / infected(peak)
    exact = brentq(lambda day: seed * infected(day) - 1e-4, 0, peak) if excess > 0 else np.nan
    assert seir.simulate(two(0, beta0=0, seed=seed)).arrival_day[0] == pytest.approx(
        exact, abs=1e-3, nan_ok=True
    )


def test_implicit_steps_give_what_the_equations_give(request):
    """Flows span eight powers of ten, so that the late outbreaks start from the faintest traces. Some
    places distance, so that they stay full of people beside places that are emptied."""
    random = np.random.default_rng(0)
    flows = 10 ** random.uniform(-6, 2, (30, 30)) * (random.random((30, 30)) < 0.1)
    network = seir.from_flows(flows, np.full(30, 1e4), beta0=4.5, alpha=np.arange(30) % 3 * 2)
    by_lsoda = seir.simulate(network, 80)
    request.getfixturevalue("as_if_large")
    outbreak = seir.simulate(network, 80)
    assert outbreak.final_size == pytest.approx(reference.final_size(network, 80), abs=1e-7)
    assert outbreak.peak_day == pytest.approx(by_lsoda.peak_day, abs=1e-4, nan_ok=True)


@pytest.mark.parametrize("beta0", [0.625, 4.5])
def test_round_off_starts_no_outbreak_where_nobody_can_bring_one(beta0):
    flows = np.kron(np.eye(2), np.random.default_rng(0).uniform(0, 50, (9, 9)))
    outbreak = seir.simulate(seir.from_flows(flows, np.full(18, 1e4), beta0=beta0), 3000)
    assert not outbreak.final_size[9:].any()


def two_islands(count, **options):
    """Odd and even localities have no link. Some are all but emptied, beside others that distance."""
    random = np.random.default_rng(0)
    is_linked = (random.random((count, count)) < 12 / count) & (
        np.indices((count, count)).sum(axis=0) % 2 == 0
    )
    flows = 10 ** random.uniform(-2, 3.3, (count, count)) * is_linked
    people, alpha = random.uniform(1e4, 1e5, count), random.choice([0, 1, 3], count)
    return seir.from_flows(flows, people, alpha=alpha, **options)


@pytest.mark.parametrize("beta0", [0.26, 1.5, 4.5])
def test_implicit_steps_grow_long_once_an_outbreak_is_past_and_spare_the_other_island(
    beta0, monkeypatch, request
):
    network = two_islands(40, beta0=beta0, omega=0.1)
    by_lsoda = seir.simulate(network, 100_000)
    request.getfixturevalue("as_if_large")
    call, calls = model.Model.__call__, itertools.count()

    def counted(*arguments):
        assert next(calls) < 40_000, "fewer than one for every two days"
        return call(*arguments)

    monkeypatch.setattr(model.Model, "__call__", counted)
    sizes = seir.simulate(network, 100_000).final_size
    assert sizes == pytest.approx(by_lsoda.final_size, abs=1e-6)
    assert sizes[::2].all() and not sizes[1::2].any()


@pytest.mark.usefixtures("as_if_large")
def test_implicit_steps_that_get_nowhere_end_in_an_error(monkeypatch):
    monkeypatch.setattr(implicit, "MAX_STEPS", 50)
    with pytest.raises(RuntimeError, match="The solver failed between days"):
        seir.simulate(two_islands(40), 100_000)


@pytest.mark.thorough
def test_the_strongest_flight_can_be_swept():
    towns = [two(0.01, kappa=20, kappa_cases="cumulative", omega21=w, **LINEAR) for w in np.linspace(0, 1, 9)]
    alone = [seir.simulate(each, 1000).final_size for each in towns[::4]]
    np.testing.assert_allclose(seir.simulate_many(towns, 1000).final_size[::4], alone, atol=1e-6)


@pytest.mark.parametrize("days", [None, 150])
def test_each_scenario_keeps_its_accuracy_in_a_crowd(days, monkeypatch):
    monkeypatch.setattr(simulation, "BATCH", 256)
    hard = [two(omega21=0.9, **LINEAR), two(1e-12), two(1e-2, beta0=4.5), two(1e-3, kappa=5)]
    sweep = seir.simulate_many([*[two(beta0=0.1)] * 150, *hard, *[two(0)] * 150], days)
    for row, network in enumerate(hard, 150):
        assert sweep.final_size[row] == pytest.approx(reference.final_size(network, days or 1e4), abs=1e-7)
        assert sweep.peak_day[row] == pytest.approx(seir.simulate(network, days).peak_day, abs=1e-3)


def test_a_fast_companion_does_not_cut_a_slow_outbreak_short():
    slow = two(0, beta0=0.44, mu=0.036, delta=0.94, seed=0.5)
    sweep = seir.simulate_many([slow, two(0, beta0=0.44, mu=4)])
    assert sweep.final_size[0] == pytest.approx(reference.final_size(slow, 1e4), abs=1e-7)


def test_stacked_and_large_solvers_agree(monkeypatch, request):
    networks = [ring(6, flow=0.1, alpha=1, omega=0.9), ring(6, alpha=1, omega=0.9), ring(6, beta0=4.5)]
    stacked = seir.simulate_many(networks)
    monkeypatch.setattr(simulation, "MAX_STACKED", 2)
    request.getfixturevalue("as_if_large")
    alone = seir.simulate_many(networks)
    np.testing.assert_allclose(stacked.final_size, alone.final_size, atol=1e-7)
    np.testing.assert_allclose(stacked.peak_day, alone.peak_day, atol=1e-3)


def test_a_long_path_is_thinned_but_its_outcomes_are_not(monkeypatch):
    network = two(omega21=0.9, **LINEAR)
    whole = seir.simulate(network)
    monkeypatch.setattr(results, "PATH_LIMIT", 300)
    thin = seir.simulate(network)
    assert len(thin.days) <= 152 < len(whole.days)
    assert thin.table().equals(whole.table())
    np.testing.assert_allclose(thin.infected, whole.infected[np.isin(whole.days, thin.days)])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: seir.simulate(two(), days=0), "days is 0.0"),
        (lambda: seir.simulate_many([]), "empty"),
        (lambda: seir.simulate_many([two(), ring(3)]), "same number"),
        (lambda: seir.simulate([two()]), "must be a Network"),
    ],
)
def test_bad_runs_are_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("count", [2, 7, 30])
def test_watching_the_worst_agrees_with_the_printed_equations(count):
    draw = np.random.default_rng(count)
    flows = draw.uniform(1, 50, (count, count)) * (draw.random((count, count)) < 3 / count)
    options = {"alpha": draw.uniform(0.5, 3, count), "omega": draw.uniform(0, 1, count)}
    rules = [seir.from_flows(flows, [1e5] * count, watch=rule, **options) for rule in ("worst", "flows")]
    expected = [reference.final_size(network, 300, rtol=1e-9) for network in rules]
    assert np.abs(expected[0] - expected[1]).max() > 0.01
    np.testing.assert_allclose(seir.simulate_many(rules, 300).final_size, expected, atol=1e-6)
    np.testing.assert_allclose(seir.simulate(rules[0], 300).final_size, expected[0], atol=1e-6)


def test_a_rule_for_watching_is_checked():
    with pytest.raises(ValueError, match="watch is 'best'; it must be one of 'flows', 'worst'"):
        seir.from_flows([[0, 1], [1, 0]], [10, 10], watch="best")


def test_watching_never_hurts_beside_an_origin_that_responds_no_more_strongly():
    """The conclusion of `awareness-map`, far outside its maps."""
    rng, inwards, watching = np.random.default_rng(0), [], []
    for _ in range(100):
        alpha1, alpha2 = np.sort(rng.uniform(0, 10, 2))
        towns = {"alpha1": alpha1, "alpha2": alpha2, "beta0": rng.uniform(1.1, 8) / 4}
        mobility = 10 ** rng.uniform(-9, np.log10(0.2))
        inwards.append(seir.two_localities(mobility, **towns))
        watching.append(seir.two_localities(mobility, omega21=rng.uniform(), **towns))
    before, after = (seir.simulate_many(scenarios).final_size[:, 1] for scenarios in (inwards, watching))
    assert (after < before + 1e-6).all()
    assert (after < before - 0.01).any()
