"""The sheets and columns, declared once for the reader, the checks, the template and the reference in the docs."""

from dataclasses import replace

from ...language import Message, msg
from ...model.case import RepairWhen, Vessel, VesselType
from ...model.events import Absence, AbsenceKind, Actual, Change, ChangeKind, Closure, Pin, Traffic
from ...model.plan import Activity
from ..tables import labels, units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.species import SQUID, Species
from ..tables.values import FIRST_YEAR, LAST_YEAR, AsTyped, Choice, Date, Multiplier, Name, Number, Text

FORMAT = 2


def _days(low: int = 0) -> Number:
    return Number(low, 366, units.DAYS, whole=True)


def _share(low: float, high: float, least_likely: float = 0.01) -> Number:
    return Number(low, high, units.SHARE, share=True, least_likely=least_likely)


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


def _label(en: str, ru: str, also: str = "", loosely: str = "") -> Label:
    """The other spellings, and the looser words, are separated by |."""
    return Label(en, ru, *(tuple(filter(None, words.split("|"))) for words in (also, loosely)))


_ZONE = _label(
    *("zone", "Зона", "Промысловая зона"),
    "Подзона|Промысловая подзона|Зона (подзона)|Зона промысла|Район промысла|Промысловый район|Район лова|Район добычи|"
    "Район добычи (вылова)|Промрайон|Район|Наименование зоны|subzone|fishing zone|fishing area|area|ground",
)
_ROAD = _label(
    *("road", "Дорога", "Траловая дорога"),
    "№ дороги|Номер дороги|Дорога №|Трасса|Траловая трасса|Дороги|Число дорог|Количество дорог|Кол-во дорог|roads|"
    "number of roads|road no|tow line",
)
_TYPE = _label(
    "type", "Тип", "vessel type|Тип судна", "Судно тип|Тип судов|Типы судов|Проект судна|Класс судна|ship type"
)
_VESSEL = _label(
    "vessel",
    "Судно",
    "vessel name|Название судна",
    "Наименование судна|Судно название|Судно наименование|Имя судна|Траулер|ship|ship name",
)
_ENTERPRISE = _label(
    *("enterprise", "Предприятие", ""),
    "Наименование предприятия|Пользователь|Пользователь ВБР|Наименование пользователя|Квотодержатель|Держатель квоты|"
    "Организация|Наименование организации|Компания|Юридическое лицо|Юрлицо|Судовладелец|Владелец|Собственник|company|"
    "quota holder|owner|shipowner",
)
_SPECIES = _label(
    *("species", "Объект промысла", ""),
    "Объект лова|Вид ВБР|ВБР|Наименование ВБР|Вид водных биоресурсов|Водные биоресурсы|Водный биоресурс|Вид рыбы",
)
_PORTS = "Базовый порт|Порт выхода|Порт приписки|base port|port of registry"
_VESSEL_COUNT = _label(
    "vessels", "Число судов", "Количество судов", "Кол-во судов|Судов|Судов на дороге|number of vessels"
)
_DAILY_CAP = _label("daily_cap_t", "Мощность заморозки", "daily_cap", "Заморозка|Суточная заморозка")
_DAILY_TONNES = Number(0.1, 5000, units.TONNES_A_DAY)

ZONE_NAME = Name(("Roads", "zone"), also_source=("CatchRates", "species"))
ZONE = Column(_ZONE, ZONE_NAME, msg("A zone from the Roads or CatchRates sheet."), carried=True)
SPECIES = Column(_SPECIES, Species(), msg("Blank: squid."), optional=True, since=2)
TYPE = Column(_TYPE, Name(("VesselTypes", "type")), msg("A type from the VesselTypes sheet."))
VESSEL = Column(_VESSEL, Name(("Vessels", "vessel")), msg("A vessel from the Vessels sheet."), carried=True)
ROAD_NAME = Name(("Roads", "road"), within=("zone", "species"))
ROAD = Column(_ROAD, ROAD_NAME, msg("A road of that fishery. Blank only if it has none."), optional=True)
_EACH_ROAD = Column(_ROAD, ROAD_NAME, msg("Blank: each road of the fishery."), optional=True)
_SOME_ROADS = replace(_EACH_ROAD, listed=True)
START = Column(
    _label("start", "Начало", loosely="Дата начала|Начало периода|С|start date|from"), Date(), msg("The first day.")
)
END = Column(
    _label("end", "Конец", loosely="Окончание|Дата окончания|Конец периода|По|end date|to"),
    Date(),
    msg("The last day, included."),
)
_MONEY = Number(0, 1_000_000_000, units.MONEY)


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
        _label("year", "Год", loosely="Год планирования|Плановый год|Год промысла"),
        Number(FIRST_YEAR, LAST_YEAR, units.YEARS, whole=True),
        msg("The calendar year to plan."),
    ),
    Column(
        Label("target_low", "Цель от"),
        _share(0, 1, least_likely=0.011),
        msg("A quota with a lower uptake is marked as under target."),
        optional=True,
        default=0.95,
    ),
    Column(
        Label("target_high", "Цель до"),
        _share(0.01, 1, least_likely=0.011),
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
        Number(0, 100_000, units.TONNES),
        msg("The tonnes that a road change must gain to be worth making."),
        optional=True,
        default=0.0,
        since=2,
    ),
    Column(
        Label("currency", "Валюта"),
        Text(),
        msg("What the prices and costs are in, such as RUB. Reports name it."),
        optional=True,
        default="",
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
            _label("tac_tonnes", "ОДУ", "TAC", "Общий допустимый улов"),
            Number(0.001, 10_000_000, units.TONNES),
            msg("Uptake is reported against it, and the fishery's quotas may not exceed it."),
            optional=True,
            additive=True,
            field="tac_t",
        ),
        Column(
            Label("price", "Цена", ("price_per_tonne", "Цена за тонну")),
            _MONEY,
            msg("The price of a tonne, in the same currency as the costs."),
            optional=True,
        ),
    ),
    key=("zone", "species"),
    figures=("tac_tonnes", "price"),
    optional=True,
    max_rows=500,
)

