"""Fits the effort of each fishing day, which is the vessel's power times the crowding factor on its road."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...model.studies import Crowding
from .crowding import fit_crowding
from .powers import fit_powers


class EffortFit(NamedTuple):
    """The crowding factors and the powers, and the days that they were fitted to."""

    crowding: Crowding | None
    """None for a log without roads."""
    powers: pd.DataFrame
    rows: pd.DataFrame
    """The fishing days, with the columns ``factor`` and ``effort`` added."""


def fit_effort(fishing_days: pd.DataFrame, default_factors: Sequence[float]) -> EffortFit:
    """Fit the factors first, and then the powers with those factors."""
    on_roads = fishing_days[fishing_days.crowd > 0]
    crowding = None if on_roads.empty else fit_crowding(on_roads, default_factors)
    rows = with_factors(fishing_days, crowding)
    powers = fit_powers(rows)
    power = rows.vessel.map(powers.power).astype(float)
    return EffortFit(crowding, powers, rows.assign(effort=rows.factor * power))


def with_factors(rows: pd.DataFrame, crowding: Crowding | None) -> pd.DataFrame:
    """Add the column ``factor``. A day without a road gets its fishery's mean, or 1 if the fishery has no roads."""
    offered = crowding.offered if crowding else ()
    factor_by_crowd = np.array([np.nan, *offered])
    factor = pd.Series(factor_by_crowd[rows.crowd.clip(upper=len(offered))], rows.index)
    fishery_mean = factor.groupby(rows.fishery, observed=True).transform("mean")
    return rows.assign(factor=factor.fillna(fishery_mean).fillna(1.0))
