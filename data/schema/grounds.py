"""The sheets on the fishing grounds: zones and roads, what can be caught there, and the way to them."""

from ...language import msg
from ..tables import units
from ..tables.declaration import Column, Table
from ..tables.labels import Label
from ..tables.species import Species
from ..tables.values import Name, Number
from . import ranges
from .columns import (
    PORT_WORDS,
    ROAD_LABEL,
    ROAD_NAME,
    SPECIES,
    SPECIES_LABEL,
    TYPE,
    TYPE_LABEL,
    VESSEL_COUNT_LABEL,
    ZONE,
    ZONE_LABEL,
    ZONE_NAME,
    make_label,
    month_columns,
)

ZONES = Table(
    Label("Zones", "Зоны"),
    msg("The total allowable catch (TAC) and the price in each fishery, that is, zone and species."),
    (
        Column(ZONE_LABEL, ZONE.kind, ZONE.help),
        SPECIES,
        Column(
            make_label("tac_tonnes", "ОДУ", also="TAC", loosely="Общий допустимый улов"),
            Number(0.001, 10_000_000, units.TONNES),
            msg("Uptake is reported against it, and the fishery's quotas may not exceed it."),
            optional=True,
            additive=True,
            field="tac_t",
        ),
        Column(
            Label("price", "Цена", ("price_per_tonne", "Цена за тонну")),
            ranges.MONEY,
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
        Column(ZONE_LABEL, Name(), msg("The fishing zone. Other sheets use this name."), carried=True),
        SPECIES,
        Column(ROAD_LABEL, Name(), msg("The road's number or name within the zone."), listed=True),
    ),
    key=("zone", "species", "road"),
    max_rows=500,
)


CROWDING = Table(
    Label("Crowding", "Скученность"),
    msg("How the catch changes as vessels share a road. A road holds as many vessels as there are rows."),
    (
        Column(
            VESSEL_COUNT_LABEL,
            ranges.VESSELS_ON_ROAD,
            msg("Vessels on one road on one day: 1, 2, 3 and so on, with no gaps."),
        ),
        Column(
            make_label("factor", "Коэффициент", loosely="Коэф.|Коэфф.|Поправочный коэффициент"),
            ranges.CROWDING_FACTOR,
            msg("Each vessel's daily catch is multiplied by it."),
        ),
    ),
    key=("vessels",),
    optional=True,
    max_rows=ranges.MOST_VESSELS_ON_ROAD,
)


CATCH_RATES = Table(
    Label("CatchRates", "Суточный вылов"),
    msg("Tonnes per fishing day, by zone, species, vessel type and month. A type fishes only where it has a row."),
    (
        Column(
            ZONE_LABEL,
            ZONE_NAME,
            msg("For squid, a zone from the Roads sheet. For another species, any zone."),
            carried=True,
        ),
        Column(SPECIES_LABEL, Species(), msg("Blank: squid. Other sheets use this name."), optional=True, since=2),
        Column(TYPE_LABEL, TYPE.kind, TYPE.help, carried=True),
        Column(
            ROAD_LABEL,
            ROAD_NAME,
            msg("Blank: every road of the fishery. A row that names a road replaces the fishery's row there."),
            optional=True,
            listed=True,
        ),
        *month_columns(
            ranges.CATCH_RATE,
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
            make_label("port", "Порт", loosely=f"Порт базирования|home_port|{PORT_WORDS}"),
            Name(shared_with=("Vessels", "home_port")),
            msg("A home port from the Vessels sheet."),
            carried=True,
        ),
        ZONE,
        Column(
            make_label(
                "days",
                "Сутки",
                also="transit_days|Переход",
                loosely="Время перехода|Продолжительность перехода|Дни|Дней|Суток",
            ),
            ranges.whole_days(),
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
