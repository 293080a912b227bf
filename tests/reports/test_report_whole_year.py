"""Species, passages, waiting, engaged days and other companies' vessels, in the plan's reports and the studies'."""

from dataclasses import replace
from datetime import date

import pytest
from report_samples import company, eventful, paper

from trawlplan import reports, studies
from trawlplan.model import Activity
from trawlplan.model.studies import (
    FleetSize,
    FleetStudy,
    Replanning,
    ScenarioOutcome,
    Transfer,
    TransferStudy,
    VesselChange,
)
from trawlplan.reports.cards import vessel_cards
from trawlplan.reports.json_report import plan_json
from trawlplan.reports.legends import kind_legend
from trawlplan.reports.palette import place_colours
from trawlplan.reports.studies.calibration import calibration_document
from trawlplan.reports.studies.fleet import fleet_document
from trawlplan.reports.studies.replan import replanning_document
from trawlplan.reports.studies.risk import risk_document
from trawlplan.reports.studies.scenarios import scenarios_document
from trawlplan.reports.studies.transfers import transfers_document
from trawlplan.reports.tables import Table, shortfall_lines, species_table, summary_table, zone_table
from trawlplan.reports.tables.allocation import allocation_table
from trawlplan.reports.tables.rates import rate_table, vessel_rate_table
from trawlplan.reports.tables.roads import road_day_table, road_table
from trawlplan.reports.tables.run import run_table
from trawlplan.reports.tables.schedule import schedule_table
from trawlplan.reports.timeline import place_crowds, vessel_bars
from trawlplan.studies.calibration import calibrate

COD = "=cod<b>"
FAR_COD = f"Far East · {COD}"


def cards():
    case, result = eventful()
    return vessel_cards(case, result, vessel_bars(case, result))


def test_the_json_has_the_true_zone_beside_the_species_and_the_days_at_sea():
    case, result = eventful()
    content = plan_json(case, replace(result, bound_sea_days=100))
    assert content.items() >= {"sea_days": 71 + 44, "waiting_days": 5, "road_changes": 0, "bound_sea_days": 100}.items()
    for rows in (content["quotas"], content["shortfalls"], content["worth"]["quota_tonne"]):
        assert [(row["zone"], row["species"]) for row in rows] == [("North", None), ("North", COD), ("Far East", COD)]
    rows = {(row["activity"], row["zone"], row["species"]) for row in content["schedule"]}
    assert rows >= {("other_fishing", "Far East", COD), ("other_fishing", None, None), ("waiting", None, None)}
    assert "bound_whole_months_t" not in content
    assert plan_json(case, replace(result, bound_whole_months_t=5000))["bound_whole_months_t"] == 5000


def test_a_card_tells_the_captain_each_step():
    first, second = cards()
    assert [(row[0], *row[3:7]) for row in first.voyages.rows] == [
        (None, 5, "Port", None, None),
        ("1 · 71 days", 2, "Transit out", "→ North", None),
        (None, 10, "Squid", "North", "1"),
        (None, 3, "Stopped at sea", None, None),
        (None, 2, "Waiting", None, None),
        (None, 7, "Squid", "North", "2"),
        (None, 10, COD, "North", "1"),
        (None, 3, "Passage", "→ Far East", None),
        (None, 30, COD, "Far East", None),
        (None, 4, "Transit home", "→ Port", None),
        (None, 10, "Maintenance", None, None),
        (None, 4, "Idle", None, None),
        (None, 60, "Engaged elsewhere", None, None),
        (None, 215, "Idle", None, None),
    ]
    assert sum(len(lane.bars) for lane in first.lanes) == len(first.bars)
    assert dict(first.norms.rows).items() >= {"Power": 1.9, "Daily cap, t": 20}.items()
    assert dict(second.norms.rows)["Dock booked from"] == date(2025, 2, 1)


def test_a_wait_names_the_closure_that_covers_it():
    waits = [bar.spell.where for bars in vessel_bars(*company()).values() for bar in bars if bar.kind == "waiting"]
    assert waits == ["North Kuril · squid, road 2: closed"]


def test_the_schedule_says_what_its_activities_do_not():
    details = {row[-1] for row in schedule_table(*eventful()).rows}
    assert details >= {"Passage: North → Far East", "Stopped at sea: 2025-01-18 – 2025-01-20"}


def test_the_legend_has_the_new_kinds_only_where_the_plan_does():
    def meanings(case, result):
        return {swatch.meaning for swatch in kind_legend(case, [vessel_bars(case, result)])}

    assert meanings(*paper()) == {"Port", "Transit", "Other fishing", "Maintenance", "Repair", "Idle"}
    assert meanings(*eventful()) >= {"Passage between zones", "Waiting", "Stopped at sea", "Engaged elsewhere"}


def test_each_fishery_has_its_own_colour():
    case = company()[0]
    colours = {(fishery, colour) for (fishery, _road), colour in place_colours(case).items()}
    assert len(colours) == len({colour for _fishery, colour in colours}) == len(case.fisheries)


