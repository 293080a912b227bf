"""The sheets and columns, declared once for the reader, the checks, the template and the reference in the docs."""

from ..language import Message, msg
from ..model.case import RepairWhen
from ..model.events import AbsenceKind, ChangeKind
from ..model.plan import Activity
from .tables import labels
from .tables.declaration import Column, Table
from .tables.labels import Label
from .tables.species import SQUID, Species
from .tables.values import FIRST_YEAR, LAST_YEAR, AsTyped, Choice, Date, Multiplier, Name, Number, Text

FORMAT = 2


def _days(low: int = 0) -> Number:
    return Number(low, 366, labels.DAYS, whole=True)


def _share(low: float, high: float) -> Number:
    return Number(low, high, labels.SHARE, share=True)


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
"""As saved plans spell them. They are not taken from the catalogue, whose wording may change."""

_ZONE = Label("zone", "Зона", ("Промысловая зона",))
_ROAD = Label("road", "Дорога", ("Траловая дорога",))
_TYPE = Label("type", "Тип", ("vessel type", "Тип судна"))
_VESSEL = Label("vessel", "Судно", ("vessel name", "Название судна"))
_ENTERPRISE = Label("enterprise", "Предприятие")
_SPECIES = Label("species", "Объект промысла")
_VESSEL_COUNT = Label("vessels", "Число судов", ("Количество судов",))
_DAILY_CAP = Label("daily_cap_t", "Мощность заморозки", ("daily_cap",))
_DAILY_TONNES = Number(0.1, 5000, labels.TONNES_A_DAY)

ZONE_NAME = Name(("Roads", "zone"), also_source=("CatchRates", "species"))
ZONE = Column(_ZONE, ZONE_NAME, msg("A zone from the Roads or CatchRates sheet."), carried=True)
SPECIES = Column(_SPECIES, Species(), msg("Blank: squid."), optional=True, since=2)
TYPE = Column(_TYPE, Name(("VesselTypes", "type")), msg("A type from the VesselTypes sheet."))
VESSEL = Column(_VESSEL, Name(("Vessels", "vessel")), msg("A vessel from the Vessels sheet."), carried=True)
ROAD_NAME = Name(("Roads", "road"), within=("zone", "species"))
ROAD = Column(_ROAD, ROAD_NAME, msg("A road of that fishery. Blank only if it has none."), optional=True)
_EACH_ROAD = Column(_ROAD, ROAD_NAME, msg("Blank: each road of the fishery."), optional=True)
START = Column(Label("start", "Начало"), Date(), msg("The first day."))
END = Column(Label("end", "Конец"), Date(), msg("The last day, included."))
_MONEY = Number(0, 1_000_000_000, labels.MONEY)


def _months(kind: Number, help: Message) -> tuple[Column, ...]:
    return tuple(Column(month, kind, help, optional=True, default=0.0) for month in labels.MONTHS)


FLEXIBLE_VOYAGES = Column(
    Label("flexible_voyages", "Свободные рейсы"),
    Choice({True: Label("yes", "да", ("true", "истина", "1")), False: Label("no", "нет", ("false", "ложь", "0"))}),
    msg("Yes: a voyage may hold several stints, with passages and waiting between them. No: it holds one."),
    optional=True,
    default=False,
    since=2,
)

SETTING_ROWS = (
    Column(
        Label("year", "Год"),
        Number(FIRST_YEAR, LAST_YEAR, labels.YEARS, whole=True),
        msg("The calendar year to plan."),
    ),
    Column(
        Label("target_low", "Цель от"),
        _share(0, 1),
        msg("A quota with a lower uptake is marked as under target."),
        optional=True,
        default=0.95,
    ),
    Column(
        Label("target_high", "Цель до"),
        _share(0.01, 1),
        msg("An enterprise stops hauling at this share of its quota."),
        optional=True,
        default=0.98,
    ),
    Column(
        Label("min_stint_days", "Минимум суток"),
        _days(1),
        msg("The shortest stint in a fishery, in days."),
        optional=True,
        default=7,
    ),
    FLEXIBLE_VOYAGES,
    Column(
        Label("road_change_gain_t", "Выигрыш от смены дороги"),
        Number(0, 100_000, labels.TONNES),
        msg("The tonnes that a road change must gain to be worth making."),
        optional=True,
        default=0.0,
        since=2,
    ),
    Column(
        Label("format", "Формат"),
        Number(1, 999, whole=True),
        msg("The version of this layout. Leave it as it is."),
        optional=True,
        default=1,
    ),
    Column(
        Label("note", "Примечание"),
        Text(),
        msg("Where the figures come from. Reports repeat it."),
        optional=True,
        default="",
    ),
)


