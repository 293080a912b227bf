"""Finds which sheet of a book holds which table, and reads it."""

import re
from collections.abc import Sequence
from dataclasses import replace

from ...language import Language, msg
from ..faults import Fault, Findings, Place, Refusal
from ..formats.grid import Book
from .declaration import Table
from .header import has_table, needed_headers
from .labels import EMBEDDED, FAULTS, GUIDE, NEAR, PLAN_SHEETS, RECORD, Label
from .names import without_year, years_in
from .reading import read_rows
from .rows import Rows
from .units import units_in

_COPY = re.compile(r"\(\d+\)|_\d+$|\b(копия|copy( of)?|нов(ый|ая|ые)|new|испр\w*|правка|old|стар\w+)\b", re.IGNORECASE)
"""People add this to the name of a sheet when they copy it."""


def embedded_label(label: Label) -> Label:
    """Return the name that an input sheet has inside a plan workbook."""
    spellings = tuple(f"{prefix} {spelling}" for prefix in EMBEDDED.spellings for spelling in label.spellings)
    return Label(f"{EMBEDDED.en} {label.en}", f"{EMBEDDED.ru} {label.ru}", spellings)


def sheet_name(table: Table, language: Language, embedded: bool = False) -> str:
    label = embedded_label(table.label) if embedded else table.label
    return label.text(language)


def _bare(name: str) -> str:
    """Return a sheet's name without a year and a unit."""
    for unit in units_in(name):
        name = re.sub(rf"(\b(в|in) )?{re.escape(unit)}(?!\w)(?!.*\w)", "", name)
    return without_year(name)


