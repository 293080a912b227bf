"""Questions beyond one plan. Each uses the same formulations and the same replay."""

from .calibration import calibrate, calibrated
from .editing import Stints
from .fleet_size import fleet
from .quota_transfers import transfers
from .random_years import risk
from .redraw import Checked, check
from .replanning import replan
from .scenario_runs import scenarios
from .year_so_far import status

__all__ = [
    "Checked",
    "Stints",
    "calibrate",
    "calibrated",
    "check",
    "fleet",
    "replan",
    "risk",
    "scenarios",
    "status",
    "transfers",
]
