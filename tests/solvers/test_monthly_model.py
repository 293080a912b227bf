"""The monthly MILP as a user gets it from ``build_model``, and ``result_from``."""

import re
from dataclasses import replace
from itertools import product
from pathlib import Path

import numpy as np
import pyomo.environ as pyo
import pytest
from enumeration import enumerate_plans
from pyomo.contrib.solver.solvers.highs import Highs
from samples import company_case, day, odd_case, plain_case, seeds, stored, tiny_monthly_case

from trawlplan.model import NoPlanError, Objective, Options, Pin, Stage, UsageError, Zone
from trawlplan.model.milp.monthly import MONTHLY
from trawlplan.solvers import build_model, result_from, solve
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp import whole
from trawlplan.solvers.solve import exported_model
from trawlplan.solvers.years.listed import listed_years


def solved(model):
    Highs().solve(model, rel_gap=0.0, threads=1)
    return model


def with_money(case):
    return replace(
        case,
        zones={name: replace(zone, price=125_000.0 - 30_000 * i) for i, (name, zone) in enumerate(case.zones.items())},
        types={name: replace(kind, ground_day_cost=9e5, transit_day_cost=7e5) for name, kind in case.types.items()},
    )


@pytest.mark.parametrize("seed", seeds(30, first=200))
def test_its_optimum_is_that_of_enumeration_in_tonnes_and_in_money(seed):
    case = with_money(tiny_monthly_case(seed))
    plans = enumerate_plans(case)
    model = solved(build_model(case))
    result = result_from(model)
    assert pyo.value(model.objective) == pytest.approx(plans.catch_and_days()[0], abs=1e-3)
    assert result.catch_t == pytest.approx(pyo.value(model.objective), abs=1e-3)
    for use in result.replay.quotas:
        assert model.catch[use.enterprise, use.fishery].value == pytest.approx(use.catch_t, abs=1e-3)

    prices = [case.zones[zone].price for _enterprise, zone in case.quotas_t]
    model = solved(build_model(case, Options(objective=Objective.PROFIT)))
    assert pyo.value(model.objective) == pytest.approx((plans.landed_t @ prices - plans.cost).max(), abs=100)
    assert result_from(model).replay.margin == pytest.approx(pyo.value(model.objective), abs=100)


@pytest.mark.parametrize("seed", seeds(40))
def test_a_vessel_can_have_just_the_years_that_its_calendar_allows(seed):
    """At random gains for each fishery and month, the model's best year must be the best of the listed ones."""
    case = company_case(seed, 1, flexible=False) if seed % 2 else odd_case(seed, 1, months=12, roads=1, zones=2)
    problem = Encoding(case, whole_months=True).problem
    years = np.array(list(listed_years(problem, 0)))
    model = build_model(case)
    chance = np.random.default_rng(seed)
    for _draw in range(4):
        gain = np.vstack([chance.normal(0.4, size=(problem.fishery_count, 12)), np.zeros(12)])  # the last is AWAY
        model.objective.expr = sum(
            gain[list(case.fisheries).index(fishery), month - 1] * entry
            for (_vessel, fishery, _road, month), entry in model.x.items()
        )
        best = gain[years, np.arange(12)].sum(axis=1).max()
        assert pyo.value(solved(model).objective) == pytest.approx(best, abs=1e-5)


def test_every_combination_has_an_entry_and_those_that_cannot_be_chosen_are_fixed():
    case = replace(stored("company-3"), flexible_voyages=False)
    model = build_model(case)
    assert isinstance(model, pyo.ConcreteModel)
    assert (list(model.vessels), list(model.fisheries)) == (list(case.vessels), list(case.fisheries))
    assert list(model.roads) == [(name, road or "") for name, each in case.fisheries.items() for road in each.places]
    assert set(model.x) == {(v, *road, m) for v, road, m in product(model.vessels, model.roads, range(1, 13))}
    assert set(model.ground_days) == set(product(model.vessels, model.fisheries, range(1, 13)))
    assert set(model.catch) == set(product(model.enterprises, model.fisheries))
    assert all(entry.is_binary() for entry in model.x.values())
    vessel = next(iter(case.vessels))
    assert model.x[vessel, "North Kuril", "1", 2].fixed
    assert not model.x[vessel, "North Kuril", "1", 7].fixed


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(4))
def test_one_vessel_a_road_is_the_optimum_of_a_crowding_table_with_one_row(seed):
    case = odd_case(seed, vessels=6, months=6, roads=2, zones=2)
    case = replace(case, factors=(1.1, 1.0, 0.9), quotas_t={key: 3 * tonnes for key, tonnes in case.quotas_t.items()})
    model = build_model(case)
    model.one_road = pyo.Constraint(
        model.roads, model.months, rule=lambda m, f, r, month: sum(m.x[v, f, r, month] for v in m.vessels) <= 1
    )
    result = result_from(solved(model))
    one_row = solve(replace(case, factors=(1.1,)), Options(whole_months=True, time_limit_s=120))
    assert result.catch_t == pytest.approx(one_row.bound_whole_months_t, abs=2e-3)
    assert result.catch_t < result_from(solved(build_model(case))).catch_t - 1
    assert max(ground_day.vessels_on_road for ground_day in result.replay.days) == 1


