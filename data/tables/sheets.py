"""Finds which sheet of a book holds which table, and reads it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...language import Language, msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Book
from .declaration import Table
from .header import has_table, needed_headers
from .labels import EMBEDDED, FAULTS, GUIDE, NEAR, PLAN_SHEETS, Label
from .names import without_year, years_in
from .reading import read_rows
from .rows import Rows
from .units import units_in

_COPY = re.compile(r"\(\d+\)|_\d+$|\b(копия|copy( of)?|нов(ый|ая|ые)|new|испр\w*|правка|old|стар\w+)\b", re.IGNORECASE)


def embedded_label(label: Label) -> Label:
    both = tuple(f"{prefix} {spelling}" for prefix in EMBEDDED.spellings for spelling in label.spellings)
    return Label(f"{EMBEDDED.en} {label.en}", f"{EMBEDDED.ru} {label.ru}", both)


def sheet_name(table: Table, language: Language, embedded: bool = False) -> str:
    return (embedded_label(table.label) if embedded else table.label).text(language)


def _bare(name: str) -> str:
    """A sheet's name without a year and a unit."""
    for unit in units_in(name):
        name = re.sub(rf"(\b(в|in) )?{re.escape(unit)}(?!\w)(?!.*\w)", "", name)
    return without_year(name)


class Sheets:
    """The sheets of a book, matched to tables. A plan workbook's inputs are found under their prefix."""

    def __init__(self, book: Book, tables: Sequence[Table], findings: Findings) -> None:
        self.book, self.findings = book, findings
        findings.sheets = list(book)
        plain = {table: table.label for table in tables}
        prefixed = {table: embedded_label(table.label) for table in tables}
        self.embedded = sum(map(self._present, prefixed.values())) > sum(map(self._present, plain.values()))
        self.labels = prefixed if self.embedded else plain
        known = [GUIDE, FAULTS, *(PLAN_SHEETS if self.embedded else ())]
        self.unclaimed = [name for name in book if not any(label.language_of(name) for label in known)]
        findings.votes += filter(None, (label.language_of(name) for label in self.labels.values() for name in book))

    def _present(self, label: Label) -> bool:
        return any(label.language_of(_bare(name)) for name in self.book)

    def any_found(self) -> bool:
        return any(map(self._present, self.labels.values()))

    def _names_of(self, table: Table) -> list[str]:
        """In a plan workbook, a sheet that the user has added counts without the prefix too."""
        labels = self.labels[table], table.label
        names = [name for name in self.book if labels[0].language_of(name)]
        names += [name for name in self.unclaimed if labels[1].language_of(name) and name not in names]
        if table.since > 1 and self.findings.may_be_format_1:
            self.unclaimed = [name for name in self.unclaimed if name not in names]
            return [name for name in names if not self._is_users_own(name, table)]
        current = (name for name in self.unclaimed if years_in(name) <= {self.findings.year} or not self.findings.year)
        names = names or [name for name in current if any(label.language_of(_bare(name)) for label in labels)]
        return names or self._near_miss(table)

    def read(self, table: Table, needed: bool | None = None) -> Rows:
        """``needed`` asks for the sheet even though the table may be empty, or lets a required one be left out."""
        names, needed = self._names_of(table), not table.optional if needed is None else needed
        self.unclaimed = [name for name in self.unclaimed if name not in names]
        if not names:
            return Rows() if not needed else self.missing(table)
        if len(names) > 1:
            problem = msg("The sheet “{name}” holds the same table.", name=names[0])
            remedy = msg("Move the rows that count to one of the two, and rename the other.")
            self.findings.faults += [Fault(problem, remedy, Place(name)) for name in names[1:]]
            return Rows(whole=False)
        try:
            return read_rows(
                table if needed or table.optional else replace(table, optional=True),
                self.book[names[0]](),
                self.findings,
            )
        except Refusal as refusal:
            self.findings.faults.append(refusal.at(Place(names[0])))
            return Rows(whole=False)

    def missing(self, table: Table) -> Rows:
        problem = msg("The sheet “{name}” is missing.", name=self.labels[table])
        self.findings.faults.append(Fault(problem, msg("Add it, or correct its name.")))
        return Rows(whole=False)

    def _is_users_own(self, name: str, table: Table) -> bool:
        if self.holds(name, table):
            return False
        remedy = msg("If it should be read, give it these headers: {names}.", names=needed_headers(table))
        self.findings.warn(msg("This sheet is taken for one of your own, and ignored."), remedy, [Place(name)])
        return True

    def _near_miss(self, table: Table) -> list[str]:
        """Report a sheet that is the table under a slightly wrong name. It is still read, for its other faults."""
        label, others = self.labels[table], [*self.labels.values(), *(own.label for own in self.labels)]
        for name in (
            name
            for name in self.unclaimed
            if not any(other.language_of(_bare(name)) for other in others if other not in (label, table.label))
        ):
            if max(label.likeness(name), table.label.likeness(name)) >= NEAR and self.holds(name, table):
                remedy = msg("If it is “{name}”, rename it so.", name=label)
                self.findings.faults.append(Fault(msg("The sheet's name is not recognised."), remedy, Place(name)))
                return [name]
        return []

    def holds(self, name: str, table: Table) -> bool:
        try:
            return has_table(table, self.book[name]())
        except Refusal:
            return False

    def original_of(self, name: str) -> str | None:
        """The sheet that is read, if this one is named as a copy of it."""
        labels = [label for label in self.labels.values() if label.language_of(_bare(_COPY.sub("", name)))]
        return next((other for label in labels for other in self.book if label.language_of(other)), None)

    def warn_of(self, names: Sequence[str], original: str | None = None) -> None:
        for name in names:
            problem, remedy = msg("This sheet is ignored."), msg("Check its name if it should be read.")
            if read := self.original_of(name) or original:
                problem = msg("This sheet is not read, and no change made on it counts; “{name}” is.", name=read)
                remedy = msg("To use it, rename “{name}”, and give this sheet that name.", name=read)
            self.findings.warn(problem, remedy, [Place(name)])
