"""The other shapes that a table may have: months down the rows, a matrix of figures, or rows for columns."""

import re
from dataclasses import replace
from functools import cache

from ...language import msg
from ..faults import Findings
from ..formats import limits
from ..formats.grid import Cell, Grid
from .asides import is_total
from .columns import another_year, is_for_another_year
from .declaration import Column, Table
from .header import SEARCHED_ROWS, Header, is_year_alone, locate
from .labels import MONTHS, NOTES, UNIT, Label
from .recognising import Match, is_known
from .units import is_unit, units_in
from .values import Month, Name, Number, is_figure

MONTH = Column(
    Label("month", "Месяц", ("Месяцы", "months"), ("Период", "period")), Month(), msg("The month."), carried=True
)
FIGURE = "figure"


@cache
def by_month(table: Table) -> Table:
    """The table with a row for each month."""
    words = (
        *("Значение", "Вылов", "Улов", "Суточный улов", "Среднесуточный вылов", "Вылов за сутки", "Вылов в сутки"),
        *(
            "Норма вылова",
            "Сутки",
            "Дни",
            "Разброс",
            "value",
            "rate",
            "catch rate",
            "catch",
            "tonnes",
            "days",
            "spread",
        ),
    )
    figure = replace(
        table.months[0], label=Label(FIGURE, table.label.ru, (table.name,), words), optional=False, blank=True
    )
    columns = *(column for column in table.columns if column.label not in MONTHS), MONTH, figure
    return replace(
        table, columns=columns, key=(*table.key, MONTH.name), figures=(FIGURE,), max_rows=12 * table.max_rows
    )


def find_table(table: Table, grid: Grid, findings: Findings) -> Header | None:
    """The header in the first shape that has all it needs; or else as declared, for its faults to be reported."""
    usual = locate(table, grid)
    if usual and not usual.lacks():
        return usual
    shapes = [table, by_month(table)] if table.months else [table]
    if table.months and (long := locate(shapes[1], grid)) and not {MONTH.name, FIGURE} & {c.name for c in long.lacks()}:
        return long
    if matrix := next(filter(None, (_matrix(shape, grid, findings) for shape in shapes if shape.figures)), None):
        return matrix
    may_turn = (table.key or table.name == "Settings") and max(grid.rows, default=0) <= limits.COLUMNS
    turned = locate(table, grid.turned()) if may_turn else None
    return turned if turned and not turned.lacks() else usual


def _bare(cell: Cell) -> Cell:
    """A name without the unit after it."""
    found = re.fullmatch(r"(.+?)\s*[,(]([^,(]+)", cell.text, re.DOTALL)
    return cell._replace(value=found[1]) if found and is_unit(found[2]) else cell


def _most_known(keys: list[Column], cells: list[Cell], findings: Findings) -> Column | None:
    """Of two columns with the same names, the later."""
    counts = [(sum(is_known(key, _bare(cell).value, findings) for cell in cells), i) for i, key in enumerate(keys)]
    count, i = max(counts, default=(0, 0))
    return keys[i] if count else None


def _matrix(table: Table, grid: Grid, findings: Findings) -> Header | None:
    """Its header has, above columns of figures, names that other sheets list."""
    keys = [table[name] for name in table.key if name != "road" and isinstance(table[name].kind, Name | Month)]
    rows = sorted(grid.rows)[: 2 * SEARCHED_ROWS]
    last_figure = {at: row for row in rows for at, value in grid.rows[row].items() if is_figure(value)}

    def above_figures(row: int) -> list[Cell]:
        """Nothing for a row of data, which has a figure, or a name at its left."""
        cells = grid.cells(row)
        if any(is_figure(cell.value) and not is_year_alone(cell.text) for cell in cells.values()):
            return []
        stubs = [cell for at, cell in cells.items() if at not in last_figure]
        return (
            [] if _most_known(keys, stubs, findings) else [c for at, c in cells.items() if last_figure.get(at, 0) > row]
        )

    names = [key for key in keys if key is not MONTH]
    row = next((row for row in rows[:SEARCHED_ROWS] if _most_known(names, above_figures(row), findings)), None)
    if row is None:
        return None
    upper, last = grid.rows.get(row - 1, {}), row
    while last < row + 2 and above_figures(last + 1):
        last += 1
    header = Header(table, grid, row, range(row - (len(upper) > 1 or min(upper, default=0) in last_figure), last + 1))
    levels: dict[str, int] = {}
    for own in header.rows:
        if key := _most_known([key for key in names if key.name not in levels], above_figures(own), findings):
            levels[key.name] = own
    _fill_across(header, levels, last_figure, findings)
    _name_stubs(header, [key for key in keys if key.name not in levels], findings)
    return header if header.across else None


def _fill_across(header: Header, levels: dict[str, int], last_figure: dict[int, int], findings: Findings) -> None:
    table, grid = header.table, header.grid
    known = (
        at
        for name, row in levels.items()
        for at, cell in grid.cells(row).items()
        if is_known(table[name], _bare(cell).value, findings)
    )
    first = min(at for at in known if at in last_figure)
    stubs = {at for at, found in header.matches.items() if isinstance(found.column.kind, Name | Month)}
    for at, head in header.heads.items():
        cells = {name: next((c for c in head if c.place.row == row), None) for name, row in levels.items()}
        found = header.matches.get(at)
        is_aside = any(is_total(c.text) or NOTES.language_of(c.text) or UNIT.language_of(c.text) for c in head)
        is_own = found and found.column.name not in table.figures
        is_names = at < first and (at not in last_figure or at <= max(stubs, default=min(header.filled)))
        if at not in header.filled or is_aside or is_own or is_names or not any(cells.values()):
            continue
        if is_for_another_year(header, at, findings) and table[table.figures[0]].additive:
            is_only = all(findings.year not in header.years(other) for other in header.heads)
            (findings.faults if is_only else findings.warnings).append(
                another_year(header, at, findings, is_only=is_only)
            )
            header.matches.pop(at, None)
            header.filled.discard(at)
        else:
            header.across[at] = {
                name: _bare(cell) if cell else grid.cell(levels[name], at) for name, cell in cells.items()
            }
    for at in [at for at, found in header.matches.items() if found.column.name in (*levels, *table.figures)]:
        del header.matches[at]


def _name_stubs(header: Header, keys: list[Column], findings: Findings) -> None:
    """The corner of a matrix may say anything, so a column of names is known by what it holds."""
    for at in sorted(header.filled - header.across.keys() - header.matches.keys()):
        absent = [key for key in keys if key.name not in {found.column.name for found in header.matches.values()}]
        cells = list(header.values(at))
        is_numbering = all(is_figure(cell.value) for cell in cells) and at + 1 not in header.across
        if at < min(header.across, default=0) and not is_numbering and (key := _most_known(absent, cells, findings)):
            header.heads.setdefault(at, [header.grid.cell(header.row, at)])
            header.matches[at] = Match(key, 0, findings.language)


def figure_of(header: Header) -> Column:
    """What a matrix holds."""
    table = header.table
    cells = (*header.titles(), *(cell for head in header.heads.values() for cell in head))
    units = [unit for cell in cells for unit in units_in(cell.text)]

    def is_stated(kind: object) -> bool:
        return isinstance(kind, Number) and any(kind.unit and kind.unit.factor(unit) is not None for unit in units)

    return next((table[name] for name in table.figures if is_stated(table[name].kind)), table[table.figures[0]])
