"""The rows under a header that are not data: headings of groups, totals, remarks, signatures and rows struck out."""

import re
from dataclasses import dataclass, field
from datetime import date

from ...language import msg
from ..faults import Findings, Place, Refusal, spans_of
from ..formats.grid import Cell
from .declaration import Column
from .header import Header
from .names import fold, tidy
from .recognising import is_known, match
from .species import Species
from .values import Date, Hints, Month, Name, Number, is_dash, is_figure

_TOTAL = re.compile(
    r"(итого?|всего|общий итог)\b.*|.* итог|сумма:?|(grand |sub-?)?totals?(:.*| (for|by|of|in) .*|\s*\(.*|,.*)?|sum:?",
    re.IGNORECASE,
)
PART = re.compile(r"(в\s*т\.?\s*ч\b|в том числе|из них|of which|including\b|incl\.).*", re.IGNORECASE | re.DOTALL)
_REMARK = re.compile(r"[*#⁰¹²³⁴-⁹⁽†].*|\d\).*|.*:.*|(\S+ ){4,}\S+")
_SIGNATURE = re.compile(
    r"_{3,}|\b[А-ЯЁ]\.\s?[А-ЯЁ]\.|\b(исп|тел|м\.\s?п)\.|\b(директор|начальник|руководитель|исполнитель|бухгалтер|"
    r"заместитель|менеджер|специалист|экономист|подпись|утверждаю|согласовано|составила?|проверила?|подготовила?|"
    r"signed|signature|(approved|prepared|checked) by|director|manager|head of)\b",
    re.IGNORECASE,
)


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(tidy(text)))


@dataclass
class Body:
    """A table's rows, sorted into data and the rest."""

    data: dict[int, dict[str, Cell]] = field(default_factory=dict)
    """By row, the names that the headings above it give."""
    asides: dict[int, list[Cell]] = field(default_factory=dict)
    """By row, the cells of headings and remarks."""
    struck: list[int] = field(default_factory=list)

    @property
    def supplied(self) -> set[str]:
        return {name for names in self.data.values() for name in names}


