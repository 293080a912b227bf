"""Makes a copy of a case with a calibration's figures in place."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ...data.schema.ranges import CATCH_RATE, TIME_LOSS
from ...language import Message, _, msg
from ...model.case import Case, Vessel, VesselType
from ...model.studies import Calibration

_LEAST_DAYS = 5
"""A rate or a share of lost time with fewer days behind it does not replace the case's."""


class Calibrated(NamedTuple):
    """The new case, and messages on the figures that it could not take."""

    case: Case
    left_out: tuple[Message, ...]


def calibrated(case: Case, found: Calibration) -> Calibrated:
    """Put a calibration into the case that it was fitted with. What the log does not show stays as the case has it."""
    new_case = replace(
        case,
        rates_t=_rates(case, found),
        factors=_factors(case, found),
        types=_types_with_lost_time(case, found),
        vessels=_vessels_with_powers(case, found),
        rate_spreads=_rate_spreads(case, found),
        note=_note(case),
    )
    return Calibrated(new_case, tuple(_left_out(case, found)))


def _rates(case: Case, calibration: Calibration) -> dict[tuple[str, str], tuple[float, ...]]:
    rates_t = dict(case.rates_t)
    for (fishery, vessel_type), estimates in calibration.rates_t.items():
        if fishery not in case.fisheries or vessel_type not in case.types:
            continue
        if all(estimate.days < _LEAST_DAYS for estimate in estimates):
            continue
        monthly_t = list(rates_t.get((fishery, vessel_type), (0.0,) * 12))
        for month, estimate in enumerate(estimates):
            if estimate.days >= _LEAST_DAYS:
                monthly_t[month] = min(float(CATCH_RATE.high), round(estimate.value, 2))
        rates_t[fishery, vessel_type] = tuple(monthly_t)
    return rates_t


def _factors(case: Case, calibration: Calibration) -> tuple[float, ...]:
    """Take as many factors as the case has, since their number is how many vessels a road holds."""
    crowding = calibration.crowding
    if crowding is None or not crowding.is_measured:
        return case.factors
    return tuple(round(factor, 3) for factor in crowding.offered[: len(case.factors)])


def _types_with_lost_time(case: Case, calibration: Calibration) -> dict[str, VesselType]:
    """Take each type's lost time, unless it is 0, as in a log whose figures include the lost days."""
    types = dict(case.types)
    for name, loss in calibration.time_loss.items():
        if name in types and loss.value and loss.days >= _LEAST_DAYS:
            types[name] = replace(types[name], time_loss=min(TIME_LOSS.high, round(loss.value, 3)))
    return types


def _vessels_with_powers(case: Case, calibration: Calibration) -> dict[str, Vessel]:
    vessels = dict(case.vessels)
    for name, power in calibration.powers.items():
        if _takes_power(case, calibration, name):
            vessels[name] = replace(vessels[name], power=round(power.value, 3))
    return vessels


def _takes_power(case: Case, calibration: Calibration, vessel: str) -> bool:
    """A power is relative to a type, so the case must have the vessel with the type that it has in the log."""
    return vessel in case.vessels and case.vessels[vessel].type == calibration.types[vessel]


def _rate_spreads(case: Case, calibration: Calibration) -> dict[str, tuple[float, ...]]:
    zones = {fishery.zone for fishery in case.fisheries.values()}
    spreads = dict(case.rate_spreads)
    for zone, shares in calibration.rate_spreads.items():
        if zone in zones:
            spreads[zone] = tuple(round(share, 2) for share in shares)
    return spreads


def _note(case: Case) -> str:
    """Add to the case's note that it is calibrated, unless it says so already."""
    sentence = _("Rates, powers and lost time are calibrated from a log, as far as it shows them.")
    if sentence in case.note:
        return case.note
    return f"{case.note}\n{sentence}".strip()


def _left_out(case: Case, calibration: Calibration) -> Iterator[Message]:
    for (fishery, vessel_type), estimates in calibration.rates_t.items():
        if fishery not in case.fisheries or vessel_type not in case.types:
            yield msg(
                "The case lacks {fishery} or the type {type}, so those rates are left out.",
                fishery=fishery,
                type=vessel_type,
            )
        elif any(0 < estimate.days < _LEAST_DAYS for estimate in estimates):
            yield msg(
                "{fishery}, {type}: months with under {least} days keep the case's rates.",
                fishery=fishery,
                type=vessel_type,
                least=_LEAST_DAYS,
            )
    with_road_rates = {
        fishery for fishery, _road, vessel_type in case.road_rates_t if (fishery, vessel_type) in calibration.rates_t
    }
    if with_road_rates:
        yield msg(
            "Rates for single roads stay as they were, and still replace the new ones: {names}.",
            names=", ".join(sorted(with_road_rates)),
        )
    unmatched_vessels = [name for name in calibration.powers if not _takes_power(case, calibration, name)]
    if unmatched_vessels:
        yield msg(
            "These vessels are not in the case, or have another type there, so their powers are left out: {names}.",
            names=", ".join(unmatched_vessels),
        )
