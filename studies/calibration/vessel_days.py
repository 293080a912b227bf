"""Turns a log into the table that every fit reads, which has a row for each vessel and day.

Its columns are ``day`` (the date's ordinal), ``year``, ``month``, ``vessel``, ``type``, ``zone``, ``fishery``,
``road``, ``catch_t`` and three that are worked out:

- ``crowd`` is the number of vessels on the row's road that day, or 0 for a row without a road.
- ``fishery_day`` is a number shared by the rows of one fishery on one date.
- ``rate_group`` is a number shared by the rows of one fishery, type and month, which have one rate.
"""

from typing import NamedTuple

import pandas as pd

from ...data.reading.log import Log
from ...data.schema.ranges import MOST_VESSELS_ON_ROAD
from ...model.case import Case
from ...model.problem import Ints

RATE_KEY = ["fishery", "type", "month"]
"""The columns that a catch rate depends on."""


class VesselDays(NamedTuple):
    """The table, in which a day counts in the fishery that gave most, and the catch that this leaves out."""

    rows: pd.DataFrame
    bycatch_t: float


def group_numbers(rows: pd.DataFrame, *columns: str) -> Ints:
    """Give the rows that agree in these columns one number, counted from 0 in the order of appearance."""
    numbers: Ints = rows.groupby(list(columns), sort=False, observed=True).ngroup().to_numpy()
    return numbers


def vessel_days(log: Log, case: Case | None) -> VesselDays:
    catches = pd.DataFrame(
        [
            (row.day.toordinal(), row.day.year, row.day.month, row.vessel, row.zone, row.fishery, row.road, row.catch_t)
            for row in log.rows
        ],
        columns=["day", "year", "month", "vessel", "zone", "fishery", "road", "catch_t"],
    )
    if case:
        # Where the case has no roads the plan will use factor 1, whatever roads the log names.
        without_roads = [name for name, fishery in case.fisheries.items() if not fishery.roads]
        catches["road"] = catches.road.mask(catches.fishery.isin(without_roads))

    largest_first = catches.sort_values("catch_t", ascending=False, kind="stable")
    is_bycatch = largest_first.duplicated(["day", "vessel"]).sort_index()
    rows = catches[~is_bycatch]
    rows = rows.assign(type=rows.vessel.map(log.types))
    rows = rows.astype(dict.fromkeys(("vessel", "zone", "fishery", "road", "type"), "category"))

    crowd = rows.groupby(["day", "fishery", "road"], observed=True).day.transform("size").fillna(0)
    rows = rows.assign(
        crowd=crowd.clip(upper=MOST_VESSELS_ON_ROAD).astype(int),
        fishery_day=group_numbers(rows, "day", "fishery"),
        rate_group=group_numbers(rows, *RATE_KEY),
    )
    return VesselDays(rows, float(catches.catch_t[is_bycatch].sum()))
