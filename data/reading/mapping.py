"""Between a case and the rows of its tables, both ways, as the schema declares.

Only the fisheries, the crowding factors and the rates are mapped by hand: each spans sheets or fields.
"""

from collections.abc import Mapping, Sequence
from dataclasses import fields
from typing import Any

from ...language import _, local
from ...model.case import PAPER_FACTORS, Case, Zone
from ...model.fishery import Fishery
from .. import schema
from ..tables.declaration import Column, Table
from ..tables.labels import MONTHS
from ..tables.links import Tables
from ..tables.rows import Row, Rows
from ..tables.species import SQUID, Species
from ..tables.values import Choice, Number
from .fisheries import defining_rows, fishery_of

Record = dict[str, Any]
Records = Mapping[Table, list[Record]]
"""Each table's rows, by the columns' names."""

_BY_HAND = schema.SETTINGS, schema.ZONES, schema.ROADS, schema.CROWDING, schema.CATCH_RATES
_DECLARED = [table for table in schema.CASE_TABLES if table not in _BY_HAND]


def _as_fields(table: Table, row: Row) -> Record:
    return {column.field or column.name: row[column.name] for column in table.columns}


def _key(table: Table, row: Row) -> tuple[str, str]:
    """A zone and a species make one name."""
    return row[table.key[0]], fishery_of(row) if "species" in table.key else row[table.key[1]]


def _by_month(row: Row) -> tuple[float, ...]:
    return tuple(row[month.en] for month in MONTHS)


def _declared_fields(table: Table, rows: Rows) -> Record:
    if table.record:
        is_numbered = any(field.name == "row" for field in fields(table.record))
        records = [
            table.record(**_as_fields(table, row), **({"row": row.number} if is_numbered else {})) for row in rows
        ]
        return {table.field: {own.name: own for own in records} if len(table.key) == 1 else tuple(records)}
    if table.field:
        return {table.field: {row[table.key[0]]: _by_month(row) for row in rows}}
    return {
        column.field: {
            _key(table, row): row[column.name] for row in rows if column.blank or row[column.name] is not None
        }
        for column in table.columns
        if column.field
    }


def _fisheries(tables: Tables) -> list[Fishery]:
    """Those of other species take the order of the Zones sheet, where the writer lists them all."""
    listed = {fishery_of(row): row for row in tables[schema.ZONES]}
    rows = {fishery_of(row): row for row in (*(r for r in listed.values() if r["species"]), *defining_rows(tables))}
    return [
        Fishery(
            **(
                _as_fields(schema.ZONES, listed[name])
                if name in listed
                else {"zone": row["zone"], "species": row["species"]}
            ),
            roads=tuple(road["road"] for road in tables[schema.ROADS] if fishery_of(road) == name),
        )
        for name, row in rows.items()
    ]


def to_case(settings: Row, tables: Tables, **about: Any) -> Case:
    own = {name: value for name, value in settings.values.items() if name != "format"}
    for table in _DECLARED:
        own |= _declared_fields(table, tables[table])
    own["target_low"] = min(own["target_low"], own["target_high"])  # Only the default can be above it here.
    own["vessel_days"] = own["vessel_days"] or None
    fisheries, of_zone = _fisheries(tables), [field.name for field in fields(Zone) if field.name != "name"]
    rates_t = {(fishery_of(row), row["road"], row["type"]): _by_month(row) for row in tables[schema.CATCH_RATES]}
    crowding = sorted((row["vessels"], row["factor"]) for row in tables[schema.CROWDING])
    return Case(
        zones={
            f.zone: Zone(name=f.zone, **{name: getattr(f, name) for name in of_zone})
            for f in fisheries
            if not f.species
        },
        other_fisheries=tuple(fishery for fishery in fisheries if fishery.species),
        rates_t={(fishery, kind): rates for (fishery, road, kind), rates in rates_t.items() if road is None},
        road_rates_t={key: rates for key, rates in rates_t.items() if key[1] is not None},
        factors=tuple(factor for _vessels, factor in crowding) or PAPER_FACTORS,
        **own,
        **about,
    )


