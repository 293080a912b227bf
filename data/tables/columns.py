"""Chooses which of a header's columns are read, and reports those that are doubled or for another year."""

from collections import defaultdict

from ...language import msg
from ..faults import Fault, Findings, column_letters
from ..formats.grid import Cell
from .declaration import Column
from .header import Header
from .labels import MONTHS, UNIT, YEAR
from .recognising import is_known
from .values import Name, is_dash


def choose_columns(header: Header, findings: Findings) -> dict[int, Cell]:
    """Fill in where the header's columns stand. Return the heads that name no column, by position."""
    table = header.table
    may_have_years = bool(findings.year and table.figures and table[table.figures[0]].additive)
    candidates: dict[str, list[int]] = defaultdict(list)
    unknown = {}
    for position, head in header.heads.items():
        if position in header.across:
            continue
        lowest = head[-1]
        if match := header.matches.get(position):
            if not _is_added_by_user(match.column, header, position, findings):
                candidates[match.column.name].append(position)
        elif UNIT.language_of(lowest.text) or UNIT.language_of(" ".join(cell.text for cell in head)):
            header.unit_columns.append(position)
        elif may_have_years and YEAR.language_of(lowest.text):
            header.year_column = position
        elif position in header.filled and not any(label.language_of(lowest.text) for label in table.ignored or ()):
            unknown[position] = lowest
    for name, positions in candidates.items():
        if current := _without_other_years(table[name], positions, header, findings):
            _choose_closest(table[name], current, header, findings)
    return unknown


def _is_added_by_user(column: Column, header: Header, position: int, findings: Findings) -> bool:
    """Tell, with a warning, whether a column has a newer format's name only by chance.

    A format 1 workbook may have “Причина” over free text, or “power” over kilowatts.
    """
    head = header.lowest_head(position)
    if column.since <= findings.known_format or "_" in head.text:
        return False
    cells = [cell for cell in header.values(position) if not is_dash(cell.value)]
    if isinstance(column.kind, Name) and column.kind.source:
        alike = [is_known(column, cell.value, findings) for cell in cells]
    else:
        alike = [column.kind.resembles(cell.text) for cell in cells]
    if alike.count(False) <= alike.count(True):
        return False
    remedy = msg("If it should be read, each cell must hold {expected}.", expected=column.kind.expected())
    findings.warn(msg("This column is taken for one of your own, and ignored."), remedy, [head.place], head.text)
    return True


def is_for_another_year(header: Header, position: int, findings: Findings) -> bool:
    """Tell whether the column's head names years, none of which is the case's."""
    years = header.years(position)
    return bool(findings.year and years) and findings.year not in years


def another_year(header: Header, position: int, findings: Findings, *, is_only: bool) -> Fault:
    """Describe a column for another year. ``is_only`` says that there is none for the case's year."""
    head = header.lowest_head(position)
    years = {"year": max(header.years(position)), "own": findings.year}
    if is_only:
        problem = msg("This column is for {year}, and the plan is for {own}.", **years)
        remedy = msg("Add a column for {own}; or, if these figures hold for it too, correct the header.", **years)
    else:
        problem = msg("This column is for {year}, so the one for {own} is read in its place.", **years)
        remedy = msg("Correct the headers if that is wrong.")
    return Fault(problem, remedy, head.place, head.text)


def _without_other_years(column: Column, positions: list[int], header: Header, findings: Findings) -> list[int]:
    """Keep the positions that are for the case's year. If none is, another year will do, except for an amount."""
    stale = [position for position in positions if is_for_another_year(header, position, findings)]
    current = [position for position in positions if position not in stale]
    if current:
        for position in stale:
            findings.warnings.append(another_year(header, position, findings, is_only=False))
        return current
    if column.additive:
        findings.faults.append(another_year(header, stale[-1], findings, is_only=True))
        header.unread.add(column.name)
        return []
    if column.label not in MONTHS:
        findings.warnings.append(another_year(header, stale[-1], findings, is_only=True))
    return stale


def _choose_closest(column: Column, positions: list[int], header: Header, findings: Findings) -> None:
    """Read the column from the position whose head is the closest word for it. A tie is a fault."""
    chosen, *others = sorted(positions, key=lambda position: header.matches[position].rank)
    header.positions[column.name] = chosen
    chosen_head = header.lowest_head(chosen)
    # A month's number, be it a Roman one, is in no language.
    if any(letter.isalpha() for letter in chosen_head.text.strip("IVX")):
        findings.votes.append(header.matches[chosen].language)
    for position in others:
        head = header.lowest_head(position)
        problem = msg("The column “{name}” is also in {cell}.", name=column.label, cell=chosen_head.place.cell)
        if header.matches[position].rank > header.matches[chosen].rank:
            header.rivals.append(position)
            findings.warn(problem, msg("That one is read, and this one is ignored."), [head.place], head.text)
        elif head != chosen_head:
            remedy = msg("Rename the one that is not to be read. If they are parts of one figure, add them up in one.")
            findings.faults.append(Fault(problem, remedy, head.place, head.text, (chosen_head.place,)))
            header.unread.add(column.name)
        elif position in header.filled:  # One merged head stands over both.
            findings.faults.append(unclear_column(header, position, head))


def unclear_column(header: Header, position: int, above: Cell) -> Fault:
    """Describe a column that stands under the head of a known one, and has no name that says what it holds."""
    problem = msg(
        "It is unclear what column {letters} under “{head}” holds.", letters=column_letters(position), head=above.text
    )
    remedy = msg(
        "Give it a header of its own, or “notes” if it is not to be read. Parts of one figure go in one column."
    )
    lowest = header.lowest_head(position)
    place = header.grid.place(header.rows[-1], position) if lowest == above else lowest.place
    return Fault(problem, remedy, place, lowest.text)