def test_others_vessels_show_wherever_a_roads_load_does():
    case, result = eventful()
    crowds = place_crowds(case, result.replay)["North", "1"]
    assert [(crowd.days, crowd.labels[0]) for crowd in crowds] == [(7, "+3"), (5, "1+3"), (5, "1"), (40, "1")]
    days = road_day_table(case, result.replay)
    assert [column.header for column in days.columns[1:4]] == ["Ours", "Others", "In all"]
    assert days.rows[0][:4] == (date(2025, 1, 8), 1, 3, 4)
    assert road_table(case, result.replay).rows[0][3:8] == (50, 65 / 50, 15 / 50, 4, 50)


def test_two_roads_in_one_month_are_both_allocated():
    case, result = eventful()
    assert allocation_table(case, result.replay).rows[0][7:9] == ["1, 2", 17]


def test_totals_are_by_species_and_by_fishery_with_its_tac_and_price():
    case, result = eventful()
    far_t = 30 * 19 * 0.8
    assert {row[0]: row[3] for row in species_table(case, result.replay).rows}[COD] == pytest.approx(far_t + 160)
    assert zone_table(case, result.replay).rows[-1] == pytest.approx(
        ("Far East", COD, 1000, far_t, far_t / 1000, 30, 1000, far_t / 1000, 40, 40 * far_t)
    )
    figures = {row[0]: row[1] for row in summary_table(case, result).rows}
    assert figures["Uptake of the TAC"] == pytest.approx(far_t / 1000)
    assert dict(run_table(result).rows)["Days at sea against the DP"] == 44
    assert any(line.startswith("E, North · squid: ") for line in shortfall_lines(case, result))


def test_the_rates_count_power_and_the_daily_cap():
    case, result = eventful()
    rates_t = {(row[0], *row[4:7]): row[7:] for row in vessel_rate_table(case).rows}
    for day in result.replay.days:
        key = day.vessel, day.zone, day.species or "squid", day.vessels_on_road if day.road else None
        assert rates_t[key][day.day.month - 1] == day.possible_t
    capped = replace(case, types={"SRTM": replace(case.types["SRTM"], daily_cap_t=11.0)})
    assert [row[4] for row in rate_table(capped).rows[:5]] == [11, 11, 10, 9, 7.5]


def transfers(case, result):
    moved = (Transfer(FAR_COD, "E", "E", 5.0),)
    return transfers_document(case, TransferStudy(transfers=moved, case=case, result=result, before=result.baseline))


def fleet(case, result):
    curve = (FleetSize(2, result.catch_t, result.ground_days),)
    return fleet_document(case, FleetStudy(result=result, best=result, share=0.99, freed=(), at_least=2, curve=curve))


def risk(case, result):
    return risk_document(case, studies.risk(case, result.plan, draws=10))


def scenarios(case, result):
    return scenarios_document(case, [ScenarioOutcome("", case, result), ScenarioOutcome("x", case, failure="No.")])


def calibration(case, result):
    days = reports.frames(case, result)["Calendar"].rename(columns={"catch_t": "tonnes"})
    return calibration_document(calibrate(days[["date", "vessel", "zone", "species", "road", "tonnes"]], case))


def tables_of(document):
    return [block for section in document.study for block in section.blocks if isinstance(block, Table)]


@pytest.mark.parametrize("study", [transfers, fleet, risk, scenarios, calibration])
def test_a_study_reports_by_fishery(study, tmp_path):
    document = study(*eventful())
    assert f"'zone': 'Far East', 'species': '{COD}'" in str(document.study_json)
    assert f"'zone': '{FAR_COD}'" not in str(document.study_json)
    rows = [(table, row) for table in tables_of(document) for row in (*table.rows, *filter(None, [table.total]))]
    assert all(len(row) == len(table.columns) for table, row in rows)
    assert any("Far East" in row and COD in row for _table, row in rows)
    document.write_workbook(tmp_path / "study.xlsx")
    assert COD not in document.write_html(tmp_path / "study.html").read_text(encoding="utf-8")


def test_the_changes_list_moved_maintenance_and_count_only_stints_as_ground_days():
    case, result = eventful()
    before = tuple(e for e in result.plan.by_vessel()["A"] if e.in_stint or e.activity == Activity.MAINTENANCE)
    after = (*before[:-2], replace(before[-2], end=date(2025, 3, 11)), replace(before[-1], start=date(2025, 3, 16)))
    study = Replanning(result=result, changes=(VesselChange("A", before, after),), freely_t=0, warnings=())
    (table,) = tables_of(replanning_document(case, study))
    unbroken = FAR_COD.replace("· ", "·\N{NO-BREAK SPACE}")
    assert table.rows[0][2:] == (
        f"2025-02-12 – 2025-03-13 {unbroken}\n2025-03-18 – 2025-03-27 maintenance",
        f"2025-02-12 – 2025-03-11 {unbroken}\n2025-03-16 – 2025-03-27 maintenance",
        -2,
    )
