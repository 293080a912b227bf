"""A plan's tables as DataFrames, by the English names of its sheets and with the JSON's names for columns."""

from typing import TYPE_CHECKING

from ..model.case import Case
from ..model.result import Result
from .json_report import Json, plan_json
from .tally import Hauls

if TYPE_CHECKING:
    from pandas import DataFrame

_FISHERY = ["zone", "species"]
_SCHEDULE = ["vessel", "activity", "start", "end", "zone", "road", "species"]
_STUDY_TABLES = {
    "transfers": "Transfers", "enterprises": "Enterprises", "curve": "Fleet", "vessel_days": "Days planned",
    "changes": "Changes", "quotas": "Quotas", "scenarios": "Scenarios", "rates": "CatchRates", "crowding": "Crowding",
    "vessels": "Vessels", "time_loss": "VesselTypes", "rate_spread": "RateSpread",
}  # fmt: skip


def _figures(content: Json) -> Json:
    return {key: value for key, value in content.items() if not isinstance(value, list | dict)}


def plan_frames(case: Case, result: Result) -> "dict[str, DataFrame]":
    import pandas as pd

    content, hauls, entries = plan_json(case, result), Hauls(result.replay), result.plan.entries
    schedule = pd.DataFrame(content["schedule"], columns=_SCHEDULE).astype(
        dict.fromkeys(("start", "end"), "datetime64[s]")
    )
    days = pd.DataFrame(
        [
            (
                d.day,
                d.vessel,
                case.vessels[d.vessel].enterprise,
                d.zone,
                d.species,
                d.road,
                d.vessels_on_road,
                d.catch_t,
            )
            for d in result.replay.days
        ],
        columns=["date", "vessel", "enterprise", *_FISHERY, "road", "vessels_on_road", "catch_t"],
    ).astype({"date": "datetime64[s]", "catch_t": float})
    days.insert(1, "month", days.date.dt.month)

    def summed(*keys: str) -> "DataFrame":
        groups = days.groupby(list(keys), dropna=False, as_index=False)
        return groups.agg(ground_days=("date", "size"), catch_t=("catch_t", "sum"))

    reasons = [
        {**_figures(own), "cause": cause, "tonnes": t}
        for own in content["shortfalls"]
        for cause, t in own["causes_t"].items()
    ]
    return {
        "Summary": pd.DataFrame([_figures(content)]),
        "Schedule": schedule.assign(
            days=[e.days for e in entries], catch_t=[hauls.catch_t(e.vessel, e) for e in entries]
        ),
        "Allocation": summed("vessel", "enterprise", "month", *_FISHERY, "road"),
        "Roads": summed("date", *_FISHERY, "road", "vessels_on_road").rename(columns={"ground_days": "vessels"}),
        "Quotas": pd.DataFrame(
            content["quotas"], columns=["enterprise", *_FISHERY, "quota_t", "catch_t", "ground_days"]
        ),
        "Reasons": pd.DataFrame(reasons, columns=["enterprise", *_FISHERY, "missing_t", "cause", "tonnes"]),
        "Catch": summed("month", *_FISHERY),
        "Calendar": days,
    }


def study_frames(content: Json) -> "dict[str, DataFrame]":
    """From a study's part of the JSON."""
    import pandas as pd

    content = content.get("fleet", content)
    lists = {key: rows for key, rows in content.items() if key in _STUDY_TABLES and isinstance(rows, list)}
    frames = {
        _STUDY_TABLES[key]: pd.DataFrame(map(_figures, rows) if key == "scenarios" else rows)
        for key, rows in lists.items()
    }
    return {"Summary": pd.DataFrame([_figures(content)]), **frames}
