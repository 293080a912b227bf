import csv
from dataclasses import replace
from math import fsum

import pytest
from report_samples import CASES, SAMPLES, SQUID_SAMPLES, basin, empty, paper

from trawlplan.language import speaking
from trawlplan.model import Activity
from trawlplan.reports.cards import lost_days, vessel_cards
from trawlplan.reports.fisheries import place_labels
from trawlplan.reports.plan_sections import plan_sections
from trawlplan.reports.tables import Format, Table, comparison_tables, quota_table, summary_table
from trawlplan.reports.tables.allocation import allocation_table
from trawlplan.reports.tables.explanation import shortfall_table, worth_tables
from trawlplan.reports.tables.months import month_table
from trawlplan.reports.tables.rates import rate_table
from trawlplan.reports.tables.roads import road_day_table
from trawlplan.reports.tables.run import run_table
from trawlplan.reports.timeline import place_crowds, vessel_bars

every_sample = pytest.mark.parametrize("sample", SAMPLES)


def tables_of(case, result):
    blocks = [block for section in plan_sections(case, result, True, "workbook") for block in section.blocks]
    return {block.title: block for block in blocks if isinstance(block, Table)}


def added(table, wanted):
    """The sum of every column for which ``wanted`` holds."""
    return fsum(row[c] or 0 for c, column in enumerate(table.columns) if wanted(column) for row in table.rows)


def figures(table):
    return {row[0]: row[1] for row in table.rows}


def cards_of(case, result):
    return vessel_cards(case, result, vessel_bars(case, result))


@every_sample
def test_every_table_adds_up_to_the_replayed_catch(sample):
    case, result = sample()
    tables = tables_of(case, result)
    of_the_plan = "Catch, t", "MILP with local search"
    of_catch = {
        title: added(table, lambda c: c.header.lower() == "catch, t" or (c.group, c.header) == of_the_plan)
        for title, table in tables.items()
    }
    others = {
        "Why quotas are under target",
        "One more road",
        "One more vessel-day",
        "One more tonne of quota",
        "Daily catch by the number of vessels on a road",
        "Daily catch of each vessel",
        "How this plan was made",
    }
    assert of_catch.pop("Vessels by month and road · DP") == pytest.approx(result.baseline.catch_t, abs=1e-6)
    checked = [title for title in of_catch if title not in others and "beside" not in title]
    money = {"Margin by vessel", "Margin by month"}
    assert money & set(checked) == (money if case.has_prices else set())
    assert len(set(checked) - money) == (12 if case.other_fisheries else 9)
    for title in checked:
        assert of_catch[title] == pytest.approx(result.catch_t, abs=1e-6), title


@every_sample
def test_every_total_is_the_sum_of_its_column(sample):
    for table in tables_of(*sample()).values():
        for c, column in enumerate(table.columns):
            if table.total and isinstance(table.total[c], int | float) and not column.format.percent:
                assert table.total[c] == pytest.approx(fsum(row[c] or 0 for row in table.rows), abs=1e-6), table.title


@pytest.mark.parametrize("sample", SQUID_SAMPLES)
def test_tables_add_up_across_as_well(sample):
    case, result = sample()
    catch_t, days = pytest.approx(result.catch_t), result.ground_days
    allocation = allocation_table(case, result.replay)
    assert added(allocation, lambda column: column.header == "Tonnes") == catch_t
    assert added(allocation, lambda column: column.header == "Days") == days
    assert added(month_table(case, result.replay), lambda column: column.header in case.zones) == catch_t
    assert added(road_day_table(case, result.replay), lambda column: column.group in case.zones) == days


@every_sample
def test_drawings_add_up_to_the_replay(sample):
    case, result = sample()
    catch_t, cards = pytest.approx(result.catch_t), cards_of(case, result)
    assert fsum(card.year.rows[0][1] for card in cards) == catch_t
    assert fsum(added(card.voyages, lambda column: column.header == "Catch, t") for card in cards) == catch_t
    days = "Ground days" if case.other_fisheries else "Days on squid"
    assert sum(figures(card.year)[days] for card in cards) == result.ground_days
    crowds = [crowd for road in place_crowds(case, result.replay).values() for crowd in road]
    assert fsum(crowd.catch_t for crowd in crowds) == catch_t
    assert sum(crowd.days * len(crowd.vessels) for crowd in crowds) == result.ground_days
    for card in cards:
        covered = [day for bar in card.bars for day in range(bar.first_day, bar.first_day + bar.entry.days)]
        assert covered == list(range(case.year_days))


def test_a_crowd_holds_only_days_with_those_vessels():
    case, result = basin()
    there = {(case.day_of(day.day), day.vessel, day.zone, day.road) for day in result.replay.days}
    drawn = {
        (day, vessel, *road)
        for road, crowds in place_crowds(case, result.replay).items()
        for crowd in crowds
        for vessel in crowd.vessels
        for day in range(crowd.first_day, crowd.first_day + crowd.days)
    }
    assert drawn == there


