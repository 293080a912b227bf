"""Fits tonnes on a fishing day = rate(fishery, type, month) × the vessel's power × factor(vessels on its road)."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from ...data.reading.log import Log
from ...data.tables.labels import MONTHS, Label
from ...language import Message, msg
from ...model.case import PAPER_FACTORS, Case
from ...model.errors import UsageError
from ...model.fishery import Fishery
from ...model.studies import BackTest, Calibration, Crowding, Estimate
from .crowding import MOST, fit_crowding, numbered
from .lost_time import lost_time
from .powers import fit_powers

THIN = 30
"""With fewer days than this behind it, a figure gets a warning."""
_CELL = ["fishery", "type", "month"]
_LEAST_FOR_SPREAD = 10
"""Vessel-days of a month in one year."""
_OTHER_MONTHS = 4
"""In a month's spread, the zone's other months count as so many years."""


def _days(log: Log, case: Case | None) -> tuple[pd.DataFrame, float]:
    """A row for each vessel and day, in the fishery that gave most; and the tonnes of the other fisheries."""
    rows = pd.DataFrame(
        [
            (a.day.toordinal(), a.day.year, a.day.month, a.vessel, a.zone, a.fishery, a.road, a.catch_t)
            for a in log.rows
        ],
        columns=["day", "year", "month", "vessel", "zone", "fishery", "road", "catch_t"],
    )
    if case:  # there the plan will use factor 1
        rows["road"] = rows.road.mask(
            rows.fishery.isin([name for name, own in case.fisheries.items() if not own.roads])
        )
    is_main = ~rows.sort_values("catch_t", ascending=False, kind="stable").duplicated(["day", "vessel"]).sort_index()
    days = rows[is_main].assign(type=lambda own: own.vessel.map(log.types))
    days = days.astype(dict.fromkeys(("vessel", "zone", "fishery", "road", "type"), "category"))
    crowd = days.groupby(["day", "fishery", "road"], observed=True).day.transform("size").fillna(0)
    days = days.assign(crowd=crowd.clip(upper=MOST).astype(int), outing=numbered(days, "day", "fishery"))
    return days.assign(cell=numbered(days, *_CELL)), float(rows.catch_t[~is_main].sum())


def _with_factors(rows: pd.DataFrame, crowding: Crowding | None) -> pd.DataFrame:
    """A day without a road gets its fishery's mean factor, or 1 if the fishery has no roads at all."""
    offered = np.array([np.nan, *(crowding.offered if crowding else ())])
    factor = pd.Series(offered[rows.crowd.clip(upper=len(offered) - 1)], rows.index)
    return rows.assign(factor=factor.fillna(factor.groupby(rows.fishery, observed=True).transform("mean")).fillna(1.0))


class _Fit(NamedTuple):
    crowding: Crowding | None
    powers: pd.DataFrame
    rows: pd.DataFrame
    """With each one's ``effort``: its power times its factor."""


def _fit(fishing: pd.DataFrame, usual: Sequence[float]) -> _Fit:
    crowding = fit_crowding(fishing[fishing.crowd > 0], usual) if fishing.crowd.any() else None
    rows = _with_factors(fishing, crowding)
    powers = fit_powers(rows)
    return _Fit(crowding, powers, rows.assign(effort=rows.factor * rows.vessel.map(powers.power).astype(float)))


def _yearly(rows: pd.DataFrame) -> pd.DataFrame:
    """By cell and year: the rate, its days and dates, and its variance from the scatter between dates."""
    dates = rows.groupby([*_CELL, "year", "day"], observed=True).agg(
        catch_t=("catch_t", "sum"), effort=("effort", "sum"), days=("day", "size")
    )
    by_year = dates.groupby([*_CELL, "year"], observed=True)
    miss_t = dates.catch_t - dates.effort * by_year.catch_t.transform("sum") / by_year.effort.transform("sum")
    years = dates.assign(square=miss_t**2, dates=1).groupby([*_CELL, "year"], observed=True).sum()
    variance = years.square / years.effort**2 * years.dates / (years.dates - 1).clip(lower=1)
    return years.assign(rate_t=years.catch_t / years.effort, variance=variance)


def _rates(years: pd.DataFrame) -> pd.DataFrame:
    """Years count alike, or good ones, which draw more vessels, would lift the mean. Only a thin one counts less."""
    weight = years.days.clip(upper=THIN)
    weight = weight / weight.groupby(_CELL, observed=True).transform("sum")
    parts = years.assign(rate_t=weight * years.rate_t, variance=weight**2 * years.variance, free=years.dates - 1)
    rates = parts.groupby(_CELL, observed=True).sum()
    return rates.assign(reach=stats.t.ppf(0.975, rates.free) * np.sqrt(rates.variance))


