"""The case, the plan and the replay that judges it."""

from .calendar.layout import lay_out
from .case import Case, RepairWhen, Vessel, VesselType, Zone
from .errors import NoPlanError, TrawlplanError, UsageError
from .events import Absence, AbsenceKind, Actual, Change, ChangeKind, Closure, Pin, Traffic
from .fishery import Fishery, fishery_name
from .plan import Activity, Entry, Plan
from .result import FirstStageDays, Method, Objective, Options, Result, Stage, StageRun, Status, Worth
from .rules.replay import Replay, replay
from .rules.year import Violation

__all__ = [
    "Absence",
    "AbsenceKind",
    "Activity",
    "Actual",
    "Case",
    "Change",
    "ChangeKind",
    "Closure",
    "Entry",
    "FirstStageDays",
    "Fishery",
    "Method",
    "NoPlanError",
    "Objective",
    "Options",
    "Pin",
    "Plan",
    "RepairWhen",
    "Replay",
    "Result",
    "Stage",
    "StageRun",
    "Status",
    "Traffic",
    "TrawlplanError",
    "UsageError",
    "Vessel",
    "VesselType",
    "Violation",
    "Worth",
    "Zone",
    "fishery_name",
    "lay_out",
    "replay",
]
