"""The sheets on how the year may turn out otherwise: storms, the spread of rates, and scenarios."""

from ...language import msg
from ...model.events import Change, ChangeKind
from ..tables import units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.species import SQUID, Species
from ..tables.values import Choice, Date, Name, Number
from . import ranges
from .columns import END, ENTERPRISE_LABEL, SPECIES_LABEL, START, VESSEL, VESSEL_LABEL, ZONE, ZONE_LABEL, month_columns

STORMS = Table(
    Label("Storms", "Шторма"),
    msg("Days lost to storms in an average month. Used by risk."),
    (ZONE, *month_columns(Number(0, 31, units.DAYS), msg("Days on which no vessel in the zone can fish."))),
    field="storm_days",
    key=("zone",),
    optional=True,
    max_rows=500,
)


RATE_SPREAD = Table(
    Label("RateSpread", "Разброс вылова"),
    msg("How much a month's catch rate differs from year to year. Used by risk."),
    (ZONE, *month_columns(ranges.RATE_SPREAD, msg("The standard deviation, as a share of the rate."))),
    field="rate_spreads",
    key=("zone",),
    optional=True,
    max_rows=500,
)


SCENARIOS = Table(
    Label("Scenarios", "Сценарии"),
    msg("Named changes to the case, a row per change. Used by scenarios."),
    (
        Column(Label("scenario", "Сценарий"), Name(), msg("Rows with the same name apply together."), carried=True),
        Column(
            Label("change", "Изменение"),
            Choice(
                {
                    ChangeKind.RATES: Label("rates", "вылов", ("rate", "суточный вылов")),
                    ChangeKind.QUOTA: Label("quota", "квота", ("quotas", "квоты")),
                    ChangeKind.VESSEL_OUT: Label("vessel out", "простой судна", ("простой",)),
                    ChangeKind.ROADS: Label("roads", "дороги", ("road", "дорога")),
                }
            ),
            msg("What changes."),
            field="kind",
        ),
        Column(ZONE_LABEL, ZONE.kind, msg("For rates, quota and roads. Blank: every zone."), optional=True),
        Column(
            SPECIES_LABEL,
            Species(squid=SQUID.en),
            msg("For rates, quota and roads. Blank: every species."),
            optional=True,
            since=2,
        ),
        Column(
            ENTERPRISE_LABEL,
            Name(("Quotas", "enterprise")),
            msg("For quota. Blank: every enterprise."),
            optional=True,
        ),
        Column(VESSEL_LABEL, VESSEL.kind, msg("For vessel out."), optional=True),
        Column(
            Label("factor", "Множитель"),
            ranges.share(0, 5, least_likely=0.021),
            msg("For rates and quota: what they become. 80 % is a fifth less."),
            optional=True,
        ),
        Column(
            Label("roads", "Число дорог"),
            Number(-20, 20, whole=True),
            msg("For roads: how many more; with a minus, how many fewer."),
            optional=True,
        ),
        Column(START.label, Date(), msg("For vessel out. Blank: from 1 January."), optional=True),
        Column(END.label, Date(), msg("For vessel out. Blank: to 31 December."), optional=True),
    ),
    optional=True,
    max_rows=200,
    field="changes",
    record=Change,
)
