"""Reads a case from a workbook or a folder of CSV files."""

import os
from dataclasses import dataclass
from pathlib import Path

from ..language import Language, msg
from ..model.case import PAPER_FACTORS, Case, Vessel, VesselType, Zone
from ..model.events import Absence, Actual, Change, Closure, Pin, Traffic
from ..model.fishery import Fishery
from . import schema
from .checks import check_case, ignored_rows
from .faults import Fault, Findings, InputError, Refusal
from .fisheries import defining_rows, fishery_of, settle_fisheries
from .formats.source import is_csv, open_book
from .settings import newer_format, read_settings
from .tables.labels import MONTHS
from .tables.links import Tables, link
from .tables.names import fold
from .tables.rows import Row, Rows
from .tables.sheets import Sheets


@dataclass(frozen=True)
class Loaded:
    case: Case
    warnings: tuple[Fault, ...]
    """What was ignored or assumed."""


def read_case(path: str | Path) -> Case:
    """The case in a workbook or a folder of CSV files. Raises InputError with every fault found."""
    return load_case(path).case


def load_case(path: str | Path) -> Loaded:
    """As ``read_case``, with the warnings."""
    path, findings = Path(path), Findings()
    sheets = _open(path, findings)
    setting_rows = sheets.read(schema.SETTINGS)
    settings = read_settings(setting_rows, findings)
    if settings.values.get("format", 0) > schema.FORMAT:
        # Whatever else looks wrong may be right in that format.
        raise InputError([newer_format(settings["format"], settings.places["format"])], findings.language, str(path))
    findings.may_be_format_1 = settings.values.get("format") == 1 and "flexible_voyages" not in settings.places

    tables = _read_tables(sheets, setting_rows)
    sheets.warn_of_unclaimed()
    settle_fisheries(tables, findings)
    link(tables, findings)
    findings.faults += check_case(settings, tables)
    if findings.faults:
        raise findings.error(str(path))
    findings.warnings += ignored_rows(settings, tables)
    name = Path(os.path.abspath(path)).name if path.is_dir() else path.stem
    return Loaded(_build(settings, tables, name, findings.language), tuple(findings.warnings))


def _open(path: Path, findings: Findings) -> Sheets:
    try:
        book = open_book(path)
        if is_csv(path) and not path.is_dir() and len(book) == 1:
            raise Refusal(msg("One CSV file is only one sheet."), msg("Give the folder that holds them all."))
        sheets = Sheets(book, schema.CASE_TABLES, findings)
        if not sheets.any_found():
            remedy = msg("Start from the workbook that “trawlplan template” writes.")
            raise Refusal(msg("None of the sheets of a case is here."), remedy)
    except Refusal as refusal:
        raise InputError([refusal.at()], source=str(path)) from refusal
    return sheets


def _read_tables(sheets: Sheets, setting_rows: Rows) -> Tables:
    tables = {schema.SETTINGS: setting_rows, schema.CATCH_RATES: sheets.read(schema.CATCH_RATES)}
    rates = tables[schema.CATCH_RATES].rows
    no_squid = rates and all(row.values.get("species") for row in rates)
    tables[schema.ROADS] = sheets.read(schema.ROADS, needed=not no_squid)
    vessel_names: set[str] = set()
    for table in (table for table in schema.CASE_TABLES if table not in tables):
        tables[table] = sheets.read(table, vessel_names)
        if table is schema.VESSELS:
            vessel_names = {fold(str(value)) for row in tables[table] for value in row.values.values()}
    return {table: tables[table] for table in schema.CASE_TABLES}


def _by(rows: Rows, first: str, second: str, column: str) -> dict:
    """A column by a pair of names, without its blanks."""
    return {(row[first], row[second]): row[column] for row in rows if row[column] is not None}


def _by_fishery(rows: Rows, owner: str, column: str) -> dict:
    return {(row[owner], fishery_of(row)): row[column] for row in rows if row[column] is not None}


