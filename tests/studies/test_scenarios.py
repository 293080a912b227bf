import os
from dataclasses import replace

import pytest
from samples import day, plain_case

from trawlplan import studies
from trawlplan.model import Fishery, Method, Options, Traffic, UsageError
from trawlplan.model.changes import in_scenario
from trawlplan.model.events import Change, ChangeKind, Pin

DP = Options(method=Method.DP, threads=2, time_limit_s=600)
JUNE = (0, 0, 0, 0, 0, 12.5, 0, 0, 0, 0, 0, 0)
CHANGES = (
    Change(scenario="poor", kind=ChangeKind.RATES, factor=0.8),
    Change(scenario="clash", kind=ChangeKind.VESSEL_OUT, vessel="A"),
    Change(scenario="cut", kind=ChangeKind.QUOTA, enterprise="E", factor=0.1),
    Change(scenario="road", kind=ChangeKind.ROADS, zone="South", roads=1),
    Change(scenario="both", kind=ChangeKind.ROADS, roads=1),
    Change(scenario="both", kind=ChangeKind.VESSEL_OUT, vessel="B", start=day("06-23")),
)
CASE = plain_case(
    rates_t={("South", "T"): JUNE},
    quotas_t={("E", "South"): 2000 / 0.98},
    factors=(1.0,),
    pins=(Pin(vessel="A", zone="South", road="1", start=day("06-01"), end=day("06-02")),),
    changes=CHANGES,
)
CATCHES_T = {"": 300, "poor": 240, "clash": None, "cut": 200, "road": 600, "both": 500}


def catches_t(outcomes):
    return {outcome.name: outcome.result and round(outcome.result.catch_t, 6) for outcome in outcomes}


@pytest.mark.usefixtures("compiled_search")
@pytest.mark.parametrize("options", [DP, replace(DP, method=Method.MILP)])
def test_each_change_has_its_effect_and_a_failure_loses_no_other(options):
    outcomes = studies.scenarios(CASE, options)
    assert list(catches_t(outcomes).items()) == list(CATCHES_T.items())
    assert "Pinned" in str(outcomes[2].failure)


FISHERIES = "North", "South", "North · cod", "West · cod"
MIXED = plain_case(
    other_fisheries=(Fishery(zone="North", species="cod", roads=("1",)), Fishery(zone="West", species="cod")),
    rates_t={(name, "T"): JUNE for name in FISHERIES},
    quotas_t={("E", name): 100.0 for name in FISHERIES},
    traffic=tuple(Traffic(zone="North", road=r, start=day("06-01"), end=day("06-02"), vessels=2) for r in (None, "2")),
)


def changed(kind, **fields):
    return in_scenario(replace(MIXED, changes=(Change(scenario="x", kind=kind, **fields),)), "x")


@pytest.mark.parametrize(
    ("names", "meant"),
    [
        ({"zone": "North"}, ["North", "North · cod"]),
        ({"zone": "North", "species": "squid"}, ["North"]),
        ({"species": "cod"}, ["North · cod", "West · cod"]),
    ],
)
def test_a_change_is_for_the_fisheries_that_it_names(names, meant):
    rates, quotas = (changed(kind, factor=0.5, **names) for kind in (ChangeKind.RATES, ChangeKind.QUOTA))
    assert [name for name in FISHERIES if rates.rate_t(name, "T", 6) == 6.25] == meant
    assert [name for name in FISHERIES if quotas.quotas_t["E", name] == 50] == meant


def test_roads_change_only_where_there_are_roads_and_traffic_follows():
    more = changed(ChangeKind.ROADS, roads=1)
    assert [len(fishery.roads) for fishery in more.fisheries.values()] == [3, 2, 2, 0]
    assert [more.others_on("North", road, day("06-01")) for road in "123"] == [2, 4, 2]
    assert changed(ChangeKind.ROADS, roads=-1).traffic == MIXED.traffic[:1]


def test_a_change_that_can_have_no_effect_is_refused():
    with pytest.raises(UsageError, match="has none"):
        changed(ChangeKind.ROADS, zone="West", roads=1)
    with pytest.raises(UsageError, match="No fishery"):
        changed(ChangeKind.RATES, zone="South", species="cod", factor=0.5)


class Fatal(float):
    """A factor that ends the process that multiplies by it."""

    def __rmul__(self, other):
        os._exit(1)


@pytest.mark.slow
def test_a_process_that_dies_loses_no_other():
    changes = (replace(CHANGES[0], factor=Fatal(0.8)), *CHANGES[1:])
    assert catches_t(studies.scenarios(replace(CASE, changes=changes), replace(DP, threads=4))) == CATCHES_T | {
        "poor": None
    }


@pytest.mark.slow
def test_on_a_dask_cluster():
    distributed = pytest.importorskip("distributed")
    with distributed.LocalCluster(
        n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, protocol="tcp"
    ) as cluster:
        for method in (Method.DP, Method.MILP):
            options = replace(DP, method=method, threads=None)
            assert catches_t(studies.scenarios(CASE, options, scheduler=cluster.scheduler_address)) == CATCHES_T


@pytest.mark.slow
def test_a_bad_address_and_no_scenarios_are_explained():
    with pytest.raises(UsageError, match="Dask"):
        studies.scenarios(CASE, DP, scheduler="nonsense://")
    with pytest.raises(UsageError, match="no scenarios"):
        studies.scenarios(plain_case())
