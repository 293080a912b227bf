"""The case, the plan and the replay that judges it."""

from .case import Case, RepairWhen, Vessel, VesselType, Zone
from .errors import NoPlanError, TrawlplanError, UsageError
from .plan import Activity, Entry, Plan
from .replay import Replay, replay
from .result import Method, Objective, Options, Result, Status
from .rules import Violation
from .year import lay_out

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