SETTINGS = Table(
    Label("Settings", "Параметры"),
    msg("The year and the targets."),
    (
        Column(Label("setting", "Параметр"), Name(), msg("The name of the setting.")),
        Column(Label("value", "Значение"), AsTyped(), msg("Its value. Blank keeps the default."), blank=True),
    ),
    max_rows=200,
)

ZONES = Table(
    Label("Zones", "Зоны"),
    msg("The total allowable catch (TAC) and the price in each fishery, that is, zone and species."),
    (
        Column(_ZONE, ZONE.kind, ZONE.help),
        SPECIES,
        Column(
            Label("tac_tonnes", "ОДУ", ("TAC",)),
            Number(0.001, 10_000_000, labels.TONNES),
            msg("Uptake is reported against it, and the fishery's quotas may not exceed it."),
            optional=True,
            additive=True,
        ),
        Column(
            Label("price", "Цена", ("price_per_tonne", "Цена за тонну")),
            _MONEY,
            msg("The price of a tonne, in the same currency as the costs."),
            optional=True,
        ),
    ),
    key=("zone", "species"),
    optional=True,
    max_rows=500,
)

ROADS = Table(
    Label("Roads", "Дороги"),
    msg("The zones and their trawl roads, a row per road. Other species may have none, and then no crowding."),
    (
        Column(_ZONE, Name(), msg("The fishing zone. Other sheets use this name."), carried=True),
        SPECIES,
        Column(_ROAD, Name(), msg("The road's number or name within the zone.")),
    ),
    key=("zone", "species", "road"),
    max_rows=500,
)

CROWDING = Table(
    Label("Crowding", "Скученность"),
    msg("How the catch changes as vessels share a road. A road holds as many vessels as there are rows."),
    (
        Column(
            _VESSEL_COUNT,
            Number(1, 30, labels.COUNT, whole=True),
            msg("Vessels on one road on one day: 1, 2, 3 and so on, with no gaps."),
        ),
        Column(Label("factor", "Коэффициент"), Number(0.01, 10), msg("Each vessel's daily catch is multiplied by it.")),
    ),
    key=("vessels",),
    optional=True,
    max_rows=30,
)

VESSEL_TYPES = Table(
    Label("VesselTypes", "Типы судов"),
    msg("The norms of each vessel type."),
    (
        Column(_TYPE, Name(), msg("The vessel type, such as SRTM. Other sheets use this name.")),
        Column(
            Label("endurance_days", "Автономность", ("endurance",)),
            _days(),
            msg("The longest voyage, with transit out and home."),
        ),
        Column(Label("port_days", "Стоянка в порту"), _days(), msg("Days in port before each voyage.")),
        Column(Label("maintenance_days", "МРТО", ("maintenance",)), _days(), msg("Maintenance between two voyages.")),
        Column(
            Label("time_loss", "Потери времени"),
            _share(0, 0.99),
            msg("The share of ground days lost to storms, searching and unloading."),
        ),
        Column(
            Label("speed_knots", "Скорость", ("speed",)),
            Number(1, 50, labels.KNOTS),
            msg("Speed in transit. Needed only where Transit gives a distance and no days."),
            optional=True,
        ),
        Column(
            Label("ground_day_cost", "Стоимость суток промысла", ("cost_per_ground_day", "ground_cost")),
            _MONEY,
            msg("What a ground day costs."),
            optional=True,
            default=0.0,
        ),
        Column(
            Label("transit_day_cost", "Стоимость суток перехода", ("cost_per_transit_day", "transit_cost")),
            _MONEY,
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
            _DAILY_CAP,
            _DAILY_TONNES,
            msg("The most that it can freeze on a fishing day. Blank: no limit."),
            optional=True,
            since=2,
        ),
    ),
    key=("type",),
    max_rows=1000,
)

CATCH_RATES = Table(
    Label("CatchRates", "Суточный вылов"),
    msg("Tonnes per fishing day, by zone, species, vessel type and month. A type fishes only where it has a row."),
    (
        Column(
            _ZONE,
            ZONE_NAME,
            msg("For squid, a zone from the Roads sheet. For another species, any zone."),
            carried=True,
        ),
        Column(_SPECIES, Species(), msg("Blank: squid. Other sheets use this name."), optional=True, since=2),
        Column(_TYPE, TYPE.kind, TYPE.help, carried=True),
        Column(
            _ROAD,
            ROAD_NAME,
            msg("Blank: every road of the fishery. A row that names a road replaces the fishery's row there."),
            optional=True,
        ),
        *_months(
            Number(0, 1000, labels.TONNES_A_DAY),
            msg("Tonnes per fishing day at factor 1. Blank or a dash: the month is closed."),
        ),
    ),
    key=("zone", "species", "type", "road"),
)

