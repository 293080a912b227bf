"""Warns where the inputs that are saved in a plan workbook differ from the case that the plan is used with."""

from collections.abc import Iterator

from ...language import msg
from ...model.case import Case
from .. import schema
from ..faults import Fault, Place
from ..formats.grid import shown
from ..tables.declaration import Table
from ..tables.rows import Row
from .case import Loaded
from .settings import setting_named

_IDLE_SETTINGS = "format", "note"
"""These change no figure."""


def _held_in(case: Case, table: Table) -> object:
    """Give what the case makes of a table. Two ways of typing the same figures give the same."""
    fisheries = case.fisheries.items()
    if table is schema.SETTINGS:
        return [getattr(case, setting.name) for setting in schema.SETTING_ROWS if setting.name not in _IDLE_SETTINGS]
    if table is schema.ZONES:
        return {name: (fishery.tac_t, fishery.price) for name, fishery in fisheries if fishery.tac_t or fishery.price}
    if table is schema.ROADS:
        return {name: fishery.roads for name, fishery in fisheries if fishery.roads}
    if table is schema.CROWDING:
        return case.factors
    if table is schema.CATCH_RATES:
        return case.rates_t, case.road_rates_t
    if table.field:
        held = getattr(case, table.field)
        return frozenset(held) if isinstance(held, tuple) else held
    return [getattr(case, column.field) for column in table.columns if column.field]


def _figures(row: Row, table: Table) -> tuple[object, ...]:
    return tuple(row.values.get(column.name) for column in table.columns)


def _first_cell_lacking(table: Table, loaded: Loaded, other: Loaded) -> tuple[Place, str] | None:
    """Find the first row that the other lacks, and in it the first cell that differs from the other's nearest row."""
    if table is schema.SETTINGS:
        return _first_setting_lacking(loaded, other)
    others = {_figures(row, table) for row in other.rows[table]}
    for row in loaded.rows[table]:
        figures = _figures(row, table)
        if figures in others:
            continue
        nearest = max(others, key=lambda other_figures: _count_alike(figures, other_figures), default=())
        differing = table.columns[min(_count_alike(figures, nearest), len(figures) - 1)].name
        column = differing if differing in row.places else table.columns[0].name
        value = row.values.get(column)
        return row.places.get(column, Place(loaded.rows[table].sheet)), "" if value is None else shown(value)
    return None


def _first_setting_lacking(loaded: Loaded, other: Loaded) -> tuple[Place, str] | None:
    for row in loaded.rows[schema.SETTINGS]:
        setting = setting_named(row["setting"])
        if setting is None or setting.name in _IDLE_SETTINGS:
            continue
        if getattr(loaded.case, setting.name) != getattr(other.case, setting.name):
            return row["value"].cell.place, row["value"].cell.text
    return None


def _count_alike(figures: tuple[object, ...], others: tuple[object, ...]) -> int:
    """Count the columns, from the first on, in which two rows agree."""
    count = 0
    while count < len(others) and figures[count] == others[count]:
        count += 1
    return count


def input_differences(of_case: Loaded, of_plan: Loaded) -> Iterator[Fault]:
    """Yield a warning for each sheet that differs. It names a cell of the plan's if the case lacks one."""
    for table in schema.CASE_TABLES:
        if _held_in(of_case.case, table) == _held_in(of_plan.case, table):
            continue
        if cell := _first_cell_lacking(table, of_plan, of_case):
            problem = msg("This input in PLAN differs from CASE's, and only CASE's counts.")
            remedy = msg("If PLAN's is right, copy it into CASE, or give PLAN as CASE.")
        else:
            cell = _first_cell_lacking(table, of_case, of_plan)
            problem = msg("This input in CASE differs from those that PLAN was made with, and CASE's counts.")
            remedy = msg("If it is not meant, correct CASE.")
        place, value = cell or (Place(of_case.rows[table].sheet or table.name), "")
        yield Fault(problem, remedy, place, value)
