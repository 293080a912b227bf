"""The sheets on the fleet: its types and vessels, and the ground days and quotas that they may use."""

from ...language import msg
from ...model.case import RepairWhen, Vessel, VesselType
from ..tables import units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.values import Choice, Date, Name, Number
from . import ranges
from .columns import (
    ENTERPRISE_LABEL,
    MIN_STINT_LABEL,
    PORT_WORDS,
    SPECIES,
    TYPE,
    TYPE_LABEL,
    VESSEL,
    VESSEL_LABEL,
    ZONE,
    make_label,
)

_DAILY_CAP_LABEL = make_label(
    "daily_cap_t", "Мощность заморозки", also="daily_cap", loosely="Заморозка|Суточная заморозка"
)
_DAILY_CAP_RANGE = Number(0.1, 5000, units.TONNES_A_DAY)

VESSEL_TYPES = Table(
    Label("VesselTypes", "Типы судов"),
    msg("The norms of each vessel type."),
    (
        Column(TYPE_LABEL, Name(), msg("The vessel type, such as SRTM. Other sheets use this name."), field="name"),
        Column(
            make_label(
                "endurance_days", "Автономность", also="endurance", loosely="Автономность плавания|Автономность судна"
            ),
            ranges.whole_days(),
            msg("The longest voyage, with transit out and home."),
        ),
        Column(
            make_label("port_days", "Стоянка в порту", loosely="Стоянка|Время стоянки в порту"),
            ranges.whole_days(),
            msg("Days in port before each voyage."),
        ),
        Column(
            make_label(
                "maintenance_days",
                "МРТО",
                also="maintenance",
                loosely="Межрейсовое техническое обслуживание|Межрейсовое ТО",
            ),
            ranges.whole_days(),
            msg("Maintenance between two voyages."),
        ),
        Column(
            make_label(
                "time_loss", "Потери времени", loosely="Потери промыслового времени|Доля потерь времени|lost time"
            ),
            ranges.TIME_LOSS,
            msg("The share of ground days lost to storms, searching and unloading."),
        ),
        Column(
            make_label("speed_knots", "Скорость", also="speed", loosely="Скорость хода"),
            Number(1, 50, units.KNOTS),
            msg("Speed in transit. Needed only where Transit gives a distance and no days."),
            optional=True,
        ),
        Column(
            Label("ground_day_cost", "Стоимость суток промысла", ("cost_per_ground_day", "ground_cost")),
            ranges.MONEY,
            msg("What a ground day costs."),
            optional=True,
            default=0.0,
        ),
        Column(
            Label("transit_day_cost", "Стоимость суток перехода", ("cost_per_transit_day", "transit_cost")),
            ranges.MONEY,
            msg("What a day in transit or waiting at sea costs."),
            optional=True,
            default=0.0,
        ),
        Column(
            Label("max_voyages", "Рейсов в год"),
            Number(1, 24, whole=True),
            msg("The most voyages in the year, 2 if blank."),
            optional=True,
            default=2,
            since=2,
        ),
        Column(
            _DAILY_CAP_LABEL,
            _DAILY_CAP_RANGE,
            msg("The most that it can freeze on a fishing day. Blank: no limit."),
            optional=True,
            since=2,
        ),
        Column(
            MIN_STINT_LABEL,
            ranges.whole_days(low=1),
            msg("The shortest stint for this type, in days. Blank: as on the Settings sheet."),
            optional=True,
            since=3,
        ),
    ),
    key=("type",),
    field="types",
    record=VesselType,
    max_rows=1000,
)


