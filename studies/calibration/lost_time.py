"""Measures lost time: the days inside a stay that have no catch, be it a row with 0 t or no row at all."""

import numpy as np
import pandas as pd

from ...model.studies import Estimate

_LONGEST_GAP_DAYS = 7
"""A longer gap ends the stay."""


def lost_time(rows: pd.DataFrame) -> dict[str, Estimate]:
    """Return the share of days lost, by vessel type.

    A week in which no vessel at all has a row is taken for a hole in the log, and not for a storm.
    """
    rows = rows.sort_values(["vessel", "day"])
    logged_days = np.unique(rows.day)
    days_after_holes = logged_days[1:][np.diff(logged_days) > _LONGEST_GAP_DAYS]

    gap_days = rows.groupby("vessel", observed=True).day.diff() - 1
    is_same_zone = rows.zone == rows.zone.shift()
    continues_stay = (gap_days <= _LONGEST_GAP_DAYS) & is_same_zone & ~rows.day.isin(days_after_holes)
    missing_days = gap_days.where(continues_stay, 0)
    empty_days = (rows.catch_t == 0).astype(int)

    # Each row stands for its day and for the days missing before it.
    counts = pd.DataFrame({"lost_days": missing_days + empty_days, "stay_days": missing_days + 1})
    totals = counts.groupby(rows.type, observed=True).sum()
    return {
        str(vessel_type): Estimate(float(total.lost_days / total.stay_days), int(total.stay_days))
        for vessel_type, total in totals.iterrows()
    }
