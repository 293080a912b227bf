"""Reads the Settings sheet, whose rows are what other sheets have as columns."""

from ..language import msg
from .faults import Fault, Findings, Place, Refusal
from .formats.grid import shown
from .schema import FORMAT, SETTING_ROWS
from .tables.declaration import Column
from .tables.header import language_of
from .tables.labels import NEAR
from .tables.rows import Row, Rows, parse_cell
from .tables.values import Hints


def newer_format(number: object, place: Place | None = None) -> Fault:
    problem = msg("The file has format {number}; this trawlplan reads up to {known}.", number=number, known=FORMAT)
    return Fault(problem, msg("Install a newer trawlplan."), place, str(number))


def read_settings(rows: Rows, findings: Findings) -> Row:
    """All the settings as one row."""
    given: dict[str, Row] = {}
    unknown = []
    for row in (row for row in rows if row.has("setting")):
        setting = next((setting for setting in SETTING_ROWS if language_of(setting, row["setting"])), None)
        if setting is None:
            unknown.append(row)
        elif (first := given.setdefault(setting.name, row)) is not row:
            problem = msg("Row {row} repeats row {first}.", row=row.number, first=first.number)
            place, other = row.places["setting"], first.places["setting"]
            findings.faults.append(Fault(problem, msg("Keep one of the two."), place, row["setting"], (other,)))
    absent = [setting for setting in SETTING_ROWS if setting.name not in given]
    misspelt = [_explain(row, absent, findings) for row in unknown]

    settings = Row(0)
    for setting in SETTING_ROWS:
        if setting.name in given:
            _read(setting, given[setting.name], settings, findings)
        elif setting.optional:
            settings.values[setting.name] = setting.default
        elif rows.complete("setting") and setting not in misspelt:
            problem = msg("The setting “{name}” is missing.", name=setting.label)
            findings.faults.append(Fault(problem, msg("Add a row for it."), Place(rows.sheet)))
    return settings


def _read(setting: Column, row: Row, settings: Row, findings: Findings) -> None:
    if not row.has("value"):
        return
    if row["value"] is not None:
        settings.places[setting.name] = row.places["value"]
    try:
        settings.values[setting.name] = parse_cell(setting, row["value"], Hints(percent_header="%" in row["setting"]))
    except Refusal as refusal:
        findings.faults.append(refusal.at(row.places["value"], shown(row["value"])))


def _explain(row: Row, absent: list[Column], findings: Findings) -> Column | None:
    """A fault for a near miss, whose setting is returned, and a warning for any other unknown row."""
    name, place = row["setting"], row.places["setting"]
    meant = max(absent, key=lambda setting: setting.label.likeness(name), default=None)
    by_chance = meant and meant.since > 1 and not meant.kind.resembles(row.values.get("value") or "")
    if meant and meant.label.likeness(name) >= NEAR and not by_chance:
        remedy = msg("If it is “{name}”, rename it so.", name=meant.label)
        findings.faults.append(Fault(msg("No setting has this name."), remedy, place, name))
        return meant
    findings.warnings.append(
        Fault(msg("This row is ignored."), msg("Check its name if it should be read."), place, name)
    )
    return None
