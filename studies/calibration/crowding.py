"""Fits crowding factors to contrasts within a day.

Vessels gather where the day's fishing is good, so across days a crowd goes with a larger catch. Only roads of one
fishery on one day are compared here, with each vessel's, each type's and each road's level taken out. In the
textbook's words, it is a regression of log catch on the size of the crowd, with fixed effects.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import optimize, sparse
from scipy.sparse.csgraph import connected_components
from statsmodels.regression.linear_model import OLS

from ...data.schema.ranges import CROWDING_FACTOR, MOST_VESSELS_ON_ROAD
from ...model.problem import Floats, Ints
from ...model.studies import Crowding, Estimate
from .vessel_days import group_numbers

_FEW_DATES = 5
"""A crowd that can be compared on fewer dates has no say in the factors offered."""
_PAPER_REFERENCE_CROWD = 3
"""The number of vessels at which the paper's factor is 1."""
_KEPT_CONTRAST = 0.2
"""Each road gets a level unless that leaves less than this share of the contrast, as fixed crews of roads do."""
_LEAST_CATCH_SHARE = 0.02
"""A catch counts as this share of the day's mean at least, or the logarithm of a tiny one would swamp the rest."""


def fit_crowding(rows: pd.DataFrame, default_factors: Sequence[float]) -> Crowding:
    """Fit the factors to fishing days on roads. ``default_factors`` are followed where the log says nothing."""
    largest_crowd = max(len(default_factors), int(rows.crowd.max()))
    defaults = np.minimum.accumulate(_extended(default_factors, largest_crowd))
    unmeasured = Crowding(tuple(defaults.tolist()), (None,) * largest_crowd, falls=False)

    rows, reference_crowd = _comparable_rows(rows)
    crowds = np.setdiff1d(rows.crowd, reference_crowd)
    if len(crowds) == 0:
        return unmeasured
    regression = _regress(rows, crowds)
    if regression is None:
        return unmeasured

    measured = pd.DataFrame({"log_factor": regression.log_factors, "margin": regression.margins}, index=crowds).dropna()
    measured.loc[reference_crowd] = 0.0, np.nan
    evidence = rows.groupby("crowd").fishery_day.agg(vessel_days="size", dates="nunique")
    measured = measured.join(evidence).sort_index()

    is_firm = (measured.dates >= _FEW_DATES) | (measured.index == reference_crowd)
    factors = _falling_factors(measured[is_firm], defaults, default_count=len(default_factors))
    # The log gives only ratios, so the reference crowd keeps its default factor.
    scale = defaults[reference_crowd - 1] / factors[reference_crowd - 1]
    offered = (scale * factors).clip(CROWDING_FACTOR.low, CROWDING_FACTOR.high)
    estimates = tuple(_estimate(measured, crowd, scale) for crowd in range(1, largest_crowd + 1))
    return Crowding(tuple(offered.tolist()), estimates, regression.falls)


def _extended(factors: Sequence[float], largest_crowd: int) -> Floats:
    """Extend the factors to larger crowds, for which the road's total catch stays as it is."""
    extended = list(factors)
    for crowd in range(len(factors) + 1, largest_crowd + 1):
        extended.append(factors[-1] * (len(factors) / crowd))
    return np.array(extended, dtype=float)


