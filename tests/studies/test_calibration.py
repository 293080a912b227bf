"""Known figures are recovered from invented logs in which vessels follow the fish."""

from dataclasses import replace
from datetime import date, timedelta
from itertools import pairwise

import pandas as pd
import pytest
from samples import plain_case
from simulated_log import FACTORS, POWERS, RATES_T, simulated_log

from trawlplan import reports, studies
from trawlplan.data import InputError, read_case, write_case
from trawlplan.data.schema import ranges


def warnings_of(calibration):
    return " ".join(reports.report(None, calibration).study_json["warnings"])


def rows(*lines, columns=("date", "vessel", "type", "zone", "road", "tonnes")):
    return pd.DataFrame(lines, columns=list(columns))


def july(vessel, days, tonnes=25.0, road="1", zone="Z"):
    return [(f"2024-07-{day:02}", vessel, "T", zone, road, tonnes) for day in days]


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_rates_powers_factors_and_their_intervals(seed):
    log = simulated_log(seed, years=8, lost=0.2)
    calibration = studies.calibrate(log)
    fished = log[log.tonnes > 0]
    crowds = log.groupby(["date", "road"]).vessel.transform("size")
    plain_means = fished.groupby(crowds).tonnes.mean()
    assert plain_means[5] > plain_means[1] * 0.9  # so a plain mean would miss the crowding
    assert calibration.crowding.offered == pytest.approx(FACTORS, rel=0.05)
    assert {name: power.value for name, power in calibration.powers.items()} == pytest.approx(POWERS, rel=0.05)
    for vessel_type, rates_t in RATES_T.items():
        expected = [rates_t.get(month, 0) for month in range(1, 13)]
        # The fleet is larger on good days, so its mean day is better than the calendar's.
        assert [rate.value / 1.08 for rate in calibration.rates_t["Z", vessel_type]] == pytest.approx(
            expected, rel=0.09
        )
    truths = [
        *zip(calibration.crowding.raw, FACTORS, strict=True),
        *((calibration.powers[v], POWERS[v]) for v in POWERS),
    ]
    assert 15 <= sum(estimate.low <= truth <= estimate.high for estimate, truth in truths if estimate.low) <= 19
    assert (calibration.crowding.falls, calibration.thin) == (True, ())
    assert calibration.back_test.vessel_error < 0.08 < 0.12 < calibration.back_test.vessel_error_without_powers


def test_a_rich_road_that_draws_the_crowd_is_not_taken_for_a_gain_from_it():
    calibration = studies.calibrate(simulated_log(1, years=6, roads=(0.7, 1.0, 1.3)))
    assert calibration.crowding.offered == pytest.approx(FACTORS, rel=0.05)


@pytest.mark.parametrize("factors", [(1,) * 5, (0.8, 0.9, 1, 1.1, 1.2)])
def test_factors_that_do_not_fall_are_offered_flat_and_said_to_be(factors):
    calibration = studies.calibrate(simulated_log(0, years=3, factors=factors))
    assert calibration.crowding.offered == pytest.approx([1] * 5, abs=0.04)
    raw = calibration.crowding.raw
    assert [estimate.value / raw[2].value for estimate in raw] == pytest.approx(factors, rel=0.06)
    assert "cannot tell the factors from flat" in warnings_of(calibration)


def test_one_odd_day_leaves_no_hole_and_no_cliff():
    log = simulated_log(0, years=3)
    odd = rows(*((pd.Timestamp("2024-07-09"), f"X{n}", "big", "Z", "4", 1.0) for n in range(9)))
    offered = studies.calibrate(pd.concat([log, odd], ignore_index=True)).crowding.offered
    assert (len(offered), offered[-1]) == (9, pytest.approx(0.7, rel=0.07))
    assert all(one >= other for one, other in pairwise(offered))


def test_a_vessel_with_one_lucky_day_is_drawn_towards_1():
    log = simulated_log(0, years=1)
    lucky = log[log.type == "big"].head(1).assign(vessel="New", road="4", tonnes=lambda day: 2.5 * day.tonnes)
    calibration = studies.calibrate(pd.concat([log, lucky], ignore_index=True))
    alone = lucky.tonnes.item() / 1.3 / log[(log.date == lucky.date.item()) & (log.type == "big")].tonnes.mean()
    assert 1 < calibration.powers["New"].value < 1.5 < alone


def test_lost_time_is_zero_rows_and_short_gaps_inside_a_stay():
    a = [*july("A", [1, 2, 5, 6]), *july("A", [7], tonnes=0), *july("A", [20, 21]), *july("A", [24], zone="Y")]
    b = july("B", range(1, 25), road="2")
    assert studies.calibrate(rows(*a, *b)).time_loss["T"][:2] == (pytest.approx(3 / 34), 34)
    assert studies.calibrate(rows(*july("A", [*range(1, 8), *range(15, 22)]))).time_loss["T"].value == 0


@pytest.mark.slow
def test_several_years_give_the_spread_of_rates():
    assert studies.calibrate(simulated_log(0, years=1)).rate_spreads == {}
    logs = [simulated_log(0, years=20, spread=spread) for spread in (0.0, 0.3)]
    spreads = [studies.calibrate(log).rate_spreads["Z"][6] for log in logs]
    assert spreads == pytest.approx([0, 0.3], abs=0.07)


