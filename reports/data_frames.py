"""Gives a report's tables as DataFrames, by the English names of its sheets and with the JSON's names for columns."""

from typing import TYPE_CHECKING

from ..model.case import Case
from ..model.result import Result
from .json_report import Json, plan_json
from .sums import DailyCatches

if TYPE_CHECKING:
    from pandas import DataFrame

_FISHERY_COLUMNS = ["zone", "species"]
_SCHEDULE_COLUMNS = ["vessel", "activity", "start", "end", "zone", "road", "species"]
_DATE_TYPE = "datetime64[s]"
_SHEET_OF_JSON_KEY = {
    "transfers": "Transfers",
    "enterprises": "Enterprises",
    "curve": "Fleet",
    "vessel_days": "Days planned",
    "changes": "Changes",
    "quotas": "Quotas",
    "scenarios": "Scenarios",
    "inferred": "Assumed",
    "rates": "CatchRates",
    "crowding": "Crowding",
    "vessels": "Vessels",
    "time_loss": "VesselTypes",
    "rate_spread": "RateSpread",
}


def plan_frames(case: Case, result: Result) -> "dict[str, DataFrame]":
    import pandas as pd

    content = plan_json(case, result)
    calendar = _calendar_frame(case, result)
    roads = _summed(calendar[~calendar.bycatch], "date", *_FISHERY_COLUMNS, "road", "vessels_on_road")
    quota_columns = ["enterprise", *_FISHERY_COLUMNS, "quota_t", "catch_t", "ground_days", "over_t"]
    return {
        "Summary": pd.DataFrame([_scalars(content)]),
        "Schedule": _schedule_frame(result, content["schedule"]),
        "Allocation": _summed(calendar, "vessel", "enterprise", "month", *_FISHERY_COLUMNS, "road"),
        "Roads": roads.rename(columns={"ground_days": "vessels"}),
        "Quotas": pd.DataFrame(content["quotas"], columns=quota_columns),
        "Reasons": _reasons_frame(content["shortfalls"]),
        "Catch": _summed(calendar, "month", *_FISHERY_COLUMNS),
        "Calendar": calendar,
    }


def study_frames(study_json: Json) -> "dict[str, DataFrame]":
    """Make a frame of each list in a study's part of the JSON, and a summary of its single figures."""
    import pandas as pd

    content = study_json.get("fleet", study_json)  # the fleet study keeps everything under one key
    frames = {"Summary": pd.DataFrame([_scalars(content)])}
    for key, rows in content.items():
        if key == "scenarios":  # each scenario holds a whole plan, which does not fit in a row
            rows = [_scalars(scenario) for scenario in rows]
        if key in _SHEET_OF_JSON_KEY and isinstance(rows, list):
            frames[_SHEET_OF_JSON_KEY[key]] = pd.DataFrame(rows)
    return frames


def _scalars(content: Json) -> Json:
    return {key: value for key, value in content.items() if not isinstance(value, list | dict)}


def _schedule_frame(result: Result, schedule_json: list[Json]) -> "DataFrame":
    import pandas as pd

    catches = DailyCatches(result.replay)
    entries = result.plan.entries
    schedule = pd.DataFrame(schedule_json, columns=_SCHEDULE_COLUMNS).astype({"start": _DATE_TYPE, "end": _DATE_TYPE})
    return schedule.assign(
        days=[entry.days for entry in entries], catch_t=[catches.catch_t(entry.vessel, entry) for entry in entries]
    )


def _calendar_frame(case: Case, result: Result) -> "DataFrame":
    """Make a row for each ground day of each vessel, and one for each day's bycatch of a species."""
    import pandas as pd

    rows = []
    for day in result.replay.catches:
        enterprise = case.vessels[day.vessel].enterprise
        rows.append(
            (day.day, day.vessel, enterprise, day.zone, day.species, day.road, day.vessels_on_road, day.catch_t)
        )
    columns = ["date", "vessel", "enterprise", *_FISHERY_COLUMNS, "road", "vessels_on_road", "catch_t"]
    calendar = pd.DataFrame(rows, columns=columns).astype({"date": _DATE_TYPE, "catch_t": float})
    calendar["bycatch"] = pd.Series([day.is_bycatch for day in result.replay.catches], dtype=bool)
    calendar.insert(1, "month", calendar.date.dt.month)
    return calendar


def _summed(calendar: "DataFrame", *columns: str) -> "DataFrame":
    groups = calendar.assign(ground_day=~calendar.bycatch).groupby(list(columns), dropna=False, as_index=False)
    return groups.agg(ground_days=("ground_day", "sum"), catch_t=("catch_t", "sum"))


def _reasons_frame(shortfalls: list[Json]) -> "DataFrame":
    import pandas as pd

    rows = []
    for shortfall in shortfalls:
        for cause, tonnes in shortfall["causes_t"].items():
            rows.append({**_scalars(shortfall), "cause": cause, "tonnes": tonnes})
    return pd.DataFrame(rows, columns=["enterprise", *_FISHERY_COLUMNS, "missing_t", "cause", "tonnes"])
