"""The Schedule sheet, which holds a plan."""

from ...language import msg
from ...model.plan import Activity
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.species import SQUID, Species
from ..tables.values import Choice
from .columns import (
    END,
    ROAD_LABEL,
    ROAD_NAME,
    SPECIES_LABEL,
    START,
    VESSEL,
    ZONE,
    ZONE_LABEL,
)

_ACTIVITIES: dict[object, Label] = {
    Activity.PORT: Label("port", "порт"),
    Activity.TRANSIT: Label("transit", "переход"),
    Activity.SQUID: Label("squid", "кальмар"),
    Activity.OTHER_FISHING: Label("other fishing", "другой промысел"),
    Activity.MAINTENANCE: Label("maintenance", "МРТО"),
    Activity.REPAIR: Label("repair", "ремонт"),
    Activity.IDLE: Label("idle", "простой"),
    Activity.WAITING: Label("waiting", "ожидание", ("ожидание в море",)),
}
"""Saved plans spell the activities so. They are not taken from the catalogue, whose wording may change."""

SCHEDULE = Table(
    Label("Schedule", "График"),
    msg("What each vessel does on which days."),
    (
        VESSEL,
        Column(
            Label("activity", "Занятие"),
            Choice(_ACTIVITIES),
            msg("What the vessel does."),
        ),
        START,
        END,
        Column(ZONE_LABEL, ZONE.kind, msg("The zone of a stint."), blank=True),
        Column(
            SPECIES_LABEL,
            Species(squid=SQUID.en),
            msg("It makes a row of other fishing a stint."),
            optional=True,
            since=2,
        ),
        Column(ROAD_LABEL, ROAD_NAME, msg("The road of a stint, if its fishery has roads."), blank=True),
    ),
    optional=True,
    max_rows=20_000,
    ignored=None,
)