def _months(figures: Sequence[float]) -> Record:
    return {month.en: figure or None for month, figure in zip(MONTHS, figures, strict=True)}


def _setting_records(given: Mapping[str, object]) -> list[Record]:
    values = {**given, "format": schema.FORMAT}
    return [{"setting": row.name, "value": values.get(row.name, row.default)} for row in schema.SETTING_ROWS]


def _crowding_records(factors: Sequence[float]) -> list[Record]:
    return [{"vessels": vessels, "factor": factor} for vessels, factor in enumerate(factors, 1)]


def blank_records() -> Records:
    return {
        schema.SETTINGS: _setting_records({"flexible_voyages": True}),
        schema.CROWDING: _crowding_records(PAPER_FACTORS),
    }


class _Writer:
    def __init__(self, case: Case) -> None:
        self.case = case
        self.squid = (
            SQUID.en if case.other_fisheries else None
        )  # Among other species, a blank would look like an omission.

    def where(self, name: str) -> Record:
        fishery = self.case.fisheries.get(name, Fishery(zone=name))
        return {"zone": fishery.zone, "species": fishery.species or self.squid}

    def record(self, table: Table, part: object) -> Record:
        own = {column.name: getattr(part, column.field or column.name) for column in table.columns}
        own |= {
            column.name: None
            for column in table.columns
            if column.default == 0.0 == own[column.name] and isinstance(column.default, float)
        }
        return own | (
            {"species": own["species"] or self.squid} if "species" in own and table is not schema.SCENARIOS else {}
        )

    def declared(self, table: Table) -> list[Record]:
        held = getattr(self.case, table.field, None)
        if table.record:
            return [self.record(table, part) for part in (held.values() if isinstance(held, Mapping) else held or ())]
        if table.field:
            return [{table.key[0]: name, **_months(figures)} for name, figures in (held or {}).items()]
        figures = {column.name: getattr(self.case, column.field) or {} for column in table.columns if column.field}
        needed = [name for name in figures if not table[name].optional] or figures
        return [
            {table.key[0]: key[0], **(self.where(key[1]) if "species" in table.key else {table.key[1]: key[1]})}
            | {name: own.get(key) for name, own in figures.items()}
            for key in {key: None for name in needed for key in figures[name]}
        ]


def to_records(case: Case) -> Records:
    writer, fisheries = _Writer(case), case.fisheries.values()
    records = {table: writer.declared(table) for table in _DECLARED}
    if case.vessel_days == {}:  # Nobody sails, but a sheet without rows would let everybody.
        records[schema.VESSEL_DAYS] = [
            {"vessel": v, **writer.where(f.name), "days": 0} for v in list(case.vessels)[:1] for f in fisheries
        ]
    rates_t = {(name, None, kind): rates for (name, kind), rates in case.rates_t.items()} | dict(case.road_rates_t)
    return records | {
        schema.SETTINGS: _setting_records(vars(case)),
        schema.ZONES: [
            writer.record(schema.ZONES, f) for f in fisheries if f.tac_t or f.price is not None or case.other_fisheries
        ],
        schema.ROADS: [{**writer.where(f.name), "road": road} for f in fisheries for road in f.roads],
        schema.CROWDING: _crowding_records(case.factors),
        schema.CATCH_RATES: [
            {**writer.where(name), "road": road, "type": kind, **_months(rates)}
            for (name, road, kind), rates in rates_t.items()
        ],
    }


def as_written(column: Column, value: object) -> object:
    """What a cell must hold, in the language in force, to be read as this value."""
    kind = column.kind
    if isinstance(kind, Choice) and value is not None:
        return str(kind.options[value])
    if isinstance(kind, Species) and value == SQUID.en:
        return str(SQUID)
    if isinstance(kind, Number) and isinstance(value, float) and 0 < value < kind.least_likely:  # or it is questioned
        return _("{percent} percent", percent=local(value * 100, ".12g"))
    return value
