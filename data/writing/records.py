"""Turns a case into the rows of its tables, as the schema declares. ``reading/mapping.py`` does the reverse."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...language import _, local
from ...model.case import PAPER_FACTORS, Case
from ...model.fishery import Fishery
from .. import schema
from ..reading.mapping import DECLARED_TABLES
from ..tables.declaration import Column, Table
from ..tables.labels import MONTHS
from ..tables.species import SQUID, Species
from ..tables.values import Choice, Number

Record = dict[str, Any]
"""One row to be written, by the names of the columns. None leaves a cell blank."""
Records = Mapping[Table, list[Record]]


def blank_records() -> Records:
    """Return the rows that the empty template starts with."""
    return {
        schema.SETTINGS: _setting_records({"flexible_voyages": True}),
        schema.CROWDING: _crowding_records(PAPER_FACTORS),
    }


def to_records(case: Case) -> Records:
    """Return the rows of every table of the case."""
    records = {table: _declared_records(case, table) for table in DECLARED_TABLES}
    if case.vessel_days == {}:
        records[schema.VESSEL_DAYS] = _nobody_sails_records(case)
    records[schema.SETTINGS] = _setting_records(vars(case))
    records[schema.ZONES] = _zone_records(case)
    records[schema.ROADS] = _road_records(case)
    records[schema.CROWDING] = _crowding_records(case.factors)
    records[schema.CATCH_RATES] = _rate_records(case)
    return records


def as_written(column: Column, value: object) -> object:
    """Return what a cell must hold, in the language in force, to be read as this value."""
    kind = column.kind
    if isinstance(kind, Choice) and value is not None:
        return str(kind.options[value])
    if isinstance(kind, Species) and value == SQUID.en:
        return str(SQUID)
    if isinstance(kind, Number) and isinstance(value, float) and 0 < value < kind.least_likely:
        # The reader would question so small a share if it were a bare number.
        return _("{percent} percent", percent=local(value * 100, ".12g"))
    return value


def _declared_records(case: Case, table: Table) -> list[Record]:
    """Return the rows of a table that the case holds as records, as figures by month, or as a mapping per column."""
    if table.record:
        parts = getattr(case, table.field) or ()
        if isinstance(parts, Mapping):
            parts = parts.values()
        return [_record_of(case, table, part) for part in parts]
    if table.field:
        figures_by_name = getattr(case, table.field) or {}
        return [{table.key[0]: name, **_month_cells(figures)} for name, figures in figures_by_name.items()]
    return _keyed_records(case, table)


def _record_of(case: Case, table: Table, part: object) -> Record:
    """Make the row of one part of the case, such as a vessel or a closure."""
    record = {}
    for column in table.columns:
        value = getattr(part, column.field or column.name)
        is_default_zero = isinstance(column.default, float) and column.default == 0 and value == 0
        record[column.name] = None if is_default_zero else value
    if "species" in record and table is not schema.SCENARIOS:  # There a blank stands for every species.
        record["species"] = _species_cell(case, record["species"])
    return record


def _keyed_records(case: Case, table: Table) -> list[Record]:
    """Join the mappings that hold a table's columns. There is a row for each key of the columns that are required."""
    mappings = {column.name: getattr(case, column.field) or {} for column in table.columns if column.field}
    # Transit requires neither days nor a distance, so there either makes a row.
    leading_columns = [name for name in mappings if not table[name].optional] or list(mappings)
    keys = dict.fromkeys(key for name in leading_columns for key in mappings[name])
    records = []
    for key in keys:
        figures = {name: mapping.get(key) for name, mapping in mappings.items()}
        records.append(_key_cells(case, table, key) | figures)
    return records


def _key_cells(case: Case, table: Table, key: tuple[str, str]) -> Record:
    first_column, second_column, *_rest = table.key
    first_name, second_name = key
    if "species" in table.key:
        return {first_column: first_name, **_fishery_cells(case, second_name)}
    return {first_column: first_name, second_column: second_name}


def _fishery_cells(case: Case, name: str) -> Record:
    fishery = case.fisheries.get(name, Fishery(zone=name))
    return {"zone": fishery.zone, "species": _species_cell(case, fishery.species)}


def _species_cell(case: Case, species: str | None) -> str | None:
    """Name squid only among other species, where a blank would look like an omission."""
    if species:
        return species
    return SQUID.en if case.other_fisheries else None


def _month_cells(figures: Sequence[float]) -> Record:
    """Put twelve figures under their months, with a blank for 0."""
    return {month.en: figure or None for month, figure in zip(MONTHS, figures, strict=True)}


def _nobody_sails_records(case: Case) -> list[Record]:
    """Give the first vessel 0 days everywhere, since a VesselDays sheet without rows would let everybody sail."""
    if not case.vessels:
        return []
    vessel = next(iter(case.vessels))
    return [{"vessel": vessel, **_fishery_cells(case, fishery), "days": 0} for fishery in case.fisheries]


def _setting_records(given: Mapping[str, object]) -> list[Record]:
    values = {**given, "format": schema.FORMAT}
    return [
        {"setting": setting.name, "value": values.get(setting.name, setting.default)} for setting in schema.SETTING_ROWS
    ]


def setting_values(records: Records) -> dict[str, Any]:
    return {record["setting"]: record["value"] for record in records[schema.SETTINGS]}


def _zone_records(case: Case) -> list[Record]:
    """List the fisheries that have a TAC or a price. With other species list them all, so that their order is kept."""
    return [
        _record_of(case, schema.ZONES, fishery)
        for fishery in case.fisheries.values()
        if fishery.tac_t or fishery.price is not None or case.other_fisheries
    ]


def _road_records(case: Case) -> list[Record]:
    return [
        {**_fishery_cells(case, name), "road": road}
        for name, fishery in case.fisheries.items()
        for road in fishery.roads
    ]


def _crowding_records(factors: Sequence[float]) -> list[Record]:
    return [{"vessels": vessels, "factor": factor} for vessels, factor in enumerate(factors, 1)]


def _rate_records(case: Case) -> list[Record]:
    """List the rates of whole fisheries, and then those of single roads."""

    def record(fishery: str, road: str | None, vessel_type: str, rates_t: Sequence[float]) -> Record:
        return {**_fishery_cells(case, fishery), "road": road, "type": vessel_type, **_month_cells(rates_t)}

    records = []
    for (fishery, vessel_type), rates_t in case.rates_t.items():
        records.append(record(fishery, None, vessel_type, rates_t))
    for (fishery, road, vessel_type), rates_t in case.road_rates_t.items():
        records.append(record(fishery, road, vessel_type, rates_t))
    return records
