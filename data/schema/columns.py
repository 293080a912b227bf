"""The labels and columns that several sheets share."""

from ...language import Message, msg
from ..tables import labels
from ..tables.declaration import Column
from ..tables.labels import Label
from ..tables.species import Species
from ..tables.values import Date, Name, Number


def make_label(en: str, ru: str, *, also: str = "", loosely: str = "") -> Label:
    """Make a label from text in which | separates the other spellings, and likewise the looser words."""
    return Label(en, ru, _split(also), _split(loosely))


def _split(words: str) -> tuple[str, ...]:
    return tuple(words.split("|")) if words else ()


def month_columns(kind: Number, help: Message) -> tuple[Column, ...]:
    """Make a column for each month, in which a blank means 0."""
    return tuple(Column(month, kind, help, optional=True, default=0.0) for month in labels.MONTHS)


ZONE_LABEL = make_label(
    "zone",
    "Зона",
    also="Промысловая зона",
    loosely="Подзона|Промысловая подзона|Зона (подзона)|Зона промысла|Район промысла|Промысловый район|"
    "Район лова|Район добычи|Район добычи (вылова)|Промрайон|Район|Наименование зоны|subzone|fishing zone|"
    "fishing area|area|ground",
)
ROAD_LABEL = make_label(
    "road",
    "Дорога",
    also="Траловая дорога",
    loosely="№ дороги|Номер дороги|Дорога №|Трасса|Траловая трасса|Дороги|Число дорог|Количество дорог|Кол-во дорог|"
    "roads|number of roads|road no|tow line",
)
TYPE_LABEL = make_label(
    "type",
    "Тип",
    also="vessel type|Тип судна",
    loosely="Судно тип|Тип судов|Типы судов|Проект судна|Класс судна|ship type",
)
VESSEL_LABEL = make_label(
    "vessel",
    "Судно",
    also="vessel name|Название судна",
    loosely="Наименование судна|Судно название|Судно наименование|Имя судна|Траулер|ship|ship name",
)
ENTERPRISE_LABEL = make_label(
    "enterprise",
    "Предприятие",
    loosely="Наименование предприятия|Пользователь|Пользователь ВБР|Наименование пользователя|Квотодержатель|"
    "Держатель квоты|Организация|Наименование организации|Компания|Юридическое лицо|Юрлицо|Судовладелец|"
    "Владелец|Собственник|company|quota holder|owner|shipowner",
)
SPECIES_LABEL = make_label(
    "species",
    "Объект промысла",
    loosely="Объект лова|Вид ВБР|ВБР|Наименование ВБР|Вид водных биоресурсов|Водные биоресурсы|"
    "Водный биоресурс|Вид рыбы",
)
MIN_STINT_LABEL = Label("min_stint_days", "Минимум суток")
VESSEL_COUNT_LABEL = make_label(
    "vessels", "Число судов", also="Количество судов", loosely="Кол-во судов|Судов|Судов на дороге|number of vessels"
)
PORT_WORDS = "Базовый порт|Порт выхода|Порт приписки|base port|port of registry"
"""The looser words for a home port, which Vessels and Transit both take."""

ZONE_NAME = Name(("Roads", "zone"), also_source=("CatchRates", "species"))
"""A zone must be listed in Roads, or in a row of CatchRates for another species than squid."""
ROAD_NAME = Name(("Roads", "road"), within=("zone", "species"))
"""A road must be listed in Roads for the same zone and species."""

ZONE = Column(ZONE_LABEL, ZONE_NAME, msg("A zone from the Roads or CatchRates sheet."), carried=True)
SPECIES = Column(SPECIES_LABEL, Species(), msg("Blank: squid."), optional=True, since=2)
TYPE = Column(TYPE_LABEL, Name(("VesselTypes", "type")), msg("A type from the VesselTypes sheet."))
VESSEL = Column(VESSEL_LABEL, Name(("Vessels", "vessel")), msg("A vessel from the Vessels sheet."), carried=True)
ROAD = Column(ROAD_LABEL, ROAD_NAME, msg("A road of that fishery. Blank only if it has none."), optional=True)
START = Column(
    make_label("start", "Начало", loosely="Дата начала|Начало периода|С|start date|from"), Date(), msg("The first day.")
)
END = Column(
    make_label("end", "Конец", loosely="Окончание|Дата окончания|Конец периода|По|end date|to"),
    Date(),
    msg("The last day, included."),
)