class Sheets:
    """Matches the sheets of a book to tables. A plan workbook's inputs are found under their prefix."""

    def __init__(self, book: Book, tables: Sequence[Table], findings: Findings) -> None:
        self.book = book
        self.findings = findings
        findings.sheets = list(book)
        plain = {table: table.label for table in tables}
        prefixed = {table: embedded_label(table.label) for table in tables}
        self.embedded = sum(map(self._is_present, prefixed.values())) > sum(map(self._is_present, plain.values()))
        self.labels = prefixed if self.embedded else plain
        not_inputs = [GUIDE, FAULTS, RECORD]
        if self.embedded:
            not_inputs += PLAN_SHEETS
        self.unclaimed = [name for name in book if not any(label.language_of(name) for label in not_inputs)]
        """These sheets may be inputs, and have not been taken for a table yet."""
        for label in self.labels.values():
            for name in book:
                if language := label.language_of(name):
                    findings.votes.append(language)

    def _is_present(self, label: Label) -> bool:
        return any(label.language_of(_bare(name)) for name in self.book)

    def any_found(self) -> bool:
        """Tell whether any sheet is named as one of the tables."""
        return any(map(self._is_present, self.labels.values()))

    def read(self, table: Table, needed: bool | None = None) -> Rows:
        """Find the table's sheet and read it.

        ``needed`` asks for the sheet even though the table may be empty, or lets a required one be left out.
        """
        if needed is None:
            needed = not table.optional
        names = self._sheets_for(table)
        self._claim(names)
        if not names:
            return self.missing(table) if needed else Rows()
        if len(names) > 1 and self.embedded:  # The user may have added a sheet beside the plan workbook's blank one.
            names = [name for name in names if not self._has_only_a_header(name)] or names[:1]
        name, *repeats = names
        if repeats:
            problem = msg("The sheet “{name}” holds the same table.", name=name)
            remedy = msg("Move the rows that count to one of the two, and rename the other.")
            self.findings.faults += [Fault(problem, remedy, Place(repeat)) for repeat in repeats]
            return Rows(whole=False)
        if not needed and not table.optional:
            table = replace(table, optional=True)
        try:
            return read_rows(table, self.book[name](), self.findings)
        except Refusal as refusal:
            self.findings.faults.append(refusal.at(Place(name)))
            return Rows(whole=False)

    def _has_only_a_header(self, name: str) -> bool:
        try:
            return len(self.book[name]().rows) <= 1
        except Refusal:
            return False

    def missing(self, table: Table) -> Rows:
        """Report that the table has no sheet, and return rows that are known to be incomplete."""
        problem = msg("The sheet “{name}” is missing.", name=self.labels[table])
        self.findings.faults.append(Fault(problem, msg("Add it, or correct its name.")))
        return Rows(whole=False)

    def _claim(self, names: list[str]) -> None:
        self.unclaimed = [name for name in self.unclaimed if name not in names]

    def _sheets_for(self, table: Table) -> list[str]:
        """Return the sheets that are named as the table: exactly, or else with a year or a unit, or else nearly."""
        label = self.labels[table]
        names = [name for name in self.book if label.language_of(name)]
        # In a plan workbook, a sheet that the user has added counts without the prefix too.
        names += [name for name in self.unclaimed if table.label.language_of(name) and name not in names]
        if table.since > self.findings.known_format:
            self._claim(names)
            return [name for name in names if not self._is_named_by_chance(name, table)]
        return names or self._with_year_or_unit(table) or self._near_miss(table)

    def _with_year_or_unit(self, table: Table) -> list[str]:
        """Return the sheets that are named as the table with a unit, or with the case's year."""
        year = self.findings.year
        current = [name for name in self.unclaimed if not year or years_in(name) <= {year}]
        labels = self.labels[table], table.label
        return [name for name in current if any(label.language_of(_bare(name)) for label in labels)]

    def _is_named_by_chance(self, name: str, table: Table) -> bool:
        """Tell, with a warning, whether a sheet of an older workbook has a newer table's name and not its columns."""
        if self.holds(name, table):
            return False
        remedy = msg("If it should be read, give it these headers: {names}.", names=needed_headers(table))
        self.findings.warn(msg("This sheet is taken for one of your own, and ignored."), remedy, [Place(name)])
        return True

    def _near_miss(self, table: Table) -> list[str]:
        """Report a sheet that is the table under a slightly wrong name. It is still read, for its other faults."""
        label = self.labels[table]
        all_labels = [*self.labels.values(), *(other.label for other in self.labels)]
        other_labels = [other for other in all_labels if other not in (label, table.label)]
        for name in self.unclaimed:
            if any(other.language_of(_bare(name)) for other in other_labels):
                continue
            if max(label.likeness(name), table.label.likeness(name)) >= NEAR and self.holds(name, table):
                remedy = msg("If it is “{name}”, rename it so.", name=label)
                self.findings.faults.append(Fault(msg("The sheet's name is not recognised."), remedy, Place(name)))
                return [name]
        return []

    def holds(self, name: str, table: Table) -> bool:
        """Tell whether the sheet can be read, and has every column that the table needs."""
        try:
            return has_table(table, self.book[name]())
        except Refusal:
            return False

    def original_of(self, name: str) -> str | None:
        """Return the sheet that is read, if this one is named as a copy of it."""
        original_name = _bare(_COPY.sub("", name))
        labels = [label for label in self.labels.values() if label.language_of(original_name)]
        return next((other for label in labels for other in self.book if label.language_of(other)), None)

    def warn_of(self, names: Sequence[str], original: str | None = None) -> None:
        """Warn that these sheets are not read. ``original`` is the sheet that is read in their place, if any is."""
        for name in names:
            if read_instead := self.original_of(name) or original:
                problem = msg(
                    "This sheet is not read, and no change made on it counts; “{name}” is.", name=read_instead
                )
                remedy = msg("To use it, rename “{name}”, and give this sheet that name.", name=read_instead)
            else:
                problem = msg("This sheet is ignored.")
                remedy = msg("Check its name if it should be read.")
            self.findings.warn(problem, remedy, [Place(name)])