def test_a_log_without_roads_gives_rates_and_powers_alone():
    calibration = studies.calibrate(simulated_log(0, years=2).drop(columns="road"))
    assert (calibration.crowding, "no crowding factors" in warnings_of(calibration)) == (None, True)
    assert {name: power.value for name, power in calibration.powers.items()} == pytest.approx(POWERS, rel=0.12)


def test_species_are_kept_apart_and_bycatch_is_warnings_of():
    log = rows(*july("A", [1]), *july("B", [1], 30, None), *july("B", [1], 2)).assign(species=[None, "cod", None])
    calibration = studies.calibrate(log)
    assert {key[0]: rates[6].value for key, rates in calibration.rates_t.items()} == pytest.approx(
        {"Z": 20, "Z · cod": 30}
    )
    assert "2.0 t of other catch" in warnings_of(calibration)


def test_a_thin_log_is_said_to_be_thin():
    calibration = studies.calibrate(rows(*july("A", range(1, 10))))
    assert calibration.rates_t["Z", "T"][6][:2] == (pytest.approx(25 / 1.25), 9)
    assert calibration.crowding.offered == (1.25, 1.25, 1.0, 0.9, 0.75)
    assert all(
        words in warnings_of(calibration) for words in ("under 30 fishing days in: Jul", "They follow", "no lost time")
    )


def test_a_case_takes_what_the_log_shows_and_keeps_the_rest():
    case = plain_case(factors=(1.5, 1.0))
    log = rows(
        *july("a", range(1, 31), 36, zone="NORTH"), *july("B", [*range(1, 10), *range(13, 31)], 24, "2", "North")
    )
    calibration = studies.calibrate(
        pd.concat([log, rows(*july("C", range(1, 9), zone="Far"))], ignore_index=True), case
    )
    new, left_out = studies.calibrated(case, calibration)
    assert [new.ground_rate_t(name, "North", 7, "1", 1.5) / (1 - 3 / 68) for name in "AB"] == pytest.approx(
        [36, 24], rel=0.02
    )
    kept = {key: (*rates[:6], case.rates_t[key][6], *rates[7:]) for key, rates in new.rates_t.items()}
    assert replace(new, rates_t=kept, vessels=case.vessels, types=case.types, note=case.note) == case
    assert [name in str(text) for name, text in zip(("Far", ": C."), left_out, strict=True)] == [True, True]


def calibrated_and_read_back(case, log, tmp_path):
    new_case, _left_out = studies.calibrated(case, studies.calibrate(log, case))
    assert read_case(write_case(new_case, tmp_path / "case.xlsx")) == replace(new_case, name="case")
    return new_case


def test_extreme_rates_and_powers_stop_where_a_case_still_reads_back(tmp_path):
    catches_t = {"A": 10_000, "B": 1, **dict.fromkeys("CDEFGHIJKL", 500)}
    log = rows(*(row for name, tonnes in catches_t.items() for row in july(name, range(1, 31), tonnes, None, "North")))
    case = calibrated_and_read_back(plain_case(vessels=list(catches_t)), log, tmp_path)
    assert case.rate_t("North", "T", 7) == ranges.CATCH_RATE.high
    assert (case.vessels["A"].power, case.vessels["B"].power) == (ranges.POWER.high, ranges.POWER.low)


def test_extreme_lost_time_and_spread_stop_where_a_case_still_reads_back(tmp_path):
    """The vessel lies on the ground for three years, and has a catch only in the Julys, one of them very rich."""
    july_catches_t = {2022: 1, 2023: 1, 2024: 900}
    days = [date(2022, 1, 1) + timedelta(days=number) for number in range(3 * 365)]
    lines = []
    for day in days:
        is_fishing = day.month == 7 and day.day <= 10
        lines.append((day, "A", "T", "North", "1", july_catches_t[day.year] if is_fishing else 0))
        lines += [(day, name, "T", "North", "2", 0) for name in "BCD"]
    case = calibrated_and_read_back(plain_case(), rows(*lines), tmp_path)
    assert (case.types["T"].time_loss, case.rate_spreads["North"][6]) == (
        ranges.TIME_LOSS.high,
        ranges.RATE_SPREAD.high,
    )


def test_extreme_crowds_and_factors_stop_where_a_case_still_reads_back(tmp_path):
    """Each day one vessel has a road to itself, three share another, and more than a road may hold share a third."""
    fleet = [f"V{number}" for number in range(ranges.MOST_VESSELS_ON_ROAD + 10)]
    lines = []
    for day in range(1, 31):
        alone, *others = fleet[day:] + fleet[:day]
        lines += july(alone, [day], 900, "1", "North")
        lines += [row for name in others[:3] for row in july(name, [day], 30, "2", "North")]
        lines += [row for name in others[3:] for row in july(name, [day], 0.01, "3", "North")]
    case = plain_case(factors=(0.5,) * ranges.MOST_VESSELS_ON_ROAD)
    log = rows(*lines)
    assert len(studies.calibrate(log, case).crowding.offered) == ranges.MOST_VESSELS_ON_ROAD
    factors = calibrated_and_read_back(case, log, tmp_path).factors
    assert (factors[0], factors[-1]) == (ranges.CROWDING_FACTOR.high, ranges.CROWDING_FACTOR.low)


def test_a_fault_in_a_frame_is_named_by_its_row_and_column():
    with pytest.raises(InputError, match="Actuals, row 1, column “tonnes”, “-3”"):
        studies.calibrate(rows(*july("A", [1]), *july("A", [2], -3)))