VESSELS = Table(
    Label("Vessels", "Суда"),
    msg("The fleet, a row per vessel."),
    (
        Column(VESSEL_LABEL, Name(), msg("The vessel's name. No two may be the same."), field="name"),
        Column(ENTERPRISE_LABEL, Name(), msg("The enterprise whose quota it fishes."), carried=True),
        TYPE,
        Column(
            make_label("home_port", "Порт базирования", also="port|Порт", loosely=PORT_WORDS),
            Name(),
            msg("Where its voyages start and end."),
        ),
        Column(
            make_label(
                "repair_days",
                "Ремонт",
                also="repair",
                loosely="Продолжительность ремонта|Ремонт продолжительность|Длительность ремонта|Ремонт длительность",
            ),
            ranges.whole_days(),
            msg("The year's repair, in one block."),
            optional=True,
            default=0,
        ),
        Column(
            make_label("repair_when", "Время ремонта", loosely="Ремонт время|Ремонт когда|Когда ремонт"),
            Choice(
                {
                    RepairWhen.BEFORE: Label("before", "до рейсов", ("до", "до рейса", "перед рейсами")),
                    RepairWhen.BETWEEN: Label("between", "между рейсами", ("между",)),
                    RepairWhen.AFTER: Label("after", "после рейсов", ("после", "после рейса")),
                    RepairWhen.ANY: Label("any", "любое", ("в любое время",)),
                }
            ),
            msg("Where the repair lies in relation to the voyages."),
            optional=True,
            default=RepairWhen.ANY,
        ),
        Column(
            make_label(
                "repair_start", "Начало ремонта", loosely="Ремонт начало|Дата начала ремонта|Ремонт дата начала"
            ),
            Date(),
            msg("The first day of a booked dock. The repair then lies exactly there."),
            optional=True,
            since=2,
        ),
        Column(
            Label("power", "Уловистость"),
            ranges.POWER,
            msg("It multiplies the type's catch rates: 1.2 is a fifth more, and blank is 1."),
            optional=True,
            default=1.0,
            since=2,
        ),
        Column(
            _DAILY_CAP_LABEL,
            _DAILY_CAP_RANGE,
            msg("Its own freezing limit. Blank: its type's."),
            optional=True,
            since=2,
        ),
    ),
    key=("vessel",),
    field="vessels",
    record=Vessel,
    max_rows=1000,
)


VESSEL_DAYS = Table(
    Label("VesselDays", "Судосутки"),
    msg(
        "Which vessel may work which fishery, and for how long. Once it has rows, a vessel goes only where it has one. "
        "Without rows, every vessel may fish wherever its enterprise has quota."
    ),
    (
        VESSEL,
        ZONE,
        SPECIES,
        Column(
            make_label(
                "days",
                "Сутки",
                also="Судосутки",
                loosely="Сутки на промысле|Сутки промысла|Дни|Дней|Суток|vessel days|ground days",
            ),
            ranges.whole_days(),
            msg("The most ground days in the fishery. Blank: the solver decides."),
            blank=True,
            additive=True,
            unclear_dash=True,
            field="vessel_days",
        ),
    ),
    key=("vessel", "zone", "species"),
    figures=("days",),
    optional=True,
)


QUOTAS = Table(
    Label("Quotas", "Квоты"),
    msg("Each enterprise's quota in each fishery."),
    (
        Column(
            ENTERPRISE_LABEL,
            Name(shared_with=("Vessels", "enterprise")),
            msg("An enterprise from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        SPECIES,
        Column(
            make_label(
                "tonnes",
                "Квота",
                also="quota",
                loosely="Объём квоты|Размер квоты|Квота добычи|Квота добычи (вылова)|"
                "Квота вылова|Годовая квота|Квоты|Объём|Лимит|quotas",
            ),
            Number(0, 10_000_000, units.TONNES),
            msg("The quota for the year."),
            additive=True,
            field="quotas_t",
        ),
        Column(
            Label("floor", "Минимум"),
            ranges.share(0, 1, least_likely=0.011),
            msg("The share of the quota to be caught before anything else counts, such as 70 %."),
            optional=True,
            field="floors",
        ),
        Column(
            Label("transferable", "Можно передать"),
            ranges.share(0, 1),
            msg("The share of the quota that its owner would give up in a transfer. Blank: all of it."),
            optional=True,
            unclear_dash=True,
            field="transferable",
        ),
    ),
    key=("enterprise", "zone", "species"),
    figures=("tonnes",),
)
