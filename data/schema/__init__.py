"""The sheets and columns, declared once for the reader, the checks, the template and the reference in the docs."""

from ..tables.declaration import Column, Table
from .catches import ACTUALS, LOG
from .columns import END, ROAD, ROAD_NAME, SPECIES, START, TYPE, VESSEL, ZONE, ZONE_NAME
from .events import CLOSURES, PINNED, TRAFFIC, UNAVAILABLE
from .fleet import QUOTAS, VESSEL_DAYS, VESSEL_TYPES, VESSELS
from .grounds import CATCH_RATES, CROWDING, PASSAGES, ROADS, TRANSIT, ZONES
from .plan import SCHEDULE
from .settings import FLEXIBLE_VOYAGES, FORMAT, SETTING_ROWS, SETTINGS
from .uncertainty import RATE_SPREAD, SCENARIOS, STORMS

__all__ = [
    "ACTUALS",
    "CASE_TABLES",
    "CATCH_RATES",
    "CLOSURES",
    "CROWDING",
    "END",
    "FLEXIBLE_VOYAGES",
    "FORMAT",
    "LOG",
    "PASSAGES",
    "PINNED",
    "QUOTAS",
    "RATE_SPREAD",
    "ROAD",
    "ROADS",
    "ROAD_NAME",
    "SCENARIOS",
    "SCHEDULE",
    "SETTINGS",
    "SETTING_ROWS",
    "SPECIES",
    "START",
    "STORMS",
    "TRAFFIC",
    "TRANSIT",
    "TYPE",
    "UNAVAILABLE",
    "VESSEL",
    "VESSELS",
    "VESSEL_DAYS",
    "VESSEL_TYPES",
    "ZONE",
    "ZONES",
    "ZONE_NAME",
    "Column",
    "Table",
]

CASE_TABLES = (
    SETTINGS,
    ZONES,
    ROADS,
    CROWDING,
    VESSEL_TYPES,
    CATCH_RATES,
    TRANSIT,
    PASSAGES,
    VESSELS,
    VESSEL_DAYS,
    QUOTAS,
    CLOSURES,
    TRAFFIC,
    UNAVAILABLE,
    PINNED,
    ACTUALS,
    STORMS,
    RATE_SPREAD,
    SCENARIOS,
)
"""The sheets of a case, in the order of the workbook."""
