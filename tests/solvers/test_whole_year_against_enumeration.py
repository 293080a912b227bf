"""Tiny cases with every rule of a company's year. The enumeration lays out its own years for the replay to judge."""

from dataclasses import replace

import numpy as np
import pytest
from enumeration import combined, company_years
from samples import company_case, seeds

from trawlplan.model import Method, Objective, Options, Plan, Status, replay
from trawlplan.model.plan import stints
from trawlplan.model.problem import Goal
from trawlplan.model.voyages import voyages
from trawlplan.solvers import solve
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.adapter import Solver
from trawlplan.solvers.milp.whole import whole_model
from trawlplan.solvers.runtime.budget import Effort
from trawlplan.solvers.years.best import YearFinder

pytestmark = pytest.mark.usefixtures("compiled_search")


def tiny_case(seed, vessels, days, least=3):
    """Quotas take a few days to fill, so that it pays to move on. Most vessels are free to."""
    case = company_case(seed, vessels, flexible=seed % 4 > 0, days=days, least=least)
    return replace(
        case,
        quotas_t={key: tonnes / 4 for key, tonnes in case.quotas_t.items()},
        absences=case.absences[: seed % 3],
        types={name: replace(kind, endurance_days=kind.endurance_days + 3) for name, kind in case.types.items()},
    )


def best_gain(encoding, years, gain, sea_day_gain):
    rows = [encoding.grid(Plan(tuple(stays)))[0] for stays, _sea_days in years]
    return max(
        gain[row[row >= 0], row >= 0].sum() + sea_day_gain * sea for row, (_, sea) in zip(rows, years, strict=True)
    )


@pytest.mark.parametrize("seed", seeds(24))
def test_the_best_path_is_the_best_year_and_a_year_fits_where_one_exists(seed):
    case, chance = replace(tiny_case(seed, 1, days=9), vessel_days=None), np.random.default_rng(seed)
    encoding, years = Encoding(case), list(company_years(case, "V0"))
    problem = encoding.problem
    for stays, sea_days in years:
        row = encoding.grid(Plan(tuple(stays)))[0]
        assert (problem.allows(0, row), problem.sea_days(0, row)) == (True, sea_days)
    for _draw in range(10):
        gain, sea_day_gain = chance.normal(0.5, size=problem.open.shape[1:]), -0.3 * chance.integers(2)
        found, best = (
            YearFinder(problem, 0).best(gain, sea_day_gain=sea_day_gain),
            best_gain(encoding, years, gain, sea_day_gain),
        )
        if problem.flexible or problem.allows(0, found.row):
            assert replay(case, encoding.plan(found.row[None])).valid
            assert found.gain == pytest.approx(best)
            assert best_gain(
                encoding,
                [(encoding.plan(found.row[None]).stints_only().entries, problem.sea_days(0, found.row))],
                gain,
                sea_day_gain,
            ) == pytest.approx(best)
        assert found.gain >= best - 1e-9


@pytest.mark.parametrize("seed", seeds(24))
def test_the_whole_solve_finds_and_proves_the_optimum(seed):
    case = tiny_case(seed, 2, days=8)
    plans = combined(case, {vessel: list(company_years(case, vessel)) for vessel in case.vessels})
    catch_t, days = plans.catch_and_days()
    result = solve(case, Options(time_limit_s=120))
    found_days = result.replay.sea_days if case.flexible_voyages else result.ground_days
    assert (result.catch_t, found_days, result.bound_t) == pytest.approx((catch_t, days, catch_t), abs=2e-3)
    assert result.status == Status.OPTIMAL
    assert solve(case, Options(method=Method.DP)).catch_t <= catch_t + 1e-6


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(6, first=200))
def test_so_does_a_solve_with_a_closure_for_one_vessel(seed):
    case = tiny_case(seed, 2, days=8)
    closures = (*case.closures[:-1], replace(case.closures[-1], vessel="V0", end=case.date_of(364)))
    case = replace(case, closures=closures)
    plans = combined(case, {vessel: list(company_years(case, vessel)) for vessel in case.vessels})
    catch_t, _days = plans.catch_and_days()
    result = solve(case, Options(time_limit_s=120))
    assert (result.catch_t, result.bound_t) == pytest.approx((catch_t, catch_t), abs=2e-3)


@pytest.mark.parametrize("seed", seeds(4, first=100))
@pytest.mark.slow
def test_so_does_a_solve_for_profit(seed):
    case = tiny_case(seed, 2, days=8)
    case = replace(
        case,
        zones={name: replace(zone, price=100.0) for name, zone in case.zones.items()},
        other_fisheries=tuple(
            replace(other, price=price) for other, price in zip(case.other_fisheries, (60.0, 150.0), strict=True)
        ),
        types={name: replace(kind, ground_day_cost=400.0, transit_day_cost=700.0) for name, kind in case.types.items()},
    )
    plans = combined(case, {vessel: list(company_years(case, vessel)) for vessel in case.vessels})
    (margin,) = plans.best(plans.landed_t @ [case.fisheries[name].price for _owner, name in case.quotas_t] - plans.cost)
    result = solve(case, Options(time_limit_s=120, objective=Objective.PROFIT))
    assert (result.replay.margin, result.bound_margin) == pytest.approx((margin, margin), abs=0.3)


@pytest.mark.slow
def test_the_tiny_cases_have_voyages_of_several_stints():
    cases = [tiny_case(seed, 2, days=8) for seed in range(24)]
    plans = [(case, solve(case, Options(method=Method.DP)).plan) for case in cases]
    trips = [trip for case, plan in plans for year in plan.by_vessel().values() for trip in voyages(case, year)]
    assert sum(len(stints(trip.entries)) > 1 for trip in trips) >= 5


@pytest.mark.parametrize("seed", seeds(20))
def test_over_a_longer_season_the_best_path_equals_the_whole_road_model(seed):
    """Two accounts of one calendar, with room for many voyages and a repair between them."""
    case = company_case(seed, 1, flexible=seed % 4 > 0, days=45, least=3)
    limits = None if case.flexible_voyages else case.vessel_days
    case = replace(case, quotas_t=dict.fromkeys(case.quotas_t, 1e5), vessel_days=limits, factors=(1.0, 1.0, 1.0, 0.9))
    encoding = Encoding(case)
    problem, model = encoding.problem, whole_model(encoding.problem)
    model.maximise(model.goals[Goal.VALUE])
    best_t = Solver(model).solve(Effort(600), 1e-6).bound
    replayed, found = replay(case, encoding.plan(model.grid())), YearFinder(problem, 0).best(problem.best_day_haul_t(0))
    assert (replayed.valid, replayed.catch_t) == (True, pytest.approx(best_t, abs=1e-3))
    assert found.gain >= best_t - 1e-3
    assert found.gain == pytest.approx(best_t, abs=1e-3) or not (problem.flexible or problem.allows(0, found.row))
