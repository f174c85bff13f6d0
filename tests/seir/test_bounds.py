import math

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.special import lambertw

from epineighbors import seir


@pytest.mark.parametrize("r0", [1 + 1e-9, 1.001, 2.5, 18, 1000])
def test_closed_forms_of_the_origin_bound(r0):
    assert seir.origin_bound(r0, 1) == pytest.approx(1 - 1 / r0, rel=1e-6)
    quadratic_root = (1 + math.sqrt(1 + 8 * r0)) / (4 * r0)  # α = 2: 2 R0 S² = 1 + S
    assert seir.origin_bound(r0, 2) == pytest.approx(1 - quadratic_root, rel=1e-6)


@pytest.mark.parametrize("alpha", [0, 1e-300, 1e-12])
@pytest.mark.parametrize("r0", [1.01, 2.5, 18])
def test_no_distancing_is_plain_seir(r0, alpha):
    assert seir.origin_bound(r0, alpha) == pytest.approx(
        1 + lambertw(-r0 * math.exp(-r0)).real / r0, abs=1e-10
    )


def test_edges():
    assert seir.origin_bound(1, 2) == seir.origin_bound(0) == seir.neighbour_bound(0.9, 1, 1, 0) == 0
    assert seir.awareness_threshold(0.9, 1, 0) == 0
    assert seir.awareness_threshold(2.5, 1, 0) == math.inf
    assert seir.awareness_threshold(2.5, 1, 1) == pytest.approx(1)
    assert seir.awareness_threshold(2.5, 3, 1) > 1


@given(r0=st.floats(1.3, 6), alpha1=st.floats(0, 5), alpha2=st.floats(0, 5), omega21=st.floats(0, 1))
def test_both_bounds_hold_at_vanishing_mobility(r0, alpha1, alpha2, omega21):
    network = seir.two_localities(1e-12, beta0=r0 / 4, alpha1=alpha1, alpha2=alpha2, omega21=omega21)
    origin, neighbour = seir.simulate(network).final_size
    assert origin >= seir.origin_bound(r0, alpha1)
    assert neighbour <= seir.neighbour_bound(r0, alpha1, alpha2, omega21) + 1e-5
    assert seir.size_relation(1 - seir.origin_bound(r0, alpha1), r0, alpha1) == pytest.approx(0, abs=1e-12)


def test_the_threshold_is_where_the_neighbours_r0_is_one():
    assert seir.neighbour_r0(4, 2, 3, seir.awareness_threshold(4, 2, 3)) == pytest.approx(1)


def test_simulated_threshold_tends_to_its_limit_without_travel():
    origin = seir.simulate(seir.two_localities(0, alpha1=1)).final_size[0]
    limit = (1 - 2.5 ** (-1 / 3)) / origin
    found = seir.simulated_threshold(size=1e-4, mobility=1e-12, alpha1=1, alpha2=3)
    assert found == pytest.approx(limit, abs=1e-4)


def test_simulated_threshold_edges():
    assert seir.simulated_threshold(alpha1=3, alpha2=1) == math.inf
    assert seir.simulated_threshold(beta0=0.1) == 0
