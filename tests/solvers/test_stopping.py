import pytest
from samples import BEST_KNOWN, stored

from trawlplan.model import Options, Status
from trawlplan.solvers import solve
from trawlplan.solvers.runtime import budget

pytestmark = pytest.mark.usefixtures("compiled_search")


def test_a_pace_stalls_once_the_last_seconds_gained_too_little(monkeypatch):
    pace, stalled = budget.Pace(patience_s=2, least_a_second=1), []
    for second, figure in enumerate([0, 0, 5, 5, 7, 8, 8]):
        monkeypatch.setattr(budget.time, "monotonic", lambda now=second: now)
        stalled.append(pace.has_stalled(figure))
    assert stalled == [False] * 6 + [True]


@pytest.mark.slow
def test_a_run_that_may_stop_early_does_so_with_a_good_plan():
    result = solve(stored("company-3"), Options(stop_early=True, time_limit_s=3600))
    assert result.status == Status.GAP
    assert result.catch_t >= 0.97 * BEST_KNOWN["company-3"][0]


@pytest.mark.slow
def test_whole_months_are_proven_and_their_gap_is_their_own():
    result = solve(stored("kuril-40"), Options(whole_months=True, gap=0.0003, time_limit_s=600))
    assert 43_608 <= result.bound_whole_months_t <= result.catch_t / (1 - 0.0003)
    assert result.gap == pytest.approx(1 - result.catch_t / result.bound_whole_months_t)
    assert result.bound_t >= BEST_KNOWN["kuril-40"][0]


@pytest.mark.slow
def test_stints_cut_at_their_caps_bound_a_fleet_with_small_quotas_closely():
    from trawlplan.model.problem import Goal
    from trawlplan.solvers.encoding import Encoding
    from trawlplan.solvers.milp.columns import ColumnGeneration

    problem = Encoding(stored("open-36")).problem
    season = ColumnGeneration(problem, problem.empty_grid())
    season.solve(Goal.VALUE, {}, lambda: True, gap=0.01)
    assert BEST_KNOWN["open-36"][0] < season.bound < BEST_KNOWN["open-36"][0] / 0.965
