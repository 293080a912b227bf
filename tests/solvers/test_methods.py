from dataclasses import replace

import pytest
from generate import generate
from samples import BEST_KNOWN, company_case, day, odd_case, plain_case, seeds, stored

from trawlplan.model import Activity, Closure, Fishery, Method, Options, Pin, Plan, Status, UsageError, lay_out, replay
from trawlplan.model.result import Cause
from trawlplan.solvers import solve
from trawlplan.solvers.dp.first_stage import days_for, first_stage_days
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.explain.warnings import warnings_for
from trawlplan.solvers.method.independent_parts import split

pytestmark = pytest.mark.usefixtures("compiled_search")

DP = Options(method=Method.DP, time_limit_s=600)


def counted(work, **options):
    return Options(work_limit=work, time_limit_s=600, **options)


def test_the_first_stage_gives_the_papers_46_fishing_days_and_14_lost():
    days = days_for(0.98 * 1143.768, 24.1, 14 / 60)
    assert (days.fishing, days.lost, days.ground) == (46, 14, 60)
    assert first_stage_days(stored("paper-example"), "Vessel 01", "North Kuril", ["Vessel 01"]) == days


def test_the_dp_keeps_blank_vessel_days_to_the_first_stage():
    # Two like vessels share 980 t: 39 fishing days each at 12.5 t, which is 49 ground days. Crowding halves the rate.
    case = plain_case(quotas_t={("E", "North"): 1000.0}, factors=(0.5, 0.5))
    assert solve(case, DP).ground_days == 2 * 49


def test_the_papers_example_is_solved_and_proven():
    result = solve(stored("paper-example"))
    assert (round(result.catch_t, 2), result.ground_days, result.bound_days) == (1120.89, 28, 28)
    assert result.status == Status.OPTIMAL


@pytest.mark.slow
@pytest.mark.parametrize("name", ["kuril-24", "basin-60"])
def test_quality_on_the_stored_cases(name):
    best_t, best_days = BEST_KNOWN[name]
    result = solve(stored(name), counted(2))
    assert result.catch_t >= 0.99 * best_t
    assert result.catch_t >= result.baseline.catch_t - 1e-4 >= 0.88 * best_t
    assert best_t - 0.01 <= result.bound_t <= 1.012 * best_t
    assert (result.baseline.bound_t, result.baseline.status) == (None, Status.HEURISTIC)
    if name == "kuril-24":
        assert result.bound_days <= best_days
        assert result.ground_days <= 1.015 * best_days


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(24))
def test_every_plan_is_valid_and_under_every_bound(seed):
    case = odd_case(seed, vessels=4 + seed % 5, months=3 + seed % 10, roads=1 + seed % 3, zones=1 + seed % 4 // 2)
    results = [solve(case, options) for options in (counted(0.4), DP, replace(DP, whole_months=True))]
    if seed % 6 == 0:
        results.append(solve(case, counted(0.2, whole_months=True)))
    for result in results:
        assert replay(case, result.plan.stints_only()).valid
        assert replay(case, result.plan).valid
        assert [sum(e.days for e in year) for year in result.plan.by_vessel().values()] == [case.year_days] * len(
            case.vessels
        )
        assert all(result.catch_t <= other.bound_t + 1e-6 for other in results if other.bound_t is not None)
    assert results[0].catch_t >= results[1].catch_t - 1e-4


@pytest.mark.slow
def test_counted_work_repeats_for_a_seed_whatever_the_cores():
    case = generate(5, vessels=9, pressure=1.3)
    one, again, other = (solve(case, counted(0.4, seed=seed, threads=n)) for seed, n in ((1, 2), (1, 1), (2, 2)))
    assert (one.plan, one.bound_t) == (again.plan, again.bound_t)
    assert one.plan != other.plan


@pytest.mark.slow
def test_a_gap_target_ends_the_run():
    result = solve(stored("uneven-12"), Options(gap=0.05, time_limit_s=600))
    assert result.status == Status.GAP
    assert 0 < result.gap <= 0.05


def test_no_time_at_all_still_gives_the_dps_plan():
    result = solve(stored("kuril-8"), Options(time_limit_s=0.001))
    assert (result.status, result.ground_days) == (Status.TIME_LIMIT, result.baseline.ground_days)
    assert result.bound_t >= result.catch_t >= result.baseline.catch_t - 1e-4 > 0


def test_the_exact_dp_refuses_a_large_case():
    for case in (stored("kuril-40"), stored("kuril-8")):
        with pytest.raises(UsageError, match="too large for dp-exact"):
            solve(case, Options(method=Method.DP_EXACT))


def test_zones_that_share_no_vessel_are_solved_apart():
    apart = plain_case(vessel_days={("A", "North"): 30, ("B", "South"): 20})
    assert [part.vessels for part in split(Encoding(apart).problem)] == [[0], [1]]
    assert len(split(Encoding(plain_case()).problem)) == 1
    result = solve(apart)
    assert (result.catch_t, result.bound_t, result.bound_days) == pytest.approx((625, 625, 50))


@pytest.mark.parametrize("method", list(Method))
@pytest.mark.parametrize("changes", [{"quotas_t": {}}, {"rates_t": {}}, {"vessels": ""}, {"transit_days": {}}])
def test_a_case_with_nothing_to_catch_gives_an_empty_plan(changes, method):
    result = solve(plain_case(**changes), Options(method=method))
    assert (result.plan.stints_only(), result.catch_t) == (Plan(), 0)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"transit_days": {("P", "South"): 2}}, "A cannot fish in North: Transit has no row from P."),
        ({"transit_days": {("P", "North"): 47, ("P", "South"): 2}}, "A cannot fish in North: its endurance"),
        ({"rates_t": {("South", "T"): (1,) * 12}}, "A cannot fish in North: there is no catch rate for T."),
        ({"vessel_days": {("A", "North"): 6}}, "its vessel-days (6) are under the shortest stint (7)"),
        ({"vessel_days": {("A", "North"): 9}}, "No vessel of E can fish its quota of 100,000.0 t in South."),
        ({"vessel_days": {("A", "North"): 9}}, "B will not sail"),
        ({"repair_days": 340}, "A cannot fish in North: its year has no room"),
    ],
)
def test_warnings_name_the_vessel_or_quota_and_the_reason(changes, words):
    assert warnings_for(plain_case()) == []
    assert any(words in str(warning) for warning in warnings_for(plain_case(**changes)))


