"""Finds which sheet of a book holds which table, and reads it."""

from collections.abc import Sequence, Set
from dataclasses import replace

from ...language import Language, msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Book
from .declaration import Table
from .header import has_table, needed_headers
from .labels import EMBEDDED, FAULTS, GUIDE, NEAR, Label
from .rows import Rows, read_rows


def embedded_label(label: Label) -> Label:
    both = tuple(f"{prefix} {spelling}" for prefix in EMBEDDED.spellings for spelling in label.spellings)
    return Label(f"{EMBEDDED.en} {label.en}", f"{EMBEDDED.ru} {label.ru}", both)


def sheet_name(table: Table, language: Language, embedded: bool = False) -> str:
    return (embedded_label(table.label) if embedded else table.label).text(language)


class Sheets:
    """The sheets of a book, matched to tables. A plan workbook's inputs are found under their prefix."""

    def __init__(self, book: Book, tables: Sequence[Table], findings: Findings) -> None:
        self.book, self.findings = book, findings
        findings.sheets = list(book)
        plain = {table: table.label for table in tables}
        prefixed = {table: embedded_label(table.label) for table in tables}
        self.embedded = sum(map(self._present, prefixed.values())) > sum(map(self._present, plain.values()))
        self.labels = prefixed if self.embedded else plain
        claimed = [*self.labels.values(), *plain.values(), GUIDE, FAULTS]
        self.unclaimed = [name for name in book if not any(label.language_of(name) for label in claimed)]
        findings.votes += filter(None, (label.language_of(name) for label in self.labels.values() for name in book))

    def _present(self, label: Label) -> bool:
        return any(map(label.language_of, self.book))

    def any_found(self) -> bool:
        return any(map(self._present, self.labels.values()))

    def read(self, table: Table, vessel_names: Set[str] = frozenset(), needed: bool | None = None) -> Rows:
        """``needed`` asks for the sheet even though the table may be empty, or lets a required one be left out."""
        label, needed = self.labels[table], not table.optional if needed is None else needed
        names = [name for name in self.book if label.language_of(name)]
        if table.since > 1 and self.findings.may_be_format_1:
            names = [name for name in names if not self._is_users_own(name, table)]
        else:
            names = names or self._near_miss(table)
        table = table if needed else replace(table, optional=True)
        if not names:
            if needed:
                problem = msg("The sheet “{name}” is missing.", name=label)
                self.findings.faults.append(Fault(problem, msg("Add it, or correct its name.")))
            return Rows(whole=not needed)
        if len(names) > 1:
            problem = msg("The sheet “{name}” holds the same table.", name=names[0])
            self.findings.faults += [
                Fault(problem, msg("Delete or rename one of the two."), Place(n)) for n in names[1:]
            ]
            return Rows(whole=False)
        try:
            return read_rows(table, self.book[names[0]](), self.findings, vessel_names)
        except Refusal as refusal:
            self.findings.faults.append(refusal.at(Place(names[0])))
            return Rows(whole=False)

    def _is_users_own(self, name: str, table: Table) -> bool:
        if self._holds(name, table):
            return False
        problem = msg("This sheet is taken for one of your own, and ignored.")
        remedy = msg("If it should be read, give it these headers: {names}.", names=needed_headers(table))
        self.findings.warnings.append(Fault(problem, remedy, Place(name)))
        return True

    def _near_miss(self, table: Table) -> list[str]:
        """Report a sheet that is the table under a slightly wrong name. It is still read, for its other faults."""
        label = self.labels[table]
        for name in self.unclaimed:
            if label.likeness(name) >= NEAR and self._holds(name, table):
                remedy = msg("If it is “{name}”, rename it so.", name=label)
                self.findings.faults.append(Fault(msg("The sheet's name is not recognised."), remedy, Place(name)))
                self.unclaimed.remove(name)
                return [name]
        return []

    def _holds(self, name: str, table: Table) -> bool:
        try:
            return has_table(table, self.book[name]())
        except Refusal:
            return False

    def warn_of_unclaimed(self) -> None:
        for name in () if self.embedded else self.unclaimed:
            problem, remedy = msg("This sheet is ignored."), msg("Check its name if it should be read.")
            self.findings.warnings.append(Fault(problem, remedy, Place(name)))