ROADS = Table(
    Label("Roads", "Дороги"),
    msg("The zones and their trawl roads, a row per road. Other species may have none, and then no crowding."),
    (
        Column(_ZONE, Name(), msg("The fishing zone. Other sheets use this name."), carried=True),
        SPECIES,
        Column(_ROAD, Name(), msg("The road's number or name within the zone."), listed=True),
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
            Number(1, 30, units.COUNT, whole=True),
            msg("Vessels on one road on one day: 1, 2, 3 and so on, with no gaps."),
        ),
        Column(
            _label("factor", "Коэффициент", loosely="Коэф.|Коэфф.|Поправочный коэффициент"),
            Number(0.01, 10),
            msg("Each vessel's daily catch is multiplied by it."),
        ),
    ),
    key=("vessels",),
    optional=True,
    max_rows=30,
)

VESSEL_TYPES = Table(
    Label("VesselTypes", "Типы судов"),
    msg("The norms of each vessel type."),
    (
        Column(_TYPE, Name(), msg("The vessel type, such as SRTM. Other sheets use this name."), field="name"),
        Column(
            _label("endurance_days", "Автономность", "endurance", "Автономность плавания|Автономность судна"),
            _days(),
            msg("The longest voyage, with transit out and home."),
        ),
        Column(
            _label("port_days", "Стоянка в порту", loosely="Стоянка|Время стоянки в порту"),
            _days(),
            msg("Days in port before each voyage."),
        ),
        Column(
            _label("maintenance_days", "МРТО", "maintenance", "Межрейсовое техническое обслуживание|Межрейсовое ТО"),
            _days(),
            msg("Maintenance between two voyages."),
        ),
        Column(
            _label("time_loss", "Потери времени", loosely="Потери промыслового времени|Доля потерь времени|lost time"),
            _share(0, 0.99),
            msg("The share of ground days lost to storms, searching and unloading."),
        ),
        Column(
            _label("speed_knots", "Скорость", "speed", "Скорость хода"),
            Number(1, 50, units.KNOTS),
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
    field="types",
    record=VesselType,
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
            listed=True,
        ),
        *_months(
            Number(0, 1000, units.TONNES_A_DAY),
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
            _label("port", "Порт", loosely=f"Порт базирования|home_port|{_PORTS}"),
            Name(shared_with=("Vessels", "home_port")),
            msg("A home port from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        Column(
            _label("days", "Сутки", "transit_days|Переход", "Время перехода|Продолжительность перехода|Дни|Дней|Суток"),
            _days(),
            msg("Transit one way. Give this or the distance."),
            optional=True,
            field="transit_days",
        ),
        Column(
            Label("distance_nm", "Расстояние", ("distance",)),
            Number(0, 20_000, units.MILES),
            msg("Distance one way. Where days are blank, they come from this and the type's speed, rounded up."),
            optional=True,
            field="distances_nm",
        ),
    ),
    key=("port", "zone"),
    figures=("days", "distance_nm"),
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
        Column(
            Label("days", "Сутки", ("Переход",)),
            Number(0, 60, units.DAYS, whole=True),
            msg("Days in transit."),
            field="passage_days",
        ),
    ),
    key=("from_zone", "to_zone"),
    figures=("days",),
    optional=True,
    since=2,
)