def test_a_shortfall_is_split_among_its_causes():
    # At 12.5 t a day: 50 vessel-days; two voyages of 92; the 275 days of the season; and the rest of 9,800 t.
    case = plain_case("A", quotas_t={("E", "North"): 10_000.0, ("F", "North"): 100.0}, vessel_days={("A", "North"): 50})
    fished, unfished = solve(case, DP).shortfalls
    assert fished.causes_t == pytest.approx(
        {Cause.VESSEL_DAYS: 134 * 12.5, Cause.ENDURANCE: 91 * 12.5, Cause.SEASON: 9800 - 275 * 12.5}
    )
    assert unfished.causes_t == pytest.approx({Cause.NO_VESSEL: 98})


def test_crowding_and_repair_are_named_as_causes():
    quotas_t = {("E", "South"): 2 * 2400 / 0.98}
    (crowded,) = solve(plain_case(quotas_t=quotas_t, factors=(1.25,)), counted(0.3)).shortfalls
    assert crowded.causes_t.keys() - {Cause.UNPROVEN} == {Cause.CROWDING}
    assert crowded.causes_t[Cause.CROWDING] > 0.9 * crowded.missing_t
    (repaired,) = solve(plain_case(quotas_t=quotas_t, repair_days=250), DP).shortfalls
    assert max(repaired.causes_t, key=repaired.causes_t.get) == Cause.REPAIR


def test_worth_agrees_with_solving_again_where_the_lp_is_exact():
    quotas_t = {("E", "North"): 100_000.0, ("E", "South"): 150.0}
    case = plain_case(quotas_t=quotas_t, vessel_days={("A", "North"): 50, ("B", "South"): 50})
    result = solve(case)
    longer = solve(replace(case, vessel_days={("A", "North"): 51, ("B", "South"): 50}))
    richer = solve(replace(case, quotas_t=quotas_t | {("E", "South"): 151.0}))
    assert result.worth.vessel_day_t == pytest.approx(
        {("A", "North"): longer.catch_t - result.catch_t, ("B", "South"): 0}
    )
    assert result.worth.quota_tonne_t == pytest.approx(
        {("E", "North"): 0, ("E", "South"): richer.catch_t - result.catch_t}
    )


