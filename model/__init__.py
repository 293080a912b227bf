"""The case, the plan and the replay that judges it."""

from .approved import Approved
from .calendar.layout import lay_out
from .case import Case, RepairWhen, Vessel, VesselType, Zone
from .errors import NoPlanError, ObjectiveWarning, TrawlplanError, UsageError
from .events import Absence, AbsenceKind, Actual, Change, ChangeKind, Closure, Pin, Traffic
from .fishery import Fishery, fishery_name
from .objective import Objective
from .plan import Activity, Entry, Plan
from .result import FirstStageDays, Method, Options, Result, Stage, StageRun, Status, Worth
from .revisions import changed_vessels
from .rules.replay import Replay, replay
from .rules.year import Violation
from .situation import inherited_objective, today_for

__all__ = [
    "Absence",
    "AbsenceKind",
    "Activity",
    "Actual",
    "Approved",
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
    "ObjectiveWarning",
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
    "changed_vessels",
    "fishery_name",
    "inherited_objective",
    "lay_out",
    "replay",
    "today_for",
]