VESSELS = Table(
    Label("Vessels", "Суда"),
    msg("The fleet, a row per vessel."),
    (
        Column(_VESSEL, Name(), msg("The vessel's name. No two may be the same."), field="name"),
        Column(_ENTERPRISE, Name(), msg("The enterprise whose quota it fishes."), carried=True),
        TYPE,
        Column(
            _label("home_port", "Порт базирования", "port|Порт", _PORTS),
            Name(),
            msg("Where its voyages start and end."),
        ),
        Column(
            _label(
                "repair_days",
                "Ремонт",
                "repair",
                "Продолжительность ремонта|Ремонт продолжительность|Длительность ремонта|Ремонт длительность",
            ),
            _days(),
            msg("The year's repair, in one block."),
            optional=True,
            default=0,
        ),
        Column(
            _label("repair_when", "Время ремонта", loosely="Ремонт время|Ремонт когда|Когда ремонт"),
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
            _label("repair_start", "Начало ремонта", loosely="Ремонт начало|Дата начала ремонта|Ремонт дата начала"),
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
            _label(
                "days", "Сутки", "Судосутки", "Сутки на промысле|Сутки промысла|Дни|Дней|Суток|vessel days|ground days"
            ),
            _days(),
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
            _ENTERPRISE,
            Name(shared_with=("Vessels", "enterprise")),
            msg("An enterprise from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        SPECIES,
        Column(
            _label(
                "tonnes",
                "Квота",
                "quota",
                "Объём квоты|Размер квоты|Квота добычи|Квота добычи (вылова)|"
                "Квота вылова|Годовая квота|Квоты|Объём|Лимит|quotas",
            ),
            Number(0, 10_000_000, units.TONNES),
            msg("The quota for the year."),
            additive=True,
            field="quotas_t",
        ),
        Column(
            Label("floor", "Минимум"),
            _share(0, 1, least_likely=0.011),
            msg("The share of the quota to be caught before anything else counts, such as 70 %."),
            optional=True,
            field="floors",
        ),
        Column(
            Label("transferable", "Можно передать"),
            _share(0, 1),
            msg("The share of the quota that its owner would give up in a transfer. Blank: all of it."),
            optional=True,
            unclear_dash=True,
            field="transferable",
        ),
    ),
    key=("enterprise", "zone", "species"),
    figures=("tonnes",),
)

CLOSURES = Table(
    Label("Closures", "Запреты"),
    msg("Days on which a road, or a whole fishery, is closed."),
    (ZONE, SPECIES, _SOME_ROADS, START, END),
    field="closures",
    record=Closure,
    optional=True,
    max_rows=1000,
)

TRAFFIC = Table(
    Label("Traffic", "Чужие суда"),
    msg("Other companies' vessels on the roads. They crowd a road and take up its places. Rows that overlap add up."),
    (
        *(ZONE, SPECIES, _EACH_ROAD, START, END),
        Column(_VESSEL_COUNT, Number(0, 100, units.COUNT, whole=True), msg("How many are on the road each day.")),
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

_DATE = Column(
    _label("date", "Дата", loosely="Дата вылова|Дата лова|Дата ССД|Отчётная дата|День|day"),
    Date(),
    msg("The day."),
    carried=True,
    field="day",
)
_CAUGHT = Column(
    _label(
        "tonnes",
        "Вылов",
        "catch",
        "Улов|Суточный вылов|Суточный улов|Объём вылова|Добыча|Добыча (вылов)|Вес|Масса|weight",
    ),
    Number(0, 10_000, units.TONNES),
    msg("The day's real catch; 0 for a day lost on the ground."),
    additive=True,
    field="catch_t",
)

ACTUALS = Table(
    Label("Actuals", "Факт"),
    msg("The real catch so far, a row per vessel and day. Used by replan."),
    (_DATE, VESSEL, ZONE, SPECIES, ROAD, _CAUGHT),
    key=("date", "vessel", "zone", "species"),
    optional=True,
    max_rows=30_000,
    field="actuals",
    record=Actual,
)

STORMS = Table(
    Label("Storms", "Шторма"),
    msg("Days lost to storms in an average month. Used by risk."),
    (ZONE, *_months(Number(0, 31, units.DAYS), msg("Days on which no vessel in the zone can fish."))),
    field="storm_days",
    key=("zone",),
    optional=True,
    max_rows=500,
)

RATE_SPREAD = Table(
    Label("RateSpread", "Разброс вылова"),
    msg("How much a month's catch rate differs from year to year. Used by risk."),
    (ZONE, *_months(_share(0, 1), msg("The standard deviation, as a share of the rate."))),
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
            _share(0, 5, least_likely=0.021),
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
    key=ACTUALS.key,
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