def test_the_worth_of_a_road_is_what_the_crowded_vessel_would_catch():
    june = (0, 0, 0, 0, 0, 12.5, 0, 0, 0, 0, 0, 0)
    result = solve(plain_case(rates_t={("South", "T"): june}, factors=(1.0,)))
    assert result.worth.road_t == pytest.approx({"North": 0, "South": 300})


@pytest.mark.slow
def test_quality_on_a_companys_year():
    result = solve(stored(name := "company-9"), counted(1))
    assert result.catch_t >= 0.99 * BEST_KNOWN[name][0] > result.baseline.catch_t
    assert BEST_KNOWN[name][0] <= result.bound_t <= 1.01 * BEST_KNOWN[name][0]


@pytest.mark.slow
@pytest.mark.parametrize("seed", seeds(12))
def test_every_plan_of_a_companys_year_is_valid_and_under_the_bound(seed):
    case = company_case(seed, vessels=3, flexible=seed % 3 > 0)
    result = solve(case, counted(0.3))
    for plan in (result.plan, result.baseline.plan):
        assert replay(case, plan).valid
        assert replay(case, plan.stints_only()).valid
        assert replay(case, lay_out(case, plan.stints_only())).catch_t == replay(case, plan).catch_t <= result.bound_t


@pytest.mark.parametrize("options", [Options(whole_months=True), Options(method=Method.DP_EXACT)])
def test_whole_months_refuse_flexible_voyages(options):
    with pytest.raises(UsageError, match="this case has flexible voyages"):
        solve(stored("company-3"), options)


@pytest.mark.parametrize("seed", seeds(6))
def test_whole_months_keep_a_companys_other_rules(seed):
    case = company_case(seed, vessels=1, flexible=False)
    case = replace(
        case, types={name: replace(kind, max_voyages=min(2, kind.max_voyages)) for name, kind in case.types.items()}
    )
    exact, milp = (solve(case, options) for options in (Options(method=Method.DP_EXACT), Options(whole_months=True)))
    assert (milp.catch_t, milp.ground_days) == pytest.approx((exact.catch_t, exact.ground_days), abs=2e-3)
    assert milp.bound_whole_months_t == pytest.approx(exact.catch_t, abs=2e-3)


def test_a_company_without_squid_is_planned():
    case = plain_case(
        "A",
        zones={},
        other_fisheries=(Fishery(zone="North", species="cod"),),
        rates_t={("North · cod", "T"): (12.5,) * 12},
        quotas_t={("E", "North · cod"): 1000.0},
        flexible_voyages=True,
    )
    result = solve(case, counted(0.5))
    assert (result.catch_t, result.replay.sea_days) == (pytest.approx(980), 98 + 2 * 8)
    assert 98 + 8 <= result.bound_sea_days <= 98 + 2 * 8


def test_a_short_closure_is_waited_out_at_sea():
    summer = (0, 0, 0, 0, 0, 12.5, 12.5, 0, 0, 0, 0, 0)
    closure = Closure(zone="North", start=day("07-01"), end=day("07-05"))
    case = plain_case("A", rates_t={("North", "T"): summer}, closures=(closure,), flexible_voyages=True)
    result = solve(case)
    assert (result.ground_days, result.replay.waiting_days, result.status) == (56, 5, Status.OPTIMAL)
    assert {Activity.OTHER_FISHING} & {entry.activity for entry in result.plan.entries} == set()


@pytest.mark.slow
def test_pins_hold_in_a_companys_year():
    pins = (
        Pin(
            vessel="Vessel 03",
            zone="North Kuril",
            species="greenling",
            road=None,
            start=day("09-10", 2027),
            end=day("09-12", 2027),
        ),
        Pin(vessel="Vessel 03", zone="South Kuril", road="1", start=day("09-20", 2027), end=day("09-21", 2027)),
    )
    case = replace(stored("company-3"), pins=pins)
    assert replay(case, solve(case, counted(0.3)).plan).valid
    too_close = replace(pins[1], start=day("09-14", 2027))
    with pytest.raises(UsageError, match="2 rows cannot be kept together"):
        solve(replace(case, pins=(pins[0], too_close)), DP)
