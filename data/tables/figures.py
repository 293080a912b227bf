"""Reads the cells of one column, each in the unit that the sheet states for it."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...language import msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Cell, Value
from ..formats.looks import PLAIN
from .declaration import Column
from .units import MONEY, SHARE, Unit, currency_in, is_unit, units_in
from .values import Hints, Number, is_dash, number_parts

_DECIMAL_COMMA = re.compile(r"[\d\s.]+,(\d\d?|\d{4,})\s*")
_ONE = Decimal(1)


class Statement(NamedTuple):
    """A unit that a cell names. It holds for the figures that can be in that unit."""

    unit: str
    place: Place
    is_vague: bool = False
    """It is unclear which figures it is for."""


def statements(cells: Iterable[Cell], *, in_header: bool = False, is_vague: bool = False) -> list[Statement]:
    texts = ((cell.value, cell.place) for cell in cells if isinstance(cell.value, str))
    return [Statement(unit, place, is_vague) for text, place in texts for unit in units_in(text, in_header=in_header)]


def row_statements(cell: Cell, is_unit_column: bool, units: Sequence[Unit]) -> list[Statement]:
    """For a cell beside the figures. Raises Refusal for one under “Ед. изм.” that fits none of them."""
    if not isinstance(cell.value, str) or is_dash(cell.value):
        return []
    if is_unit_column and units and not any(unit.factor(cell.value) is not None for unit in units):
        names = ", ".join(dict.fromkeys(map(str, units)))
        raise Refusal(msg("This unit is not known here."), msg("Convert the figures to: {units}.", units=names))
    return statements([cell], in_header=is_unit(cell.value), is_vague=not is_unit(cell.value))


def parse_cell(column: Column, value: Value | None, hints: Hints) -> object:
    """Raises Refusal."""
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


class ColumnReader:
    def __init__(
        self, column: Column, cells: Sequence[Cell], said: list[Statement], findings: Findings, decimal_comma: bool
    ) -> None:
        """``cells`` are all of the column's, and ``said`` is what holds for them all."""
        self.column, self._findings = column, findings
        self._kind = column.kind if isinstance(column.kind, Number) else None
        self._unit = self._kind.unit if self._kind else None
        self._said = [own for own in said if self._unit and self._unit.factor(own.unit) is not None]
        commas = bool(self._kind) and any(_DECIMAL_COMMA.fullmatch(c.value) for c in cells if isinstance(c.value, str))
        self._hints = Hints(decimal_comma=decimal_comma, commas_nearby=commas)
        self._all_fractions = self._unit is SHARE and not any(
            re.match(r"\s*0*[1-9]", c.text) for c in cells if not c.look.percent and "%" not in c.text
        )
        factors = {self._unit.factor(own.unit) for own in self._said} if self._unit else set()
        self._is_plain = self._kind and self._unit not in (SHARE, MONEY) and factors <= {_ONE}
        self._told: set[object] = set()
        self.marked: list[Cell] = []
        """Those with the mark of a footnote."""

    def read(self, cell: Cell, said: Sequence[Statement] = ()) -> object:
        """``said`` is what holds for the cell's row. Raises Refusal."""
        if self._is_plain and not said and cell.look is PLAIN and type(cell.value) is float:
            return self.column.kind.convert(cell.value, self._hints)
        if cell.look.struck and not is_dash(cell.value):
            remedy = msg("Type the value that holds, or take the line off; to leave the row out, strike all of it.")
            raise Refusal(msg("This value is struck through."), remedy)
        if isinstance(cell.value, str) and self.column.kind.unmarked(cell.value) != cell.value:
            self.marked.append(cell)
        is_figure = self._kind and cell.value is not None and not is_dash(cell.value)
        return self._figure(cell, said) if is_figure else parse_cell(self.column, cell.value, self._hints)

    def _figure(self, cell: Cell, said: Sequence[Statement]) -> object:
        parts = number_parts(self.column.kind.unmarked(cell.value)) if isinstance(cell.value, str) else None
        suffix, unit = parts[3] if parts else "", self._unit
        if cell.look.percent and unit is not None and unit is not SHARE and not parts:
            raise Refusal(
                msg("The cell is formatted as a percentage."),
                msg("Give it the Number format, and the figure in “{unit}”.", unit=unit.label),
            )
        own = [Statement(text, cell.place) for text in (suffix, *units_in(cell.look.text, in_header=True)) if text]
        is_percent = unit is SHARE and (cell.look.percent or suffix)
        factor, statement = (_ONE, None) if is_percent else self._agreed([*own, *said, *self._said])
        if statement and not parts:
            factor /= 1000**cell.look.thousands
        if statement and unit is SHARE and self._all_fractions and not own:
            factor = _ONE
            problem = msg("Every figure here is under 1, so they are read as shares and not as percentages.")
            self._tell(
                "shares",
                Fault(problem, msg("Add the % sign to each if that is wrong."), cell.place, cell.text),
                cell.value != 0,
            )
        if unit is SHARE and suffix in ("", "%"):
            self._question(cell, factor)
        value = parse_cell(self.column, cell.value, Hints(factor, self._hints.decimal_comma, self._hints.commas_nearby))
        if statement and factor != 1 and unit is not None and unit is not SHARE:
            problem = msg(
                "The figures are in “{stated}”, as {cell} says, and are converted to “{unit}”: "
                "this one is {value:,.10g}.",
                stated=statement.unit,
                cell=statement.place.cell or statement.place.sheet,
                unit=unit.label,
                value=value,
            )
            self._tell(
                factor, Fault(problem, msg("Correct the unit if that is wrong."), cell.place, cell.text), bool(value)
            )
        return value

    def _tell(self, key: object, warning: Fault, is_worth_it: bool) -> None:
        if is_worth_it and key not in self._told:
            self._told.add(key)
            self._findings.warnings.append(warning)

    def _agreed(self, said: list[Statement]) -> tuple[Decimal, Statement | None]:
        """The factor to the column's unit, and a statement of it."""
        unit, by_factor = self._unit, dict[Decimal, Statement]()
        for own in said:
            if (
                unit is None
                or (factor := unit.factor(own.unit)) is None
                or (own.is_vague and (factor == 1 or unit is SHARE))
            ):
                continue
            names = {"stated": own.unit, "unit": unit.label}
            if factor.is_nan():
                remedy = msg("Give them in “{unit}”, and correct this text.", **names)
                raise Refusal(msg("Figures in “{stated}” are not converted.", **names), remedy, own.place, own.unit)
            if own.is_vague and not any(not o.is_vague and unit.factor(o.unit) == factor for o in said):
                remedy = msg(
                    "State the unit in the column's header, or for each row in a column “unit”; or reword this."
                )
                raise Refusal(
                    msg("It is unclear which figures are in “{stated}”.", **names), remedy, own.place, own.unit
                )
            by_factor.setdefault(factor, own)
            if unit is MONEY:
                self._check_currency(own)
        if len(by_factor) > 1:
            one, other, *_more = by_factor.values()
            problem = msg(
                "The figures are in “{one}” by this cell, but {cell} says “{other}”.",
                one=one.unit,
                cell=other.place.cell or other.place.sheet,
                other=other.unit,
            )
            raise Refusal(problem, msg("Correct or delete the unit that is wrong."), one.place, one.unit)
        return next(iter(by_factor.items()), (_ONE, None))

    def _check_currency(self, own: Statement) -> None:
        if currency := currency_in(own.unit):
            first, place = self._findings.currency = self._findings.currency or (currency, own.place)
            if first != currency:
                problem = msg("{sheet}, cell {cell} names another currency.", sheet=place.sheet, cell=place.cell)
                raise Refusal(problem, msg("Give all prices and costs in one currency."), own.place, own.unit)

    def _question(self, cell: Cell, factor: Decimal) -> None:
        assert self._kind is not None
        assert cell.value is not None
        try:
            share = Number(0, 1, SHARE, share=True).parse(cell.value, Hints(factor, decimal_comma=True))
        except Refusal:
            return
        if isinstance(share, float) and 0 < share < self._kind.least_likely:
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