def _comparable_rows(rows: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """Keep the rows whose crowds a chain of shared days links with the commonest. Choose the crowd to measure from."""
    rows = rows[rows.groupby("fishery_day").crowd.transform("nunique") > 1]
    if rows.empty:
        return rows, 0
    day_has_crowd = sparse.csr_array(
        (np.ones(len(rows)), (group_numbers(rows, "fishery_day"), rows.crowd)),
        shape=(len(rows), MOST_VESSELS_ON_ROAD + 1),
    )
    _count, component_of_crowd = connected_components(day_has_crowd.T @ day_has_crowd)
    dates_by_crowd = rows.groupby("crowd").fishery_day.nunique()
    commonest_crowd = int(dates_by_crowd.idxmax())
    is_linked = component_of_crowd == component_of_crowd[commonest_crowd]
    rows = rows[is_linked[rows.crowd]]
    if is_linked[_PAPER_REFERENCE_CROWD] and dates_by_crowd.get(_PAPER_REFERENCE_CROWD, 0) >= _FEW_DATES:
        return rows, _PAPER_REFERENCE_CROWD
    return rows, commonest_crowd


class _Regression(NamedTuple):
    """What the log shows of each crowd, against the reference crowd."""

    log_factors: Floats
    margins: Floats
    """Half the width of each 95 % interval, or NaN for a crowd that cannot be measured."""
    falls: bool
    """Whether the catch falls with the crowd, at 95 %."""


def _regress(rows: pd.DataFrame, crowds: Ints) -> _Regression | None:
    """Regress log catch on an indicator of each crowd, and on log crowd for the trend. None if nothing varies."""
    least_catch_t = _LEAST_CATCH_SHARE * rows.groupby("fishery_day").catch_t.transform("mean")
    is_crowd = rows.crowd.to_numpy()[:, None] == crowds
    variables = np.column_stack([np.log(np.maximum(rows.catch_t, least_catch_t)), np.log(rows.crowd), is_crowd])

    fishery_days = group_numbers(rows, "fishery_day")
    levels = [group_numbers(rows, "vessel"), group_numbers(rows, "rate_group")]
    roads = group_numbers(rows, "fishery", "road")
    contrast_within_days = _contrast(rows, [fishery_days])
    contrast = _contrast(rows, [fishery_days, *levels])
    if contrast < max(1e-6, 0.01 * contrast_within_days) or fishery_days.max() + 1 < _FEW_DATES:
        return None
    if _contrast(rows, [fishery_days, *levels, roads]) > _KEPT_CONTRAST * contrast:
        levels.append(roads)

    variables = _demeaned(variables, [fishery_days, *levels])
    log_catch, log_crowd, indicators = variables[:, 0], variables[:, 1], variables[:, 2:]
    clustered_by_day = {"cov_type": "cluster", "cov_kwds": {"groups": fishery_days}, "use_t": True}
    trend = OLS(log_catch, log_crowd).fit(**clustered_by_day)
    by_crowd = OLS(log_catch, indicators).fit(**clustered_by_day)

    # The levels of vessels and roads use up degrees of freedom that the library does not see.
    level_count = sum(groups.max() for groups in levels)
    widening = np.sqrt(len(rows) / max(1, len(rows) - level_count))
    margins = widening * (by_crowd.conf_int()[:, 1] - by_crowd.params)
    # Nothing is left of the indicator of a crowd that always came with the same vessels or roads.
    margins[np.square(indicators).sum(axis=0) < 1e-3] = np.nan
    slope = trend.params[0]
    slope_margin = widening * (trend.conf_int()[0, 1] - slope)
    return _Regression(by_crowd.params, margins, falls=bool(slope + slope_margin < 0))


def _contrast(rows: pd.DataFrame, groupings: Sequence[Ints]) -> float:
    """Measure how much the crowds still vary once the groups' levels are taken out, as a sum of squares."""
    log_crowd = np.log(rows.crowd.to_numpy())[:, None]
    return float(np.square(_demeaned(log_crowd, groupings)).sum())


def _demeaned(values: Floats, groupings: Sequence[Ints]) -> Floats:
    """Take out of each column all that the groupings explain, by subtracting the group means of each in turn."""
    values = values.copy(order="K")
    row_numbers = np.arange(len(values))
    memberships = [sparse.csr_array((np.ones(len(values)), (groups, row_numbers))) for groups in groupings]
    for _round in range(200):
        largest_mean = 0.0
        for groups, membership in zip(groupings, memberships, strict=True):
            means = (membership @ values) / np.bincount(groups)[:, None]
            values -= means[groups]
            largest_mean = max(largest_mean, float(np.abs(means).max()))
        if largest_mean < 1e-3:
            break
    return values


def _falling_factors(measured: pd.DataFrame, defaults: Floats, default_count: int) -> Floats:
    """Return a factor for every crowd, such that none rises.

    Between the crowds that were measured the log factors run straight. Beyond them they fall as the defaults do, as
    far as the ``default_count`` defaults that were given reach.
    """
    log_factors = optimize.isotonic_regression(measured.log_factor, weights=measured.vessel_days, increasing=False).x
    crowds = np.arange(1, len(defaults) + 1)
    smallest_measured, largest_measured = measured.index[0], measured.index[-1]
    nearest_measured = crowds.clip(smallest_measured, largest_measured)
    followed = np.minimum(crowds, max(default_count, largest_measured))
    change_beyond = defaults[followed - 1] / defaults[nearest_measured - 1]
    factors: Floats = np.exp(np.interp(crowds, measured.index, log_factors)) * change_beyond
    return factors


def _estimate(measured: pd.DataFrame, crowd: int, scale: float) -> Estimate | None:
    """Return a crowd's factor as it was measured, with an interval if it rests on enough dates."""
    if crowd not in measured.index:
        return None
    log_factor, margin, vessel_days, dates = measured.loc[crowd]
    factor = float(scale * np.exp(log_factor))
    if np.isnan(margin) or dates < _FEW_DATES:
        return Estimate(factor, int(vessel_days))
    low, high = (scale * np.exp([log_factor - margin, log_factor + margin])).tolist()
    return Estimate(factor, int(vessel_days), low, high)
