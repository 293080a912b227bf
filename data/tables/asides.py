"""Sets aside the rows under a header that are not data: totals, the header again, signatures and rows struck out."""

import re

from ...language import msg
from ..faults import Findings, Place, spans_of
from ..formats.grid import Cell, Line
from .declaration import Column, positions_of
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
"""This matches a text that marks its figure as a part of another."""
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
    """Sorts the rows under a header into data and the rest."""

    def __init__(self, header: Header, columns: dict[int, Column], findings: Findings) -> None:
        """``columns`` are those that are read, by position."""
        self.header = header
        self.grid = header.grid
        self.columns = columns
        self.findings = findings
        self.name_positions = positions_of(columns, Name)
        self.time_positions = positions_of(columns, Date, Month)
        self.fleet_names: set[str] = set()
        """No name on the Vessels sheet marks a total, since an enterprise may really be called Total."""
        for (sheet, _column), names in findings.names.items():
            if sheet == "Vessels":
                self.fleet_names |= names

    def sort(self) -> Body:
        """Sort the rows, and warn of those whose fate the user might not expect."""
        body = Body()
        lines: dict[int, Line] = {}  # These are data, unless the Grouper finds headings or remarks among them.
        remarks: list[Cell] = []
        parts: list[Cell] = []
        in_signatures = False
        unusual = self._unusual_rows()
        for row in self.header.body:
            values = self.grid.rows[row]
            if row not in unusual and not in_signatures:
                lines[row] = Line(self.grid, row, [position for position in self.columns if position in values])
                continue
            cells = self._cells(row)
            if not cells and len(values) == 1:  # A heading may stand outside the columns that are read.
                lines[row] = Line(self.grid, row, list(values))
            elif not cells:
                body.asides[row] = list(self.grid.cells(row).values())
            elif self._is_struck(cells):
                body.struck.append(row)
            elif self._is_header_again(cells, is_first=not lines) or self._is_total(cells, lines):
                continue
            elif self._is_part(cells):
                parts.append(cells[min(cells)])
            elif self._is_signature(cells, in_signatures):
                if not in_signatures:
                    remarks.append(cells[min(cells)])
                in_signatures = True
                body.asides[row] = list(self.grid.cells(row).values())
            else:
                lines[row] = cells
                in_signatures = False
        remarks += Grouper(self.header, self.columns, lines, self.findings).group(body, unusual)
        self._warn_of_ignored(remarks, parts)
        self._warn_of_unseen(body)
        return body

    def _cells(self, row: int) -> Line:
        """Return the row's cells in the columns that are read, without blanks and dashes."""
        values = self.grid.rows[row]
        filled = [position for position in self.columns if position in values and not is_dash(values[position])]
        return Line(self.grid, row, filled)

    def _unusual_rows(self) -> set[int]:
        """Find the rows that may be other than data. A long table has few, and only they are looked at closely."""
        rows = self.grid.rows
        body = self.header.body
        unusual = set(body[:1])
        unusual |= {row for (row, _position), look in self.grid.looks.items() if look.struck}
        unusual |= {row for row in body if len(rows[row].keys() & self.name_positions) < 2}
        for position in (*self.name_positions, *self.time_positions):
            odd_texts = {text for text in self.header.texts(position) if self._is_odd(position, text)}
            if odd_texts:
                unusual |= {row for row in body if rows[row].get(position) in odd_texts}
        return unusual

    def _is_odd(self, position: int, text: str) -> bool:
        """Tell whether a text in a column of names or dates hints that its row is not data."""
        stripped = text.strip()
        if is_total(text) or stripped.endswith(" Total") or PART.match(stripped) or _SIGNATURE.search(text):
            return True
        return is_dash(text) or self._repeats_header(position, text)

    def _is_struck(self, cells: Line) -> bool:
        """Tell whether most of the row is struck through, or the name that it starts with."""
        struck = [position for position, cell in cells.items() if cell.look.struck]
        first = min(cells)
        return 2 * len(struck) > len(cells) or (first in struck and first in self.name_positions)

    def _is_header_again(self, cells: Line, is_first: bool) -> bool:
        """Tell whether the row repeats the header, as on each printed page, or numbers the columns just under it."""
        if is_first:
            texts = [cell.text.strip() for cell in self.grid.cells(cells.row).values()]
            if len(texts) > 2 and texts == [str(number) for number in range(1, len(texts) + 1)]:
                return True
        return len(cells) > 1 and all(self._repeats_header(position, cell.text) for position, cell in cells.items())

    def _repeats_header(self, position: int, text: str) -> bool:
        if any(text == head.text for head in self.header.heads.get(position, ())):
            return True
        return not text[:1].isdigit() and bool(self.columns[position].label.language_of(text))

    def _is_total(self, cells: Line, earlier: dict[int, Line]) -> bool:
        """Tell whether the row says that it is a total, or names nothing and sums the ``earlier`` rows."""
        named = [position for position in self.name_positions if position in cells]
        dated = [position for position in self.time_positions if position in cells]
        if sum(not isinstance(self.columns[position].kind, Species) for position in named) > 2:
            return False
        # Outside the name columns the word may be a note on a row of data, unless the row names nothing.
        searched = named + dated if named else list(self.grid.rows[cells.row])
        if any(self._says_total(cells.row, position, earlier) for position in searched):
            return True
        if named or dated or not self.name_positions or not earlier:
            return False
        return are_sums(cells, list(earlier.values()))

    def _says_total(self, row: int, position: int, earlier: dict[int, Line]) -> bool:
        text = tidy(self.grid.cell(row, position).text)
        if fold(text) in self.fleet_names:
            return False
        if is_total(text):
            return True
        # The subtotals that Excel inserts read “Enterprise 1 Total”.
        names_above = (fold(line[position].text) for line in earlier.values() if position in line)
        return text.endswith(" Total") and fold(text.removesuffix(" Total")) in names_above

    def _is_part(self, cells: Line) -> bool:
        names = (cells[position].text.strip() for position in self.name_positions if position in cells)
        return any(PART.fullmatch(name) for name in names)

    def _is_signature(self, cells: Line, follows_signature: bool) -> bool:
        """Tell whether the row is a signature, or goes on with one.

        A vessel may be named after a director, but then its row names a type, or has a figure.
        """
        for position, cell in cells.items():
            column = self.columns[position]
            if is_known(column, cell.value, self.findings):
                return False
            is_in_place = len(cells) > 1 and isinstance(column.kind, Number)
            if is_figure(cell.value) and (is_in_place or not follows_signature):
                return False
        return follows_signature or any(_SIGNATURE.search(cell.text) for cell in self.grid.cells(cells.row).values())

    def _warn_of_ignored(self, remarks: list[Cell], parts: list[Cell]) -> None:
        for cell in remarks:
            remedy = msg("Complete it if it should be read.")
            self.findings.warn(msg("This row is taken for a remark and ignored."), remedy, [cell.place], cell.text)
        if parts:
            problem = msg("This row is taken for a part of the one above, and is not counted again.")
            places = [cell.place for cell in parts]
            self.findings.warn(problem, msg("Reword it if it should be read."), places, parts[0].text)

    def _warn_of_unseen(self, body: Body) -> None:
        """Warn of rows that are seen and not read, and of rows, columns and sheets that are read and not seen."""
        grid = self.grid
        first_position = min(self.columns, default=1)
        if body.struck:
            problem = msg("Rows that are struck through are left out: {rows}.", rows=spans_of(body.struck))
            places = [grid.place(body.struck[0], first_position)]
            self.findings.warn(problem, msg("Take the line off those that should be read."), places)
        remedy = msg("Delete or strike through what should not be read.")
        if hidden_rows := sorted(grid.hidden_rows & body.data.keys()):
            problem = msg("Hidden rows are read like the others: {rows}.", rows=spans_of(hidden_rows))
            self.findings.warn(problem, remedy, [grid.place(hidden_rows[0], first_position)])
        hidden_columns = grid.hidden_columns & self.header.filled
        places = [grid.place(self.header.row, position) for position in self.columns if position in hidden_columns]
        self.findings.warn(msg("This column is hidden, and is read like the others."), remedy, places)
        if grid.is_hidden and body.data:
            self.findings.warn(msg("This sheet is hidden, and is read like the others."), remedy, [Place(grid.name)])
