"""Reads the Settings sheet, whose rows are what other sheets have as columns."""

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Cell
from ..schema import FORMAT, SETTING_ROWS
from ..tables.declaration import Column
from ..tables.figures import ColumnReader, statements
from ..tables.labels import NEAR
from ..tables.recognising import match_column
from ..tables.rows import Row, Rows
from ..tables.units import MONEY, TONNES, units_in


def newer_format(number: object, place: Place | None = None) -> Fault:
    """Make the fault for a file that a later release has written."""
    problem = msg("The file has format {number}; this trawlplan reads up to {known}.", number=number, known=FORMAT)
    return Fault(problem, msg("Install a newer trawlplan."), place, str(number))


def read_settings(rows: Rows, findings: Findings) -> Row:
    """Return all the settings as one row. Only those that the user has filled in have a place in it."""
    row_by_setting: dict[str, Row] = {}
    unknown_rows = []
    for row in rows:
        if not row.has("setting"):
            continue
        setting = setting_named(row["setting"])
        if setting is None:
            unknown_rows.append(row)
        elif setting.name in row_by_setting:
            findings.faults.append(_repeated(row, row_by_setting[setting.name]))
        else:
            row_by_setting[setting.name] = row

    absent = [setting for setting in SETTING_ROWS if setting.name not in row_by_setting]
    misspelt = [_report_unknown_row(row, absent, findings) for row in unknown_rows]

    settings = Row(0)
    for setting in sorted(SETTING_ROWS, key=lambda setting: setting.name != "format"):
        if setting.name in row_by_setting and not _is_named_by_chance(setting, row_by_setting, settings, findings):
            _read_value(setting, row_by_setting[setting.name], settings, findings)
        elif setting.optional:
            settings.values[setting.name] = setting.default
        elif rows.complete("setting") and setting not in misspelt:
            problem = msg("The setting “{name}” is missing.", name=setting.label)
            findings.faults.append(Fault(problem, msg("Add a row for it."), Place(rows.sheet)))
    return settings


def setting_named(name: str) -> Column | None:
    return next((setting for setting in SETTING_ROWS if match_column(setting, name)), None)


def _repeated(row: Row, first_row: Row) -> Fault:
    place = row.places["setting"]
    first_place = first_row.places["setting"]
    problem = msg("Row {row} repeats row {first}.", row=place.line, first=first_place.line)
    return Fault(problem, msg("Delete the row whose value does not hold."), place, row["setting"], (first_place,))


def _is_named_by_chance(setting: Column, rows: dict[str, Row], settings: Row, findings: Findings) -> bool:
    """Tell, with a warning, whether a row of an older workbook has a newer setting's name over some other text."""
    row = rows[setting.name]
    if setting.since < 3 or setting.since <= settings.values.get("format", 1) or not row.has("value"):
        return False
    cell = row["value"].cell
    if cell.value is None or setting.kind.resembles(cell.text):
        return False
    remedy = msg("If it should be read, its value must be {expected}.", expected=setting.kind.expected())
    findings.warn(msg("This row is taken for one of your own, and ignored."), remedy, [cell.place], cell.text)
    return True


def _read_value(setting: Column, row: Row, settings: Row, findings: Findings) -> None:
    """Read the row's value into ``settings``, in the unit that its name or the rest of the sheet states."""
    if not row.has("value"):
        return
    cell, stated_nearby = row["value"]
    if cell.value is not None:
        settings.places[setting.name] = cell.place
    name_cell = Cell(row["setting"], row.places["setting"])
    stated_units = statements([name_cell], in_header=True)
    stated_units += [statement for statement in stated_nearby if not statement.is_vague]
    try:
        reader = ColumnReader(setting, [cell], stated_units, findings, decimal_comma=False)
        settings.values[setting.name] = reader.read(cell)
    except Refusal as refusal:
        findings.faults.append(refusal.at(cell.place, cell.text))


def _report_unknown_row(row: Row, absent: list[Column], findings: Findings) -> Column | None:
    """Report a row that names no setting, and return the absent setting that it misspells, if any.

    A near miss or a stated unit is a fault, and any other such row only a warning.
    """
    name = row["setting"]
    place = row.places["setting"]
    value = row["value"].cell.text if row.has("value") else ""
    if _states_another_unit(value):
        problem = msg("It is unclear which figures are in “{stated}”.", stated=value)
        remedy = msg("State it in the header of each column that it is for, and delete this row.")
        findings.faults.append(Fault(problem, remedy, place, name))
        return None
    meant = _near_miss(name, value, absent)
    if meant:
        remedy = msg("If it is “{name}”, rename it so.", name=meant.label)
        findings.faults.append(Fault(msg("No setting has this name."), remedy, place, name))
    else:
        findings.warn(msg("This row is ignored."), msg("Check its name if it should be read."), [place], name)
    return meant


def _states_another_unit(value: str) -> bool:
    """Tell whether the text names a unit of weight or money that would change the figures, such as kg."""
    texts = (value, *units_in(value))
    return any(unit.factor(text) not in (None, 1) for unit in (TONNES, MONEY) for text in texts)


def _near_miss(name: str, value: str, absent: list[Column]) -> Column | None:
    """Return the absent setting whose name is nearly this one."""
    nearest = max(absent, key=lambda setting: setting.label.likeness(name), default=None)
    if nearest is None or nearest.label.likeness(name) < NEAR:
        return None
    if nearest.since > 1 and not nearest.kind.resembles(value):
        return None  # A user's row from an earlier format is like the new setting only by chance.
    return nearest
