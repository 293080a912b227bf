"""The sheets and columns, declared once for the reader, the checks, the template and the reference in the docs."""

from dataclasses import KW_ONLY, dataclass

from ..model.case import RepairWhen
from ..model.language import Message, msg, speaking
from ..model.plan import ACTIVITY_LABELS, Activity
from . import labels
from .labels import Label
from .values import FIRST_YEAR, LAST_YEAR, AsTyped, Choice, Date, Kind, Name, Number, Text

FORMAT = 1


@dataclass(frozen=True)
class Column:
    """A column, or one row of Settings. Code knows it by its English name."""

    label: Label
    kind: Kind
    help: Message
    _: KW_ONLY
    blank: bool = False
    """A cell may be blank, which means ``default``."""
    optional: bool = False
    """The whole column may be left out, and so any cell may be blank."""
    default: object = None
    carried: bool = False
    """A blank cell repeats the one above, as in a table grouped by this column."""
    additive: bool = False
    """An amount: one cell merged over several rows could mean each of them, or all together."""
    unclear_dash: bool = False
    """Blank means “no limit”, so a dash could mean that or its opposite."""

    @property
    def name(self) -> str:
        return self.label.en

    @property
    def may_be_blank(self) -> bool:
        return self.blank or self.optional


@dataclass(frozen=True, eq=False)
class Table:
    label: Label
    help: Message
    columns: tuple[Column, ...]
    _: KW_ONLY
    key: tuple[str, ...] = ()
    """No two rows agree in all these columns."""
    optional: bool = False
    """The sheet may be absent or have no rows."""
    max_rows: int = 10_000
    ignored: tuple[Label, ...] | None = (labels.NOTES,)
    """Other columns that need no warning; None for any."""

    @property
    def name(self) -> str:
        return self.label.en

    def __getitem__(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]


def _days(low: int = 0) -> Number:
    return Number(low, 366, labels.DAYS, whole=True)


def _share(low: float, high: float) -> Number:
    return Number(low, high, labels.SHARE, share=True)


def _activity(activity: Activity) -> Label:
    with speaking("en"):
        english = str(ACTIVITY_LABELS[activity])
    with speaking("ru"):
        return Label(english, str(ACTIVITY_LABELS[activity]), (activity.value,))


_ZONE = Label("zone", "Зона", ("Промысловая зона",))
_ROAD = Label("road", "Дорога", ("Траловая дорога",))
_TYPE = Label("type", "Тип", ("vessel type", "Тип судна"))
_VESSEL = Label("vessel", "Судно", ("vessel name", "Название судна"))
_ENTERPRISE = Label("enterprise", "Предприятие")

ZONE = Column(_ZONE, Name(("Roads", "zone")), msg("A zone from the Roads sheet."), carried=True)
TYPE = Column(_TYPE, Name(("VesselTypes", "type")), msg("A type from the VesselTypes sheet."))
VESSEL = Column(_VESSEL, Name(("Vessels", "vessel")), msg("A vessel from the Vessels sheet."), carried=True)
ROAD_NAME = Name(("Roads", "road"), within="zone")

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
        msg("The shortest stay on the squid ground, in days."),
        optional=True,
        default=7,
    ),
    Column(
        Label("format", "Формат"),
        Number(1, 999, whole=True),
        msg("The version of this layout. Leave it as it is."),
        optional=True,
        default=FORMAT,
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
    msg("The total allowable catch (TAC) of each zone."),
    (
        Column(_ZONE, ZONE.kind, ZONE.help),
        Column(
            Label("tac_tonnes", "ОДУ", ("TAC",)),
            Number(0.001, 10_000_000, labels.TONNES),
            msg("Uptake is reported against it, and the zone's quotas may not exceed it."),
            blank=True,
            additive=True,
        ),
    ),
    key=("zone",),
    optional=True,
    max_rows=500,
)

ROADS = Table(
    Label("Roads", "Дороги"),
    msg("The zones and their trawl roads, a row per road."),
    (
        Column(_ZONE, Name(), msg("The fishing zone. Other sheets use this name."), carried=True),
        Column(_ROAD, Name(), msg("The road's number or name within the zone.")),
    ),
    key=("zone", "road"),
    max_rows=500,
)

CROWDING = Table(
    Label("Crowding", "Скученность"),
    msg("How the catch changes as vessels share a road. A road holds as many vessels as there are rows."),
    (
        Column(
            Label("vessels", "Число судов", ("Количество судов",)),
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
    ),
    key=("type",),
    max_rows=1000,
)

CATCH_RATES = Table(
    Label("CatchRates", "Суточный вылов"),
    msg("Tonnes per fishing day, by zone, vessel type and month."),
    (
        ZONE,
        Column(_TYPE, TYPE.kind, TYPE.help, carried=True),
        *(
            Column(
                month,
                Number(0, 1000, labels.TONNES_A_DAY),
                msg("Tonnes per fishing day at factor 1. Blank or a dash: the month is closed."),
                optional=True,
                default=0.0,
            )
            for month in labels.MONTHS
        ),
    ),
    key=("zone", "type"),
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
    ),
    key=("vessel",),
    max_rows=1000,
)

VESSEL_DAYS = Table(
    Label("VesselDays", "Судосутки"),
    msg(
        "Which vessel may fish which zone, and for how long. Once it has rows, a vessel goes only where it has one. "
        "Without rows, every vessel may fish wherever its enterprise has quota."
    ),
    (
        VESSEL,
        ZONE,
        Column(
            Label("days", "Сутки", ("Судосутки",)),
            _days(),
            msg("The most ground days in the zone. Blank: the solver decides."),
            blank=True,
            additive=True,
            unclear_dash=True,
        ),
    ),
    key=("vessel", "zone"),
    optional=True,
)

QUOTAS = Table(
    Label("Quotas", "Квоты"),
    msg("Each enterprise's quota in each zone."),
    (
        Column(
            _ENTERPRISE,
            Name(shared_with=("Vessels", "enterprise")),
            msg("An enterprise from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        Column(
            Label("tonnes", "Квота", ("quota",)),
            Number(0, 10_000_000, labels.TONNES),
            msg("The quota for the year."),
            additive=True,
        ),
    ),
    key=("enterprise", "zone"),
)

CASE_TABLES = (SETTINGS, ZONES, ROADS, CROWDING, VESSEL_TYPES, CATCH_RATES, TRANSIT, VESSELS, VESSEL_DAYS, QUOTAS)

SCHEDULE = Table(
    Label("Schedule", "График"),
    msg("What each vessel does on which days."),
    (
        VESSEL,
        Column(
            Label("activity", "Занятие"),
            Choice({activity: _activity(activity) for activity in Activity}),
            msg("What the vessel does."),
        ),
        Column(Label("start", "Начало"), Date(), msg("The first day.")),
        Column(Label("end", "Конец"), Date(), msg("The last day, included.")),
        Column(_ZONE, ZONE.kind, msg("The zone, for squid."), blank=True),
        Column(_ROAD, ROAD_NAME, msg("The road, for squid."), blank=True),
    ),
    optional=True,
    max_rows=20_000,
    ignored=None,
)
