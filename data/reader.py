"""Reads a case from a workbook or a folder of CSV files."""

import os
from collections import defaultdict
from dataclasses import dataclass
from pathlib import Path

from ..language import Language, msg
from ..model.case import PAPER_FACTORS, Case, Vessel, VesselType, Zone
from ..model.events import Absence, Actual, Change, Closure, Pin
from . import schema
from .checks import check_case
from .faults import Fault, Findings, InputError, Refusal
from .labels import MONTHS
from .links import Tables, link
from .names import fold
from .rows import Row, Rows
from .settings import newer_format, read_settings
from .sheets import Sheets
from .source import is_csv, open_book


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

    tables: dict[schema.Table, Rows] = {}
    vessel_names: set[str] = set()
    for table in schema.CASE_TABLES:
        tables[table] = setting_rows if table is schema.SETTINGS else sheets.read(table, vessel_names)
        if table is schema.VESSELS:
            vessel_names = {fold(str(value)) for row in tables[table] for value in row.values.values()}
    sheets.warn_of_unclaimed()
    link(tables, findings)
    findings.faults += check_case(settings, tables)
    if findings.faults:
        raise findings.error(str(path))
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


def _by(rows: Rows, first: str, second: str, column: str) -> dict:
    """A column by a pair of names, without its blanks."""
    return {(row[first], row[second]): row[column] for row in rows if row[column] is not None}


def _build(settings: Row, tables: Tables, name: str, language: Language) -> Case:
    roads = defaultdict(list)
    for row in tables[schema.ROADS]:
        roads[row["zone"]].append(row["road"])
    tac_t, prices = ({row["zone"]: row[name] for row in tables[schema.ZONES]} for name in ("tac_tonnes", "price"))
    rates_t = {(row["zone"], row["road"], row["type"]): _by_month(row) for row in tables[schema.CATCH_RATES]}
    crowding = sorted((row["vessels"], row["factor"]) for row in tables[schema.CROWDING])
    return Case(
        year=settings["year"],
        zones={
            zone: Zone(name=zone, roads=tuple(own), tac_t=tac_t.get(zone), price=prices.get(zone))
            for zone, own in roads.items()
        },
        types={row["type"]: VesselType(**_fields(row, type="name")) for row in tables[schema.VESSEL_TYPES]},
        vessels={row["vessel"]: Vessel(**_fields(row, vessel="name")) for row in tables[schema.VESSELS]},
        rates_t={(zone, kind): rates for (zone, road, kind), rates in rates_t.items() if road is None},
        road_rates_t={key: rates for key, rates in rates_t.items() if key[1] is not None},
        transit_days=_by(tables[schema.TRANSIT], "port", "zone", "days"),
        distances_nm=_by(tables[schema.TRANSIT], "port", "zone", "distance_nm"),
        quotas_t=_by(tables[schema.QUOTAS], "enterprise", "zone", "tonnes"),
        vessel_days={(row["vessel"], row["zone"]): row["days"] for row in tables[schema.VESSEL_DAYS]} or None,
        factors=tuple(factor for _vessels, factor in crowding) or PAPER_FACTORS,
        # Only the default can be above the upper target here.
        target_low=min(settings["target_low"], settings["target_high"]),
        target_high=settings["target_high"],
        min_stint_days=settings["min_stint_days"],
        floors=_by(tables[schema.QUOTAS], "enterprise", "zone", "floor"),
        transferable=_by(tables[schema.QUOTAS], "enterprise", "zone", "transferable"),
        closures=tuple(Closure(**row.values, row=row.number) for row in tables[schema.CLOSURES]),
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
