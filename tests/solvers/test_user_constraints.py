"""``solve(case, constraints=f)``: no plan that breaks them is returned, by any step."""

import random
from collections import Counter, defaultdict
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import numpy as np
import pyomo.environ as pyo
import pytest
from enumeration import enumerate_plans, open_months, roads_of
from pyomo.contrib.solver.solvers.highs import Highs
from samples import odd_case, plain_case, seeds, stored, tiny_monthly_case

from trawlplan.model import Method, NoPlanError, Options, Stage, UsageError
from trawlplan.reports.verdict import verdict
from trawlplan.solvers import build_model, solve

ON_MONTHS = Options(whole_months=True, time_limit_s=120)
TO_THE_DAY = Options(work_limit=1.5, time_limit_s=600)


def figures_of(result):
    """Give the replay's figures under the model's names."""
    days = result.replay.days
    return SimpleNamespace(
        x=Counter({(day.vessel, day.fishery, day.road, day.day.month): 1 for day in days}),
        ground_days=Counter((day.vessel, day.fishery, day.day.month) for day in days),
        catch=defaultdict(float, {(use.enterprise, use.fishery): use.catch_t for use in result.replay.quotas}),
    )


def figures_of_all(case, plans):
    """Give the same for every plan at once."""

    def days(vessel, month, is_there):
        def in_year(year):
            return sum(stay.days for stay in year if stay.start.month == month and is_there(stay))

        return plans.of_years(vessel, in_year)

    x, ground_days = {}, {}
    for vessel, (zone, road), month in product(case.vessels, roads_of(case), open_months(case)):
        x[vessel, zone, road, month] = np.sign(days(vessel, month, lambda stay: (stay.zone, stay.road) == (zone, road)))  # noqa: B023
        ground_days[vessel, zone, month] = days(vessel, month, lambda stay: stay.zone == zone)  # noqa: B023
    return SimpleNamespace(x=x, ground_days=ground_days, catch=dict(zip(case.quotas_t, plans.landed_t.T, strict=True)))


