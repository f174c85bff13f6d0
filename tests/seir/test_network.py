import numpy as np
import pytest

from epineighbors import seir


def test_flows_are_averaged_and_attention_follows_them():
    flows = [[99, 30, 0, 0], [10, 0, 60, 0], [0, 60, 0, 0], [0, 0, 0, 5]]
    network = seir.from_flows(flows, [100, 200, 300, 400], names="abcd", origin="c", omega=0.4)
    links = zip(network.source, network.target, network.flow, network.attention, strict=True)
    assert {(i, j): (flow, round(weight, 9)) for i, j, flow, weight in links} == {
        (0, 1): (20, 0.4),
        (1, 0): (20, 0.1),
        (1, 2): (60, 0.3),
        (2, 1): (60, 0.4),
    }
    assert network.imbalance == pytest.approx(20 / 160)
    assert network.seed.tolist() == [0, 0, 1e-3, 0]
    assert network.mobility == pytest.approx([0.2, 0.4, 0.2, 0])


def test_a_locality_without_flows_watches_itself():
    alone = seir.simulate(seir.from_flows([[0]], [500], alpha=1, omega=1)).final_size[0]
    assert alone == pytest.approx(seir.simulate(seir.two_localities(0, alpha1=1)).final_size[0], abs=1e-8)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("mobility", -1e-5),
        ("mobility", 2.0),
        ("mobility", "1e-5"),
        ("alpha1", float("nan")),
        ("omega21", 1.5),
        ("beta0", float("inf")),
        ("mu", 0.0),
        ("delta", None),
        ("travel", "by air"),
        ("kappa_cases", "all"),
    ],
)
def test_a_bad_value_is_named(name, value):
    with pytest.raises(ValueError, match=f"{name} is {value!r}; it must be"):
        seir.two_localities(**{name: value})


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flows": [[0, -1], [1, 0]]}, "flows is -1"),
        ({"flows": np.ones((3, 3))}, "2 x 2"),
        ({"flows": np.full((2, 2), 1e9)}, "Check the scale"),
        ({"populations": [1, 0]}, "populations is 0"),
        ({"names": ["a", "a"]}, "each once"),
        ({"names": ["Ohio", "Iowa"], "origin": "Ohoi"}, "such as 'Ohio'"),
        ({"alpha": [1, 2, 3]}, "alpha has shape"),
    ],
)
def test_a_bad_network_is_refused(change, message):
    with pytest.raises(ValueError, match=message):
        seir.from_flows(**{"flows": np.ones((2, 2)), "populations": [9, 9], **change})
