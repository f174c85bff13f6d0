"""Eksin, Ndeffo-Mbah and Weitz: an SEIR network in which people react to outbreaks next door."""

from .bounds import (
    awareness_threshold,
    neighbour_bound,
    neighbour_r0,
    origin_bound,
    simulated_threshold,
    size_relation,
)
from .network import Network, from_flows, two_localities
from .reading import read_network
from .simulation import Outbreak, Outcomes, simulate, simulate_many

__all__ = [
    "Network",
    "Outbreak",
    "Outcomes",
    "awareness_threshold",
    "from_flows",
    "neighbour_bound",
    "neighbour_r0",
    "origin_bound",
    "read_network",
    "simulate",
    "simulate_many",
    "simulated_threshold",
    "size_relation",
    "two_localities",
]