class Sorter:
    def __init__(self, header: Header, columns: dict[int, Column], findings: Findings) -> None:
        """``columns`` are those that are read, by position."""
        self.header, self.grid, self.columns, self.findings = header, header.grid, columns, findings
        self.names = [at for at, column in columns.items() if isinstance(column.kind, Name)]
        self.protected = set().union(*(names for (sheet, _name), names in findings.names.items() if sheet == "Vessels"))
        """An enterprise may really be called Total."""

    def _cells(self, row: int) -> dict[int, Cell]:
        own = self.grid.rows[row]
        return {at: self.grid.cell(row, at) for at in self.columns if at in own and not is_dash(own[at])}

    def sort(self) -> Body:
        body, remarks, parts, signed = Body(), list[Cell](), list[Cell](), False
        rows: dict[int, dict[int, Cell]] = {}
        for row in self.header.body:
            cells = self._cells(row)
            if self._is_struck(cells):
                body.struck.append(row)
            elif cells and (self._is_header_again(row, cells, first=not rows) or self._is_total(row, cells, rows)):
                continue
            elif cells and self._is_part(cells):
                parts.append(cells[min(cells)])
            elif cells and self._is_signature(row, cells, signed):
                remarks += [] if signed else [cells[min(cells)]]
                signed, body.asides[row] = True, list(self.grid.cells(row).values())
            elif cells or len(self.grid.rows[row]) == 1:
                rows[row], signed = cells or self.grid.cells(row), signed and not cells
            else:
                body.asides[row] = list(self.grid.cells(row).values())
        self._group(rows, body, remarks)
        for cell in remarks:
            remedy = msg("Complete it if it should be read.")
            self.findings.warn(msg("This row is taken for a remark and ignored."), remedy, [cell.place], cell.text)
        problem, remedy = (
            msg("This row is taken for a part of the one above, and is not counted again."),
            msg("Reword it if it should be read."),
        )
        self.findings.warn(problem, remedy, [cell.place for cell in parts], parts[0].text if parts else "")
        self._warn_of_unseen(body)
        return body

    def _is_struck(self, cells: dict[int, Cell]) -> bool:
        """Most of it, or the name that it starts with."""
        struck = [at for at, cell in cells.items() if cell.look.struck]
        return bool(struck) and (2 * len(struck) > len(cells) or (min(cells) in struck and min(cells) in self.names))

    def _warn_of_unseen(self, body: Body) -> None:
        grid, first = self.grid, min(self.columns, default=1)
        if body.struck:
            problem = msg("Rows that are struck through are left out: {rows}.", rows=spans_of(body.struck))
            places = [grid.place(body.struck[0], first)]
            self.findings.warn(problem, msg("Take the line off those that should be read."), places)
        remedy = msg("Delete or strike through what should not be read.")
        if hidden := sorted(grid.hidden_rows & body.data.keys()):
            problem = msg("Hidden rows are read like the others: {rows}.", rows=spans_of(hidden))
            self.findings.warn(problem, remedy, [grid.place(hidden[0], first)])
        places = [
            grid.place(self.header.row, at) for at in self.columns if at in grid.hidden_columns & self.header.filled
        ]
        self.findings.warn(msg("This column is hidden, and is read like the others."), remedy, places)
        if grid.is_hidden and body.data:
            self.findings.warn(msg("This sheet is hidden, and is read like the others."), remedy, [Place(grid.name)])

    def _is_header_again(self, row: int, cells: dict[int, Cell], first: bool) -> bool:
        """As on each printed page; or under it, column numbers."""
        if first:
            texts = [cell.text.strip() for cell in self.grid.cells(row).values()]
            if len(texts) > 2 and texts == [str(n) for n in range(1, len(texts) + 1)]:
                return True
        return len(cells) > 1 and all(self.repeats_header(*cell) for cell in cells.items())

    def repeats_header(self, position: int, cell: Cell) -> bool:
        is_same = any(cell.value == own.value for own in self.header.heads.get(position, ()))
        return is_same or (isinstance(cell.value, str) and bool(self.columns[position].label.language_of(cell.value)))

    def _is_total(self, row: int, cells: dict[int, Cell], earlier: dict[int, dict[int, Cell]]) -> bool:
        filled = [at for at in self.names if at in cells]
        if sum(not isinstance(self.columns[at].kind, Species) for at in filled) > 2:
            return False
        # Outside the name columns the word may be a note on a row of data, unless the row names nothing.
        keys = [at for at in cells if isinstance(self.columns[at].kind, Date | Month)]
        for at in (*filled, *keys) if filled else self.grid.rows[row]:
            text = tidy(self.grid.cell(row, at).text)
            # Excel's own subtotals read “Enterprise 1 Total”.
            above = (fold(own[at].text) for own in earlier.values() if at in own)
            if (is_total(text) or (text.endswith(" Total") and fold(text[:-6]) in above)) and fold(
                text
            ) not in self.protected:
                return True
        is_unlabelled = self.names and not filled and not keys and earlier
        return bool(is_unlabelled) and self._are_sums(cells, list(earlier.values()))

    def _are_sums(self, cells: dict[int, Cell], rows: list[dict[int, Cell]]) -> bool:
        def amount(cell: Cell | None) -> float:
            return Number(0, 1e12).convert(cell.value, Hints(decimal_comma=True)) if cell and cell.value else 0.0

        try:
            return all(
                abs(amount(cell) - sum(amount(row.get(at)) for row in rows)) < 0.051 for at, cell in cells.items()
            )
        except Refusal:
            return False

    def _is_part(self, cells: dict[int, Cell]) -> bool:
        return any(PART.fullmatch(cells[at].text.strip()) for at in self.names if at in cells)

    def _is_signature(self, row: int, cells: dict[int, Cell], goes_on: bool) -> bool:
        """A vessel may be named after a director, but then its row names a type, or has a figure."""
        for at, cell in cells.items():
            kind = self.columns[at].kind
            if is_known(self.columns[at], cell.value, self.findings):
                return False
            if is_figure(cell.value) and (not goes_on or (len(cells) > 1 and isinstance(kind, Number))):
                return False
        return goes_on or any(_SIGNATURE.search(cell.text) for cell in self.grid.cells(row).values())

    def _group(self, rows: dict[int, dict[int, Cell]], body: Body, remarks: list[Cell]) -> None:
        """Tell headings from remarks and data, and hand each heading's name to the rows under it."""
        lone = {row for row, cells in rows.items() if len(cells) == 1}
        filled = {self.columns[at].name for row, cells in rows.items() if row not in lone for at in cells}
        filled |= {name for names in self.header.across.values() for name in names}
        names, headings, numbers, following = self._from_titles(filled), [], list(rows), 0
        for i, (row, cells) in enumerate(rows.items()):
            while following < len(numbers) and (following <= i or numbers[following] in lone):
                following += 1
            below = rows[numbers[following]] if following < len(numbers) else None
            at, cell = min(cells.items())
            own, after = self.columns.get(at), rows[numbers[i + 1]] if i + 1 < len(numbers) else None
            may_head = row in lone and after and not (own and self._is_whole(own, names))
            if after and may_head and (named := self._heading(at, cell, after, below or after, filled)):
                names = {**names, named[0].name: named[1]}
                headings += [cell] * (own is not named[0] and cell == named[1] and isinstance(named[0].kind, Name))
                body.asides[row] = [cell]
            elif below and self._heads_its_parts(i, numbers, rows):
                names = {**names, self.columns[at].name: cell}
            elif row in lone and (at not in self.columns or self._is_remark(row, at, cell)):
                remarks += [cell] * (at in self.columns)
                body.asides[row] = [cell]
            else:
                if names:  # a name in the row itself ends its heading
                    given = {self.columns[position].name for position in cells}
                    names = {name: heading for name, heading in names.items() if name not in given}
                body.data[row] = names
        if unknown := [
            cell
            for cell in headings
            if not any(is_known(c, cell.value, self.findings) for c in self.header.table.columns)
        ]:
            problem = msg("This row is taken for the heading of those under it.")
            self.findings.warn(
                problem, msg("Complete it if it should be read."), [cell.place for cell in unknown], unknown[0].text
            )

    def _is_whole(self, own: Column, names: dict[str, Cell]) -> bool:
        """Whether a cell of this column makes a row with the headings above it."""
        needed = {column.name for column in self.header.table.columns if not column.may_be_blank}
        across = {name for own in self.header.across.values() for name in own}
        return bool(names) and needed <= {own.name, *names, *across} and own.name not in names

    def _labelled(self, cell: Cell) -> tuple[Column, Cell] | None:
        """As “Предприятие: Океан”."""
        label, colon, name = cell.text.partition(":")
        columns = (column for column in self.header.table.columns if isinstance(column.kind, Name | Date))
        column = next((column for column in columns if match(column, label)), None) if colon and name.strip() else None
        return (column, cell._replace(value=name.strip())) if column else None

    def _from_titles(self, filled: set[str]) -> dict[str, Cell]:
        """A heading may stand above the header too, for a column that the table lacks."""
        named = filter(None, map(self._labelled, self.header.titles()))
        return {column.name: cell for column, cell in named if column.name not in filled}

    def _heading(
        self, at: int, cell: Cell, after: dict[int, Cell], below: dict[int, Cell], filled: set[str]
    ) -> tuple[Column, Cell] | None:
        """The column that a cell alone in its row stands for. ``after`` is the next row, ``below`` a full one."""
        if labelled := self._labelled(cell):
            return labelled
        own, columns = self.columns.get(at), self.header.table.columns
        if own and own.carried and (at not in after or at not in below) and not _REMARK.fullmatch(tidy(cell.text)):
            return own, cell
        repeated = (
            self.columns[other]
            for other in self.names
            if other in below and other != at and fold(below[other].text) == fold(cell.text)
        )
        absent = [column for column in columns if column.name not in filled and column.name not in self.header.unread]
        known = (column for column in absent if is_known(column, cell.value, self.findings) and column.name != "road")
        is_date = isinstance(cell.value, date) or Date().resembles(cell.text)
        needed = (
            c
            for c in absent
            if c.carried and isinstance(c.kind, Date) == is_date and (is_date or not is_figure(cell.value))
        )
        is_own = own and is_known(own, cell.value, self.findings)
        column = None if is_own else next(repeated, None) or next(known, None) or next(needed, None)
        if own and is_own and own.carried and at in below and fold(below[at].text) == fold(cell.text):
            column = own
        return (column, cell) if column else None

    def _heads_its_parts(self, i: int, numbers: list[int], rows: dict[int, dict[int, Cell]]) -> bool:
        """A heading with the group's subtotal beside it, as accounting programs print it."""
        (at, _name), *figures = sorted(rows[numbers[i]].items())
        if at not in self.names or not figures or not all(self.columns[own].additive for own, _cell in figures):
            return False
        group = []
        for row in (rows[numbers[n]] for n in range(i + 1, len(numbers))):
            if at in row or not any(position in row for position in self.names):
                break
            group.append(row)
        return bool(group) and self._are_sums(dict(figures), group)

    def _is_remark(self, row: int, at: int, cell: Cell) -> bool:
        """A footnote: text alone in the first column, that does not make a row."""
        if at != min(self.columns) or not isinstance(cell.value, str):
            return False
        spread = self.grid.origins.get((row, at + 1)) == (row, at)
        makes_a_row = all(column.may_be_blank or column.carried for own, column in self.columns.items() if own != at)
        set_apart = row - 1 not in self.grid.rows and row == self.header.body[-1] and not makes_a_row
        return bool(spread or set_apart or _REMARK.fullmatch(tidy(cell.value)))