TRANSIT = Table(
    Label("Transit", "Переходы"),
    msg("The way from each port to each zone. A vessel goes only where its home port has a row."),
    (
        Column(
            Label("port", "Порт"),
            Name(shared_with=("Vessels", "home_port")),
            msg("A home port from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        Column(
            Label("days", "Сутки", ("transit_days", "Переход")),
            _days(),
            msg("Transit one way. Give this or the distance."),
            optional=True,
        ),
        Column(
            Label("distance_nm", "Расстояние", ("distance",)),
            Number(0, 20_000, labels.MILES),
            msg("Distance one way. Where days are blank, they come from this and the type's speed, rounded up."),
            optional=True,
        ),
    ),
    key=("port", "zone"),
)

PASSAGES = Table(
    Label("Passages", "Переходы между зонами"),
    msg(
        "The days from zone to zone within a flexible voyage. A row holds both ways, unless each way has its own. "
        "Without a row no vessel can pass."
    ),
    (
        Column(Label("from_zone", "Откуда", ("from", "Из зоны")), ZONE_NAME, ZONE.help, carried=True),
        Column(Label("to_zone", "Куда", ("to", "В зону")), ZONE_NAME, ZONE.help),
        Column(Label("days", "Сутки", ("Переход",)), Number(0, 60, labels.DAYS, whole=True), msg("Days in transit.")),
    ),
    key=("from_zone", "to_zone"),
    optional=True,
    since=2,
)

VESSELS = Table(
    Label("Vessels", "Суда"),
    msg("The fleet, a row per vessel."),
    (
        Column(_VESSEL, Name(), msg("The vessel's name. No two may be the same.")),
        Column(_ENTERPRISE, Name(), msg("The enterprise whose quota it fishes."), carried=True),
        TYPE,
        Column(
            Label("home_port", "Порт базирования", ("port", "Порт")), Name(), msg("Where its voyages start and end.")
        ),
        Column(
            Label("repair_days", "Ремонт", ("repair",)),
            _days(),
            msg("The year's repair, in one block."),
            optional=True,
            default=0,
        ),
        Column(
            Label("repair_when", "Время ремонта"),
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
            Label("repair_start", "Начало ремонта"),
            Date(),
            msg("The first day of a booked dock. The repair then lies exactly there."),
            optional=True,
            since=2,
        ),
        Column(
            Label("power", "Уловистость"),
            Multiplier(0.1, 5),
            msg("It multiplies the type's catch rates: 1.2 is a fifth more, and blank is 1."),
            optional=True,
            default=1.0,
            since=2,
        ),
        Column(_DAILY_CAP, _DAILY_TONNES, msg("Its own freezing limit. Blank: its type's."), optional=True, since=2),
    ),
    key=("vessel",),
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
            Label("days", "Сутки", ("Судосутки",)),
            _days(),
            msg("The most ground days in the fishery. Blank: the solver decides."),
            blank=True,
            additive=True,
            unclear_dash=True,
        ),
    ),
    key=("vessel", "zone", "species"),
    optional=True,
)

