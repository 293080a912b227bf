"""Reads a case from a workbook or a folder of CSV files."""

import os
from dataclasses import dataclass, replace
from pathlib import Path

from ...language import msg
from ...model.case import Case
from .. import schema
from ..faults import Fault, Findings, InputError, Refusal
from ..formats.source import is_text, open_book
from ..tables.links import Tables, link
from ..tables.names import fold
from ..tables.reading import no_rows
from ..tables.rows import Rows
from ..tables.sheets import Sheets
from .checks import check_case, ignored_rows
from .fisheries import settle_fisheries
from .mapping import to_case
from .settings import newer_format, read_settings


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
    name = Path(os.path.abspath(path)).name if path.is_dir() else path.stem
    return load_sheets(_open(path, findings), name, str(path))


def load_sheets(sheets: Sheets, name: str, source: str) -> Loaded:
    findings = sheets.findings
    setting_rows = sheets.read(schema.SETTINGS)
    settings = read_settings(setting_rows, findings)
    if settings.values.get("format", 0) > schema.FORMAT:
        # Whatever else looks wrong may be right in that format.
        raise InputError([newer_format(settings["format"], settings.places["format"])], findings.language, source)
    findings.may_be_format_1 = settings.values.get("format") == 1 and "flexible_voyages" not in settings.places
    findings.year = settings.values.get("year")

    tables = _read_tables(sheets, setting_rows)
    sheets.warn_of(sheets.unclaimed)
    settle_fisheries(tables, findings)
    link(tables, findings)
    findings.faults += check_case(settings, tables)
    if findings.faults:
        raise findings.error(source)
    findings.warnings += ignored_rows(settings, tables)
    return Loaded(to_case(settings, tables, name=name, language=findings.language), tuple(findings.warnings))


def _open(path: Path, findings: Findings) -> Sheets:
    try:
        book = open_book(path, lambda name: any(table.label.language_of(name) for table in schema.CASE_TABLES))
        if is_text(path):
            raise Refusal(
                msg("This is a text (CSV) file, and so only one sheet."), msg("Give the folder that holds them all.")
            )
        sheets = Sheets(book, schema.CASE_TABLES, findings)
        if not sheets.any_found():
            remedy = msg("Start from the workbook that “trawlplan template” writes.")
            raise Refusal(msg("None of the sheets of a case is here."), remedy)
    except Refusal as refusal:
        raise InputError([refusal.at()], source=str(path)) from refusal
    return sheets


def _read_tables(sheets: Sheets, setting_rows: Rows) -> Tables:
    """Those that list names come first, since a matrix is known by the names across it."""
    tables = {schema.SETTINGS: setting_rows, schema.ROADS: sheets.read(schema.ROADS, needed=False)}
    for table in (schema.VESSEL_TYPES, schema.CATCH_RATES, schema.VESSELS, *schema.CASE_TABLES):
        tables[table] = tables[table] if table in tables else sheets.read(table)
    roads, rates = tables[schema.ROADS], tables[schema.CATCH_RATES].rows
    if roads.whole and not roads.rows and not (rates and all(row.values.get("species") for row in rates)):
        tables[schema.ROADS] = sheets.missing(schema.ROADS) if not roads.sheet else replace(roads, whole=False)
        sheets.findings.faults += [no_rows(roads.sheet)] * bool(roads.sheet)
    _leave_out_struck_vessels(tables, sheets.findings)
    return {table: tables[table] for table in schema.CASE_TABLES}


def _leave_out_struck_vessels(tables: Tables, findings: Findings) -> None:
    """Such a vessel's days and absences mean nothing. Its pins and its catch do, and are left to be faults."""
    gone = tables[schema.VESSELS].struck - findings.names.get((schema.VESSELS.name, "vessel"), set())
    for rows in (tables[schema.VESSEL_DAYS], tables[schema.UNAVAILABLE]):
        if own := [row for row in rows if fold(row.values.get("vessel") or "-") in gone]:
            problem = msg(
                "This vessel is struck through on “{sheet}”, so its rows are left out.",
                sheet=tables[schema.VESSELS].sheet,
            )
            remedy = msg("Take the line off there if it should be planned.")
            findings.warn(problem, remedy, [row.places["vessel"] for row in own], own[0]["vessel"])
            rows.rows = [row for row in rows if row not in own]
