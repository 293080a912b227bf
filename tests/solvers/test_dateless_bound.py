"""The first LP, whose years have no dates, on one vessel. Each of its limits on the days must be met to the day."""

import pytest
from samples import plain_case

from trawlplan.model import VesselType, Zone
from trawlplan.model.problem import Goal
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.columns import ColumnGeneration

DAY_T = 10.0


@pytest.mark.parametrize(
    ("good_months", "vessel_days", "best_days"),
    [
        pytest.param({5}, None, 30, id="the open days of a month"),
        pytest.param({5, 6}, None, 42, id="one voyage in a run of months"),
        pytest.param({5, 6, 7}, None, 92 - 38, id="the gap between two voyages"),
        pytest.param(set(range(12)), None, 2 * 42, id="the voyages of a year"),
        pytest.param({5, 6}, 35, 35, id="vessel-days"),
    ],
)
def test_the_dateless_bound_is_the_best_year_where_one_limit_binds(good_months, vessel_days, best_days):
    """A voyage has 42 ground days, and 38 days lie between two. The other months are open, and haul next to nothing."""
    case = plain_case(
        "A",
        zones={"North": Zone(name="North", roads=("1",))},
        types={"T": VesselType(name="T", endurance_days=50, port_days=5, maintenance_days=25, time_loss=0.0)},
        rates_t={("North", "T"): tuple(DAY_T if month in good_months else 0.001 for month in range(12))},
        transit_days={("P", "North"): 4},
        quotas_t={("E", "North"): 100_000.0},
        vessel_days={("A", "North"): vessel_days},
        factors=(1.0,),
    )
    problem = Encoding(case).problem
    season = ColumnGeneration(problem, problem.empty_grid())
    season.aim_at(Goal.VALUE, {})
    dateless_bound_t = season.bound
    with_true_years_t = season.solve(Goal.VALUE, {}, lambda: True)
    assert dateless_bound_t == pytest.approx(best_days * DAY_T, abs=0.1)
    assert with_true_years_t == pytest.approx(dateless_bound_t, abs=0.1)
