"""Known figures are recovered from invented logs in which vessels follow the fish."""

from dataclasses import replace
from itertools import pairwise

import pandas as pd
import pytest
from samples import plain_case
from simulated_log import FACTORS, POWERS, RATES_T, simulated_log

from trawlplan import reports, studies
from trawlplan.data import InputError


def said(found):
    return " ".join(reports.report(None, found).study_json["warnings"])


def rows(*lines, columns=("date", "vessel", "type", "zone", "road", "tonnes")):
    return pd.DataFrame(lines, columns=list(columns))


def july(vessel, days, tonnes=25.0, road="1", zone="Z"):
    return [(f"2024-07-{day:02}", vessel, "T", zone, road, tonnes) for day in days]


@pytest.mark.parametrize("seed", range(3))
def test_rates_powers_factors_and_their_intervals(seed):
    log = simulated_log(seed, years=8, lost=0.2)
    found, fished = studies.calibrate(log), log[log.tonnes > 0]
    crowds = log.groupby(["date", "road"]).vessel.transform("size")
    plain_means = fished.groupby(crowds).tonnes.mean()
    assert plain_means[5] > plain_means[1] * 0.9  # so a plain mean would miss the crowding
    assert found.crowding.offered == pytest.approx(FACTORS, rel=0.05)
    assert {name: own.value for name, own in found.powers.items()} == pytest.approx(POWERS, rel=0.05)
    for kind, rates_t in RATES_T.items():
        expected = [rates_t.get(month, 0) for month in range(1, 13)]
        # The fleet is larger on good days, so its mean day is better than the calendar's.
        assert [rate.value / 1.08 for rate in found.rates_t["Z", kind]] == pytest.approx(expected, rel=0.09)
    truths = [*zip(found.crowding.raw, FACTORS, strict=True), *((found.powers[v], POWERS[v]) for v in POWERS)]
    assert 15 <= sum(own.low <= truth <= own.high for own, truth in truths if own.low) <= 19
    assert (found.crowding.falls, found.thin) == (True, ())
    assert found.back_test.vessel_error < 0.08 < 0.12 < found.back_test.vessel_error_without_powers


def test_a_rich_road_that_draws_the_crowd_is_not_taken_for_a_gain_from_it():
    found = studies.calibrate(simulated_log(1, years=6, roads=(0.7, 1.0, 1.3)))
    assert found.crowding.offered == pytest.approx(FACTORS, rel=0.05)


@pytest.mark.parametrize("factors", [(1,) * 5, (0.8, 0.9, 1, 1.1, 1.2)])
def test_factors_that_do_not_fall_are_offered_flat_and_said_to_be(factors):
    found = studies.calibrate(simulated_log(0, years=3, factors=factors))
    assert found.crowding.offered == pytest.approx([1] * 5, abs=0.04)
    assert [own.value / found.crowding.raw[2].value for own in found.crowding.raw] == pytest.approx(factors, rel=0.06)
    assert "cannot tell the factors from flat" in said(found)


def test_one_odd_day_leaves_no_hole_and_no_cliff():
    log = simulated_log(0, years=3)
    odd = rows(*((pd.Timestamp("2024-07-09"), f"X{n}", "big", "Z", "4", 1.0) for n in range(9)))
    offered = studies.calibrate(pd.concat([log, odd], ignore_index=True)).crowding.offered
    assert (len(offered), offered[-1]) == (9, pytest.approx(0.7, rel=0.07))
    assert all(one >= other for one, other in pairwise(offered))


def test_a_vessel_with_one_lucky_day_is_drawn_towards_1():
    log = simulated_log(0, years=1)
    lucky = log[log.type == "big"].head(1).assign(vessel="New", road="4", tonnes=lambda own: 2.5 * own.tonnes)
    found = studies.calibrate(pd.concat([log, lucky], ignore_index=True))
    alone = lucky.tonnes.item() / 1.3 / log[(log.date == lucky.date.item()) & (log.type == "big")].tonnes.mean()
    assert 1 < found.powers["New"].value < 1.5 < alone


def test_lost_time_is_zero_rows_and_short_gaps_inside_a_stay():
    a = [*july("A", [1, 2, 5, 6]), *july("A", [7], tonnes=0), *july("A", [20, 21]), *july("A", [24], zone="Y")]
    b = july("B", range(1, 25), road="2")
    assert studies.calibrate(rows(*a, *b)).time_loss["T"][:2] == (pytest.approx(3 / 34), 34)
    assert studies.calibrate(rows(*july("A", [*range(1, 8), *range(15, 22)]))).time_loss["T"].value == 0


def test_several_years_give_the_spread_of_rates():
    assert studies.calibrate(simulated_log(0, years=1)).rate_spreads == {}
    spreads = [studies.calibrate(simulated_log(0, years=20, spread=own)).rate_spreads["Z"][6] for own in (0.0, 0.3)]
    assert spreads == pytest.approx([0, 0.3], abs=0.07)


def test_a_log_without_roads_gives_rates_and_powers_alone():
    found = studies.calibrate(simulated_log(0, years=2).drop(columns="road"))
    assert (found.crowding, "no crowding factors" in said(found)) == (None, True)
    assert {name: own.value for name, own in found.powers.items()} == pytest.approx(POWERS, rel=0.12)


def test_species_are_kept_apart_and_bycatch_is_said():
    log = rows(*july("A", [1]), *july("B", [1], 30, None), *july("B", [1], 2)).assign(species=[None, "cod", None])
    found = studies.calibrate(log)
    assert {key[0]: rates[6].value for key, rates in found.rates_t.items()} == pytest.approx({"Z": 20, "Z · cod": 30})
    assert "2.0 t of other catch" in said(found)


def test_a_thin_log_is_said_to_be_thin():
    found = studies.calibrate(rows(*july("A", range(1, 10))))
    assert found.rates_t["Z", "T"][6][:2] == (pytest.approx(25 / 1.25), 9)
    assert found.crowding.offered == (1.25, 1.25, 1.0, 0.9, 0.75)
    assert all(words in said(found) for words in ("under 30 fishing days in: Jul", "They follow", "no lost time"))


def test_a_case_takes_what_the_log_shows_and_keeps_the_rest():
    case = plain_case(factors=(1.5, 1.0))
    log = rows(
        *july("a", range(1, 31), 36, zone="NORTH"), *july("B", [*range(1, 10), *range(13, 31)], 24, "2", "North")
    )
    found = studies.calibrate(pd.concat([log, rows(*july("C", range(1, 9), zone="Far"))], ignore_index=True), case)
    new, left_out = studies.calibrated(case, found)
    assert [new.ground_rate_t(name, "North", 7, "1", 1.5) / (1 - 3 / 68) for name in "AB"] == pytest.approx(
        [36, 24], rel=0.02
    )
    kept = {key: (*rates[:6], case.rates_t[key][6], *rates[7:]) for key, rates in new.rates_t.items()}
    assert replace(new, rates_t=kept, vessels=case.vessels, types=case.types, note=case.note) == case
    assert [name in str(text) for name, text in zip(("Far", ": C."), left_out, strict=True)] == [True, True]


def test_a_fault_in_a_frame_is_named_by_its_row_and_column():
    with pytest.raises(InputError, match="Actuals, row 1, column “tonnes”, “-3”"):
        studies.calibrate(rows(*july("A", [1]), *july("A", [2], -3)))
