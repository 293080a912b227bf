"""A vessel type may have its own shortest stint, as a coastal boat needs beside the large ships."""

from dataclasses import replace
from datetime import date

import pytest
from enumeration import combined, company_years
from openpyxl import load_workbook
from samples import company_case, seeds

from trawlplan import reports
from trawlplan.model import Case, Entry, Method, Options, Plan, Vessel, VesselType, Zone, replay
from trawlplan.model.result import Cause
from trawlplan.solvers import solve, warnings_for

pytestmark = pytest.mark.usefixtures("compiled_search")

WORK = Options(work_limit=0.5, time_limit_s=600)


def coastal_case(boats_stint_days):
    """The boat has ten voyages of four days. Each can hold two ground days of 10 t. The ship has no such limit."""
    norms = {"port_days": 1, "maintenance_days": 0, "time_loss": 0.0, "max_voyages": 10}
    return Case(
        year=2027,
        zones={"Bay": Zone(name="Bay", roads=("1", "2"))},
        types={
            "boat": VesselType(name="boat", endurance_days=4, min_stint_days=boats_stint_days, **norms),
            "ship": VesselType(name="ship", endurance_days=60, **norms),
        },
        vessels={
            name: Vessel(name=name, enterprise=name, type=name.lower(), home_port="Port") for name in ("Boat", "Ship")
        },
        rates_t={("Bay", "boat"): (10.0,) * 12, ("Bay", "ship"): (30.0,) * 12},
        transit_days={("Port", "Bay"): 1},
        quotas_t={("Boat", "Bay"): 1000.0, ("Ship", "Bay"): 90.0},
        factors=(1.0,),
        target_high=1.0,
        flexible_voyages=True,
    )


def ground_days(result, vessel):
    return sum(entry.days for entry in result.plan.entries if entry.vessel == vessel and entry.in_stint)


def test_the_replay_holds_each_vessel_to_the_figure_of_its_type():
    stays = [
        Entry.stay(vessel, date(2027, month, 10), date(2027, month, 11), "Bay", None, "1")
        for vessel, month in (("Boat", 5), ("Ship", 6))
    ]

    def too_short(case):
        violations = replay(case, Plan(tuple(stays))).violations
        return {entry.vessel for broken in violations if broken.rule == "min_stint" for entry in broken.entries}

    assert too_short(coastal_case(2)) == {"Ship"}
    assert too_short(coastal_case(3)) == {"Boat", "Ship"}
    assert too_short(replace(coastal_case(3), min_stint_days=1)) == {"Boat"}


@pytest.mark.parametrize("method", [Method.MILP, Method.DP])
@pytest.mark.slow
def test_the_boat_fishes_short_stints_and_the_ship_keeps_the_settings(method):
    case = coastal_case(2)
    result = solve(case, replace(WORK, method=method))
    assert replay(case, result.plan).valid
    assert warnings_for(case) == []
    assert ground_days(result, "Ship") == 7  # though three days take its quota
    assert ground_days(result, "Boat") == 20
    assert result.catch_t == pytest.approx(200 + 90)


def test_without_it_the_warning_and_the_report_name_both_figures(tmp_path):
    case = coastal_case(None)
    figures = "its endurance of 4 days leaves at most 2 days on the ground, and the shortest stint is 7 days"
    assert figures in str(warnings_for(case)[0])

    result = solve(case, WORK)
    (shortfall,) = result.shortfalls
    assert shortfall.causes_t == pytest.approx({Cause.SHORTEST_STINT: 200, Cause.VOYAGES: 800})

    path = reports.write_workbook(case, result, tmp_path / "plan.xlsx")
    assert any(figures in str(value) for row in load_workbook(path).worksheets[0].values for value in row)


@pytest.mark.parametrize("seed", seeds(8, first=300))
@pytest.mark.slow
def test_types_with_their_own_figures_agree_with_enumeration(seed):
    case = company_case(seed, 2, flexible=seed % 4 > 0, days=8, least=5)
    vessels = {name: replace(case.vessels[name], type=kind) for name, kind in (("V0", "big"), ("V1", "small"))}
    types = {
        name: replace(kind, endurance_days=kind.endurance_days + 3, min_stint_days={"big": 4, "small": 3}[name])
        for name, kind in case.types.items()
    }
    quotas_t = {quota: tonnes / 4 for quota, tonnes in case.quotas_t.items()}
    case = replace(case, vessels=vessels, types=types, quotas_t=quotas_t, absences=())
    catch_t, _days = combined(case, {name: list(company_years(case, name)) for name in vessels}).catch_and_days()
    result = solve(case, Options(time_limit_s=120))
    assert (result.catch_t, result.bound_t) == pytest.approx((catch_t, catch_t), abs=2e-3)
