"""Reads the cells of one column, each in the unit that the sheet states for it."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple

from ...language import Message, msg
from ..faults import Findings, Place, Refusal
from ..formats.grid import Cell, Value
from ..formats.looks import PLAIN
from .declaration import Column
from .units import MONEY, SHARE, Unit, currency_in, is_unit, units_in
from .values import Hints, Number, is_dash, number_parts

_DECIMAL_COMMA = re.compile(r"[\d\s.]+,(\d\d?|\d{4,})\s*")
_ONE = Decimal(1)


class Statement(NamedTuple):
    """A statement is a unit that a cell names. It holds for the figures that can be in that unit."""

    unit: str
    place: Place
    is_vague: bool = False
    """It is unclear which figures it is for."""


def statements(cells: Iterable[Cell], *, in_header: bool = False, is_vague: bool = False) -> list[Statement]:
    """Return the units that these cells state."""
    stated = []
    for cell in cells:
        if isinstance(cell.value, str):
            stated += [Statement(unit, cell.place, is_vague) for unit in units_in(cell.value, in_header=in_header)]
    return stated


def row_statements(cell: Cell, units: Sequence[Unit], *, is_unit_column: bool) -> list[Statement]:
    """Return what a cell beside the figures states. Refuse one under “Ед. изм.” that fits none of their ``units``."""
    if not isinstance(cell.value, str) or is_dash(cell.value):
        return []
    if is_unit_column and units and all(unit.factor(cell.value) is None for unit in units):
        names = ", ".join(dict.fromkeys(map(str, units)))
        raise Refusal(msg("This unit is not known here."), msg("Convert the figures to: {units}.", units=names))
    is_unit_alone = is_unit(cell.value)
    return statements([cell], in_header=is_unit_alone, is_vague=not is_unit_alone)


def parse_cell(column: Column, value: Value | None, hints: Hints) -> object:
    """Read a value by its column's kind and its rules for blanks and dashes, or raise Refusal."""
    dash = is_dash(value)
    if dash and column.unclear_dash:
        raise Refusal(
            msg("A dash may mean none, or no limit."), msg("Enter 0 for none, or leave it blank for no limit.")
        )
    if (value is None or dash) and column.may_be_blank:
        return column.default
    if value is None:
        raise Refusal(msg("“{name}” is blank.", name=column.label), column.kind.remedy())
    is_zero = dash and isinstance(column.kind, Number) and column.kind.low == 0
    return column.kind.parse(0 if is_zero else value, hints)


class _Conversion(NamedTuple):
    """A figure is multiplied by this factor to be in its column's unit."""

    factor: Decimal = _ONE
    statement: Statement | None = None
    """The factor follows from this. It is None if no unit is stated."""


