"""Fits half of a log, and measures how well that foretells each vessel's catch in the other half."""

from collections.abc import Sequence

import pandas as pd

from ...model.studies import BackTest
from .effort import fit_effort, with_factors
from .rates import mean_rates, yearly_rates
from .vessel_days import RATE_KEY


def back_test(fishing_days: pd.DataFrame, default_factors: Sequence[float]) -> BackTest | None:
    """Test the fit with powers and without. Return None if no day can be both held out and foretold."""
    is_held_out = _held_out(fishing_days)
    if not is_held_out.any():
        return None
    fit = fit_effort(fishing_days[~is_held_out], default_factors)
    rates_t = mean_rates(yearly_rates(fit.rows)).rate_t
    rows_without_powers = fit.rows.assign(effort=fit.rows.factor)
    rates_without_powers_t = mean_rates(yearly_rates(rows_without_powers)).rate_t.rename("rate_without_powers_t")

    rows = with_factors(fishing_days[is_held_out], fit.crowding)
    rows = rows.join(rates_t, on=RATE_KEY).join(rates_without_powers_t, on=RATE_KEY).dropna(subset="rate_t")
    if rows.empty:
        return None
    power = rows.vessel.astype(str).map(fit.powers.power.rename(str)).fillna(1.0)
    errors = _vessel_errors(rows, rows.rate_t * power * rows.factor)
    errors_without_powers = _vessel_errors(rows, rows.rate_without_powers_t * rows.factor)
    return BackTest(
        days=len(rows),
        vessel_error=float(errors.abs().sum()),
        vessel_error_without_powers=float(errors_without_powers.abs().sum()),
        fleet_error=float(errors.sum()),
    )


def _held_out(fishing_days: pd.DataFrame) -> pd.Series:
    """Hold out every other week, so that a day held out is not next to those fitted; in one week, every other day."""
    week = (fishing_days.day - 1) // 7
    period = week if week.nunique() > 1 else fishing_days.day
    return period.rank(method="dense") % 2 == 0


def _vessel_errors(rows: pd.DataFrame, foretold_t: pd.Series) -> pd.Series:
    """Return the error in each vessel's catch, as a share of the whole fleet's."""
    errors_t = (foretold_t - rows.catch_t).groupby(rows.vessel, observed=True).sum()
    return errors_t / rows.catch_t.sum()
