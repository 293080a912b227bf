"""The sheets whose rows hold from one date to another: closures, traffic, absences and pinned stays."""

from dataclasses import replace

from ...language import msg
from ...model.events import Absence, AbsenceKind, Closure, Pin, Traffic
from ..tables import units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.values import Choice, Number
from .columns import (
    END,
    ROAD,
    ROAD_LABEL,
    ROAD_NAME,
    SPECIES,
    START,
    VESSEL,
    VESSEL_COUNT_LABEL,
    ZONE,
)

_EACH_ROAD = Column(ROAD_LABEL, ROAD_NAME, msg("Blank: each road of the fishery."), optional=True)
_SOME_ROADS = replace(_EACH_ROAD, listed=True)

CLOSURES = Table(
    Label("Closures", "Запреты"),
    msg("Days on which a road, or a whole fishery, is closed."),
    (
        ZONE,
        replace(SPECIES, help=msg("Blank: squid. “all” closes every fishery of the zone.")),
        _SOME_ROADS,
        START,
        END,
        Column(
            Label("vessel", "Судно"),
            VESSEL.kind,
            msg("It is closed to this vessel alone, as for want of an ice class. Blank: to every vessel."),
            optional=True,
            since=3,
        ),
    ),
    field="closures",
    record=Closure,
    optional=True,
    max_rows=1000,
)


TRAFFIC = Table(
    Label("Traffic", "Чужие суда"),
    msg("Other companies' vessels on the roads. They crowd a road and take up its places. Rows that overlap add up."),
    (
        ZONE,
        SPECIES,
        _EACH_ROAD,
        START,
        END,
        Column(VESSEL_COUNT_LABEL, Number(0, 100, units.COUNT, whole=True), msg("How many are on the road each day.")),
    ),
    optional=True,
    max_rows=5000,
    since=2,
    field="traffic",
    record=Traffic,
)


UNAVAILABLE = Table(
    Label("Unavailable", "Простои"),
    msg("Days on which a vessel cannot fish for the plan: it is ashore, stopped at sea, or engaged in other work."),
    (
        VESSEL,
        START,
        END,
        Column(
            Label("kind", "Причина"),
            Choice(
                {
                    AbsenceKind.ASHORE: Label("ashore", "в порту"),
                    AbsenceKind.STOPPED: Label("stopped", "простой в море"),
                    AbsenceKind.ENGAGED: Label("engaged", "другая работа"),
                }
            ),
            msg(
                "Ashore, or blank: not at sea; maintenance and repair may lie there. Stopped: it catches nothing, and "
                "with flexible voyages may wait at sea. Engaged: at sea on work outside the plan."
            ),
            optional=True,
            default=AbsenceKind.ASHORE,
            since=2,
        ),
    ),
    optional=True,
    max_rows=2000,
    field="absences",
    record=Absence,
)


PINNED = Table(
    Label("Pinned", "Закреплено"),
    msg("Stays that every plan must hold. The stint around a stay may be longer."),
    (VESSEL, ZONE, SPECIES, ROAD, START, END),
    optional=True,
    max_rows=5000,
    field="pins",
    record=Pin,
)
