"""Lost time: the days inside a stay that have no catch, be it a row with 0 t or no row at all."""

import numpy as np
import pandas as pd

from ...model.studies import Estimate

LONGEST_GAP_DAYS = 7
"""A longer gap ends the stay."""


def lost_time(days: pd.DataFrame) -> dict[str, Estimate]:
    """By type. A week in which no vessel at all has a row is taken for a hole in the log, and not for a storm."""
    days = days.sort_values(["vessel", "day"])
    logged = np.unique(days.day)
    after_hole = logged[1:][np.diff(logged) > LONGEST_GAP_DAYS]
    gap = days.groupby("vessel", observed=True).day.diff() - 1
    is_inside = (gap <= LONGEST_GAP_DAYS) & (days.zone == days.zone.shift()) & ~days.day.isin(after_hole)
    missing = gap.where(is_inside, 0)
    sums = (
        pd.DataFrame({"lost": missing + (days.catch_t == 0), "days": missing + 1})
        .groupby(days.type, observed=True)
        .sum()
    )
    return {str(kind): Estimate(float(own.lost / own.days), int(own.days)) for kind, own in sums.iterrows()}
