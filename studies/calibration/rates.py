"""Fits the catch rates, as tonnes per unit of effort, and their spread from year to year."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import stats

from ...data.schema.ranges import RATE_SPREAD
from ...model.studies import Estimate
from .vessel_days import RATE_KEY

THIN_DAYS = 30
"""With fewer vessel-days than this behind it, a year counts for less in a rate, and a rate gets a warning."""
_LEAST_DAYS_FOR_SPREAD = 10
"""A month of one year counts in the spread only with so many vessel-days."""
_POOLED_YEARS = 4
"""In a month's spread, the mean of the zone's months counts as so many years."""
_MONTHS = range(1, 13)


def yearly_rates(rows: pd.DataFrame) -> pd.DataFrame:
    """Return ``rate_t``, its ``variance``, and the vessel ``days`` and ``dates`` behind it, by rate key and year.

    The variance comes from the scatter between dates, since the vessels of one date share its luck.
    """
    year_key = [*RATE_KEY, "year"]
    dates = rows.groupby([*year_key, "day"], observed=True).agg(
        catch_t=("catch_t", "sum"), effort=("effort", "sum"), days=("day", "size")
    )
    by_year = dates.groupby(year_key, observed=True)
    fitted_t = dates.effort * by_year.catch_t.transform("sum") / by_year.effort.transform("sum")
    dates = dates.assign(squared_error=(dates.catch_t - fitted_t) ** 2, dates=1)
    years = dates.groupby(year_key, observed=True).sum()
    variance = years.squared_error / years.effort**2 * years.dates / (years.dates - 1).clip(lower=1)
    return years.assign(rate_t=years.catch_t / years.effort, variance=variance)


def mean_rates(years: pd.DataFrame) -> pd.DataFrame:
    """Average the yearly rates into ``rate_t``, with the ``margin_t`` of its 95 % interval, by rate key.

    Years count alike, or good ones, which draw more vessels, would lift the mean. Only a thin one counts less.
    """
    weight = years.days.clip(upper=THIN_DAYS)
    weight = weight / weight.groupby(RATE_KEY, observed=True).transform("sum")
    terms = years.assign(
        rate_t=weight * years.rate_t, variance=weight**2 * years.variance, degrees_of_freedom=years.dates - 1
    )
    rates = terms.groupby(RATE_KEY, observed=True).sum()
    return rates.assign(margin_t=stats.t.ppf(0.975, rates.degrees_of_freedom) * np.sqrt(rates.variance))


def rate_estimates(years: pd.DataFrame) -> dict[tuple[str, str], tuple[Estimate, ...]]:
    """Return twelve rates for each fishery and type. A month that the log lacks has 0 t and 0 days."""
    estimates: dict[tuple[str, str], list[Estimate]] = {}
    for (fishery, vessel_type, month), rate in mean_rates(years).iterrows():
        low_t = high_t = None
        if not np.isnan(rate.margin_t):
            low_t = max(0.0, rate.rate_t - rate.margin_t)
            high_t = rate.rate_t + rate.margin_t
        months = estimates.setdefault((fishery, vessel_type), [Estimate(0.0, 0)] * 12)
        months[month - 1] = Estimate(float(rate.rate_t), int(rate.days), low_t, high_t)
    return {key: tuple(months) for key, months in estimates.items()}


def rate_spreads(years: pd.DataFrame, zone_of_fishery: Mapping[str, str]) -> dict[str, tuple[float, ...]]:
    """Return each zone's standard deviation of the rate between years, by month, as a share of the rate.

    What the scatter between dates explains is taken out first.
    """
    solid_years = years[years.days >= _LEAST_DAYS_FOR_SPREAD]
    rates = solid_years.groupby(RATE_KEY, observed=True).agg(
        mean_t=("rate_t", "mean"),
        variance_between=("rate_t", "var"),
        variance_within=("variance", "mean"),
        years=("days", "size"),
    )
    rates = rates[rates.years > 1].reset_index()
    rates = rates.assign(
        zone=rates.fishery.astype(str).map(zone_of_fishery),
        relative_variance=(rates.variance_between - rates.variance_within) / rates.mean_t**2,
    )
    return {str(zone): _monthly_spreads(zone_rates) for zone, zone_rates in rates.groupby("zone")}


def _monthly_spreads(zone_rates: pd.DataFrame) -> tuple[float, ...]:
    """Draw each month's variance towards the mean of the zone's months, the more so the fewer its years."""
    months = zone_rates.groupby("month").agg(variance=("relative_variance", "mean"), years=("years", "max"))
    months = months.reindex(_MONTHS)
    weight = (months.years - 1).fillna(0)
    pooled_variance = months.variance.mean()
    variance = (weight * months.variance.fillna(0) + _POOLED_YEARS * pooled_variance) / (weight + _POOLED_YEARS)
    return tuple(np.sqrt(variance.clip(RATE_SPREAD.low**2, RATE_SPREAD.high**2)).tolist())