QUOTAS = Table(
    Label("Quotas", "Квоты"),
    msg("Each enterprise's quota in each fishery."),
    (
        Column(
            _ENTERPRISE,
            Name(shared_with=("Vessels", "enterprise")),
            msg("An enterprise from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        SPECIES,
        Column(
            Label("tonnes", "Квота", ("quota",)),
            Number(0, 10_000_000, labels.TONNES),
            msg("The quota for the year."),
            additive=True,
        ),
        Column(
            Label("floor", "Минимум"),
            _share(0, 1),
            msg("The share of the quota to be caught before anything else counts, such as 70 %."),
            optional=True,
        ),
        Column(
            Label("transferable", "Можно передать"),
            _share(0, 1),
            msg("The share of the quota that its owner would give up in a transfer. Blank: all of it."),
            optional=True,
            unclear_dash=True,
        ),
    ),
    key=("enterprise", "zone", "species"),
)

CLOSURES = Table(
    Label("Closures", "Запреты"),
    msg("Days on which a road, or a whole fishery, is closed."),
    (ZONE, SPECIES, _EACH_ROAD, START, END),
    optional=True,
    max_rows=1000,
)

TRAFFIC = Table(
    Label("Traffic", "Чужие суда"),
    msg("Other companies' vessels on the roads. They crowd a road and take up its places. Rows that overlap add up."),
    (
        *(ZONE, SPECIES, _EACH_ROAD, START, END),
        Column(_VESSEL_COUNT, Number(0, 100, labels.COUNT, whole=True), msg("How many are on the road each day.")),
    ),
    optional=True,
    max_rows=5000,
    since=2,
)

UNAVAILABLE = Table(
    Label("Unavailable", "Простои"),
    msg("Days on which a vessel cannot fish for the plan: it is ashore, stopped at sea, or engaged in other work."),
    (
        *(VESSEL, START, END),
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
)

PINNED = Table(
    Label("Pinned", "Закреплено"),
    msg("Stays that every plan must hold. The stint around a stay may be longer."),
    (VESSEL, ZONE, SPECIES, ROAD, START, END),
    optional=True,
    max_rows=5000,
)

_DATE = Column(Label("date", "Дата"), Date(), msg("The day."), carried=True)
_CAUGHT = Column(
    Label("tonnes", "Вылов", ("catch",)),
    Number(0, 10_000, labels.TONNES),
    msg("The day's real catch; 0 for a day lost on the ground."),
    additive=True,
)

ACTUALS = Table(
    Label("Actuals", "Факт"),
    msg("The real catch so far, a row per vessel and day. Used by replan."),
    (_DATE, VESSEL, ZONE, SPECIES, ROAD, _CAUGHT),
    key=("date", "vessel"),
    optional=True,
    max_rows=30_000,
)

STORMS = Table(
    Label("Storms", "Шторма"),
    msg("Days lost to storms in an average month. Used by risk."),
    (ZONE, *_months(Number(0, 31, labels.DAYS), msg("Days on which no vessel in the zone can fish."))),
    key=("zone",),
    optional=True,
    max_rows=500,
)

RATE_SPREAD = Table(
    Label("RateSpread", "Разброс вылова"),
    msg("How much a month's catch rate differs from year to year. Used by risk."),
    (ZONE, *_months(_share(0, 1), msg("The standard deviation, as a share of the rate."))),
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
        ),
        Column(_ZONE, ZONE.kind, msg("For rates, quota and roads. Blank: every zone."), optional=True),
        Column(
            _SPECIES,
            Species(squid=SQUID.en),
            msg("For rates, quota and roads. Blank: every species."),
            optional=True,
            since=2,
        ),
        Column(
            _ENTERPRISE,
            Name(("Quotas", "enterprise")),
            msg("For quota. Blank: every enterprise."),
            optional=True,
        ),
        Column(_VESSEL, VESSEL.kind, msg("For vessel out."), optional=True),
        Column(
            Label("factor", "Множитель"),
            _share(0, 5),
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
)

CASE_TABLES = (
    *(SETTINGS, ZONES, ROADS, CROWDING, VESSEL_TYPES, CATCH_RATES, TRANSIT, PASSAGES, VESSELS, VESSEL_DAYS),
    *(QUOTAS, CLOSURES, TRAFFIC, UNAVAILABLE, PINNED, ACTUALS, STORMS, RATE_SPREAD, SCENARIOS),
)

LOG = Table(
    ACTUALS.label,
    msg("Daily rows of past years, for calibrate."),
    (
        _DATE,
        Column(_VESSEL, Name(), msg("The vessel."), carried=True),
        Column(_ZONE, Name(), msg("The zone."), carried=True),
        SPECIES,
        Column(_ROAD, Name(), msg("The road. It may be blank for another species than squid."), optional=True),
        _CAUGHT,
        Column(_TYPE, Name(), msg("The vessel's type, unless a Vessels sheet gives it."), optional=True),
    ),
    key=("date", "vessel"),
    max_rows=ACTUALS.max_rows,
)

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
        Column(_ZONE, ZONE.kind, msg("The zone of a stint."), blank=True),
        Column(
            _SPECIES, Species(squid=SQUID.en), msg("It makes a row of other fishing a stint."), optional=True, since=2
        ),
        Column(_ROAD, ROAD_NAME, msg("The road of a stint, if its fishery has roads."), blank=True),
    ),
    optional=True,
    max_rows=20_000,
    ignored=None,
)
