"""Reads the Settings sheet, whose rows are what other sheets have as columns."""

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Cell
from ..schema import FORMAT, SETTING_ROWS
from ..tables.declaration import Column
from ..tables.figures import ColumnReader, statements
from ..tables.labels import NEAR
from ..tables.recognising import match
from ..tables.rows import Row, Rows
from ..tables.units import MONEY, TONNES, units_in


def newer_format(number: object, place: Place | None = None) -> Fault:
    problem = msg("The file has format {number}; this trawlplan reads up to {known}.", number=number, known=FORMAT)
    return Fault(problem, msg("Install a newer trawlplan."), place, str(number))


def read_settings(rows: Rows, findings: Findings) -> Row:
    """All the settings as one row."""
    given: dict[str, Row] = {}
    unknown = []
    for row in (row for row in rows if row.has("setting")):
        setting = next((setting for setting in SETTING_ROWS if match(setting, row["setting"])), None)
        if setting is None:
            unknown.append(row)
        elif (first := given.setdefault(setting.name, row)) is not row:
            problem = msg(
                "Row {row} repeats row {first}.", row=row.places["setting"].line, first=first.places["setting"].line
            )
            place, other = row.places["setting"], first.places["setting"]
            remedy = msg("Delete the row whose value does not hold.")
            findings.faults.append(Fault(problem, remedy, place, row["setting"], (other,)))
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
    cell, said = row["value"]
    if cell.value is not None:
        settings.places[setting.name] = cell.place
    said = [
        *statements([Cell(row["setting"], row.places["setting"])], in_header=True),
        *(s for s in said if not s.is_vague),
    ]
    try:
        settings.values[setting.name] = ColumnReader(setting, [cell], said, findings, decimal_comma=False).read(cell)
    except Refusal as refusal:
        findings.faults.append(refusal.at(cell.place, cell.text))


def _explain(row: Row, absent: list[Column], findings: Findings) -> Column | None:
    """A fault for a near miss, whose setting is returned, and a warning for any other unknown row."""
    name, place = row["setting"], row.places["setting"]
    meant = max(absent, key=lambda setting: setting.label.likeness(name), default=None)
    value = row["value"].cell.text if row.has("value") else ""
    if any(unit.factor(text) not in (None, 1) for unit in (TONNES, MONEY) for text in (value, *units_in(value))):
        remedy = msg("State it in the header of each column that it is for, and delete this row.")
        findings.faults.append(
            Fault(msg("It is unclear which figures are in “{stated}”.", stated=value), remedy, place, name)
        )
        return None
    by_chance = meant and meant.since > 1 and not meant.kind.resembles(value)
    if meant and meant.label.likeness(name) >= NEAR and not by_chance:
        remedy = msg("If it is “{name}”, rename it so.", name=meant.label)
        findings.faults.append(Fault(msg("No setting has this name."), remedy, place, name))
        return meant
    findings.warnings.append(
        Fault(msg("This row is ignored."), msg("Check its name if it should be read."), place, name)
    )
    return None
