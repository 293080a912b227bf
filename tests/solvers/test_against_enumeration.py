import pytest
from enumeration import enumerate_plans, one_stint_years
from samples import odd_case, seeds, stored, tiny_monthly_case

from trawlplan.model import Method, Options, Status
from trawlplan.solvers import solve

pytestmark = pytest.mark.usefixtures("compiled_search")

EXACT_ON_MONTHS = [Options(method=Method.DP_EXACT), Options(whole_months=True, time_limit_s=120)]


@pytest.mark.slow
@pytest.mark.parametrize("options", EXACT_ON_MONTHS)
def test_one_road_5_reaches_the_known_optimum(options):
    result = solve(stored("one-road-5"), options)
    assert (round(result.catch_t, 2), result.ground_days) == (6936.77, 308)
    # Stints of any dates do better, so it must not be called optimal.
    assert (result.best_on_whole_months, result.status) == (True, Status.GAP)
    assert result.bound_t > 7047


def test_enumeration_finds_that_optimum_too():
    assert enumerate_plans(stored("one-road-5")).catch_and_days() == pytest.approx((6936.77, 308), abs=0.005)


@pytest.mark.parametrize("seed", seeds(100))
def test_both_exact_methods_agree_with_enumeration(seed):
    case = tiny_monthly_case(seed)
    best = enumerate_plans(case).catch_and_days()
    for options in EXACT_ON_MONTHS:
        result = solve(case, options)
        assert (result.catch_t, result.ground_days) == pytest.approx(best, abs=1e-3)
        assert result.best_on_whole_months
        assert result.bound_t >= best[0] - 1e-6


@pytest.mark.slow
def test_the_tiny_monthly_cases_have_binding_quotas_and_factors_that_are_not_concave():
    binding = not_concave = 0
    for case in map(tiny_monthly_case, range(30)):
        outcomes = enumerate_plans(case)
        binding += (outcomes.hauled_t > outcomes.landed_t)[outcomes.landed_t.sum(axis=1).argmax()].any()
        totals = [0, *(n * factor for n, factor in enumerate(case.factors, 1))]
        not_concave += any(a + c > 2 * b for a, b, c in zip(totals, totals[1:], totals[2:], strict=False))
    assert binding >= 9
    assert not_concave >= 9


@pytest.mark.parametrize("seed", seeds(20))
def test_the_default_method_finds_and_proves_the_optimum_to_the_day(seed):
    case = odd_case(seed, vessels=3 - seed % 2, months=1, roads=1 + seed % 2, min_stint_days=22 - 6 * (seed % 2))
    catch_t, days = enumerate_plans(case, one_stint_years).catch_and_days()
    result = solve(case, Options(time_limit_s=120))
    assert (result.catch_t, result.ground_days, result.bound_t) == pytest.approx((catch_t, days, catch_t), abs=2e-3)
    assert result.status == Status.OPTIMAL