def test_the_result_names_the_users_solver_claims_no_bound_and_has_both_baselines():
    result = result_from(solved(build_model(plain_case("A")).clone()))
    assert [(run.stage, run.solver) for run in result.stages] == [(Stage.MONTHLY_MILP, "user")]
    assert (result.bound_t, result.constrained) == (None, False)
    assert result.catch_t >= result.baseline_same_limits.catch_t - 1e-6 > 0


def test_what_result_from_refuses():
    model = build_model(plain_case("A"))
    with pytest.raises(UsageError, match="has no solution"):
        result_from(model)
    with pytest.raises(UsageError, match="build_model"):
        result_from(pyo.ConcreteModel())

    solved(model)
    model.stay_home = pyo.Constraint(expr=sum(model.x.values()) == 0)
    with pytest.raises(NoPlanError, match="added constraint stay_home"):
        result_from(model)
    for month in range(1, 13):
        for road in model.roads:
            model.x["A", *road, month].set_value(int(road[0] == "South" and 2 <= month <= 9), skip_validation=True)
    with pytest.raises(NoPlanError, match=r"breaks a rule.*endurance is 100"):
        result_from(model)
    model.x["A", "North", "1", 5].value = 1
    with pytest.raises(NoPlanError, match="A is on two roads in month 5"):
        result_from(model)
    model.x["A", "North", "1", 5].set_value(0.5, skip_validation=True)
    with pytest.raises(NoPlanError, match="must be 0 or 1"):
        result_from(model)


def test_what_build_model_refuses():
    with pytest.raises(UsageError, match="Set flexible_voyages to no"):
        build_model(stored("company-3"))
    with pytest.raises(UsageError, match="needs a price"):
        build_model(plain_case(), Options(objective=Objective.PROFIT))
    pin = Pin(vessel="A", zone="North", road="1", start=day("03-31"), end=day("06-01"))
    with pytest.raises(UsageError, match="Pinned"):
        build_model(plain_case(pins=(pin,)))


@pytest.mark.slow
def test_a_case_that_is_too_large_is_refused_before_it_is_built():
    roads = tuple(map(str, range(200)))
    case = plain_case([f"V{n}" for n in range(100)])
    case = replace(case, zones={**case.zones, "North": Zone(name="North", roads=roads)})
    for attempt in (build_model, lambda case: solve(case, constraints=lambda _model: None)):
        with pytest.raises(UsageError, match="too large for the monthly MILP"):
            attempt(case)


def test_whole_months_then_fall_back_to_the_road_model_and_say_so(monkeypatch):
    monkeypatch.setattr(whole, "MOST_MONTHLY_VARIABLES", 10)
    options = Options(whole_months=True, work_limit=0.5, time_limit_s=600)
    exported = exported_model(stored("paper-example"), ".lp", options)
    assert exported.too_large_for_months
    assert b"takes_road(" in exported.content
    result = solve(plain_case("A"), options)
    assert result.too_large_for_months
    assert Stage.MONTHLY_MILP not in [run.stage for run in result.stages]


def test_the_docs_print_every_component_under_its_name_and_number():
    page = (Path(__file__).parents[2] / "docs" / "mathematics.md").read_text(encoding="utf-8")
    for component in MONTHLY.component_objects((pyo.Var, pyo.Param)):
        assert f"`{component.name}" in page
    source = Path(__file__).parents[2].joinpath("model", "milp", "monthly.py").read_text(encoding="utf-8")
    numbered = re.findall(r'def (\w+)\(.*\n    """\((\d+)\)', source)
    assert len(numbered) == len(list(MONTHLY.component_objects((pyo.Constraint, pyo.Objective))))
    for name, number in numbered:
        assert f"| ({number}) | `{name}` |" in page
