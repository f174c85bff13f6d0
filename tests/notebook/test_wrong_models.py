"""Each central claim, and each headline result of ours, must change its verdict under a wrong model."""

import re
from dataclasses import replace

import numpy as np
import pytest

from cells import code, needed_for
from epineighbors import beyond
from epineighbors.notebook import Page
from epineighbors.quarantine import Game, comparison, equilibria, mixed, optimum
from epineighbors.quarantine.solver.dynamics import Dynamics
from epineighbors.seir.solver.model import Model
from epineighbors_tools.notebook import checks
from epineighbors_tools.publishing import claims
from kernels import shell


def towns_with(**wrong):
    def changed(network):
        return replace(network, **{name: spoil(getattr(network, name)) for name, spoil in wrong.items()})

    def patch(monkeypatch):
        build = Model.__init__

        def build_wrongly(model, networks, *equations):
            build(model, list(map(changed, networks)), *equations)
            model.networks = networks  # or else a sweep would spoil them again as it drops scenarios

        monkeypatch.setattr(Model, "__init__", build_wrongly)
        ensemble = beyond.ensemble
        monkeypatch.setattr(beyond, "ensemble", lambda net, *args, **kw: ensemble(changed(net), *args, **kw))

    return patch


def imports_of(wrong):
    def patch(monkeypatch):
        right = Game.matrix.fget
        matrix = property(lambda game: np.where(np.eye(2), right(game), wrong(right(game))))
        monkeypatch.setattr(Game, "matrix", matrix)

    return patch


def more_travel_among_many(factor):
    def apply(monkeypatch):
        right = beyond.World.identical
        monkeypatch.setattr(
            beyond.World, "identical", lambda count, share, **others: right(count, factor * share, **others)
        )

    return apply


def a_planner_who_forgets_the_delay(monkeypatch):
    right = optimum.optimal_days
    for module in (optimum, equilibria, comparison, mixed):
        monkeypatch.setattr(module, "optimal_days", lambda game: right(replace(game, delay=0)))


def cycles_a_day_too_long(monkeypatch):
    right = Dynamics.length
    monkeypatch.setattr(Dynamics, "length", lambda *args: right(*args) + 1)


def governments_that_care_for_both(monkeypatch):
    right = Dynamics.payoffs

    def shared(model, t1, t2):
        return np.array([np.tensordot(optimum.population_shares(model.game), right(model, t1, t2), 1)] * 2)

    monkeypatch.setattr(Dynamics, "payoffs", shared)


def people_who_never_forget(monkeypatch):
    right = beyond.simulate_with_memory
    monkeypatch.setattr(
        beyond, "simulate_with_memory", lambda net, memory, days: right(net, memory=np.inf, days=days)
    )


def a_lesson_with(wrong, *, in_place_of):
    """For a model that is written out in its chapter."""

    def patch(monkeypatch):
        right = code

        def misprinted(*args, **options):
            cells = right(*args, **options)
            assert sum(cell.count(in_place_of) for cell in cells) == 1
            return [cell.replace(in_place_of, wrong) for cell in cells]

        monkeypatch.setitem(globals(), "code", misprinted)

    return patch


WRONG = {
    "eksin-lag-middle": towns_with(flow=lambda flow: 2 * flow),
    "eksin-cuts-strong": towns_with(alpha=lambda alpha: alpha / 2),
    "eksin-lower-bound": towns_with(alpha=lambda alpha: 2 * alpha),
    "eksin-threshold-simulated": towns_with(attention=lambda share: 0.8 * share),
    "eksin-upper-bound": towns_with(attention=lambda share: 0.8 * share),
    "eksin-crossing": towns_with(attention=lambda share: 0.8 * share),
    "eksin-benefit-falls": towns_with(flow=lambda flow: 1e-7 / np.maximum(flow, 1e-5)),  # travel upside down
    "lampert-early-case1": imports_of(lambda rate: 10 * rate),
    "lampert-printed-above": imports_of(lambda rate: 10 * rate),
    "lampert-sooner": governments_that_care_for_both,
    "lampert-identical-below": a_planner_who_forgets_the_delay,
    "lampert-loss-rises": imports_of(lambda rate: np.minimum(rate, 0.002)),
    "lampert-at-most-one": imports_of(lambda rate: rate / 5),
    "ours-threshold-agrees": cycles_a_day_too_long,
    "ours-race-formula": cycles_a_day_too_long,
    "ours-worst-works": towns_with(alpha=lambda alpha: alpha / 2),
    "ours-memory-herd-immunity": people_who_never_forget,
    "ours-memory-buys-time": a_lesson_with("[0, 1 - omega21]", in_place_of="[omega21, 1 - omega21]"),
    "ours-memory-costs-later": a_lesson_with("np.maximum(attention @ C, C)", in_place_of="attention @ C"),
    "ours-memory-cuts-overshoot": towns_with(attention=lambda share: 0 * share),
    "ours-horizon-two-years": imports_of(lambda rate: rate / 2),
    "ours-turns-help-both": imports_of(lambda rate: rate / 10),
    "ours-escape-runs": towns_with(flow=lambda flow: 10 * flow),
    "ours-escape-warned": towns_with(alpha=lambda alpha: alpha / 2),
    "ours-many-agrees": more_travel_among_many(1.05),
    "ours-remedies-work": more_travel_among_many(2),
    "ours-too-little": towns_with(flow=lambda flow: flow / 1000),
    "ours-too-much": towns_with(attention=lambda share: 0 * share),
}


def test_every_central_claim_and_headline_result_has_a_wrong_model():
    headlines = {claim.id for claim in claims.ledger().values() if claim.paper == "ours" and claim.has_test}
    assert WRONG.keys() == headlines | {claim.id for claim in claims.ledger().values() if claim.central}


def recording_cell(cells, name):
    """The index of the cell that records a claim. Its id may be written out, or made by an f-string."""
    for index, cell in enumerate(cells):
        for written in re.findall(r'claim\(\s*f?"([^"]+)"', cell):
            if re.fullmatch(re.sub(r"\{\w+\}", r"\\w+", written), name):
                return index
    raise LookupError(name)


@pytest.mark.thorough
@pytest.mark.parametrize("name", WRONG)
def test_a_wrong_model_turns_the_verdict(name, monkeypatch, tmp_path):
    claim, recorded = claims.ledger()[name], {}
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Page, "explorer", lambda *_, **__: None)
    monkeypatch.setattr(checks, "show", lambda _, **facts: recorded.update({facts.get("claim"): facts}))
    WRONG[name](monkeypatch)
    cells = code(claim.chapter, without=["solution"])
    with shell() as run:
        for cell in needed_for(cells, recording_cell(cells, name)):
            run(cell, may_fail=True)  # other claims may have no value in such a model
    values = recorded[name]["values"]
    assert [value is not None for value in values] == claim.needs
    assert claim.verdict(*values) != claim.expected
