"""Makes a case from the rows of its tables, as the schema declares. ``writing/records.py`` does the reverse.

Only the settings, the fisheries, the crowding factors and the rates are mapped by hand: each spans sheets or fields.
"""

from dataclasses import fields
from typing import Any

from ...language import Language
from ...model.case import PAPER_FACTORS, Case, Zone
from ...model.fishery import Fishery
from .. import schema
from ..tables.declaration import Column, Table
from ..tables.labels import MONTHS
from ..tables.links import Tables
from ..tables.rows import Row, Rows
from .fisheries import defining_rows, fishery_of

_Fields = dict[str, Any]
"""The arguments of a dataclass, by name."""

_MAPPED_BY_HAND = (schema.SETTINGS, schema.ZONES, schema.ROADS, schema.CROWDING, schema.CATCH_RATES)
DECLARED_TABLES = [table for table in schema.CASE_TABLES if table not in _MAPPED_BY_HAND]
"""The tables whose declaration says where the case holds them."""


def to_case(settings: Row, tables: Tables, name: str, language: Language) -> Case:
    """Make the case from tables that have passed every check."""
    case_fields = {setting: value for setting, value in settings.values.items() if setting != "format"}
    # After the checks, only the default of the lower target can be above the upper one.
    case_fields["target_low"] = min(settings["target_low"], settings["target_high"])
    for table in DECLARED_TABLES:
        case_fields |= _declared_fields(table, tables[table])
    if not case_fields["vessel_days"]:  # A sheet without rows sets no limits, while an empty mapping lets nobody sail.
        case_fields["vessel_days"] = None

    rates_t = {}
    road_rates_t = {}
    for row in tables[schema.CATCH_RATES]:
        if row["road"] is None:
            rates_t[fishery_of(row), row["type"]] = _by_month(row)
        else:
            road_rates_t[fishery_of(row), row["road"], row["type"]] = _by_month(row)

    fisheries = _fisheries(tables)
    crowding_rows = sorted(tables[schema.CROWDING], key=lambda row: row["vessels"])
    return Case(
        name=name,
        language=language,
        zones={fishery.zone: _squid_zone(fishery) for fishery in fisheries if not fishery.species},
        other_fisheries=tuple(fishery for fishery in fisheries if fishery.species),
        rates_t=rates_t,
        road_rates_t=road_rates_t,
        factors=tuple(row["factor"] for row in crowding_rows) or PAPER_FACTORS,
        **case_fields,
    )


def _declared_fields(table: Table, rows: Rows) -> _Fields:
    """Return the fields of the case that hold a table: its records, its figures by month, or a mapping per column."""
    if table.record:
        records = _records(table, table.record, rows)
        if len(table.key) == 1:
            return {table.field: {record.name: record for record in records}}
        return {table.field: tuple(records)}
    if table.field:
        return {table.field: {row[table.key[0]]: _by_month(row) for row in rows}}
    return {column.field: _column_by_key(table, column, rows) for column in table.columns if column.field}


def _records(table: Table, record_class: type, rows: Rows) -> list[Any]:
    """Make a record of each row. One that has a field ``row`` or ``cell`` is told where the row stood."""
    field_names = {field.name for field in fields(record_class)}
    records = []
    for row in rows:
        record_fields = _row_fields(table, row)
        if "row" in field_names:
            record_fields["row"] = row.number
        place = row.places.get(table.columns[0].name)
        if "cell" in field_names and place and not place.labels:
            record_fields["cell"] = place.sheet, place.cell
        records.append(record_class(**record_fields))
    return records


def _row_fields(table: Table, row: Row) -> _Fields:
    return {column.field or column.name: row[column.name] for column in table.columns}


def _by_month(row: Row) -> tuple[float, ...]:
    return tuple(row[month.en] for month in MONTHS)


def _column_by_key(table: Table, column: Column, rows: Rows) -> dict[tuple[str, str], Any]:
    """Map each row's key to its figure. A blank is kept only in a column where it has a meaning."""
    return {_key(table, row): row[column.name] for row in rows if column.blank or row[column.name] is not None}


def _key(table: Table, row: Row) -> tuple[str, str]:
    """Return the row's key as a pair, in which a zone and a species make one name."""
    first_column, second_column, *_rest = table.key
    if "species" in table.key:
        return row[first_column], fishery_of(row)
    return row[first_column], row[second_column]


def _fisheries(tables: Tables) -> list[Fishery]:
    """Make the fisheries. Those of other species take the order of the Zones sheet, where the writer lists them all."""
    zones_rows = {fishery_of(row): row for row in tables[schema.ZONES]}
    other_species_rows = [row for row in zones_rows.values() if row["species"]]
    row_by_fishery = {fishery_of(row): row for row in (*other_species_rows, *defining_rows(tables))}
    fisheries = []
    for name, row in row_by_fishery.items():
        roads = tuple(road_row["road"] for road_row in tables[schema.ROADS] if fishery_of(road_row) == name)
        if name in zones_rows:
            fisheries.append(Fishery(**_row_fields(schema.ZONES, zones_rows[name]), roads=roads))
        else:
            fisheries.append(Fishery(zone=row["zone"], species=row["species"], roads=roads))
    return fisheries


def _squid_zone(fishery: Fishery) -> Zone:
    """A case holds a squid fishery as a zone, which has the same fields under the zone's name."""
    shared_fields = {field.name: getattr(fishery, field.name) for field in fields(Zone) if field.name != "name"}
    return Zone(name=fishery.zone, **shared_fields)
