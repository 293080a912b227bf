"""The case, the plan and the replay that judges it."""

from .calendar.layout import lay_out
from .case import Case, RepairWhen, Vessel, VesselType, Zone
from .errors import NoPlanError, TrawlplanError, UsageError
from .plan import Activity, Entry, Plan
from .result import Method, Objective, Options, Result, Status
from .rules.checks import Violation
from .rules.replay import Replay, replay

__all__ = [
    "Activity",
    "Case",
    "Entry",
    "Method",
    "NoPlanError",
    "Objective",
    "Options",
    "Plan",
    "RepairWhen",
    "Replay",
    "Result",
    "Status",
    "TrawlplanError",
    "UsageError",
    "Vessel",
    "VesselType",
    "Violation",
    "Zone",
    "lay_out",
    "replay",
]