class ColumnReader:
    """Reads the cells of one column, converting figures to the column's unit."""

    def __init__(
        self,
        column: Column,
        cells: Sequence[Cell],
        stated_units: list[Statement],
        findings: Findings,
        decimal_comma: bool,
    ) -> None:
        """``cells`` show all that the column holds, and ``stated_units`` has the units that are stated for them all."""
        self.column = column
        self.marked: list[Cell] = []
        """These cells have been read, and had the mark of a footnote."""
        self._findings = findings
        self._number = column.kind if isinstance(column.kind, Number) else None
        self._unit = self._number.unit if self._number else None
        self._stated = [statement for statement in stated_units if self._factor_of(statement) is not None]
        texts = (cell.value for cell in cells if isinstance(cell.value, str))
        commas_nearby = self._number is not None and any(_DECIMAL_COMMA.fullmatch(text) for text in texts)
        self._hints = Hints(decimal_comma=decimal_comma, commas_nearby=commas_nearby)
        self._all_fractions = self._unit is SHARE and _are_all_under_one(cells)
        self._is_plain = (
            self._number is not None
            and self._unit not in (SHARE, MONEY)
            and all(self._factor_of(statement) == 1 for statement in self._stated)
        )
        """An unformatted number in this column needs no conversion, and no check but that of its range."""
        self._warned_of: set[object] = set()

    def read(self, cell: Cell, stated_units: Sequence[Statement] = ()) -> object:
        """Return the cell's value, or raise Refusal. ``stated_units`` has the units that are stated for its row."""
        kind = self.column.kind
        if self._is_plain and not stated_units and cell.look is PLAIN and type(cell.value) is float:
            return kind.convert(cell.value, self._hints)
        if cell.look.struck and not is_dash(cell.value):
            remedy = msg("Type the value that holds, or take the line off; to leave the row out, strike all of it.")
            raise Refusal(msg("This value is struck through."), remedy)
        if isinstance(cell.value, str) and kind.unmarked(cell.value) != cell.value:
            self.marked.append(cell)
        if self._number is None or cell.value is None or is_dash(cell.value):
            return parse_cell(self.column, cell.value, self._hints)
        return self._read_figure(cell, stated_units)

    def _read_figure(self, cell: Cell, stated_for_row: Sequence[Statement]) -> object:
        unit = self._unit
        typed = number_parts(self.column.kind.unmarked(cell.value)) if isinstance(cell.value, str) else None
        suffix = typed.suffix if typed else ""
        if cell.look.percent and unit is not None and unit is not SHARE and not typed:
            raise Refusal(
                msg("The cell is formatted as a percentage."),
                msg("Give it the Number format, and the figure in “{unit}”.", unit=unit.label),
            )
        # The cell itself may state a unit: typed after the figure, or shown by its number format.
        units_in_cell = [suffix, *units_in(cell.look.text, in_header=True)]
        stated_in_cell = [Statement(text, cell.place) for text in units_in_cell if text]
        if unit is SHARE and (cell.look.percent or suffix):
            factor, statement = _Conversion()
        else:
            factor, statement = self._agreed_conversion([*stated_in_cell, *stated_for_row, *self._stated])
        if statement and not typed and cell.look.thousands:  # The unit is that of the figure as it is shown.
            factor /= 1000**cell.look.thousands
        if statement and self._all_fractions and not stated_in_cell:
            factor = _ONE
            self._warn_of_fractions(cell)
        if unit is SHARE and suffix in ("", "%"):
            self._refuse_unlikely_share(cell, factor)

        hints = self._hints
        if factor != 1:
            hints = replace(hints, factor=factor)
        value = parse_cell(self.column, cell.value, hints)
        if statement and factor != 1 and unit is not None and unit is not SHARE and value:
            problem = msg(
                "The figures are in “{stated}”, as {cell} says, and are converted to “{unit}”: "
                "this one is {value:,.10g}.",
                stated=statement.unit,
                cell=statement.place.cell or statement.place.sheet,
                unit=unit.label,
                value=value,
            )
            self._warn_once(factor, problem, msg("Correct the unit if that is wrong."), cell)
        return value

    def _warn_of_fractions(self, cell: Cell) -> None:
        if cell.value != 0:
            problem = msg("Every figure here is under 1, so they are read as shares and not as percentages.")
            self._warn_once("shares", problem, msg("Add the % sign to each if that is wrong."), cell)

    def _warn_once(self, topic: object, problem: Message, remedy: Message, cell: Cell) -> None:
        if topic not in self._warned_of:
            self._warned_of.add(topic)
            self._findings.warn(problem, remedy, [cell.place], cell.text)

    def _factor_of(self, statement: Statement) -> Decimal | None:
        """Return the factor from the stated unit to the column's, or None if the column's figures cannot be in it."""
        return self._unit.factor(statement.unit) if self._unit else None

    def _agreed_conversion(self, stated: list[Statement]) -> _Conversion:
        """Return the one conversion that the statements agree on. Refuse them if they differ or are unclear."""
        by_factor: dict[Decimal, Statement] = {}
        for statement in stated:
            factor = self._factor_of(statement)
            if factor is None or (statement.is_vague and (factor == 1 or self._unit is SHARE)):
                continue
            self._check_usable(statement, factor, stated)
            by_factor.setdefault(factor, statement)
            if self._unit is MONEY:
                self._check_currency(statement)
        if not by_factor:
            return _Conversion()
        if len(by_factor) > 1:
            one, other, *_more = by_factor.values()
            problem = msg(
                "The figures are in “{one}” by this cell, but {cell} says “{other}”.",
                one=one.unit,
                cell=other.place.cell or other.place.sheet,
                other=other.unit,
            )
            raise Refusal(problem, msg("Correct or delete the unit that is wrong."), one.place, one.unit)
        return _Conversion(*by_factor.popitem())

    def _check_usable(self, statement: Statement, factor: Decimal, stated: list[Statement]) -> None:
        """Refuse a unit that is not converted, and a vague statement that no clear one bears out."""
        assert self._unit is not None
        names = {"stated": statement.unit, "unit": self._unit.label}
        if factor.is_nan():
            problem = msg("Figures in “{stated}” are not converted.", **names)
            remedy = msg("Give them in “{unit}”, and correct this text.", **names)
            raise Refusal(problem, remedy, statement.place, statement.unit)
        if statement.is_vague and not any(self._factor_of(other) == factor for other in stated if not other.is_vague):
            problem = msg("It is unclear which figures are in “{stated}”.", **names)
            remedy = msg("State the unit in the column's header, or for each row in a column “unit”; or reword this.")
            raise Refusal(problem, remedy, statement.place, statement.unit)

    def _check_currency(self, statement: Statement) -> None:
        """Refuse a currency other than the first that the input stated."""
        currency = currency_in(statement.unit)
        if currency is None:
            return
        if self._findings.currency is None:
            self._findings.currency = currency, statement.place
        first_currency, place = self._findings.currency
        if currency != first_currency:
            problem = msg("{sheet}, cell {cell} names another currency.", sheet=place.sheet, cell=place.cell)
            raise Refusal(problem, msg("Give all prices and costs in one currency."), statement.place, statement.unit)

    def _refuse_unlikely_share(self, cell: Cell, factor: Decimal) -> None:
        """Refuse a share so small that it was probably typed as a fraction into a percentage cell."""
        assert self._number is not None
        assert cell.value is not None
        try:
            share = Number(0, 1, SHARE, share=True).parse(cell.value, Hints(factor, decimal_comma=True))
        except Refusal:
            return
        if isinstance(share, float) and 0 < share < self._number.least_likely:
            problem = msg(
                "This is only {percent:.4g} %. Excel stores that when {typed:.4g} is typed into a percentage cell.",
                percent=100 * share,
                typed=100 * share,
            )
            remedy = msg(
                "If {meant:.4g} % is meant, type it with the % sign. "
                "If so little is meant, type “{percent:.4g} percent”.",
                meant=10_000 * share,
                percent=100 * share,
            )
            raise Refusal(problem, remedy)


def _are_all_under_one(cells: Iterable[Cell]) -> bool:
    """Tell whether every figure that has no % sign is under 1."""
    unsigned = (cell.text for cell in cells if not cell.look.percent and "%" not in cell.text)
    return not any(re.match(r"\s*0*[1-9]", text) for text in unsigned)
