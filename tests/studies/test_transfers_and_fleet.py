from dataclasses import replace

import numpy as np
import pytest
from enumeration import enumerate_plans
from samples import BEST_KNOWN, odd_case, plain_case, seeds, stored

from trawlplan import studies
from trawlplan.model import Method, Options, replay
from trawlplan.model.studies import Transfer
from trawlplan.solvers.encoding import Encoding
from trawlplan.solvers.milp.season import bound_value

pytestmark = pytest.mark.usefixtures("compiled_search")

EXACT = [Options(method=Method.DP_EXACT), Options(whole_months=True, time_limit_s=60)]


def zone_totals(case):
    return {zone: sum(t for key, t in case.quotas_t.items() if key[1] == zone) for zone in case.zones}


@pytest.mark.slow
def test_transfers_reach_the_pooled_catch():
    case = stored("uneven-12")
    study = studies.transfers(case, Options(work_limit=1.5, time_limit_s=600))
    assert study.result.catch_t >= 0.99 * BEST_KNOWN["uneven-12-pooled"][0]
    assert replay(study.case, study.result.plan).catch_t == study.result.catch_t <= study.result.bound_t
    assert zone_totals(study.case) == pytest.approx(zone_totals(case))
    assert not {transfer.giver for transfer in study.transfers} & {transfer.taker for transfer in study.transfers}


def test_well_matched_quotas_get_no_transfer():
    study = studies.transfers(stored("kuril-8"))
    assert (study.transfers, study.case) == ((), stored("kuril-8"))


def idle_owner(**changes):
    """A can haul 1,250 t and has quota for 490; F has no vessel."""
    quotas_t = {("E", "North"): 500.0, ("F", "North"): 1000.0}
    return plain_case("A", quotas_t=quotas_t, vessel_days={("A", "North"): 100}, **changes)


@pytest.mark.slow
@pytest.mark.parametrize("method", [Method.MILP, Method.DP])
@pytest.mark.parametrize(("share", "tonnes"), [(1.0, 775.511), (0.25, 250.0), (0.0, None)])
def test_no_more_is_moved_than_is_needed_or_offered(share, tonnes, method):
    study = studies.transfers(idle_owner(transferable={("F", "North"): share}), Options(method=method))
    assert study.transfers == ((Transfer("North", "F", "E", tonnes),) if tonnes else ())
    assert study.result.catch_t == pytest.approx(min(1250, 490 + 0.98 * (tonnes or 0)))


@pytest.mark.parametrize("seed", seeds(10))
def test_transfers_agree_with_enumeration(seed):
    case = odd_case(seed, vessels=4, months=3, roads=1)
    case = replace(case, quotas_t={key: t * (0.3, 3)[q % 2] for q, (key, t) in enumerate(case.quotas_t.items())})
    plans, options = enumerate_plans(case), EXACT[seed % 2]
    pooled_t = np.minimum(plans.hauled_t.sum(axis=1), case.target_high * sum(case.quotas_t.values()))
    catch_t, own_t = plans.best(pooled_t, plans.landed_t.sum(axis=1))
    study = studies.transfers(case, options)
    assert study.result.catch_t == pytest.approx(catch_t, abs=0.01)
    assert sum(transfer.quota_t for transfer in study.transfers) == pytest.approx((catch_t - own_t) / 0.98, abs=0.01)

    fair = studies.transfers(case, options, no_losers=True)
    before_t, after_t = (np.array([use.catch_t for use in r.replay.quotas]) for r in (fair.before, fair.result))
    assert (after_t >= before_t - 0.002).all()
    assert fair.result.catch_t == pytest.approx(
        pooled_t[(plans.hauled_t >= before_t - 1e-6).all(axis=1)].max(), abs=0.01
    )
    assert fair.result.bound_t >= fair.result.catch_t


@pytest.mark.parametrize("seed", seeds(16))
def test_the_fleet_size_agrees_with_enumeration(seed):
    case, share = odd_case(seed, vessels=4, months=3, roads=1), (0.99, 0.8, 1.0, 0.6)[seed // 2 % 4]
    plans = enumerate_plans(case)
    catches_t = plans.landed_t.sum(axis=1)
    fewest = plans.sailing[catches_t >= share * catches_t.max() - 1e-6].min()
    study = studies.fleet(case, EXACT[seed % 2], share=share)
    assert (len(case.vessels) - len(study.freed), study.at_least) == (fewest, fewest)
    assert study.result.catch_t == pytest.approx(catches_t[plans.sailing <= fewest].max(), abs=0.01)
    assert study.result.bound_t >= catches_t.max() - 1e-6
    assert all(point.catch_t <= catches_t[plans.sailing <= point.vessels].max() + 1e-6 for point in study.curve)


@pytest.mark.parametrize("method", [Method.MILP, Method.DP])
def test_spare_vessels_are_freed(method):
    # Each can haul 184 days at 12.5 t, so two take the 4,410 t.
    study = studies.fleet(plain_case("ABCDE", quotas_t={("E", "North"): 4500.0}), Options(method=method, work_limit=2))
    assert (len(study.freed), study.result.catch_t) == (3, pytest.approx(4410))
    assert [point[:2] for point in study.curve[:3]] == [(0, 0), (1, pytest.approx(2300)), (2, pytest.approx(4410))]


def bound_t(case, size, enough_t):
    problem = replace(Encoding(case).problem, most_vessels=size)
    return bound_value(problem, problem.empty_grid(), enough_t, report=lambda _news: True)


@pytest.mark.parametrize("seed", seeds(8))
def test_no_fleet_of_a_size_exceeds_its_bound(seed):
    case = odd_case(seed, vessels=4, months=3, roads=1)
    plans = enumerate_plans(case)
    for size in (1, 2, 3):
        best_t = plans.landed_t.sum(axis=1)[plans.sailing <= size].max()
        assert bound_t(case, size, best_t - 0.01) >= best_t - 0.01


def test_fractions_of_one_vessel_do_not_fill_the_quotas_of_two_owners():
    case = plain_case(quotas_t={("E", "North"): 100.0, ("F", "North"): 100.0})
    case = replace(case, vessels=case.vessels | {"B": replace(case.vessels["B"], enterprise="F")})
    assert bound_t(case, 1, 99) == pytest.approx(98, abs=0.01)
