"""Crowding factors from contrasts within a day.

Vessels gather where the day's fishing is good, so across days a crowd goes with a larger catch. Only roads of one
fishery on one day are compared here, with each vessel's, each type's and each road's own level taken out.
"""

from collections.abc import Sequence

import numpy as np
import pandas as pd
from scipy import optimize, sparse
from scipy.sparse.csgraph import connected_components
from statsmodels.regression.linear_model import OLS

from ...model.problem import Floats, Ints
from ...model.studies import Crowding, Estimate

MOST = 30
"""Vessels on a road: the most rows that Crowding takes."""
FEW_DAYS = 5
"""A number of vessels that can be compared on fewer dates has no say in the factors offered."""
_ANCHOR = 3
"""The number of vessels at which the paper's factor is 1."""
_KEPT_CONTRAST = 0.2
"""Roads get levels of their own unless that leaves less than this share of the contrast, as fixed crews of roads do."""


def numbered(rows: pd.DataFrame, *columns: str) -> Ints:
    groups: Ints = rows.groupby(list(columns), sort=False, observed=True).ngroup().to_numpy()
    return groups


def extended(factors: Sequence[float], count: int) -> Floats:
    """Past the table, the road's total stays as it is."""
    return np.array([factors[min(n, len(factors)) - 1] * min(1.0, len(factors) / n) for n in range(1, count + 1)])


def _within(values: Floats, groups: Sequence[Ints]) -> Floats:
    """Less all that the groups explain, by taking out the means of each in turn."""
    members = [sparse.csr_array((np.ones(len(own)), (own, np.arange(len(own))))) for own in groups]
    for _round in range(200):
        largest = 0.0
        for own, member in zip(groups, members, strict=True):
            means = (member @ values) / np.bincount(own)[:, None]
            values -= means[own]
            largest = max(largest, float(np.abs(means).max()))
        if largest < 1e-3:
            break
    return values


def _comparable(rows: pd.DataFrame) -> tuple[pd.DataFrame, int]:
    """The rows whose crowds are linked by a chain of shared days with the commonest, and the crowd to measure from."""
    rows = rows[rows.groupby("outing").crowd.transform("nunique") > 1]
    if rows.empty:
        return rows, 0
    seen = sparse.csr_array((np.ones(len(rows)), (numbered(rows, "outing"), rows.crowd)), (len(rows), MOST + 1))
    chain = connected_components(seen.T @ seen)[1]
    dates = rows.groupby("crowd").outing.nunique()
    rows = rows[chain[rows.crowd] == chain[dates.idxmax()]]
    is_usual = chain[_ANCHOR] == chain[dates.idxmax()] and dates.get(_ANCHOR, 0) >= FEW_DAYS
    return rows, _ANCHOR if is_usual else int(dates.idxmax())


def _regress(rows: pd.DataFrame, crowds: Ints) -> tuple[Floats, Floats, bool] | None:
    """For each crowd its log factor and that one's interval, and whether the factors fall. None if nothing varies."""
    catch = np.log(np.maximum(rows.catch_t, 0.02 * rows.groupby("outing").catch_t.transform("mean")))
    columns = np.column_stack([catch, np.log(rows.crowd), rows.crowd.to_numpy()[:, None] == crowds])
    groups = [numbered(rows, "outing"), numbered(rows, "vessel"), numbered(rows, "cell")]
    roads = numbered(rows, "fishery", "road")
    contrast = [np.square(_within(columns[:, [1]], own)).sum() for own in (groups[:1], groups, [*groups, roads])]
    if contrast[1] < max(1e-6, 0.01 * contrast[0]) or groups[0].max() + 1 < FEW_DAYS:
        return None
    groups += [roads] * bool(contrast[2] > _KEPT_CONTRAST * contrast[1])
    columns = _within(columns, groups)
    # The errors are clustered by day. The levels of vessels and roads use up rows that the library does not see.
    used = sum(own.max() for own in groups[1:])
    widen = np.sqrt(len(rows) / max(1, len(rows) - used))
    errors = {"cov_type": "cluster", "cov_kwds": {"groups": groups[0]}, "use_t": True}
    trend, levels = (OLS(columns[:, 0], own).fit(**errors) for own in (columns[:, 1], columns[:, 2:]))
    reach = widen * (levels.conf_int()[:, 1] - levels.params)
    reach[np.square(columns[:, 2:]).sum(axis=0) < 1e-3] = np.nan  # that crowd came only with its own vessels or roads
    return levels.params, reach, bool(trend.params[0] + widen * (trend.conf_int()[0, 1] - trend.params[0]) < 0)


def fit_crowding(rows: pd.DataFrame, usual: Sequence[float]) -> Crowding:
    """``rows`` are fishing days on roads. ``usual`` are the factors to follow where the log says nothing."""
    count = max(len(usual), int(rows.crowd.max()))
    usual_factors = np.minimum.accumulate(extended(usual, count))
    rows, anchor = _comparable(rows)
    crowds = np.setdiff1d(rows.crowd, anchor)
    found = _regress(rows, crowds) if len(crowds) else None
    if found is None:
        return Crowding(tuple(usual_factors.tolist()), (None,) * count, falls=False)
    raw = pd.DataFrame({"log": found[0], "reach": found[1]}, index=crowds).dropna()
    raw.loc[anchor] = 0.0, np.nan
    raw = raw.join(rows.groupby("crowd").outing.agg(["size", "nunique"])).sort_index()
    firm = raw[(raw["nunique"] >= FEW_DAYS) | (raw.index == anchor)]
    steady = optimize.isotonic_regression(firm["log"], weights=firm["size"], increasing=False).x
    # Between the crowds that were measured the factors run straight, and beyond them they fall as the usual ones do.
    every = np.arange(1, count + 1)
    nearest = every.clip(firm.index[0], max(firm.index[-1], 1))
    beyond = usual_factors[np.minimum(every, max(len(usual), firm.index[-1])) - 1] / usual_factors[nearest - 1]
    offered = np.exp(np.interp(every, firm.index, steady)) * beyond
    scale = usual_factors[anchor - 1] / offered[anchor - 1]

    def estimate(crowd: int) -> Estimate | None:
        if crowd not in raw.index:
            return None
        log, reach, days, dates = raw.loc[crowd]
        ends = (
            (None, None)
            if np.isnan(reach) or dates < FEW_DAYS
            else (scale * np.exp([log - reach, log + reach])).tolist()
        )
        return Estimate(float(scale * np.exp(log)), int(days), *ends)

    return Crowding(tuple((scale * offered).clip(0.01, 10).tolist()), tuple(map(estimate, every.tolist())), found[2])