def random_constraints(case, seed):
    """Each is a family, some of its indices with coefficients, and the most that their sum may be."""
    chance = random.Random(seed)
    places = [(v, *road, m) for v, road, m in product(case.vessels, roads_of(case), open_months(case))]
    vessel_months = list(product(case.vessels, case.zones, open_months(case)))
    quota = chance.choice(list(case.quotas_t))
    choices = [
        ("x", dict.fromkeys(chance.sample(places, len(places) // 2), 1), chance.randint(0, 2)),
        ("x", dict.fromkeys(chance.sample(places, 3), -1), -1),
        ("x", dict(zip(chance.sample(places, 2), (1, -1), strict=True)), 0),
        (
            "ground_days",
            dict.fromkeys(chance.sample(vessel_months, len(vessel_months) // 2), 1),
            chance.randint(20, 70),
        ),
        ("ground_days", dict.fromkeys(chance.sample(vessel_months, 3), -1), -chance.randint(10, 40)),
        ("catch", {quota: 1}, chance.uniform(0.2, 0.9) * case.quotas_t[quota]),
        ("catch", {key: chance.choice((1, -1)) for key in case.quotas_t}, chance.uniform(0, 300)),
    ]
    return chance.sample(choices, 3)


def left_side(figures, family, coefficients):
    return sum(coefficient * getattr(figures, family)[index] for index, coefficient in coefficients.items())


@pytest.mark.parametrize("seed", seeds(36))
def test_random_constraints_are_kept_and_on_whole_months_give_the_optimum_of_enumeration(seed):
    case = tiny_monthly_case(seed)
    constraints = random_constraints(case, seed)

    def add_them(model):
        model.mine = pyo.ConstraintList()
        for family, coefficients, most in constraints:
            model.mine.add(left_side(model, family, coefficients) <= most)

    plans = enumerate_plans(case)
    figures = figures_of_all(case, plans)
    keeps_them = np.all([left_side(figures, *terms) <= most + 1e-9 for *terms, most in constraints], axis=0)
    if not keeps_them.any():
        with pytest.raises(NoPlanError, match="No plan of whole months can keep"):
            solve(case, TO_THE_DAY, constraints=add_them)
        return
    _kept, catch_t, minus_days = plans.best(keeps_them.astype(float), plans.landed_t.sum(axis=1), -plans.days)

    on_months, to_the_day = (solve(case, options, constraints=add_them) for options in (ON_MONTHS, TO_THE_DAY))
    assert (on_months.catch_t, on_months.ground_days) == pytest.approx((catch_t, -minus_days), abs=1e-3)
    assert to_the_day.bound_t + 1e-6 >= to_the_day.catch_t >= 0.99 * catch_t
    for result, (*terms, most) in product((on_months, to_the_day), constraints):
        assert left_side(figures_of(result), *terms) <= most + 1e-3
        assert result.options.method == Method.MILP_ONLY


def test_tidying_does_not_undo_a_road_change_that_is_asked_for():
    def change_road(model):
        model.x["A", "North", "1", 6].fix(1)
        model.x["A", "North", "2", 7].fix(1)

    result = solve(plain_case("A"), TO_THE_DAY, constraints=change_road)
    x = figures_of(result).x
    assert (x["A", "North", "1", 6], x["A", "North", "2", 7]) == (1, 1)
    assert "keeps the added constraints" in verdict(result)


def test_a_constraint_may_tie_fisheries_that_share_no_vessel_and_may_have_variables_of_its_own():
    case = plain_case(vessel_days={("A", "North"): None, ("B", "South"): None})

    def one_fishery_alone(model):
        model.one_road = pyo.Var(domain=pyo.Binary)  # the road model has constraints of this name
        model.north = pyo.Constraint(expr=model.catch["E", "North"] <= 1e5 * model.one_road)
        model.south = pyo.Constraint(expr=model.catch["E", "South"] <= 1e5 * (1 - model.one_road))

    result = solve(case, TO_THE_DAY, constraints=one_fishery_alone)
    assert sorted(use.catch_t > 0 for use in result.replay.quotas) == [False, True]
    assert result.catch_t < result.baseline.catch_t
    assert Stage.DP not in [run.stage for run in result.stages]


@pytest.mark.slow
def test_the_second_plans_for_floors_and_road_changes_keep_them_too():
    case = odd_case(4, vessels=3, months=5, roads=2)
    case = replace(case, floors=dict.fromkeys(case.quotas_t, 0.2), road_change_gain_t=5.0)
    quota = next(iter(case.quotas_t))
    most_t = 0.6 * case.quotas_t[quota]
    result = solve(case, replace(TO_THE_DAY, work_limit=4), constraints=lambda model: model.catch[quota].setub(most_t))
    assert 0 < figures_of(result).catch[quota] <= most_t + 1e-3
    assert result.floor_cost is not None


def test_it_works_after_the_user_has_run_highs_with_other_threads():
    model = build_model(plain_case("A"))
    Highs().solve(model, threads=2)
    result = solve(plain_case("A"), ON_MONTHS, constraints=lambda _model: None)
    assert result.catch_t == pytest.approx(pyo.value(model.objective))
    assert Highs().solve(model, threads=3).incumbent_objective == pytest.approx(result.catch_t)
    pytest.importorskip("highspy").Highs.resetThreadScheduler(True)


def in_a_closed_month(model):
    model.x["A", "North", "1", 1].fix(1)


def too_much(model):
    model.too_much = pyo.Constraint(expr=model.catch["E", "North"] >= 50_000)


def another_objective(model):
    model.objective.deactivate()
    model.mine = pyo.Objective(expr=model.catch["E", "North"])


def not_linear(model):
    model.mine = pyo.Constraint(expr=model.catch["E", "North"] * model.catch["E", "South"] >= 1)


def a_name_that_is_taken(model):
    model.catch = pyo.Var()


@pytest.mark.parametrize(
    ("function", "error", "words"),
    [
        (in_a_closed_month, NoPlanError, "No plan of whole months can keep"),
        (too_much, NoPlanError, "No plan of whole months can keep"),
        (not_linear, NoPlanError, "The monthly MILP failed: highs"),
        (lambda model: model.x["Z", "North", "1", 7], UsageError, r"raised KeyError.*'Z'"),
        (another_objective, UsageError, "may not change the objective"),
        (a_name_that_is_taken, UsageError, "already has a component named “catch”"),
        ("x <= 1", UsageError, "must be a function"),
    ],
)
def test_bad_constraints_get_a_clear_error(function, error, words):
    with pytest.raises(error, match=words):
        solve(plain_case("A"), TO_THE_DAY, constraints=function)


@pytest.mark.parametrize(
    ("name", "method", "words"),
    [
        ("paper-example", Method.DP, "Choose milp-only"),
        ("paper-example", Method.DP_EXACT, "Choose milp-only"),
        ("company-3", Method.MILP, "Set flexible_voyages to no"),
    ],
)
def test_the_dps_and_flexible_voyages_are_refused(name, method, words):
    with pytest.raises(UsageError, match=words):
        solve(stored(name), Options(method=method), constraints=lambda _model: None)