def test_tables_1_and_2_are_the_papers():
    table = rate_table(paper()[0])
    ours = {
        (column.group[len("Table ")], row[2], column.header): row[c]
        for row in table.rows
        for c, column in enumerate(table.columns)
        if column.group and row[1] == "SRTM"
    }
    with (CASES / "paper-tables.csv").open(encoding="utf-8") as file:
        published = {
            (row["table"], int(row["vessels"]), month): float(row[month])
            for row in csv.DictReader(file)
            for month in list(row)[2:]
        }
    assert len(published) == 90
    assert ours == pytest.approx(published, abs=0.03)


def test_the_card_of_the_papers_example_has_its_figures():
    case, result = paper()
    (card,) = cards_of(case, result.baseline)
    year = figures(card.year)
    assert (year["Days on squid"], year["– of them fishing"], year["– of them lost"]) == (60, 46, 14)
    assert year["Days left for other species"] == sum(trip[5] - 2 * 4 for trip in card.voyages.rows) - 60 > 0
    assert list(figures(card.norms).values()) == [115, 5, 25, 35, "before voyages", 0.2333]
    (on_squid,) = (trip for trip in card.voyages.rows if "other species" not in trip)
    voyage = dict(zip((column.header for column in card.voyages.columns), on_squid, strict=True))
    assert (voyage["Zone"], voyage["Length, days"]) == ("North Kuril", 115)
    assert voyage["Days on each road"] == "01.07–29.08: road 2"
    assert (voyage["Transit one way, days"], voyage["Enterprise's quota, t"]) == (4, 1143.768)
    assert "Enterprise 1" in card.subtitle
    assert "SRTM" in card.subtitle


def test_half_a_lost_day_rounds_up():
    assert [lost_days(days, 0.25) for days in (9, 10, 14)] == [2, 3, 4]


def test_a_vessel_that_never_sails_keeps_its_row_and_card():
    case, result = empty()
    assert allocation_table(case, result.replay).rows == [["Vessel 01", "Enterprise 1", "SRTM", None, 0, 0.0]]
    (card,) = cards_of(case, result)
    assert card.voyages.note == "This vessel does not sail in this plan."
    assert Activity.REPAIR in {bar.entry.activity for bar in card.bars}


def test_a_zero_quota_has_no_uptake_and_is_not_under_target():
    case, result = empty()
    assert quota_table(case, result.replay).text_rows() == [
        ["Enterprise 1", "North Kuril", "0.0", "0.0", "", "0", "no quota"]
    ]


def test_quotas_under_target_are_marked():
    case, result = basin()
    states = [(row[4] < 0.95, row[-1]) for row in quota_table(case, result.replay).rows]
    assert set(states) == {(True, "under target"), (False, "on target")}


def test_uptake_of_the_tac_counts_only_zones_that_have_one():
    case, result = basin()
    there_t = fsum(day.catch_t for day in result.replay.days if day.zone == "North Kuril")
    assert figures(summary_table(case, result))["Uptake of the TAC"] == pytest.approx(there_t / 70_000)
    assert "Uptake of the TAC" not in figures(summary_table(*paper()))


def test_the_comparison_is_the_plan_less_the_baseline():
    totals, by_enterprise, by_vessel = comparison_tables(*paper())
    rows = {row[0]: row[1:] for row in totals.text_rows()}
    assert rows["Ground days"] == ["28", "60", "-32"]
    assert rows["Catch, t"] == ["1,120.9", "1,120.9", "0.0"]
    assert rows["Uptake of quotas"] == ["98.0%", "98.0%", "0.0%"]
    assert by_enterprise.text_rows()[0][-3:] == by_vessel.text_total()[-3:] == ["28", "60", "-32"]
    case, result = basin()
    gain_t = result.catch_t - result.baseline.catch_t
    assert gain_t > 0
    assert figures(run_table(result))["Gain over the DP, t"] == gain_t
    assert comparison_tables(case, result)[2].text_total()[4] == f"+{gain_t:,.1f}"
    assert comparison_tables(case, replace(result, baseline=None)) == []


def test_causes_get_a_column_only_if_they_occur():
    table = shortfall_table(*basin())
    assert [column.header for column in table.columns[3:]] == ["Too few vessel-days", "Crowded roads"]
    assert [row[2] for row in table.rows] == sorted((row[2] for row in table.rows), reverse=True)


def test_worth_is_labelled_as_an_estimate_and_lists_only_gains():
    case, result = basin()
    roads, quota, days = worth_tables(case, result.worth)
    assert all("LP estimate" in table.columns[-1].header for table in (roads, days, quota))
    assert (roads.rows, roads.note) == ([], "It would add nothing anywhere.")
    assert [row[-1] for row in days.rows] == [9.0] * 20 + [4.5] * 20


def test_cells_are_written_in_the_language_in_force():
    case, result = paper()
    with speaking("ru"):
        row = [cell.replace("\N{NO-BREAK SPACE}", " ") for cell in quota_table(case, result.replay).text_total()]
    assert row == ["Итого", "", "1 143,8", "1 120,9", "98,0 %", "28", ""]


def test_a_difference_too_small_to_show_has_no_sign():
    assert [Format(1, signed=True).text(value) for value in (-0.04, 0.04, -0.06, 0.06)] == [
        "0.0",
        "0.0",
        "-0.1",
        "+0.1",
    ]


@every_sample
def test_no_two_roads_share_a_label(sample):
    labels = [choices[0] for choices in place_labels(sample()[0]).values()]
    assert len(set(labels)) == len(labels)
