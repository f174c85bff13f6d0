"""Eksin, Ndeffo-Mbah and Weitz: an SEIR network in which people react to outbreaks next door."""

from .network import Network, from_flows, two_localities

__all__ = ["Network", "from_flows", "two_localities"]