def _spreads(years: pd.DataFrame, zones: dict[str, str]) -> dict[str, tuple[float, ...]]:
    """The variance between years, less what the scatter between dates explains, as a share of the rate."""
    years = years[years.days >= _LEAST_FOR_SPREAD].groupby(_CELL, observed=True)
    cells = years.agg(
        mean=("rate_t", "mean"), between=("rate_t", "var"), within=("variance", "mean"), n=("days", "size")
    )
    cells = cells[cells.n > 1].reset_index()
    cells = cells.assign(
        zone=cells.fishery.astype(str).map(zones), share=(cells.between - cells.within) / cells["mean"] ** 2
    )
    found = {}
    for zone, own in cells.groupby("zone"):
        months = own.groupby("month").agg(share=("share", "mean"), n=("n", "max")).reindex(range(1, 13))
        years_seen, pooled = (months.n - 1).fillna(0), months.share.mean()
        share = (years_seen * months.share.fillna(0) + _OTHER_MONTHS * pooled) / (years_seen + _OTHER_MONTHS)
        found[str(zone)] = tuple(np.sqrt(share.clip(0, 1)).tolist())
    return found


def _back_test(fishing: pd.DataFrame, usual: Sequence[float]) -> BackTest | None:
    """Weeks, so that a day held out is not next to those fitted. A log within one week is split by days."""
    turn = (fishing.day - 1) // 7 if ((fishing.day - 1) // 7).nunique() > 1 else fishing.day
    is_held_out = turn.rank(method="dense") % 2 == 0
    if not is_held_out.any():
        return None
    fit = _fit(fishing[~is_held_out], usual)
    rows = _with_factors(fishing[is_held_out], fit.crowding)
    plain_rates = _rates(_yearly(fit.rows.assign(effort=fit.rows.factor))).rate_t.rename("plain_t")
    rows = rows.join(_rates(_yearly(fit.rows)).rate_t, on=_CELL).join(plain_rates, on=_CELL).dropna(subset="rate_t")
    if rows.empty:
        return None
    power = rows.vessel.astype(str).map(fit.powers.power.rename(str)).fillna(1.0)
    misses_t = pd.DataFrame({"fit": rows.rate_t * power, "plain": rows.plain_t}).mul(rows.factor, axis=0)
    misses = misses_t.sub(rows.catch_t, axis=0).groupby(rows.vessel, observed=True).sum() / rows.catch_t.sum()
    return BackTest(len(rows), float(misses.fit.abs().sum()), float(misses.plain.abs().sum()), float(misses.fit.sum()))


def _warnings(found: Calibration, days: pd.DataFrame, bycatch_t: float) -> Iterator[Message]:
    for (fishery, kind), rates in found.rates_t.items():
        if thin := [month for month, rate in zip(MONTHS, rates, strict=True) if 0 < rate.days < THIN]:
            months = Label(", ".join(month.en for month in thin), ", ".join(month.ru.lower() for month in thin))
            yield msg(
                "{zone}, {type}: under {least} fishing days in: {months}.",
                zone=fishery,
                type=kind,
                least=THIN,
                months=months,
            )
    if bycatch_t:
        yield msg(
            "A day counts in the fishery that gave most, so {tonnes:,.1f} t of other catch is in no rate.",
            tonnes=bycatch_t,
        )
    if no_road := int(((days.crowd == 0) & (days.groupby("fishery", observed=True).crowd.transform("max") > 0)).sum()):
        yield msg(
            "Days without a road, in a fishery that has roads, count at its mean factor: {count:,d}.", count=no_road
        )
    if not any(loss.value for loss in found.time_loss.values()):
        yield msg(
            "The log shows no lost time: no day inside a stay is missing or has 0 t. If its figures are averages that "
            "include lost days, set time_loss to 0; otherwise keep your own."
        )


def fit_log(log: Log, case: Case | None = None) -> Calibration:
    days, bycatch_t = _days(log, case)
    fishing, usual = days[days.catch_t > 0], case.factors if case else PAPER_FACTORS
    if fishing.empty:
        raise UsageError(msg("The log has no day with a catch."))
    fit = _fit(fishing, usual)
    years, known = _yearly(fit.rows), {}
    for key, own in _rates(years).iterrows():
        ends = (None, None) if np.isnan(own.reach) else (max(0.0, own.rate_t - own.reach), own.rate_t + own.reach)
        known[key] = Estimate(float(own.rate_t), int(own.days), *ends)
    fisheries = {
        own.fishery: Fishery(zone=own.zone, species=own.species) for own in {a.fishery: a for a in log.rows}.values()
    }
    found = Calibration(
        fisheries=fisheries,
        types=log.types,
        rates_t={key[:2]: tuple(known.get((*key[:2], m), Estimate(0.0, 0)) for m in range(1, 13)) for key in known},
        powers={
            str(v): Estimate(float(own.power), int(own.days), own.low, own.high) for v, own in fit.powers.iterrows()
        },
        crowding=fit.crowding,
        time_loss=lost_time(days),
        rate_spreads=_spreads(years, {name: own.zone for name, own in fisheries.items()}),
        back_test=_back_test(fishing, usual),
        warnings=log.warnings,
        language=log.language,
    )
    return replace(found, thin=tuple(_warnings(found, days, bycatch_t)))
