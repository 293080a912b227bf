"""What a study may ask at the solvers' door, against figures worked out by hand or by the replay."""

from dataclasses import replace
from datetime import date

import pytest
from samples import plain_case, stored

from trawlplan.model import Method, Objective, Options, replay
from trawlplan.model.problem import Goal
from trawlplan.model.situation import Situation
from trawlplan.solvers.solve import Request, planning, solve

pytestmark = pytest.mark.usefixtures("compiled_search")

COUNTED = Options(work_limit=1, time_limit_s=600)
QUOTA = "E", "North"
THREE = plain_case("ABC", quotas_t={QUOTA: 9000.0}, vessel_days={(vessel, "North"): 100 for vessel in "ABC"})
"""Each vessel can haul 100 days at 12.5 t."""


def at_home(planner):
    draft = planner.draft(planner.spending(0.1).plan().plan)
    for vessel in draft.sailing:
        draft = draft.without(vessel)
    return draft


def test_a_held_vessel_keeps_its_days_and_the_others_fish():
    with planning(Situation(THREE), COUNTED) as planner:
        draft = planner.improve(Request(at_home(planner), held=["B"]))
        assert draft.sailing == ["A", "C"]
        assert planner.result(draft).catch_t == pytest.approx(2500) == draft.value


def test_no_more_vessels_sail_than_asked_and_the_bound_knows_it():
    with planning(Situation(THREE), COUNTED) as planner:
        request = Request(at_home(planner), most_vessels=1)
        draft = planner.improve(request)
        assert (len(draft.sailing), draft.value, draft.proof.bound) == (1, pytest.approx(1250), pytest.approx(1250))
        assert planner.bound_under(request, 1251) >= 1250 - 1e-6
        assert planner.bound_under(request, 1249) is None


@pytest.mark.slow
def test_a_pooled_quota_is_landed_by_another_owner():
    case = replace(THREE, quotas_t={QUOTA: 1000.0, ("F", "North"): 1000.0})
    with planning(Situation(case), COUNTED) as planner:
        draft = planner.improve(Request(at_home(planner), pooled={("F", "North"): 0.5}))
        assert draft.quotas[QUOTA].landed_t == pytest.approx(0.98 * 1500) == draft.value


@pytest.mark.slow
def test_work_ends_once_the_value_asked_for_is_reached():
    case = stored("company-3")
    plan = solve(case, Options(method=Method.DP)).plan

    def value_reached(stop_at):
        with planning(Situation(case), COUNTED) as planner:
            return planner.improve(Request(planner.draft(plan), last_goal=Goal.VALUE, stop_at=stop_at)).value

    assert 14_800 <= value_reached(14_800) < value_reached(None)


@pytest.mark.parametrize("objective", Objective)
@pytest.mark.parametrize("day", [date(2025, 1, 1), date(2025, 3, 10), date(2025, 8, 20)])
def test_a_value_from_a_date_is_the_whole_years_by_the_replay(objective, day):
    case = stored("money-9")
    options = Options(method=Method.DP, objective=objective)
    plan = solve(case, options).plan
    situation = Situation.of(case, objective, plan, day.replace(year=case.year))
    with planning(situation, options) as planner:
        draft = planner.mended(plan)
    replayed = replay(case, draft.plan)
    assert draft.value == pytest.approx(
        replayed.margin if objective == Objective.PROFIT else replayed.catch_t, rel=1e-9
    )
