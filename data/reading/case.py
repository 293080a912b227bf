"""Reads a case from a workbook or a folder of CSV files."""

import os
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...language import msg
from ...model.case import Case
from .. import schema
from ..faults import Fault, Findings, InputError, Refusal
from ..formats.source import is_text, open_book
from ..tables.links import Tables, link
from ..tables.names import fold
from ..tables.reading import no_rows
from ..tables.rows import Row, Rows
from ..tables.sheets import Sheets
from .actuals import drop_roads_of_bycatch, totals_without_until, uncounted_warnings
from .checks import check_case
from .fisheries import resolve_fisheries
from .ignored_rows import ignored_row_warnings
from .mapping import to_case
from .plan import SavedPlan, load_plan_sheets
from .settings import newer_format, read_settings


@dataclass(frozen=True)
class Loaded:
    """A case that has been read, with the warnings of what was ignored or assumed."""

    case: Case
    warnings: tuple[Fault, ...]
    totals_without_until: tuple[Fault, ...] = ()
    """These rows of Actuals stop any question from a date. A plan that was saved with them still replays."""
    saved: SavedPlan | InputError | None = field(default=None, compare=False, repr=False)
    """A plan workbook has its plan here, or the faults that keep it from being read."""
    rows: Tables = field(default_factory=dict, compare=False, repr=False)
    """The rows as they were read, which know their cells."""


def read_case(path: str | Path) -> Case:
    """Read the case in a workbook or a folder of CSV files. Raises InputError with every fault found."""
    return load_case(path).case


def load_case(path: str | Path) -> Loaded:
    """Read a case as ``read_case`` does, and keep the warnings."""
    path = Path(path)
    # The absolute path gives a name to “.” too.
    name = Path(os.path.abspath(path)).name if path.is_dir() else path.stem
    sheets = _open_sheets(path)
    loaded = load_sheets(sheets, name, str(path))
    if not sheets.embedded:
        return loaded
    try:
        saved = load_plan_sheets(sheets.book, loaded.case, str(path))
    except InputError as error:  # The case can be planned anew all the same.
        return replace(loaded, saved=error)
    return replace(loaded, case=replace(loaded.case, saved_plan=saved.plan), saved=saved)


def load_sheets(sheets: Sheets, name: str, source: str) -> Loaded:
    """Read and check the sheets. ``name`` becomes the case's, and ``source`` is what an InputError calls the input."""
    findings = sheets.findings
    setting_rows = sheets.read(schema.SETTINGS)
    settings = read_settings(setting_rows, findings)
    if settings.values.get("format", 0) > schema.FORMAT:
        # Whatever else looks wrong may be right in that format.
        raise InputError([newer_format(settings["format"], settings.places["format"])], findings.language, source)
    findings.known_format = settings.values.get("format", schema.FORMAT)
    if "flexible_voyages" in settings.places:
        findings.known_format = max(2, findings.known_format)
    findings.year = settings.values.get("year")

    tables = _read_tables(sheets, setting_rows)
    sheets.warn_of(sheets.unclaimed)
    resolve_fisheries(tables, findings)
    drop_roads_of_bycatch(tables)
    link(tables, findings)
    findings.faults.extend(check_case(settings, tables))
    if findings.faults:
        raise findings.error(source)

    case = to_case(settings, tables, name, findings.language)
    warnings = (*findings.warnings, *ignored_row_warnings(settings, tables), *uncounted_warnings(case, tables))
    return Loaded(case, warnings, tuple(totals_without_until(case, tables)), rows=tables)


def _open_sheets(path: Path) -> Sheets:
    try:
        book = open_book(path, _is_name_of_table)
        if is_text(path):
            problem = msg("This is a text (CSV) file, and so only one sheet.")
            raise Refusal(problem, msg("Give the folder that holds them all."))
        sheets = Sheets(book, schema.CASE_TABLES, Findings())
        if not sheets.any_found():
            remedy = msg("Start from the workbook that “trawlplan template” writes.")
            raise Refusal(msg("None of the sheets of a case is here."), remedy)
    except Refusal as refusal:
        raise InputError([refusal.at()], source=str(path)) from refusal
    return sheets


def _is_name_of_table(name: str) -> bool:
    return any(table.label.language_of(name) for table in schema.CASE_TABLES)


def _read_tables(sheets: Sheets, setting_rows: Rows) -> Tables:
    """Read every table. Those that list names come first, since a matrix is known by the names across it."""
    tables = {schema.SETTINGS: setting_rows, schema.ROADS: sheets.read(schema.ROADS, needed=False)}
    for table in (schema.VESSEL_TYPES, schema.CATCH_RATES, schema.VESSELS, *schema.CASE_TABLES):
        if table not in tables:
            tables[table] = sheets.read(table)

    roads = tables[schema.ROADS]
    if roads.whole and not roads.rows and _needs_roads(tables[schema.CATCH_RATES].rows):
        tables[schema.ROADS] = _report_no_roads(roads, sheets)
    _leave_out_struck_vessels(tables, sheets.findings)
    return {table: tables[table] for table in schema.CASE_TABLES}


def _needs_roads(rates: list[Row]) -> bool:
    """Only a case whose rates are all for other species than squid can do without roads."""
    return not rates or not all(row.values.get("species") for row in rates)


def _report_no_roads(roads: Rows, sheets: Sheets) -> Rows:
    """Report the Roads sheet as missing or empty, and return a table that later checks know to be incomplete."""
    if not roads.sheet:
        return sheets.missing(schema.ROADS)
    sheets.findings.faults.append(no_rows(roads.sheet))
    return replace(roads, whole=False)


def _leave_out_struck_vessels(tables: Tables, findings: Findings) -> None:
    """Drop the days, absences and closures of vessels that are struck through, since they mean nothing.

    Such a vessel's pins and its catch do mean something, and are left to be faults.
    """
    vessels = tables[schema.VESSELS]
    struck_names = vessels.struck - findings.names.get((schema.VESSELS.name, "vessel"), set())

    def is_struck(row: Row) -> bool:
        return fold(row.values.get("vessel") or "-") in struck_names

    for rows in (tables[schema.VESSEL_DAYS], tables[schema.UNAVAILABLE], tables[schema.CLOSURES]):
        left_out = [row for row in rows if is_struck(row)]
        if left_out:
            problem = msg("This vessel is struck through on “{sheet}”, so its rows are left out.", sheet=vessels.sheet)
            remedy = msg("Take the line off there if it should be planned.")
            findings.warn(problem, remedy, [row.places["vessel"] for row in left_out], left_out[0]["vessel"])
            rows.rows = [row for row in rows if not is_struck(row)]
