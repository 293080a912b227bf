"""Finds a table's header on a sheet, and which column is which."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import date

from ...language import Language, msg
from ..faults import Fault, Findings, Refusal, column_letters
from ..formats.grid import Grid, Value, shown
from .declaration import Column, Table
from .labels import MONTHS, NEAR, Label
from .names import fold_label, tidy
from .values import Date, Hints, Number, is_dash

_SEARCHED_ROWS = 60
_WEIGHT = 20
"""A column counts for more than all the months, since a row of figures has numbers from 1 to 12 as well."""
_YEAR = re.compile(r"\b((на|за|for|in)\s+)?(19|20)\d\d\b(\s*(года?|г)\b\.?)?", re.IGNORECASE)
_OTHER_UNIT = re.compile(r"(^|[,(]\s*|\b(в|in) )(тыс\.?\s*т|тысячах|кг\b|км\b|thousand|kg\b|km\b)", re.IGNORECASE)


@dataclass
class Header:
    row: int
    cells: dict[int, Value]
    positions: dict[str, int] = field(default_factory=dict)
    """Where each recognised column stands."""
    unread: set[str] = field(default_factory=set)
    """Columns that are missing or in doubt, and have been reported."""


def _month_of(value: Value) -> Label | None:
    """For a header that is a date, or a month with its year."""
    text = shown(value).strip()
    if found := re.fullmatch(r"\d{4}-(\d\d)|(\d\d?)[./]\d{4}|([^\W\d]+)[-. ]+\d\d", text):
        return next((month for month in MONTHS if month.language_of(found[found.lastindex or 0])), None)
    try:
        is_date = isinstance(value, date) or re.match(r"\d+[-./]\d+[-./]\d", text)
        return MONTHS[Date().convert(value, Hints()).month - 1] if is_date else None
    except Refusal:
        return MONTHS[value.month - 1] if isinstance(value, date) else None


def language_of(column: Column, value: Value) -> Language | None:
    """The language in which the value names the column, alone or with its unit after it; None if it does not."""
    text = tidy(shown(value)[:200])
    if language := column.label.language_of(text):
        return language
    if column.label in MONTHS and _month_of(value) == column.label:
        return "en" if text.isascii() else "ru"
    text = _YEAR.sub("", text)
    unit = column.kind.unit if isinstance(column.kind, Number) else None
    for cut in [*(found.start() for found in re.finditer(r"[\W_]+", text)), len(text)]:
        name, rest = text[:cut], text[cut:]
        if name.isdigit() or not (language := column.label.language_of(name)):
            continue
        # Anything else after a number's name may change its meaning: “Квота, кг”.
        remark = not isinstance(column.kind, Number) and rest.lstrip().startswith(("(", "["))
        if remark or not fold_label(rest) or column.label.language_of(rest) or (unit and unit.matches(rest)):
            return language
    return None


def _column_of(table: Table, value: Value) -> Column | None:
    return next((column for column in table.columns if language_of(column, value)), None)


def _score(columns: Iterable[Column]) -> int:
    return sum(1 if label in MONTHS else _WEIGHT for label in {column.label for column in columns})


def locate(table: Table, grid: Grid) -> Header | None:
    """The first of the rows near the top that name the most columns."""
    best, best_score = None, 0
    above: dict[int, Column] = {}
    for row in sorted(grid.rows)[:_SEARCHED_ROWS]:
        own = {at: column for at, value in grid.rows[row].items() if (column := _column_of(table, value))}
        # In a header of two rows, “Зона” stands a row above the months.
        upper = {at: column for at, column in above.items() if at not in grid.rows[row] and column not in own.values()}
        score = _score([*own.values(), *upper.values()])
        if score > best_score:
            cells = {**{at: grid.rows[row - 1][at] for at in upper}, **grid.rows[row]}
            best, best_score = Header(row, dict(sorted(cells.items()))), score
        if score == _score(table.columns) or (best and best_score >= 2 * _WEIGHT and row > best.row + 3):
            break
        above = own if row + 1 in grid.rows else {}
    return best if best_score >= _WEIGHT else None


def has_table(table: Table, grid: Grid) -> bool:
    """Whether the sheet has every column that the table needs."""
    header = locate(table, grid)
    found = [_column_of(table, value) for value in header.cells.values()] if header else []
    return all(column.optional or column in found for column in table.columns)


def needed_headers(table: Table) -> Label:
    needed = [column.label for column in table.columns if not column.optional]
    return Label(", ".join(label.en for label in needed), ", ".join(label.ru for label in needed))


def read_header(table: Table, grid: Grid, findings: Findings) -> Header | None:
    header = locate(table, grid)
    if header is None:
        remedy = msg("Put these headers above the table: {names}.", names=needed_headers(table))
        findings.faults.append(Fault(msg("The sheet has no header row."), remedy, grid.place()))
        return None
    unknown = _recognise(table, grid, header, findings)
    _near_misses(table, grid, header, unknown, findings)
    _missing(table, grid, header, findings)
    if table.ignored is not None:
        _warn_of_ignored(grid, header, unknown, findings)
        _warn_of_title_units(grid, header, findings)
    return header


def _recognise(table: Table, grid: Grid, header: Header, findings: Findings) -> dict[int, str]:
    """Fill in the positions, and return the other headers."""
    unknown = {}
    for position, value in header.cells.items():
        column = _column_of(table, value)
        if column is None:
            if not any(label.language_of(shown(value)) for label in table.ignored or ()):
                unknown[position] = shown(value)
        elif _is_users_own(column, grid, header, position, findings):
            problem = msg("This column is taken for one of your own, and ignored.")
            remedy = msg("If it should be read, each cell must hold {expected}.", expected=column.kind.expected())
            findings.warnings.append(Fault(problem, remedy, grid.place(header.row, position), shown(value)))
        elif column.name in header.positions:
            first = grid.place(header.row, header.positions[column.name])
            problem = msg("The column “{name}” is also in {cell}.", name=column.label, cell=first.cell)
            remedy = msg("Delete or rename one of the two.")
            findings.faults.append(Fault(problem, remedy, grid.place(header.row, position), shown(value), (first,)))
            header.unread.add(column.name)
        else:
            header.positions[column.name] = position
            if isinstance(value, str) and re.search(r"[^\W\d]", value):
                findings.votes.append(language_of(column, value) or "en")
    return unknown


def _is_users_own(column: Column, grid: Grid, header: Header, position: int, findings: Findings) -> bool:
    """A format 1 workbook may have “Причина” over free text, or “power” over kilowatts."""
    if column.since == 1 or not findings.may_be_format_1 or "_" in shown(header.cells[position]):
        return False
    values = [cells[position] for row, cells in grid.rows.items() if row > header.row and position in cells]
    alike = [column.kind.resembles(value) for value in values if not is_dash(value)]
    return alike.count(False) > alike.count(True)


def _near_misses(table: Table, grid: Grid, header: Header, unknown: dict[int, str], findings: Findings) -> None:
    """A header that is nearly that of an absent column stops the reading: ignoring it would drop its figures."""
    absent = [column for column in table.columns if column.name not in header.positions]
    pairs = [(column.label.likeness(text), i, at) for i, column in enumerate(absent) for at, text in unknown.items()]
    for likeness, i, position in sorted(pairs, reverse=True):
        column = absent[i]
        # “Jly” is too short to be near anything, but it stands where July should.
        near = likeness >= NEAR or (column.label in MONTHS and _stands_in_order(column, position, header))
        if not near or position not in unknown or column.name in header.unread:
            continue
        remedy = msg("If it is “{name}”, rename it so.", name=column.label)
        if isinstance(column.kind, Number) and column.kind.unit and not column.kind.share:
            remedy = msg(
                "If it is “{name}”, rename it so; its unit is “{unit}”.", name=column.label, unit=column.kind.unit
            )
        place = grid.place(header.row, position)
        if column.since > 1 and findings.may_be_format_1:
            findings.warnings.append(Fault(msg("This column is ignored."), remedy, place, unknown.pop(position)))
        else:
            findings.faults.append(Fault(msg("No column has this name."), remedy, place, unknown.pop(position)))
            header.unread.add(column.name)


def _stands_in_order(month: Column, position: int, header: Header) -> bool:
    index = MONTHS.index(month.label)
    return any(header.positions.get(other.en) == position + i - index for i, other in enumerate(MONTHS))


def _missing(table: Table, grid: Grid, header: Header, findings: Findings) -> None:
    absent = [column for column in table.columns if column.name not in {*header.positions, *header.unread}]
    months = [column for column in absent if column.label in MONTHS]
    headless = _headless(grid, header)
    for column in absent:
        position = next((at for at in headless if column in months and _stands_in_order(column, at, header)), None)
        if position or not column.optional:
            problem = msg("The column “{name}” is missing.", name=column.label)
            place = grid.place(header.row, position or max(header.cells) + 1)
            findings.faults.append(Fault(problem, msg("Add it, or correct its header."), place))
            header.unread.add(column.name)
    if len(months) == len(MONTHS):
        remedy = msg("Add a column for each month, from Jan to Dec.")
        findings.faults.append(Fault(msg("The sheet has no month columns."), remedy, grid.place()))
    elif months:
        names = Label(", ".join(month.label.en for month in months), ", ".join(month.label.ru for month in months))
        problem = msg("Months without a column count as closed: {names}.", names=names)
        findings.warnings.append(Fault(problem, msg("Add the columns if there is fishing then."), grid.place()))


def _headless(grid: Grid, header: Header) -> dict[int, int]:
    """Columns with figures and no header, each with the row of its first figure."""
    found: dict[int, int] = {}
    for row in sorted(grid.rows):
        for position, value in grid.rows[row].items():
            if row > header.row and position not in header.cells and re.fullmatch(r"[\d\s.,%]+", shown(value)):
                found.setdefault(position, row)
    return found


def _warn_of_ignored(grid: Grid, header: Header, unknown: dict[int, str], findings: Findings) -> None:
    for position, text in unknown.items():
        problem, remedy = msg("This column is ignored."), msg("Check its header if it should be read.")
        findings.warnings.append(Fault(problem, remedy, grid.place(header.row, position), text))
    for position, row in _headless(grid, header).items():
        if position > min(header.cells):  # To the left of the table, figures only number its rows.
            problem = msg("Column {letters} has no header and is ignored.", letters=column_letters(position))
            remedy = msg("Give it a header if it should be read.")
            findings.warnings.append(Fault(problem, remedy, grid.place(row, position), shown(grid.rows[row][position])))


def _warn_of_title_units(grid: Grid, header: Header, findings: Findings) -> None:
    """As in “Квоты, тыс. т”."""
    for row in (row for row in grid.rows if row < header.row):
        for position, value in grid.rows[row].items():
            if _OTHER_UNIT.search(shown(value)):
                problem = msg("The figures are read in tonnes and nautical miles, whatever the title says.")
                remedy = msg("Convert them if they are in another unit.")
                findings.warnings.append(Fault(problem, remedy, grid.place(row, position), shown(value)))