def _fisheries(tables: Tables) -> list[Fishery]:
    """Those of other species take the order of the Zones sheet, where the writer lists them all."""
    listed = {fishery_of(row): row for row in tables[schema.ZONES]}
    rows = {fishery_of(row): row for row in (*(r for r in listed.values() if r["species"]), *defining_rows(tables))}
    return [
        Fishery(
            zone=row["zone"],
            species=row["species"],
            roads=tuple(road["road"] for road in tables[schema.ROADS] if fishery_of(road) == name),
            tac_t=listed[name]["tac_tonnes"] if name in listed else None,
            price=listed[name]["price"] if name in listed else None,
        )
        for name, row in rows.items()
    ]


def _build(settings: Row, tables: Tables, name: str, language: Language) -> Case:
    fisheries = _fisheries(tables)
    rates_t = {(fishery_of(row), row["road"], row["type"]): _by_month(row) for row in tables[schema.CATCH_RATES]}
    crowding = sorted((row["vessels"], row["factor"]) for row in tables[schema.CROWDING])
    return Case(
        year=settings["year"],
        zones={
            f.zone: Zone(name=f.zone, roads=f.roads, tac_t=f.tac_t, price=f.price) for f in fisheries if not f.species
        },
        other_fisheries=tuple(fishery for fishery in fisheries if fishery.species),
        types={row["type"]: VesselType(**_fields(row, type="name")) for row in tables[schema.VESSEL_TYPES]},
        vessels={row["vessel"]: Vessel(**_fields(row, vessel="name")) for row in tables[schema.VESSELS]},
        rates_t={(fishery, kind): rates for (fishery, road, kind), rates in rates_t.items() if road is None},
        road_rates_t={key: rates for key, rates in rates_t.items() if key[1] is not None},
        transit_days=_by(tables[schema.TRANSIT], "port", "zone", "days"),
        distances_nm=_by(tables[schema.TRANSIT], "port", "zone", "distance_nm"),
        passage_days=_by(tables[schema.PASSAGES], "from_zone", "to_zone", "days"),
        quotas_t=_by_fishery(tables[schema.QUOTAS], "enterprise", "tonnes"),
        vessel_days={(row["vessel"], fishery_of(row)): row["days"] for row in tables[schema.VESSEL_DAYS]} or None,
        factors=tuple(factor for _vessels, factor in crowding) or PAPER_FACTORS,
        # Only the default can be above the upper target here.
        target_low=min(settings["target_low"], settings["target_high"]),
        target_high=settings["target_high"],
        min_stint_days=settings["min_stint_days"],
        flexible_voyages=settings["flexible_voyages"],
        road_change_gain_t=settings["road_change_gain_t"],
        floors=_by_fishery(tables[schema.QUOTAS], "enterprise", "floor"),
        transferable=_by_fishery(tables[schema.QUOTAS], "enterprise", "transferable"),
        closures=tuple(Closure(**row.values, row=row.number) for row in tables[schema.CLOSURES]),
        traffic=tuple(Traffic(**row.values, row=row.number) for row in tables[schema.TRAFFIC]),
        absences=tuple(Absence(**row.values, row=row.number) for row in tables[schema.UNAVAILABLE]),
        pins=tuple(Pin(**row.values, row=row.number) for row in tables[schema.PINNED]),
        actuals=tuple(
            Actual(**_fields(row, date="day", tonnes="catch_t"), row=row.number) for row in tables[schema.ACTUALS]
        ),
        storm_days={row["zone"]: _by_month(row) for row in tables[schema.STORMS]},
        rate_spreads={row["zone"]: _by_month(row) for row in tables[schema.RATE_SPREAD]},
        changes=tuple(Change(**_fields(row, change="kind")) for row in tables[schema.SCENARIOS]),
        name=name,
        note=settings["note"],
        language=language,
    )


def _by_month(row: Row) -> tuple[float, ...]:
    return tuple(row[month.en] for month in MONTHS)


def _fields(row: Row, **renamed: str) -> dict:
    """For a sheet whose columns are named as the fields of its class, but for a few."""
    return {renamed.get(column, column): value for column, value in row.values.items()}
