"""The checks that follow from the schema: names that must be listed elsewhere, and rows that must not repeat."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace

from ...language import Message, msg
from ..faults import Fault, Findings
from .declaration import Table
from .names import fold, is_short_form, is_slip, nearest
from .reshaping import settle_repeats
from .rows import Row, Rows
from .values import Name

Tables = Mapping[Table, Rows]

MOST_SUGGESTIONS = 100
"""Looking for the nearest name is slow, and nobody reads more."""


def link(tables: Tables, findings: Findings) -> None:
    """Give each name one spelling on all sheets, and report those that are unknown and the rows that repeat."""
    by_name = {table.name: rows for table, rows in tables.items()}
    names = [
        (rows, c.name, c.kind) for table, rows in tables.items() for c in table.columns if isinstance(c.kind, Name)
    ]
    for rows, column, kind in names:
        if not kind.source:
            respell(rows, column, _spellings_of(rows, column))
    for rows, column, kind in names:
        if other := kind.source or kind.shared_with:
            listing, listed = by_name[other[0]], other[1]
            if kind.also_source and kind.also_source[0] in by_name:
                listing = _joined(listing, by_name[kind.also_source[0]], kind.also_source[1])
            check = _check_listed if kind.source else _check_shared
            complete = listing.complete(listed, *kind.within)
            for own, own_listing in _groups(rows, listing, kind.within):
                respell(own, column, _spellings_of(own_listing, listed))
                if complete:
                    check(own, column, own_listing, listed, findings)
    for table, rows in tables.items():
        settle_repeats(table, rows, findings)


@dataclass
class _Joined(Rows):
    other: str = ""
    """The second of the sheets that its rows are from."""


def _joined(listing: Rows, more: Rows, filled: str) -> Rows:
    rows = [row for row in more if row.values.get(filled, "") is not None]
    whole = listing.whole and more.whole
    return (
        _Joined([*listing, *rows], whole, listing.sheet, listing.struck, more.sheet)
        if rows
        else replace(listing, whole=whole)
    )


def _groups(rows: Rows, listing: Rows, within: tuple[str, ...]) -> list[tuple[Rows, Rows]]:
    def grouped(table: Rows) -> dict[tuple[object, ...], list[Row]]:
        groups = defaultdict(list)
        for row in table:
            if row.has(*(name for name in within if name in row.places)):
                groups[tuple(map(row.values.get, within))].append(row)
        return groups

    if not within:
        return [(rows, listing)]
    listed = grouped(listing)
    return [(replace(rows, rows=own), replace(listing, rows=listed[key])) for key, own in grouped(rows).items()]


def spellings(names: Iterable[str | None]) -> dict[str, str]:
    """The first spelling of each name, by its folded form."""
    found: dict[str, str] = {}
    for name in filter(None, dict.fromkeys(names)):
        found.setdefault(fold(name), name)
    return found


def _spellings_of(rows: Rows, column: str) -> dict[str, str]:
    return spellings([row.values.get(column) for row in rows])


def respell(rows: Collection[Row] | Rows, column: str, known: Mapping[str, str]) -> None:
    names = filter(None, {row.values.get(column) for row in rows})
    if changed := {name: known[fold(name)] for name in names if known.get(fold(name), name) != name}:
        for row in (row for row in rows if row.values.get(column) in changed):
            row.values[column] = changed[row[column]]


def uses(rows: Iterable[Row], column: str) -> dict[str, list[Row]]:
    uses = defaultdict(list)
    for row in rows:
        if row.values.get(column):
            uses[row[column]].append(row)
    return uses


def reject(rows: list[Row], column: str, problem: Message, remedy: Message, findings: Findings) -> None:
    for row in rows:
        findings.faults.append(Fault(problem, remedy, row.places[column], row.values.pop(column)))


def _check_listed(rows: Rows, column: str, listing: Rows, listed: str, findings: Findings) -> None:
    known = uses(listing, listed).keys()
    unknown = {name: using for name, using in uses(rows, column).items() if name not in known}
    for count, (name, using) in enumerate(unknown.items()):
        guess = nearest(name, known) if count < MOST_SUGGESTIONS else None
        problem = msg("The sheet “{sheet}” has no such name.", sheet=listing.sheet)
        if isinstance(listing, _Joined):
            problem = msg("Neither “{sheet}” nor “{other}” has this name.", sheet=listing.sheet, other=listing.other)
        remedy = msg("Correct it, or add it there.")
        if guess:
            remedy = msg("Did you mean “{name}”? If not, add it there.", name=guess)
        if fold(name) in listing.struck:
            problem = msg("On the sheet “{sheet}” this name is struck through.", sheet=listing.sheet)
            remedy = msg("Strike this row through too, or take the line off there.")
        reject(using, column, problem, remedy, findings)


def _check_shared(rows: Rows, column: str, others: Rows, other_column: str, findings: Findings) -> None:
    """An enterprise may have no vessels and a port no transit. Only a name that looks like a slip is a fault."""
    if not rows.complete(column):
        return
    sides = [(uses(rows, column), column, others.sheet), (uses(others, other_column), other_column, rows.sheet)]
    for (own, own_column, other_sheet), (other, _column, _sheet) in (sides, sides[::-1]):
        for name in [name for name in own if name not in other][:MOST_SUGGESTIONS]:
            lonely = (candidate for candidate in other if candidate not in own and is_short_form(name, candidate))
            guess = next((candidate for candidate in other if is_slip(name, candidate)), None) or next(lonely, None)
            # When neither spelling has a partner, the rarer one is blamed, once.
            if guess and (guess in own or len(own[name]) <= len(other[guess])):
                problem = msg("The sheet “{sheet}” has no such name, but has “{name}”.", sheet=other_sheet, name=guess)
                remedy = msg("Spell the two alike; or, if they do differ, make the names less alike.")
                reject(own.pop(name), own_column, problem, remedy, findings)
