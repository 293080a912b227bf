"""Fits each vessel's power: its catch beside the others' on the same day, shrunk towards 1 where days are few."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats
from statsmodels.stats.meta_analysis import combine_effects

from ...data.schema.ranges import POWER
from ...model.problem import Floats, Ints
from .vessel_days import group_numbers

_PRIOR_SPREAD = 0.2
"""The usual standard deviation of log power within a type."""
_PRIOR_VESSELS = 3
"""The usual spread counts as much as so many of the log's vessels, which may be few."""
_LEAST_NOISE = 0.05
"""A day's catch is taken to scatter by this share at least."""


class _Fleet(NamedTuple):
    """Each vessel's type, as a number, and its fishing days."""

    types: Ints
    days: Ints

    def centred(self, powers: Floats) -> Floats:
        """Scale the powers so that within each type their mean over days is 1."""
        type_means = np.bincount(self.types, powers * self.days) / np.bincount(self.types, self.days)
        return powers / type_means[self.types]


class _RawFit(NamedTuple):
    """The powers before they are shrunk, and what they imply for each row."""

    powers: Floats
    fitted_t: Floats
    """The row's catch as fitted, with its day's luck."""
    share_of_day: Floats
    """The row's weight in the estimate of its day's luck."""


def fit_powers(rows: pd.DataFrame) -> pd.DataFrame:
    """Return ``power``, ``days``, ``low`` and ``high`` by vessel. Within a type, the mean over days is 1."""
    vessels = rows.groupby("vessel", sort=False, observed=True).agg(type=("type", "first"), days=("type", "size"))
    type_numbers, _names = pd.factorize(vessels.type)
    fleet = _Fleet(type_numbers, vessels.days.to_numpy())

    raw = _fit_raw_powers(rows, fleet)
    log_powers = np.log(raw.powers)
    error_variances = _error_variances(rows, raw)
    true_variance = _variance_between_vessels(log_powers, error_variances)
    reliability = true_variance / (true_variance + error_variances)
    powers = fleet.centred(np.exp(reliability * log_powers))
    margin_ratio = np.exp(stats.norm.ppf(0.975) * np.sqrt(reliability * error_variances))
    return vessels.assign(
        power=powers.clip(POWER.low, POWER.high), low=powers / margin_ratio, high=powers * margin_ratio
    )


def _fit_raw_powers(rows: pd.DataFrame, fleet: _Fleet) -> _RawFit:
    """Fit catch = the month's rate × the day's luck × power × factor, each part in turn until the powers converge."""
    catch_t = rows.catch_t.to_numpy()
    factor = rows.factor.to_numpy()
    vessel = group_numbers(rows, "vessel")
    month = group_numbers(rows, "rate_group", "year")
    day = group_numbers(rows, "fishery_day")

    powers = np.ones(len(fleet.days))
    luck = np.ones(len(rows))
    for _round in range(60):
        effort = factor * powers[vessel]
        rates_t = np.bincount(month, catch_t) / np.bincount(month, effort * luck)
        ordinary_t = effort * rates_t[month]

        # A day's luck is judged as if one more vessel had had an ordinary day, so a vessel alone still tells a little.
        one_more_t = np.bincount(day, ordinary_t) / np.bincount(day)
        ordinary_day_t = (np.bincount(day, ordinary_t) + one_more_t)[day]
        luck = (np.bincount(day, catch_t) + one_more_t)[day] / ordinary_day_t

        previous = powers
        powers = fleet.centred(powers * np.bincount(vessel, catch_t) / np.bincount(vessel, ordinary_t * luck))
        if np.allclose(previous, powers, rtol=1e-4):
            break
    return _RawFit(powers, fitted_t=ordinary_t * luck, share_of_day=ordinary_t / ordinary_day_t)


def _error_variances(rows: pd.DataFrame, raw: _RawFit) -> Floats:
    """Return the sampling variance of each vessel's log power."""
    month = group_numbers(rows, "rate_group", "year")
    vessel_month = group_numbers(rows, "rate_group", "year", "vessel")
    share_of_month = np.bincount(vessel_month)[vessel_month] / np.bincount(month)[month]
    # A day tells of a vessel as far as the vessel is not what set that day's luck, or that month's rate.
    information = (1 - raw.share_of_day) * (1 - share_of_month)

    squared_errors = np.square(rows.catch_t.to_numpy() / raw.fitted_t - 1).sum()
    degrees_of_freedom = max(1.0, information.sum() - len(raw.powers))
    day_variance = min(max(_LEAST_NOISE**2, squared_errors / degrees_of_freedom), 1.0)
    vessel_information = np.bincount(group_numbers(rows, "vessel"), information)
    variances: Floats = day_variance / np.maximum(vessel_information, 1e-9)
    return variances


def _variance_between_vessels(log_powers: Floats, error_variances: Floats) -> float:
    """Estimate the variance of the true log powers by DerSimonian and Laird's method, and blend it with the prior."""
    is_measured = error_variances < 1
    measured_count = is_measured.sum()
    variance = 0.0
    if measured_count > 1:
        with np.errstate(divide="ignore", invalid="ignore"):  # Equal powers upset only the figures that are not used.
            effects = combine_effects(log_powers[is_measured], error_variances[is_measured], method_re="dl")
        variance = max(0.0, effects.tau2)
    return float((measured_count * variance + _PRIOR_VESSELS * _PRIOR_SPREAD**2) / (measured_count + _PRIOR_VESSELS))
