"""The sheets of real catches: this year's actuals, and the log of past years."""

from dataclasses import replace

from ...language import msg
from ...model.events import Actual
from ..tables import units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.values import Date, Name, Number
from .columns import ROAD, ROAD_LABEL, SPECIES, TYPE_LABEL, VESSEL, VESSEL_LABEL, ZONE, ZONE_LABEL, make_label

_DATE = Column(
    make_label("date", "Дата", loosely="Дата вылова|Дата лова|Дата ССД|Отчётная дата|День|day"),
    Date(),
    msg("The day."),
    carried=True,
    field="day",
)
_CAUGHT = Column(
    make_label(
        "tonnes",
        "Вылов",
        also="catch",
        loosely="Улов|Суточный вылов|Суточный улов|Объём вылова|Добыча|Добыча (вылов)|Вес|Масса|weight",
    ),
    Number(0, 100_000, units.TONNES),
    msg("The real catch; 0 for a day lost on the ground."),
    additive=True,
    field="catch_t",
)

_UNTIL = Column(
    Label("until", "По дату"),
    Date(),
    msg("Blank: the row is for one day. With a date, it is the total from its first day to this one."),
    optional=True,
    since=3,
)

ACTUALS = Table(
    Label("Actuals", "Факт"),
    msg("The real catch so far: a row for each vessel, day and species, or totals for several days."),
    (_DATE, VESSEL, ZONE, SPECIES, ROAD, _CAUGHT, _UNTIL),
    key=("date", "vessel", "zone", "species", "until"),
    optional=True,
    max_rows=45_000,
    field="actuals",
    record=Actual,
)


LOG = Table(
    ACTUALS.label,
    msg("Daily rows of past years, for calibrate."),
    (
        _DATE,
        Column(VESSEL_LABEL, Name(), msg("The vessel."), carried=True),
        Column(ZONE_LABEL, Name(), msg("The zone."), carried=True),
        SPECIES,
        Column(ROAD_LABEL, Name(), msg("The road. It may be blank for another species than squid."), optional=True),
        _CAUGHT,
        Column(TYPE_LABEL, Name(), msg("The vessel's type, unless a Vessels sheet gives it."), optional=True),
        replace(_UNTIL, help=msg("A row with a later date here is a total, and is left out.")),
    ),
    key=ACTUALS.key,
    max_rows=ACTUALS.max_rows,
)
"""A log has the columns of Actuals, but it stands alone, so no other sheet need list its names."""
