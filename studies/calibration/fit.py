"""Fits tonnes on a fishing day = rate(fishery, type, month) × the vessel's power × factor(vessels on its road)."""

from collections.abc import Iterator
from dataclasses import replace

from ...data.reading.log import Log
from ...data.tables.labels import MONTHS, Label
from ...language import Message, msg
from ...model.case import PAPER_FACTORS, Case
from ...model.errors import UsageError
from ...model.fishery import Fishery
from ...model.studies import Calibration, Estimate
from .back_test import back_test
from .effort import fit_effort
from .lost_time import lost_time
from .rates import THIN_DAYS, rate_estimates, rate_spreads, yearly_rates
from .vessel_days import VesselDays, vessel_days


def fit_log(log: Log, case: Case | None = None) -> Calibration:
    """Fit every figure of a calibration. Days without a catch count only as lost time."""
    days = vessel_days(log, case)
    fishing_days = days.rows[days.rows.catch_t > 0]
    if fishing_days.empty:
        raise UsageError(msg("The log has no day with a catch."))
    default_factors = case.factors if case else PAPER_FACTORS

    fit = fit_effort(fishing_days, default_factors)
    years = yearly_rates(fit.rows)
    fisheries = _fisheries(log)
    calibration = Calibration(
        fisheries=fisheries,
        types=log.types,
        rates_t=rate_estimates(years),
        powers={
            str(name): Estimate(float(vessel.power), int(vessel.days), vessel.low, vessel.high)
            for name, vessel in fit.powers.iterrows()
        },
        crowding=fit.crowding,
        time_loss=lost_time(days.rows),
        rate_spreads=rate_spreads(years, {name: fishery.zone for name, fishery in fisheries.items()}),
        back_test=back_test(fishing_days, default_factors),
        warnings=log.warnings,
        language=log.language,
    )
    return replace(calibration, thin=tuple(_thin_warnings(calibration, days)))


def _fisheries(log: Log) -> dict[str, Fishery]:
    row_by_fishery = {row.fishery: row for row in log.rows}
    return {name: Fishery(zone=row.zone, species=row.species) for name, row in row_by_fishery.items()}


def _thin_warnings(calibration: Calibration, days: VesselDays) -> Iterator[Message]:
    """Say where the log tells little, and what of it could not be used."""
    for (fishery, vessel_type), rates in calibration.rates_t.items():
        thin_months = [month for month, rate in zip(MONTHS, rates, strict=True) if 0 < rate.days < THIN_DAYS]
        if thin_months:
            in_english = ", ".join(month.en for month in thin_months)
            in_russian = ", ".join(month.ru.lower() for month in thin_months)
            yield msg(
                "{zone}, {type}: under {least} fishing days in: {months}.",
                zone=fishery,
                type=vessel_type,
                least=THIN_DAYS,
                months=Label(in_english, in_russian),
            )
    if days.bycatch_t:
        yield msg(
            "A day counts in the fishery that gave most, so {tonnes:,.1f} t of other catch is in no rate.",
            tonnes=days.bycatch_t,
        )
    fishery_has_roads = days.rows.groupby("fishery", observed=True).crowd.transform("max") > 0
    days_without_road = int(((days.rows.crowd == 0) & fishery_has_roads).sum())
    if days_without_road:
        yield msg(
            "Days without a road, in a fishery that has roads, count at its mean factor: {count:,d}.",
            count=days_without_road,
        )
    if not any(loss.value for loss in calibration.time_loss.values()):
        yield msg(
            "The log shows no lost time: no day inside a stay is missing or has 0 t. If its figures are averages that "
            "include lost days, set time_loss to 0; otherwise keep your own."
        )
