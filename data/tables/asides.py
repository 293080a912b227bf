"""The rows under a header that are not data: totals, the header again, signatures and rows struck out."""

import re

from ...language import msg
from ..faults import Findings, Place, spans_of
from ..formats.grid import Cell, Line
from .declaration import Column
from .groups import Body, Grouper, are_sums
from .header import Header
from .names import fold, tidy
from .recognising import is_known
from .species import Species
from .values import Date, Month, Name, Number, is_dash, is_figure

_TOTAL = re.compile(
    r"(итого?|всего|общий итог)\b.*|.* итог|сумма:?|(grand |sub-?)?totals?(:.*| (for|by|of|in) .*|\s*\(.*|,.*)?|sum:?",
    re.IGNORECASE,
)
PART = re.compile(r"(в\s*т\.?\s*ч\b|в том числе|из них|of which|including\b|incl\.).*", re.IGNORECASE | re.DOTALL)
_SIGNATURE = re.compile(
    r"_{3,}|\b[А-ЯЁ]\.\s?[А-ЯЁ]\.|\b(исп|зам|нач|тел|м\.\s?п)\.|\b(директор|начальник|руководитель|исполнитель|бухгалтер|"
    r"заместитель|главный|ведущий|инженер|"
    r"менеджер|специалист|экономист|подпись|утверждаю|согласовано|составила?|проверила?|подготовила?|"
    r"signed|signature|(approved|prepared|checked) by|director|manager|head of)\b",
    re.IGNORECASE,
)


def is_total(text: str) -> bool:
    return bool(_TOTAL.fullmatch(tidy(text)))


class Sorter:
    def __init__(self, header: Header, columns: dict[int, Column], findings: Findings) -> None:
        """``columns`` are those that are read, by position."""
        self.header, self.grid, self.columns, self.findings = header, header.grid, columns, findings
        self.names = [at for at, column in columns.items() if isinstance(column.kind, Name)]
        self.protected = set().union(*(names for (sheet, _name), names in findings.names.items() if sheet == "Vessels"))
        """An enterprise may really be called Total."""

    def _cells(self, row: int) -> Line:
        own = self.grid.rows[row]
        return Line(self.grid, row, [at for at in self.columns if at in own and not is_dash(own[at])])

    def _unusual_rows(self) -> set[int]:
        """Those that may be something else than data. A long table has few, and only they are looked at closely."""
        grid, names = (
            self.grid,
            [*self.names, *(at for at, own in self.columns.items() if isinstance(own.kind, Date | Month))],
        )
        found = {row for (row, _at), look in grid.looks.items() if look.struck} | set(self.header.body[:1])
        found |= {row for row in self.header.body if len(grid.rows[row].keys() & self.names) < 2}
        for at in names:
            texts = {own for row in self.header.body if isinstance(own := grid.rows[row].get(at), str)}
            if odd := {text for text in texts if self._is_odd(at, text)}:
                found |= {row for row in self.header.body if grid.rows[row].get(at) in odd}
        return found

    def _is_odd(self, position: int, text: str) -> bool:
        is_aside = (
            is_total(text) or text.strip().endswith(" Total") or PART.match(text.strip()) or _SIGNATURE.search(text)
        )
        return bool(is_aside) or is_dash(text) or self._repeats_header(position, text)

    def sort(self) -> Body:
        body, remarks, parts, signed = Body(), list[Cell](), list[Cell](), False
        rows, unusual = dict[int, Line](), self._unusual_rows()
        for row in self.header.body:
            if row not in unusual and not signed:
                rows[row] = Line(self.grid, row, [at for at in self.columns if at in self.grid.rows[row]])
                continue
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
                rows[row], signed = cells or Line(self.grid, row, list(self.grid.rows[row])), signed and not cells
            else:
                body.asides[row] = list(self.grid.cells(row).values())
        remarks += Grouper(self.header, self.columns, rows, self.findings).group(body, unusual)
        for cell in remarks:
            remedy = msg("Complete it if it should be read.")
            self.findings.warn(msg("This row is taken for a remark and ignored."), remedy, [cell.place], cell.text)
        problem, places = (
            msg("This row is taken for a part of the one above, and is not counted again."),
            [c.place for c in parts],
        )
        self.findings.warn(problem, msg("Reword it if it should be read."), places, parts[0].text if parts else "")
        self._warn_of_unseen(body)
        return body

    def _is_struck(self, cells: Line) -> bool:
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

    def _is_header_again(self, row: int, cells: Line, first: bool) -> bool:
        """As on each printed page; or under it, column numbers."""
        if first:
            texts = [cell.text.strip() for cell in self.grid.cells(row).values()]
            if len(texts) > 2 and texts == [str(n) for n in range(1, len(texts) + 1)]:
                return True
        return len(cells) > 1 and all(self._repeats_header(at, cell.text) for at, cell in cells.items())

    def _repeats_header(self, position: int, text: str) -> bool:
        is_same = any(text == own.text for own in self.header.heads.get(position, ()))
        return is_same or (not text[:1].isdigit() and bool(self.columns[position].label.language_of(text)))

    def _is_total(self, row: int, cells: Line, earlier: dict[int, Line]) -> bool:
        filled = [at for at in self.names if at in cells]
        if sum(not isinstance(self.columns[at].kind, Species) for at in filled) > 2:
            return False
        # Outside the name columns the word may be a note on a row of data, unless the row names nothing.
        keys = [at for at in cells if isinstance(self.columns[at].kind, Date | Month)]
        for at in (*filled, *keys) if filled else self.grid.rows[row]:
            text = tidy(self.grid.cell(row, at).text)
            # Excel's own subtotals read “Enterprise 1 Total”.
            above = (fold(own[at].text) for own in earlier.values() if at in own)
            is_subtotal = text.endswith(" Total") and fold(text[:-6]) in above
            if (is_subtotal or is_total(text)) and fold(text) not in self.protected:
                return True
        is_unlabelled = self.names and not filled and not keys and earlier
        return bool(is_unlabelled) and are_sums(cells, list(earlier.values()))

    def _is_part(self, cells: Line) -> bool:
        return any(PART.fullmatch(cells[at].text.strip()) for at in self.names if at in cells)

    def _is_signature(self, row: int, cells: Line, goes_on: bool) -> bool:
        """A vessel may be named after a director, but then its row names a type, or has a figure."""
        for at, cell in cells.items():
            kind = self.columns[at].kind
            if is_known(self.columns[at], cell.value, self.findings):
                return False
            if is_figure(cell.value) and (not goes_on or (len(cells) > 1 and isinstance(kind, Number))):
                return False
        return goes_on or any(_SIGNATURE.search(cell.text) for cell in self.grid.cells(row).values())
